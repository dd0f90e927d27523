/* Hands events to Wireshark's taps.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/taps/taps.h"

#include "plugin/taps/export.h"
#include "plugin/taps/extract_tap.h"
#include "plugin/taps/report_tap.h"
#include "plugin/taps/statistics.h"

#include <epan/tap.h>

static int taps[2];

void pws_taps_register(int proto, pws_session *const *session)
{
    taps[0] = register_tap(PWS_TAP_NAME);
    taps[1] = pws_export_register(proto);
    pws_statistics_register();
    pws_extract_tap_register();
    pws_report_tap_register(session);
}

void pws_taps_queue(const pws_view *view, const pws_event *first)
{
    for (size_t i = 0; i < G_N_ELEMENTS(taps); i++) {
        if (!have_tap_listener(taps[i]))
            continue;
        for (const pws_event *event = first; event && event->stamp.frame == first->stamp.frame;
             event = event->next) {
            pws_tap_data *data = wmem_new(view->pinfo->pool, pws_tap_data);

            *data = (pws_tap_data){view->session, event, view->pass};
            tap_queue_packet(taps[i], view->pinfo, data);
        }
    }
}
