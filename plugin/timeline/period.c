/* How often a cell repeats a warning.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/timeline/period.h"

#include <stdlib.h>

#define PERIOD_SAMPLES 63
/* Later ones are kept for one segment only, to see bursts. */
#define MAX_SAMPLES 1024
/* The shortest SI period is 80 ms (TS 38.331 and TS 36.331, si-Periodicity), less a recorder's jitter. */
#define SHORTEST_PERIOD (78 * PWS_SECOND / 1000)

/* TS 36.331 6.7.2, si-WindowLength of NB-IoT */
#define LONGEST_WINDOW (1600 * PWS_SECOND / 1000)

/* A segment that comes again within its SI window, or is captured twice, is one transmission. */
void pws_period_record(pws_timeline *timeline, pws_event *event)
{
    pws_version *version = event->version;
    pws_held_segment *slot = &version->assembly.segments[event->sib->number];
    pws_list *repeats = &version->repeats;
    bool twice_running = version->assembly.last != 0 && version->latest &&
                         version->latest->sib->number == event->sib->number &&
                         pws_within(slot->began, event->stamp, LONGEST_WINDOW);
    int64_t period = 0;

    if (event->kind == PWS_PDU_NR_DEDICATED || twice_running ||
        pws_within(slot->latest, event->stamp, SHORTEST_PERIOD - 1))
        return;
    if (pws_duration(slot->began, event->stamp, &period))
        event->period = period;
    slot->began = event->stamp;
    if (event->period && (repeats->count < PERIOD_SAMPLES ||
                          (repeats->count < MAX_SAMPLES &&
                           ((const pws_event *)repeats->items[0])->sib->number == event->sib->number))) {
        pws_list_append(timeline->arena, repeats, event);
        event->is_kept = true;
    }
}

bool pws_segment_follows(pws_stamp earlier, const pws_event *later)
{
    return pws_within(earlier, later->stamp, MAX(PWS_SECOND, 3 * later->cell->si_period));
}

static int compare_times(const void *first, const void *second)
{
    int64_t a = *(const int64_t *)first;
    int64_t b = *(const int64_t *)second;

    return (a > b) - (a < b);
}

static int64_t median(int64_t *times, size_t count)
{
    qsort(times, count, sizeof *times, compare_times);
    return count ? times[(count - 1) / 2] : 0;
}

int64_t pws_version_period(const pws_version *version)
{
    int64_t periods[PERIOD_SAMPLES];
    size_t count = MIN(version->repeats.count, PERIOD_SAMPLES);

    for (size_t i = 0; i < count; i++)
        periods[i] = ((const pws_event *)version->repeats.items[i])->period;
    return median(periods, count);
}

/* A pause is more than two and a half periods, so that one missed transmission makes none. A phone's log has
 * pauses too, but then its cell is not heard in them, and they are not regular. */
int64_t pws_version_burst_period(const pws_version *version)
{
    const pws_event *reference = version->repeats.count ? version->repeats.items[0] : NULL;
    int64_t pause = pws_version_period(version) * 5 / 2;
    int64_t periods[PERIOD_SAMPLES];
    size_t count = 0;
    int64_t elapsed = 0;
    bool heard_throughout = true;

    for (uint32_t i = 0; i < version->repeats.count && count < PERIOD_SAMPLES; i++) {
        const pws_event *event = version->repeats.items[i];

        if (event->sib->number != reference->sib->number)
            continue;
        elapsed += event->period;
        if (event->period > pause) {
            const pws_interval *heard = pws_intervals_from_frame(&event->cell->heard, event->stamp.frame);

            heard_throughout &= heard && heard->first.when <= event->stamp.when - event->period;
            periods[count++] = elapsed;
            elapsed = 0;
        }
    }

    int64_t period = median(periods, count);
    bool regular = count >= 2 && periods[count - 1] - periods[count / 2 - 1] <= period / 5;

    return heard_throughout || regular ? period : 0;
}
