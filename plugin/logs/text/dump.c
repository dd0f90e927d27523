/* Reads a dump line by line. Each offset must equal the number of octets before it, which finds lost lines,
 * and text that was taken for octets.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/logs/text/dump.h"

#include "plugin/logs/text/lines.h"

#define MIN_OFFSET_DIGITS 4
#define MIN_MARKED_DIGITS 2 /* before a colon and single octets */
#define MAX_OFFSET_DIGITS 8
#define OD_OFFSET_DIGITS 7 /* when they are octal or decimal */
#define OD_HEX_OFFSET_DIGITS 6
#define USUAL_WIDTH 16

#define SWAPS "has words, not octets, which may be swapped; make it with xxd, hexdump -C or od -Ax -tx1"

typedef struct {
    const char *digits, *rest;
    size_t length;
    bool has_colon;
} offset;

void pws_append_hex(GByteArray *octets, const char *text, size_t digits)
{
    guint start = octets->len;

    g_byte_array_set_size(octets, start + (guint)(digits / 2));
    for (guint i = start; i < octets->len; i++, text += 2)
        octets->data[i] = (uint8_t)(g_ascii_xdigit_value(text[0]) * 16 + g_ascii_xdigit_value(text[1]));
}

static size_t count_digits(const char *text)
{
    size_t count = 0;

    while (g_ascii_isxdigit(text[count]))
        count++;
    return count;
}

/* "0010: ", "0x0010 ", or the first and the last of the line as "0010 - 001F ". */
static bool find_offset(const char *line, offset *found)
{
    const char *digits = pws_skip_blanks(line);

    (void)pws_skip_word(&digits, "0x");

    size_t length = count_digits(digits);
    bool has_colon = digits[length] == ':';
    const char *end = digits + length + has_colon;
    const char *last = end;

    if (!has_colon && pws_skip_word(&last, " - ") && count_digits(last) == length)
        end = last + length;
    *found = (offset){digits, pws_skip_blanks(end), length, has_colon};
    return length >= (has_colon && *end ? MIN_MARKED_DIGITS : MIN_OFFSET_DIGITS) &&
           length <= MAX_OFFSET_DIGITS && (found->rest > end || !*end);
}

/* Without a colon, an offset is known by being longer than the group behind it, or by being od's. */
bool pws_dump_has_offset(const char *line)
{
    offset found;
    size_t group = find_offset(line, &found) ? count_digits(found.rest) : 0;

    if (group == 0 || (found.length < MIN_OFFSET_DIGITS && (group != 2 || g_ascii_isgraph(found.rest[2]))))
        return false;
    return found.has_colon || group < found.length ||
           (found.length == OD_HEX_OFFSET_DIGITS && g_str_has_prefix(found.digits, "00"));
}

bool pws_dump_starts(const char *line)
{
    offset found;

    return find_offset(line, &found) && strspn(found.digits, "0") == found.length &&
           pws_dump_has_offset(line);
}

static void fail(pws_dump *dump, const char *problem)
{
    if (!dump->problem)
        dump->problem = problem;
}

static void repeat_up_to(pws_dump *dump, guint length)
{
    guint start = dump->octets->len;

    g_byte_array_set_size(dump->octets, length);
    for (guint i = start; i < length; i++)
        dump->octets->data[i] = dump->octets->data[i - dump->width];
}

/* od's offsets are octal unless it is told otherwise. */
static bool follow_offset(pws_dump *dump, const offset *at)
{
    static const unsigned bases[] = {16, 8, 10};
    guint length = dump->octets->len;
    guint64 reached = G_MAXUINT64;

    for (unsigned step = 0; step < G_N_ELEMENTS(bases); step++) {
        unsigned i = (step + (at->length == OD_OFFSET_DIGITS)) % G_N_ELEMENTS(bases);
        char *end = NULL;
        guint64 value = g_ascii_strtoull(at->digits, &end, bases[i]);
        bool fits = dump->repeats && dump->width
                        ? value > length && value <= PWS_MAX_DUMP && (value - length) % dump->width == 0
                        : value == length;

        if (!fits || end != at->digits + at->length || (bases[i] != 16 && at->length != OD_OFFSET_DIGITS))
            dump->ruled_out |= 1U << i;
        if (!(dump->ruled_out & 1U << i) && reached == G_MAXUINT64)
            reached = value;
    }
    dump->repeats = false;
    if (reached != G_MAXUINT64)
        repeat_up_to(dump, (guint)reached);
    return reached != G_MAXUINT64;
}

