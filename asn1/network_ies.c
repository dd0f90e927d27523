/* The IEs that name no cell, area or node: TS 29.168 4.4.5, TS 36.413 9.3.4, TS 38.413 9.4.5 and
 * TS 38.473 9.4.5.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "asn1/network_reader.h"

#define MAX_CONTENTS 9600
#define MAX_COORDINATES 1024
#define EXTENDED_PERIOD_BASE 4096
#define MAX_PERIOD 131071

/* Cause */

/* TS 29.168 4.3.4.3.2 */
static const char *const sbcap_causes[] = {"message accepted",
                                           "parameter not recognised",
                                           "parameter value invalid",
                                           "valid message not identified",
                                           "tracking area not valid",
                                           "unrecognised message",
                                           "missing mandatory element",
                                           "MME capacity exceeded",
                                           "MME memory exceeded",
                                           "warning broadcast not supported",
                                           "warning broadcast not operational",
                                           "message reference already used",
                                           "unspecified error",
                                           "transfer syntax error",
                                           "semantic error",
                                           "message not compatible with receiver state",
                                           "abstract syntax error (reject)",
                                           "abstract syntax error (ignore and notify)",
                                           "abstract syntax error (falsely constructed message)"};

/* One alternative of the Cause of S1AP, NGAP or F1AP: an extensible ENUMERATED of at most seven named values.
 */
typedef struct {
    const char *name;
    unsigned bits;
    const char *values[8];
} cause_group;

#define OVERLOAD "control processing overload", "not enough user plane processing resources"
#define EQUIPMENT OVERLOAD, "hardware failure", "O&M intervention"

static const cause_group radio_cause = {"radio network", 6, {"unspecified"}};
static const cause_group f1_radio_cause = {"radio network", 4, {"unspecified"}};
static const cause_group transport_cause = {
    "transport", 1, {"transport resource unavailable", "unspecified"}};
static const cause_group f1_transport_cause = {
    "transport", 1, {"unspecified", "transport resource unavailable"}};
static const cause_group nas_cause = {"NAS", 2, {NULL}};
static const cause_group protocol_cause = {
    "protocol",
    3,
    {"transfer syntax error", "abstract syntax error (reject)", "abstract syntax error (ignore and notify)",
     "message not compatible with receiver state", "semantic error",
     "abstract syntax error (falsely constructed message)", "unspecified"}};
static const cause_group s1_other_cause = {"miscellaneous", 3, {EQUIPMENT, "unspecified", "unknown PLMN"}};
static const cause_group ng_other_cause = {
    "miscellaneous", 3, {EQUIPMENT, "unknown PLMN or SNPN", "unspecified"}};
static const cause_group f1_other_cause = {"miscellaneous", 3, {EQUIPMENT, "unspecified"}};

static const char *numbered_cause(pws_arena *arena, const char *group, uint32_t number)
{
    char *text = g_strdup_printf("%s cause %u", group, number);
    const char *kept = pws_arena_string(arena, text);

    g_free(text);
    return kept;
}

static void read_sbcap_cause(pws_message_reader *reader, pws_bits *value)
{
    pws_message *message = reader->message;
    uint32_t cause = pws_aper_number(value, 1);

    message->refused |= cause != 0 && message->type == PWS_MESSAGE_RESPONSE;
    message->cause = cause < G_N_ELEMENTS(sbcap_causes) ? sbcap_causes[cause]
                                                        : numbered_cause(reader->arena, "unknown", cause);
}

/* TS 36.413 9.2.1.3, TS 38.413 9.3.1.2 and TS 38.473 9.3.1.2 */
static const char *read_grouped_cause(pws_message_reader *reader, pws_bits *value)
{
    static const cause_group *const s1[8] = {&radio_cause, &transport_cause, &nas_cause, &protocol_cause,
                                             &s1_other_cause};
    static const cause_group *const ng[8] = {&radio_cause, &transport_cause, &nas_cause, &protocol_cause,
                                             &ng_other_cause};
    static const cause_group *const f1[8] = {&f1_radio_cause, &f1_transport_cause, &protocol_cause,
                                             &f1_other_cause};
    bool is_s1 = reader->syntax == PWS_PDU_S1AP;
    const cause_group *const *groups = is_s1 ? s1 : reader->syntax == PWS_PDU_NGAP ? ng : f1;
    const cause_group *group = is_s1 && pws_bits_read(value, 1) ? NULL : groups[pws_bits_read(value, 3)];

    if (!group || pws_bits_read(value, 1))
        return "a cause of a later release";

    uint32_t i = pws_bits_read(value, group->bits);

    if (i < G_N_ELEMENTS(group->values) && group->values[i])
        return group->values[i];
    return numbered_cause(reader->arena, group->name, i);
}

/* Numbers */

/* TS 38.473 9.3.1.23. A value of a later release stays unknown. */
static int32_t read_transaction(pws_bits *value)
{
    return pws_bits_read(value, 1) ? PWS_NONE : (int32_t)pws_aper_number(value, 1);
}

