/* The recorders' headers that we read ourselves: GSMTAP, QCSuper's NR records, the MAC framings
 * and exported PDUs.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#ifndef PWS_CAPTURE_FRAMING_H
#define PWS_CAPTURE_FRAMING_H

#include "plugin/base/types.h"

#define PWS_GSMTAP_PORT 4729
#define PWS_QCSUPER_PORT 47928
#define PWS_SBCAP_PORT 29168

/* pws-check --merge gives each packet this comment, followed by "FRAME FILE". */
#define PWS_ORIGIN_COMMENT "pws origin: "

/* The RNTI types of the MAC framings, and their CRC status of a block that was received. */
enum { PWS_MAC_P_RNTI = 1, PWS_MAC_C_RNTI = 3, PWS_MAC_SI_RNTI, PWS_MAC_LAST_TYPE = 10 };
#define PWS_MAC_CRC_SUCCESS 1

typedef enum {
    PWS_PAYLOAD_OTHER,   /* it cannot hold a warning */
    PWS_PAYLOAD_PDU,     /* of `kind` */
    PWS_PAYLOAD_DL_DCCH, /* this and the next may hold dedicated system information */
    PWS_PAYLOAD_RECONFIGURATION,
    PWS_PAYLOAD_DEFERRED, /* only Wireshark's dissectors can tell; `kind` may say what to expect */
    PWS_PAYLOAD_UNKNOWN,  /* it cannot be read; `unknown` and `number` say why */
    PWS_PAYLOAD_NONE      /* the header ends early */
} pws_payload;

typedef struct {
    const char *name; /* of the framing */
    pws_payload payload;
    pws_pdu_kind kind;
    size_t offset;                              /* of the payload */
    int32_t arfcn, pci, carrier, recorder_cell; /* each may be PWS_NONE */
    const char *unknown;                        /* such as "version" */
    uint32_t number;
} pws_framing;

/* Each returns false for input that is not of its format. */
typedef bool (*pws_framing_reader)(pws_bytes bytes, pws_framing *framing);

bool pws_framing_gsmtap(pws_bytes bytes, pws_framing *framing);
bool pws_framing_qcsuper(pws_bytes bytes, pws_framing *framing);
/* The framings for UDP that start with "mac-lte" or "mac-nr", and those of RLC and PDCP. */
bool pws_framing_mac(pws_bytes bytes, pws_framing *framing);
/* Its only tag must be the name of a dissector that we know. */
bool pws_framing_exported(pws_bytes bytes, pws_framing *framing);

/* The payload of a datagram on any port: the MAC framings, and GSMTAP's RRC types. */
bool pws_framing_recognise(pws_bytes bytes, pws_framing *framing);

/* A test of the first octet, which spares most other traffic pws_framing_recognise. */
static inline bool pws_framing_may_start(pws_bytes bytes)
{
    uint8_t first = bytes.length ? bytes.data[0] : 0;

    return first == 2 || first == 3 || first == 'm' || first == 'r' || first == 'p';
}

/* The dissector that an exported PDU names; empty if it names none. `*offset` is that of its payload, or 0.
 */
pws_bytes pws_framing_exported_name(pws_bytes bytes, size_t *offset, unsigned *tags);
/* Sets `payload` and `kind` from a dissector's name. False for a name that we do not know. */
bool pws_framing_name(pws_bytes name, pws_framing *framing);

/* The cell of a MAC framing's UE id, which is the receiver's or, on common channels, the cell's number. */
int32_t pws_framing_cell_of_ueid(int32_t ueid);
/* Whether the start of an NR DL-DCCH message, or of a bare RRCReconfiguration, allows for system information.
 */
bool pws_framing_may_deliver(pws_payload payload, pws_bytes start);
/* Whether a network message that starts so takes RRC to one phone, which may then deliver system information.
 */
bool pws_framing_may_carry_rrc(pws_pdu_kind kind, pws_bytes start);
/* Whether the octets have the header of an application protocol in aligned PER, for a message of
 * `length` octets. Unless `exactly`, padding may follow it. */
bool pws_framing_is_application_pdu(pws_bytes start, size_t length, bool exactly);
/* Whether they start a record of TLS or DTLS. */
bool pws_framing_is_ciphered(pws_bytes start);

/* Whether a UDP payload of `length` octets is an SCTP packet that starts with data or an acknowledgement. */
bool pws_framing_is_sctp(pws_bytes start, size_t length);
/* The offset of the IP packet in a UDP payload that is VXLAN, or 0. */
size_t pws_framing_vxlan(pws_bytes start);

/* The big-endian number in `size` octets that the caller knows to be there. */
static inline uint32_t pws_number_at(pws_bytes bytes, size_t offset, size_t size)
{
    uint32_t value = 0;

    for (size_t i = 0; i < size; i++)
        value = value << 8 | bytes.data[offset + i];
    return value;
}

#endif
