#include "mail/tree.h"

#include "mail/describe.h"
#include "mail/header.h"
#include "mail/params.h"
#include "mail/scanner.h"
#include "mail/smime.h"
#include "mail/words.h"

struct builder {
    struct mail_message *message;
    const struct source *source;
    struct scanner scanner;
    size_t *enclosed_room; /* how many more decoded bytes may be held */
};

/* What is known about a part from where it stands. */
struct place {
    unsigned depth;
    bool is_message;
    bool in_digest;
    const GString *root_id; /* the start parameter of a multipart/related */
};

static struct stop read_part(struct builder *builder, struct place place);

static struct part *add_part(struct builder *builder, unsigned depth, struct range range)
{
    struct part *part = g_new0(struct part, 1);
    part->info.depth = depth;
    part->content = (struct content){.source = builder->source, .range = range};
    g_ptr_array_add(builder->message->parts, part);
    part->end = builder->message->parts->len;
    return part;
}

static bool has_room(struct builder *builder, const struct part *parent)
{
    struct mail_message *message = builder->message;
    bool too_deep = parent->info.depth >= MAIL_DEPTH_MAX;
    bool too_many = message->parts->len >= message->parts_max;
    message->excess.depth |= too_deep;
    message->excess.parts |= too_many;
    return !too_deep && !too_many;
}

static void read_source(struct mail_message *message, struct source *source, struct place place,
                        size_t *enclosed_room)
{
    struct builder builder = {.message = message, .source = source, .enclosed_room = enclosed_room};
    g_ptr_array_add(message->sources, source);
    line_reader_init(&builder.scanner.reader, source, source_all(source));
    read_part(&builder, place);
    if (builder.scanner.reader.error)
        message->read_error = builder.scanner.reader.error;
    line_reader_clear(&builder.scanner.reader);
}

static bool is_reused(const struct scanner *scanner, const GString *boundary)
{
    for (size_t i = 0; i + 1 < scanner->depth; i++) {
        struct span outer = scanner->boundaries[i];
        if (outer.length == boundary->len && memcmp(outer.data, boundary->str, outer.length) == 0)
            return true;
    }
    return false;
}

/* Reads a child, and forgets it if two delimiters merely stood in a row. */
static struct stop read_child(struct builder *builder, struct place place)
{
    GPtrArray *parts = builder->message->parts;
    guint count = parts->len;
    uint64_t start = builder->scanner.reader.position;
    struct stop stop = read_part(builder, place);
    if (stop.end == start)
        g_ptr_array_set_size(parts, (gint)count);
    return stop;
}

/* Reads on to the end of the multipart's own content: an outer delimiter, or the source's end. */
static struct stop read_children(struct builder *builder, struct part *part,
                                 const GString *boundary, struct place place)
{
    struct scanner *scanner = &builder->scanner;
    scanner->boundaries[scanner->depth++] = span_trim_end(span_of_string(boundary));
    struct stop stop = scanner_skip_content(scanner);
    part->preamble = (struct range){part->content.range.start, stop.end};
    while (stop.depth == scanner->depth) {
        /* Parts that follow a premature end are read too, unless they are an outer multipart's. */
        if (stop.closes ? is_reused(scanner, boundary) : !has_room(builder, part))
            break;
        stop = stop.closes ? scanner_skip_content(scanner) : read_child(builder, place);
    }
    bool stopped_early = stop.depth == scanner->depth;
    scanner->depth--;
    return stopped_early ? scanner_skip_content(scanner) : stop;
}

static struct stop read_multipart(struct builder *builder, struct part *part,
                                  struct span content_type)
{
    g_autoptr(GString) boundary = params_bytes(content_type, "boundary");
    g_autoptr(GString) root_id = params_bytes(content_type, "start");
    struct place place = {
        .depth = part->info.depth + 1,
        .in_digest = strcmp(part->info.type, "multipart/digest") == 0,
        .root_id = root_id,
    };
    const GPtrArray *parts = builder->message->parts;
    struct stop stop = boundary ? read_children(builder, part, boundary, place)
                                : scanner_skip_content(&builder->scanner);
    if (parts->len > part->end)
        return stop;
    if (!boundary)
        part->preamble = (struct range){part->content.range.start, stop.end};

    struct range range = {part->content.range.start, stop.end};
    g_autoptr(GString) guessed = scanner_guess_boundary(builder->source, range);
    if (guessed) {
        line_reader_seek(&builder->scanner.reader, range.start);
        stop = read_children(builder, part, guessed, place);
    }
    if (parts->len == part->end) {
        describe_as(builder->message, part, "text/plain");
        part->is_unparsed = true;
    }
    return stop;
}

/* A part that holds an entity in an encoding has to be decoded before that can be read. */
static void read_enclosed(struct builder *builder, struct part *part)
{
    bool cut = false;
    g_autoptr(GString) entity = transfer_read(&part->content, *builder->enclosed_room, &cut);
    if (!cut && part->kind == PART_ENCRYPTED) {
        GString *content = smime_signed_content(span_of_string(entity));
        if (!content)
            return;
        g_string_free(entity, TRUE);
        entity = content;
        part->kind = PART_SIGNED_DATA;
        part->info.is_text = true;
    }
    if (cut) {
        builder->message->excess.enclosed = true;
        *builder->enclosed_room = 0;
        return;
    }
    *builder->enclosed_room -= MIN(entity->len, *builder->enclosed_room);
    struct place place = {.depth = part->info.depth + 1, .is_message = true};
    read_source(builder->message, source_from_string(g_steal_pointer(&entity)), place,
                builder->enclosed_room);
}

