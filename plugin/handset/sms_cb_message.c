/* Reads Android's SmsCbMessage.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/handset/sms_cb_message.h"

#include "plugin/handset/scan.h"

#include <math.h>

#define AFTER_TEXT ", priority="
#define MAX_MILLISECONDS INT64_C(4000000000000)
#define MAX_ELEMENT_OCTETS 1023
#define MAX_LANGUAGE 8

/* What follows the text. */
typedef struct {
    bool is_etws;
    int64_t wait, received;
    const char *geo; /* or NULL */
} tail;

/* ", NAME=NUMBER", if it comes next. Some versions put blanks around the sign. */
static const char *read_optional(const char *text, const char *name, int64_t most, int64_t *number)
{
    const char *value = pws_scan_blanks(pws_scan_word(pws_scan_blanks(pws_scan_word(text, name)), "="));

    return value ? pws_scan_number(value + (*value == '-'), most, number) : text;
}

static const char *skip_object(const char *text, const char *start)
{
    const char *inside = pws_scan_word(text, start);

    return inside ? pws_scan_word(strchr(inside, '}'), "}") : text;
}

/* Returns where the text ends, or NULL. logd cuts a message at 4 KB, which can happen among the shapes. */
static const char *find_tail(const char *text, tail *found)
{
    const char *start = g_strrstr(text, AFTER_TEXT);
    int64_t priority = 0;
    int64_t slot = 0;

    *found = (tail){.wait = PWS_WAIT_DEVICE_DEFAULT};
    text = pws_scan_number(pws_scan_word(start, AFTER_TEXT), INT32_MAX, &priority);
    /* A warning has a priority above 0, and its class follows. */
    if (priority > 0 && pws_scan_word(text, "}"))
        return NULL;
    found->is_etws = pws_scan_word(text, ", SmsCbEtwsInfo{") != NULL;
    text = skip_object(skip_object(text, ", SmsCbEtwsInfo{"), ", SmsCbCmasInfo{");
    text = read_optional(text, ", maximumWaitingTime", UINT8_MAX, &found->wait);
    text = read_optional(text, ", received time", MAX_MILLISECONDS, &found->received);
    text = read_optional(text, ", slotIndex", INT32_MAX, &slot);
    found->geo = pws_scan_word(text, ", geo=");
    /* A vendor may add fields. */
    if (!found->geo && pws_scan_word(text, ", ") && found->received && g_str_has_suffix(text, "}"))
        return start;
    return found->geo || (text && strcmp(text, "}") == 0) ? start : NULL;
}

bool pws_sms_cb_message_ends(const char *line, int64_t *received)
{
    tail found;
    bool ends = find_tail(line, &found) != NULL;

    *received = ends ? found.received * (PWS_SECOND / 1000) : 0;
    return ends;
}

/* The shapes are encoded again as in ATIS-0700041 5.2, so that they are decoded like those of a SIB. */
typedef struct {
    GByteArray *octets;
    size_t bits;
} writer;

static void put_bits(writer *out, uint32_t value, unsigned count)
{
    for (; count > 0; count--, out->bits++) {
        if (out->bits % 8 == 0)
            g_byte_array_append(out->octets, (const uint8_t *)"", 1);
        out->octets->data[out->bits / 8] |= (uint8_t)((value >> (count - 1) & 1) << (7 - out->bits % 8));
    }
}

/* Encodes a decimal as the nearest whole number of steps above `least`. */
static const char *put_decimal(writer *out, const char *text, double least, double step, unsigned bits)
{
    char *end = NULL;
    double steps = text ? round((g_ascii_strtod(text, &end) - least) / step) : NAN;

    if (!(steps >= 0 && steps < (1U << bits)) || end == text)
        return NULL;
    put_bits(out, (uint32_t)steps, bits);
    return end;
}

static const char *put_point(writer *out, const char *text)
{
    const double steps = 1 << PWS_COORDINATE_BITS;

    text = put_decimal(out, pws_scan_word(text, "|"), -90, 180 / steps, PWS_COORDINATE_BITS);
    return put_decimal(out, pws_scan_word(text, ","), -180, 360 / steps, PWS_COORDINATE_BITS);
}

