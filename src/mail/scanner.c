#include "mail/scanner.h"

#include "mail/header.h"

enum {
    GUESS_RANGE_MAX = 64 * 1024
};

/* What follows the two dashes of a line that may be a delimiter; its data is NULL if none does. */
static struct span after_dashes(const struct line *line)
{
    struct span text = line->text;
    if (!line->starts || span_at(text, 0) != '-' || span_at(text, 1) != '-')
        return (struct span){0};
    return span_trim_end(span_from(text, 2));
}

static bool is_delimiter(const struct scanner *scanner, const struct line *line, struct stop *stop)
{
    struct span text = after_dashes(line);
    /* A transfer that is under way may end inside a delimiter. */
    bool may_be_cut = line->last && !line->ending.length;
    if (may_be_cut && line->starts && span_is(line->text, "-"))
        text = span_head(line->text, 0);
    for (size_t depth = scanner->depth; text.data && depth > 0; depth--) {
        struct span boundary = scanner->boundaries[depth - 1];
        if (memcmp(text.data, boundary.data, MIN(text.length, boundary.length)) != 0 ||
            (text.length < boundary.length && !may_be_cut))
            continue;
        struct span suffix = span_from(text, boundary.length);
        if (!suffix.length || span_is(suffix, "--") || (may_be_cut && span_is(suffix, "-"))) {
            stop->depth = depth;
            stop->closes = suffix.length > 0;
            return true;
        }
    }
    return false;
}

struct stop scanner_skip_content(struct scanner *scanner)
{
    struct stop stop = {.end = scanner->reader.position};
    for (struct line line; scanner->depth && line_reader_next(&scanner->reader, &line);) {
        if (is_delimiter(scanner, &line, &stop))
            return stop;
        stop.end = line.offset + line.text.length + line.ending.length - MIN(line.ending.length, 2);
    }
    line_reader_seek(&scanner->reader, scanner->reader.end);
    return (struct stop){.end = scanner->reader.end};
}

/* Reads past an empty line, or up to a delimiter. False if that is more than limit bytes away. */
static bool read_block(struct scanner *scanner, GString *into, size_t limit, bool skip_empty)
{
    struct stop stop;
    for (struct line line; line_reader_next(&scanner->reader, &line);) {
        if (is_delimiter(scanner, &line, &stop)) {
            line_reader_seek(&scanner->reader, line.offset);
            break;
        }
        if (into)
            span_append(into, (struct span){line.text.data, line.text.length + line.ending.length});
        if (line.starts && !line.text.length && !skip_empty)
            break;
        if (into && into->len > limit)
            return false;
        skip_empty = skip_empty && !line.text.length;
    }
    return true;
}

GString *scanner_read_headers(struct scanner *scanner, bool is_message, struct range *range,
                              bool *too_long)
{
    uint64_t start = scanner->reader.position;
    GString *text = g_string_new(NULL);
    bool whole = read_block(scanner, text, MAIL_HEADER_MAX, is_message);
    struct header_layout layout = header_layout(span_of_string(text), is_message);
    if (whole || layout.closed) {
        line_reader_seek(&scanner->reader, start + layout.body);
    } else {
        *too_long = true;
        read_block(scanner, NULL, 0, false);
    }
    size_t skipped = (size_t)(layout.block.data - text->str);
    *range = (struct range){start + skipped, start + skipped + layout.block.length};
    g_string_erase(text, 0, (gssize)skipped);
    return g_string_truncate(text, layout.block.length);
}

GString *scanner_guess_boundary(const struct source *source, struct range range)
{
    struct line_reader reader;
    range.end = MIN(range.end, range.start + GUESS_RANGE_MAX);
    line_reader_init(&reader, source, range);
    g_autoptr(GString) candidate = g_string_new(NULL);
    bool found = false;
    for (struct line line; !found && line_reader_next(&reader, &line);) {
        found = candidate->len && span_starts(line.text, "Content-") && header_is_likely(line.text);
        if (!found)
            span_append(g_string_truncate(candidate, 0), after_dashes(&line));
    }
    line_reader_clear(&reader);
    return found ? g_steal_pointer(&candidate) : NULL;
}
