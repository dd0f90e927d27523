/* Follows one program's log from record to record.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/logs/record.h"

pws_log *pws_log_new(const char *name, const pws_log_options *options)
{
    pws_log *log = g_new0(pws_log, 1);

    log->name = g_strdup(name);
    log->number = PWS_NONE;
    log->options = options;
    log->record = (pws_pdu){.source = PWS_NO_SOURCE, .untimed = true};
    log->read_line = pws_log_record_watch_line;
    log->strays = (pws_strays){.allows_dump = true, .is_interrupted = true};
    return log;
}

void pws_log_free(pws_log *log)
{
    for (size_t i = 0; pws_log_formats[i]; i++) {
        if (log->states[i] && pws_log_formats[i]->clear_state)
            pws_log_formats[i]->clear_state(log->states[i]);
        g_free(log->states[i]);
    }
    g_queue_clear_full(&log->messages, (GDestroyNotify)pws_log_message_free);
    g_clear_pointer(&log->strays.starts, g_hash_table_destroy);
    pws_dump_clear(&log->strays.dump);
    g_free(log->name);
    g_free(log);
}

void pws_log_record_end(pws_log *log)
{
    if (log->current)
        pws_dump_end(&log->current->dump);
    if (log->end_record)
        log->end_record(log);
    pws_strays_end_record(log);
    log->current = NULL;
    log->read_line = pws_log_record_watch_line;
    log->end_record = NULL;
}

static void end_format(pws_log *log)
{
    if (log->format && log->format->end)
        log->format->end(log);
    pws_log_record_end(log);
}

void pws_log_set_format(pws_log *log, const pws_log_format *format)
{
    size_t i = 0;

    if (format == log->format)
        return;
    end_format(log);
    while (pws_log_formats[i] != format)
        i++;
    if (!log->states[i])
        log->states[i] = g_malloc0(format->state_size);
    log->format = format;
    log->state = log->states[i];
    log->record.source = PWS_NO_SOURCE;
    log->record.advice = NULL;
}

/* What stood before the first heading gets the time of that heading. So does a first record that was cut
 * inside its time, which then looks like a shorter form of a time. */
static void set_clock(pws_log *log, const pws_log_time *when)
{
    const pws_log_time *first = &log->first_time;
    bool was_cut = log->is_first_record &&
                   (when->is_time_of_day > first->is_time_of_day || (when->year && !first->year));

    if (log->clock.is_time_of_day && !when->is_time_of_day) {
        log->clock.is_time_of_day = false;
        pws_log_report(log, PWS_PDU_UNREAD, "A heading has lost the start of its time",
                       "Keep each heading on one line, and logs with other forms of time in other files");
        return;
    }
    pws_log_clock_set(&log->clock, when);
    for (const GList *link = was_cut || log->record.untimed ? log->messages.head : NULL; link;
         link = link->next) {
        pws_pdu *pdu = &((pws_log_message *)link->data)->entry.pdu;

        pdu->stamp.when = log->clock.now;
        pdu->untimed = false;
    }
    log->is_first_record = log->record.origin.line == 1;
    if (log->is_first_record)
        log->first_time = *when;
    log->record.stamp.when = log->clock.now;
    log->record.untimed = false;
}

void pws_log_record_begin(pws_log *log, const pws_log_format *format, const pws_heading *heading)
{
    pws_log_set_format(log, format);
    pws_log_record_end(log);
    set_clock(log, &heading->when);
    log->record.source = PWS_NO_SOURCE;
    log->record.advice = NULL;
    log->strays.allows_dump = true;
    log->strays.is_interrupted = false;
    log->strays.excludes_dci = false;
    format->begin_record(log, heading);
}

void pws_log_record_read_line(pws_log *log, pws_line *line)
{
    const pws_log_format *format = log->format;
    const char *text = line->text;

    if (format && format->read_line) {
        format->read_line(log, line);
        return;
    }
    if (format && format->read_other && !g_ascii_isspace(*text) && format->read_other(log, text))
        return;
    if (!pws_strays_read_line(log, text) && log->read_line)
        log->read_line(log, text);
}

void pws_log_end(pws_log *log)
{
    if (log->current && !(log->format && log->format->end))
        log->current->is_last = true;
    end_format(log);
}
