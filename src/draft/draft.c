#include "draft/draft.h"

#include <string.h>

#include "base/i18n.h"
#include "draft/typed.h"
#include "support/failure.h"
#include "support/file.h"

static void clear_header(void *data)
{
    struct draft_header *header = data;
    g_free(header->name);
    g_free(header->value);
}

struct draft *draft_new(void)
{
    struct draft *draft = g_new0(struct draft, 1);
    draft->headers = g_array_new(FALSE, FALSE, sizeof(struct draft_header));
    g_array_set_clear_func(draft->headers, clear_header);
    draft->attachments = g_ptr_array_new_with_free_func(g_free);
    draft->body = g_string_new(NULL);
    return draft;
}

void draft_free(struct draft *draft)
{
    if (!draft)
        return;
    g_array_unref(draft->headers);
    g_ptr_array_unref(draft->attachments);
    g_string_free(draft->body, TRUE);
    g_free(draft);
}

static bool breaks_line(gunichar character)
{
    GUnicodeType type = g_unichar_type(character);
    return type == G_UNICODE_CONTROL || type == G_UNICODE_LINE_SEPARATOR ||
           type == G_UNICODE_PARAGRAPH_SEPARATOR;
}

void draft_add_header(struct draft *draft, const char *name, const char *value)
{
    g_autofree char *text = typed_to_utf8(value, NULL);
    GString *line = g_string_new(NULL);
    for (const char *at = text; *at; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);
        g_string_append_unichar(line, breaks_line(character) ? ' ' : character);
    }
    struct draft_header header = {g_strdup(name), typed_trim(g_string_free(line, FALSE))};
    g_array_append_val(draft->headers, header);
}

const char *draft_header(const struct draft *draft, const char *name)
{
    for (unsigned i = 0; i < draft->headers->len; i++) {
        const struct draft_header *header = &g_array_index(draft->headers, struct draft_header, i);
        if (*header->value && g_ascii_strcasecmp(header->name, name) == 0)
            return header->value;
    }
    return NULL;
}

bool draft_attach(struct draft *draft, const char *path, GError **error)
{
    if (draft->formed)
        return failure_set(error, EX_DATAERR,
                           _("A message with Content-Type or Content-Transfer-Encoding headers of "
                             "its own cannot take attachments. Remove those headers."));
    g_autofree char *expanded = file_expand_home(path);
    g_autofree char *absolute = g_canonicalize_filename(expanded, NULL);
    if (strpbrk(absolute, "\r\n") || g_ascii_isspace(absolute[strlen(absolute) - 1]))
        return failure_set(error, EX_DATAERR,
                           _("A file whose name holds a line break or ends in a space cannot be "
                             "attached. Rename it."));
    g_ptr_array_add(draft->attachments, g_steal_pointer(&absolute));
    return true;
}

GString *draft_to_text(const struct draft *draft)
{
    GString *text = g_string_sized_new(draft->body->len + 512);
    for (unsigned i = 0; i < draft->headers->len; i++) {
        const struct draft_header *header = &g_array_index(draft->headers, struct draft_header, i);
        g_string_append_printf(text, "%s: %s\n", header->name, header->value);
    }
    for (unsigned i = 0; i < draft->attachments->len; i++)
        g_string_append_printf(text, DRAFT_ATTACH_HEADER ": %s\n",
                               (const char *)draft->attachments->pdata[i]);
    /* Leading empty lines are skipped on reading, so there must be a header. */
    if (text->len == 0)
        g_string_append(text, "To: \n");
    g_string_append_c(text, '\n');
    return g_string_append_len(text, draft->body->str, (gssize)draft->body->len);
}
