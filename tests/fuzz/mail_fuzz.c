/* Summaries, previews, documents and parts of any bytes: all their text must be safe. */
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>

#include "mail/parts.h"
#include "mail/summary.h"
#include "text/print.h"
#include "text/safe.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require(bool condition)
{
    if (!condition)
        abort();
}

static void require_safe(const char *text, enum text_shape shape, size_t limit)
{
    g_autoptr(GString) safe = g_string_new(NULL);
    text_append_safe(safe, text, strlen(text), shape);
    require(strcmp(safe->str, text) == 0 && safe->len <= limit);
}

static void check_summary(const char *bytes, size_t size)
{
    g_autofree struct mail_summary *summary = mail_summary_new(bytes, size, NULL);
    const char *const texts[] = {summary->from_name,  summary->from_addr, summary->to,
                                 summary->subject,    summary->list_id,   summary->list_name,
                                 summary->message_id, summary->parent_ids};
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
        require_safe(texts[i], TEXT_ONE_LINE, MAIL_SUMMARY_FIELD_MAX);
    g_autofree char *preview = mail_preview(bytes, size, NULL);
    require_safe(preview, TEXT_LINES, MAIL_PREVIEW_MAX);
}

static void check_document(struct document *document)
{
    g_autofree char *text = document_to_text(document, 0);
    require_safe(text, TEXT_LINES, SIZE_MAX);
    document_free(document);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static int null = -1;
    null = null < 0 ? open("/dev/null", O_WRONLY | O_CLOEXEC) : null;
    if (!size)
        return 0;
    const char *bytes = (const char *)data + 1;
    const struct mail_render_options options = {
        .all_headers = data[0] & 1,
        .prefer_html = data[0] & 2,
        .partial = data[0] & 4,
        .raw = data[0] == 8,
        .charset = data[0] == 16 ? "iso-2022-jp" : NULL,
    };
    check_summary(bytes, size - 1);
    struct mail_message *message = mail_message_from_bytes(bytes, size - 1, NULL);
    check_document(mail_message_render(message, &options, NULL));
    check_document(mail_part_render(message, mail_part_count(message) - 1, &options, NULL));
    for (size_t i = 0; i < mail_part_count(message); i++) {
        g_autofree char *name = mail_part_file_name(message, i);
        require_safe(name, TEXT_ONE_LINE, MAIL_FILE_NAME_MAX);
        require_safe(mail_part_at(message, i)->type, TEXT_ONE_LINE, SIZE_MAX);
        require(name[0] && name[0] != '.' && !strchr(name, '/'));
        require(mail_part_write(message, i, null, NULL));
    }
    mail_message_free(message);
    return 0;
}