/* Fills in the tag and the length of the element that starts at this octet. */
static bool end_element(writer *out, size_t start, pws_area_tag tag)
{
    size_t length = out->octets->len - start;

    out->octets->data[start] = (uint8_t)(tag << 4 | (length >> 6 & 0xF));
    out->octets->data[start + 1] = (uint8_t)(length << 2);
    out->bits = (size_t)out->octets->len * 8;
    return length <= MAX_ELEMENT_OCTETS;
}

/* "polygon|LAT,LON|LAT,LON..." or "circle|LAT,LON|METRES" */
static const char *put_shape(writer *out, const char *text)
{
    const char *circle = pws_scan_word(text, "circle");
    size_t start = out->octets->len;

    put_bits(out, 0, 8 * PWS_AREA_HEADER);
    if (circle) {
        text = pws_scan_word(put_point(out, circle), "|");
        text = put_decimal(out, text, 0, PWS_RADIUS_STEP, PWS_RADIUS_BITS);
    } else {
        for (text = pws_scan_word(text, "polygon"); text && *text == '|';)
            text = put_point(out, text);
    }
    return end_element(out, start, circle ? PWS_AREA_CIRCLE : PWS_AREA_POLYGON) ? text : NULL;
}

static void read_area(pws_arena *arena, const tail *found, pws_handset_message *message)
{
    message->tells_area = pws_scan_word(found->geo, "null") || pws_scan_word(found->geo, "}");
    if (!found->geo || message->tells_area)
        return;

    writer out = {g_byte_array_new(), 0};

    if (found->wait != PWS_WAIT_DEVICE_DEFAULT) {
        put_bits(&out, (uint32_t)found->wait, 8 * (PWS_AREA_HEADER + 1));
        end_element(&out, 0, PWS_AREA_WAIT);
    }

    const char *text = put_shape(&out, found->geo);

    while (text && *text == ';')
        text = put_shape(&out, text + 1);
    message->tells_area = text && (*text == '}' || *text == ',');
    if (message->tells_area)
        message->area = pws_area_decode(
            arena, (pws_bytes){pws_arena_copy(arena, out.octets->data, out.octets->len), out.octets->len});
    g_byte_array_unref(out.octets);
}

static const char *keep(pws_arena *arena, const char *start, const char *end)
{
    char *copy = pws_arena_alloc(arena, (size_t)(end - start) + 1);

    return memcpy(copy, start, (size_t)(end - start));
}

static const char *read_code(const char *text, int32_t *code)
{
    int64_t number = PWS_NONE;
    const char *end = pws_scan_word(text, ",-1");

    if (!end)
        end = pws_scan_number(pws_scan_word(text, ","), INT32_MAX, &number);
    *code = (int32_t)number;
    return end;
}

/* "[PLMN,LAC,CID]" */
static const char *read_location(pws_arena *arena, const char *text, pws_handset_message *message)
{
    const char *plmn = pws_scan_word(text, ", location=[");
    const char *end = plmn ? strchr(plmn, ',') : NULL;

    if (end && end > plmn && strspn(plmn, "0123456789") == (size_t)(end - plmn))
        message->plmn = keep(arena, plmn, end);
    return pws_scan_word(read_code(read_code(end, &message->area_code), &message->cell), "]");
}

bool pws_sms_cb_message_read(pws_arena *arena, const char *text, pws_handset_message *message)
{
    int64_t scope = 0;
    int64_t serial = 0;
    int64_t identifier = 0;
    tail found;

    text = pws_scan_number(pws_scan_word(text, PWS_SMS_CB_MESSAGE "geographicalScope="), 3, &scope);
    text = pws_scan_number(pws_scan_word(text, ", serialNumber="), UINT16_MAX, &serial);
    text = read_location(arena, text, message);
    text = pws_scan_number(pws_scan_word(text, ", serviceCategory="), UINT16_MAX, &identifier);

    const char *language = pws_scan_word(text, ", language=");
    const char *language_end = language ? strstr(language, ", body=") : NULL;
    const char *body = pws_scan_word(language_end, ", body=");
    const char *body_end = body ? find_tail(body, &found) : NULL;

    if (!body_end)
        return false;
    message->identifier = (uint16_t)identifier;
    message->serial = (uint16_t)serial;
    if (!pws_scan_word(language, "null,") && language_end > language &&
        language_end - language <= MAX_LANGUAGE)
        message->language = keep(arena, language, language_end);
    if (body_end != pws_scan_word(body, "null"))
        message->text = keep(arena, body, body_end);
    message->may_be_primary = found.is_etws && !message->language;
    read_area(arena, &found, message);
    return true;
}
