/* The JSON of Namf_Communication's NonUeN2MessageTransfer and NonUeN2InfoNotify: TS 23.041 9A.2.2. The
 * members' names are those of the OpenAPI files of TS 29.518 and TS 29.571.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "asn1/network_reader.h"

#include <string.h>
#include <wsutil/wsjson.h>

/* Some 14,000 TAIs. The parser's time grows with the square of an array's length. */
#define MAX_TOKENS 131072
#define MAX_CAUSE 80
#define NGAP_WRITE 51
#define NGAP_CANCEL 32

/* Each function takes NULL for a value that is absent. */
typedef struct {
    pws_message_reader *reader;
    char *text;
    jsmntok_t *tokens;
    int count;
} document;

/* The token behind a value and all that is in it. */
static const jsmntok_t *after(const document *json, const jsmntok_t *value)
{
    const jsmntok_t *next = value + 1;

    while (next < json->tokens + json->count && next->start < value->end)
        next++;
    return next;
}

static bool is_inside(const document *json, const jsmntok_t *token, const jsmntok_t *parent)
{
    return token < json->tokens + json->count && token->start < parent->end;
}

/* A string without its quotes, or a number, as it is written. It has been ended in place. */
static const char *text_of(const document *json, const jsmntok_t *value)
{
    return value && (value->type == JSMN_STRING || value->type == JSMN_PRIMITIVE) ? json->text + value->start
                                                                                  : "";
}

static const jsmntok_t *member(const document *json, const jsmntok_t *object, const char *name)
{
    if (!object || object->type != JSMN_OBJECT)
        return NULL;
    for (const jsmntok_t *key = object + 1; is_inside(json, key, object) && is_inside(json, key + 1, object);
         key = after(json, key + 1)) {
        if (g_str_equal(text_of(json, key), name))
            return key[1].type == JSMN_PRIMITIVE && g_str_equal(text_of(json, key + 1), "null") ? NULL
                                                                                                : key + 1;
    }
    return NULL;
}

static const char *text_at(const document *json, const jsmntok_t *object, const char *name)
{
    return text_of(json, member(json, object, name));
}

static int64_t number_of(const char *text, unsigned base, unsigned bits)
{
    guint64 value = 0;

    return g_ascii_string_to_unsigned(text, base, 0, (UINT64_C(1) << bits) - 1, &value, NULL) ? (int64_t)value
                                                                                              : PWS_NONE;
}

static int32_t word_at(const document *json, const jsmntok_t *object, const char *name)
{
    return (int32_t)number_of(text_at(json, object, name), 10, 16);
}

/* Places */

static bool is_digits(const char *text, size_t least)
{
    size_t length = strlen(text);

    return length >= least && length <= 3 && strspn(text, "0123456789") == length;
}

static bool read_plmn(const document *json, const jsmntok_t *place, pws_target_item *item)
{
    const jsmntok_t *plmn = member(json, place, "plmnId");
    const char *mcc = text_at(json, plmn, "mcc");
    const char *mnc = text_at(json, plmn, "mnc");

    if (!is_digits(mcc, 3) || !is_digits(mnc, 2))
        return false;
    g_stpcpy(g_stpcpy(g_stpcpy(item->plmn, mcc), "-"), mnc);
    return true;
}

static bool read_value(const char *digits, unsigned bits, pws_target_item *item)
{
    int64_t value = number_of(digits, 16, bits);

    item->value = (uint64_t)value;
    return value != PWS_NONE;
}

static bool read_tai(const document *json, const jsmntok_t *tai, pws_target_item *item)
{
    item->kind = PWS_TARGET_TRACKING_AREA;
    item->rat = PWS_RAT_NR;
    return read_value(text_at(json, tai, "tac"), 24, item);
}

