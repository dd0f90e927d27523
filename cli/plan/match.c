/* How near a warning or request comes to what a step asks, and where it differs.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/plan/match.h"

#include "cli/cap/cap.h"
#include "cli/cap/cap_class.h"
#include "cli/plan/area.h"
#include "plugin/base/escape.h"

#include <string.h>

#define EXCERPT 24 /* characters */

/* What each difference adds to a gap. A slip in the text is nearer than another identifier, and a wholly
 * different text is farther. */
#define OTHER_IDENTIFIER 2
#define OTHER_SERIAL 1
#define OTHER_TEXT 1.5
#define NO_TEXT 4
#define OTHER_CLASS 0.5
#define OTHER_LANGUAGE 0.25
#define SIMILAR_TEXT (OTHER_TEXT + 0.3)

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

/* 0 for equal texts, or else OTHER_TEXT and up to 2 by the share of neighbouring octets that only one of them
 * has. An edit distance would cost too much on a report with thousands of warnings. */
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
    return OTHER_TEXT + (1 + unshared) / (double)(strlen(expected) + strlen(sent));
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

static bool has_texts(const pws_node *alert)
{
    const pws_node *info = pws_first(alert, "infos");

    while (info && !pws_first(info, "texts"))
        info = info->next;
    return info != NULL;
}

/* A spreadsheet or an editor may change the line ends in a cell, and drop the quotes that keep its spaces. */
static bool is_row_text(const pws_step *step, const char *text, const char *sent)
{
    while (step->text_is_trimmed && g_ascii_isspace(*sent))
        sent++;
    for (; *text; text++, sent++) {
        text += text[0] == '\r' && text[1] == '\n';
        sent += sent[0] == '\r' && sent[1] == '\n';
        if (*text != *sent)
            return false;
    }
    while (step->text_is_trimmed && g_ascii_isspace(*sent))
        sent++;
    return !*sent;
}

static bool has_text(const pws_step *step, const pws_entry *entry)
{
    if (!step->text || !entry->text)
        return !step->text;
    if (step->source != PWS_PLAN_ROW)
        return strcmp(step->text, entry->text) == 0;
    return is_row_text(step, step->text, entry->text) ||
           (step->plain_text && is_row_text(step, step->plain_text, entry->text));
}

static bool has_language(const pws_step *step, const pws_entry *entry)
{
    return !step->language || g_ascii_strcasecmp(step->language, entry->language) == 0;
}

static bool differs(int wanted, int sent)
{
    return wanted != PWS_NONE && wanted != sent;
}

static pws_match match_info(const pws_node *alert, const pws_node *info, const pws_entry *entry,
                            const char *sent)
{
    pws_match match = {.info = info, .area = pws_cap_area_of(alert, info)};

    for (const pws_node *text = pws_first(info, "texts"); text; text = text->next) {
        double gap = *sent ? text_gap(pws_get_string(text, "text"), sent) : NO_TEXT;

        if (!match.text || gap < match.text_gap) {
            match.text_gap = gap;
            match.text = text;
        }
    }
    match.gap = match.text_gap +
                OTHER_CLASS * !pws_cap_allows_identifier(alert, info, entry->identifier, NULL) +
                OTHER_LANGUAGE * !pws_cap_allows_language(info, entry->language);
    return match;
}

static pws_match match_alert(const pws_node *alert, const pws_entry *entry)
{
    char *sent = pws_cap_fold_space(entry->text ? entry->text : "");
    bool by_text = has_texts(alert);
    pws_match best = {.gap = G_MAXDOUBLE};

    for (const pws_node *info = pws_first(alert, "infos"); info; info = info->next) {
        if (by_text ? !pws_first(info, "texts") : !has_shapes(info))
            continue;

        pws_match match = match_info(alert, info, entry, sent);

        if (match.area && match.gap <= best.gap)
            match.area_gap = pws_area_gap(match.area, pws_get(entry->node, "area"));
        if (pws_match_is_nearer(match, best))
            best = match;
    }
    g_free(sent);
    return best;
}

double pws_match_least_gap(const pws_step *step, const pws_entry *entry)
{
    return OTHER_IDENTIFIER * differs(step->identifier, entry->identifier) +
           OTHER_SERIAL * differs(step->serial, entry->serial) + OTHER_LANGUAGE * !has_language(step, entry);
}

pws_match pws_match_of(const pws_step *step, const pws_entry *entry)
{
    pws_match match = step->alert ? match_alert(step->alert, entry) : (pws_match){0};
    double gap = has_text(step, entry) ? 0 : entry->text ? text_gap(step->text, entry->text) : NO_TEXT;

    match.gap += gap + pws_match_least_gap(step, entry);
    match.is_related = step->identifier == entry->identifier || step->serial == entry->serial ||
                       (step->text && gap < SIMILAR_TEXT) || (step->alert && match.text_gap < SIMILAR_TEXT);
    return match;
}

static bool may_have_alert_text(const pws_node *alert, const char *sent)
{
    for (const pws_node *info = pws_first(alert, "infos"); sent && info; info = info->next) {
        for (const pws_node *text = pws_first(info, "texts"); text; text = text->next) {
            if (pws_cap_is_folded(pws_get_string(text, "text"), sent))
                return true;
        }
    }
    return !has_texts(alert);
}

bool pws_step_matches(const pws_step *step, const pws_entry *entry)
{
    if (differs(step->identifier, entry->identifier) || differs(step->serial, entry->serial) ||
        !has_text(step, entry) || !has_language(step, entry))
        return false;
    return !step->alert || (may_have_alert_text(step->alert, entry->text) &&
                            pws_match_is_exact(match_alert(step->alert, entry)));
}

