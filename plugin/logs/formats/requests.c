/* Picks the S1AP, NGAP and F1AP records that matter from those of calls, which are far more.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/logs/formats/requests.h"

/* Procedure codes: TS 36.413 9.3.6, TS 38.413 9.4.7 and TS 38.473 9.4.7. */
static const struct {
    pws_pdu_kind kind;
    uint8_t warnings[4]; /* write, cancel, restart and failure */
    uint8_t node[3];     /* error indication, setup and configuration update */
} procedures[] = {
    {PWS_PDU_S1AP, {36, 43, 49, 51}, {15, 17, 29}},
    {PWS_PDU_NGAP, {51, 32, 34, 33}, {9, 21, 35}},
    {PWS_PDU_F1AP, {20, 21, 22, 23}, {2, 1, 3}},
};

bool pws_names_warning_procedure(const char *title)
{
    static const char *const words[] = {"warning", "kill", "pws"};

    for (; *title; title++) {
        for (size_t i = 0; i < G_N_ELEMENTS(words); i++) {
            if ((*title | 0x20) == *words[i] && g_ascii_strncasecmp(title, words[i], strlen(words[i])) == 0)
                return true;
        }
    }
    return false;
}

/* `is_optional` comes from the title, and the code overrules it. */
void pws_request_end(pws_log *log)
{
    pws_log_message *message = log->current;
    pws_bytes bytes = pws_dump_bytes(&message->dump);

    for (size_t i = 0; bytes.length >= 2 && i < G_N_ELEMENTS(procedures); i++) {
        if (procedures[i].kind != message->entry.pdu.kind)
            continue;
        message->is_optional = !memchr(procedures[i].warnings, bytes.data[1], sizeof procedures->warnings);
        message->is_dropped =
            message->is_optional && !memchr(procedures[i].node, bytes.data[1], sizeof procedures->node);
    }
    message->may_be_cut =
        bytes.length > 0 && !pws_log_measure(message->entry.pdu.kind, bytes).is_whole && !message->has_text;
}
