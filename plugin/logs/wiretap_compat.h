/* What a file reader needs of wiretap, with every difference between its versions.
 *
 * A reader must fill in `struct wtap`, whose header Wireshark installs only from 4.6. Before that, its middle
 * changed even between maintenance releases. So without the header, the two runs of members that we use are
 * declared here, and wiretap itself is asked where they are.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_LOGS_WIRETAP_COMPAT_H
#define PWS_LOGS_WIRETAP_COMPAT_H

#include "plugin/base/types.h"

#include <wireshark.h>
#include <ws_version.h>

#include <wiretap/wtap.h>
#include <wsutil/buffer.h>

#define PWS_WIRETAP_VERSION (WIRESHARK_VERSION_MAJOR * 100 + WIRESHARK_VERSION_MINOR)

#if PWS_WIRETAP_VERSION >= 403
#include <wsutil/plugins.h> /* for plugin_describe */
typedef bool pws_wtap_bool;
#else
typedef gboolean pws_wtap_bool;
#endif

/* The parameters of a reading function for its record. From 4.6 a wtap_rec holds its own octets. */
#if PWS_WIRETAP_VERSION >= 405
#define PWS_RECORD_PARAMETERS wtap_rec *rec
#define PWS_RECORD_BUFFER (&rec->data)
#define PWS_SET_UP_PACKET(rec, link_type) wtap_setup_packet_rec(rec, link_type)
#else
#define PWS_RECORD_PARAMETERS wtap_rec *rec, Buffer *buffer
#define PWS_RECORD_BUFFER buffer
#define PWS_SET_UP_PACKET(rec, link_type)                                                                    \
    ((rec)->rec_type = REC_TYPE_PACKET, (rec)->rec_header.packet_header.pkt_encap = (link_type))
#endif

#if __has_include(<wiretap/wtap_module.h>)

#include <wiretap/file_wrappers.h>
#include <wiretap/wtap_module.h>

typedef wtap pws_wtap_head;
typedef wtap pws_wtap_tail;

static inline bool pws_wtap_find_tail(size_t *offset)
{
    *offset = 0;
    return true;
}

#else

/* wiretap exports these, but their headers are not installed, or include one that is not. */
WS_DLL_PUBLIC void wtap_add_generated_idb(wtap *wth);
WS_DLL_PUBLIC int file_read(void *buf, unsigned int count, FILE_T file);
WS_DLL_PUBLIC char *file_getsp(char *buf, int len, FILE_T stream);
WS_DLL_PUBLIC int64_t file_tell(FILE_T stream);
WS_DLL_PUBLIC int file_error(FILE_T fh, char **err_info);

/* The first members. */
typedef struct {
    FILE_T fh, random_fh;
    pws_wtap_bool ispipe;
    int file_type_subtype;
    unsigned snapshot_length;
} pws_wtap_head;

/* The members up to those for the link type and the precision. */
typedef struct {
    char *pathname;
    void *priv, *wslua_data;
    pws_wtap_bool (*subtype_read)(wtap *, PWS_RECORD_PARAMETERS, int *, char **, int64_t *);
    pws_wtap_bool (*subtype_seek_read)(wtap *, int64_t, PWS_RECORD_PARAMETERS, int *, char **);
    void (*subtype_sequential_close)(wtap *);
    void (*subtype_close)(wtap *);
    int file_encap, file_tsprec;
} pws_wtap_tail;

/* Finds the offset of pws_wtap_tail. False if the members do not lie as they are declared here. wiretap's
 * accessors are given a struct in which each int is its own offset. */
static inline bool pws_wtap_find_tail(size_t *offset)
{
    union {
        void *alignment;
        int offsets[256];
    } probe;
    wtap *file = (wtap *)(void *)&probe;

    for (size_t i = 0; i < G_N_ELEMENTS(probe.offsets); i++)
        probe.offsets[i] = (int)(i * sizeof(int));

    size_t link_type = (size_t)wtap_file_encap(file);

    *offset = link_type - offsetof(pws_wtap_tail, file_encap);
    return (size_t)wtap_file_type_subtype(file) == offsetof(pws_wtap_head, file_type_subtype) &&
           wtap_snapshot_length(file) == offsetof(pws_wtap_head, snapshot_length) &&
           (size_t)wtap_file_tsprec(file) == link_type + sizeof(int) &&
           link_type >= sizeof(pws_wtap_head) + offsetof(pws_wtap_tail, file_encap);
}

#endif

#endif
