/* The forms in which a modem passes a message on. As in Android, their length tells them apart.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/base/bits.h"
#include "plugin/content/identifier.h"
#include "plugin/handset/record.h"

#include <string.h>

#define HEADER_OCTETS 6
#define MAX_PRIMARY_OCTETS 56
#define UMTS_CBS_MESSAGE 1

/* TS 23.041 9.4.2.2. Android's modems add the coordinates, behind a length that is little-endian. */
static void read_umts(pws_arena *arena, pws_bits *bits, pws_handset_record *record)
{
    pws_handset_message *message = &record->message;

    if (pws_bits_read(bits, 8) != UMTS_CBS_MESSAGE) {
        pws_complain(arena, &record->problem, "A CBS page has %zu octets, above 88", bits->bytes.length);
        return;
    }
    record->type = PWS_RECORD_MESSAGE;
    message->identifier = (uint16_t)pws_bits_read(bits, 16);
    message->serial = (uint16_t)pws_bits_read(bits, 16);

    int dcs = (int)pws_bits_read(bits, 8);

    message->pages =
        pws_cb_data_decode(arena, pws_bits_octets(bits, pws_bits_left(bits) / 8), dcs, message->identifier);
    message->text = message->pages->text;
    message->language = message->pages->language;
    message->tells_area = !message->pages->problem;

    pws_bits rest = pws_bits_over(message->pages->trailing);
    unsigned length = GUINT16_SWAP_LE_BE((uint16_t)pws_bits_read(&rest, 16));

    if (length > 0)
        message->area = pws_area_decode(arena, pws_bits_octets(&rest, MIN(length, pws_bits_left(&rest) / 8)));
}

/* TS 23.041 9.4.1.2.4: a page parameter with a 0 in it means the only page. */
static void read_page(pws_arena *arena, pws_bits *bits, pws_handset_record *record)
{
    pws_cbs_page *page = &record->page;

    record->type = PWS_RECORD_PAGE;
    page->dcs = (uint8_t)pws_bits_read(bits, 8);
    page->number = (uint8_t)pws_bits_read(bits, 4);
    page->count = (uint8_t)pws_bits_read(bits, 4);
    page->octets = pws_bits_octets(bits, pws_bits_left(bits) / 8);
    if (page->number == 0 || page->count == 0)
        page->number = page->count = 1;
    if (page->number > page->count)
        pws_complain(arena, &record->problem, "A CBS page is number %u of %u", page->number, page->count);
}

void pws_cbs_decode(pws_arena *arena, pws_bytes bytes, pws_handset_record *record)
{
    if (bytes.length < HEADER_OCTETS) {
        pws_complain(arena, &record->problem, "A CBS page has %zu octet%s, less than its header",
                     bytes.length, pws_plural(bytes.length));
        return;
    }

    pws_bits bits = pws_bits_over((pws_bytes){pws_arena_copy(arena, bytes.data, bytes.length), bytes.length});

    if (bytes.length > HEADER_OCTETS + PWS_PAGE_OCTETS) {
        read_umts(arena, &bits, record);
        return;
    }
    record->message.serial = (uint16_t)pws_bits_read(&bits, 16);
    record->message.identifier = (uint16_t)pws_bits_read(&bits, 16);
    /* TS 23.041 9.4.1.3. A short page has a page parameter where a warning type has seven bits of padding. */
    if (bytes.length <= MAX_PRIMARY_OCTETS && (bytes.data[HEADER_OCTETS - 1] & 0x7F) == 0 &&
        pws_identifier_family(record->message.identifier) == PWS_FAMILY_ETWS) {
        record->type = PWS_RECORD_MESSAGE;
        record->message.warning_type = (int)pws_bits_read(&bits, 16);
    } else {
        read_page(arena, &bits, record);
    }
}

static void join_texts(pws_arena *arena, const pws_cbs_page *const *pages, pws_handset_message *message)
{
    pws_coding coding = pws_dcs_decode(pages[0]->dcs);
    GString *text = g_string_new(NULL);

    for (unsigned i = 0; i < pages[0]->count; i++)
        g_string_append(text, pages[i]->text);
    message->language = coding.language;
    message->is_transcoded = true;
    /* TS 23.038 5: two letters and a carriage return. */
    if (coding.has_prefix && g_ascii_isalpha(text->str[0]) && g_ascii_isalpha(text->str[1]) &&
        text->str[2] == '\n') {
        text->str[2] = '\0';
        message->language = pws_arena_string(arena, text->str);
        g_string_erase(text, 0, 3);
    }
    message->text = pws_arena_string(arena, text->str);
    g_string_free(text, TRUE);
}

/* The pages become CB data, which is decoded like that of a SIB. */
void pws_cbs_join(pws_arena *arena, const pws_cbs_page *const *pages, pws_handset_message *message)
{
    if (pages[0]->text) {
        join_texts(arena, pages, message);
        return;
    }

    size_t size = 1 + (size_t)pages[0]->count * PWS_PAGE_STRIDE;
    uint8_t *data = pws_arena_alloc(arena, size);
    bool is_ucs2 = pws_dcs_decode(pages[0]->dcs).alphabet == PWS_ALPHABET_UCS2;

    data[0] = pages[0]->count;
    for (size_t i = 0; i < pages[0]->count; i++) {
        uint8_t *page = data + 1 + i * PWS_PAGE_STRIDE;
        pws_bytes octets = pages[i]->octets;

        if (octets.length)
            memcpy(page, octets.data, octets.length);
        /* Some modems end a page in the middle of a character of its padding. */
        page[PWS_PAGE_OCTETS] =
            (uint8_t)(octets.length - (is_ucs2 && octets.length % 2 && !page[octets.length - 1]));
    }
    message->pages = pws_cb_data_decode(arena, (pws_bytes){data, size}, pages[0]->dcs, message->identifier);
    message->text = message->pages->text;
    message->language = message->pages->language;
}
