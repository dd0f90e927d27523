/* An XML file's character encoding: XML 1.0, 4.3.3 and appendix F.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/cap/cap_encoding.h"

#include <string.h>

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"
#define MAX_DECLARATION 200

static const char *encoding_by_first_octets(pws_bytes file)
{
    static const struct {
        const char *start;
        size_t length;
        const char *encoding;
    } signs[] = {
        {"\0\0\xFE\xFF", 4, "UTF-32BE"}, {"\xFF\xFE\0\0", 4, "UTF-32LE"}, {"\0\0\0<", 4, "UTF-32BE"},
        {"<\0\0\0", 4, "UTF-32LE"},      {"\xFE\xFF", 2, "UTF-16BE"},     {"\xFF\xFE", 2, "UTF-16LE"},
        {"\0<", 2, "UTF-16BE"},          {"<\0", 2, "UTF-16LE"},          {BYTE_ORDER_MARK, 3, "UTF-8"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(signs); i++) {
        if (file.length >= signs[i].length && memcmp(file.data, signs[i].start, signs[i].length) == 0)
            return signs[i].encoding;
    }
    return NULL;
}

/* For a file that starts with ASCII. It cannot be in the UTF-16 that it may declare: it was saved anew. */
static char *declared_encoding(pws_bytes file)
{
    GRegex *pattern = g_regex_new("^\\s*<\\?xml\\s[^>]*encoding\\s*=\\s*[\"']([A-Za-z][A-Za-z0-9._-]*)[\"']",
                                  G_REGEX_RAW, 0, NULL);
    GMatchInfo *match = NULL;
    char *name = NULL;

    if (g_regex_match_full(pattern, (const char *)file.data, (gssize)MIN(file.length, MAX_DECLARATION), 0, 0,
                           &match, NULL))
        name = g_match_info_fetch(match, 1);
    g_match_info_free(match);
    g_regex_unref(pattern);
    if (name && g_ascii_strncasecmp(name, "UTF-", strlen("UTF-")) != 0)
        return name;
    g_free(name);
    return g_strdup("UTF-8");
}

char *pws_xml_to_utf8(pws_bytes file, GError **error)
{
    if (file.length == 0) {
        g_set_error_literal(error, G_MARKUP_ERROR, G_MARKUP_ERROR_EMPTY, "the file is empty");
        return NULL;
    }

    const char *evident = encoding_by_first_octets(file);
    char *encoding = evident ? g_strdup(evident) : declared_encoding(file);
    GError *cause = NULL;
    gsize taken = 0;
    gsize length = 0;
    char *text =
        g_convert((const char *)file.data, (gssize)file.length, "UTF-8", encoding, &taken, &length, &cause);

    if (g_error_matches(cause, G_CONVERT_ERROR, G_CONVERT_ERROR_NO_CONVERSION)) {
        g_set_error(error, G_MARKUP_ERROR, G_MARKUP_ERROR_BAD_UTF8, "its encoding, %s, is unknown", encoding);
    } else if (!text || taken < file.length) {
        g_set_error(error, G_MARKUP_ERROR, G_MARKUP_ERROR_BAD_UTF8,
                    "not CAP: from octet %u it is no text in %s; save it as UTF-8", (unsigned)taken + 1,
                    encoding);
        g_clear_pointer(&text, g_free);
    } else if (!g_utf8_validate_len(text, length, NULL)) {
        g_set_error(error, G_MARKUP_ERROR, G_MARKUP_ERROR_BAD_UTF8, "not CAP: it is no text in %s", encoding);
        g_clear_pointer(&text, g_free);
    } else if (g_str_has_prefix(text, BYTE_ORDER_MARK)) {
        memmove(text, text + strlen(BYTE_ORDER_MARK), length + 1 - strlen(BYTE_ORDER_MARK));
    }
    g_clear_error(&cause);
    g_free(encoding);
    return text;
}
