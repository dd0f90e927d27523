/* Wrapped lines have one width, but for the last. Lines are joined only if the first is no PDU by itself, all
 * of them are one, and nothing but padding is left.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/logs/formats/wrapping.h"

#include "plugin/logs/kinds.h"
#include "plugin/logs/text/lines.h"

#define MIN_WIDTH 8
#define XXD_WIDTH 30
#define MAX_RRC 2048 /* octets, with padding */

#define AMBIGUOUS "may be one PDU or several; put each PDU on one line, or its KIND on a line before it"
#define INVALID                                                                                              \
    "look like one PDU that was wrapped, but are no valid one; is a line missing, or the KIND wrong?"

/* Those of dump tools, logs and editors. */
static bool is_usual(uint32_t width)
{
    static const uint8_t widths[] = {8, 10, 12, 16, 20, 24, XXD_WIDTH, 32, 38, 40, 48, 64};

    return width <= UINT8_MAX && memchr(widths, (int)width, sizeof widths);
}

static size_t length_of(const pws_hex_run *run, size_t lines)
{
    size_t length = 0;

    for (size_t line = 0; line < lines; line++)
        length += run->widths[line];
    return length;
}

/* How many lines have the shape of a wrapped PDU. */
static size_t count_group(const pws_hex_run *run, uint32_t width)
{
    size_t most = pws_is_network_kind(run->kind) ? PWS_MAX_LINE : MAX_RRC;
    size_t length = run->widths[0];
    size_t lines = 1;

    while (lines < run->count && run->widths[lines] <= width && length < most) {
        length += run->widths[lines];
        if (run->widths[lines++] < width)
            break;
    }
    return lines;
}

static pws_wrapping with_padding(const pws_hex_run *run, size_t lines, uint32_t width)
{
    for (size_t at = length_of(run, lines);
         lines < run->count && run->widths[lines] <= width &&
         pws_log_is_zero_from((pws_bytes){run->octets + at, run->widths[lines]}, 0);)
        at += run->widths[lines++];
    return (pws_wrapping){lines, NULL};
}

/* X.691 11.1.3: its last octet is filled with zeros. */
static bool starts_warning(pws_pdu_kind kind, pws_bytes bytes)
{
    pws_extent extent = pws_log_measure(kind, bytes);

    return extent.has_warning && extent.bits &&
           pws_log_is_zero_from((pws_bytes){bytes.data, (extent.bits + 7) / 8}, extent.bits);
}

/* Whether a later line starts as the first does, or is a warning. If the first PDU's end is not known, that
 * warning may be wrapped too. */
static bool holds_another(const pws_hex_run *run, size_t lines, bool has_end)
{
    size_t length = length_of(run, lines);

    for (size_t line = 1, at = run->widths[0]; line < lines; at += run->widths[line++]) {
        pws_bytes rest = {run->octets + at, has_end ? run->widths[line] : length - at};

        if (run->widths[line] < MIN_WIDTH)
            continue;
        if (run->widths[0] >= 2 && memcmp(rest.data, run->octets, 2) == 0 && (rest.data[0] || rest.data[1]))
            return true;
        if (starts_warning(run->kind, rest))
            return true;
    }
    return false;
}

/* We read only the start of SIB1 and of paging, so the first line of one can be enough. */
static pws_wrapping behind_whole_start(const pws_hex_run *run, uint32_t width)
{
    pws_bytes second = {run->octets + run->widths[0], run->widths[1]};

    if (!run->is_named && (run->is_headed || !is_usual(width)))
        return (pws_wrapping){1, NULL};
    if (!pws_log_is_zero_from(second, 0) && pws_log_measure(run->kind, second).is_whole)
        return (pws_wrapping){1, NULL};

    size_t lines = count_group(run, width);
    bool is_sure = (run->is_named && (is_usual(width) || !run->is_headed)) || width == XXD_WIDTH ||
                   lines > 2 || pws_log_is_zero_from(second, 0);

    if (run->is_headed && !is_sure)
        return (pws_wrapping){1, NULL};
    return (pws_wrapping){lines,
                          lines > 1 && (!is_sure || holds_another(run, lines, false)) ? AMBIGUOUS : NULL};
}

static pws_wrapping join(const pws_hex_run *run, uint32_t width)
{
    size_t group = count_group(run, width);
    pws_extent extent = pws_log_measure(run->kind, (pws_bytes){run->octets, length_of(run, group)});
    bool looks_wrapped = is_usual(width) && !run->is_headed;
    size_t lines = extent.bits ? 1 : group;
    size_t length = length_of(run, lines);

    while (lines < group && length * 8 < extent.bits)
        length += run->widths[lines++];

    bool is_padded = !extent.bits || pws_log_is_zero_from((pws_bytes){run->octets, length}, extent.bits) ||
                     (looks_wrapped && run->widths[lines - 1] < width);

    if (group > 1 && extent.is_whole && is_padded && !holds_another(run, lines, extent.bits > 0))
        return run->widths[lines - 1] < width ? (pws_wrapping){lines, NULL} : with_padding(run, lines, width);
    if (group > 1 && looks_wrapped)
        return (pws_wrapping){group, extent.is_whole ? AMBIGUOUS : INVALID};
    return (pws_wrapping){1, NULL};
}

pws_wrapping pws_find_wrapping(const pws_hex_run *run)
{
    if (run->count == 1 || run->kind == PWS_PDU_NR_DCI || run->kind == PWS_PDU_LTE_DIRECT)
        return (pws_wrapping){1, NULL};

    uint32_t width = run->is_headed ? MAX(run->widths[0], run->widths[1]) : run->widths[0];
    pws_extent first = pws_log_measure(run->kind, (pws_bytes){run->octets, run->widths[0]});

    if (width < MIN_WIDTH)
        return (pws_wrapping){1, NULL};
    if (!first.is_whole)
        return join(run, width);
    if (!first.bits)
        return behind_whole_start(run, width);
    return with_padding(run, 1, is_usual(width) ? width : 0);
}
