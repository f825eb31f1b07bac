#include "mail/flowed.h"

GString *flowed_join(struct span text, bool delsp)
{
    GString *out = g_string_sized_new(text.length);
    bool open = false;
    size_t open_depth = 0;
    for (struct span line; span_next_line(&text, &line);) {
        size_t depth = 0;
        while (span_at(line, depth) == '>')
            depth++;
        struct span marks = span_head(line, depth);
        struct span words = span_from(line, depth + (span_at(line, depth) == ' '));
        bool is_signature = span_is(words, "-- ");
        /* Senders leave a space at the end of a paragraph, so an empty line is kept too. */
        if (open && (depth != open_depth || is_signature || !words.length)) {
            g_string_append_c(out, '\n');
            open = false;
        }
        if (!open) {
            span_append(out, marks);
            if (depth && words.length)
                g_string_append_c(out, ' ');
        }
        open = !is_signature && span_at(words, words.length - 1) == ' ';
        open_depth = depth;
        span_append(out, span_head(words, words.length - (open && delsp)));
        if (!open)
            g_string_append_c(out, '\n');
    }
    return out;
}