static void add_text(struct builder *builder, const struct part *parent, struct range range)
{
    if (range.start == range.end)
        return;
    struct part *text = add_part(builder, parent->info.depth + 1, range);
    describe_as(builder->message, text, "text/plain");
    text->charset = parent->charset;
}

/* Before MIME, files were pasted into the text. Each one becomes a part. */
static void split_uuencoded(struct builder *builder, struct part *part)
{
    struct mail_message *message = builder->message;
    struct range rest = part->content.range;
    struct line_reader reader;
    line_reader_init(&reader, builder->source, rest);
    g_autofree char *name = NULL;
    uint64_t begin = 0;
    for (struct line line; line_reader_next(&reader, &line);) {
        if (transfer_uuencode_name(line.text).length) {
            g_free(name);
            name = words_to_line(transfer_uuencode_name(line.text), &message->hints);
            begin = line.offset;
        } else if (name && span_is(span_trim_end(line.text), "end") && has_room(builder, part)) {
            add_text(builder, part, (struct range){rest.start, begin});
            rest.start = reader.position;
            struct part *file =
                add_part(builder, part->info.depth + 1, (struct range){begin, rest.start});
            describe_as(message, file, "application/octet-stream");
            file->content.encoding = TRANSFER_UUENCODE;
            file->info.name = describe_keep(message, g_steal_pointer(&name));
        } else if (name && line.text.length &&
                   !(span_at(line.text, 0) <= 'M' || span_at(line.text, 0) == '`')) {
            g_clear_pointer(&name, g_free);
        }
    }
    line_reader_clear(&reader);
    if (message->parts->len > part->end) {
        add_text(builder, part, rest);
        describe_as(message, part, "multipart/mixed");
    }
}

static struct stop read_content(struct builder *builder, struct part *part,
                                struct span content_type, struct place place)
{
    bool is_plain = part->content.encoding == TRANSFER_IDENTITY;
    if (part->kind == PART_MULTIPART && has_room(builder, part))
        return read_multipart(builder, part, content_type);
    if (part->kind == PART_MESSAGE && is_plain && has_room(builder, part))
        return read_part(builder, (struct place){.depth = place.depth + 1, .is_message = true});

    struct stop stop = scanner_skip_content(&builder->scanner);
    part->content.range.end = stop.end;
    if ((part->kind == PART_MESSAGE || part->kind == PART_ENCRYPTED) && has_room(builder, part))
        read_enclosed(builder, part);
    else if (place.is_message && is_plain && !part->is_attachment &&
             strcmp(part->info.type, "text/plain") == 0)
        split_uuencoded(builder, part);
    return stop;
}

static struct stop read_part(struct builder *builder, struct place place)
{
    struct mail_message *message = builder->message;
    struct range range;
    g_autoptr(GString) block =
        scanner_read_headers(&builder->scanner, place.is_message, &range, &message->excess.header);
    struct span headers = span_of_string(block);
    uint64_t start = builder->scanner.reader.position;
    struct part *part = add_part(builder, place.depth, (struct range){start, start});
    part->headers = range;
    describe_type(message, part, headers, place.in_digest ? "message/rfc822" : "text/plain");
    part->is_root =
        place.root_id && span_is(header_find(headers, "Content-ID"), place.root_id->str);

    /* Only this much is held while the children are read. */
    g_autoptr(GString) content_type = g_string_new(NULL);
    span_append(content_type, span_head(header_find(headers, "Content-Type"), MAIL_FIELD_MAX));
    g_string_free(g_steal_pointer(&block), TRUE);

    struct stop stop = read_content(builder, part, span_of_string(content_type), place);
    part->content.range.end = stop.end;
    part->end = message->parts->len;
    return stop;
}

struct mail_message *tree_new(struct source *source, const char *fallback_charset, size_t parts_max)
{
    struct mail_message *message = g_new(struct mail_message, 1);
    *message = (struct mail_message){
        .sources = g_ptr_array_new_with_free_func((GDestroyNotify)source_free),
        .parts = g_ptr_array_new_with_free_func(g_free),
        .strings = g_string_chunk_new(256),
        .hints = charset_hints_new(fallback_charset),
        .parts_max = parts_max,
    };
    size_t enclosed_room = MAIL_ENCLOSED_MAX;
    read_source(message, source, (struct place){.is_message = true}, &enclosed_room);
    message->headers = tree_headers(tree_part(message, 0));
    describe_names(message);
    return message;
}

void mail_message_free(struct mail_message *message)
{
    if (!message)
        return;
    g_ptr_array_unref(message->parts);
    g_ptr_array_unref(message->sources);
    g_string_chunk_free(message->strings);
    g_string_free(message->headers, TRUE);
    g_free(message);
}

GString *tree_headers(const struct part *part)
{
    bool cut = false;
    struct content content = {.source = part->content.source, .range = part->headers};
    return transfer_read(&content, MAIL_HEADER_MAX, &cut);
}

bool tree_type_is(const struct mail_message *message, size_t index, const char *type)
{
    return strcmp(tree_part(message, index)->info.type, type) == 0;
}
