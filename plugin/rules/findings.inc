/* The one table of findings. Expert items, reports and pws-check's options are all made from it, and
 * docs/findings.md explains each.
 *
 * A row is FINDING(CONSTANT, name, severity, triggers, summary, advice, more members of pws_finding_info).
 * Its rule is the function pws_rule_name. Wireshark cuts an expert message at 239 octets, so advice and clause
 * are short.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
/* clang-format off */

/* segments.c */
FINDING(EMPTY_MESSAGE_SEGMENT, empty_message_segment, PWS_ERROR, ON_SIB, "Empty text segment",
    "Spread the text so that every segment has at least one octet",
    .nr = "TS 38.331 6.3.1", .lte = "TS 36.331 6.3.1", .also = AS_WARNING)
FINDING(EMPTY_AREA_SEGMENT, empty_area_segment, PWS_ERROR, ON_SIB, "Empty coordinates segment",
    "Leave the field out, or spread the coordinates over all segments",
    .nr = "TS 38.331 6.3.1", .lte = "TS 36.331 6.3.1")
FINDING(AREA_RELEASE_RISK, area_release_risk, PWS_NOTE, ON_SIB, "A phone may release the stored coordinates",
    "This is legal; to be safe, put coordinates in every segment",
    .nr = "TS 38.331 6.3.1, Need R", .lte = "TS 36.331 6.3.1, Need OR")
FINDING(DCS_MISSING, dcs_missing, PWS_ERROR, ON_SIB | ON_WRITE, "No coding scheme",
    "Send the data coding scheme with the start of the text",
    .nr = "TS 38.331 6.3.1", .lte = "TS 36.331 6.3.1")
FINDING(DCS_UNEXPECTED, dcs_unexpected, PWS_WARNING, ON_SIB, "Coding scheme in a later segment",
    "Send dataCodingScheme in segment 0 only",
    .nr = "TS 38.331 6.3.1", .lte = "TS 36.331 6.3.1")
FINDING(WRONG_SIB, wrong_sib, PWS_WARNING, ON_SIB, "Identifier in the wrong SIB",
    "Change the identifier or the SIB",
    .nr = "TS 23.041 9.4.1.2.2, TS 38.331 6.3.1", .lte = "TS 23.041 9.4.1.2.2, TS 36.331 5.2.1.4, 5.2.1.5")
FINDING(SEGMENT_CHANGED, segment_changed, PWS_ERROR, ON_CONTEXT, "Segment changed under the same serial number",
    "Keep the segments fixed, and give new content a new update number",
    .nr = "TS 23.041 9.4.1.2.1")
FINDING(LAST_SEGMENT_CONFLICT, last_segment_conflict, PWS_ERROR, ON_CONTEXT, "Segments disagree on which is the last",
    "Mark only the highest segment number as lastSegment",
    .nr = "TS 38.331 6.3.1", .lte = "TS 36.331 6.3.1")
FINDING(INTERLEAVED, interleaved, PWS_WARNING, ON_CONTEXT, "CMAS transmissions are interleaved",
    "Finish one warning's transmission before starting another",
    .nr = "TS 36.331 5.2.1.5")
FINDING(SI_TOO_LARGE, si_too_large, PWS_WARNING, ON_CONTEXT, "SI message too large",
    "Cut smaller segments, or give the warning its own SI message",
    .nr = "TS 38.331 5.2.1", .lte = "TS 36.331 5.2.1.1")
FINDING(SIB_REPEATED, sib_repeated, PWS_WARNING, ON_CONTEXT, "One SIB type twice in an SI message",
    "Send each segment in an SI message of its own",
    .nr = "TS 38.331 5.2.1", .lte = "TS 36.331 5.2.1.1")
FINDING(INCOMPLETE, incomplete, PWS_ERROR, ON_LATEST, "Warning never completes",
    "Send every segment in each transmission",
    .nr = "TS 38.331 5.2.2.4", .lte = "TS 36.331 5.2.2", .whole = true)

/* content.c */
FINDING(CB_DATA_MALFORMED, cb_data_malformed, PWS_ERROR, ON_CONTENT, "Malformed CB data",
    "Send a page count (1-15), then 82 octets and a length octet for each page",
    .nr = "TS 23.041 9.4.2.2.5")
FINDING(CB_DATA_TRAILING, cb_data_trailing, PWS_WARNING, ON_CONTENT, "Octets after the last page",
    "End the CB data with the last page's length octet",
    .nr = "TS 23.041 9.4.2.2.5", .also = AS_NOTE)
FINDING(TEXT_GARBLED, text_garbled, PWS_ERROR, ON_CONTENT, "Text makes sense only in another reading",
    "Correct the encoder, or the coding scheme",
    .nr = "TS 23.038 5, 6.1.2.2")
