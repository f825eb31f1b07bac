#include "mail/heading.h"

#include "base/i18n.h"
#include "mail/address.h"
#include "mail/bounds.h"
#include "mail/date.h"
#include "mail/header.h"
#include "mail/words.h"
#include "support/format.h"

enum {
    ADDRESSES_SHOWN = 20
};

static void append_address(GString *out, const struct mail_address *address)
{
    if (!address->name[0] || !address->addr[0] || strcmp(address->name, address->addr) == 0) {
        g_string_append(out, address->addr[0] ? address->addr : address->name);
        return;
    }
    /* Quoted, a name cannot pass for an address or for two people. */
    g_autoptr(GString) name = g_string_new(address->name);
    const char *quote = strpbrk(name->str, ",<@") ? "\"" : "";
    if (*quote) {
        g_string_replace(name, "\\", "\\\\", 0);
        g_string_replace(name, "\"", "\\\"", 0);
    }
    g_string_append_printf(out, "%s%s%s <%s>", quote, name->str, quote, address->addr);
}

/* The mailboxes in every field of that name, for g_free; NULL if there is nothing to show. */
static char *describe_addresses(struct span block, const char *name,
                                const struct charset_hints *hints)
{
    g_autoptr(GPtrArray) addresses = mail_addresses_new();
    struct span rest = block;
    for (struct header header; header_next(&rest, &header);)
        if (span_is(header.name, name))
            mail_addresses_parse(addresses, header.value, hints);
    struct span first = span_head(header_find(block, name), MAIL_FIELD_MAX);
    if (!addresses->len)
        return first.length ? words_to_line(first, hints) : NULL;

    GString *text = g_string_new(NULL);
    for (guint i = 0; i < MIN(addresses->len, ADDRESSES_SHOWN); i++)
        append_address(g_string_append(text, i ? ", " : ""), addresses->pdata[i]);
    if (addresses->len > ADDRESSES_SHOWN) {
        guint more = addresses->len - ADDRESSES_SHOWN;
        g_string_append_printf(g_string_append_c(text, ' '),
                               P_("(and %u more)", "(and %u more)", more), more);
    }
    return g_string_free(text, FALSE);
}

static void add_date(struct document *document, struct span value,
                     const struct charset_hints *hints)
{
    int64_t date = 0;
    struct formatted local = {""};
    if (date_parse(value, &date))
        /* TRANSLATORS: a strftime pattern for the date of an open message. */
        local = format_local_time(date, _("%a, %d %b %Y %H:%M:%S %z"));
    g_autofree char *text = local.text[0] ? g_strdup(local.text) : words_to_line(value, hints);
    if (text[0])
        document_add_header(document, "Date", text);
}

void heading_add_brief(struct document *document, struct span block,
                       const struct charset_hints *hints)
{
    static const char *const others[] = {"Reply-To", "To", "Cc", "Bcc"};
    g_autofree char *from = describe_addresses(block, "From", hints);
    g_autofree char *sender = from ? NULL : describe_addresses(block, "Sender", hints);
    if (from || sender)
        document_add_header(document, from ? "From" : "Sender", from ? from : sender);
    for (size_t i = 0; i < G_N_ELEMENTS(others); i++) {
        g_autofree char *text = describe_addresses(block, others[i], hints);
        if (text && (i > 0 || g_strcmp0(text, from) != 0))
            document_add_header(document, others[i], text);
    }
    add_date(document, header_find(block, "Date"), hints);
    g_autofree char *subject = words_to_line(header_find(block, "Subject"), hints);
    if (subject[0])
        document_add_header(document, "Subject", subject);
}

void heading_add_all(struct document *document, struct span block,
                     const struct charset_hints *hints)
{
    for (struct header header; header_next(&block, &header);) {
        g_autofree char *name = g_strndup(header.name.data, header.name.length);
        g_autofree char *value = words_to_line(header.value, hints);
        document_add_header(document, name, value);
    }
}
