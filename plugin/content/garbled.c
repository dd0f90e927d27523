/* Reads CB data in each way that a faulty sender may have meant, and compares each reading's likelihood with
 * that of the text that a phone shows.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/content/garbled.h"

#include "plugin/content/likelihood.h"

#include <string.h>

#define CR 0x0D
/* Seven octets hold eight septets. This is the offset of a page's last whole group of seven. */
#define LAST_PERIOD 70

/* In bits of pws_likelihood: what another reading must score, and by how much it must beat the phone's. */
#define SENSIBLE 16
#define CLEAR_LEAD 24
/* The same two thresholds, for a packing that no correct encoder writes. */
#define SUSPECT 8
/* A page that scores this share of its bits is taken as correct text, and no other reading is tried. */
#define PLAIN_SHARE 0.2

/* The sender that gets the text wrong may get the length octets wrong too. */
typedef enum { AS_ANNOUNCED, FULL_BUT_LAST, ALL_FULL } extent;

typedef struct {
    const char *fault;
    GString *text;
    pws_width width;
} reading;

/* Leaves `fault` NULL if the reading does not apply to the coding scheme. */
typedef void read_function(const pws_cb_data *data, extent how_far, reading *out);

static pws_bytes page_octets(const pws_cb_data *data, unsigned i, extent how_far)
{
    const pws_page *page = &data->pages[i];
    bool is_last = i + 1 == data->page_count || page[1].used == 0;
    bool full = how_far == ALL_FULL || (how_far == FULL_BUT_LAST && !is_last);

    return (pws_bytes){data->bytes.data + page->offset, full ? PWS_PAGE_OCTETS : page->used};
}

static void read_pages(const pws_cb_data *data, extent how_far, pws_text_reader reader, reading *out)
{
    for (unsigned i = 0; i < data->page_count; i++) {
        pws_bytes page = page_octets(data, i, how_far);

        pws_text_read_page(&reader, page.data, page.length, out->text);
    }
    pws_text_finish(&reader, out->text);
}

static pws_text_reader reader_in(const pws_cb_data *data, pws_alphabet alphabet)
{
    pws_text_reader reader = {.coding = data->coding};

    reader.coding.alphabet = alphabet;
    return reader;
}

/* TS 23.038 6.1.2.2 packs each page on its own. A user data header may start each page or only the first. */
static void read_across_pages(const pws_cb_data *data, extent how_far, reading *out)
{
    if (data->coding.alphabet != PWS_ALPHABET_7BIT || data->page_count < 2)
        return;

    GByteArray *run = g_byte_array_new();
    pws_text_reader reader = {.coding = data->coding};

    for (unsigned i = 0; i < data->page_count; i++) {
        pws_bytes page = page_octets(data, i, how_far);
        bool repeats = i > 0 && memcmp(page.data, page_octets(data, 0, how_far).data, 2) == 0;
        size_t header = repeats ? data->pages[i].header : 0;

        g_byte_array_append(run, page.data + header, (guint)(page.length - header));
    }
    pws_text_read_septets(&reader, (pws_bytes){run->data, run->len}, out->text);
    g_byte_array_unref(run);
    out->width = PWS_WIDTH_SEPTET;
    out->fault = "The septets are packed across the pages, but each page must start afresh";
}

/* The language may be in ASCII as well, or packed as it should be. */
static size_t prefix_octets(const pws_cb_data *data)
{
    const uint8_t *page = page_octets(data, 0, ALL_FULL).data;

    if (!data->coding.has_prefix)
        return data->pages[0].header;
    if (page[2] == CR || (data->coding.alphabet == PWS_ALPHABET_7BIT && (page[2] & 0x1F) == CR >> 2))
        return 3;
    return data->coding.alphabet == PWS_ALPHABET_UCS2 ? 2 : 0;
}

/* The octets of all pages, without prefix or padding. */
static GString *join_octets(const pws_cb_data *data, extent how_far)
{
    GString *octets = g_string_new(NULL);
    size_t prefix = prefix_octets(data);

    for (unsigned i = 0; i < data->page_count; i++) {
        pws_bytes page = page_octets(data, i, how_far);
        size_t first = data->coding.has_header ? data->pages[i].header : 0;

        if (memcmp(page.data, page_octets(data, 0, how_far).data, prefix) == 0)
            first = prefix;
        while (page.length > first && (page.data[page.length - 1] == CR || page.data[page.length - 1] == 0))
            page.length--;
        if (page.length > first)
            g_string_append_len(octets, (const char *)page.data + first, (gssize)(page.length - first));
    }
    return octets;
}

