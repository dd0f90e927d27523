/* Decodes the messages of logcat that tell of cell broadcast, in Android 9 to 15. docs/limits.md says which
 * of them were seen in real logs.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/handset/android_lines.h"

#include "plugin/handset/android.h"
#include "plugin/handset/scan.h"
#include "plugin/handset/sms_cb_message.h"

#define MIN_CUT_TAG 23
#define MAX_REASON 80 /* characters */

static const char *const tag_names[PWS_TAGS] = {[PWS_TAG_OTHER] = "",
                                                [PWS_TAG_RIL] = "RILJ",
                                                [PWS_TAG_MANAGER] = "CellBroadcastServiceManager",
                                                [PWS_TAG_HANDLER] = "GsmCellBroadcastHandler",
                                                [PWS_TAG_APP] = "CBAlertService",
                                                [PWS_TAG_DIALOG] = "CellBroadcastAlertDialog"};

#define NEW_SERIAL "Use a new serial number, or count the update number up"
#define VENDOR "The phone's vendor has set this"
#define RAW_PDU "[UNSL]< UNSOL_RESPONSE_NEW_BROADCAST_SMS "
#define NEW_LIST "> GSM_SET_BROADCAST_CONFIG with "
#define LIST_ITEM "SmsBroadcastConfigInfo: Id ["
#define BY_TYPE "ignoring alert of type "

typedef struct {
    pws_android_tag tag;
    const char *start;
    pws_handset_record_type type;
    pws_handset_outcome outcome;
    const char *advice;
} known_line;

#define DROP(start, advice)                                                                                  \
    {                                                                                                        \
        PWS_TAG_APP, start, PWS_RECORD_DROPPED, PWS_HANDSET_IGNORED, advice                                  \
    }
#define UNDECODED(tag, start, advice)                                                                        \
    {                                                                                                        \
        tag, start, PWS_RECORD_UNDECODED, PWS_HANDSET_IGNORED, advice                                        \
    }
#define OUTSIDE(start)                                                                                       \
    {                                                                                                        \
        PWS_TAG_HANDLER, start, PWS_RECORD_OUTSIDE, PWS_HANDSET_OUTSIDE_AREA,                                \
            "Move the phone into the area, or turn its location off, and use a new serial number"            \
    }

