/* Makes an extract, reads it back, and compares its findings with the capture's. Where they differ, it tries
 * again with more. So no rule has to say what it rests on.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/extract/extract.h"

#include "plugin/extract/replay.h"
#include "plugin/rules/findings.h"
#include "plugin/timeline/cell.h"
#include "plugin/timeline/only.h"
#include "reassembly/plain.h"

#include <string.h>

/* The faults of one kind that one warning, message or problem has in one cell. */
typedef struct {
    pws_bytes key;
    uint32_t count;
    uint32_t first, last, related; /* frames */
    const char *text;
} fault_group;

typedef struct {
    pws_arena *arena;
    const pws_timeline *timeline;
    const pws_only *only;
    pws_list groups;
} fault_groups;

/* It is the same in the capture and in its extract, where frames have other numbers. */
static int64_t subject_of(const pws_timeline *timeline, const pws_event *event)
{
    pws_stamp stamp = event->type == PWS_EVENT_SIB ? event->version->broadcast->first->stamp : event->stamp;

    if (event->type == PWS_EVENT_FAILURE) {
        const char *problem = event->failure->problem;

        return pws_hash((pws_bytes){(const uint8_t *)problem, strcspn(problem, "\"")}, 0);
    }
    if (event->type == PWS_EVENT_PAGING || event->type == PWS_EVENT_SCHEDULE || !stamp.clock)
        return 0;
    return pws_clock_timestamp(&timeline->clock, stamp);
}

static const char *word_fault(const fault_groups *all, const pws_event *event, const pws_fault *fault)
{
    GString *text = g_string_new(NULL);
    pws_only warning = pws_only_of(event);

    g_string_printf(text, "%s %s", fault->inconclusive ? "inconclusive" : pws_severity_name(fault->severity),
                    pws_findings[fault->finding].name);
    if (warning.is_set)
        pws_only_describe(&warning, g_string_append(text, ", "));
    if (fault->cell && !fault->cell->is_link)
        g_string_append_printf(text, ", %s", pws_cell_name(all->timeline, fault->cell));
    if (fault->box)
        g_string_append_printf(text, ", at fault: %s", fault->box);
    pws_fault_format(fault, g_string_append(text, ": "));
    g_string_append_c(text, '.');

    const char *kept = pws_arena_string(all->arena, text->str);

    g_string_free(text, TRUE);
    return kept;
}

static void count_fault(const pws_event *event, const pws_fault *fault, void *context)
{
    fault_groups *all = context;
    pws_only warning = pws_only_of(event);
    int64_t key[] = {fault->finding,
                     fault->severity,
                     fault->inconclusive,
                     warning.identifier,
                     warning.serial,
                     fault->cell ? fault->cell->ordinal : 0,
                     subject_of(all->timeline, event)};

    if (all->only->is_set && fault->finding == PWS_PAGED_WITHOUT_WARNING)
        return;

    fault_group *group = pws_arena_slot(all->arena, all->only, PWS_KEY(key), sizeof *group);

    if (group->count++ == 0) {
        group->key = (pws_bytes){pws_arena_copy(all->arena, key, sizeof key), sizeof key};
        group->first = event->stamp.frame;
        group->related = fault->related;
        group->text = word_fault(all, event, fault);
        pws_list_append(all->arena, &all->groups, group);
    }
    group->last = event->stamp.frame;
}

/* Free its arena. */
static fault_groups find_faults(const pws_timeline *timeline, const pws_only *only)
{
    fault_groups all = {pws_arena_new(), timeline, only, {0}};

    for (const pws_event *event = timeline->first_event; event; event = event->next) {
        if (!pws_only_excludes(only, event))
            pws_faults_visit(timeline, event, PWS_SECOND_PASS, count_fault, &all);
    }
    return all;
}

static bool are_same(const fault_groups *a, const fault_groups *b)
{
    for (uint32_t at = 0; at < a->groups.count; at++) {
        const fault_group *own = a->groups.items[at];
        const fault_group *other = pws_arena_find(b->arena, b->only, own->key);

        if (!other || other->count != own->count)
            return false;
    }
    return a->groups.count == b->groups.count;
}

static void add_frame(GHashTable *frames, uint32_t frame)
{
    g_hash_table_add(frames, GUINT_TO_POINTER(frame));
}

static void add_version(GHashTable *frames, const pws_version *version)
{
    const pws_event *events[] = {version->completion, version->paging, version->schedule, version->latest};

    add_frame(frames, version->first.frame);
    for (size_t i = 0; i < G_N_ELEMENTS(events); i++)
        add_frame(frames, events[i] ? events[i]->stamp.frame : 0);
    for (unsigned number = 0; number < PWS_MAX_SEGMENTS; number++) {
        if (version->assembly.held & pws_segment_bit(number))
            add_frame(frames, version->assembly.segments[number].frame);
    }
}

/* The frames that a reader will look for: those of the findings, each warning's way to its completion, and
 * each change of a cell's schedule. */
