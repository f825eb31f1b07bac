#include "text/fold.h"

#include <glib.h>
#include <stdint.h>
#include <string.h>

enum {
    LONGEST_FOLD = G_UNICHAR_MAX_DECOMPOSITION_LENGTH * 4
};

struct folded {
    size_t length;
    char bytes[LONGEST_FOLD];
};

static void fold_slowly(gunichar c, struct folded *folded)
{
    gunichar parts[G_UNICHAR_MAX_DECOMPOSITION_LENGTH];
    size_t count = 2;
    if (c == 0xdf || c == 0x1e9e) /* the sharp s */
        parts[0] = parts[1] = 's';
    else
        count = g_unichar_fully_decompose(c, true, parts, G_N_ELEMENTS(parts));
    folded->length = 0;
    /* Going through upper case joins the two sigmas, and the dotted and dotless i. */
    for (size_t i = 0; i < (c == 0x130 ? 1 : count); i++)
        folded->length += (size_t)g_unichar_to_utf8(g_unichar_tolower(g_unichar_toupper(parts[i])),
                                                    folded->bytes + folded->length);
}

/* For a character outside ASCII. GLib's tables are too slow to ask for every row of a long list. */
static void fold_character(const char *at, struct folded *folded)
{
    static _Thread_local struct {
        gunichar c;
        uint8_t length;
        char bytes[11];
    } recent[1024];
    gunichar c = g_utf8_get_char(at);
    size_t slot = c % G_N_ELEMENTS(recent);
    if (c >= 0x4e00 && c <= 0x9fff) { /* ideographs fold to themselves */
        folded->length = 3;
        memcpy(folded->bytes, at, 3);
    } else if (recent[slot].c == c) {
        folded->length = recent[slot].length;
        memcpy(folded->bytes, recent[slot].bytes, sizeof recent[slot].bytes);
    } else {
        fold_slowly(c, folded);
        if (folded->length > sizeof recent[slot].bytes)
            return;
        recent[slot].c = c;
        recent[slot].length = (uint8_t)folded->length;
        memcpy(recent[slot].bytes, folded->bytes, folded->length);
    }
}

static bool is_ascii(const char *at)
{
    return (unsigned char)*at < 0x80;
}

static char lower(char c)
{
    return (char)(c >= 'A' && c <= 'Z' ? c + ('a' - 'A') : c);
}

char *text_fold(const char *text)
{
    GString *out = g_string_sized_new(strlen(text));
    for (struct folded folded; *text; text = g_utf8_next_char(text)) {
        if (is_ascii(text)) {
            g_string_append_c(out, lower(*text));
            continue;
        }
        fold_character(text, &folded);
        g_string_append_len(out, folded.bytes, (gssize)folded.length);
    }
    return g_string_free(out, false);
}

/* The end of a match that starts at text, or NULL. It must cover whole characters. */
static const char *match_at(const char *text, const char *end, const char *wanted)
{
    for (struct folded folded; *wanted; text = g_utf8_next_char(text)) {
        if (text >= end)
            return NULL;
        if (is_ascii(text)) {
            if (lower(*text) != *wanted++)
                return NULL;
            continue;
        }
        fold_character(text, &folded);
        for (size_t i = 0; i < folded.length; i++)
            if (folded.bytes[i] != *wanted++)
                return NULL;
    }
    return text;
}

bool text_find_folded(const char *text, size_t length, const char *folded, struct text_match *match)
{
    const char *end = text + length;
    for (const char *at = text; at < end; at++) {
        if (is_ascii(at) ? lower(*at) != *folded : ((unsigned char)*at & 0xc0) == 0x80)
            continue;
        const char *match_end = match_at(at, end, folded);
        if (!match_end || match_end == at)
            continue;
        if (match)
            *match = (struct text_match){(size_t)(at - text), (size_t)(match_end - at)};
        return true;
    }
    return false;
}

bool text_contains_folded(const char *text, const char *folded)
{
    return *folded == '\0' || text_find_folded(text, strlen(text), folded, NULL);
}
