#include "draft/addresses.h"

#include <gmime/gmime.h>
#include <string.h>

#include "base/i18n.h"
#include "draft/typed.h"
#include "mail/library.h"
#include "support/failure.h"

enum {
    ADDRESS_MAX = 254,
    QUOTED_IN_ERROR_MAX = 80
};

static const char specials[] = "()<>[]:;@\\,\"";

/* Words joined by single dots, made of letters and digits of any script and of symbols. */
static bool is_dotted(const char *start, const char *end, const char *symbols)
{
    gunichar previous = '.';
    for (const char *at = start; at < end; at = g_utf8_next_char(at)) {
        gunichar c = g_utf8_get_char(at);
        bool allowed = c >= 0x80  ? g_unichar_isgraph(c)
                       : c == '.' ? previous != '.'
                                  : g_ascii_isalnum(*at) || strchr(symbols, *at);
        if (!allowed)
            return false;
        previous = c;
    }
    return previous != '.';
}

/* Past the quoted string or comment that opens at start; NULL if it is never closed. */
static const char *skip_enclosed(const char *start)
{
    bool comment = *start == '(';
    size_t depth = 1;
    for (const char *at = start + 1; *at; at++) {
        if (*at == '\\' && at[1])
            at++;
        else if (comment && *at == '(')
            depth++;
        else if (*at == (comment ? ')' : '"') && --depth == 0)
            return at + 1;
    }
    return NULL;
}

static bool is_local_part(const char *start, const char *end)
{
    if (*start != '"')
        return is_dotted(start, end, "!#$%&'*+-/=?^_`{|}~");
    for (const char *at = start; at < end; at++)
        if (!g_ascii_isprint(*at) || *at == '<' || *at == '>')
            return false;
    return skip_enclosed(start) == end;
}

bool draft_address_is_valid(const char *addr)
{
    const char *at = strrchr(addr, '@'), *end = strchr(addr, '\0');
    if (!at || end - addr > ADDRESS_MAX || !is_local_part(addr, at))
        return false;
    if (at[1] == '[' && end[-1] == ']')
        return is_dotted(at + 2, end - 1, ":");
    return is_dotted(at + 1, end, "-_");
}

/* The first of stops outside quotes, comments and address literals, or the end of text. */
static const char *find_outside(const char *text, const char *stops)
{
    const char *at = text;
    while (*at && !strchr(stops, *at)) {
        const char *next = *at == '"' || *at == '(' ? skip_enclosed(at) : at + 1;
        if (at[0] == '@' && at[1] == '[')
            next = strchr(at, ']');
        at = next ? next : strchr(at, '\0');
    }
    return at;
}

static char *trimmed(const char *start, const char *end)
{
    return typed_trim(g_strndup(start, (size_t)(end - start)));
}

static char *unquoted(const char *start, const char *end)
{
    GString *name = g_string_new(NULL);
    for (const char *at = start; at < end; at++) {
        if (*at == '\\' && at + 1 < end)
            g_string_append_c(name, *++at);
        else if (*at != '"')
            g_string_append_c(name, *at);
    }
    return g_strstrip(g_string_free(name, FALSE));
}

/* item is "Name <addr>", "addr" or either with a comment after it. */
static bool add_mailbox(GPtrArray *list, const char *item)
{
    const char *open = find_outside(item, "<");
    const char *addr_end = *open ? find_outside(open, ">") : find_outside(item, "(");
    if (*open && !*addr_end)
        return false;
    const char *rest = *open ? addr_end + 1 + strspn(addr_end + 1, " ") : addr_end;
    const char *end = strchr(rest, '\0');
    g_autofree char *addr = trimmed(*open ? open + 1 : item, addr_end);
    /* In "a@example.org <b@example.org>" a comma is missing, and a would get nothing. */
    g_autofree char *before = trimmed(item, *open ? open : item);
    bool two_addresses = *find_outside(before, "@") && !g_str_equal(before, addr);
    if ((*rest && (*rest != '(' || skip_enclosed(rest) != end)) || two_addresses ||
        !draft_address_is_valid(addr))
        return false;
    struct mail_address *address = g_new(struct mail_address, 1);
    address->name = *open ? unquoted(item, open) : trimmed(rest + !!*rest, end - !!*rest);
    address->addr = g_steal_pointer(&addr);
    g_ptr_array_add(list, address);
    return true;
}

static bool refuse(const char *header, const char *item, GError **error)
{
    g_autofree char *start =
        g_utf8_substring(item, 0, MIN(g_utf8_strlen(item, -1), QUOTED_IN_ERROR_MAX));
    return failure_set(error, EX_DATAERR,
                       _("'%s' in the %s header is not an address. Write alice@example.org or "
                         "\"Name\" <alice@example.org>, with commas between addresses."),
                       start, header);
}

bool draft_addresses_parse(GPtrArray *list, const char *header, const char *value, GError **error)
{
    for (const char *at = value; *at;) {
        const char *end = find_outside(at, ",;:");
        g_autofree char *item = trimmed(at, end);
        bool names_group = *end == ':' && !strpbrk(item, "@<") && strchr(end, ';');
        if (*end == ':' && !names_group)
            return refuse(header, at + strspn(at, " "), error);
        if (*item && !names_group && !add_mailbox(list, item))
            return refuse(header, item, error);
        at = *end ? end + 1 : end;
    }
    return true;
}

void draft_addresses_append(GString *value, const struct mail_address *address)
{
    if (value->len > 0)
        g_string_append(value, ", ");
    if (!*address->name) {
        g_string_append(value, address->addr);
        return;
    }
    const char *quote = strpbrk(address->name, specials) ? "\"" : "";
    g_string_append(value, quote);
    for (const char *at = address->name; *at; at++) {
        if (*at == '"' || *at == '\\')
            g_string_append_c(value, '\\');
        g_string_append_c(value, *at);
    }
    g_string_append_printf(value, "%s <%s>", quote, address->addr);
}

char *draft_address_for_wire(const char *addr)
{
    const char *domain = strrchr(addr, '@') + 1;
    if (g_str_is_ascii(domain))
        return g_strdup(addr);
    /* GMime follows IDNA2008. GLib would turn a sharp s into ss, which is another domain. */
    mail_library_init();
    g_autofree char *probe = g_strconcat("x@", domain, NULL);
    InternetAddress *mailbox = internet_address_mailbox_new(NULL, probe);
    const char *ascii = internet_address_mailbox_get_idn_addr(INTERNET_ADDRESS_MAILBOX(mailbox));
    char *wire = g_strdup_printf("%.*s%s", (int)(domain - addr), addr, ascii + strlen("x@"));
    g_object_unref(mailbox);
    return wire;
}
