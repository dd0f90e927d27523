/* The only caller of asn1c's unaligned PER decoder.
 *
 * A type descriptor names its decoder, so two decoders are replaced there and no generated file is
 * edited.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "asn1/uper.h"

#include <NULL.h>
#include <constr_SEQUENCE.h>

/* asn1c counts bits in an int. No RRC message comes near this size. */
#define MAX_OCTETS ((size_t)1 << 20)

static const asn_dec_rval_t decoded = {RC_OK, 0};
static const asn_dec_rval_t failed = {RC_FAIL, 0};

/* NULL takes no bits, and its value here is its position. */
static asn_dec_rval_t decode_position(asn_codec_ctx_t *context, asn_TYPE_descriptor_t *type,
                                      asn_per_constraints_t *constraints, void **value, asn_per_data_t *bits)
{
    asn_dec_rval_t result = NULL_decode_uper(context, type, constraints, value, bits);

    if (result.code == RC_OK)
        *(NULL_t *)*value = (NULL_t)bits->moved;
    return result;
}

static bool skip_bits(asn_per_data_t *bits, size_t count)
{
    if (count > bits->nbits - bits->nboff)
        return false;
    bits->nboff += count;
    bits->moved += count;
    return true;
}

/* X.691 11.2: one open type. It is decoded in place if `member` knows it, and stepped over if not. */
static bool decode_addition(asn_codec_ctx_t *context, const asn_TYPE_member_t *member, void *sequence,
                            asn_per_data_t *bits)
{
    int fragmented = 0;

    do {
        ssize_t length = uper_get_length(bits, -1, &fragmented);
        asn_per_data_t inner = *bits;

        if (length < 0 || !skip_bits(bits, (size_t)length * 8))
            return false;
        if (member) {
            void **value = (void **)((char *)sequence + member->memb_offset);

            inner.nbits = bits->nboff;
            return !fragmented &&
                   member->type->uper_decoder(context, member->type, member->per_constraints, value, &inner)
                           .code == RC_OK;
        }
    } while (fragmented);
    return true;
}

/* X.691 19.7 to 19.9. Every addition in our modules is OPTIONAL, and so a pointer. */
static bool decode_additions(asn_codec_ctx_t *context, const asn_TYPE_descriptor_t *type, int first,
                             void *sequence, asn_per_data_t *bits)
{
    ssize_t count = uper_get_nslength(bits);
    asn_per_data_t presence = *bits;

    if (count < 0 || !skip_bits(bits, (size_t)count))
        return false;
    for (int i = first; i < first + count; i++) {
        const asn_TYPE_member_t *member = i < type->elements_count ? &type->elements[i] : NULL;

        if (per_get_few_bits(&presence, 1) == 1 && !decode_addition(context, member, sequence, bits))
            return false;
    }
    return true;
}

/* An extensible SEQUENCE: asn1c decodes the root, as if that were the whole type. */
static asn_dec_rval_t decode_extensible(asn_codec_ctx_t *context, asn_TYPE_descriptor_t *type,
                                        asn_per_constraints_t *constraints, void **value,
                                        asn_per_data_t *bits)
{
    struct asn_SEQUENCE_specifics_s specifics = *(const asn_SEQUENCE_specifics_t *)type->specifics;
    asn_TYPE_descriptor_t root = *type;
    int extended = per_get_few_bits(bits, 1);

    root.specifics = &specifics;
    root.elements_count = specifics.ext_after + 1;
    specifics.ext_after = specifics.ext_before = -1;
    specifics.aoms_count = 0;
    if (extended < 0 || SEQUENCE_decode_uper(context, &root, constraints, value, bits).code != RC_OK)
        return failed;
    if (extended && !decode_additions(context, type, root.elements_count, *value, bits))
        return failed;
    return decoded;
}

/* Our modules are not recursive, so this ends. */
static void replace_decoders(asn_TYPE_descriptor_t *type) /* NOLINT(misc-no-recursion) */
{
    if (type->uper_decoder == NULL_decode_uper)
        type->uper_decoder = decode_position;
    else if (type->uper_decoder == SEQUENCE_decode_uper &&
             ((const asn_SEQUENCE_specifics_t *)type->specifics)->ext_before >= 0)
        type->uper_decoder = decode_extensible;
    for (int i = 0; i < type->elements_count; i++)
        replace_decoders(type->elements[i].type);
}

static void prepare(asn_TYPE_descriptor_t *type)
{
    static const asn_TYPE_descriptor_t *prepared[16];
    size_t i = 0;

    while (i < G_N_ELEMENTS(prepared) && prepared[i] && prepared[i] != type)
        i++;
    g_assert(i < G_N_ELEMENTS(prepared));
    if (!prepared[i]) {
        prepared[i] = type;
        replace_decoders(type);
    }
}

void *pws_uper_decode(asn_TYPE_descriptor_t *type, pws_bytes bytes, size_t skip, size_t *position)
{
    asn_per_data_t bits = {
        .buffer = bytes.data, .nbits = MIN(bytes.length, MAX_OCTETS) * 8, .moved = *position};
    void *value = NULL;

    prepare(type);
    if (bytes.length == 0 || !skip_bits(&bits, skip) ||
        type->uper_decoder(NULL, type, NULL, &value, &bits).code != RC_OK) {
        pws_uper_free(type, value);
        return NULL;
    }
    *position = bits.moved;
    return value;
}

void pws_uper_free(asn_TYPE_descriptor_t *type, void *value)
{
    if (value)
        ASN_STRUCT_FREE(*type, value);
}
