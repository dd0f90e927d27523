/* Takes the other warnings out of a report. What names no warning stays, since it may concern this one.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/extract/narrow.h"

#include "cli/system/files.h"

/* The lists whose members have an "entry", a number from 1 by which others refer to them. */
static const char *const numbered[] = {"warnings", "incomplete", "requests", "handset"};

static void keep_members(pws_node *parent, bool (*stays)(pws_node *member, const void *context),
                         const void *context)
{
    pws_node **link = &parent->first;

    parent->last = NULL;
    while (*link) {
        if (stays(*link, context)) {
            parent->last = *link;
            link = &(*link)->next;
        } else {
            *link = (*link)->next;
        }
    }
}

static bool has_other_key(pws_node *member, const void *key)
{
    return !g_str_equal(member->key, key);
}

const pws_node *pws_take_member(pws_node *object, const char *key)
{
    const pws_node *member = pws_get(object, key);

    keep_members(object, has_other_key, key);
    return member;
}

static int32_t optional_number(const pws_node *node, const char *key)
{
    return pws_get(node, key) ? (int32_t)pws_get_unsigned(node, key) : PWS_NONE;
}

static pws_only warning_of(const pws_node *node)
{
    int32_t identifier = pws_get_flag(node, "cancel_all") ? PWS_NONE : optional_number(node, "message_id");

    return (pws_only){identifier != PWS_NONE, identifier, optional_number(node, "serial")};
}

static bool may_concern(pws_node *node, const void *only)
{
    pws_only named = warning_of(node);

    return pws_only_has(only, named.identifier, named.serial);
}

bool pws_input_has_warning(const pws_node *input, const pws_only *only)
{
    static const char *const lists[] = {"by_warning", "handset"};

    for (size_t i = 0; i < G_N_ELEMENTS(lists); i++) {
        for (pws_node *node = pws_first(input, lists[i]); node; node = node->next) {
            if (warning_of(node).is_set && may_concern(node, only))
                return true;
        }
    }
    return false;
}

/* Returns false if the entry that the number stands for is gone. */
static bool renumber(pws_node *number, const void *numbers)
{
    number->number = GPOINTER_TO_UINT(
        g_hash_table_lookup((GHashTable *)numbers, GUINT_TO_POINTER((unsigned)number->number)));
    return number->number > 0;
}

static void renumber_list(const pws_node *parent, const char *key, GHashTable *numbers)
{
    if (pws_first(parent, key))
        keep_members(pws_get(parent, key), renumber, numbers);
}

/* Returns the new number for each old one. */
static GHashTable *narrow_entries(const pws_node *input, const pws_only *only)
{
    GHashTable *numbers = g_hash_table_new(NULL, NULL);

    for (size_t i = 0; i < G_N_ELEMENTS(numbered); i++) {
        if (pws_first(input, numbered[i]))
            keep_members(pws_get(input, numbered[i]), may_concern, only);
        for (const pws_node *entry = pws_first(input, numbered[i]); entry; entry = entry->next) {
            if (!pws_get(entry, "entry"))
                continue;
            g_hash_table_insert(numbers, GUINT_TO_POINTER(pws_get_unsigned(entry, "entry")),
                                GUINT_TO_POINTER(g_hash_table_size(numbers) + 1));
            renumber(pws_get(entry, "entry"), numbers);
        }
    }
    return numbers;
}

typedef struct {
    const pws_only *only;
    GHashTable *numbers;
} narrowing;

/* Paging that no warning follows is not about this one. */
static bool finding_stays(pws_node *finding, const void *context)
{
    const narrowing *how = context;
    pws_node *entry = pws_get(finding, "entry");

    if (g_str_equal(pws_get_string(finding, "name"), "paged_without_warning"))
        return false;
    return entry ? renumber(entry, how->numbers) : may_concern(finding, how->only);
}

static void narrow_input(pws_node *input, const pws_only *only)
{
    static const char *const lists[] = {"by_warning", "indications"};
    narrowing how = {only, narrow_entries(input, only)};

    for (size_t i = 0; i < G_N_ELEMENTS(lists); i++) {
        if (pws_first(input, lists[i]))
            keep_members(pws_get(input, lists[i]), may_concern, only);
    }
    for (const pws_node *warning = pws_first(input, "by_warning"); warning; warning = warning->next) {
        renumber_list(warning, "requests", how.numbers);
        renumber_list(warning, "handset", how.numbers);
        for (const pws_node *cell = pws_first(warning, "cells"); cell; cell = cell->next)
            renumber_list(cell, "entries", how.numbers);
    }
    if (pws_first(input, "findings"))
        keep_members(pws_get(input, "findings"), finding_stays, &how);
    g_hash_table_destroy(how.numbers);
}

static void put_only(pws_node *input, const pws_only *only)
{
    pws_take_member(input, "only");

    pws_node *node = pws_put_object(input, "only");

    pws_put_number(node, "message_id", only->identifier);
    pws_put_optional(node, "serial", only->serial);
}

/* A mistyped number must not turn a FAIL into a PASS. */
static void put_absence(const pws_node *input, const pws_only *only)
{
    GString *problem = g_string_new("it has no ");

    pws_only_describe(only, problem);
    pws_put_built(pws_get(input, "problems"), NULL, g_string_append(problem, ", which --only names"));
}

void pws_report_narrow(pws_node *report, const pws_only *only)
{
    bool is_found = false;

    for (pws_node *input = pws_first(report, "inputs"); input; input = input->next) {
        pws_only own = warning_of(pws_get(input, "only"));

        if (own.is_set)
            narrow_input(input, &own);
        if (only->is_set) {
            narrow_input(input, only);
            put_only(input, only);
            is_found |= pws_input_has_warning(input, only);
        }
    }
    for (const pws_node *input = pws_first(report, "inputs"); input && only->is_set && !is_found;
         input = input->next) {
        if (!pws_first(input, "problems"))
            put_absence(input, only);
    }
}

void pws_narrowing_summarise(const pws_node *report, GString *out)
{
    pws_only latest = {0};

    for (const pws_node *input = pws_first(report, "inputs"); input; input = input->next) {
        pws_only own = warning_of(pws_get(input, "only"));

        if (!own.is_set ||
            (latest.is_set && own.identifier == latest.identifier && own.serial == latest.serial))
            continue;
        pws_only_describe(&own, g_string_append(out, latest.is_set ? " and " : "; narrowed to only "));
        latest = own;
    }
}
