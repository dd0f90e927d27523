/* The fields and subtrees that the plugin registers.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/view/fields.h"

#include "plugin/content/dci.h"
#include "plugin/content/identifier.h"

int pws_hf[HF_COUNT];
int pws_ett[ETT_COUNT];

/* clang-format off */
static const value_string scopes[] = {
    {0, "Cell, immediate display"}, {1, "PLMN"}, {2, "Tracking area"}, {3, "Cell, normal display"}, {0, NULL}};
static const value_string warning_types[] = {
    {0, "Earthquake"}, {1, "Tsunami"}, {2, "Earthquake and tsunami"}, {3, "Test"}, {4, "Other"}, {0, NULL}};
static const value_string trigger_types[] = {
    {1, "Each alert keeps its own area"}, {2, "The alerts share their areas"}, {0, NULL}};
static const value_string area_tags[] = {
    {PWS_AREA_WAIT, "Maximum wait time"}, {PWS_AREA_POLYGON, "Polygon"}, {PWS_AREA_CIRCLE, "Circle"}, {0, NULL}};
static const value_string indicators[] = {
    {0, "Reserved"}, {1, "Paging scheduling only"}, {2, "Short Message only"},
    {3, "Paging scheduling and Short Message"}, {0, NULL}};
static const value_string severities[] = {
    {PWS_NOTE, "note"}, {PWS_WARNING, "warning"}, {PWS_ERROR, "error"}, {0, NULL}};
static const value_string vrb_mappings[] = {{0, "Non-interleaved"}, {1, "Interleaved"}, {0, NULL}};
static const value_string tb_scalings[] = {{0, "1"}, {1, "0.5"}, {2, "0.25"}, {3, "Reserved"}, {0, NULL}};

#define FIELD(id, name, filter, type, display, strings, mask, blurb) \
    {&pws_hf[id], {name, filter, type, display, strings, mask, blurb, HFILL}}
#define PLAIN(id, name, filter, type, blurb) FIELD(id, name, filter, type, BASE_NONE, NULL, 0, blurb)
#define NUMBER(id, name, filter, blurb) FIELD(id, name, filter, FT_UINT32, BASE_DEC, NULL, 0, blurb)
#define NAMED(id, name, filter, names) FIELD(id, name, filter, FT_UINT8, BASE_DEC, VALS(names), 0, NULL)
#define FLAG(id, name, filter, bits, mask) FIELD(id, name, filter, FT_BOOLEAN, bits, NULL, mask, NULL)

