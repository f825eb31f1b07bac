/* Reads a draft's text form. */
#include "draft/draft.h"

#include <string.h>

#include "base/i18n.h"
#include "draft/typed.h"
#include "support/failure.h"
#include "support/format.h"
#include "support/textfile.h"

enum {
    HEADERS_SIZE_MAX = 1024 * 1024
};

struct reader {
    const char *at;
    const char *end;
    unsigned line; /* of the last line taken */
    struct charset guess;
};

static char *take_line(struct reader *reader)
{
    const char *start = reader->at;
    while (reader->at < reader->end && *reader->at != '\n')
        reader->at++;
    const char *stop = reader->at - (reader->at > start && reader->at[-1] == '\r');
    reader->at += reader->at < reader->end;
    reader->line++;
    return g_strndup(start, (size_t)(stop - start));
}

static bool is_blank(const char *line)
{
    return !line[strspn(line, " \t\r")];
}

static bool continues_header(const struct reader *reader)
{
    const char *at = reader->at;
    while (at < reader->end && (*at == ' ' || *at == '\t'))
        at++;
    return at > reader->at && at < reader->end && *at != '\r' && *at != '\n';
}

/* The length of the name, or 0 if line is not a header. */
static size_t name_length(const char *line)
{
    size_t length = 0;
    while (g_ascii_isgraph(line[length]) && line[length] != ':')
        length++;
    return line[length + strspn(line + length, " \t")] == ':' ? length : 0;
}

static const char *usual_spelling(const char *name)
{
    static const char *const names[] = {"From",    "To",       "Cc",          "Bcc",
                                        "Subject", "Reply-To", "In-Reply-To", "References"};
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++)
        if (g_ascii_strcasecmp(name, names[i]) == 0)
            return names[i];
    return name;
}

static bool read_header(struct reader *reader, const char *line, struct draft *draft,
                        GPtrArray *paths, GError **error)
{
    size_t length = name_length(line);
    if (length == 0)
        return failure_set(error, EX_DATAERR,
                           _("Line %u is not a header such as 'To: alice@example.org'. Put an "
                             "empty line between the headers and the text."),
                           reader->line);
    g_autofree char *name = g_strndup(line, length);
    g_autoptr(GString) value = g_string_new(strchr(line, ':') + 1);
    while (continues_header(reader)) {
        g_autofree char *more = take_line(reader);
        g_string_append(value, more);
    }
    if (g_ascii_strcasecmp(name, DRAFT_ATTACH_HEADER) != 0) {
        g_autofree char *text = typed_to_utf8(value->str, &reader->guess);
        draft_add_header(draft, usual_spelling(name), text);
    } else if (*g_strstrip(value->str)) {
        g_ptr_array_add(paths, g_strdup(value->str));
    }
    return true;
}

static bool read_headers(struct reader *reader, struct draft *draft, GError **error)
{
    g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func(g_free);
    const char *start = reader->at;
    for (bool begun = false; reader->at < reader->end;) {
        g_autofree char *line = take_line(reader);
        bool mbox_mark = reader->line == 1 && g_str_has_prefix(line, "From ") && !name_length(line);
        if (is_blank(line) && begun)
            break;
        if (is_blank(line) || mbox_mark)
            continue;
        if (!read_header(reader, line, draft, paths, error))
            return false;
        if (reader->at - start > HEADERS_SIZE_MAX)
            return failure_set(error, EX_DATAERR,
                               _("The headers are longer than 1 MB. Put an empty line between the "
                                 "headers and the text."));
        begun = true;
    }
    draft->formed =
        draft_header(draft, "Content-Type") || draft_header(draft, "Content-Transfer-Encoding");
    for (unsigned i = 0; i < paths->len; i++)
        if (!draft_attach(draft, paths->pdata[i], error))
            return false;
    return true;
}

struct draft *draft_parse(const char *bytes, size_t length, GError **error)
{
    if (length > DRAFT_SIZE_MAX) {
        failure_set(error, EX_DATAERR, _("The draft is larger than %s. Attach big files instead."),
                    format_size(DRAFT_SIZE_MAX).text);
        return NULL;
    }
    g_autofree char *text = textfile_decode(bytes, length);
    if (!text) {
        failure_set(error, EX_DATAERR,
                    _("The draft is not text. Send binary data as an attachment."));
        return NULL;
    }
    struct reader reader = {text, strchr(text, '\0'), 0, charset_guess(span_of(text))};
    g_autoptr(Draft) draft = draft_new();
    if (!read_headers(&reader, draft, error))
        return NULL;
    g_autofree char *converted = draft->formed ? NULL : typed_to_utf8(reader.at, &reader.guess);
    g_string_assign(draft->body, converted ? converted : reader.at);
    return g_steal_pointer(&draft);
}
