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

/* json_dumper lets invalid UTF-8 through, and the characters above ASCII that act on a terminal. They can
 * stand only in strings, and pws_escape_lines writes them in a form that is JSON's too. */
static void pass_on(const json_dumper *dumper, GString *out, FILE *stream)
{
    pws_escape_lines(out, dumper->output_string->str);
    g_string_truncate(dumper->output_string, 0);
    if (stream) {
        (void)fputs(out->str, stream);
        g_string_truncate(out, 0);
    }
}

/* A container of plain values takes one line. Trees are shallow: read.c limits those that it reads. */
/* NOLINTNEXTLINE(misc-no-recursion) */
static void dump(const pws_node *node, json_dumper *dumper, GString *out, FILE *stream)
{
    int flags = dumper->flags;

    if (node->type < PWS_ARRAY) {
        dump_plain_value(node, dumper);
        return;
    }
    (node->type == PWS_ARRAY ? json_dumper_begin_array : json_dumper_begin_object)(dumper);
    if (!holds_containers(node))
        dumper->flags &= ~JSON_DUMPER_FLAGS_PRETTY_PRINT;
    for (const pws_node *child = node->first; child; child = child->next) {
        if (child->key)
            json_dumper_set_member_name(dumper, child->key);
        dump(child, dumper, out, stream);
    }
    (node->type == PWS_ARRAY ? json_dumper_end_array : json_dumper_end_object)(dumper);
    dumper->flags = flags;
    if (dumper->output_string->len > PIECE)
        pass_on(dumper, out, stream);
}

static void write_json(const pws_node *node, int flags, GString *out, FILE *stream)
{
    json_dumper dumper = {.output_string = g_string_new(NULL), .flags = flags};

    dump(node, &dumper, out, stream);
    json_dumper_finish(&dumper);
    pass_on(&dumper, out, stream);
    g_string_free(dumper.output_string, TRUE);
}

void pws_node_write_json(const pws_node *node, GString *out)
{
    write_json(node, JSON_DUMPER_FLAGS_PRETTY_PRINT, out, NULL);
}

void pws_node_print_json(const pws_node *node, FILE *stream)
{
    GString *piece = g_string_new(NULL);

    write_json(node, JSON_DUMPER_FLAGS_PRETTY_PRINT, piece, stream);
    g_string_free(piece, TRUE);
}

void pws_node_write_line(const pws_node *node, GString *out)
{
    write_json(node, 0, out, NULL);
    g_string_truncate(out, out->len - 1);
}
