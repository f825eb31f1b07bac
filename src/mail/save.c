/* Parts on their way to a descriptor or a folder. */
#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "base/i18n.h"
#include "mail/bounds.h"
#include "mail/tree.h"
#include "support/failure.h"
#include "support/file.h"

enum {
    EXTENSION_MAX = 16
};

static const char *const extensions[][2] = {
    {"text/plain", ".txt"}, {"text/html", ".html"},     {"text/calendar", ".ics"},
    {"image/jpeg", ".jpg"}, {"image/svg+xml", ".svg"},  {"message/rfc822", ".eml"},
    {"audio/mpeg", ".mp3"}, {"message/global", ".eml"}, {"text/vcard", ".vcf"},
};

struct folder {
    const char *path;
    int fd;
    GHashTable *uses; /* how often each name was tried, so that equal ones do not start over */
};

struct writer {
    int fd;
    int error;
};

static bool write_bytes(struct span bytes, void *context)
{
    struct writer *writer = context;
    if (!file_write_all(writer->fd, bytes.data, bytes.length))
        writer->error = errno;
    return !writer->error;
}

/* Returns 0 or an errno value. */
static int write_part(const struct part *part, int fd)
{
    struct writer writer = {.fd = fd};
    int read_error = transfer_decode(&part->content, write_bytes, &writer);
    return writer.error ? writer.error : read_error;
}

bool mail_part_write(const struct mail_message *message, size_t index, int fd, GError **error)
{
    int cause = write_part(tree_part(message, index), fd);
    return !cause ||
           failure_set(error, EX_IOERR, _("Cannot write the part: %s."), g_strerror(cause));
}

static char *made_up_name(const struct part *part, size_t index)
{
    for (size_t i = 0; i < G_N_ELEMENTS(extensions); i++)
        if (strcmp(part->info.type, extensions[i][0]) == 0)
            return g_strdup_printf("part-%zu%s", index + 1, extensions[i][1]);
    /* Short subtypes are their own extension: png, pdf, zip. */
    const char *subtype = strchr(part->info.type, '/') + 1;
    size_t length = strspn(subtype, "abcdefghijklmnopqrstuvwxyz0123456789");
    const char *other = part->info.is_text ? "txt" : "bin";
    return g_strdup_printf("part-%zu.%s", index + 1,
                           length && length <= 4 && !subtype[length] ? subtype : other);
}

/* From the last dot, or the empty end of name. */
static const char *extension_of(const char *name)
{
    const char *dot = strrchr(name, '.');
    return dot && strlen(dot) <= EXTENSION_MAX ? dot : name + strlen(name);
}

char *mail_part_file_name(const struct mail_message *message, size_t index)
{
    const struct part *part = tree_part(message, index);
    const char *name = part->info.name ? part->info.name : "";
    for (const char *at = name; *at; at++)
        if (*at == '/' || *at == '\\')
            name = at + 1;
    /* Neither hidden, nor a folder's own names, nor an option to the next command. */
    name += strspn(name, ".- ");
    if (!name[0])
        return made_up_name(part, index);
    if (strlen(name) <= MAIL_FILE_NAME_MAX)
        return g_strdup(name);
    const char *extension = extension_of(name);
    const char *cut =
        g_utf8_find_prev_char(name, name + MAIL_FILE_NAME_MAX - strlen(extension) + 1);
    return g_strdup_printf("%.*s%s", (int)(cut - name), name, extension);
}

static bool folder_open(struct folder *folder, const char *path, GError **error)
{
    int fd = file_make_private_folder(path) ? open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC) : -1;
    if (fd < 0) {
        failure_set(error, EX_CANTCREAT, _("Cannot use the folder %s: %s."), path,
                    g_strerror(errno));
        return false;
    }
    *folder =
        (struct folder){path, fd, g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free)};
    return true;
}

static void folder_close(struct folder *folder)
{
    close(folder->fd);
    g_hash_table_unref(folder->uses);
}

/* Creates the file wanted or, if that is taken, a numbered form of it. Sets *name either way. */
static int create_new(struct folder *folder, const char *wanted, char **name)
{
    unsigned *uses = g_hash_table_lookup(folder->uses, wanted);
    if (!uses) {
        uses = g_new0(unsigned, 1);
        g_hash_table_insert(folder->uses, g_strdup(wanted), uses);
    }
    const char *extension = extension_of(wanted);
    for (;;) {
        *name = ++*uses == 1 ? g_strdup(wanted)
                             : g_strdup_printf("%.*s-%u%s", (int)(extension - wanted), wanted,
                                               *uses, extension);
        int fd = openat(folder->fd, *name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
        if (fd >= 0 || errno != EEXIST)
            return fd;
        g_free(*name);
    }
}

/* Closes fd. Returns 0 or an errno value. */
static int fill(const struct part *part, int fd, const struct folder *folder)
{
    int cause = write_part(part, fd);
    if (!cause && (fsync(fd) != 0 || !file_sync_folder(folder->path)))
        cause = errno;
    if (close(fd) != 0 && !cause)
        cause = errno;
    return cause;
}

static char *save_in(struct folder *folder, const struct mail_message *message, size_t index,
                     GError **error)
{
    g_autofree char *wanted = mail_part_file_name(message, index);
    g_autofree char *name = NULL;
    int fd = create_new(folder, wanted, &name);
    int cause = fd < 0 ? errno : fill(tree_part(message, index), fd, folder);
    if (!cause)
        return g_steal_pointer(&name);
    if (fd >= 0)
        unlinkat(folder->fd, name, 0);
    failure_set(error, EX_CANTCREAT, _("Cannot save %s in %s: %s."), name, folder->path,
                g_strerror(cause));
    return NULL;
}

char *mail_part_save(const struct mail_message *message, size_t index, const char *folder,
                     GError **error)
{
    struct folder into;
    if (!folder_open(&into, folder, error))
        return NULL;
    char *name = save_in(&into, message, index, error);
    folder_close(&into);
    return name;
}

bool mail_parts_save_all(const struct mail_message *message, const char *folder, GPtrArray *names,
                         GError **error)
{
    struct folder into;
    if (!folder_open(&into, folder, error))
        return false;
    bool saved = true;
    for (size_t i = 0; saved && i < message->parts->len; i++) {
        const struct mail_part *part = mail_part_at(message, i);
        if (!part->name || part->is_multipart)
            continue;
        char *name = save_in(&into, message, i, error);
        saved = name != NULL;
        if (saved)
            g_ptr_array_add(names, name);
    }
    folder_close(&into);
    return saved;
}
