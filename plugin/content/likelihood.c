/* A small statistical model of written text: words of one script and case, with spaces and a little
 * punctuation between them.
 *
 * It knows no language, and its shares are rough estimates. What matters is that those of each choice sum to
 * about 1 at most, for then random bits cannot score well. tools/measure-garbled shows the effect of a
 * change.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "plugin/content/likelihood.h"

#include <math.h>
#include <string.h>

#define MAX_PENALTY 8 /* bits: one odd character does not spoil a text */
#define PAIR_SLOTS 16381

/* LOWER and UPPER are Latin letters. SCRIPT is any other letter or symbol. */
typedef enum { SPACE, LOWER, UPPER, DIGIT, PUNCTUATION, SCRIPT, CLASSES } character_class;

/* A script is a row of 256 code points, or one of these. */
enum { LATIN = -1, UNKNOWN = -2, HAN = -3, KANA = -4, HANGUL = -5, NO_CHARACTER = -6 };

typedef struct {
    character_class type;
    double share; /* of its class, or of its script */
    int script;
} kind;

typedef struct {
    character_class previous;
    bool shouting; /* the last two letters were capitals */
    bool was_upper;
    int script; /* of the last letter */
} context;

static double letter_share(gunichar letter)
{
    /* Per thousand letters, across the languages of Europe. */
    static const uint8_t a_to_z[] = {90, 14, 30, 38, 110, 12, 18, 20, 75, 8, 22, 46, 29,
                                     68, 68, 24, 3,  62,  60, 64, 36, 16, 8, 3,  12, 10};

    if (letter < 0x80)
        return a_to_z[g_ascii_tolower((char)letter) - 'a'] / 1000.0;
    return letter < 0x100 ? 0.001 : letter < 0x180 ? 0.0002 : 0.00005;
}

/* 0 for what is no punctuation. */
static double punctuation_share(gunichar character)
{
    if (character == '.' || character == ',')
        return 0.2;
    if (character < 0x80 && strchr("-:'!/()?\"", (int)character))
        return 0.03;
    if (character < 0x80)
        return g_ascii_ispunct(character) ? 0.004 : 0;
    /* The commas and full stops of Chinese and Japanese. */
    if (character == 0x3001 || character == 0x3002 || character == 0xFF0C)
        return 0.04;
    if ((character >= 0xA0 && character <= 0xBF) || (character >= 0x2010 && character <= 0x2026) ||
        (character >= 0x3000 && character <= 0x3011) || (character >= 0xFF01 && character <= 0xFF1F) ||
        character == 0x20AC)
        return 0.001;
    return 0;
}

/* Chinese has no spaces or small alphabet to know it by, but a few characters make up much of any text. */
static double han_share(gunichar character)
{
    static const char frequent[] =
        "的是不了在人有我他这這个個们們中来來上大为為和国國地到以时時要就出会會可也你对對"
        "生能而子得于於下自之年过過发發后後作用道行所家事成方多经經去法如都同现現当當动動"
        "面起定天分还還进進小部其主理本前开開因从從日无無公已使正外将將高水新内內市区區县"
        "縣至及或近最请請勿立即速紧緊急警报報告震风風雨火海山河洪台颱强強避难難离離安全注"
        "意防灾災害民预預测測试試津波";
    char octets[8] = {0};

    g_unichar_to_utf8(character, octets);
    return strstr(frequent, octets) ? 0.2 * 3 / sizeof frequent : 0.8 / 0x5200;
}

static kind script_kind(gunichar character)
{
    if (character >= 0x4E00 && character <= 0x9FFF)
        return (kind){SCRIPT, han_share(character), HAN};
    if (character >= 0x3041 && character <= 0x30FF)
        return (kind){SCRIPT, 1.0 / 0xBF, KANA};
    if (character >= 0xAC00 && character <= 0xD7A3)
        return (kind){SCRIPT, 1.0 / 0x2BA4, HANGUL};
    if (character < 0x100 || (character >= 0xE000 && character <= 0xF8FF) || character == 0xFFFD)
        return (kind){SCRIPT, 0, NO_CHARACTER};
    return (kind){SCRIPT, 1.0 / 0x100, (int)(character >> 8)};
}

