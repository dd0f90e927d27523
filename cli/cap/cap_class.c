/* Which message identifiers and languages a CAP alert may go out with: TS 23.041 9.4.1.2.2.
 *
 * CAP has no field for the identifier, and each country maps its own way. So only a contradiction counts:
 * what the alert leaves out or calls Unknown allows everything.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "cli/cap/cap_class.h"

#include "plugin/content/identifier.h"

#include <string.h>

enum {
    ETWS_TEST = 4355,
    PRESIDENTIAL = 4370,
    FIRST_THREAT = 4371,
    LAST_THREAT = 4378,
    AMBER = 4379,
    MONTHLY_TEST = 4380,
    EXERCISE = 4381,
    OPERATOR = 4382,
    PUBLIC_SAFETY = 4396,
    LOCAL_TEST = 4398,
    EPWS_TEST = 4411,
    EPWS_ETWS_TEST = 4422
};

/* The eight identifiers of imminent threats are a three-bit number of these, with the last as its lowest bit.
 */
static const struct {
    const char *key, *values[2];
} grades[] = {{"severity", {"Extreme", "Severe"}},
              {"urgency", {"Immediate", "Expected"}},
              {"certainty", {"Observed", "Likely"}}};

static bool is(const pws_node *holder, const char *key, const char *value)
{
    return g_ascii_strcasecmp(pws_get_string(holder, key), value) == 0;
}

/* An identifier for an additional language has the class of its counterpart. */
static int class_of(int identifier)
{
    if (identifier > OPERATOR && identifier < PUBLIC_SAFETY)
        return identifier - (OPERATOR + 1 - PRESIDENTIAL);
    return identifier == PUBLIC_SAFETY + 1 || identifier == LOCAL_TEST + 1 ? identifier - 1 : identifier;
}

static bool is_test(int category)
{
    return category == MONTHLY_TEST || category == LOCAL_TEST || category == ETWS_TEST ||
           category == EPWS_TEST || category == EPWS_ETWS_TEST;
}

static bool is_threat(int category)
{
    return category >= FIRST_THREAT && category <= LAST_THREAT;
}

/* The class that the alert names outright, or PWS_NONE; FIRST_THREAT stands for all eight. IPAWS has a
 * parameter and the SAME event codes for it, and the United Kingdom puts such a code into <event>. */
static int named_class(const pws_node *info, const char **name)
{
    static const struct {
        const char *key, *value;
        int category;
    } names[] = {{"handling", "Presidential", PRESIDENTIAL},
                 {"handling", "National", PRESIDENTIAL},
                 {"handling", "Imminent Threat", FIRST_THREAT},
                 {"handling", "Amber", AMBER},
                 {"handling", "Public Safety", PUBLIC_SAFETY},
                 {"handling", "WEA Test", LOCAL_TEST},
                 {"event_code", "EAN", PRESIDENTIAL},
                 {"event_code", "CAE", AMBER},
                 {"event_code", "RMT", MONTHLY_TEST},
                 {"event_code", "RWT", LOCAL_TEST},
                 {"event", "EAN", PRESIDENTIAL},
                 {"event", "RMT", MONTHLY_TEST},
                 {"event", "OPR", OPERATOR}};

    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        if (is(info, names[i].key, names[i].value)) {
            *name = names[i].value;
            return names[i].category;
        }
    }
    return PWS_NONE;
}

/* CAP 1.0 has "Very Likely", which later versions read as Likely (CAP 1.2, 3.2.2). */
static bool has_grade(const pws_node *info, size_t grade, int bit)
{
    return is(info, grades[grade].key, grades[grade].values[bit]) ||
           (bit && is(info, grades[grade].key, "Very Likely"));
}

static int threat_of(const pws_node *info)
{
    int offset = 0;

    for (size_t i = 0; i < G_N_ELEMENTS(grades); i++) {
        if (!has_grade(info, i, 0) && !has_grade(info, i, 1))
            return PWS_NONE;
        offset = 2 * offset + has_grade(info, i, 1);
    }
    return FIRST_THREAT + offset;
}