static void read_ascii(const pws_cb_data *data, extent how_far, reading *out)
{
    static const char *const faults[2][3] = {
        {"The text is ASCII that was not packed into septets",
         "The text is UTF-8, left unpacked like ASCII, but the coding scheme says GSM 7-bit",
         "The text is Latin-1 or ASCII that was not packed into septets"},
        {"The text is ASCII, but the coding scheme says UCS-2",
         "The text is UTF-8, which extends ASCII, but the coding scheme says UCS-2",
         "The text is Latin-1 or ASCII, but the coding scheme says UCS-2"},
    };

    if (data->coding.alphabet == PWS_ALPHABET_8BIT)
        return;

    GString *octets = join_octets(data, how_far);
    const char *end = NULL;
    /* A length octet that falls short may cut the last character. */
    bool is_utf8 = g_utf8_validate_len(octets->str, octets->len, &end) ||
                   (g_utf8_strlen(octets->str, end - octets->str) < end - octets->str &&
                    g_utf8_get_char_validated(end, octets->str + octets->len - end) == (gunichar)-2 && *end);

    if (is_utf8)
        g_string_append_len(out->text, octets->str, end - octets->str);
    for (size_t at = 0; !is_utf8 && at < octets->len; at++)
        g_string_append_unichar(out->text, octets->str[at] ? (uint8_t)octets->str[at] : 0xFFFD);
    out->width = is_utf8 ? PWS_WIDTH_UTF8 : PWS_WIDTH_OCTET;
    out->fault =
        faults[data->coding.alphabet == PWS_ALPHABET_UCS2][is_utf8 ? !g_str_is_ascii(out->text->str) : 2];
    g_string_free(octets, TRUE);
}

static void read_unpacked_septets(const pws_cb_data *data, extent how_far, reading *out)
{
    if (data->coding.alphabet != PWS_ALPHABET_7BIT)
        return;
    read_pages(data, how_far, reader_in(data, PWS_ALPHABET_8BIT), out);
    if (data->coding.has_prefix && out->text->len > 2 && out->text->str[2] == CR)
        g_string_erase(out->text, 0, 3);
    out->width = PWS_WIDTH_OCTET;
    /* An octet that is no septet would read as a space, which passes for writing. */
    for (unsigned i = 0; i < data->page_count; i++) {
        pws_bytes page = page_octets(data, i, how_far);

        for (size_t at = data->pages[i].header; at < page.length; at++) {
            if (page.data[at] & 0x80)
                return;
        }
    }
    out->fault = "The septets were not packed: each has an octet of its own, as in ASCII";
}

static void read_little_endian(const pws_cb_data *data, extent how_far, reading *out)
{
    pws_text_reader reader = reader_in(data, PWS_ALPHABET_UCS2);

    reader.little_endian = true;
    read_pages(data, how_far, reader, out);
    out->width = PWS_WIDTH_UCS2;
    out->fault = data->coding.alphabet == PWS_ALPHABET_UCS2
                     ? "The UCS-2 is little-endian, but the high octet must come first"
                     : "The text is little-endian UCS-2, and the coding scheme does not say UCS-2";
}

static void read_ucs2(const pws_cb_data *data, extent how_far, reading *out)
{
    if (data->coding.alphabet == PWS_ALPHABET_UCS2)
        return;
    read_pages(data, how_far, reader_in(data, PWS_ALPHABET_UCS2), out);
    out->width = PWS_WIDTH_UCS2;
    out->fault = data->dcs == 0x08
                     ? "The text is UCS-2, but coding scheme 0x08 means that only for SMS; use 0x48"
                     : "The text is UCS-2, but the coding scheme does not say so";
}

static void read_packed_septets(const pws_cb_data *data, extent how_far, reading *out)
{
    if (data->coding.alphabet == PWS_ALPHABET_7BIT)
        return;
    read_pages(data, how_far, reader_in(data, PWS_ALPHABET_7BIT), out);
    out->width = PWS_WIDTH_SEPTET;
    out->fault = "The text is packed GSM 7-bit, but the coding scheme does not say so";
}