static hf_register_info fields[] = {
    PLAIN(HF_REBUILT, "Rebuilt from a log's text", "pws.rebuilt", FT_BOOLEAN, "The fields are the log's, and the octets ours"),
    PLAIN(HF_RAT, "Radio technology", "pws.rat", FT_STRING, NULL),
    NUMBER(HF_SIB, "SIB", "pws.sib", NULL),
    NUMBER(HF_CELL, "Cell", "pws.cell", "Cells are numbered from 1 as they appear in the capture"),
    PLAIN(HF_CELL_PLMN, "PLMN", "pws.cell.plmn", FT_STRING, "The first one in SIB1"),
    FIELD(HF_CELL_ID, "Cell identity", "pws.cell.id", FT_UINT64, BASE_HEX, NULL, 0, NULL),
    NUMBER(HF_CELL_TAC, "Tracking area code", "pws.cell.tac", NULL),
    NUMBER(HF_CELL_ARFCN, "ARFCN", "pws.cell.arfcn", NULL),
    NUMBER(HF_CELL_PCI, "Physical cell identity", "pws.cell.pci", NULL),
    NUMBER(HF_CELL_CARRIER, "Carrier", "pws.cell.carrier", NULL),
    FIELD(HF_MESSAGE_ID, "Message identifier", "pws.message_id", FT_UINT16, BASE_DEC, NULL, 0, NULL),
    FIELD(HF_SERIAL, "Serial number", "pws.serial", FT_UINT16, BASE_HEX, NULL, 0, NULL),
    FIELD(HF_SERIAL_SCOPE, "Geographical scope", "pws.serial.scope", FT_UINT16, BASE_DEC, VALS(scopes),
          PWS_SERIAL_SCOPE, NULL),
    FIELD(HF_SERIAL_CODE, "Message code", "pws.serial.code", FT_UINT16, BASE_DEC, NULL, PWS_SERIAL_CODE, NULL),
    FIELD(HF_SERIAL_UPDATE, "Update number", "pws.serial.update", FT_UINT16, BASE_DEC, NULL, PWS_SERIAL_UPDATE, NULL),
    FLAG(HF_SERIAL_USER_ALERT, "Emergency user alert", "pws.serial.user_alert", 16, PWS_SERIAL_USER_ALERT),
    FLAG(HF_SERIAL_POPUP, "Popup", "pws.serial.popup", 16, PWS_SERIAL_POPUP),

    PLAIN(HF_SEGMENT, "Segment", "pws.segment", FT_NONE, NULL),
    NUMBER(HF_SEGMENT_NUMBER, "Number", "pws.segment.number", "From 0"),
    PLAIN(HF_SEGMENT_LAST, "Last segment", "pws.segment.last", FT_BOOLEAN, NULL),
    NUMBER(HF_SEGMENT_MESSAGE_LENGTH, "Text length", "pws.segment.message_length", "In octets"),
    NUMBER(HF_SEGMENT_AREA_LENGTH, "Coordinates length", "pws.segment.area_length", "In octets"),
    FIELD(HF_SEGMENT_DCS, "Data coding scheme", "pws.segment.dcs", FT_UINT8, BASE_HEX, NULL, 0, NULL),
    FIELD(HF_WARNING_TYPE, "Warning type", "pws.warning_type", FT_UINT16, BASE_DEC, VALS(warning_types),
          PWS_WARNING_TYPE_VALUE, NULL),
    FLAG(HF_WARNING_USER_ALERT, "Emergency user alert", "pws.warning_type.user_alert", 16, PWS_WARNING_TYPE_USER_ALERT),
    FLAG(HF_WARNING_POPUP, "Popup", "pws.warning_type.popup", 16, PWS_WARNING_TYPE_POPUP),
    PLAIN(HF_CPNERU, "A modem reports", "pws.cpneru", FT_STRING, "TS 27.007 8.70"),

    PLAIN(HF_COMPLETE, "Completes the warning", "pws.complete", FT_BOOLEAN, NULL),
    PLAIN(HF_REASSEMBLED_IN, "Reassembled in", "pws.reassembled_in", FT_FRAMENUM, NULL),
    PLAIN(HF_REPEAT_OF, "Repeat of the warning in", "pws.repeat_of", FT_FRAMENUM, NULL),
    PLAIN(HF_REPETITION_PERIOD, "Observed repetition period", "pws.repetition_period", FT_RELATIVE_TIME, NULL),
    PLAIN(HF_BURST_PERIOD, "Observed period of bursts", "pws.burst_period", FT_RELATIVE_TIME, NULL),
    PLAIN(HF_ADVICE, "To avoid empty segments", "pws.advice", FT_STRING, NULL),
    NAMED(HF_SEVERITY, "Severity of a finding", "pws.severity", severities),
    PLAIN(HF_INCONCLUSIVE, "Inconclusive", "pws.inconclusive", FT_BOOLEAN, "The capture cannot prove the finding"),
    PLAIN(HF_RELATED_FRAME, "Evidence in", "pws.related_frame", FT_FRAMENUM, "The other frame that a finding rests on"),
    PLAIN(HF_FRAGMENTS, "Text segments", "pws.fragments", FT_NONE, NULL),
    PLAIN(HF_FRAGMENT, "Text segment", "pws.fragment", FT_FRAMENUM, NULL),
    NUMBER(HF_FRAGMENT_COUNT, "Segment count", "pws.fragment.count", NULL),
    NUMBER(HF_REASSEMBLED_LENGTH, "Reassembled length", "pws.reassembled_length", NULL),
    PLAIN(HF_AREA_FRAGMENTS, "Coordinates segments", "pws.area_fragments", FT_NONE, NULL),
    PLAIN(HF_AREA_FRAGMENT, "Coordinates segment", "pws.area_fragment", FT_FRAMENUM, NULL),

    PLAIN(HF_TEXT, "Text", "pws.text", FT_STRING, "What a phone would show"),
    PLAIN(HF_INTENDED_TEXT, "Probably meant", "pws.intended_text", FT_STRING, "The reading that makes sense of a garbled text"),
    PLAIN(HF_LANGUAGE, "Language", "pws.language", FT_STRING, "ISO 639"),
    PLAIN(HF_CB_DATA, "CB data", "pws.cb_data", FT_BYTES, NULL),
    FIELD(HF_DCS, "Data coding scheme", "pws.dcs", FT_UINT8, BASE_HEX, NULL, 0, NULL),
    PLAIN(HF_DCS_ALPHABET, "Alphabet", "pws.dcs.alphabet", FT_STRING, NULL),
    NUMBER(HF_DCS_CLASS, "Message class", "pws.dcs.class", NULL),
    PLAIN(HF_DCS_COMPRESSED, "Compressed", "pws.dcs.compressed", FT_BOOLEAN, NULL),
    NUMBER(HF_PAGE_COUNT, "Number of pages", "pws.page_count", NULL),
    NUMBER(HF_PAGE, "Page", "pws.page", "From 1"),
    PLAIN(HF_PAGE_HEADER, "User data header", "pws.page.header", FT_BYTES, NULL),
    PLAIN(HF_PAGE_TEXT, "Page text", "pws.page.text", FT_STRING, NULL),
    PLAIN(HF_PAGE_DATA, "Page data", "pws.page.data", FT_BYTES, NULL),
    PLAIN(HF_PAGE_PADDING, "Padding", "pws.page.padding", FT_BYTES, NULL),
    NUMBER(HF_PAGE_LENGTH, "Length", "pws.page.length", "The octets in use"),
    PLAIN(HF_TRAILING, "Octets outside any page", "pws.trailing", FT_BYTES, NULL),
    NAMED(HF_TRIGGER_TYPE, "Trigger type", "pws.trigger.type", trigger_types),
    NUMBER(HF_TRIGGER_LENGTH, "Trigger length", "pws.trigger.length", NULL),
    FIELD(HF_TRIGGER_MESSAGE_ID, "Triggered identifier", "pws.trigger.message_id", FT_UINT16, BASE_DEC, NULL, 0, NULL),
    FIELD(HF_TRIGGER_SERIAL, "Triggered serial number", "pws.trigger.serial", FT_UINT16, BASE_HEX, NULL, 0, NULL),

    PLAIN(HF_AREA, "Warning area", "pws.area", FT_BYTES, NULL),
    PLAIN(HF_AREA_ELEMENT, "Element", "pws.area.element", FT_NONE, NULL),
    NAMED(HF_AREA_TAG, "Tag", "pws.area.tag", area_tags),
    NUMBER(HF_AREA_LENGTH, "Length", "pws.area.length", "In octets, with the header"),
    PLAIN(HF_AREA_POINT, "Point", "pws.area.point", FT_NONE, NULL),
    PLAIN(HF_AREA_LATITUDE, "Latitude", "pws.area.latitude", FT_DOUBLE, "In degrees"),
    PLAIN(HF_AREA_LONGITUDE, "Longitude", "pws.area.longitude", FT_DOUBLE, "In degrees"),
    PLAIN(HF_AREA_RADIUS, "Radius", "pws.area.radius", FT_DOUBLE, "In metres"),
    NUMBER(HF_AREA_MAX_WAIT, "Maximum wait time", "pws.area.max_wait", "In seconds; 255 is the device's default"),
    PLAIN(HF_AREA_CONTAINS_UE, "The area contains the phone", "pws.area.contains_ue", FT_BOOLEAN, NULL),

    PLAIN(HF_PAGED_IN, "Paged in", "pws.paged_in", FT_FRAMENUM, NULL),
    PLAIN(HF_LATENCY, "Time from paging", "pws.latency", FT_RELATIVE_TIME, NULL),
    PLAIN(HF_SCHEDULED_IN, "Scheduled by SIB1 in", "pws.scheduled_in", FT_FRAMENUM, NULL),
    PLAIN(HF_FIRST_SEGMENT_IN, "First segment in", "pws.first_segment_in", FT_FRAMENUM, NULL),
    NUMBER(HF_SCHEDULED_SIB, "Scheduled warning SIB", "pws.scheduled_sib", NULL),
    PLAIN(HF_WARNING_IN, "Its warning completes in", "pws.warning_in", FT_FRAMENUM, NULL),

    PLAIN(HF_UE_STANDARD, "Standard phone", "pws.ue.standard", FT_STRING, NULL),
    PLAIN(HF_UE_LEGACY, "LTE phone before Release 15", "pws.ue.legacy", FT_STRING, NULL),
    PLAIN(HF_UE_NO_EMPTY, "Phone that refuses empty segments", "pws.ue.no_empty", FT_STRING, NULL),
    PLAIN(HF_UE_RELEASE_AREA, "Phone that releases coordinates", "pws.ue.release_area", FT_STRING, NULL),
    PLAIN(HF_UE_STOP_ON_ZERO, "Phone that stops on a 0 bit", "pws.ue.stop_on_zero", FT_STRING, NULL),
    PLAIN(HF_UE_ANDROID, "Stock Android", "pws.ue.android", FT_STRING, "With its defaults for the SIM"),
    PLAIN(HF_UE_REASON, "Reason", "pws.ue.reason", FT_STRING, NULL),
    PLAIN(HF_UE_CAUSE_IN, "Caused in", "pws.ue.cause_in", FT_FRAMENUM, NULL),

    PLAIN(HF_PAGING_ETWS, "etws-Indication", "pws.paging.etws", FT_BOOLEAN, NULL),
    PLAIN(HF_PAGING_CMAS, "cmas-Indication", "pws.paging.cmas", FT_BOOLEAN, NULL),
    FIELD(HF_DIRECT_INDICATION, "Direct Indication information", "pws.direct_indication", FT_UINT8, BASE_HEX, NULL, 0,
          "TS 36.331 6.6"),
    PLAIN(HF_DCI_HINT, "Hint", "pws.dci.hint", FT_STRING, "Why this DCI looks mistyped"),
    NAMED(HF_DCI_INDICATOR, "Short Messages Indicator", "pws.dci.indicator", indicators),
    FIELD(HF_SHORT_MESSAGE, "Short Message", "pws.short_message", FT_UINT8, BASE_HEX, NULL, 0, NULL),
    FLAG(HF_SHORT_SI, "systemInfoModification", "pws.short_message.si_modification", 8, PWS_SHORT_MESSAGE_SI),
    FLAG(HF_SHORT_WARNING, "etwsAndCmasIndication", "pws.short_message.etws_cmas", 8, PWS_SHORT_MESSAGE_WARNING),
    FLAG(HF_SHORT_STOP, "stopPagingMonitoring", "pws.short_message.stop_monitoring", 8, PWS_SHORT_MESSAGE_STOP),
    FLAG(HF_SHORT_EDRX, "systemInfoModification-eDRX", "pws.short_message.si_modification_edrx", 8,
         PWS_SHORT_MESSAGE_EDRX),
    FIELD(HF_SHORT_UNUSED, "Unused", "pws.short_message.unused", FT_UINT8, BASE_HEX, NULL, PWS_SHORT_MESSAGE_UNUSED,
          NULL),
    NUMBER(HF_DCI_FREQUENCY, "Frequency domain resource assignment", "pws.dci.frequency", NULL),
    NUMBER(HF_DCI_TIME, "Time domain resource assignment", "pws.dci.time", NULL),
    NAMED(HF_DCI_VRB_TO_PRB, "VRB-to-PRB mapping", "pws.dci.vrb_to_prb", vrb_mappings),
    NUMBER(HF_DCI_MCS, "Modulation and coding scheme", "pws.dci.mcs", NULL),
    NAMED(HF_DCI_TB_SCALING, "TB scaling", "pws.dci.tb_scaling", tb_scalings),
    FIELD(HF_DCI_TRS, "TRS availability indication", "pws.dci.trs", FT_UINT8, BASE_HEX, NULL, 0, NULL),
    FIELD(HF_DCI_RESERVED, "Reserved", "pws.dci.reserved", FT_UINT32, BASE_HEX, NULL, 0, NULL),

    PLAIN(HF_REQUEST_PROTOCOL, "Interface protocol", "pws.request.protocol", FT_STRING, NULL),
    PLAIN(HF_REQUEST_CANCEL, "Cancels", "pws.request.cancel", FT_BOOLEAN, NULL),
    PLAIN(HF_REQUEST_CANCEL_ALL, "Cancels all warnings", "pws.request.cancel_all", FT_BOOLEAN, NULL),
    PLAIN(HF_REQUEST_CONCURRENT, "Concurrent with running warnings", "pws.request.concurrent", FT_BOOLEAN, NULL),
    NUMBER(HF_REQUEST_PERIOD, "Requested repetition period", "pws.request.period", "In seconds"),
    NUMBER(HF_REQUEST_BROADCASTS, "Requested broadcasts", "pws.request.broadcasts", NULL),
    FIELD(HF_REQUEST_IN, "Requested in", "pws.request_in", FT_FRAMENUM, BASE_NONE,
          FRAMENUM_TYPE(FT_FRAMENUM_REQUEST), 0, NULL),
    PLAIN(HF_FORWARDED_IN, "Passed on in", "pws.forwarded_in", FT_FRAMENUM, NULL),
    FIELD(HF_BROADCAST_IN, "Broadcast in", "pws.broadcast_in", FT_FRAMENUM, BASE_NONE,
          FRAMENUM_TYPE(FT_FRAMENUM_RESPONSE), 0, NULL),
    PLAIN(HF_DELAY_TO_FIRST, "Time from request to first segment", "pws.request.to_first_segment", FT_RELATIVE_TIME,
          NULL),
    PLAIN(HF_DELAY_TO_COMPLETE, "Time from request to completion", "pws.request.to_complete", FT_RELATIVE_TIME, NULL),
    PLAIN(HF_PATH, "Path", "pws.path", FT_STRING, NULL),
    PLAIN(HF_REQUEST_TEST, "Test Flag", "pws.request.test", FT_BOOLEAN, "The request is not to be broadcast"),
    PLAIN(HF_REQUEST_RAT, "RAT selector", "pws.request.rat", FT_STRING, NULL),
    PLAIN(HF_REQUEST_REPEAT_OF, "Already running since", "pws.request.repeat_of", FT_FRAMENUM, "The first request wins"),
    PLAIN(HF_ENDED_IN, "Cancelled or replaced in", "pws.ended_in", FT_FRAMENUM, NULL),
    FIELD(HF_RESPONSE_IN, "Response in", "pws.response_in", FT_FRAMENUM, BASE_NONE,
          FRAMENUM_TYPE(FT_FRAMENUM_RESPONSE), 0, NULL),

    PLAIN(HF_RESPONSE, "Response or indication", "pws.response", FT_STRING, NULL),
    PLAIN(HF_RESPONSE_PROTOCOL, "Interface protocol", "pws.response.protocol", FT_STRING, NULL),
    PLAIN(HF_RESPONSE_REFUSED, "Refused", "pws.response.refused", FT_BOOLEAN, NULL),
    PLAIN(HF_RESPONSE_CAUSE, "Cause", "pws.response.cause", FT_STRING, NULL),
    PLAIN(HF_RESPONSE_TIME, "Time from request", "pws.response.time", FT_RELATIVE_TIME, NULL),

    NUMBER(HF_TARGET_COUNT, "Entries in a list", "pws.target.count", NULL),
    FIELD(HF_TARGET_CELL, "Listed cell", "pws.target.cell", FT_UINT64, BASE_HEX, NULL, 0, NULL),
    FIELD(HF_TARGET_TAC, "Listed tracking area", "pws.target.tac", FT_UINT64, BASE_DEC, NULL, 0, NULL),
    FIELD(HF_TARGET_EMERGENCY_AREA, "Listed emergency area", "pws.target.emergency_area", FT_UINT64, BASE_HEX, NULL, 0, NULL),
    FIELD(HF_TARGET_NODE, "Listed base station", "pws.target.node", FT_UINT64, BASE_HEX, NULL, 0, NULL),

    FIELD(HF_HANDSET_MESSAGE_ID, "Message identifier", "pws.handset.message_id", FT_UINT16, BASE_DEC, NULL, 0, NULL),
    FIELD(HF_HANDSET_SERIAL, "Serial number", "pws.handset.serial", FT_UINT16, BASE_HEX, NULL, 0, NULL),
    NUMBER(HF_HANDSET_PAGE, "Page", "pws.handset.page", "From 1"),
    PLAIN(HF_HANDSET_TEXT, "Text in the phone", "pws.handset.text", FT_STRING, NULL),
    PLAIN(HF_HANDSET_LANGUAGE, "Language", "pws.handset.language", FT_STRING, NULL),
    PLAIN(HF_HANDSET_AREA, "Area in the phone", "pws.handset.area", FT_STRING, NULL),
    PLAIN(HF_HANDSET_OUTCOME, "Outcome", "pws.handset.outcome", FT_STRING, "As far as this record tells"),
    PLAIN(HF_HANDSET_REASON, "Reason", "pws.handset.reason", FT_STRING, "In the phone's own words"),
    PLAIN(HF_HANDSET_CHANNELS_ON, "Channels on", "pws.handset.channels_on", FT_STRING, "A later range overrules it"),
    PLAIN(HF_HANDSET_CHANNELS_OFF, "Channels off", "pws.handset.channels_off", FT_STRING, "A later range overrules it"),
    PLAIN(HF_HANDSET_RECEIVED_IN, "Received by the phone in", "pws.handset.received_in", FT_FRAMENUM, NULL),
    PLAIN(HF_HANDSET_DECIDED_IN, "Shown or dropped in", "pws.handset.decided_in", FT_FRAMENUM, NULL),
};
/* clang-format on */

G_STATIC_ASSERT(G_N_ELEMENTS(fields) == HF_COUNT);
G_STATIC_ASSERT(HF_TARGET_NODE - HF_TARGET_CELL == PWS_TARGET_NODE);
G_STATIC_ASSERT(HF_UE_ANDROID - HF_UE_STANDARD + 1 == PWS_MODELS);

void pws_fields_register(int proto)
{
    int *subtrees[ETT_COUNT];

    for (int i = 0; i < HF_COUNT; i++)
        pws_hf[i] = -1;
    for (int i = 0; i < ETT_COUNT; i++) {
        pws_ett[i] = -1;
        subtrees[i] = &pws_ett[i];
    }
    proto_register_field_array(proto, fields, HF_COUNT);
    proto_register_subtree_array(subtrees, ETT_COUNT);
}
