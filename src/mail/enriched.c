#include "mail/enriched.h"

enum {
    COMMAND_LENGTH_MAX = 62
};

struct state {
    GString *out;
    bool hidden;
    bool nofill;
};

static void obey(struct state *state, struct span command)
{
    bool opens = span_at(command, 0) != '/';
    struct span name = span_from(command, !opens);
    if (span_is(name, "param") || span_is(name, "comment"))
        state->hidden = opens;
    else if (span_is(name, "nofill"))
        state->nofill = opens;
    else if (span_is(name, "nl") || span_is(name, "excerpt"))
        g_string_append_c(state->out, '\n');
    else if (span_is(name, "lt"))
        g_string_append_c(state->out, '<');
}

GString *enriched_to_plain(struct span text)
{
    struct state state = {.out = g_string_sized_new(text.length)};
    for (size_t i = 0; i < text.length; i++) {
        char byte = text.data[i];
        struct span after = span_head(span_from(text, i + 1), COMMAND_LENGTH_MAX);
        if (byte == '<' && span_at(after, 0) == '<') {
            i++;
        } else if (byte == '<' && span_find(after, '>') < after.length) {
            obey(&state, span_head(after, span_find(after, '>')));
            i += span_find(after, '>') + 1;
            continue;
        } else if (byte == '\n' && !state.nofill && span_at(text, i - 1) != '\n') {
            /* Of several line ends the first is dropped; one alone is a space. */
            if (span_at(after, 0) == '\n')
                continue;
            byte = ' ';
        }
        if (!state.hidden)
            g_string_append_c(state.out, byte);
    }
    return state.out;
}
