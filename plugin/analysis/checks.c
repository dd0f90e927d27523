/* The rules that one SIB, or one finished content, can break by itself.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/analysis/checks.h"

#include "plugin/analysis/event.h"
#include "plugin/content/identifier.h"

/* TS 38.331 5.2.1; TS 36.331 5.2.1.1, with DCI format 1A */
static const size_t max_si_bits[PWS_RAT_COUNT] = {[PWS_RAT_NR] = 2976, [PWS_RAT_LTE] = 2216};

/* TS 38.331 6.3.1 and TS 36.331 6.3.1: each field holds at least one octet. Only the CMAS SIBs say so for
 * the text, so in ETWS it is a risk and no breach. */
static void check_lengths(pws_session *session, pws_event *event)
{
    const pws_sib *sib = event->sib;

    if (sib->kind != PWS_SIB_PRIMARY && sib->text_length == 0) {
        pws_note *note =
            pws_raise(session, event, PWS_EMPTY_MESSAGE_SEGMENT, 0,
                      "Segment %u has 0 octets of text and %u of coordinates", sib->number, sib->area_length);

        pws_note_use_other_severity(note, sib->kind != PWS_SIB_CMAS);
    }
    if (sib->has_area && sib->area_length == 0)
        pws_raise(session, event, PWS_EMPTY_AREA_SEGMENT, 0, "Segment %u has a coordinates field of 0 octets",
                  sib->number);
}

/* The field is Need R (LTE: Need OR), although the procedure keeps the stored pieces. */
static void check_release(pws_session *session, pws_event *event)
{
    for (int number = event->sib->number - 1; number >= 0 && !event->sib->has_area; number--) {
        const pws_slot *slot = pws_assembly_slot(&event->version->assembly, (unsigned)number);

        if (slot && slot->sib->area_length > 0) {
            pws_raise(session, event, PWS_AREA_RELEASE_RISK, slot->frame,
                      "Segment %u has no coordinates after segment %d had some, so a phone may release them",
                      event->sib->number, number);
            return;
        }
    }
}

/* TS 38.331 6.3.1 and TS 36.331 6.3.1, condition Segment1 */
static void check_coding(pws_session *session, pws_event *event)
{
    const pws_sib *sib = event->sib;

    if (sib->kind != PWS_SIB_PRIMARY && sib->number == 0 && sib->dcs == PWS_NONE)
        pws_raise(session, event, PWS_DCS_MISSING, 0, "Segment 0 has no dataCodingScheme");
    if (sib->number > 0 && sib->dcs != PWS_NONE)
        pws_raise(session, event, PWS_DCS_UNEXPECTED, 0, "Segment %u has dataCodingScheme 0x%02X",
                  sib->number, (unsigned)sib->dcs);
}

/* TS 23.041 9.4.1.2.2 */
static void check_family(pws_session *session, pws_event *event)
{
    const pws_sib *sib = event->sib;
    bool cmas = sib->kind == PWS_SIB_CMAS;

    if (pws_identifier_family(sib->identifier) == (cmas ? PWS_FAMILY_ETWS : PWS_FAMILY_CMAS))
        pws_raise(session, event, PWS_WRONG_SIB, 0, "Identifier %u is for %s, but SIB%u is for %s",
                  sib->identifier, cmas ? "ETWS" : "CMAS", pws_sib_number(sib->rat, sib->kind),
                  cmas ? "CMAS" : "ETWS");
}

void pws_check_sib(pws_session *session, pws_event *event)
{
    check_lengths(session, event);
    check_release(session, event);
    check_coding(session, event);
    check_family(session, event);
}

void pws_check_size(pws_session *session, pws_event *event, size_t bits)
{
    if (bits > max_si_bits[event->rat])
        pws_raise(session, event, PWS_SI_TOO_LARGE, 0, "The SI message has %zu bits, and %s allows %zu", bits,
                  pws_rat_name(event->rat), max_si_bits[event->rat]);
}

static bool all_zero(pws_bytes bytes)
{
    for (size_t index = 0; index < bytes.length; index++) {
        if (bytes.data[index])
            return false;
    }
    return true;
}

void pws_check_content(pws_session *session, pws_event *event, const pws_content *content)
{
    const pws_cb_data *data = content->cb_data;

    if (data && data->problem) {
        pws_raise(session, event, PWS_CB_DATA_MALFORMED, 0, "%s", data->problem);
    } else if (data && data->trailing.length > 0) {
        bool zeros = all_zero(data->trailing);
        pws_note *note =
            pws_raise(session, event, PWS_CB_DATA_TRAILING, 0, "Page %u is followed by %zu %s%s%s",
                      data->page_count, data->trailing.length, zeros ? "zero octet" : "octet",
                      pws_plural(data->trailing.length), zeros ? "" : " that no phone shows");

        pws_note_use_other_severity(note, zeros);
    }
    if (content->area && content->area->problem)
        pws_raise(session, event, PWS_AREA_MALFORMED, 0, "%s", content->area->problem);
}

static void append_shares(size_t octets, size_t segments, GString *out)
{
    size_t larger = octets % segments;

    if (larger)
        g_string_append_printf(out, "%zu x %zu + ", larger, octets / segments + 1);
    g_string_append_printf(out, "%zu x %zu", segments - larger, octets / segments);
}

void pws_advise_spread(const pws_version *version, GString *out)
{
    size_t segments = pws_assembly_span(&version->assembly);
    size_t text = version->joined.text.length;
    size_t area = version->joined.area.length;

    if (text < segments) {
        g_string_append_printf(out,
                               "%zu octet%s of text cannot fill %zu segment%s: send whole pages of CB data",
                               text, pws_plural(text), segments, pws_plural(segments));
        return;
    }
    g_string_append_printf(out, "Spread the %zu text octets over all %zu segments, as ", text, segments);
    append_shares(text, segments, out);
    if (area >= segments) {
        g_string_append_printf(out, ", and the %zu of coordinates as ", area);
        append_shares(area, segments, out);
    }
}