static bool read_node(const document *json, const jsmntok_t *node, pws_target_item *item)
{
    static const struct {
        const char *member, *prefix;
        uint8_t bits;
    } enbs[] = {{"ngeNbId", "MacroNGeNB-", 20},  {"ngeNbId", "SMacroNGeNB-", 18},
                {"ngeNbId", "LMacroNGeNB-", 21}, {"eNbId", "MacroeNB-", 20},
                {"eNbId", "SMacroeNB-", 18},     {"eNbId", "LMacroeNB-", 21},
                {"eNbId", "HomeeNB-", 28}};
    const jsmntok_t *gnb = member(json, node, "gNbId");
    int32_t bits = word_at(json, gnb, "bitLength");

    item->kind = PWS_TARGET_NODE;
    item->rat = gnb ? PWS_RAT_NR : PWS_RAT_LTE;
    if (gnb) {
        item->bits = (uint8_t)bits;
        return bits >= 22 && bits <= 32 && read_value(text_at(json, gnb, "gNBValue"), item->bits, item);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(enbs); i++) {
        const char *name = text_at(json, node, enbs[i].member);

        item->bits = enbs[i].bits;
        if (g_str_has_prefix(name, enbs[i].prefix))
            return read_value(name + strlen(enbs[i].prefix), item->bits, item);
    }
    return false;
}

/* Generated code writes an empty array for a list that is absent. */
static void read_places(const document *json, const jsmntok_t *object, const char *name, pws_list_role role)
{
    const jsmntok_t *array = member(json, object, name);

    if (!array)
        return;

    bool valid = array->type == JSMN_ARRAY;

    for (const jsmntok_t *place = array + 1; valid && is_inside(json, place, array);
         place = after(json, place)) {
        pws_target_item item = {0};

        valid = read_plmn(json, place, &item) &&
                (role == PWS_LIST_NODES ? read_node : read_tai)(json, place, &item);
        pws_reader_add(json->reader, role, &item);
    }
    if (!valid)
        pws_reader_problem(json->reader, "its %s is not a list of %s", name,
                           role == PWS_LIST_NODES ? "base stations" : "TAIs");
}

/* Messages */

static void read_request(const document *json, const jsmntok_t *root)
{
    pws_message *message = json->reader->message;
    const jsmntok_t *warning = member(json, member(json, root, "n2Information"), "pwsInfo");
    const char *rat = text_at(json, root, "ratSelector");
    int32_t identifier = word_at(json, warning, "messageIdentifier");
    int32_t serial = word_at(json, warning, "serialNumber");

    if (g_str_equal(rat, "NR") || g_str_equal(rat, "E-UTRA"))
        message->rat = *rat == 'N' ? PWS_RAT_NR : PWS_RAT_LTE;
    else if (*rat)
        pws_reader_invalid(json->reader, "its ratSelector is neither NR nor E-UTRA");
    read_places(json, root, "taiList", PWS_LIST_TAIS);
    read_places(json, root, "globalRanNodeList", PWS_LIST_NODES);
    /* TS 23.041 9A.2.2.1 d */
    if (identifier != PWS_NONE && serial != PWS_NONE &&
        (identifier != message->identifier || serial != message->serial))
        pws_reader_invalid(json->reader,
                           "its JSON names %d with serial 0x%04X, and its container %d with serial 0x%04X",
                           identifier, (unsigned)serial, message->identifier, (unsigned)message->serial);
}

/* A ProblemDetails stands alone, or in an N2InformationTransferError. Its cause is a word in capitals. */
static const char *read_cause(const document *json, const jsmntok_t *root, uint32_t status)
{
    const jsmntok_t *error = member(json, root, "error");
    const char *word = text_at(json, error ? error : root, "cause");
    size_t length = strspn(word, G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS "_- ");
    char *text = length > 0
                     ? g_strdup_printf("HTTP status %u, %.*s", status, (int)MIN(length, MAX_CAUSE), word)
                     : g_strdup_printf("HTTP status %u", status);
    const char *kept = pws_arena_string(json->reader->arena, text);

    g_free(text);
    return kept;
}

