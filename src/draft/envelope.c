#include "draft/envelope.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/i18n.h"
#include "draft/addresses.h"
#include "support/failure.h"
#include "support/file.h"

static const char *const address_headers[] = {"From", "To",       "Cc",
                                              "Bcc",  "Reply-To", "Mail-Followup-To"};

bool envelope_is_address_header(const char *name)
{
    for (size_t i = 0; i < G_N_ELEMENTS(address_headers); i++)
        if (g_ascii_strcasecmp(name, address_headers[i]) == 0)
            return true;
    return false;
}

bool envelope_addresses(const struct draft *draft, const char *name, GPtrArray *list,
                        GError **error)
{
    for (unsigned i = 0; i < draft->headers->len; i++) {
        const struct draft_header *header = &g_array_index(draft->headers, struct draft_header, i);
        if (g_ascii_strcasecmp(header->name, name) == 0 &&
            !draft_addresses_parse(list, name, header->value, error))
            return false;
    }
    return true;
}

int envelope_open_attachment(const char *path, uint64_t *size, GError **error)
{
    /* Without O_NONBLOCK, a named pipe would hang here. */
    int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
    struct stat status;
    bool found = fd >= 0 && fstat(fd, &status) == 0;
    if (found && S_ISREG(status.st_mode)) {
        if (size)
            *size = (uint64_t)status.st_size;
        return fd;
    }
    const char *cause = g_strerror(errno);
    g_autofree char *name = g_filename_display_name(path);
    if (found)
        failure_set(error, EX_NOINPUT, _("Cannot attach %s, which is not a regular file."), name);
    else
        failure_set(error, EX_NOINPUT, _("Cannot attach %s: %s."), name, cause);
    file_close(&fd);
    return -1;
}

static bool check_rest(const struct draft *draft, GError **error)
{
    g_autoptr(GPtrArray) unused = mail_addresses_new();
    for (size_t i = 0; i < G_N_ELEMENTS(address_headers); i++)
        if (!envelope_addresses(draft, address_headers[i], unused, error))
            return false;
    for (unsigned i = 0; i < draft->attachments->len; i++) {
        int fd = envelope_open_attachment(draft->attachments->pdata[i], NULL, error);
        if (fd < 0)
            return false;
        close(fd);
    }
    return true;
}

/* A local part may tell letter cases apart, so only the domain's is ignored. */
static GStrv distinct_for_wire(const GPtrArray *addresses)
{
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GStrvBuilder) distinct = g_strv_builder_new();
    for (unsigned i = 0; i < addresses->len; i++) {
        const struct mail_address *address = addresses->pdata[i];
        g_autofree char *wire = draft_address_for_wire(address->addr);
        char *key = g_strdup(wire);
        for (char *at = strrchr(key, '@'); *at; at++)
            *at = g_ascii_tolower(*at);
        if (g_hash_table_add(seen, key))
            g_strv_builder_add(distinct, wire);
    }
    return g_strv_builder_end(distinct);
}

static bool gather(const struct draft *draft, GPtrArray *from, GPtrArray *to, GError **error)
{
    if (!check_rest(draft, error))
        return false;
    envelope_addresses(draft, "From", from, NULL);
    envelope_addresses(draft, "To", to, NULL);
    envelope_addresses(draft, "Cc", to, NULL);
    envelope_addresses(draft, "Bcc", to, NULL);
    if (to->len == 0)
        return failure_set(error, EX_DATAERR,
                           _("The message has no recipient. Put an address after To, Cc or Bcc."));
    if (from->len == 0)
        return failure_set(error, EX_CONFIG,
                           _("The message has no sender. Put your address after From, or add "
                             "'from = Your Name <you@example.org>' to ~/.popviewrc."));
    return from->len == 1 ||
           failure_set(error, EX_DATAERR, _("The From header must hold only one address."));
}

struct envelope *envelope_new(const struct draft *draft, GError **error)
{
    g_autoptr(GPtrArray) from = mail_addresses_new();
    g_autoptr(GPtrArray) to = mail_addresses_new();
    if (!gather(draft, from, to, error))
        return NULL;
    struct envelope *envelope = g_new(struct envelope, 1);
    envelope->sender = draft_address_for_wire(((struct mail_address *)from->pdata[0])->addr);
    envelope->recipients = distinct_for_wire(to);
    return envelope;
}

void envelope_free(struct envelope *envelope)
{
    if (!envelope)
        return;
    g_free(envelope->sender);
    g_strfreev(envelope->recipients);
    g_free(envelope);
}
