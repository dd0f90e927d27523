/* How near a warning or request comes to an expectation, and where it differs.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/plan/expect_match.h"

#include "cli/cap/cap.h"
#include "cli/plan/expect_area.h"
#include "plugin/base/escape.h"

#include <string.h>

#define EXCERPT 24 /* characters */
#define NO_TEXT 3  /* more than any text_gap */

/* In octets, and of whole characters. */
static size_t common_start(const char *a, const char *b)
{
    size_t length = 0;

    while (a[length] && a[length] == b[length])
        length++;
    while (length > 0 && ((uint8_t)a[length] & 0xC0) == 0x80)
        length--;
    return length;
}

static uint8_t pair_hash(const char *at)
{
    return (uint8_t)(31U * (uint8_t)at[0] + (uint8_t)at[1]);
}

/* 0 for equal texts, and up to 2 by the share of neighbouring octets that only one of them has. An edit
 * distance would cost too much on a report with thousands of warnings. */
static double text_gap(const char *expected, const char *sent)
{
    int surplus[UINT8_MAX + 1] = {0};
    double unshared = 0;

    if (strcmp(expected, sent) == 0)
        return 0;
    for (const char *at = expected; *at; at++)
        surplus[pair_hash(at)]++;
    for (const char *at = sent; *at; at++)
        surplus[pair_hash(at)]--;
    for (size_t i = 0; i < G_N_ELEMENTS(surplus); i++)
        unshared += ABS(surplus[i]);
    return (1 + unshared) / (double)(strlen(expected) + strlen(sent));
}

static void append_excerpt(GString *out, const char *text)
{
    g_string_append_c(out, '"');
    pws_escape_line(out, text, EXCERPT);
    g_string_append_c(out, '"');
}

static void explain_text(const char *expected, const char *sent, GString *out, pws_node *entry)
{
    size_t same = common_start(expected, sent);
    long place = g_utf8_strlen(expected, (gssize)same) + 1;

    pws_put_number(entry, "character", (double)place);
    expected += same;
    sent += same;
    if (!*sent || !*expected) {
        g_string_append_printf(out, "its text %s after character %ld, %s ", *sent ? "goes on" : "ends",
                               place - 1, *sent ? "with" : "without");
        append_excerpt(out, *sent ? sent : expected);
        return;
    }
    g_string_append_printf(out, "from character %ld its text has ", place);
    append_excerpt(out, sent);
    g_string_append(out, " for ");
    append_excerpt(out, expected);
    /* Two kinds of space, dash or quotation mark look alike. */
    if (((uint8_t)*sent | (uint8_t)*expected) & 0x80)
        g_string_append_printf(out, " (U+%04X for U+%04X)", g_utf8_get_char(sent), g_utf8_get_char(expected));
}

bool pws_match_is_exact(pws_match match)
{
    return match.gap <= 0 && match.area_gap <= 0;
}

bool pws_match_is_nearer(pws_match match, pws_match than)
{
    return match.gap < than.gap || (match.gap <= than.gap && match.area_gap < than.area_gap);
}

static bool has_shapes(const pws_node *holder)
{
    return pws_first(pws_get(holder, "area"), "shapes") != NULL;
}

/* A translation need not repeat the shapes. Where there are only geocodes, the shapes that a CBC makes of
 * them cannot be checked. */
static const pws_node *area_to_compare(const pws_node *alert, const pws_node *info)
{
    for (const pws_node *other = pws_first(alert, "infos"); other && !has_shapes(info); other = other->next) {
        if (has_shapes(other) && !pws_get_flag(info, "geocoded"))
            return pws_get(other, "area");
    }
    return has_shapes(info) || !pws_get_flag(info, "geocoded") ? pws_get(info, "area") : NULL;
}

static bool has_texts(const pws_node *alert)
{
    const pws_node *info = pws_first(alert, "infos");

    while (info && !pws_first(info, "texts"))
        info = info->next;
    return info != NULL;
}