/* Each of these returns the alert's word that contradicts the class, or NULL, and sets the word's key. */
static const char *contradicting_grade(const pws_node *info, int category, const char **key)
{
    for (size_t i = 0; i < G_N_ELEMENTS(grades); i++) {
        int bit = (category - FIRST_THREAT) >> (G_N_ELEMENTS(grades) - 1 - i) & 1;

        *key = grades[i].key;
        if (!is(info, *key, "") && !is(info, *key, "Unknown") && !has_grade(info, i, bit))
            return pws_get_string(info, *key);
    }
    return NULL;
}

/* The highest class is open to any alert that names no other: Canada sends all of its alerts so. */
static const char *contradicting_class(const pws_node *info, int category, const char **key)
{
    const char *name = NULL;
    int named = named_class(info, &name);

    *key = "class";
    if (named != PWS_NONE && (is_threat(category) ? named != FIRST_THREAT : named != category))
        return name;
    if (is_threat(category))
        return contradicting_grade(info, category, key);
    *key = "severity";
    return named == PWS_NONE && category != PRESIDENTIAL && threat_of(info) != PWS_NONE
               ? pws_get_string(info, *key)
               : NULL;
}

static const char *contradiction(const pws_node *alert, const pws_node *info, int category, const char **key)
{
    const char *status = pws_get_string(alert, "status");
    const char *name = NULL;
    bool has_class = (category >= PRESIDENTIAL && category <= OPERATOR) || category == PUBLIC_SAFETY ||
                     category == LOCAL_TEST;

    *key = "status";
    if (is(alert, "status", "Draft") || is(alert, "status", "System"))
        return is_test(category) || category == OPERATOR ? NULL : status;
    if (is(alert, "status", "Exercise"))
        return category == EXERCISE || (!has_class && is_test(category)) ? NULL : status;
    if (category == EXERCISE)
        return *status ? status : NULL;
    if (is_test(category) && !is_test(named_class(info, &name)))
        return is(alert, "status", "Actual") ? status : NULL;
    if (category == OPERATOR && is(alert, "status", "Test"))
        return NULL;
    return has_class ? contradicting_class(info, category, key) : NULL;
}

/* A lab sends an alert of status Test under a real identifier, to see what phones do. So that is allowed. */
bool pws_cap_allows_identifier(const pws_node *alert, const pws_node *info, int identifier, GString *why)
{
    const char *key = NULL;
    int category = class_of(identifier);
    const char *word = identifier == PWS_NONE ? NULL : contradiction(alert, info, category, &key);

    if (why && word) {
        pws_identifier_describe((unsigned)identifier, g_string_append(why, "its identifier means \""));
        g_string_append_printf(why, "\", and the alert's %s is %s", key, word);
    } else if (why && is(alert, "status", "Test") && !is_test(category) && category != OPERATOR) {
        g_string_append(why, "the alert's status is Test, and phones show it as a real one");
    }
    return word == NULL;
}

int pws_cap_identifier(const pws_node *alert, const pws_node *info)
{
    const char *name = NULL;
    int named = named_class(info, &name);

    if (is(alert, "status", "Exercise"))
        return EXERCISE;
    if (is_test(named) || named == OPERATOR)
        return named;
    if (!is(alert, "status", "Actual"))
        return PWS_NONE;
    return named == PWS_NONE || named == FIRST_THREAT ? threat_of(info) : named;
}

/* Codes of two letters and of three cannot be compared without a table. */
bool pws_cap_allows_language(const pws_node *info, const char *language)
{
    const char *tag = pws_get_string(info, "language");
    size_t length = strcspn(tag, "-_");

    return !pws_get_flag(info, "names_language") || length != strlen(language) ||
           g_ascii_strncasecmp(tag, language, length) == 0;
}
