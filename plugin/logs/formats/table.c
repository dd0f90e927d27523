/* The table of log formats, and the search for the format of a line.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/logs/formats/format.h"

extern const pws_log_format pws_srsran_format, pws_amarisoft_format, pws_qcat_format, pws_at_format;

const pws_log_format *const pws_log_formats[] = {
    &pws_srsran_format,    /* srsRAN 4G, srsRAN Project and OCUDU */
    &pws_amarisoft_format, /* Amarisoft */
    &pws_qcat_format,      /* the text exports of QCAT and QXDM */
    &pws_logcat_format,    /* Android's logcat and bug reports */
    &pws_at_format,        /* a modem's reports */
    &pws_hex_format,       /* one PDU a line, or dumps */
    NULL,
};

G_STATIC_ASSERT(G_N_ELEMENTS(pws_log_formats) <= PWS_MAX_LOG_FORMATS);

const pws_log_format *pws_format_of_heading(const char *line, pws_heading *heading)
{
    for (const pws_log_format *const *format = pws_log_formats; *format; format++) {
        heading->is_weak = false;
        if ((*format)->read_heading && (*format)->read_heading(line, heading))
            return *format;
    }
    return NULL;
}

const pws_log_format *pws_format_of_line(const char *line)
{
    for (const pws_log_format *const *format = pws_log_formats; *format; format++) {
        if ((*format)->recognises && (*format)->recognises(line))
            return *format;
    }
    return NULL;
}

const pws_log_format *pws_format_identified_by(const char *line)
{
    pws_heading heading;
    const pws_log_format *format = pws_format_of_heading(line, &heading);

    return format && !heading.is_weak ? format : pws_format_of_line(line);
}
