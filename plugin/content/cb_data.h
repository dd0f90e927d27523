/* CB data: a page count, then pages of 82 octets, each followed by its length (TS 23.041
 * 9.4.2.2.5).
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CONTENT_CB_DATA_H
#define PWS_CONTENT_CB_DATA_H

#include "plugin/base/arena.h"
#include "plugin/content/text.h"

#include <string.h>

#define PWS_PAGE_STRIDE (PWS_PAGE_OCTETS + 1)

typedef struct {
    size_t offset;
    uint8_t length; /* as sent */
    uint8_t used;   /* at most PWS_PAGE_OCTETS */
    uint8_t header; /* octets of user data header */
    uint16_t bits;  /* of the used octets, those before the padding */
    const char *text;
} pws_page;

/* The geo-fencing trigger's header (ATIS-0700041 5.1). References of four octets follow it. */
typedef struct {
    unsigned type, length, count;
} pws_trigger;

#define PWS_TRIGGER_OFFSET 1
#define PWS_TRIGGER_HEADER 2
#define PWS_TRIGGER_REFERENCE 4

typedef struct {
    pws_bytes bytes;
    int dcs; /* or PWS_NONE */
    pws_coding coding;
    unsigned page_count; /* whole pages, which in damaged data may be fewer than announced */
    pws_page *pages;
    const char *text;           /* UTF-8; NULL if the data is not text or has no whole page */
    const char *language;       /* or NULL */
    const pws_trigger *trigger; /* or NULL */
    const char *problem;        /* why it is malformed, or NULL */
    /* If the text is rubbish and another reading makes sense: a phrase of at most 110 octets that names the
     * sender's fault, and the text in that reading. Otherwise both are NULL. */
    const char *garbled, *intended;
    pws_bytes trailing; /* octets behind the last page */
} pws_cb_data;

/* The result lives in `arena` and points into `bytes`. */
const pws_cb_data *pws_cb_data_decode(pws_arena *arena, pws_bytes bytes, int dcs, unsigned identifier);

static inline bool pws_cb_data_is_blank(const pws_cb_data *data)
{
    return data->text && !data->problem && data->coding.alphabet != PWS_ALPHABET_8BIT &&
           !data->text[strspn(data->text, " \r\n")];
}

void pws_trigger_reference(const pws_cb_data *data, unsigned position, unsigned *identifier,
                           unsigned *serial);

#endif
