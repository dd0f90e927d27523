/* The rules on what could not be read. They are about the capture, not the network.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/rules/rule.h"

#include "plugin/timeline/origin.h"

/* What explains a failure that is no matter of PER; NULL for the finding's own clause. */
static const char *page_for(const pws_check *check, pws_failure_kind kind)
{
    const pws_origin *origin = pws_origin_of(check->timeline, check->event->stamp.frame);

    if (pws_pdu_is_from_handset((pws_pdu_kind)check->event->kind))
        return "docs/phone.md";
    if (origin && origin->line && (kind == PWS_FAILURE_CUT || kind == PWS_FAILURE_UNREAD))
        return "docs/logs.md";
    return check->event->kind == PWS_PDU_LOST ? "docs/captures.md" : NULL;
}

/* A fragment is lost only if the whole capture lacks the rest. */
static void raise_failure(const pws_check *check, pws_failure_kind kind)
{
    const pws_failure *failure = check->event->failure;

    if (failure->kind == kind && !failure->settled && (!failure->awaiting || check->pass == PWS_SECOND_PASS))
        pws_raise(check, WITH(.advice = failure->advice, .clause = page_for(check, kind)), "%s",
                  failure->problem);
}

void pws_rule_truncated(const pws_check *check)
{
    raise_failure(check, PWS_FAILURE_CUT);
}

void pws_rule_undecodable(const pws_check *check)
{
    raise_failure(check, PWS_FAILURE_MALFORMED);
}

void pws_rule_unread(const pws_check *check)
{
    raise_failure(check, PWS_FAILURE_UNREAD);
}

void pws_rule_limit_reached(const pws_check *check)
{
    raise_failure(check, PWS_FAILURE_LIMIT);
}
