/* Public Warning System (CMAS, EU-Alert, ETWS) in NR and LTE: the plugin's entry points and
 * preferences.
 *
 * A postdissector sees every RRC and network PDU, whatever carried it. On the first pass it feeds
 * them to the capture's session and keeps the resulting events with the frame; every pass draws
 * from those.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#define WS_BUILD_DLL
#include "plugin/compat.h"

#include "plugin/capture/carriers.h"
#include "plugin/capture/fragments.h"
#include "plugin/capture/frame.h"
#include "plugin/capture/shortcut.h"
#include "plugin/extract/replay.h"
#include "plugin/fapi/dissector.h"
#include "plugin/fapi/message.h"
#include "plugin/logs/dissector.h"
#include "plugin/logs/logcat_frames.h"
#include "plugin/phone/session.h"
#include "plugin/taps/extract_tap.h"
#include "plugin/taps/repeats.h"
#include "plugin/taps/report_tap.h"
#include "plugin/taps/taps.h"
#include "plugin/timeline/event.h"
#include "plugin/timeline/timeline.h"
#include "plugin/view/view.h"
#include "reassembly/tables.h"

#include <epan/prefs.h>
#include <wiretap/wtap.h>
#include <wsutil/report_message.h>

/* A year. Times stay far from overflowing when a few graces are added to them. */
#define MAX_GRACE_SECONDS (366 * 24 * 3600)

static int proto_pws = -1;
static dissector_handle_t postdissector;

static pws_pref_bool pref_cell_from_sib1 = true;
static const char *pref_ue_location = "";
static const char *pref_sim = "";
static unsigned pref_start_grace = PWS_START_GRACE_SECONDS;
static unsigned pref_cancel_grace = PWS_CANCEL_GRACE_SECONDS;
static unsigned pref_clock_tolerance = PWS_CLOCK_TOLERANCE_SECONDS;
static unsigned pref_max_gap = PWS_MAX_GAP_SECONDS;
static pws_pref_bool pref_capture_complete;
static unsigned pref_dropped_packets;
static int pref_coreset0_width;
static unsigned pref_trs_bits;

/* These live from the opening of a capture, or a change of preferences, until the next. */
static pws_session *session;
static packet_info *current_frame; /* for the reassembly tables, while the session receives a PDU */
static bool may_be_from_handset;   /* the current frame */
/* The first event of each frame that has any. It is smaller and quicker than p_add_proto_data. */
static pws_list first_events;
static pws_replay replay; /* if the capture is an extract */
static bool told_to_reload;

static void receive_pdu(const pws_pdu *pdu, void *context)
{
    const pws_event **first = context;

    /* A record that could not be read does not say which kind of log it is from. */
    may_be_from_handset |= pws_pdu_is_from_handset(pdu->kind) || (pdu->problem && pdu->origin.line);

    const pws_event *event = pws_session_receive(session, pdu);

    if (pws_extract_is_wanted())
        pws_extract_tap_add(session, pdu, event);
    if (!*first)
        *first = event;
}

/* Returns the first event to show with the frame, or NULL. */
static const pws_event *read_frame(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree)
{
    const pws_event *first = NULL;

    if (pws_link_type(pinfo) == WTAP_ENCAP_WIRESHARK_UPPER_PDU && pws_is_extract_frame(pws_bytes_of(tvb))) {
        pws_finder finder = {.pinfo = pinfo};
        pws_slice frame = pws_slice_of(tvb);

        pws_finder_read_record(&finder);
        replay.context = &first;
        return pws_replay_frame(&replay, frame.bytes, pws_slice_is_cut(frame), finder.pdu.stamp) ? first
                                                                                                 : NULL;
    }
    pws_logcat_frames_read(tvb, pinfo);
    pws_frame_find(tvb, pinfo, tree, session->arena, receive_pdu, &first);
    return first;
}

static void find_lead(packet_info *pinfo)
{
    pws_finder finder = {.pinfo = pinfo};

    pws_finder_read_record(&finder);
    pws_session_find_lead(session, may_be_from_handset || finder.pdu.untimed ? NULL : &finder.pdu.stamp.when);
}

