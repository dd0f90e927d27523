/* Looks identifiers up in the table that tools/android-table derives. The checks are in the order of
 * Android's CellBroadcastAlertService.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/handset/android.h"

#include <string.h>

#define MCC_DIGITS 3
#define SETTINGS "the phone's settings for wireless emergency alerts"

/* The switches in the app's settings. All others are under the master switch. */
typedef enum {
    PWS_SWITCH_NONE,
    PWS_SWITCH_MASTER,
    PWS_SWITCH_EMERGENCY,
    PWS_SWITCH_EXTREME,
    PWS_SWITCH_SEVERE,
    PWS_SWITCH_AMBER,
    PWS_SWITCH_TEST,
    PWS_SWITCH_EXERCISE,
    PWS_SWITCH_OPERATOR,
    PWS_SWITCH_PUBLIC_SAFETY,
    PWS_SWITCH_LOCAL_TEST,
    PWS_SWITCH_AREA_INFO
} pws_switch;

/* Their usual names. Some countries rename them. */
static const char *const switch_names[] = {
    [PWS_SWITCH_MASTER] = "Allow alerts",
    [PWS_SWITCH_EMERGENCY] = "Emergency alerts",
    [PWS_SWITCH_EXTREME] = "Extreme threats",
    [PWS_SWITCH_SEVERE] = "Severe threats",
    [PWS_SWITCH_AMBER] = "AMBER alerts",
    [PWS_SWITCH_TEST] = "Test alerts",
    [PWS_SWITCH_EXERCISE] = "Exercise alerts",
    [PWS_SWITCH_OPERATOR] = "Operator-defined alerts",
    [PWS_SWITCH_PUBLIC_SAFETY] = "Public safety messages",
    [PWS_SWITCH_LOCAL_TEST] = "State and local tests",
    [PWS_SWITCH_AREA_INFO] = "Area update broadcasts",
};

enum {
    OFF = 1,
    MASTER_OFF = 2,    /* it is off only because the master switch is */
    HIDDEN_SWITCH = 4, /* its switch appears only in testing mode */
    LANGUAGE = 8,      /* it is shown only in the phone's language, or in the second one */
    TESTING_MODE = 16,
    NO_DISPLAY = 32
};

typedef struct {
    uint16_t first, last;
    uint8_t setting; /* a pws_switch */
    uint8_t flags;
} channel_range;

struct pws_android {
    int mcc, mnc;
    const channel_range *ranges; /* where they overlap, the first one counts */
    size_t range_count;
    const char *second_language; /* or empty */
    int32_t memory;              /* seconds */
    bool compares_text, shows_etws_tests;
};

#define RANGES(number) ranges_##number, G_N_ELEMENTS(ranges_##number)
#include "plugin/handset/android_table.inc"

static int read_number(const char *digits, size_t count)
{
    int number = 0;

    for (size_t i = 0; i < count; i++)
        number = number * 10 + g_ascii_digit_value(digits[i]);
    return number;
}

bool pws_sim_parse(const char *text, pws_sim *sim)
{
    if (strspn(text, "0123456789") < MCC_DIGITS)
        return false;

    const char *mnc = text + MCC_DIGITS + (text[MCC_DIGITS] == '-');
    size_t digits = strspn(mnc, "0123456789");

    if (text[MCC_DIGITS] && (mnc[digits] || digits < 2 || digits > 3))
        return false;
    *sim = (pws_sim){read_number(text, MCC_DIGITS), digits ? read_number(mnc, digits) : PWS_NONE};
    return true;
}

/* The default row is the first, and a country's row stands before those of its operators. */
const pws_android *pws_android_for(pws_sim sim)
{
    const pws_android *found = sims;

    for (const pws_android *row = sims; row < sims + G_N_ELEMENTS(sims) && row->mcc <= sim.mcc; row++) {
        if (row->mcc == sim.mcc && (row->mnc == PWS_NONE || row->mnc == sim.mnc))
            found = row;
    }
    return found;
}

