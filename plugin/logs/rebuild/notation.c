/* Reads decoded text a line at a time. A line that is not made of its words and brackets is other output.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/logs/rebuild/notation.h"

#include "plugin/logs/text/dump.h"

#include <string.h>

#define MAX_DEPTH 128
#define MAX_TOKENS 64 /* on a line */

typedef struct {
    char sign; /* '{', '}' or ','; 0 for a value */
    pws_value value;
} token;

typedef struct {
    GArray *values;
    uint32_t open[MAX_DEPTH]; /* the indices of the values that may get more descendants */
    unsigned depth, brackets;
    bool is_indented, is_new_line, has_ended, is_damaged;
} parser;

static bool is_word_character(char character)
{
    return g_ascii_isalnum(character) || character == '-' || character == '_';
}

/* X.680 12.10 and 12.12: these strings may hold white space, and so be wrapped. */
static const char *read_string(const char *text, pws_value *value)
{
    size_t length = strspn(text, PWS_HEX_DIGITS " \t\n");

    if (text[length] != '\'' || (text[length + 1] != 'H' && text[length + 1] != 'B'))
        return NULL;
    *value =
        (pws_value){text[length + 1] == 'H' ? PWS_HEX_STRING : PWS_BIT_STRING, text, (uint32_t)length, 0};
    return text + length + 2;
}

/* Returns what follows the token, or NULL if there is none here. */
static const char *read_token(const char *text, token *out)
{
    size_t length = 0;

    *out = (token){0};
    if (strchr("{[}],", *text)) {
        out->sign = (char)(*text == '[' ? '{' : *text == ']' ? '}' : *text);
        return text + 1;
    }
    if (*text == '\'')
        return read_string(text + 1, &out->value);
    if (*text == '"') {
        length = strcspn(++text, "\"\n");
        out->value = (pws_value){PWS_QUOTED, text, (uint32_t)length, 0};
        return text[length] == '"' ? text + length + 1 : NULL;
    }
    while (is_word_character(text[length]))
        length++;
    out->value = (pws_value){PWS_WORD, text, (uint32_t)length, 0};
    return length ? text + length : NULL;
}

/* Returns the line's end, or NULL if it is no notation. */
static const char *read_tokens(const char *text, token *tokens, unsigned *count)
{
    for (*count = 0; text; ++*count) {
        text += strspn(text, " \t:");
        if (!*text || *text == '\n')
            return text;
        text = *count < MAX_TOKENS ? read_token(text, &tokens[*count]) : NULL;
    }
    return NULL;
}

static void close_value(parser *in)
{
    uint32_t i = in->open[--in->depth];

    g_array_index(in->values, pws_value, i).descendants = in->values->len - i - 1;
}

static void end_item(parser *in)
{
    while (g_array_index(in->values, pws_value, in->open[in->depth - 1]).type != PWS_BRACKETS)
        close_value(in);
}

static void open_value(parser *in, pws_value value)
{
    if (in->depth == MAX_DEPTH) {
        in->has_ended = in->is_damaged = true;
        return;
    }
    in->open[in->depth++] = in->values->len;
    g_array_append_val(in->values, value);
}

/* A line ends an item, unless the next opens its brackets, as QCAT's does. */
static void take_token(parser *in, const token *next)
{
    if (next->sign == ',' || next->sign == '}' || (in->is_new_line && next->sign != '{'))
        end_item(in);
    in->is_new_line = false;
    if (next->sign == '{') {
        in->brackets++;
        open_value(in, (pws_value){.type = PWS_BRACKETS, .text = ""});
    } else if (next->sign == '}' && in->brackets > 0) {
        close_value(in);
        end_item(in);
        in->has_ended = --in->brackets == 0;
    } else if (!next->sign) {
        open_value(in, next->value);
    }
}

/* Whether the line names an optional field. The loss of a mandatory one is noticed when it is looked up. */
static bool names_a_field(const char *line, size_t length)
{
    static const char *const parts[] = {"Indication", "warning", "dataCoding", "sib", "mcc", "trackingArea"};

    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++) {
        if (g_strstr_len(line, (gssize)length, parts[i]))
            return true;
    }
    return false;
}

/* In an indented text only brackets stand at the margin, and none is followed by a word, as in "[INFO]". */
static bool is_other_output(const parser *in, const char *line)
{
    return *line == '[' ? g_ascii_isalpha(line[1]) : in->is_indented && is_word_character(*line);
}