/* In the order of a message's path through the phone. */
static const known_line known_lines[] = {
    {PWS_TAG_RIL, NEW_LIST, .type = PWS_RECORD_CHANNELS},
    {PWS_TAG_RIL, LIST_ITEM, .type = PWS_RECORD_CHANNELS},
    {PWS_TAG_RIL, RAW_PDU, .type = PWS_RECORD_MESSAGE},
    UNDECODED(PWS_TAG_MANAGER, "GSM CB message ignored", VENDOR),
    UNDECODED(PWS_TAG_HANDLER, "Can't create SmsCbHeader", "Check the data coding scheme"),
    UNDECODED(PWS_TAG_HANDLER, "Error in decoding SMS CB pdu", "Check the page count and the page lengths"),
    {PWS_TAG_HANDLER, "Duplicate message detected", PWS_RECORD_DUPLICATE, PWS_HANDSET_DUPLICATE, NEW_SERIAL},
    {PWS_TAG_HANDLER, "Not a duplicate message", .type = PWS_RECORD_NEW},
    OUTSIDE("Waiting: broadcast location timed out"),
    OUTSIDE("Waiting: broadcast not required"),
    OUTSIDE(PWS_LINE_OUTSIDE),
    {PWS_TAG_HANDLER, "Dispatching emergency SMS CB", .type = PWS_RECORD_DISPATCHED},
    {PWS_TAG_HANDLER, "Dispatching SMS CB", .type = PWS_RECORD_DISPATCHED},
    DROP("received undefined channels: ", "The phone does not list this identifier for its SIM, so use "
                                          "another of either"),
    DROP(BY_TYPE, "Wait until the phone has left emergency callback mode"),
    DROP("Empty content or Unsupported charset", "Check the text and its data coding scheme"),
    DROP("this alert type is area_info",
         "The phone uses this identifier for area information, so use another"),
    DROP("Ignoring message in the unspecified second language",
         "Send the text in the country's second language, or under the main identifier"),
    DROP("Ignoring message in second language because", "Turn on alerts in the second language in the "
                                                        "phone's settings for wireless emergency alerts"),
    DROP("ignoring the alert due to language mismatch", "Set the phone to the language of the text"),
    DROP("ignoring the alert due to not in testing mode", PWS_TESTING_MODE_ADVICE),
    DROP("Skipped message due to filter", VENDOR ", in the property persist.cellbroadcast.message_filter"),
    DROP("ignoring the alert due to configured channels",
         "The phone never shows this identifier, so use another"),
    {PWS_TAG_APP, "ignoring the duplicate alert", PWS_RECORD_DROPPED, PWS_HANDSET_DUPLICATE, NEW_SERIAL},
    {PWS_TAG_APP, "onStartCommand: cellbroadcastreceiver.SHOW_NEW_ALERT", PWS_RECORD_ACCEPTED,
     .outcome = PWS_HANDSET_ALERT},
    {PWS_TAG_APP, "Not active user, ignore the alert", PWS_RECORD_AMENDED, PWS_HANDSET_IGNORED,
     "Switch to the phone's main user"},
    {PWS_TAG_APP, "CMAS received in dialing/during voicecall", PWS_RECORD_AMENDED,
     .outcome = PWS_HANDSET_ALERT},
    {PWS_TAG_APP, "openEmergencyAlertNotification: do not show full screen", PWS_RECORD_AMENDED,
     .outcome = PWS_HANDSET_ALERT},
    {PWS_TAG_DIALOG, "onCreate loaded message list of size", PWS_RECORD_ON_SCREEN,
     .outcome = PWS_HANDSET_ALERT},
    {PWS_TAG_DIALOG, "onNewIntent called with message list of size", PWS_RECORD_ON_SCREEN,
     .outcome = PWS_HANDSET_ALERT},
};

static bool is_short_for(const char *name, size_t length, const char *whole)
{
    const char *dots = g_strstr_len(name, (gssize)length, "...");
    size_t head = dots ? (size_t)(dots - name) : length;
    size_t end = dots ? length - head - strlen("...") : 0;

    return length < strlen(whole) && memcmp(name, whole, head) == 0 &&
           memcmp(name + length - end, whole + strlen(whole) - end, end) == 0;
}

pws_android_tag pws_android_tag_named(const char *name, size_t length)
{
    for (int tag = PWS_TAG_RIL; tag < PWS_TAGS && length >= strlen("RILJ"); tag++) {
        const char *own = tag_names[tag];

        if (name[0] != own[0] || name[1] != own[1])
            continue;
        if (length == strlen(own) ? memcmp(name, own, length) == 0
                                  : length >= MIN_CUT_TAG && is_short_for(name, length, own))
            return (pws_android_tag)tag;
    }
    return PWS_TAG_OTHER;
}

const char *pws_android_tag_name(pws_android_tag tag)
{
    return tag_names[tag];
}

static const known_line *find_line(pws_android_tag tag, const char *line)
{
    int64_t serial = 0;
    /* A request to the modem starts with its serial number. */
    const char *request = pws_scan_word(pws_scan_number(pws_scan_word(line, "["), INT32_MAX, &serial), "]");

    for (size_t i = 0; i < G_N_ELEMENTS(known_lines); i++) {
        if (known_lines[i].tag == tag && pws_scan_word(request ? request : line, known_lines[i].start))
            return &known_lines[i];
    }
    return NULL;
}

bool pws_android_line_is_known(pws_android_tag tag, const char *line)
{
    return find_line(tag, line) != NULL;
}