static pws_width shown_width(const pws_cb_data *data)
{
    static const pws_width widths[] = {PWS_WIDTH_SEPTET, PWS_WIDTH_OCTET, PWS_WIDTH_UCS2};

    return widths[data->coding.alphabet];
}

static bool is_plainly_writing(const pws_cb_data *data)
{
    for (unsigned i = 0; i < data->page_count; i++) {
        pws_likelihood score = pws_likelihood_of(data->pages[i].text, 0, shown_width(data));

        if (score.bits < PLAIN_SHARE * score.carried)
            return false;
    }
    return true;
}

/* Behind a page's last septet an encoder leaves zeros, or the start of a CR or of its other padding. */
static bool has_stray_bits(pws_bytes page)
{
    unsigned count = page.length % 7;
    unsigned mask = (1U << count) - 1;
    unsigned spare = count ? (unsigned)page.data[page.length - 1] >> (8 - count) : 0;
    unsigned padding = page.data[LAST_PERIOD];
    bool is_padded = page.length <= LAST_PERIOD && page.data[LAST_PERIOD + 7] == padding;

    return spare != 0 && spare != (CR & mask) && !(is_padded && spare == (padding & mask));
}

/* CR septets repeat every seven octets, in step with the page's start if that is where the packing began. */
static bool has_shifted_padding(pws_bytes page)
{
    static const char twice[] = "\x8D\x46\xA3\xD1\x68\x34\x1A\x8D\x46\xA3\xD1\x68\x34";

    for (size_t shift = 1; shift < 7; shift++) {
        if (memcmp(page.data + LAST_PERIOD, twice + shift, 7) == 0)
            return true;
    }
    return false;
}

/* These are the marks of octets that are not packed, or not packed page by page. */
static bool is_packing_suspect(const pws_cb_data *data)
{
    for (unsigned i = 0; data->coding.alphabet == PWS_ALPHABET_7BIT && i < data->page_count; i++) {
        if (has_stray_bits(page_octets(data, i, AS_ANNOUNCED)) ||
            has_shifted_padding(page_octets(data, i, ALL_FULL)))
            return true;
    }
    return false;
}

/* Only the part that differs can tell two readings apart. */
static bool beats_shown(const pws_cb_data *data, const reading *other, double whole)
{
    size_t same = 0;

    while (data->text[same] && data->text[same] == other->text->str[same])
        same++;

    double rest = pws_likelihood_of(other->text->str, same, other->width).bits;
    double shown = pws_likelihood_of(data->text, same, shown_width(data)).bits;
    double lead = rest - shown;

    if (rest >= SENSIBLE && lead >= CLEAR_LEAD)
        return true;
    if (other->width == PWS_WIDTH_UCS2 || !is_packing_suspect(data))
        return false;
    /* A short remainder behind a long common start is too short to score much by itself. */
    if (same > PWS_PAGE_OCTETS / 2)
        return whole >= CLEAR_LEAD && rest > 0 && shown < 0;
    return whole >= SUSPECT && lead >= SUSPECT;
}

/* Keeps in `data` the reading of one kind that scores more than `best`. */
static void try_reading(pws_arena *arena, pws_cb_data *data, read_function *read, double *best)
{
    reading other = {.text = g_string_new(NULL)};
    bool convinced = false;

    for (int how_far = AS_ANNOUNCED; how_far <= ALL_FULL; how_far++) {
        /* What lies behind the last page's length may complete a text, but a phone does not show it. */
        if (how_far == ALL_FULL && !convinced)
            break;
        other.fault = NULL;
        g_string_truncate(other.text, 0);
        read(data, (extent)how_far, &other);

        double whole = other.fault ? pws_likelihood_of(other.text->str, 0, other.width).bits : 0;

        if (convinced ? whole > *best + SUSPECT : whole > *best && beats_shown(data, &other, whole)) {
            convinced = true;
            *best = whole;
            data->garbled = other.fault;
            data->intended = pws_arena_string(arena, other.text->str);
        }
    }
    g_string_free(other.text, TRUE);
}

void pws_garbled_check(pws_arena *arena, pws_cb_data *data)
{
    static read_function *const readings[] = {read_across_pages,  read_ascii, read_unpacked_septets,
                                              read_little_endian, read_ucs2,  read_packed_septets};
    double best = 0;

    if (is_plainly_writing(data))
        return;
    for (size_t i = 0; i < G_N_ELEMENTS(readings); i++)
        try_reading(arena, data, readings[i], &best);
}