pws_notation pws_notation_read(const char *text)
{
    parser in = {.values = g_array_new(FALSE, FALSE, sizeof(pws_value))};
    token tokens[MAX_TOKENS];

    open_value(&in, (pws_value){.type = PWS_BRACKETS, .text = ""});
    while (*text && !in.has_ended) {
        unsigned count = 0;
        const char *end = is_other_output(&in, text) ? NULL : read_tokens(text, tokens, &count);

        in.is_indented |= in.brackets > 0 && *text == ' ' && end;
        for (unsigned i = 0; end && i < count && !in.has_ended; i++)
            take_token(&in, &tokens[i]);
        if (!end) {
            end = text + strcspn(text, "\n");
            in.is_damaged |= in.brackets > 0 && names_a_field(text, (size_t)(end - text));
        }
        in.is_new_line = true;
        text = *end ? end + 1 : end;
    }
    while (in.depth > 0)
        close_value(&in);
    return (pws_notation){in.values, in.has_ended && !in.is_damaged};
}

void pws_notation_clear(pws_notation *notation)
{
    g_array_unref(notation->values);
}

static bool is_name(const pws_value *value)
{
    return value && (value->type == PWS_WORD || value->type == PWS_QUOTED);
}

static bool matches(const pws_value *value, const char *name, size_t length)
{
    if (!is_name(value) || value->length < length || memcmp(value->text, name, length) != 0)
        return false;

    const char *suffix = value->text + length;

    return value->length == length || (value->length >= length + 3 && suffix[0] == '-' &&
                                       (suffix[1] == 'r' || suffix[1] == 'v') && g_ascii_isdigit(suffix[2]));
}

bool pws_value_is(const pws_value *value, const char *name)
{
    return matches(value, name, strlen(name));
}

const pws_value *pws_value_find(const pws_value *value, const char *name)
{
    size_t length = strlen(name);

    for (uint32_t i = 1; value && i <= value->descendants; i++) {
        if (matches(value + i, name, length))
            return value + i;
    }
    return NULL;
}

const pws_value *pws_value_element(const pws_value *list, const pws_value *previous)
{
    if (!list || list->descendants == 0 || list[1].type != PWS_BRACKETS)
        return NULL;

    const pws_value *next = previous ? previous + previous->descendants + 1 : list + 2;

    return next <= list + 1 + list[1].descendants ? next : NULL;
}

const pws_value *pws_value_field(const pws_value *value, const char *name)
{
    const pws_value *field = pws_value_find(value, name);

    return field && field->descendants ? field + 1 : NULL;
}

bool pws_value_number(const pws_value *value, int64_t *number)
{
    char *end = NULL;

    if (!value || value->type != PWS_WORD)
        return false;
    *number = g_ascii_strtoll(value->text, &end, 10);
    return end == value->text + value->length;
}

int pws_value_among(const pws_value *value, const char *words)
{
    for (int position = 0; *words; position++) {
        size_t length = strcspn(words, " ");

        if (matches(value, words, length))
            return position;
        words += length + (words[length] == ' ');
    }
    return PWS_NONE;
}

/* Appends its digits without white space. In JSON, bit strings and octet strings are both quoted. */
static bool read_digits(const pws_value *value, bool are_bits, GString *digits)
{
    for (uint32_t i = 0; i < value->length; i++) {
        char digit = value->text[i];

        if (are_bits ? digit == '0' || digit == '1' : g_ascii_isxdigit(digit))
            g_string_append_c(digits, digit);
        else if (!g_ascii_isspace(digit))
            return false;
    }
    return value->type != PWS_WORD && value->type != PWS_BRACKETS;
}

bool pws_value_bits(const pws_value *value, unsigned count, uint64_t *bits)
{
    GString *digits = g_string_new(NULL);
    bool is_hex = value && value->type == PWS_HEX_STRING;
    bool valid = value && read_digits(value, !is_hex, digits) && digits->len * (is_hex ? 4 : 1) == count;

    *bits = valid ? g_ascii_strtoull(digits->str, NULL, is_hex ? 16 : 2) : 0;
    g_string_free(digits, TRUE);
    return valid;
}

bool pws_value_octets(const pws_value *value, GByteArray *octets)
{
    GString *digits = g_string_new(NULL);
    bool are_bits = value && value->type == PWS_BIT_STRING;
    bool valid = value && read_digits(value, are_bits, digits) && digits->len % (are_bits ? 8 : 2) == 0;

    if (valid && !are_bits)
        pws_append_hex(octets, digits->str, digits->len);
    for (size_t at = 0; valid && are_bits && at < digits->len; at += 8) {
        uint8_t octet = 0;

        for (size_t bit = at; bit < at + 8; bit++)
            octet = (uint8_t)(octet << 1 | (digits->str[bit] == '1'));
        g_byte_array_append(octets, &octet, 1);
    }
    g_string_free(digits, TRUE);
    return valid;
}
