#include "draft/start.h"

#include <errno.h>
#include <gmime/gmime.h>
#include <string.h>

#include "base/i18n.h"
#include "draft/quote.h"
#include "draft/respondents.h"
#include "draft/typed.h"
#include "mail/address.h"
#include "mail/library.h"
#include "mail/parts.h"
#include "support/failure.h"
#include "support/textfile.h"

enum {
    REFERENCES_MAX = 20,
    ID_MAX = 900
};

static struct draft *with_headers(const struct draft_author *author, const char *to, const char *cc,
                                  const char *subject)
{
    struct draft *draft = draft_new();
    draft_add_header(draft, "From", author->from ? author->from : "");
    draft_add_header(draft, "To", to);
    draft_add_header(draft, "Cc", cc);
    draft_add_header(draft, "Bcc", "");
    draft_add_header(draft, "Subject", subject);
    return draft;
}

static bool sign(struct draft *draft, const struct draft_author *author, GError **error)
{
    struct textfile file;
    if (!author->signature)
        return true;
    if (!textfile_read(author->signature, &file))
        return failure_set(error, EX_CONFIG,
                           _("Cannot read the signature in %s: %s. Correct the signature setting."),
                           author->signature, g_strerror(errno));
    g_autofree char *lines = textfile_decode(file.bytes, file.length);
    textfile_clear(&file);
    if (!lines)
        return failure_set(error, EX_CONFIG,
                           _("%s is not a text file. Save it as plain UTF-8 text."),
                           author->signature);
    g_autofree char *text = g_strchomp(typed_to_utf8(lines, NULL));
    bool has_mark = g_str_has_prefix(text, "-- \n") || g_str_has_prefix(text, "--\n");
    if (*text)
        g_string_append_printf(draft->body, "\n-- \n%s\n",
                               has_mark ? strchr(text, '\n') + 1 : text);
    return true;
}

struct draft *draft_compose(const struct draft_author *author, GError **error)
{
    g_autoptr(Draft) draft = with_headers(author, "", "", "");
    g_string_append_c(draft->body, '\n');
    return sign(draft, author, error) ? g_steal_pointer(&draft) : NULL;
}

/* The prefixes are protocol, not prose, so they are not translated. */
static char *prefixed_subject(const struct mail_message *original, const char *prefix)
{
    g_autofree char *subject = mail_message_header(original, "Subject");
    const char *rest = subject ? subject : "";
    while (g_ascii_strncasecmp(rest, prefix, strlen(prefix)) == 0)
        rest += strlen(prefix) + strspn(rest + strlen(prefix), " ");
    return g_strconcat(prefix, " ", rest, NULL);
}

static void append_id(GString *value, const char *id)
{
    if (strlen(id) <= ID_MAX && g_str_is_ascii(id) && !strpbrk(id, "<>"))
        g_string_append_printf(value, " <%s>", id);
}

/* RFC 5322 3.6.4. A long chain keeps its root and its latest links. */
static void add_ancestry(struct draft *draft, const struct mail_message *original)
{
    g_auto(GStrv) own = mail_message_ids(original, "Message-ID");
    g_auto(GStrv) references = mail_message_ids(original, "References");
    g_auto(GStrv) parents = mail_message_ids(original, "In-Reply-To");
    char **chain = references[0] || g_strv_length(parents) != 1 ? references : parents;
    g_autoptr(GString) parent = g_string_new(NULL);
    g_autoptr(GString) ancestors = g_string_new(NULL);
    for (size_t i = 0, count = g_strv_length(chain); i < count; i++)
        if (i == 0 || count - i <= REFERENCES_MAX - 2)
            append_id(ancestors, chain[i]);
    if (own[0])
        append_id(parent, own[0]);
    g_string_append(ancestors, parent->str);
    if (parent->len > 0)
        draft_add_header(draft, "In-Reply-To", parent->str);
    if (ancestors->len > 0)
        draft_add_header(draft, "References", ancestors->str);
}

