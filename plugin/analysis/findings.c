/* The one table of findings. docs/findings.md explains each.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/analysis/findings.h"

#include <string.h>

/* Wireshark cuts an expert message at 239 octets, so advice and clause are short. */
/* clang-format off */
const pws_finding_info pws_findings[PWS_FINDINGS] = {
    [PWS_EMPTY_MESSAGE_SEGMENT] = {"empty_message_segment", PWS_ERROR, PWS_WARNING,
        "Empty text segment", {"TS 38.331 6.3.1", "TS 36.331 6.3.1"},
        "Spread the text so that every segment has at least one octet"},
    [PWS_EMPTY_AREA_SEGMENT] = {"empty_area_segment", PWS_ERROR, PWS_ERROR,
        "Empty coordinates segment", {"TS 38.331 6.3.1", "TS 36.331 6.3.1"},
        "Leave the field out, or spread the coordinates over all segments"},
    [PWS_AREA_RELEASE_RISK] = {"area_release_risk", PWS_NOTE, PWS_NOTE,
        "A phone may release the stored coordinates", {"TS 38.331 6.3.1, Need R", "TS 36.331 6.3.1, Need OR"},
        "This is legal; to be safe, put coordinates in every segment"},
    [PWS_DCS_MISSING] = {"dcs_missing", PWS_ERROR, PWS_ERROR,
        "No coding scheme", {"TS 38.331 6.3.1", "TS 36.331 6.3.1"},
        "Send the data coding scheme with the start of the text"},
    [PWS_DCS_UNEXPECTED] = {"dcs_unexpected", PWS_WARNING, PWS_WARNING,
        "Coding scheme in a later segment", {"TS 38.331 6.3.1", "TS 36.331 6.3.1"},
        "Send dataCodingScheme in segment 0 only"},
    [PWS_SEGMENT_CHANGED] = {"segment_changed", PWS_WARNING, PWS_ERROR,
        "Segment changed under the same serial number", {"TS 23.041 9.4.1.2.1", "TS 36.331 5.2.1.5"},
        "Keep the segments fixed, and give new content a new update number"},
    [PWS_LAST_SEGMENT_CONFLICT] = {"last_segment_conflict", PWS_ERROR, PWS_ERROR,
        "Segments disagree on which is the last", {"TS 38.331 6.3.1", "TS 36.331 6.3.1"},
        "Mark only the highest segment number as lastSegment"},
    [PWS_INTERLEAVED] = {"interleaved", PWS_WARNING, PWS_WARNING,
        "CMAS transmissions are interleaved", {"TS 36.331 5.2.1.5", NULL},
        "Finish one warning's transmission before starting another"},
    [PWS_INCOMPLETE] = {"incomplete", PWS_WARNING, PWS_WARNING,
        "Warning never completes", {"TS 38.331 5.2.2.4", "TS 36.331 5.2.2"},
        "Check that the cell sends, and the capture keeps, every segment"},
    [PWS_CB_DATA_MALFORMED] = {"cb_data_malformed", PWS_ERROR, PWS_ERROR,
        "Malformed CB data", {"TS 23.041 9.4.2.2.5", NULL},
        "Send a page count (1-15), then 82 octets and a length octet for each page"},
    [PWS_CB_DATA_TRAILING] = {"cb_data_trailing", PWS_WARNING, PWS_NOTE,
        "Octets after the last page", {"TS 23.041 9.4.2.2.5", NULL},
        "End the CB data with the last page's length octet"},
    [PWS_AREA_MALFORMED] = {"area_malformed", PWS_ERROR, PWS_ERROR,
        "Malformed coordinates", {"TS 23.041 9.3.63", NULL},
        "Send whole elements, each length with its 2-octet header, and three or more points a polygon"},
    [PWS_WRONG_SIB] = {"wrong_sib", PWS_WARNING, PWS_WARNING,
        "Identifier in the wrong SIB", {"TS 23.041 9.4.1.2.2", NULL},
        "Change the identifier or the SIB"},
    [PWS_SI_TOO_LARGE] = {"si_too_large", PWS_WARNING, PWS_WARNING,
        "SI message too large", {"TS 38.331 5.2.1", "TS 36.331 5.2.1.1"},
        "Cut smaller segments, or give the warning its own SI message"},
    [PWS_TRUNCATED] = {"truncated", PWS_WARNING, PWS_WARNING,
        "Message cut by the snap length", {"ITU-T X.691", NULL},
        "Capture again with a larger snap length"},
    [PWS_UNDECODABLE] = {"undecodable", PWS_WARNING, PWS_WARNING,
        "Message cannot be decoded", {"ITU-T X.691", NULL},
        "Check the sender's encoder, and that the capture names the right channel"},
    [PWS_DCI_RESERVED] = {"dci_reserved", PWS_WARNING, PWS_WARNING,
        "Reserved Short Messages Indicator", {"TS 38.212 7.3.1.2.1", NULL},
        "Send 10 for a Short Message alone, or 11 with paging"},
    [PWS_NOT_PAGED] = {"not_paged", PWS_WARNING, PWS_WARNING,
        "Warning was never paged", {"TS 38.331 5.2.2.2.2", "TS 36.331 5.2.1.4, 5.2.1.5"},
        "Set the flag in paging, or camped phones do not look for the SIB"},
    [PWS_NOT_SCHEDULED] = {"not_scheduled", PWS_WARNING, PWS_WARNING,
        "SIB1 never schedules the warning", {"TS 38.331 5.2.2.2.2", "TS 36.331 5.2.2.4"},
        "List the SIB in SIB1's schedulingInfoList, or phones do not read it"},
    [PWS_PAGED_WITHOUT_WARNING] = {"paged_without_warning", PWS_WARNING, PWS_WARNING,
        "Paging announces a warning that does not come", {"TS 38.331 5.2.2.2.2", "TS 36.331 5.2.1.4, 5.2.1.5"},
        "Broadcast the SIB, or set the flag that matches it"},
    [PWS_DIFFERS_FROM_REQUEST] = {"differs_from_request", PWS_ERROR, PWS_ERROR,
        "Broadcast differs from its request", {"TS 23.041 9.1.3", NULL},
        "Pass the content on unchanged"},
    [PWS_CHANGED_IN_NETWORK] = {"changed_in_network", PWS_ERROR, PWS_ERROR,
        "Request differs from the one before it on the path", {"TS 23.041 9.1.3", NULL},
        "Pass the content on unchanged"},
    [PWS_NOT_BROADCAST] = {"not_broadcast", PWS_WARNING, PWS_WARNING,
        "Requested warning never reaches the air", {"TS 38.413 8.9.1", "TS 36.413 8.12.1"},
        "Check the base station's response, and that the captured cell is a target"},
    [PWS_BROADCAST_AFTER_CANCEL] = {"broadcast_after_cancel", PWS_WARNING, PWS_WARNING,
        "Broadcast goes on after its cancel", {"TS 38.413 8.9.2", "TS 36.413 8.12.2"},
        "Stop the broadcast on a cancel"},
    [PWS_LIMIT_REACHED] = {"limit_reached", PWS_WARNING, PWS_WARNING,
        "Capture exceeds a limit of the plugin", {"docs/limits.md", NULL},
        "Split the capture, for instance with editcap -c"},
};
/* clang-format on */

const char *pws_severity_name(pws_severity severity)
{
    static const char *const names[PWS_SEVERITIES] = {"note", "warning", "error"};

    return names[severity];
}

int pws_severity_by_name(const char *name)
{
    for (int severity = 0; severity < PWS_SEVERITIES; severity++) {
        if (strcmp(name, pws_severity_name((pws_severity)severity)) == 0)
            return severity;
    }
    return PWS_NONE;
}

int pws_finding_by_name(const char *name)
{
    for (int finding = 0; finding < PWS_FINDINGS; finding++) {
        if (strcmp(name, pws_findings[finding].name) == 0)
            return finding;
    }
    return PWS_NONE;
}