/* Whether `text` is the octets as characters. Blanks are not compared, since copying changes them. */
static bool shows(const char *text, const uint8_t *octets, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        text = pws_skip_blanks(text);
        if (octets[i] == ' ')
            continue;
        if (*text != (g_ascii_isprint(octets[i]) ? (char)octets[i] : '.'))
            return false;
        text++;
    }
    return !*text;
}

/* Returns what stands behind the octets. Two blanks end them, except in the middle of the usual line. */
static const char *read_groups(GByteArray *octets, const char *text, size_t *widest)
{
    guint start = octets->len;

    for (;;) {
        size_t digits = count_digits(text);
        const char *next = pws_skip_blanks(text + digits);
        size_t gap = (size_t)(next - text) - digits;

        if (digits == 0 || (gap == 0 && *next))
            return text;
        *widest = MAX(*widest, digits);
        if (digits % 2)
            return text;
        pws_append_hex(octets, text, digits);
        text = next;

        guint count = octets->len - start;

        if (gap > 2 || (gap == 2 && (count != USUAL_WIDTH / 2 || digits != 2)) ||
            ((gap == 2 || count == USUAL_WIDTH) && shows(text, octets->data + start, count)))
            return text;
    }
}

/* Tools differ in how they show other characters than ASCII's, so only its length is checked. */
static bool may_be_column(const char *text, const char *line, size_t count)
{
    bool is_apart = text - line >= 2 && g_ascii_isspace(text[-2]);
    size_t characters = 0;

    for (const char *each = text; *each; each++)
        characters += (*each & 0xC0) != 0x80;
    return (is_apart || count == USUAL_WIDTH) && characters <= count + 2;
}

static void read_octets(pws_dump *dump, const offset *at)
{
    guint start = dump->octets->len;
    size_t widest = 0;
    const char *column = read_groups(dump->octets, at->rest, &widest);
    size_t count = dump->octets->len - start;
    bool agrees = !*column || (count > 0 && shows(column, dump->octets->data + start, count));
    bool fits = may_be_column(column, at->rest, count);

    dump->width = (unsigned)count;
    if (widest > 2 && (!at->has_colon || (!agrees && fits))) {
        g_byte_array_set_size(dump->octets, 0);
        fail(dump, SWAPS);
    } else if (!agrees && !fits) {
        g_byte_array_set_size(dump->octets, start);
        fail(dump, "has a line that is damaged");
    } else if (dump->octets->len > PWS_MAX_DUMP) {
        g_byte_array_set_size(dump->octets, PWS_MAX_DUMP);
        fail(dump, "is longer than the limit of " G_STRINGIFY(PWS_MAX_DUMP) " octets");
    }
}

bool pws_dump_add(pws_dump *dump, const char *line)
{
    const char *text = pws_skip_blanks(line);
    offset at;

    if (dump->octets && strcmp(text, "*") == 0) {
        dump->repeats = true;
        return true;
    }
    if (dump->octets && strcmp(text, "...") == 0) {
        fail(dump, PWS_DUMP_LIMITED);
        return true;
    }
    /* hexdump and od end with the length. */
    if (!find_offset(text, &at) || (*at.rest ? !pws_dump_has_offset(text) : !dump->octets) ||
        (dump->octets && pws_dump_starts(text)))
        return false;
    if (!dump->octets)
        dump->octets = g_byte_array_new();
    if (!dump->problem && !follow_offset(dump, &at))
        fail(dump, dump->octets->len ? "has an offset that does not follow from the line before"
                                     : "does not start at offset 0");
    if (!dump->problem && *at.rest)
        read_octets(dump, &at);
    return true;
}

void pws_dump_end(pws_dump *dump)
{
    if (dump->repeats)
        fail(dump, "ends with \"*\", without its length");
}

void pws_dump_clear(pws_dump *dump)
{
    if (dump->octets)
        g_byte_array_unref(dump->octets);
    *dump = (pws_dump){0};
}