FINDING(TEXT_EMPTY, text_empty, PWS_ERROR, ON_CONTENT, "Text has nothing but padding",
    "Put the warning's text into the pages",
    .nr = "TS 23.041 9.4.2.2.5")
FINDING(AREA_MALFORMED, area_malformed, PWS_ERROR, ON_CONTENT, "Malformed coordinates",
    "Send whole elements, each length with its 2-octet header, and three or more points a polygon",
    .nr = "TS 23.041 9.3.63")
FINDING(IDENTIFIER_RESERVED, identifier_reserved, PWS_WARNING, ON_CONTENT, "Identifier is not one for warnings",
    "Use an identifier that is assigned to warnings",
    .nr = "TS 23.041 9.4.1.2.2", .also = AS_NOTE)
FINDING(WARNING_TYPE_MISMATCH, warning_type_mismatch, PWS_WARNING, ON_CONTENT, "ETWS warning type does not fit",
    "Put the identifier's hazard in the field's top seven bits",
    .nr = "TS 23.041 9.3.24", .also = AS_NOTE)

/* paging.c */
FINDING(DCI_RESERVED, dci_reserved, PWS_WARNING, ON_PAGING, "Reserved Short Messages Indicator",
    "Send 10 for a Short Message alone, or 11 with paging",
    .nr = "TS 38.212 7.3.1.2.1")
FINDING(DCI_MISTYPED, dci_mistyped, PWS_NOTE, ON_PAGING, "DCI makes sense only in another notation",
    "Give the DCI in hex, with its first bit at the top",
    .nr = "TS 38.212 7.3.1.2.1")
FINDING(NOT_PAGED, not_paged, PWS_ERROR, ON_COMPLETION, "Warning was not paged",
    "Set the flag, or camped phones do not look for the SIB",
    .nr = "TS 38.331 5.2.2.2.2", .lte = "TS 36.331 5.2.1.4, 5.2.1.5", .whole = true)
FINDING(PARTLY_PAGED, partly_paged, PWS_NOTE, ON_PAGING, "Some paging occasions lack the flag",
    "Set it in every occasion of a paging cycle, or the other occasions' phones miss the warning",
    .nr = "TS 38.331 5.2.2.2.2", .lte = "TS 36.331 5.2.1.4, 5.2.1.5")
FINDING(NOT_SCHEDULED, not_scheduled, PWS_ERROR, ON_COMPLETION, "SIB1 does not schedule the warning",
    "List the SIB in SIB1's schedulingInfoList, or phones do not read it",
    .nr = "TS 38.331 5.2.2.2.2", .lte = "TS 36.331 5.2.2.4", .whole = true)
FINDING(PAGED_WITHOUT_WARNING, paged_without_warning, PWS_WARNING, ON_PAGING, "Paging announces a warning that does not come",
    "Broadcast the SIB, or set the flag that matches it",
    .nr = "TS 38.331 5.2.2.2.2", .lte = "TS 36.331 5.2.1.4, 5.2.1.5", .whole = true)

/* broadcast.c */
FINDING(DIFFERS_FROM_REQUEST, differs_from_request, PWS_ERROR, ON_LINK, "Broadcast differs from its request",
    "Pass the content on unchanged",
    .nr = "TS 23.041 9.1.3", .also = AS_NOTE)
FINDING(NOT_BROADCAST, not_broadcast, PWS_ERROR, ON_WRITE, "A cell does not send the requested warning",
    "Send it",
    .nr = "TS 38.413 8.9.1.2", .lte = "TS 36.413 8.12.1.2", .f1ap = "TS 38.473 8.5.1.2", .whole = true)
FINDING(CELL_SILENT, cell_silent, PWS_NOTE, ON_WRITE, "A cell that must broadcast is no longer heard",
    "Check whether the cell or its recorder stopped",
    .nr = "TS 38.413 8.9.1.2", .lte = "TS 36.413 8.12.1.2", .f1ap = "TS 38.473 8.5.1.2", .whole = true)
FINDING(BROADCAST_STOPPED, broadcast_stopped, PWS_ERROR, ON_REQUIRED, "Broadcast stops while it is still requested",
    "Go on until the count is reached or a cancel comes",
    .nr = "TS 38.413 8.9.1.2", .lte = "TS 36.413 8.12.1.2", .whole = true)
FINDING(BROADCAST_OVERRUN, broadcast_overrun, PWS_WARNING, ON_REQUIRED, "Broadcast goes on beyond its count",
    "Stop when the count is reached",
    .nr = "TS 38.413 8.9.1.2", .lte = "TS 36.413 8.12.1.2")
FINDING(BROADCAST_AFTER_CANCEL, broadcast_after_cancel, PWS_WARNING, ON_REQUIRED, "Broadcast goes on after its cancel or replacement",
    "Stop it",
    .nr = "TS 38.413 8.9.2.2", .lte = "TS 36.413 8.12.2.2")