static const pws_event *analyse(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree)
{
    /* Wireshark decides whether to build trees before it tells us that we were switched on. */
    if (!tree && !told_to_reload) {
        told_to_reload = true;
        report_warning(
            "PWS was enabled while this capture was open. Reload the capture to see its warnings.");
    }
    /* A frame that a read filter dropped leaves its number to the next. */
    if (first_events.count && pws_event_at(&first_events, first_events.count - 1)->stamp.frame == pinfo->num)
        first_events.count--;

    /* pws-check reads each frame once. */
    bool is_read_once = pws_shortcut_is_on() && pws_document_is_wanted();

    if (is_read_once && !pws_extract_is_wanted())
        pws_repeats_forget(session->timeline);
    current_frame = pinfo;
    may_be_from_handset = false;

    const pws_event *first = read_frame(tvb, pinfo, tree);

    if (!session->has_lead)
        find_lead(pinfo);
    if (first && !is_read_once)
        pws_list_append(session->arena, &first_events, (void *)first);
    return first;
}

static int dissect_pws(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data _U_)
{
    if (!session)
        return 0;

    pinfo->current_proto = "PWS";

    bool visited = PINFO_FD_VISITED(pinfo);
    const pws_event *first =
        visited ? pws_event_at(&first_events, pws_events_from_frame(&first_events, pinfo->num))
                : analyse(tvb, pinfo, tree);

    if (!first || first->stamp.frame != pinfo->num)
        return 0;

    pws_view view = {
        session,      pinfo, tvb, visited ? PWS_SECOND_PASS : PWS_FIRST_PASS, (unsigned)pref_coreset0_width,
        pref_trs_bits};

    if (!pws_view_draw(&view, tree, first))
        return 0;
    pws_taps_queue(&view, first);
    return (int)tvb_captured_length(tvb);
}

static void open_capture(void)
{
    bool enabled = proto_is_protocol_enabled(find_protocol_by_id(proto_pws));
    pws_settings settings = pws_settings_default();

    /* Wanted fields make Wireshark build a tree for every frame, so a disabled protocol wants none. */
    pws_frame_prepare(postdissector, enabled);
    settings.cell_from_sib1 = pref_cell_from_sib1;
    settings.start_grace = MIN(pref_start_grace, MAX_GRACE_SECONDS) * PWS_SECOND;
    settings.cancel_grace = MIN(pref_cancel_grace, MAX_GRACE_SECONDS) * PWS_SECOND;
    settings.clock_tolerance = MIN(pref_clock_tolerance, MAX_GRACE_SECONDS) * PWS_SECOND;
    settings.max_gap = CLAMP(pref_max_gap, 1, MAX_GRACE_SECONDS) * PWS_SECOND;
    settings.complete = pref_capture_complete;
    settings.dropped = pref_dropped_packets;
    settings.has_location = pws_geo_parse(pref_ue_location, &settings.location);
    (void)pws_sim_parse(pref_sim, &settings.sim);
    told_to_reload = false;
    if (!enabled)
        return;
    session = pws_session_new(&settings, pws_tables_join, &current_frame);
    replay = (pws_replay){session->timeline, .receive = receive_pdu};
}

static void close_capture(void)
{
    g_clear_pointer(&session, pws_session_free);
    first_events = (pws_list){0};
    pws_logcat_frames_forget();
}

static void check_preferences(void)
{
    pws_point location;

    if (*pref_ue_location && !pws_geo_parse(pref_ue_location, &location))
        report_failure("The preference pws.ue_location is not a location, and is ignored: " PWS_GEO_FORM ".");
    if (*pref_sim && !pws_sim_parse(pref_sim, &(pws_sim){0}))
        report_failure("The preference pws.sim is no SIM, and is ignored: " PWS_SIM_FORM ".");
}

