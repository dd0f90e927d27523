/* Finds out why a file is neither a capture nor a log that we read.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/logs/formats/format.h"
#include "plugin/logs/reader.h"
#include "plugin/logs/text/container.h"
#include "plugin/logs/text/prefix.h"

#define START_SIZE 512
#define MAX_SEARCH ((size_t)256 << 20)
#define MAX_TOOL_LINES 10000 /* in which a tool must show itself */

#define SIGNATURE(offset, octets) offset, octets, sizeof(octets) - 1

static const struct {
    size_t offset;
    const char *signature;
    size_t length;
    const char *cause;
} archives[] = {
    {SIGNATURE(0, "PK\3\4"), "it is a zip archive; unpack it with unzip, and check the files in it"},
    {SIGNATURE(0, "\3757zXZ\0"),
     "it is compressed with xz, which Wireshark does not read; unpack it with xz -d"},
    {SIGNATURE(4, "1AY&SY"),
     "it is compressed with bzip2, which Wireshark does not read; unpack it with bzip2 -d"},
    {SIGNATURE(0, "7z\xBC\xAF\x27\x1C"), "it is a 7z archive; unpack it, and check the files in it"},
    {SIGNATURE(0, "Rar!\x1A\7"), "it is a RAR archive; unpack it, and check the files in it"},
    {SIGNATURE(257, "ustar"), "it is a tar archive; unpack it with tar -xf, and check the files in it"},
    {SIGNATURE(0, "\x1F\x8B\x08"), "it is compressed twice; unpack it once with gzip -d"},
    {SIGNATURE(0, "LPKSHHRH"), "it is a binary file of the journal; save its text with journalctl --file"},
    {SIGNATURE(0, "{\\rtf"), "it is an RTF document; save the log as plain text"},
};

#define OAI                                                                                                  \
    "it is the console log of OpenAirInterface, which holds no PDUs; record a pcap of its MAC, or its "      \
    "nFAPI traffic"
#define NSG                                                                                                  \
    "it is decoded text without PDUs, as from Network Signal Guru; record the modem's log with SCAT or "     \
    "QCSuper instead"
#define NOTATION                                                                                             \
    "it has decoded messages, but no headings with their time and channel; give the whole log, or the hex "  \
    "with --hex=KIND"

/* Patterns of g_pattern_match_simple. */
static const struct {
    const char *pattern, *cause;
} tools[] = {
    {"*CMDLINE: *softmodem*", OAI},
    {"*[NR_MAC] *", OAI},
    {"*[NR_RRC] *", OAI},
    {"*[NR_PHY] *", OAI},
    {"*[GNB_APP] *", OAI},
    {"*[ENB_APP] *", OAI},
    {"*[UTIL] *", OAI},
    {"*Network Signal Guru*", NSG},
    {"*messageIdentifier : *", NSG},
    {"*cellIdentity : *", NSG},
    {"*accessStratumRelease : *", NSG},
    {"*<dm_log_packet>*",
     "it is MobileInsight's XML, which holds no whole PDUs; convert its .mi2log with SCAT"},
    {"Frame *: * bytes on wire *", "it is Wireshark's text export; check the capture itself"},
    {"{*\"__CURSOR\"*", "it is the journal as JSON; save it with journalctl -o short"},
    {"MESSAGE=*", "it is the journal's export format; save it with journalctl -o short"},
    {"*messageIdentifier '*", NOTATION},
    {"*\"messageIdentifier\": *", NOTATION},
};

/* The source, with its first octets read ahead. */
typedef struct {
    pws_log_source source;
    void *context;
    char start[START_SIZE];
    size_t length, position, total;
} input;

static size_t read_input(void *context, char *buffer, size_t size)
{
    input *in = context;
    size_t count = MIN(size, in->length - in->position);

    memcpy(buffer, in->start + in->position, count);
    in->position += count;
    if (count == 0 && in->total < MAX_SEARCH)
        count = in->source(in->context, buffer, size);
    in->total += count;
    return count;
}

static bool is_known(const char *text)
{
    return pws_format_identified_by(text) != NULL;
}

static const char *find_tool(const char *line)
{
    for (size_t i = 0; *line != '#' && i < G_N_ELEMENTS(tools); i++) {
        if (g_pattern_match_simple(tools[i].pattern, line))
            return tools[i].cause;
    }
    return NULL;
}

/* `joined` is the line before, and gets this one appended. */
static const char *explain_record(const char *line, GString *joined, bool after_binary)
{
    pws_prefix prefix;

    if (pws_prefix_learn(&prefix, line, is_known))
        return after_binary ? "binary data stand before the log's first record; remove them"
                            : "a banner or other output of more than 1 MiB stands before the log's first "
                              "record; remove it";
    if (pws_heading_find(line, line) && !find_tool(line))
        return "it quotes a log behind a prefix that is not known; remove that from each line, with cut or "
               "sed";
    if (joined->len > 0 && pws_prefix_learn(&prefix, g_string_append(joined, line)->str, is_known))
        return "the log's lines are wrapped; use the file itself, not a copy from a terminal";
    return NULL;
}

static const char *explain_text(pws_lines *lines, bool *is_specific)
{
    pws_container_log container = {0};
    GString *before = g_string_new(NULL);
    const char *cause = NULL;
    const char *tool = NULL;
    bool after_binary = false;
    pws_line line;

    while (!cause && pws_container_log_next(&container, lines, &line)) {
        after_binary |= line.has_nul;
        cause = explain_record(line.text, before, after_binary);
        g_string_assign(before, line.text);
        if (!tool && line.number < MAX_TOOL_LINES)
            tool = find_tool(line.text);
    }
    g_string_free(before, TRUE);
    pws_container_log_clear(&container);
    /* A capture of another kind may hold a log in a packet. */
    *is_specific = (cause || tool) && !after_binary;
    if (cause || tool || after_binary)
        return cause ? cause : tool;
    return "it is text, but no log of a known format; docs/logs.md lists those";
}

const char *pws_log_explain_refusal(pws_log_source source, void *context, bool *is_specific)
{
    input in = {.source = source, .context = context};

    for (size_t count = 1; count > 0 && in.length < START_SIZE; in.length += count)
        count = source(context, in.start + in.length, START_SIZE - in.length);
    *is_specific = true;
    for (size_t i = 0; i < G_N_ELEMENTS(archives); i++) {
        if (archives[i].offset + archives[i].length <= in.length &&
            memcmp(in.start + archives[i].offset, archives[i].signature, archives[i].length) == 0)
            return archives[i].cause;
    }

    pws_lines *lines = pws_lines_new(read_input, &in);
    bool is_text = in.length > 0 && pws_lines_are_text(lines);

    pws_lines_rewind(lines);

    const char *cause = is_text ? explain_text(lines, is_specific) : NULL;

    pws_lines_free(lines);
    return cause;
}
