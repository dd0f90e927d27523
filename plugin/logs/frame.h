/* A log entry as a frame: an exported PDU for the dissector PWS_LOG_DISSECTOR, which pcap and pcapng can
 * hold.
 *
 * Saved captures have this layout, so it changes only with the version. Numbers are big-endian.
 *
 *     version (1), flags (1), line (4), ARFCN (4), PCI (4), cell (4); -1 if it is not known
 *     the name of the kind, the problem and the advice, each ended by NUL
 *     in version 2: the program's number in the file (2) and its name, ended by NUL
 *     the PDU
 *
 * Version 2 is written only for lines whose prefix names a container or process.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_LOGS_FRAME_H
#define PWS_LOGS_FRAME_H

#include "plugin/logs/reader.h"

#define PWS_LOG_DISSECTOR "pws.log"
#define PWS_LOG_VERSION 1
#define PWS_LOG_NAMED_VERSION 2

enum { PWS_LOG_REBUILT = 1, PWS_LOG_CONFIGURED = 2, PWS_LOG_UNTIMED = 4, PWS_LOG_STAND_IN = 8 };

enum {
    PWS_LOG_FLAGS_AT = 1,
    PWS_LOG_LINE_AT = 2,
    PWS_LOG_ARFCN_AT = 6,
    PWS_LOG_PCI_AT = 10,
    PWS_LOG_CELL_AT = 14,
    PWS_LOG_KIND_AT = 18
};

void pws_log_frame_write(const pws_log_entry *entry, GByteArray *frame);
/* The PDU alone, for its own dissector, so that a Wireshark without the plugin shows it. */
void pws_log_frame_write_bare(const pws_log_entry *entry, GByteArray *frame);

/* Reads what follows the exported PDU's tags. The entry points into `bytes`. */
bool pws_log_frame_read(pws_bytes bytes, pws_log_entry *entry);

#endif