static void read_response(const document *json, const jsmntok_t *root, uint32_t status)
{
    pws_message *message = json->reader->message;
    const jsmntok_t *warning = member(json, root, "pwsRspData");
    int32_t procedure = word_at(json, warning, "ngapMessageType");

    message->type = PWS_MESSAGE_RESPONSE;
    if (procedure == NGAP_WRITE || procedure == NGAP_CANCEL)
        message->subject = procedure == NGAP_WRITE ? PWS_MESSAGE_WRITE : PWS_MESSAGE_CANCEL;
    message->identifier = word_at(json, warning, "messageIdentifier");
    message->serial = word_at(json, warning, "serialNumber");
    message->refused = status >= 300;
    message->redirected = status == 307 || status == 308;
    if (message->refused)
        message->cause = read_cause(json, root, status);
    read_places(json, warning, "unknownTaiList", PWS_LIST_UNKNOWN);
}

/* Returns the object at the top, or NULL. */
static const jsmntok_t *parse(document *json, pws_bytes bytes)
{
    json->text = g_strndup((const char *)bytes.data, bytes.length);
    json->count = json->text ? json_parse(json->text, NULL, 0) : 0;
    if (json->count > MAX_TOKENS)
        pws_reader_problem(json->reader, "its JSON has more than the %d values that can be read", MAX_TOKENS);
    if (json->count <= 0 || json->count > MAX_TOKENS)
        return NULL;
    json->tokens = g_new0(jsmntok_t, (size_t)json->count);
    json->count = json_parse(json->text, json->tokens, (unsigned)json->count);
    for (int i = 0; i < json->count; i++) {
        if (json->tokens[i].type == JSMN_STRING || json->tokens[i].type == JSMN_PRIMITIVE)
            json->text[json->tokens[i].end] = '\0';
    }
    return json->count > 0 && json->tokens[0].type == JSMN_OBJECT ? json->tokens : NULL;
}

static bool names_warning(const document *json, const jsmntok_t *root)
{
    const jsmntok_t *transfer = member(json, root, "n2Information");

    return member(json, transfer ? transfer : member(json, root, "n2InfoContainer"), "pwsInfo") != NULL;
}

/* TS 29.518 6.1.2.4. Only the container could tell a cancel from a write, so it is taken for the latter. */
static void read_without_container(const document *json, const jsmntok_t *root)
{
    pws_message *message = json->reader->message;
    const jsmntok_t *transfer = member(json, root, "n2Information");
    const jsmntok_t *warning =
        member(json, transfer ? transfer : member(json, root, "n2InfoContainer"), "pwsInfo");

    message->type = transfer ? PWS_MESSAGE_WRITE : PWS_MESSAGE_RESPONSE;
    message->identifier = word_at(json, warning, "messageIdentifier");
    message->serial = word_at(json, warning, "serialNumber");
    pws_reader_invalid(json->reader, "it lacks the NGAP part that its JSON names");
}

void pws_reader_http(pws_message_reader *reader, const pws_http *http, bool has_container)
{
    pws_message *message = reader->message;
    document json = {.reader = reader};
    const jsmntok_t *root = parse(&json, http->json);

    if (http->status == 0 && !has_container && names_warning(&json, root))
        read_without_container(&json, root);
    else if (http->status == 0 && !has_container && !root)
        pws_reader_problem(reader, "it has neither an NGAP part nor valid JSON");

    bool is_request = message->type == PWS_MESSAGE_WRITE || message->type == PWS_MESSAGE_CANCEL;

    if (http->status >= 200)
        read_response(&json, root, http->status);
    else if (is_request && !root && http->json.length > 0)
        pws_reader_problem(reader, "its JSON, which says whom it is for, is not valid");
    else if (is_request)
        read_request(&json, root);
    else if (message->type ==
             PWS_MESSAGE_RESPONSE) /* 9A.2.2.3: the AMF passes a base station's response on */
        message->type = PWS_MESSAGE_REPORT;
    else if (message->type == PWS_MESSAGE_OTHER && names_warning(&json, root))
        pws_reader_problem(reader, "its container is no NGAP message about a warning");
    if (is_request || http->status >= 200)
        message->transaction = (int32_t)(http->stream & INT32_MAX);
    g_free(json.tokens);
    g_free(json.text);
}
