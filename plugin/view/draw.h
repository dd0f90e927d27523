/* Adding items to the tree. Values come from the model; a span only says which octets a click
 * highlights.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_VIEW_DRAW_H
#define PWS_VIEW_DRAW_H

#include "plugin/rules/findings.h"
#include "plugin/view/dark_cells.h"
#include "plugin/view/fields.h"

typedef struct {
    const pws_session *session;
    packet_info *pinfo;
    tvbuff_t *frame;
    pws_pass pass; /* once the whole capture has been read, links may point forward */
    unsigned coreset0_width, trs_bits;
} pws_view;

typedef struct {
    tvbuff_t *tvb;
    int offset, length;
    bool generated;
} pws_span;

/* Each is cut to what the tvb has. */
pws_span pws_octets(tvbuff_t *tvb, size_t offset, size_t length);
pws_span pws_bit_span(tvbuff_t *tvb, size_t first_bit, size_t bits);
pws_span pws_whole(tvbuff_t *tvb);
/* For a value that is worked out, and marked as generated. */
pws_span pws_derived(const pws_view *view);

proto_item *pws_add_number(proto_tree *tree, pws_field field, pws_span span, uint32_t value);
proto_item *pws_add_flag(proto_tree *tree, pws_field field, pws_span span, uint32_t value);
proto_item *pws_add_string(proto_tree *tree, pws_field field, pws_span span, const char *value);
proto_item *pws_add_real(proto_tree *tree, pws_field field, pws_span span, double value, const char *unit);
proto_item *pws_add_span(proto_tree *tree, pws_field field, pws_span span);
/* Adds nothing for frame 0. */
void pws_add_link(const pws_view *view, proto_tree *tree, pws_field field, uint32_t frame);
void pws_add_duration(const pws_view *view, proto_tree *tree, pws_field field, int64_t nanoseconds);
/* Adds nothing where the time is not known, or `to` is an earlier frame. */
void pws_add_delay(const pws_view *view, proto_tree *tree, pws_field field, pws_stamp from, pws_stamp to);
proto_tree *pws_subtree_of(proto_item *item, pws_subtree subtree);

static inline const pws_event *pws_view_unmet(const pws_view *view, const pws_event *event)
{
    return event->type == PWS_EVENT_SCHEDULE && view->pass == PWS_SECOND_PASS
               ? pws_unmet_request(view->session->timeline, event)
               : NULL;
}

/* The first part of a fragmented message is no event of its own, unless the rest proves lost. Nor is a SIB1
 * without warning SIBs, unless its cell should be sending one. */
static inline bool pws_view_shows(const pws_view *view, const pws_event *event)
{
    if (event->type == PWS_EVENT_SCHEDULE)
        return event->scheduled || pws_view_unmet(view, event);
    return event->type != PWS_EVENT_FAILURE ||
           pws_event_has(view->session->timeline, event, view->pass, PWS_FINDINGS);
}

/* Frees the string, and returns a copy that lives as long as this dissection. */
const char *pws_keep(const pws_view *view, GString *text);

#endif
