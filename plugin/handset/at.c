/* Decodes a modem's reports.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/handset/at.h"

#include "plugin/handset/record.h"
#include "plugin/handset/scan.h"

#define HEADER_OCTETS 6

/* The first line of +CBM: a length in PDU mode, or these five numbers in text mode. */
enum { SERIAL, IDENTIFIER, DCS, PAGE, PAGES, FIELDS };

/* Returns how many numbers the line has, or 0 if it has anything else. */
static unsigned read_fields(const char *text, int64_t fields[FIELDS])
{
    for (unsigned count = 1; count <= FIELDS; count++) {
        text = pws_scan_blanks(pws_scan_number(pws_scan_blanks(text), UINT16_MAX, &fields[count - 1]));
        if (text && (!*text || *text == '\n'))
            return count;
        text = pws_scan_word(text, ",");
    }
    return 0;
}

/* The answer to the test command, as in "+CSCB: (0,1)", is no report. */
bool pws_at_is_report(const char *text)
{
    const char *mode = pws_scan_blanks(pws_scan_word(text, "+CSCB:"));

    return pws_scan_word(text, "+CBM:") || pws_scan_word(text, "+CPNERU:") || (mode && *mode != '(');
}

/* TS 27.005 3.1, <data>: a modem decodes the default alphabet, and gives all else in hex. */
static bool is_decoded(int64_t dcs)
{
    pws_coding coding = pws_dcs_decode((int)(dcs & UINT8_MAX));

    return coding.alphabet == PWS_ALPHABET_7BIT && !coding.has_header;
}

pws_at_shape pws_at_shape_of(const char *report)
{
    const char *text = pws_scan_word(report, "+CBM:");
    int64_t fields[FIELDS] = {0};

    if (!text)
        return PWS_AT_WHOLE;
    return read_fields(text, fields) == FIELDS && is_decoded(fields[DCS]) ? PWS_AT_AWAITS_TEXT
                                                                          : PWS_AT_AWAITS_HEX;
}

/* With the character set "UCS2" of +CSCS, even the default alphabet comes in hex. Returns NULL otherwise. */
static char *from_ucs2_hex(const char *data)
{
    GByteArray *octets = g_byte_array_new();
    size_t length = strlen(data);
    bool is_hex = length % 4 == 0 && (length > PWS_PAGE_CHARACTERS || g_str_has_prefix(data, "00")) &&
                  pws_scan_hex(data, length, octets);
    char *text =
        is_hex ? g_convert((char *)octets->data, octets->len, "UTF-8", "UTF-16BE", NULL, NULL, NULL) : NULL;

    g_byte_array_unref(octets);
    return text;
}

static const char *read_text(pws_arena *arena, const char *data)
{
    char *converted = from_ucs2_hex(data);
    char *text = g_strdelimit(converted ? converted : g_strdup(data), "\r", '\n');

    for (size_t length = strlen(text); length > 0 && text[length - 1] == '\n'; length--)
        text[length - 1] = '\0';

    const char *kept = pws_arena_string(arena, text);

    g_free(text);
    return kept;
}

