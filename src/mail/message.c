#include "mail/message.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>

#include "base/i18n.h"
#include "mail/address.h"
#include "mail/bounds.h"
#include "mail/header.h"
#include "mail/tree.h"
#include "mail/words.h"
#include "support/failure.h"

enum {
    SNIFF_SIZE = 1024
};

/* Scripts, patches and logs mostly come as application/something. */
static bool is_text_file(const struct part *part)
{
    if (!g_str_has_prefix(part->info.type, "application/"))
        return false;
    bool cut = false;
    g_autoptr(GString) start = transfer_read(&part->content, SNIFF_SIZE, &cut);
    for (size_t i = 0; i < start->len; i++)
        if (g_ascii_iscntrl(start->str[i]) && !g_ascii_isspace(start->str[i]))
            return false;
    /* PDF, PostScript and RTF start as text, but are not meant to be read so. */
    return start->len && start->str[0] != '%' && !g_str_has_prefix(start->str, "{\\rtf");
}

static struct mail_message *open_source(struct source *source, const char *fallback_charset)
{
    struct mail_message *message = tree_new(source, fallback_charset, MAIL_PARTS_MAX);
    for (size_t i = 0; i < message->parts->len; i++) {
        struct part *part = tree_part(message, i);
        part->info.size = transfer_size(&part->content);
        part->info.is_text = part->info.is_text || is_text_file(part);
    }
    return message;
}

static struct mail_message *fail_to_read(int cause, GError **error)
{
    failure_set(error, EX_IOERR, _("Cannot read the message: %s."), g_strerror(cause));
    return NULL;
}

struct mail_message *mail_message_open(int fd, const char *fallback_charset, GError **error)
{
    struct stat status;
    if (fstat(fd, &status) != 0)
        return fail_to_read(errno, error);
    if (!S_ISREG(status.st_mode))
        return fail_to_read(ESPIPE, error);
    int copy = fcntl(fd, F_DUPFD_CLOEXEC, 0);
    if (copy < 0)
        return fail_to_read(errno, error);
    struct mail_message *message =
        open_source(source_from_file(copy, (uint64_t)status.st_size), fallback_charset);
    int cause = message->read_error;
    if (!cause)
        return message;
    mail_message_free(message);
    return fail_to_read(cause, error);
}

struct mail_message *mail_message_from_bytes(const char *data, size_t length,
                                             const char *fallback_charset)
{
    return open_source(source_from_string(g_string_new_len(data, (gssize)length)),
                       fallback_charset);
}

char *mail_message_header(const struct mail_message *message, const char *name)
{
    struct span value = header_find(span_of_string(message->headers), name);
    return value.data ? words_to_line(value, &message->hints) : NULL;
}

GPtrArray *mail_message_addresses(const struct mail_message *message, const char *name)
{
    GPtrArray *addresses = mail_addresses_new();
    struct span block = span_of_string(message->headers);
    for (struct header header; header_next(&block, &header);)
        if (span_is(header.name, name))
            mail_addresses_parse(addresses, header.value, &message->hints);
    return addresses;
}

char **mail_message_ids(const struct mail_message *message, const char *name)
{
    GPtrArray *ids = g_ptr_array_new();
    struct span value = header_find(span_of_string(message->headers), name);
    for (struct span id; header_next_id(&value, &id);)
        g_ptr_array_add(ids, g_strndup(id.data, id.length));
    g_ptr_array_add(ids, NULL);
    return (char **)g_ptr_array_free(ids, FALSE);
}

size_t mail_part_count(const struct mail_message *message)
{
    return message->parts->len;
}

const struct mail_part *mail_part_at(const struct mail_message *message, size_t index)
{
    return &tree_part(message, index)->info;
}
