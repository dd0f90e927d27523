/* One version of a warning in one cell, as an entry of a document.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_REPORT_VERSION_NODES_H
#define PWS_REPORT_VERSION_NODES_H

#include "plugin/phone/session.h"
#include "plugin/report/node.h"

void pws_put_version(pws_node *entry, const pws_session *session, const pws_version *version);

/* The event that completes it, or else its last. */
static inline const pws_event *pws_version_end(const pws_version *version)
{
    return version->completion ? version->completion : version->latest;
}

/* Whether it is only a log's note of its configuration, and the log also shows the broadcast of the same. */
bool pws_version_has_twin(const pws_timeline *timeline, const pws_version *version);

#endif
