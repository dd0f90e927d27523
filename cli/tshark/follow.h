/* Acts on events while an input is still being read: --follow and --until-expected.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CLI_FOLLOW_H
#define PWS_CLI_FOLLOW_H

#include "cli/tshark/feed.h"
#include "plugin/report/node.h"

typedef struct pws_follower pws_follower;

/* NULL if the options need none. */
pws_follower *pws_follow_new(const pws_options *options, pws_feed *feed);
void pws_follow_free(pws_follower *follower);

/* Takes one document of -z pws,events, and ends the feed if it settles the expectations. */
void pws_follow_event(pws_follower *follower, const pws_node *event);
/* Prints the events taken since the last call. */
void pws_follow_flush(pws_follower *follower);

#endif
