#include "cli/selection.h"

#include <string.h>
#include <time.h>

#include "base/i18n.h"
#include "support/failure.h"
#include "text/locale.h"
#include "text/width.h"

static void point_at(const char *text, struct filter_span mistake, GError **error)
{
    g_autofree char *indent = g_strnfill(text_width(text, mistake.offset), ' ');
    g_autofree char *carets =
        g_strnfill(MAX(1, text_width(text + mistake.offset, mistake.length)), '^');
    g_autoptr(GError) cause = g_steal_pointer(error);
    failure_set(error, EX_USAGE, "%s\n  %s\n  %s%s", cause->message, text, indent, carets);
}

struct filter *selection_parse_filter(const struct options *options, GError **error)
{
    g_autoptr(GString) text = g_string_new("");
    for (guint i = 0; i < options->operands->len; i++) {
        g_autofree char *word = text_from_locale(options->operands->pdata[i]);
        g_string_append_printf(text, "%s%s", i ? " " : "", g_strdelimit(word, "\t\r\n", ' '));
    }
    struct filter_span mistake = {0};
    struct filter *filter = filter_parse(text->str, time(NULL), &mistake, error);
    if (!filter)
        point_at(text->str, mistake, error);
    return filter;
}

GArray *selection_by_filter(const struct inbox *inbox, const struct filter *filter)
{
    GArray *ids = g_array_new(FALSE, FALSE, sizeof(popview_id));
    size_t count;
    const popview_id *all = inbox_messages(inbox, &count);
    for (size_t i = 0; i < count; i++) {
        struct inbox_row row = inbox_row(inbox, all[i]);
        if (filter_matches(filter, &row))
            g_array_append_val(ids, row.id);
    }
    return ids;
}

GString *selection_uid_text(const struct inbox_row *row)
{
    if (g_utf8_validate_len(row->uid, row->uid_length, NULL))
        return g_string_new_len(row->uid, (gssize)row->uid_length);
    GString *text = g_string_new("");
    for (size_t i = 0; i < row->uid_length; i++)
        g_string_append_unichar(text, (unsigned char)row->uid[i]);
    return text;
}

static bool check_each_named_one(GHashTable *counts, const GPtrArray *uids, GError **error)
{
    for (guint i = 0; i < uids->len; i++) {
        const char *uid = uids->pdata[i];
        const size_t *count = g_hash_table_lookup(counts, uid);
        if (*count == 0)
            return failure_set(error, EX_DATAERR,
                               _("No message has the UID '%s', so nothing was deleted. 'popview "
                                 "list --json' shows the UIDs."),
                               uid);
        if (*count > 1)
            return failure_set(error, EX_DATAERR,
                               _("Several messages have the UID '%s', so nothing was deleted. "
                                 "Name the one you mean with a filter."),
                               uid);
    }
    return true;
}

GArray *selection_by_uids(const struct inbox *inbox, const GPtrArray *uids, GError **error)
{
    g_autoptr(GHashTable) counts = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free);
    for (guint i = 0; i < uids->len; i++)
        g_hash_table_insert(counts, uids->pdata[i], g_new0(size_t, 1));
    g_autoptr(GArray) ids = g_array_new(FALSE, FALSE, sizeof(popview_id));
    size_t total;
    const popview_id *all = inbox_messages(inbox, &total);
    for (size_t i = 0; i < total; i++) {
        struct inbox_row row = inbox_row(inbox, all[i]);
        g_autoptr(GString) uid = selection_uid_text(&row);
        bool nameable = uid->len > 0 && strlen(uid->str) == uid->len;
        size_t *count = nameable ? g_hash_table_lookup(counts, uid->str) : NULL;
        if (count) {
            ++*count;
            g_array_append_val(ids, row.id);
        }
    }
    return check_each_named_one(counts, uids, error) ? g_steal_pointer(&ids) : NULL;
}
