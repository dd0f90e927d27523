/* Splits a multipart body: RFC 2046 5.1.1.
 *
 * The boundary is taken from the body. The header that names it is compressed against earlier
 * ones, which a capture that began after the connection does not have.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/capture/multipart.h"

#include <string.h>
#include <wireshark.h>

#include <wsutil/str_util.h>

#define MAX_BOUNDARY 70

static const uint8_t *search(pws_bytes bytes, const void *text, size_t length)
{
    return bytes.length >= length ? ws_memmem(bytes.data, bytes.length, text, length) : NULL;
}

static pws_bytes from(pws_bytes bytes, const uint8_t *start)
{
    return (pws_bytes){start, bytes.length - (size_t)(start - bytes.data)};
}

const uint8_t *pws_multipart_mention(pws_bytes bytes)
{
    static const char member[] = "\"pwsContainer\"";

    return search(bytes, member, sizeof member - 1);
}

bool pws_multipart_mentions_result(pws_bytes bytes)
{
    static const char member[] = "\"pwsRspData\"";

    return search(bytes, member, sizeof member - 1) != NULL;
}

static bool names_type(pws_bytes headers, const char *type)
{
    size_t length = strlen(type);

    for (size_t at = 0; at + length <= headers.length; at++) {
        if (g_ascii_strncasecmp((const char *)headers.data + at, type, length) == 0)
            return true;
    }
    return false;
}

/* `part` starts with what is left of its boundary's line. */
static void keep_part(pws_bytes part, pws_parts *parts)
{
    const uint8_t *gap = search(part, "\r\n\r\n", 4);

    if (!gap)
        return;

    pws_bytes headers = {part.data, (size_t)(gap - part.data)};
    pws_bytes content = from(part, gap + 4);

    if (!parts->container.data && names_type(headers, "application/vnd.3gpp.ngap"))
        parts->container = content;
    else if (!parts->json.data && pws_multipart_mention(content))
        parts->json = content;
}

/* Writes the delimiter, which starts with a line end. Returns what follows the first boundary. */
static pws_bytes read_boundary(pws_bytes body, uint8_t delimiter[4 + MAX_BOUNDARY], size_t *length)
{
    const uint8_t *start = search(body, "\r\n--", 4);

    if (body.length >= 2 && memcmp(body.data, "--", 2) == 0)
        start = body.data;
    else if (start)
        start += 2;

    const uint8_t *end = start ? search(from(body, start), "\r\n", 2) : NULL;

    while (end && (end[-1] == ' ' || end[-1] == '\t'))
        end--;
    if (!end || end - start > 2 + MAX_BOUNDARY)
        return (pws_bytes){0};
    delimiter[0] = '\r';
    delimiter[1] = '\n';
    memcpy(delimiter + 2, start, (size_t)(end - start));
    *length = 2 + (size_t)(end - start);
    return from(body, end);
}

bool pws_multipart_split(pws_bytes body, pws_parts *parts)
{
    uint8_t delimiter[4 + MAX_BOUNDARY];
    size_t length = 0;
    pws_bytes rest = read_boundary(body, delimiter, &length);
    const uint8_t *next = NULL;

    *parts = (pws_parts){0};
    if (body.length > 0 && body.data[0] == '{') {
        *parts = (pws_parts){body, {body.data, 0}};
        return true;
    }
    while (rest.length && (next = search(rest, delimiter, length))) {
        keep_part((pws_bytes){rest.data, (size_t)(next - rest.data)}, parts);
        rest = from(rest, next + length);
        if (rest.length >= 2 && memcmp(rest.data, "--", 2) == 0) {
            if (!parts->container.data)
                parts->container.data = body.data;
            return parts->json.data != NULL;
        }
    }
    return false;
}