static kind kind_of(gunichar character, pws_width width)
{
    if (character == ' ' || character == '\n' || character == '\r')
        return (kind){SPACE, character == ' ' ? 0.92 : 0.04, LATIN};
    if (character >= '0' && character <= '9')
        return (kind){DIGIT, 0.1, LATIN};
    if (punctuation_share(character) > 0)
        return (kind){PUNCTUATION, punctuation_share(character), LATIN};
    if ((character < 0x250 || character >> 8 == 0x1E) && g_unichar_isalpha(character))
        return (kind){g_unichar_isupper(character) ? UPPER : LOWER, letter_share(character), LATIN};
    /* In 7 bits, Greek is written with the Latin capitals and ten of its own. */
    if (width == PWS_WIDTH_SEPTET && character >> 8 == 0x03)
        return (kind){UPPER, 0.01, LATIN};
    return script_kind(character);
}

/* The share of a script among the characters that are not Latin. */
static double script_share(int script, int last)
{
    double share = script == HAN ? 0.25 : script < 0 ? 0.06 : script < 0x20 ? 0.015 : 0.0005;

    if (script == last)
        return 0.93;
    if ((script == HAN && last == KANA) || (script == KANA && last == HAN))
        return 0.04;
    return last == LATIN || last == UNKNOWN ? share : 0.03 * share;
}

static double probability(const context *before, kind next)
{
    /* From the class of one character to that of the next, in percent. */
    static const uint8_t follows[CLASSES + 2][SCRIPT] = {
        [SPACE] = {4, 57, 25, 9, 5},       [LOWER] = {15, 79, 1, 1, 4},         [UPPER] = {6, 55, 33, 3, 3},
        [DIGIT] = {18, 4, 3, 60, 15},      [PUNCTUATION] = {52, 17, 9, 12, 10}, [SCRIPT] = {50, 2, 3, 5, 40},
        [CLASSES] = {3, 10, 75, 8, 4},     /* a word's start, among capitals */
        [CLASSES + 1] = {16, 2, 76, 1, 5}, /* inside such a word */
    };
    bool among_capitals = before->shouting && (before->previous == SPACE || before->previous == UPPER);
    unsigned row = among_capitals ? CLASSES + (before->previous == UPPER) : before->previous;
    double other_script = before->script == LATIN ? 0.01 : before->script == UNKNOWN ? 0.3 : 0.7;

    if (before->previous == SCRIPT)
        other_script = 0.88;
    if (next.type == SCRIPT)
        return other_script * script_share(next.script, before->script) * next.share;
    return (1 - other_script) * follows[row][next.type] / 100 * next.share;
}

static void advance(context *state, kind next)
{
    if (next.type == LOWER || next.type == UPPER || next.type == SCRIPT) {
        state->shouting = next.type == UPPER && state->was_upper;
        state->was_upper = next.type == UPPER;
        state->script = next.script == NO_CHARACTER ? state->script : next.script;
    }
    state->previous = next.type;
}

/* A pair of characters counts once. A repeated pattern, such as a row of dashes, repeats in any reading and
 * is no evidence. */
static bool is_new_pair(uint8_t *seen, gunichar first, gunichar second)
{
    unsigned slot = (first * 127 + second) % PAIR_SLOTS;
    bool is_new = !(seen[slot / 8] >> slot % 8 & 1);

    seen[slot / 8] |= (uint8_t)(1 << slot % 8);
    return is_new;
}

pws_likelihood pws_likelihood_of(const char *text, size_t skip, pws_width width)
{
    uint8_t seen[PAIR_SLOTS / 8 + 1] = {0};
    context state = {.previous = SPACE, .script = UNKNOWN};
    pws_likelihood score = {0, 0};
    gunichar previous = 0;

    for (const char *at = text; *at; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);
        kind next = kind_of(character, width);
        int carried = width == PWS_WIDTH_UTF8 ? 8 * g_unichar_to_utf8(character, NULL) : (int)width;

        if (at >= text + skip && is_new_pair(seen, previous, character)) {
            double chance = probability(&state, next);

            score.bits += chance > 0 ? fmax(carried + log2(chance), -MAX_PENALTY) : -MAX_PENALTY;
            score.carried += carried;
        }
        advance(&state, next);
        previous = character;
    }
    return score;
}