/* "SmsBroadcastConfigInfo: Id [FIRST,LAST] Code [FIRST,LAST] ENABLED" */
static void read_channels(pws_arena *arena, const char *line, pws_handset_record *record)
{
    const char *text = pws_scan_word(line, LIST_ITEM);
    int64_t first = 0;
    int64_t last = 0;

    record->channels.slot = strstr(line, "[PHONE1]") || strstr(line, "[SUB1]");
    if (!text) {
        /* The modem passes on nothing but what the list enables. */
        last = UINT16_MAX;
    } else {
        text = pws_scan_word(pws_scan_number(text, UINT16_MAX, &first), ",");
        text = pws_scan_number(text, UINT16_MAX, &last);
        if (!text || (!strstr(text, " ENABLED") && !strstr(text, " DISABLED")))
            record->problem = "A line of the phone's channel list is malformed or cut";
    }

    pws_channel_range range = {(uint16_t)first, (uint16_t)last, text && strstr(text, " ENABLED")};

    pws_list_append(arena, &record->channels.ranges, pws_arena_copy(arena, &range, sizeof range));
}

static void read_pdu(pws_arena *arena, const char *hex, pws_handset_record *record)
{
    GByteArray *octets = g_byte_array_new();

    if (pws_scan_hex(hex, strcspn(hex, " "), octets))
        pws_cbs_decode(arena, (pws_bytes){octets->data, octets->len}, record);
    else
        record->problem = "The radio buffer's PDU of a cell broadcast is not hex";
    g_byte_array_unref(octets);
}

/* The words before the message, if the line has one. */
static const char *quote(pws_arena *arena, const char *line)
{
    const char *message = strstr(line, PWS_SMS_CB_MESSAGE);
    size_t length = strcspn(line, "{\n");

    if (message)
        length = MIN(length, (size_t)(message - line));
    while (length > 0 && (line[length - 1] == ' ' || line[length - 1] == '.'))
        length--;

    char *words = g_utf8_substring(line, 0, MIN(g_utf8_strlen(line, (gssize)length), MAX_REASON));
    const char *kept = pws_arena_string(arena, words);

    g_free(words);
    return kept;
}

static void read_drop(const known_line *known, const char *line, pws_handset_record *record)
{
    const char *category = pws_scan_word(strstr(line, "mServiceCategory: "), "mServiceCategory: ");
    const char *named = pws_scan_word(line, known->start);
    int64_t identifier = 0;

    if (pws_scan_number(category ? category : named, UINT16_MAX, &identifier))
        record->identifier = (int)identifier;
    record->blames_switch = pws_scan_word(line, BY_TYPE) && !strstr(line, " in ECBM");
}

void pws_logcat_decode(pws_arena *arena, const char *text, pws_handset_record *record)
{
    size_t tag_length = strcspn(text, ":");
    const char *line = pws_scan_word(text + tag_length, ": ");
    const known_line *known = line ? find_line(pws_android_tag_named(text, tag_length), line) : NULL;

    if (!known) {
        record->problem =
            "A line about cell broadcast is in a form that we do not read; use logcat -v threadtime";
        return;
    }
    record->type = known->type;
    record->outcome = known->outcome;
    record->advice = known->advice;
    if (known->advice || known->type == PWS_RECORD_AMENDED)
        record->reason = quote(arena, line);
    if (known->type == PWS_RECORD_CHANNELS)
        read_channels(arena, line, record);
    else if (known->type == PWS_RECORD_MESSAGE)
        read_pdu(arena, strstr(line, RAW_PDU) + strlen(RAW_PDU), record);
    else if (known->type == PWS_RECORD_DROPPED)
        read_drop(known, line, record);
    else if (known->type >= PWS_RECORD_NEW && known->type <= PWS_RECORD_DISPATCHED &&
             !pws_sms_cb_message_read(arena, strstr(line, PWS_SMS_CB_MESSAGE), &record->message))
        record->problem =
            "A cell broadcast in the logcat is cut, or is printed in a form that we do not know";
}