static void register_preferences(void)
{
    static const enum_val_t widths[] = {{"unknown", "Unknown", 0}, {"12", "12", 12}, {"15", "15", 15},
                                        {"20", "20", 20},          {"24", "24", 24}, {"48", "48", 48},
                                        {"96", "96", 96},          {NULL, NULL, 0}};
    module_t *module = prefs_register_protocol(proto_pws, check_preferences);

    prefs_register_string_preference(module, "ue_location", "Phone's location (lat,lon)",
                                     "Where the phone models stand, in degrees, such as 48.137,11.575. "
                                     "Leave it empty for no geo-fencing.",
                                     &pref_ue_location);
    prefs_register_string_preference(
        module, "sim", "Phone's SIM (MCC or MCC-MNC)",
        "It picks the settings of the Android model. Leave it empty for a SIM of the cell's PLMN.",
        &pref_sim);
    prefs_register_bool_preference(
        module, "cell_from_sib1", "Tell cells apart by SIB1",
        "Turn this off for a base station's capture that mixes the SIB1s of several "
        "cells without saying which frame is whose.",
        &pref_cell_from_sib1);
    prefs_register_uint_preference(
        module, "start_grace", "Seconds allowed to act on a request",
        "The time that a cell gets to start a broadcast, and a hop to pass a request on.", 10,
        &pref_start_grace);
    prefs_register_uint_preference(module, "cancel_grace", "Seconds allowed after a cancel",
                                   "A segment later than this after its cancel is a finding.", 10,
                                   &pref_cancel_grace);
    prefs_register_uint_preference(
        module, "clock_tolerance", "Seconds that two clocks may differ",
        "A cell gets this much more time where its request is on another interface of the capture.", 10,
        &pref_clock_tolerance);
    prefs_register_uint_preference(module, "max_gap", "Longest gap in a recording, in seconds",
                                   "A cell that is not heard for longer was not being recorded.", 10,
                                   &pref_max_gap);
    prefs_register_bool_preference(module, "capture_complete", "The capture is complete",
                                   "Nothing is missing between its first and last frame, so an absence is a "
                                   "fault and never inconclusive.",
                                   &pref_capture_complete);
    prefs_register_uint_preference(
        module, "dropped_packets", "Packets that the recorder dropped",
        "As in Statistics > Capture File Properties, which a dissector cannot read.", 10,
        &pref_dropped_packets);
    prefs_register_enum_preference(module, "coreset0_width", "CORESET 0 width",
                                   "In resource blocks. The scheduling fields of the paging DCI need it.",
                                   &pref_coreset0_width, widths, FALSE);
    prefs_register_uint_preference(module, "trs_bits", "TRS availability bits",
                                   "The size of the paging DCI's TRS availability indication, 0 to 6.", 10,
                                   &pref_trs_bits);
    pws_frame_register(proto_pws, module);
}

static void proto_register_pws(void)
{
    proto_pws = proto_register_protocol("Public Warning System", "PWS", "pws");
    /* It has no name, so that no exported PDU can call it in mid-frame. A protocol in name only spares every
     * frame the cost of a layer. */
    postdissector = create_dissector_handle(
        dissect_pws, proto_register_protocol_in_name_only("PWS postdissector", "PWS postdissector",
                                                          "pws_postdissector", proto_pws, FT_PROTOCOL));
    register_postdissector(postdissector);
    register_init_routine(open_capture);
    register_cleanup_routine(close_capture);
    register_preferences();
    pws_carriers_register(proto_pws);
    pws_fapi_register(proto_pws);
    pws_log_dissector_register();
    pws_tables_register();
    pws_view_register(proto_pws);
    pws_taps_register(proto_pws, &session);
}

static bool is_fapi(pws_bytes start, size_t length)
{
    return pws_fapi_recognise(start, length) != PWS_FAPI_NONE;
}

static void proto_reg_handoff_pws(void)
{
    pws_carriers_handoff();
    pws_fapi_handoff();
    pws_fragments_set_test(is_fapi);
}

WS_DLL_PUBLIC_DEF const char plugin_version[] = PWS_VERSION;
WS_DLL_PUBLIC_DEF const int plugin_want_major = WIRESHARK_VERSION_MAJOR;
WS_DLL_PUBLIC_DEF const int plugin_want_minor = WIRESHARK_VERSION_MINOR;

WS_DLL_PUBLIC void plugin_register(void);

void plugin_register(void)
{
    static const proto_plugin plugin = {proto_register_pws, proto_reg_handoff_pws};

    proto_register_plugin(&plugin);
}

#if PWS_HAS_PLUGIN_DESCRIBE
WS_DLL_PUBLIC uint32_t plugin_describe(void);

uint32_t plugin_describe(void)
{
    return WS_PLUGIN_DESC_DISSECTOR;
}
#endif