/* requests.c */
FINDING(REQUEST_INVALID, request_invalid, PWS_ERROR, ON_WRITE | ON_CANCEL | ON_RESPONSE, "Message lacks what it must have",
    "Send every mandatory IE",
    .nr = "TS 38.413 9.2.8", .lte = "TS 36.413 9.1.13", .sbcap = "TS 29.168 4.3.4.2", .f1ap = "TS 38.473 8.5, 9.2.4",
    .also = AS_NOTE)
FINDING(REQUEST_VOID, request_void, PWS_ERROR, ON_WRITE, "Period, count and indicator forbid the broadcast",
    "Give a period and a count, or the concurrent indicator for no end",
    .nr = "TS 38.413 8.9.1.4", .lte = "TS 36.413 8.12.1.3")
FINDING(REQUEST_UNANSWERED, request_unanswered, PWS_WARNING, ON_WRITE | ON_CANCEL, "Request gets no response",
    "Respond to every request",
    .nr = "TS 38.413 8.9", .lte = "TS 36.413 8.12", .sbcap = "TS 29.168 4.3.3", .f1ap = "TS 38.473 8.5", .whole = true)
FINDING(WARNING_REPLACED, warning_replaced, PWS_NOTE, ON_WRITE, "CMAS request ends another warning",
    "If both are to run, set the Concurrent Warning Message Indicator",
    .nr = "TS 38.413 8.9.1.2", .lte = "TS 36.413 8.12.1.2")
FINDING(REQUEST_FAILED, request_failed, PWS_ERROR, ON_RESPONSE, "Request was not carried out",
    "Look for the cause in that box's log",
    .nr = "TS 38.413 8.9.1.2", .lte = "TS 36.413 8.12.1.2", .sbcap = "TS 29.168 4.3.3.3, 4.3.3A.3, 4.3.3C.1",
    .f1ap = "TS 38.473 8.5.1.2, 9.2.4.2",
    .also = AS_WARNING | AS_NOTE)

/* serials.c */
FINDING(SERIAL_REUSED, serial_reused, PWS_ERROR, ON_WRITE, "Other content under a running serial number",
    "Cells keep the first; give new content a new update number",
    .nr = "TS 38.413 8.9.1.2", .lte = "TS 36.413 8.12.1.2", .f1ap = "TS 38.473 8.5.1.2")

/* hops.c */
FINDING(CHANGED_IN_NETWORK, changed_in_network, PWS_ERROR, ON_WRITE | ON_CANCEL, "Request differs from the one before it on the path",
    "Pass the request on unchanged",
    .nr = "TS 23.041 9.1.3")
FINDING(NOT_FORWARDED, not_forwarded, PWS_ERROR, ON_WRITE | ON_CANCEL, "Request does not reach the next hop",
    "Pass it on",
    .nr = "TS 23.041 9.1.3", .whole = true)

/* unrequested.c */
FINDING(UNREQUESTED, unrequested, PWS_WARNING, ON_FIRST | ON_WRITE | ON_CANCEL, "The hop before did not ask for this",
    "Keep to what was requested",
    .nr = "TS 23.041 9.1.3", .also = AS_NOTE, .whole = true)

/* handset.c */
FINDING(NOT_RECEIVED, not_received, PWS_WARNING, ON_COMPLETION, "Phone's log lacks a warning that its cell sent",
    "Check that the phone camps on the cell, and has the channel on",
    .nr = "docs/phone.md", .box = "phone, or its cell", .whole = true)
FINDING(DIFFERS_IN_PHONE, differs_in_phone, PWS_ERROR, ON_RECEPTION, "Phone holds other content than was sent",
    "Give the phone's vendor its log and the capture",
    .nr = "TS 23.041 9.4", .box = "phone", .whole = true)
FINDING(NOT_SHOWN, not_shown, PWS_WARNING, ON_HANDSET, "Phone received a warning, and dropped it",
    "Check the phone's settings for wireless emergency alerts",
    .nr = "docs/phone.md", .box = "phone", .also = AS_NOTE)

/* input.c */
FINDING(TRUNCATED, truncated, PWS_WARNING, ON_FAILURE, "Message cut by the recorder",
    "Capture again with a larger snap length",
    .nr = "ITU-T X.691")
FINDING(UNDECODABLE, undecodable, PWS_WARNING, ON_FAILURE, "Message cannot be decoded",
    "Check that the recorder keeps all of it and names the right channel, then the sender's encoder",
    .nr = "ITU-T X.691")
FINDING(UNREAD, unread, PWS_WARNING, ON_FAILURE, "Frame may hold signalling, and was not read",
    "Record it in a form that is read",
    .nr = "docs/captures.md")
FINDING(LIMIT_REACHED, limit_reached, PWS_WARNING, ON_FAILURE, "Capture exceeds a limit of the plugin",
    "Split the capture, for instance with editcap -c",
    .nr = "docs/limits.md")
/* clang-format on */