/* TS 29.168 4.3.4.3.3, TS 36.413 9.2.1.21, TS 38.413 9.3.1.3 and TS 38.473 9.3.1.3 */
static void read_diagnostics(pws_message_reader *reader, pws_bits *value)
{
    bool is_f1 = reader->syntax == PWS_PDU_F1AP;
    uint32_t present = pws_aper_begin(value, true, is_f1 ? 5 : 4).optional << (is_f1 ? 0 : 1);

    if (present & 0x10)
        reader->procedure = (int32_t)pws_aper_number(value, 1);
    if (present & 0x08)
        pws_bits_read(value, 2); /* triggering message */
    if (present & 0x04)
        pws_bits_read(value, 2); /* criticality */
    /* An Error Indication has a Transaction ID of its own. This one is the request's. */
    if (present & 0x02 && reader->message->type == PWS_MESSAGE_ERROR)
        reader->message->transaction = read_transaction(value);
}

static int32_t read_long_period(pws_bits *value, uint32_t base)
{
    uint32_t period = base + pws_aper_wide_number(value);

    value->failed |= period > MAX_PERIOD;
    return value->failed ? PWS_NONE : (int32_t)period;
}

static void read_period(pws_message_reader *reader, pws_bits *value)
{
    int32_t period = PWS_NONE;

    if (reader->syntax == PWS_PDU_SBCAP || reader->syntax == PWS_PDU_S1AP)
        period = (int32_t)pws_aper_index(value, EXTENDED_PERIOD_BASE + (reader->syntax == PWS_PDU_SBCAP));
    else if (reader->syntax == PWS_PDU_NGAP || !pws_bits_read(value, 1)) /* F1AP's is extensible */
        period = read_long_period(value, 0);
    /* TS 36.413 8.12.1.2: the extended period overrides it. */
    if (!reader->seen[PWS_IE_EXTENDED_PERIOD])
        reader->message->period = period;
}

static void read_schedule(pws_message_reader *reader, pws_ie_meaning meaning, pws_bits *value)
{
    pws_message *message = reader->message;

    if (meaning == PWS_IE_PERIOD)
        read_period(reader, value);
    else if (meaning == PWS_IE_EXTENDED_PERIOD)
        message->period = read_long_period(value, EXTENDED_PERIOD_BASE);
    else if (meaning == PWS_IE_BROADCASTS)
        message->broadcasts = (int32_t)pws_aper_number(value, 2);
    else if (meaning == PWS_IE_RAT_SELECTOR)
        message->rat = PWS_RAT_NR; /* TS 29.168 4.3.4.3.10 */
    message->concurrent |= meaning == PWS_IE_CONCURRENT;
    message->cancel_all |= meaning == PWS_IE_CANCEL_ALL;
    message->test |= meaning == PWS_IE_TEST;
}

static void read_warning(pws_message_reader *reader, pws_ie_meaning meaning, pws_bits *value)
{
    pws_message *message = reader->message;

    if (meaning == PWS_IE_IDENTIFIER) {
        message->identifier_at = pws_reader_offset(reader, value->bytes);
        message->identifier = (int32_t)pws_bits_read(value, 16);
    } else if (meaning == PWS_IE_SERIAL) {
        message->serial_at = pws_reader_offset(reader, value->bytes);
        message->serial = (int32_t)pws_bits_read(value, 16);
    } else if (meaning == PWS_IE_WARNING_TYPE) {
        message->warning_type = (int32_t)pws_bits_read(value, 16);
    } else if (meaning == PWS_IE_DCS) {
        message->dcs = (int32_t)pws_bits_read(value, 8);
    } else if (meaning == PWS_IE_CONTENTS) {
        message->contents = pws_aper_bounded(value, MAX_CONTENTS);
    } else if (meaning == PWS_IE_COORDINATES) {
        message->area = pws_aper_bounded(value, MAX_COORDINATES);
    } else if (meaning == PWS_IE_SYSTEM_INFORMATION) {
        pws_reader_system_information(reader, value);
    } else if (meaning == PWS_IE_NOTIFICATION) {
        pws_reader_notification(reader, value);
    } else {
        read_schedule(reader, meaning, value);
    }
}

void pws_reader_value(pws_message_reader *reader, pws_ie_meaning meaning, pws_bits *value)
{
    pws_message *message = reader->message;

    if (meaning == PWS_IE_CAUSE && reader->syntax == PWS_PDU_SBCAP)
        read_sbcap_cause(reader, value);
    else if (meaning == PWS_IE_CAUSE)
        message->cause = read_grouped_cause(reader, value);
    else if (meaning == PWS_IE_DIAGNOSTICS)
        read_diagnostics(reader, value);
    else if (meaning != PWS_IE_TRANSACTION)
        read_warning(reader, meaning, value);
    else if (message->transaction == PWS_NONE)
        message->transaction = read_transaction(value);
}