/* TS 27.005 3.4.1. Both modes become the octets of a page, but for a text that the modem has decoded. */
static void read_cbm(pws_arena *arena, const char *text, pws_handset_record *record)
{
    int64_t fields[FIELDS] = {0};
    unsigned count = read_fields(text, fields);
    const char *data = strchr(text, '\n') ? strchr(text, '\n') + 1 : "";
    bool is_text_mode = count == FIELDS && fields[DCS] <= UINT8_MAX && fields[PAGE] <= PWS_MAX_PAGES &&
                        fields[PAGES] <= PWS_MAX_PAGES;
    bool has_text = is_text_mode && is_decoded(fields[DCS]);
    const uint8_t header[HEADER_OCTETS] = {(uint8_t)(fields[SERIAL] >> 8),
                                           (uint8_t)fields[SERIAL],
                                           (uint8_t)(fields[IDENTIFIER] >> 8),
                                           (uint8_t)fields[IDENTIFIER],
                                           (uint8_t)fields[DCS],
                                           (uint8_t)(fields[PAGE] << 4 | fields[PAGES])};
    GByteArray *octets = g_byte_array_append(g_byte_array_new(), header, is_text_mode ? sizeof header : 0);

    if (count != 1 && !is_text_mode)
        record->problem = "A +CBM line has neither a length nor the five numbers of text mode";
    else if (!has_text && !pws_scan_hex(data, strlen(data), octets))
        record->problem = "A +CBM line is not followed by its page in hex";
    else if (!is_text_mode && octets->len != fields[0])
        pws_complain(arena, &record->problem, "A +CBM line announces %d octets, and its page has %u",
                     (int)fields[0], octets->len);
    else
        pws_cbs_decode(arena, (pws_bytes){octets->data, octets->len}, record);
    if (has_text)
        record->page.text = read_text(arena, data);
    g_byte_array_unref(octets);
}

static void add_range(pws_arena *arena, pws_channel_list *channels, pws_channel_range range)
{
    pws_list_append(arena, &channels->ranges, pws_arena_copy(arena, &range, sizeof range));
}

/* TS 27.005 3.3.4: mode 0 accepts the listed identifiers, and mode 1 all others. */
static void read_cscb(pws_arena *arena, const char *text, pws_handset_record *record)
{
    int64_t mode = 0;
    int64_t first = 0;

    text = pws_scan_number(pws_scan_blanks(text), 1, &mode);
    record->type = PWS_RECORD_CHANNELS;
    add_range(arena, &record->channels, (pws_channel_range){0, UINT16_MAX, mode == 1});
    if (text && *text)
        text = pws_scan_word(pws_scan_blanks(pws_scan_word(text, ",")), "\"");
    while (text && *text && *text != '"') {
        text = pws_scan_number(pws_scan_blanks(text), UINT16_MAX, &first);

        int64_t last = first;

        if (text && *text == '-')
            text = pws_scan_number(text + 1, UINT16_MAX, &last);
        add_range(arena, &record->channels, (pws_channel_range){(uint16_t)first, (uint16_t)last, mode == 0});
        if (text && *text != '"')
            text = pws_scan_word(text, ",");
    }
    if (!text)
        record->problem = "A +CSCB line has no mode and list of identifiers";
}

/* TS 27.007 8.70: the identifier, the serial number and the warning type, each as four hex digits. */
static void read_cpneru(const char *text, pws_handset_record *record)
{
    unsigned numbers[3] = {0};

    for (size_t i = 0; text && i < G_N_ELEMENTS(numbers); i++) {
        text += strspn(text, i ? "\", " : "\" ");
        for (unsigned digit = 0; text && digit < 4; digit++) {
            numbers[i] = numbers[i] << 4 | (g_ascii_xdigit_value(*text) & 0xF);
            text = g_ascii_isxdigit(*text) ? text + 1 : NULL;
        }
        if (text && g_ascii_isxdigit(*text))
            text = NULL;
    }
    if (!text)
        record->problem = "A +CPNERU line lacks its three numbers of four hex digits";
    record->type = PWS_RECORD_MESSAGE;
    record->message.identifier = (uint16_t)numbers[0];
    record->message.serial = (uint16_t)numbers[1];
    record->message.warning_type = (int)numbers[2];
}

void pws_at_decode(pws_arena *arena, const char *text, pws_handset_record *record)
{
    if (pws_scan_word(text, "+CBM:"))
        read_cbm(arena, text + strlen("+CBM:"), record);
    else if (pws_scan_word(text, "+CSCB:"))
        read_cscb(arena, text + strlen("+CSCB:"), record);
    else if (pws_scan_word(text, "+CPNERU:"))
        read_cpneru(text + strlen("+CPNERU:"), record);
    else
        record->problem = "A modem's report is none of +CBM, +CSCB and +CPNERU";
}
