/* Writes a tree as JSON.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/report/node.h"

#include "plugin/base/escape.h"

#include <math.h>
#include <wsutil/json_dumper.h>

#define PIECE 65536 /* octets of JSON that wait to be escaped */

/* The same as "%.15g", for the whole numbers, times and coordinates that make up nearly all of a report.
 * printf is slow for them. Returns NULL for any other number. */
static const char *format_decimal(double number, char digits[G_ASCII_DTOSTR_BUF_SIZE])
{
    double size = fabs(number);
    char *start = &digits[G_ASCII_DTOSTR_BUF_SIZE - 1];
    int decimals = 9;

    if (!(size < 1e6) || (size != 0 && size < 1e-4) || round(size * 1e9) / 1e9 != size)
        return NULL;

    uint64_t rest = (uint64_t)round(size * 1e9);

    for (; decimals > 0 && rest % 10 == 0; decimals--)
        rest /= 10;
    *start = '\0';
    for (int place = 0; rest > 0 || place <= decimals; place++, rest /= 10) {
        if (place == decimals && decimals > 0)
            *--start = '.';
        *--start = (char)('0' + rest % 10);
    }
    if (signbit(number))
        *--start = '-';
    return start;
}

static const char *format_number(double number, char digits[G_ASCII_DTOSTR_BUF_SIZE])
{
    const char *text = isfinite(number) ? format_decimal(number, digits) : "null";

    return text ? text : g_ascii_formatd(digits, G_ASCII_DTOSTR_BUF_SIZE, "%.15g", number);
}

void pws_append_number(GString *out, double number)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];

    g_string_append(out, format_number(number, digits));
}

static bool holds_containers(const pws_node *node)
{
    for (const pws_node *child = node->first; child; child = child->next) {
        if (child->type >= PWS_ARRAY)
            return true;
    }
    return false;
}

static void dump_plain_value(const pws_node *node, json_dumper *dumper)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];

    if (node->type == PWS_FLAG)
        json_dumper_value_anyf(dumper, "%s", node->number != 0 ? "true" : "false");
    else if (node->type == PWS_NUMBER) /* json_dumper_value_double writes 0.8 as 0.80000000000000004 */
        json_dumper_value_anyf(dumper, "%s", format_number(node->number, digits));
    else
        json_dumper_value_string(dumper, node->type == PWS_STRING ? node->string : NULL);
}

typedef struct {
    json_dumper dumper;
    GString *out;
    FILE *stream; /* that `out` is emptied into, or NULL */
    pws_expander expand;
    const void *context;
} output;

/* json_dumper lets invalid UTF-8 through, and the characters above ASCII that act on a terminal. They can
 * stand only in strings, and pws_escape_lines writes them in a form that is JSON's too. */
static void pass_on(const output *to)
{
    pws_escape_lines(to->out, to->dumper.output_string->str);
    g_string_truncate(to->dumper.output_string, 0);
    if (to->stream) {
        (void)fputs(to->out->str, to->stream);
        g_string_truncate(to->out, 0);
    }
}

/* A container of plain values takes one line. Trees are shallow: read.c limits those that it reads. */
static void dump(const pws_node *node, output *to) /* NOLINT(misc-no-recursion) */
{
    json_dumper *dumper = &to->dumper;
    int flags = dumper->flags;

    if (node->type < PWS_ARRAY) {
        dump_plain_value(node, dumper);
        return;
    }
    (node->type == PWS_ARRAY ? json_dumper_begin_array : json_dumper_begin_object)(dumper);
    if (!holds_containers(node))
        dumper->flags &= ~JSON_DUMPER_FLAGS_PRETTY_PRINT;
    for (const pws_node *child = node->first; child; child = child->next) {
        pws_node *whole = to->expand && !child->key ? to->expand(child, to->context) : NULL;

        if (child->key)
            json_dumper_set_member_name(dumper, child->key);
        dump(whole ? whole : child, to);
        g_clear_pointer(&whole, pws_node_free);
    }
    (node->type == PWS_ARRAY ? json_dumper_end_array : json_dumper_end_object)(dumper);
    dumper->flags = flags;
    if (dumper->output_string->len > PIECE)
        pass_on(to);
}

static void write_json(const pws_node *node, int flags, output to)
{
    to.dumper = (json_dumper){.output_string = g_string_new(NULL), .flags = flags};
    dump(node, &to);
    json_dumper_finish(&to.dumper);
    pass_on(&to);
    g_string_free(to.dumper.output_string, TRUE);
}

void pws_node_write_json(const pws_node *node, GString *out)
{
    write_json(node, JSON_DUMPER_FLAGS_PRETTY_PRINT, (output){.out = out});
}

void pws_node_print_json(const pws_node *node, FILE *stream, pws_expander expand, const void *context)
{
    output to = {.out = g_string_new(NULL), stream, expand, context};

    write_json(node, JSON_DUMPER_FLAGS_PRETTY_PRINT, to);
    g_string_free(to.out, TRUE);
}

void pws_node_write_line(const pws_node *node, GString *out)
{
    write_json(node, 0, (output){.out = out});
    g_string_truncate(out, out->len - 1);
}