static const channel_range *find_range(const pws_android *android, unsigned identifier)
{
    for (size_t i = 0; i < android->range_count; i++) {
        if (identifier >= android->ranges[i].first && identifier <= android->ranges[i].last)
            return &android->ranges[i];
    }
    return NULL;
}

bool pws_android_is_on(const pws_android *android, unsigned identifier)
{
    const channel_range *range = find_range(android, identifier);

    return range && !(range->flags & OFF);
}

int64_t pws_android_memory(const pws_android *android)
{
    return android->memory * PWS_SECOND;
}

bool pws_android_compares_text(const pws_android *android)
{
    return android->compares_text;
}

G_GNUC_PRINTF(2, 3) static const char *phrase(pws_arena *arena, const char *format, ...)
{
    char text[256];
    va_list arguments;

    va_start(arguments, format);
    g_vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    return pws_arena_string(arena, text);
}

static const char *explain_absence(pws_arena *arena, const pws_android *android, unsigned identifier)
{
    if (android->mcc == PWS_NONE)
        return phrase(arena, "identifier %u is not listed in Android's default settings", identifier);
    return phrase(arena, "identifier %u is not listed for a SIM of MCC %03d", identifier, android->mcc);
}

/* TS 23.041 9.4.1.2.2 */
static bool is_for_additional_language(unsigned identifier)
{
    return (identifier >= 4383 && identifier <= 4395) || identifier == 4397 || identifier == 4399;
}

/* A capture does not show the phone's language. It is taken to be the country's main one. */
static const char *filter_language(pws_arena *arena, const pws_android *android, pws_android_message message)
{
    const char *second = android->second_language;

    if (*second && message.language && g_ascii_strcasecmp(message.language, second) != 0)
        return phrase(arena, "it is in another language than the second one, \"%s\"", second);
    if (*second)
        return phrase(arena, "alerts in the second language, \"%s\", are off by default", second);
    if (message.language && is_for_additional_language(message.identifier))
        return phrase(arena, "it is in another language, and only a phone set to \"%s\" shows it",
                      message.language);
    return NULL;
}

const char *pws_android_refusal(pws_arena *arena, const pws_android *android, pws_android_message message)
{
    const channel_range *range = find_range(android, message.identifier);

    if (!range)
        return explain_absence(arena, android, message.identifier);
    if (range->flags & OFF)
        return phrase(arena, "\"%s\" is off by default%s",
                      switch_names[range->flags & MASTER_OFF ? PWS_SWITCH_MASTER : range->setting],
                      range->flags & TESTING_MODE    ? ", and it is shown in testing mode only"
                      : range->flags & HIDDEN_SWITCH ? ", and the switch appears in testing mode only"
                                                     : "");
    if (message.is_etws_test && range->setting != PWS_SWITCH_NONE && !android->shows_etws_tests)
        return "its warning type is test, and \"Test alerts\" is off by default";
    if (message.lacks_text)
        return "it has no text that Android can decode";

    const char *language = range->flags & LANGUAGE ? filter_language(arena, android, message) : NULL;

    if (language)
        return language;
    if (range->flags & TESTING_MODE)
        return "it is shown in testing mode only";
    return range->flags & NO_DISPLAY ? "its channel is received, and never shown" : NULL;
}

const char *pws_android_advice(pws_arena *arena, const pws_android *android, unsigned identifier)
{
    const channel_range *range = find_range(android, identifier);

    if (!range)
        return "Stock Android has no switch for this identifier with this SIM, so use another of either";
    if (range->setting == PWS_SWITCH_NONE)
        return "Stock Android always has this identifier on, so look for a switch of the vendor's";
    return phrase(
        arena, "%s on \"%s\"%s in " SETTINGS,
        range->flags & (HIDDEN_SWITCH | TESTING_MODE) ? PWS_TESTING_MODE_ADVICE ", then turn" : "Turn",
        switch_names[range->setting], range->setting == PWS_SWITCH_MASTER ? "" : " and \"Allow alerts\"");
}
