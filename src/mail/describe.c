#include "mail/describe.h"

#include "mail/header.h"
#include "mail/params.h"
#include "mail/words.h"

enum {
    TYPE_LENGTH_MAX = 128,
    NAME_LENGTH_MAX = 1024,
    CONTEXT_SAMPLE = 8192
};

/* The first row whose prefix fits applies. */
static const struct {
    const char *prefix;
    enum part_kind kind;
} kinds[] = {
    {"text/plain", PART_PLAIN},
    {"multipart/", PART_MULTIPART},
    {"text/html", PART_HTML},
    {"application/xhtml", PART_HTML},
    {"text/enriched", PART_ENRICHED},
    {"text/richtext", PART_ENRICHED},
    {"text/calendar", PART_CALENDAR},
    {"text/x-vcalendar", PART_CALENDAR},
    {"application/ics", PART_CALENDAR},
    {"text/rfc822-headers", PART_FIELDS},
    {"text/rtf", PART_OTHER},
    {"text/x-amp-html", PART_OTHER},
    {"text/watch-html", PART_OTHER},
    {"text/", PART_PLAIN},
    {"message/delivery-status", PART_FIELDS},
    {"message/disposition-notification", PART_FIELDS},
    {"message/feedback-report", PART_FIELDS},
    {"message/external-body", PART_FIELDS},
    {"message/global-", PART_FIELDS},
    {"message/rfc822-headers", PART_FIELDS},
    {"message/rfc822", PART_MESSAGE},
    {"message/rfc2822", PART_MESSAGE},
    {"message/global", PART_MESSAGE},
    {"message/news", PART_MESSAGE},
    {"message/", PART_PLAIN},
    {"application/pgp-signature", PART_SIGNATURE},
    {"application/pkcs7-signature", PART_SIGNATURE},
    {"application/x-pkcs7-signature", PART_SIGNATURE},
    {"application/pgp-encrypted", PART_ENCRYPTED},
    {"application/pkcs7-mime", PART_ENCRYPTED},
    {"application/x-pkcs7-mime", PART_ENCRYPTED},
    {"application/pgp", PART_PLAIN},
};

void describe_as(struct mail_message *message, struct part *part, const char *type)
{
    part->info.type = g_string_chunk_insert_const(message->strings, type);
    part->kind = PART_OTHER;
    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++) {
        if (g_str_has_prefix(type, kinds[i].prefix)) {
            part->kind = kinds[i].kind;
            break;
        }
    }
    part->content.is_text =
        part->kind != PART_OTHER && part->kind != PART_SIGNATURE && part->kind != PART_ENCRYPTED;
    part->info.is_text = part->content.is_text;
    part->info.is_multipart = part->kind == PART_MULTIPART;
}

/* A type that is none counts as text, unless it starts like that of a file. */
static char *mended_type(struct span type, const char *default_type)
{
    static const char *const files[] = {"application", "image", "audio", "video"};
    size_t slash = span_find(type, '/');
    if (slash > 0 && slash + 1 < type.length)
        return g_ascii_strdown(type.data, (gssize)MIN(type.length, TYPE_LENGTH_MAX));
    for (size_t i = 0; i < G_N_ELEMENTS(files); i++)
        if (span_starts(type, files[i]))
            return g_strdup("application/octet-stream");
    if (span_starts(type, "multipart"))
        return g_strdup("multipart/mixed");
    return g_strdup(span_is(type, "html") ? "text/html" : default_type);
}

void describe_type(struct mail_message *message, struct part *part, struct span headers,
                   const char *default_type)
{
    struct span content_type = header_find(headers, "Content-Type");
    g_autofree char *type = mended_type(params_subject(content_type), default_type);
    describe_as(message, part, type);
    part->content.encoding =
        transfer_encoding_named(header_find(headers, "Content-Transfer-Encoding"));
    struct span disposition = params_subject(header_find(headers, "Content-Disposition"));
    part->is_attachment = span_is(disposition, "attachment");
    part->is_inline = span_is(disposition, "inline");
    part->is_untyped = !content_type.length;
    part->charset = params_charset(content_type);
    part->claims_signed =
        part->kind == PART_ENCRYPTED && params_has(content_type, "smime-type", "signed-data");
    part->flowed = part->kind == PART_PLAIN && params_has(content_type, "format", "flowed");
    part->delsp = part->flowed && params_has(content_type, "delsp", "yes");
}

const char *describe_keep(struct mail_message *message, char *text)
{
    g_autofree char *given = text;
    if (!given || !given[0])
        return NULL;
    size_t length = strlen(given);
    if (length > NAME_LENGTH_MAX) {
        /* The end is kept too: it holds the extension. */
        const char *tail = g_utf8_find_prev_char(given, given + length - 32);
        char *cut = g_utf8_find_prev_char(given, given + NAME_LENGTH_MAX - 64);
        memmove(cut, tail, strlen(tail) + 1);
    }
    return g_string_chunk_insert(message->strings, given);
}

/* The charset of the first text, which is the best clue to raw or mislabelled headers. */
static struct charset context_charset(const struct mail_message *message)
{
    for (size_t i = 0; i < message->parts->len; i++) {
        const struct part *part = tree_part(message, i);
        if (part->kind != PART_PLAIN && part->kind != PART_HTML)
            continue;
        struct charset_hints hints = {.fallback = message->hints.fallback};
        g_autoptr(GString) bytes = transfer_read(&part->content, CONTEXT_SAMPLE, &hints.cut);
        g_autoptr(GString) text = g_string_new(NULL);
        return charset_decode(text, span_of_string(bytes), part->charset, &hints);
    }
    return (struct charset){""};
}

static void name_part(struct mail_message *message, size_t index)
{
    struct part *part = tree_part(message, index);
    g_autoptr(GString) block = tree_headers(part);
    struct span headers = span_of_string(block);
    struct charset_hints hints = message->hints;
    hints.guessed = charset_guess(headers);

    struct span disposition = header_find(headers, "Content-Disposition");
    struct span content_type = header_find(headers, "Content-Type");
    const char **name = &part->info.name;
    if (!*name)
        *name = describe_keep(message, params_text(disposition, "filename", &hints));
    if (!*name)
        *name = describe_keep(message, params_text(content_type, "name", &hints));
    if (!*name)
        *name = describe_keep(message, params_text(content_type, "filename", &hints));
    struct span description = header_find(headers, "Content-Description");
    if (description.length)
        part->info.title = describe_keep(message, words_to_line(description, &hints));

    struct part *before = index ? tree_part(message, index - 1) : NULL;
    struct span subject = header_find(headers, "Subject");
    if (before && before->kind == PART_MESSAGE && before->end > index && subject.length)
        before->info.title = describe_keep(message, words_to_line(subject, &hints));
}

void describe_names(struct mail_message *message)
{
    message->hints.context = context_charset(message);
    message->hints.guessed = charset_guess(span_of_string(message->headers));
    for (size_t i = 0; i < message->parts->len; i++)
        name_part(message, i);
}
