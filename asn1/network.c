/* The outer structure of a network message: its procedure, its containers of IEs, and which of those it must
 * have.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "asn1/network_formats.h"

enum { INITIATING, SUCCESSFUL, UNSUCCESSFUL };

static bool is_mandatory(const pws_message_reader *reader, const pws_ie_format *ie)
{
    return ie->mandatory & 1U << reader->message->type;
}

static void read_field(pws_message_reader *reader, pws_bits *bits)
{
    pws_bits value;
    uint32_t identifier = pws_aper_field(bits, reader->arena, &value);
    const pws_ie_format *ie = pws_ie_format_of(reader->syntax, identifier);

    if (bits->failed || ie->meaning == PWS_IE_END)
        return;
    /* TS 36.413 10.3.6, and the same clause of the others */
    if (reader->seen[ie->meaning]) {
        pws_reader_invalid(reader, "it has its %s twice", ie->name);
        return;
    }
    reader->seen[ie->meaning] = true;
    if (value.bytes.length == 0 && is_mandatory(reader, ie))
        pws_reader_invalid(reader, "its %s is empty", ie->name);
    else if (ie->meaning >= PWS_IE_EPS_AREA)
        pws_reader_places(reader, ie->meaning, &value);
    else
        pws_reader_value(reader, ie->meaning, &value);
    if (value.failed)
        pws_reader_problem(reader, "the value of IE %u (%s) is cut short or out of range", identifier,
                           ie->name);
}

static void read_fields(pws_message_reader *reader, pws_bits *bits, uint32_t count)
{
    for (; count > 0 && !bits->failed && !reader->message->problem; count--)
        read_field(reader, bits);
}

static void read_containers(pws_message_reader *reader, pws_bits *bits)
{
    pws_bits_read(bits, 1); /* extension marker */

    /* SBc-AP keeps what is for 5GS in a second container. */
    bool has_second = reader->syntax == PWS_PDU_SBCAP && reader->message->type != PWS_MESSAGE_ERROR &&
                      pws_bits_read(bits, 1);

    read_fields(reader, bits, pws_aper_number(bits, 2));
    if (has_second)
        read_fields(reader, bits, pws_aper_number(bits, 2) + 1);
}

/* TS 36.413 10.3.5, and the same clause of the others */
static void find_missing(pws_message_reader *reader)
{
    GString *names = NULL;

    for (const pws_ie_format *ie = pws_protocol_format_of(reader->syntax)->ies; ie->meaning != PWS_IE_END;
         ie++) {
        if (is_mandatory(reader, ie) && !reader->seen[ie->meaning])
            names =
                g_string_append(names ? g_string_append(names, " and no ") : g_string_new(NULL), ie->name);
    }
    if (names) {
        pws_reader_invalid(reader, "it has no %s", names->str);
        g_string_free(names, TRUE);
    }
}

/* Leaves `pdu` in front of the message's value. */
static void read_type(pws_message_reader *reader, pws_bits *pdu)
{
    pws_message *message = reader->message;
    uint32_t choice = pws_bits_read(pdu, reader->syntax == PWS_PDU_F1AP ? 2 : 3);
    const pws_procedure_format *procedure = pws_procedure_format_of(reader->syntax, pws_aper_number(pdu, 1));

    if (pdu->failed || choice > UNSUCCESSFUL || (choice != INITIATING && !procedure->response_title))
        return;
    pws_bits_read(pdu, 2); /* criticality */
    message->type = choice == INITIATING ? procedure->type : PWS_MESSAGE_RESPONSE;
    if (message->type == PWS_MESSAGE_RESPONSE || message->type == PWS_MESSAGE_REPORT)
        message->subject = procedure->subject;
    if (choice == UNSUCCESSFUL) {
        message->refused = true;
        message->cause = "unsuccessful outcome";
    }
}

/* All of SBc-AP is about warnings. Elsewhere an Error Indication is only if it says so. */
static void finish_error(pws_message_reader *reader)
{
    pws_message *message = reader->message;

    if (reader->procedure != PWS_NONE)
        message->subject = pws_procedure_format_of(reader->syntax, (uint32_t)reader->procedure)->subject;
    if (message->subject == PWS_MESSAGE_OTHER && reader->syntax != PWS_PDU_SBCAP && !message->problem)
        message->type = PWS_MESSAGE_OTHER;
}

static void keep_pdu(pws_message_reader *reader, pws_bytes bytes)
{
    reader->message->pdu =
        (pws_bytes){pws_arena_intern(reader->arena, bytes.data, bytes.length), bytes.length};
}

static void read_pdu(pws_message_reader *reader, pws_bytes bytes)
{
    pws_message *message = reader->message;
    pws_bits pdu = pws_bits_over(bytes);

    read_type(reader, &pdu);
    if (message->type == PWS_MESSAGE_OTHER)
        return;
    /* Most Error Indications are about something else, and are not kept. */
    if (message->type != PWS_MESSAGE_ERROR) {
        keep_pdu(reader, bytes);
        pdu.bytes = message->pdu;
    }

    pws_bits body = pws_bits_over(pws_aper_open(&pdu, reader->arena));

    read_containers(reader, &body);
    if (pdu.failed || body.failed)
        pws_reader_problem(reader, "a length in it runs past its end");
    if (!message->refused)
        find_missing(reader);
    if (reader->syntax == PWS_PDU_F1AP)
        pws_reader_finish_f1(reader);
    if (message->type == PWS_MESSAGE_ERROR)
        finish_error(reader);
    if (message->type == PWS_MESSAGE_ERROR) {
        message->contents = message->area = (pws_bytes){0};
        keep_pdu(reader, bytes);
    }
}

static pws_message blank(pws_pdu_kind protocol)
{
    return (pws_message){.protocol = protocol,
                         .identifier = PWS_NONE,
                         .serial = PWS_NONE,
                         .transaction = PWS_NONE,
                         .rat = PWS_NONE,
                         .period = PWS_NONE,
                         .broadcasts = PWS_NONE,
                         .warning_type = PWS_NONE,
                         .dcs = PWS_NONE};
}

void pws_message_decode(pws_arena *arena, const pws_pdu *pdu, pws_message *message)
{
    bool is_http = pdu->kind == PWS_PDU_NAMF;
    pws_message_reader reader = {arena, message, is_http ? PWS_PDU_NGAP : pdu->kind, .procedure = PWS_NONE};

    *message = blank(pdu->kind);
    read_pdu(&reader, pdu->bytes);
    if (is_http)
        pws_reader_http(&reader, &pdu->http, pdu->bytes.length > 0);
    else if (pdu->bytes.length < 2)
        pws_reader_problem(&reader, "it ends before its procedure code");
    pws_reader_finish_lists(&reader);
    if (message->type == PWS_MESSAGE_OTHER && !message->problem)
        *message = blank(pdu->kind);
}
