/* Reads and writes records with wiretap. Every difference between its versions is here.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_RECORDS_H
#define PWS_CLI_RECORDS_H

#include "plugin/base/types.h"

#include <wireshark.h>
#include <ws_version.h>

#include <wiretap/wtap.h>
#include <wsutil/buffer.h>

#define PWS_RECORD_SPACE 2048 /* to start with */

/* Call it before any other function of wiretap. Text logs are then read too. */
void pws_records_start(void);
/* NULL unless it is a pcap or pcapng file. It starts wiretap. */
wtap *pws_records_open_pcap(const char *path);
/* Adds a problem for one of wiretap's error codes, unless that is 0. Frees `detail`. */
void pws_records_add_failure(GPtrArray *problems, const char *subject, int code, char *detail);

/* From 4.6 a wtap_rec holds its own octets. */
#if WIRESHARK_VERSION_MAJOR * 100 + WIRESHARK_VERSION_MINOR >= 405

typedef struct {
    wtap_rec rec;
} pws_wtap_record;

static inline void pws_wtap_record_init(pws_wtap_record *record)
{
    wtap_rec_init(&record->rec, PWS_RECORD_SPACE);
}

static inline void pws_wtap_record_clear(pws_wtap_record *record)
{
    wtap_rec_cleanup(&record->rec);
}

static inline bool pws_wtap_record_read(wtap *file, pws_wtap_record *record, int *code, char **detail)
{
    int64_t offset = 0;

    wtap_rec_reset(&record->rec);
    return wtap_read(file, &record->rec, code, detail, &offset);
}

static inline Buffer *pws_wtap_record_octets(pws_wtap_record *record)
{
    return &record->rec.data;
}

static inline bool pws_wtap_record_write(wtap_dumper *file, pws_wtap_record *record, int *code, char **detail)
{
    return wtap_dump(file, &record->rec, code, detail);
}

#else

typedef struct {
    wtap_rec rec;
    Buffer octets;
} pws_wtap_record;

static inline void pws_wtap_record_init(pws_wtap_record *record)
{
    wtap_rec_init(&record->rec);
    ws_buffer_init(&record->octets, PWS_RECORD_SPACE);
}

static inline void pws_wtap_record_clear(pws_wtap_record *record)
{
    wtap_rec_cleanup(&record->rec);
    ws_buffer_free(&record->octets);
}

static inline bool pws_wtap_record_read(wtap *file, pws_wtap_record *record, int *code, char **detail)
{
    int64_t offset = 0;

    wtap_rec_reset(&record->rec);
    return wtap_read(file, &record->rec, &record->octets, code, detail, &offset);
}

static inline Buffer *pws_wtap_record_octets(pws_wtap_record *record)
{
    return &record->octets;
}

static inline bool pws_wtap_record_write(wtap_dumper *file, pws_wtap_record *record, int *code, char **detail)
{
    return wtap_dump(file, &record->rec, ws_buffer_start_ptr(&record->octets), code, detail);
}

#endif

#endif
