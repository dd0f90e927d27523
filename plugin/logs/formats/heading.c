/* The heading that Amarisoft and srsRAN have in common: "TIME [LAYER] TEXT".
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/logs/formats/format.h"

#define MAX_LAYER 16  /* characters of its name */
#define TIME_LENGTH 8 /* HH:MM:SS */
#define DATE_LENGTH 11

bool pws_heading_read(const char *line, pws_heading *heading)
{
    const char *text = g_ascii_isdigit(*line) ? pws_time_read(line, &heading->when) : NULL;
    size_t width = 0;

    if (!text || !pws_skip_word(&text, " ["))
        return false;
    while (width < MAX_LAYER && text[width] && text[width] != ']')
        width++;
    if (text[width] != ']')
        return false;
    heading->layer = text;
    heading->layer_width = heading->layer_length = width;
    while (heading->layer_length > 0 && text[heading->layer_length - 1] == ' ')
        heading->layer_length--;
    heading->text = pws_skip_blanks(text + width + 1);
    return true;
}

bool pws_heading_has_level(const pws_heading *heading)
{
    const char *level = heading->text;

    return level[0] == '[' && level[1] && strchr("DIWE", level[1]) && level[2] == ']';
}

const char *pws_heading_find(const char *line, const char *from)
{
    pws_heading heading;

    for (const char *bracket = strchr(from, '['); bracket; bracket = strchr(bracket + 1, '[')) {
        const char *start = bracket - line > TIME_LENGTH && bracket[-1] == ' ' ? bracket - 1 : line;

        while (start > line && (g_ascii_isdigit(start[-1]) || start[-1] == '.'))
            start--;
        if (start - line < TIME_LENGTH - 2 || start[-1] != ':')
            continue;
        start -= TIME_LENGTH - 2;
        if (start - line >= DATE_LENGTH && pws_heading_read(start - DATE_LENGTH, &heading) &&
            heading.when.year)
            start -= DATE_LENGTH;
        if (start > line && pws_format_of_heading(start, &heading) && !heading.is_weak)
            return start;
    }
    return NULL;
}