bool pws_step_may_match(const pws_step *step, const pws_entry *entry)
{
    return entry->why_not_sent && !entry->text && !pws_get(entry->node, "warning_type") &&
           !differs(step->identifier, entry->identifier) && !differs(step->serial, entry->serial);
}

static void append_source(pws_match match, GString *out)
{
    g_string_append_printf(out, "%s in ", pws_get_string(match.text, "source"));
    pws_escape_line(out, pws_get_string(match.info, "language"), EXCERPT);
}

/* What pws_match_explain builds. */
typedef struct {
    const pws_entry *entry;
    pws_node *record;
    GString *text;
} explanation;

static void emit(const explanation *to, const char *cause)
{
    if (to->text->len == 0)
        return;

    pws_node *remark = pws_put_object(pws_get(to->record, "remarks"), NULL);

    pws_put_string(remark, "cause", cause);
    pws_put_string(remark, "text", to->text->str);
    g_string_truncate(to->text, 0);
}

static void explain_alert_text(pws_match match, const explanation *to)
{
    if (!match.text) {
        g_string_append(to->text, "the alert has no text to compare");
    } else if (match.text_gap <= 0) {
        append_source(match, g_string_append(to->text, "it has the "));
    } else if (!to->entry->text) {
        g_string_append(to->text, "it has no text");
    } else {
        char *sent = pws_cap_fold_space(to->entry->text);

        explain_text(pws_get_string(match.text, "text"), sent, to->text, to->record);
        append_source(match, g_string_append(to->text, " of the "));
        g_free(sent);
    }
    emit(to, match.text_gap > 0 ? "text" : NULL);
}

static void explain_alert_area(pws_match match, const explanation *to)
{
    unsigned count = pws_count(match.area, "shapes");

    if (match.area_gap > 0)
        pws_area_explain(match.area, pws_get(to->entry->node, "area"), to->text, to->record);
    else if (!match.area)
        g_string_append(to->text, "the area was not compared, as the alert gives it by geocodes alone");
    else if (count == 0)
        g_string_append(to->text, "neither has a shape");
    else
        g_string_append_printf(to->text, "it has the alert's %u shape%s", count, pws_plural(count));
    emit(to, match.area_gap > 0 ? "area" : NULL);
}

static void explain_alert(const pws_node *alert, const explanation *to)
{
    pws_match match = match_alert(alert, to->entry);

    explain_alert_text(match, to);
    explain_alert_area(match, to);
    emit(to, pws_cap_allows_identifier(alert, match.info, to->entry->identifier, to->text) ? NULL : "class");
    if (!pws_cap_allows_language(match.info, to->entry->language)) {
        pws_escape_line(g_string_append(to->text, "it is marked "), to->entry->language, EXCERPT);
        g_string_append(to->text, ", and the alert's text is in ");
        pws_escape_line(to->text, pws_get_string(match.info, "language"), EXCERPT);
    }
    emit(to, "language");
}

static void explain_name(const pws_step *step, const explanation *to)
{
    if (differs(step->identifier, to->entry->identifier))
        g_string_printf(to->text, "its identifier is %d, not %d", to->entry->identifier, step->identifier);
    emit(to, "identifier");
    if (differs(step->serial, to->entry->serial))
        g_string_printf(to->text, "its serial number is 0x%04X, not 0x%04X",
                        (unsigned)to->entry->serial & G_MAXUINT16, (unsigned)step->serial);
    emit(to, "serial");
}

pws_node *pws_match_explain(const pws_step *step, const pws_entry *entry)
{
    pws_node *record = pws_node_new();

    pws_put_array(record, "remarks");
    if (pws_step_may_match(step, entry))
        return record;

    explanation to = {entry, record, g_string_new(NULL)};

    explain_name(step, &to);
    if (!has_text(step, entry) && entry->text)
        explain_text(step->text, entry->text, to.text, record);
    else if (!has_text(step, entry))
        g_string_append(to.text, "it has no text");
    emit(&to, "text");
    if (!has_language(step, entry) && *entry->language)
        g_string_printf(to.text, "its language is %s, not %s", entry->language, step->language);
    else if (!has_language(step, entry))
        g_string_printf(to.text, "its coding scheme names no language, and %s is expected", step->language);
    emit(&to, "language");
    if (step->alert)
        explain_alert(step->alert, &to);
    g_string_free(to.text, TRUE);
    return record;
}

void pws_match_append_remarks(const pws_step *step, const pws_entry *entry, bool differences, GString *out)
{
    pws_node *explained = pws_match_explain(step, entry);

    for (const pws_node *each = pws_first(explained, "remarks"); each; each = each->next) {
        if ((pws_get(each, "cause") != NULL) == differences)
            g_string_append_printf(out, "; %s", pws_get_string(each, "text"));
    }
    pws_node_free(explained);
}

void pws_match_put_wanted(const pws_step *step, const pws_entry *entry, pws_node *record)
{
    pws_entry nothing = pws_entry_of(NULL);
    pws_match match = step->alert ? match_alert(step->alert, entry ? entry : &nothing) : (pws_match){0};

    if (step->text || match.text)
        pws_put_string(record, "text", step->text ? step->text : pws_get_string(match.text, "text"));
    if (pws_first(match.area, "shapes"))
        pws_put_copy(record, "area", match.area);
}
