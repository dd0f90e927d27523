/* Warnings on the AMF's service-based interface.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CAPTURE_NAMF_H
#define PWS_CAPTURE_NAMF_H

#include "plugin/capture/finder.h"

/* Whether the frame is a TCP segment that contains "pwsContainer", belongs to a connection that did, or may
 * hide it in TLS. */
bool pws_namf_may_apply(const pws_finder *finder);

/* For a frame of TCP. Delivers each HTTP/2 request with a warning's container that ends in it, and each
 * response to one. One that starts in the frame is reported as lost until it ends. */
void pws_namf_find(pws_finder *finder);

#endif