static pws_match match_info(const pws_node *alert, const pws_node *info, const pws_node *subject,
                            const char *sent)
{
    pws_match match = {.info = info, .area = area_to_compare(alert, info)};

    for (const pws_node *text = pws_first(info, "texts"); text; text = text->next) {
        double gap = *sent ? text_gap(pws_get_string(text, "text"), sent) : NO_TEXT;

        if (!match.text || gap < match.gap) {
            match.gap = gap;
            match.text = text;
        }
    }
    if (match.area)
        match.area_gap = pws_area_gap(match.area, pws_get(subject, "area"));
    return match;
}

static pws_match match_alert(const pws_node *alert, const pws_node *subject)
{
    char *sent = pws_cap_fold_space(pws_get_string(subject, "text"));
    bool by_text = has_texts(alert);
    pws_match best = {.gap = NO_TEXT + 1};

    for (const pws_node *info = pws_first(alert, "infos"); info; info = info->next) {
        if (by_text ? !pws_first(info, "texts") : !has_shapes(info))
            continue;

        pws_match match = match_info(alert, info, subject, sent);

        if (pws_match_is_nearer(match, best))
            best = match;
    }
    g_free(sent);
    return best;
}

static bool has_number(const pws_node *subject, const char *key, int number)
{
    return pws_get(subject, key) && pws_get_unsigned(subject, key) == (unsigned)number;
}

pws_match pws_match_of(const pws_wanted *wanted, const pws_node *subject)
{
    if (wanted->kind == PWS_EXPECT_CAP)
        return match_alert(wanted->alert, subject);
    if (wanted->kind == PWS_EXPECT_TEXT)
        return (pws_match){.gap = pws_get(subject, "text")
                                      ? text_gap(wanted->value, pws_get_string(subject, "text"))
                                      : NO_TEXT};
    return (pws_match){.gap = 2 * !has_number(subject, "message_id", wanted->identifier) +
                              (wanted->serial != PWS_NONE && !has_number(subject, "serial", wanted->serial))};
}

static void append_source(pws_match match, GString *out)
{
    g_string_append_printf(out, "%s in ", pws_get_string(match.text, "source"));
    pws_escape_line(out, pws_get_string(match.info, "language"), EXCERPT);
}

static void explain_alert_text(pws_match match, const pws_node *subject, GString *out, pws_node *entry)
{
    if (!match.text) {
        g_string_append(out, "the alert has no text to compare");
    } else if (match.gap <= 0) {
        g_string_append(out, "it has the ");
        append_source(match, out);
    } else if (!pws_get(subject, "text")) {
        g_string_append(out, "it has no text");
    } else {
        char *sent = pws_cap_fold_space(pws_get_string(subject, "text"));

        explain_text(pws_get_string(match.text, "text"), sent, out, entry);
        g_string_append(out, " of the ");
        append_source(match, out);
        g_free(sent);
    }
}

static void explain_alert(pws_match match, const pws_node *subject, GString *out, pws_node *entry)
{
    unsigned count = pws_count(match.area, "shapes");

    if (match.text)
        pws_put_string(entry, "text", pws_get_string(match.text, "text"));
    if (count > 0)
        pws_put_copy(entry, "area", match.area);
    if (!subject)
        return;
    explain_alert_text(match, subject, out, entry);
    g_string_append(out, "; ");
    if (match.area_gap > 0)
        pws_area_explain(match.area, pws_get(subject, "area"), out, entry);
    else if (!match.area)
        g_string_append(out, "the area was not compared, as the alert gives it by geocodes alone");
    else if (count == 0)
        g_string_append(out, "neither has a shape");
    else
        g_string_append_printf(out, "it has the alert's %u shape%s", count, pws_plural(count));
}

void pws_match_explain(const pws_wanted *wanted, const pws_node *subject, GString *out, pws_node *entry)
{
    pws_match match = pws_match_of(wanted, subject);

    if (wanted->kind == PWS_EXPECT_CAP) {
        explain_alert(match, subject, out, entry);
    } else if (wanted->kind == PWS_EXPECT_TEXT) {
        pws_put_string(entry, "text", wanted->value);
        if (pws_get(subject, "text") && match.gap > 0)
            explain_text(wanted->value, pws_get_string(subject, "text"), out, entry);
        else if (subject && match.gap > 0)
            g_string_append(out, "it has no text");
    } else if (subject && match.gap > 0) {
        g_string_append_printf(out, "it has another %s", match.gap > 1 ? "identifier" : "serial number");
    }
}
