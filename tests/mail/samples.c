#include "mail/samples.h"

#include <unistd.h>

#include "support/file.h"
#include "text/print.h"

struct mail_message *sample_open(const char *text)
{
    return mail_message_from_bytes(text, strlen(text), NULL);
}

char *sample_text_of(struct document *document)
{
    char *text = document_to_text(document, 0);
    document_free(document);
    return text;
}

char *sample_render(const char *text, const struct mail_render_options *options,
                    struct mail_render_facts *facts)
{
    const struct mail_render_options usual = {0};
    struct mail_message *message = sample_open(text);
    char *shown = sample_text_of(mail_message_render(message, options ? options : &usual, facts));
    mail_message_free(message);
    return shown;
}

char *sample_outline(const struct mail_message *message)
{
    GString *outline = g_string_new(NULL);
    for (size_t i = 0; i < mail_part_count(message); i++) {
        const struct mail_part *part = mail_part_at(message, i);
        g_string_append_printf(outline, "%s%.*s", i ? "|" : "", (int)part->depth, "--------");
        if (part->is_multipart)
            g_string_append(outline, part->type + strlen("multipart/"));
        else
            g_string_append_printf(outline, "%s%s%s %u", part->type, part->name ? " " : "",
                                   part->name ? part->name : "", (unsigned)part->size);
    }
    return g_string_free(outline, FALSE);
}

GString *sample_part_bytes(const struct mail_message *message, size_t index)
{
    int fd = file_open_anonymous(NULL);
    assert_true(mail_part_write(message, index, fd, NULL));
    GString *bytes = g_string_set_size(g_string_new(NULL), (gsize)lseek(fd, 0, SEEK_END));
    assert_int_equal(pread(fd, bytes->str, bytes->len, 0), bytes->len);
    close(fd);
    return bytes;
}

GString *sample_encode(const char *utf8, const char *charset)
{
    g_autoptr(GError) error = NULL;
    gsize length = 0;
    g_autofree char *bytes = g_convert(utf8, -1, charset, "UTF-8", NULL, &length, &error);
    assert_null(error);
    return g_string_new_len(bytes, (gssize)length);
}

int sample_make_folder(void **state)
{
    *state = g_dir_make_tmp("popview-test-XXXXXX", NULL);
    return *state ? 0 : -1;
}

int sample_remove_folder(void **state)
{
    g_autofree char *path = *state;
    g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
    for (const char *name; (name = g_dir_read_name(folder));) {
        g_autofree char *file = g_build_filename(path, name, NULL);
        unlink(file);
    }
    return rmdir(path);
}

void assert_holds(const char *text, const char *wanted)
{
    if (!strstr(text, wanted))
        fail_msg("\"%s\" is not in:\n%.2000s", wanted, text);
}

void assert_lacks(const char *text, const char *unwanted)
{
    if (strstr(text, unwanted))
        fail_msg("\"%s\" is in:\n%.2000s", unwanted, text);
}
