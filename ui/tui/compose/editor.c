#include "tui/compose/editor.h"

#include <string.h>

#include "support/shell.h"
#include "tui/frame/frame.h"

static const char *editor_command(const struct account *account)
{
    const char *const choices[] = {account->reader.editor, g_getenv("VISUAL"), g_getenv("EDITOR")};
    for (size_t i = 0; i < G_N_ELEMENTS(choices); i++)
        if (choices[i] && *choices[i])
            return choices[i];
    return "vi";
}

/* NULL where UTF-8 will do, or where the locale cannot hold the text. Paths are bytes already. */
static GString *text_for_locale(const struct draft *draft)
{
    if (g_get_charset(NULL) || draft->formed)
        return NULL;
    g_autoptr(GString) all = draft_to_text(&(struct draft){
        .headers = draft->headers, .attachments = &(GPtrArray){0}, .body = draft->body});
    g_autofree char *converted = g_locale_from_utf8(all->str, -1, NULL, NULL, NULL);
    if (!converted)
        return NULL;
    g_autoptr(GString) paths = g_string_new(NULL);
    for (unsigned i = 0; i < draft->attachments->len; i++)
        g_string_append_printf(paths, "\n" DRAFT_ATTACH_HEADER ": %s",
                               (const char *)draft->attachments->pdata[i]);
    return g_string_insert(g_string_new(converted), strstr(converted, "\n\n") - converted,
                           paths->str);
}

/* Back to UTF-8 and full paths, and safely on disk. A text with a mistake stays as it was typed. */
static bool keep_result(struct outbox_item *item, GError **error)
{
    g_autoptr(GString) text = outbox_item_load(item, DRAFT_SIZE_MAX + 1, error);
    if (!text || text->len > DRAFT_SIZE_MAX)
        return text;
    g_autoptr(Draft) draft = draft_parse(text->str, text->len, NULL);
    return draft ? outbox_item_store(item, draft, error)
                 : outbox_item_store_text(item, text, error);
}

bool editor_run(struct frame *frame, const struct account *account, struct outbox_item *item,
                const struct draft *draft, GError **error)
{
    g_autoptr(GString) local = draft ? text_for_locale(draft) : NULL;
    if (local && !outbox_item_store_text(item, local, error))
        return false;
    const char *const arguments[] = {item->text_path, NULL};
    const struct shell_command command = {.line = editor_command(account), .arguments = arguments};
    frame_suspend(frame);
    bool edited = shell_run(&command, error);
    bool kept = keep_result(item, edited ? error : NULL);
    frame_resume(frame, false);
    return edited && kept;
}