static void attribute(GString *body, const struct mail_message *original)
{
    g_autoptr(GPtrArray) from = mail_message_addresses(original, "From");
    if (from->len == 0)
        return;
    const struct mail_address *author = from->pdata[0];
    const char *name = *author->name ? author->name : author->addr;
    g_autofree char *header = mail_message_header(original, "Date");
    mail_library_init();
    g_autoptr(GDateTime) date = header ? g_mime_utils_header_decode_date(header) : NULL;
    g_autofree char *when = date ? g_date_time_format(date, "%Y-%m-%d %H:%M") : NULL;
    if (when)
        /* TRANSLATORS: a date and time, then a name. It stands above a quoted message. */
        g_string_append_printf(body, _("On %s, %s wrote:"), when, name);
    else
        /* TRANSLATORS: a name. It stands above a quoted message. */
        g_string_append_printf(body, _("%s wrote:"), name);
    g_string_append_c(body, '\n');
}

struct draft *draft_reply(const struct draft_author *author, const struct mail_message *original,
                          bool to_all, GError **error)
{
    g_autoptr(GString) to = g_string_new(NULL);
    g_autoptr(GString) cc = g_string_new(NULL);
    respondents_find(author, original, to, to_all ? cc : NULL);
    g_autofree char *subject = prefixed_subject(original, "Re:");
    g_autoptr(Draft) draft = with_headers(author, to->str, cc->str, subject);
    add_ancestry(draft, original);
    attribute(draft->body, original);
    g_autofree char *text = mail_message_text(original);
    quote_append(draft->body, text);
    g_string_append_c(draft->body, '\n');
    return sign(draft, author, error) ? g_steal_pointer(&draft) : NULL;
}

static void append_forwarded(GString *body, const struct mail_message *original)
{
    static const char *const shown[] = {"From", "Date", "Subject", "To", "Cc"};
    g_string_append_printf(body, "\n---------- %s ----------\n", _("Forwarded message"));
    for (size_t i = 0; i < G_N_ELEMENTS(shown); i++) {
        g_autofree char *value = mail_message_header(original, shown[i]);
        if (value)
            g_string_append_printf(body, "%s: %s\n", shown[i], value);
    }
    g_autofree char *text = mail_message_text(original);
    g_string_append_printf(body, "\n%s", text);
}

/* A signature would not match the new message. */
static bool is_worth_forwarding(const struct mail_part *part)
{
    return !part->is_multipart && !g_str_has_suffix(part->type, "-signature") &&
           (part->name || !part->is_text || g_str_equal(part->type, "message/rfc822") ||
            g_str_equal(part->type, "text/calendar"));
}

static bool attach_parts(struct draft *draft, const struct mail_message *original,
                         const char *folder, GError **error)
{
    size_t count = mail_part_count(original);
    for (size_t i = 0; i < count; i++) {
        const struct mail_part *part = mail_part_at(original, i);
        if (!is_worth_forwarding(part))
            continue;
        g_autofree char *name = mail_part_save(original, i, folder, error);
        g_autofree char *path = name ? g_build_filename(folder, name, NULL) : NULL;
        if (!path || !draft_attach(draft, path, error))
            return false;
        while (i + 1 < count && mail_part_at(original, i + 1)->depth > part->depth)
            i++;
    }
    return true;
}

struct draft *draft_forward(const struct draft_author *author, const struct mail_message *original,
                            const char *folder, GError **error)
{
    g_autofree char *subject = prefixed_subject(original, "Fwd:");
    g_autoptr(Draft) draft = with_headers(author, "", "", subject);
    g_string_append_c(draft->body, '\n');
    append_forwarded(draft->body, original);
    if (!sign(draft, author, error) || !attach_parts(draft, original, folder, error))
        return NULL;
    return g_steal_pointer(&draft);
}
