#include "draft/encode_headers.h"

#include <gmime/gmime.h>
#include <string.h>

#include "draft/addresses.h"
#include "draft/envelope.h"
#include "mail/library.h"

enum {
    FOLD_COLUMN = 78
};

static bool is_named(const struct draft_header *header, const char *name)
{
    return g_ascii_strcasecmp(header->name, name) == 0;
}

/* Only adds line breaks before spaces, so what another program encoded stays as it is. */
static void append_verbatim(GString *out, const char *name, const char *value)
{
    size_t line_start = out->len;
    g_string_append_printf(out, "%s: ", name);
    for (const char *at = value; *at;) {
        size_t spaces = strspn(at, " "), length = spaces + strcspn(at + spaces, " ");
        if (at > value && out->len - line_start + length > FOLD_COLUMN) {
            g_string_append_c(out, '\n');
            line_start = out->len;
        }
        g_string_append_len(out, at, (gssize)length);
        at += length;
    }
    g_string_append_c(out, '\n');
}

static void append_encoded(GString *out, const char *name, const char *value)
{
    GMimeHeaderList *list = g_mime_header_list_new(NULL);
    g_mime_header_list_append(list, name, value, "utf-8");
    g_autofree char *text = g_mime_header_list_to_string(list, NULL);
    g_string_append(out, text);
    g_object_unref(list);
}

/* Joins every header of that name into one, as a message may have only one. */
static void append_addresses(GString *out, const struct draft *draft, const char *name)
{
    g_autoptr(GPtrArray) addresses = mail_addresses_new();
    envelope_addresses(draft, name, addresses, NULL);
    g_autoptr(GString) value = g_string_new(NULL);
    for (unsigned i = 0; i < addresses->len; i++) {
        const struct mail_address *address = addresses->pdata[i];
        g_autofree char *addr = draft_address_for_wire(address->addr);
        g_autofree char *phrase = g_mime_utils_header_encode_phrase(NULL, address->name, "utf-8");
        g_string_append(value, i > 0 ? ", " : "");
        if (*phrase)
            g_string_append_printf(value, "%s <%s>", phrase, addr);
        else
            g_string_append(value, addr);
    }
    if (value->len > 0)
        append_verbatim(out, name, value->str);
}

static void append_header(GString *out, const struct draft *draft,
                          const struct draft_header *header)
{
    bool first = draft_header(draft, header->name) == header->value;
    if (envelope_is_address_header(header->name)) {
        if (first)
            append_addresses(out, draft, header->name);
    } else if (g_str_is_ascii(header->value) && (draft->formed || !is_named(header, "Subject"))) {
        append_verbatim(out, header->name, header->value);
    } else {
        append_encoded(out, header->name, header->value);
    }
}

static bool has_line(const GString *headers, const char *start)
{
    g_autofree char *after_break = g_strconcat("\n", start, NULL);
    return g_str_has_prefix(headers->str, start) || strstr(headers->str, after_break);
}

static void append_missing(GString *out, const struct draft *draft, const char *name,
                           const char *value)
{
    if (!draft_header(draft, name))
        append_verbatim(out, name, value);
}

char *encode_headers(const struct draft *draft, const char *message_id)
{
    mail_library_init();
    GString *out = g_string_new(NULL);
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autofree char *date = g_mime_utils_header_format_date(now);
    append_missing(out, draft, "Date", date);
    for (unsigned i = 0; i < draft->headers->len; i++) {
        const struct draft_header *header = &g_array_index(draft->headers, struct draft_header, i);
        if (*header->value && !is_named(header, "Bcc") && !is_named(header, "Resent-Bcc"))
            append_header(out, draft, header);
    }
    /* Some servers would otherwise list the envelope's recipients in a header of their own. */
    if (!has_line(out, "To:") && !has_line(out, "Cc:"))
        append_verbatim(out, "To", "undisclosed-recipients:;");
    append_missing(out, draft, "Message-ID", message_id);
    append_missing(out, draft, "MIME-Version", "1.0");
    if (draft->formed && !g_str_is_ascii(draft->body->str))
        append_missing(out, draft, "Content-Transfer-Encoding", "8bit");
    return g_string_free(out, FALSE);
}

char *encode_headers_bcc(const struct draft *draft)
{
    mail_library_init();
    GString *out = g_string_new(NULL);
    append_addresses(out, draft, "Bcc");
    return g_string_free(out, FALSE);
}
