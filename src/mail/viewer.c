#include "mail/viewer.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "base/i18n.h"
#include "mail/mailcap.h"
#include "mail/tree.h"
#include "support/failure.h"

#define LETTERS_AND_DIGITS G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS

/* Whether text means the same to a shell inside any quotes, or none. */
static bool is_harmless(const char *text)
{
    return text[0] && text[0] != '-' && !text[strspn(text, LETTERS_AND_DIGITS "/._+-")];
}

/* Viewers go by the extension, so that alone is taken from the mail, if it is letters and digits.
 */
static char *temporary_name(const struct mail_message *message, size_t index)
{
    g_autofree char *name = mail_part_file_name(message, index);
    const char *dot = strrchr(name, '.');
    size_t length = dot ? strspn(dot + 1, LETTERS_AND_DIGITS) : 0;
    /* Opening a launcher would run what it names. */
    bool keep =
        length && length <= 8 && !dot[1 + length] && g_ascii_strcasecmp(dot, ".desktop") != 0;
    return g_strconcat("part", keep ? dot : "", NULL);
}

static bool write_file(struct mail_viewer *viewer, const struct mail_message *message, size_t index,
                       GError **error)
{
    const char *parent = is_harmless(g_get_tmp_dir()) ? g_get_tmp_dir() : "/tmp";
    g_autofree char *folder = g_build_filename(parent, "popview-XXXXXX", NULL);
    int fd = -1;
    if (g_mkdtemp(folder)) {
        g_autofree char *name = temporary_name(message, index);
        viewer->path = g_build_filename(folder, name, NULL);
        fd = open(viewer->path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    }
    if (fd < 0) {
        failure_set(error, EX_CANTCREAT, _("Cannot make a temporary file in %s: %s."), parent,
                    g_strerror(errno));
        return false;
    }
    bool written = mail_part_write(message, index, fd, error);
    close(fd);
    return written;
}

/* Many mailers call every file application/octet-stream; then the extension tells more. */
static char *viewing_type(const struct part *part, const char *path)
{
    if (strcmp(part->info.type, "application/octet-stream") != 0 && is_harmless(part->info.type))
        return g_strdup(part->info.type);
    const char *dot = strchr(strrchr(path, '/'), '.');
    g_autofree char *table = NULL;
    if (dot && g_file_get_contents("/etc/mime.types", &table, NULL, NULL)) {
        g_autofree char *word = g_strdup_printf(" %s ", dot + 1);
        struct span rest = span_of(g_strdelimit(table, "\t", ' '));
        for (struct span line; span_next_line(&rest, &line);) {
            g_autofree char *words = g_strdup_printf("%.*s ", (int)line.length, line.data);
            if (words[0] != '#' && span_contains(span_of(words), word))
                return g_strndup(words, strcspn(words, " "));
        }
    }
    return g_strdup("application/octet-stream");
}

static bool find_command(struct mail_viewer *viewer, const struct part *part, GError **error)
{
    g_autofree char *type = viewing_type(part, viewer->path);
    if (mailcap_find(viewer, type, is_harmless(part->charset.name) ? part->charset.name : "UTF-8"))
        return true;
    g_autofree char *opener = g_find_program_in_path("xdg-open");
    if (opener && (g_getenv("DISPLAY") || g_getenv("WAYLAND_DISPLAY"))) {
        viewer->command = g_strconcat("xdg-open ", viewer->path, NULL);
        return true;
    }
    return failure_set(error, EX_UNAVAILABLE,
                       _("No program opens %s here. Add one to ~/.mailcap, or save the part."),
                       type);
}

struct mail_viewer *mail_viewer_new(const struct mail_message *message, size_t index,
                                    GError **error)
{
    struct mail_viewer *viewer = g_new0(struct mail_viewer, 1);
    if (write_file(viewer, message, index, error) &&
        find_command(viewer, tree_part(message, index), error))
        return viewer;
    mail_viewer_free(viewer);
    return NULL;
}

void mail_viewer_free(struct mail_viewer *viewer)
{
    if (!viewer)
        return;
    if (viewer->path) {
        g_autofree char *folder = g_path_get_dirname(viewer->path);
        unlink(viewer->path);
        rmdir(folder);
    }
    g_free(viewer->path);
    g_free(viewer->command);
    g_free(viewer);
}
