#include "inbox/destination.h"

#include <errno.h>
#include <string.h>

#include "base/i18n.h"
#include "store/eml.h"
#include "store/maildir.h"
#include "store/mbox.h"
#include "store/saving.h"
#include "support/failure.h"
#include "support/file.h"
#include "support/format.h"

enum {
    NAME_SUBJECT_BYTES = 80
};

struct destination {
    enum copying_target target;
    char *path;
    bool several;
    bool eml_folder;
    struct maildir *maildir;
    int spool_fd;
};

enum copying_target copying_target_for(const char *path)
{
    g_autofree char *cur = g_build_filename(path, "cur", NULL);
    g_autofree char *lower = g_ascii_strdown(path, -1);
    if (g_file_test(cur, G_FILE_TEST_IS_DIR))
        return COPYING_MAILDIR;
    if (g_str_has_suffix(lower, ".eml") || g_file_test(path, G_FILE_TEST_IS_DIR))
        return COPYING_EML;
    return g_str_has_suffix(path, "/") ? COPYING_MAILDIR : COPYING_MBOX;
}

struct destination *destination_new(enum copying_target target, const char *path, size_t count)
{
    struct destination *destination = g_new(struct destination, 1);
    *destination = (struct destination){target, g_strdup(path), count > 1, .spool_fd = -1};
    return destination;
}

void destination_free(struct destination *destination)
{
    if (destination->maildir)
        maildir_close(destination->maildir);
    file_close(&destination->spool_fd);
    g_free(destination->path);
    g_free(destination);
}

bool destination_open(struct destination *destination, GError **error)
{
    const char *path = destination->path;
    switch (destination->target) {
    case COPYING_MBOX:
        return true;
    case COPYING_SPOOL:
        destination->spool_fd = file_open_anonymous(NULL);
        return destination->spool_fd >= 0 ||
               failure_set(error, EX_CANTCREAT, _("Cannot make a temporary file: %s"),
                           g_strerror(errno));
    case COPYING_EML:
        destination->eml_folder = destination->several || g_file_test(path, G_FILE_TEST_IS_DIR);
        return !destination->eml_folder || file_make_private_folder(path) ||
               failure_set(error, EX_CANTCREAT, _("Cannot make the folder %s: %s"), path,
                           g_strerror(errno));
    default:
        destination->maildir = maildir_open(path, error);
        return destination->maildir != NULL;
    }
}

/* "2026-01-31-the-subject.eml": of the subject, only letters and digits reach the name. */
static char *eml_name(const struct parcel *parcel)
{
    GString *name = g_string_new(parcel->date ? format_local_time(parcel->date, "%F").text : "");
    bool word_begins = true;
    for (const char *next = parcel->subject; *next && name->len < NAME_SUBJECT_BYTES;
         next = g_utf8_next_char(next)) {
        gunichar character = g_utf8_get_char(next);
        bool kept = g_unichar_isalnum(character);
        if (kept && word_begins && name->len > 0)
            g_string_append_c(name, '-');
        if (kept)
            g_string_append_unichar(name, character);
        word_begins = !kept;
    }
    g_string_append(name, name->len > 0 ? ".eml" : "message.eml");
    return g_string_free(name, false);
}

static bool write_eml(const struct destination *destination, const struct parcel *parcel,
                      GError **error)
{
    if (!destination->eml_folder)
        return eml_write(destination->path, parcel->fd, error);
    g_autofree char *name = eml_name(parcel);
    g_autofree char *path = g_build_filename(destination->path, name, NULL);
    g_autofree char *written = eml_write_numbered(path, parcel->fd, error);
    return written != NULL;
}

static bool write_block(void *fd, const char *data, size_t length)
{
    return file_write_all(*(const int *)fd, data, length);
}

static bool write_spool(struct destination *destination, const struct parcel *parcel,
                        GError **error)
{
    bool written = destination->several
                       ? mbox_write(destination->spool_fd, parcel->fd, parcel->sender, parcel->date)
                       : saving_read_lf(parcel->fd, write_block, &destination->spool_fd);
    return written ||
           failure_set(error, EX_IOERR, _("Cannot make a temporary file: %s"), g_strerror(errno));
}

bool destination_write(struct destination *destination, const struct parcel *parcel, GError **error)
{
    switch (destination->target) {
    case COPYING_MBOX:
        return mbox_append(destination->path, parcel->fd, parcel->sender, parcel->date, error);
    case COPYING_SPOOL:
        return write_spool(destination, parcel, error);
    case COPYING_EML:
        return write_eml(destination, parcel, error);
    default:
        return maildir_deliver(destination->maildir,
                               &(struct maildir_delivery){parcel->fd, parcel->key, parcel->seen},
                               error);
    }
}

const char *destination_maildir(const struct destination *destination)
{
    return maildir_path(destination->maildir);
}

int destination_spool_fd(const struct destination *destination)
{
    return destination->spool_fd;
}
