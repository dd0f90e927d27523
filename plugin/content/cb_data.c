/* CB data: TS 23.041 9.4.2.2.5.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/content/cb_data.h"

#include "plugin/base/bits.h"
#include "plugin/content/garbled.h"
#include "plugin/content/identifier.h"

#define MAX_PAGES 15
#define GSM_PAGE_OCTETS 88

static bool is_bare_ascii(pws_bytes bytes)
{
    while (bytes.length > 1 && bytes.data[bytes.length - 1] == 0)
        bytes.length--;
    for (size_t i = 0; i < bytes.length; i++) {
        if (!g_ascii_isprint(bytes.data[i]) && !g_ascii_isspace(bytes.data[i]))
            return false;
    }
    return true;
}

static const char *likely_cause(pws_bytes bytes, bool count_is_valid)
{
    if (is_bare_ascii(bytes))
        return "bare ASCII text with no page header";
    if (count_is_valid && bytes.length == 1U + bytes.data[0] * PWS_PAGE_OCTETS)
        return "pages without their length octets";
    if (bytes.length % PWS_PAGE_STRIDE == 1)
        return count_is_valid ? "a wrong page count, or pages left out" : "a wrong page count";
    if (bytes.length % GSM_PAGE_OCTETS == 0)
        return "GSM pages, with their 6-octet headers";
    if (bytes.length % PWS_PAGE_STRIDE == 0 || bytes.length % PWS_PAGE_OCTETS == 0)
        return "pages with no page header (the count octet)";
    return count_is_valid ? "a page that is cut short or not padded" : "encoded text with no page header";
}

/* Returns the number of whole pages. */
static unsigned check_size(pws_arena *arena, pws_cb_data *data)
{
    pws_bytes bytes = data->bytes;

    if (bytes.length == 0) {
        pws_complain(arena, &data->problem, "The CB data is empty: no page header");
        return 0;
    }

    unsigned announced = bytes.data[0];
    size_t size = 1 + (size_t)announced * PWS_PAGE_STRIDE;

    if (announced == 0 || announced > MAX_PAGES) {
        pws_complain(arena, &data->problem, "Page count %u in %zu octet%s of CB data; likely %s", announced,
                     bytes.length, pws_plural(bytes.length), likely_cause(bytes, false));
        /* If the size does not match the page count, these octets may not be pages at all. */
        return bytes.length == size ? announced : 0;
    }
    if (bytes.length < size) {
        pws_complain(arena, &data->problem, "Page count %u needs %zu octets, not %zu; likely %s", announced,
                     size, bytes.length, likely_cause(bytes, true));
        return (unsigned)((bytes.length - 1) / PWS_PAGE_STRIDE);
    }
    data->trailing = (pws_bytes){bytes.data + size, bytes.length - size};
    return announced;
}

/* TS 23.041 9.3.20 */
static void check_lengths(pws_arena *arena, pws_cb_data *data)
{
    size_t used = 0;

    for (unsigned i = 0; i < data->page_count; i++) {
        pws_page *page = &data->pages[i];

        page->offset = 1 + (size_t)i * PWS_PAGE_STRIDE;
        page->length = data->bytes.data[page->offset + PWS_PAGE_OCTETS];
        page->used = MIN(page->length, PWS_PAGE_OCTETS);
        page->bits = (uint16_t)(8 * page->used);
        used += page->used;
        if (page->length > PWS_PAGE_OCTETS)
            pws_complain(arena, &data->problem,
                         "Page %u has length %u, above 82; likely counted in characters, not octets", i + 1,
                         page->length);
    }
    if (data->page_count == 0 || used > 0)
        return;

    unsigned start = (unsigned)data->bytes.data[1] << 8 | data->bytes.data[2];

    /* Zeros and the three forms of CR padding are a page that is empty on purpose. */
    if (start != 0 && start != 0x000D && start != 0x0D0D && start != 0x8D46)
        pws_complain(arena, &data->problem,
                     "Page 1 has content but length 0; likely the length octet was never set");
}

static void read_text(pws_arena *arena, pws_cb_data *data)
{
    pws_text_reader reader = {.coding = data->coding};
    GString *text = g_string_new(NULL);

    for (unsigned i = 0; i < data->page_count; i++) {
        pws_page *page = &data->pages[i];
        size_t start = text->len;

        page->header =
            (uint8_t)pws_text_read_page(&reader, data->bytes.data + page->offset, page->used, text);
        page->bits = (uint16_t)reader.bits;
        if (i + 1 == data->page_count)
            pws_text_finish(&reader, text);
        page->text = pws_arena_string(arena, text->str + start);
    }
    data->text = pws_arena_string(arena, text->str);
    data->language = reader.language[0] ? pws_arena_string(arena, reader.language) : data->coding.language;
    if (reader.bad_header)
        pws_complain(arena, &data->problem,
                     "The user data header is longer than page 1; likely a wrong coding scheme");
    g_string_free(text, TRUE);
    pws_garbled_check(arena, data);
}

static void read_trigger(pws_arena *arena, pws_cb_data *data)
{
    pws_bits bits = pws_bits_over((pws_bytes){data->bytes.data + PWS_TRIGGER_OFFSET, PWS_PAGE_OCTETS});
    pws_trigger *trigger = PWS_NEW(arena, pws_trigger);

    trigger->type = pws_bits_read(&bits, 4);
    trigger->length = pws_bits_read(&bits, 7);

    unsigned present = MIN(trigger->length, data->pages[0].used);

    trigger->count =
        present < PWS_TRIGGER_HEADER ? 0 : (present - PWS_TRIGGER_HEADER) / PWS_TRIGGER_REFERENCE;
    if (trigger->length != PWS_TRIGGER_HEADER + trigger->count * PWS_TRIGGER_REFERENCE)
        pws_complain(arena, &data->problem,
                     "The geo-fencing trigger has length %u in a page of %u octets; it must be 2 + 4n",
                     trigger->length, data->pages[0].used);
    data->pages[0].bits = (uint16_t)(8 * present);
    data->trigger = trigger;
}

void pws_trigger_reference(const pws_cb_data *data, unsigned position, unsigned *identifier, unsigned *serial)
{
    pws_bits bits = pws_bits_over(data->bytes);

    pws_bits_octets(&bits,
                    PWS_TRIGGER_OFFSET + PWS_TRIGGER_HEADER + (size_t)position * PWS_TRIGGER_REFERENCE);
    *identifier = pws_bits_read(&bits, 16);
    *serial = pws_bits_read(&bits, 16);
}

const pws_cb_data *pws_cb_data_decode(pws_arena *arena, pws_bytes bytes, int dcs, unsigned identifier)
{
    pws_cb_data *data = PWS_NEW(arena, pws_cb_data);

    data->bytes = bytes;
    data->dcs = dcs;
    data->coding = pws_dcs_decode(dcs);
    data->page_count = check_size(arena, data);
    data->pages = pws_arena_alloc(arena, data->page_count * sizeof *data->pages);
    check_lengths(arena, data);
    if (data->page_count > 0 && identifier == PWS_IDENTIFIER_TRIGGER)
        read_trigger(arena, data);
    else if (data->page_count > 0 && data->coding.alphabet != PWS_ALPHABET_NONE)
        read_text(arena, data);
    return data;
}