static GHashTable *find_evidence(const fault_groups *faults)
{
    const pws_timeline *timeline = faults->timeline;
    GHashTable *frames = g_hash_table_new(NULL, NULL);

    for (uint32_t at = 0; at < faults->groups.count; at++) {
        const fault_group *group = faults->groups.items[at];

        add_frame(frames, group->first);
        add_frame(frames, group->last);
        add_frame(frames, group->related);
    }
    for (uint32_t at = 0; at < timeline->versions.count; at++) {
        const pws_version *version = timeline->versions.items[at];

        if (pws_only_has(faults->only, version->broadcast->identifier, version->broadcast->serial))
            add_version(frames, version);
    }
    for (uint32_t at = 0; at < timeline->cells.count; at++) {
        const pws_intervals *listings = &((const pws_cell *)timeline->cells.items[at])->listings;

        for (uint32_t each = 0; each < listings->count; each++) {
            add_frame(frames, listings->items[each].first.frame);
            add_frame(frames, listings->items[each].last.frame);
        }
    }
    return frames;
}

static void receive(const pws_pdu *pdu, void *session)
{
    pws_session_receive(session, pdu);
}

static void add_comments(GArray *packets, const fault_groups *faults)
{
    for (uint32_t at = 0; at < faults->groups.count; at++) {
        const fault_group *group = faults->groups.items[at];
        pws_packet *packet = &g_array_index(packets, pws_packet, group->first - 1);
        GString *text = g_string_new(group->text);

        if (group->count > 1)
            g_string_append_printf(text, " It is found %u times, up to frame %u.", group->count, group->last);
        if (packet->original)
            g_string_append_printf(text, " This was frame %u of the input.", packet->original);
        pws_packet_add_comment(packet, g_string_free(text, FALSE));
    }
}

/* If the packets have the wanted faults, they get them as comments, which name the extract's own frames. */
static bool read_back(GArray *packets, const fault_groups *wanted)
{
    pws_arena *joined = pws_arena_new();
    pws_session *session = pws_session_new(&wanted->timeline->settings, pws_plain_join, joined);
    pws_replay replay = {session->timeline, receive, .context = session};

    for (guint i = 0; i < packets->len; i++) {
        const pws_packet *packet = &g_array_index(packets, pws_packet, i);

        pws_replay_frame(&replay, (pws_bytes){packet->octets->data, packet->octets->len},
                         packet->octets->len > PWS_MAX_PACKET, (pws_stamp){i + 1, 0, packet->when});
    }

    fault_groups found = find_faults(session->timeline, wanted->only);
    bool is_same = are_same(&found, wanted);

    if (is_same)
        add_comments(packets, &found);
    pws_arena_free(found.arena);
    pws_session_free(session);
    pws_arena_free(joined);
    return is_same;
}

/* A reader has settings of its own, and needs these to get the same findings. */
static char *introduce(const pws_settings *settings)
{
    return g_strdup_printf(
        "An extract by pws, with only what its findings about public warnings rest on. Each finding is a "
        "packet comment: filter for frame.comment. Paging has lost its records, and other messages their "
        "content. Repeats are left out, and counted in the frames between. The findings hold with the "
        "preferences pws.start_grace:%.0f, pws.cancel_grace:%.0f, pws.clock_tolerance:%.0f, "
        "pws.max_gap:%.0f, pws.cell_from_sib1:%s and pws.capture_complete:%s.",
        pws_seconds(settings->start_grace), pws_seconds(settings->cancel_grace),
        pws_seconds(settings->clock_tolerance), pws_seconds(settings->max_gap),
        settings->cell_from_sib1 ? "TRUE" : "FALSE", settings->complete ? "TRUE" : "FALSE");
}

/* Returns the smallest packets that have the faults, or NULL. */
static GArray *find_packets(const pws_journal *journal, const fault_groups *faults, pws_thinning *how)
{
    static const int64_t tolerances[] = {PWS_SECOND / 100, PWS_SECOND / 1000, 0, PWS_NONE};

    for (int others = journal->only.is_set ? 0 : PWS_OTHERS_KEPT; others <= PWS_OTHERS_KEPT; others++) {
        for (size_t i = 0; i < G_N_ELEMENTS(tolerances); i++) {
            how->others = (pws_others)others;
            how->tolerance = tolerances[i];

            GArray *packets = pws_thin(journal, how);

            if (read_back(packets, faults))
                return packets;
            g_array_unref(packets);
        }
    }
    return NULL;
}

pws_extract_result pws_extract_write(const pws_journal *journal, const pws_session *session, GByteArray *out)
{
    const pws_timeline *timeline = session->timeline;
    fault_groups faults = find_faults(timeline, &journal->only);
    pws_thinning how = {.evidence = find_evidence(&faults)};

    if (timeline->clock.number)
        how.start = pws_clock_timestamp(&timeline->clock, (pws_stamp){0, 1, 0}) - session->lead;

    GArray *packets = find_packets(journal, &faults, &how);
    pws_extract_result result = {"no extract of this input gives the same findings", 0, how.others,
                                 how.tolerance};

    if (packets) {
        char *introduction = introduce(&timeline->settings);

        pws_pcapng_write(packets, introduction, timeline->settings.dropped, out);
        result.problem = NULL;
        result.frames = packets->len;
        g_free(introduction);
        g_array_unref(packets);
    }
    g_hash_table_destroy(how.evidence);
    pws_arena_free(faults.arena);
    return result;
}
