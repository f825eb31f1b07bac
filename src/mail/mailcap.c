#include "mail/mailcap.h"

#include <fcntl.h>

#include "mail/span.h"
#include "support/file.h"
#include "support/shell.h"

enum {
    TEST_TIMEOUT_MS = 3000,
    TEST_OUTPUT_MAX = 64 * 1024
};

struct query {
    const char *path;
    const char *type;
    const char *charset;
};

/* Takes one entry off *text, as its fields. Backslashes stay, except before a line end. */
static GPtrArray *next_entry(const char **text)
{
    GPtrArray *fields = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GString) field = g_string_new(NULL);
    const char *at = *text + (**text == '#' ? strcspn(*text, "\n") : 0);
    for (;; at++) {
        if (at[0] == '\\' && at[1]) {
            at += at[1] == '\r' && at[2] == '\n' ? 2 : 1;
            if (*at != '\n')
                g_string_append_len(field, at - 1, 2);
        } else if (*at && *at != ';' && *at != '\n') {
            g_string_append_c(field, *at);
        } else {
            g_ptr_array_add(fields, g_strstrip(g_strdup(field->str)));
            g_string_truncate(field, 0);
            if (*at != ';')
                break;
        }
    }
    *text = at + (*at == '\n');
    return fields;
}

static bool type_matches(const char *pattern, const char *type)
{
    size_t major = strcspn(pattern, "/");
    bool any_subtype = !pattern[major] || strcmp(pattern + major, "/*") == 0;
    if (!any_subtype)
        return g_ascii_strcasecmp(pattern, type) == 0;
    return pattern[0] == '*' ||
           (g_ascii_strncasecmp(pattern, type, major) == 0 && type[major] == '/');
}

/* Parameters other than the charset are the mail's own text, so they expand to nothing. */
static char *expand(const char *pattern, const struct query *query, bool *names_file)
{
    GString *command = g_string_new(NULL);
    for (const char *at = pattern; *at; at++) {
        if (at[0] == '\\' && at[1]) {
            g_string_append_c(command, *++at);
        } else if (at[0] == '%' && (at[1] == 's' || at[1] == 't')) {
            *names_file = *names_file || at[1] == 's';
            g_string_append(command, *++at == 's' ? query->path : query->type);
        } else if (at[0] == '%' && at[1] == '{' && strchr(at, '}')) {
            if (span_starts(span_of(at), "%{charset}"))
                g_string_append(command, query->charset);
            at = strchr(at, '}');
        } else {
            g_string_append_c(command, *at);
        }
    }
    return g_string_free(command, FALSE);
}

static bool test_passes(const char *pattern, const struct query *query)
{
    bool names_file = false;
    g_autofree char *line = expand(pattern, query, &names_file);
    g_autoptr(GString) output = g_string_new(NULL);
    int null = open("/dev/null", O_RDWR | O_CLOEXEC);
    struct shell_command command = {
        .line = line, .input_fd = null, .error_fd = null, .detached = true};
    bool passes =
        null >= 0 && shell_capture(&command, TEST_OUTPUT_MAX, TEST_TIMEOUT_MS, output, NULL);
    file_close(&null);
    return passes;
}

static bool use_entry(struct mail_viewer *viewer, const GPtrArray *fields,
                      const struct query *query)
{
    const char *view = fields->len >= 2 ? fields->pdata[1] : "";
    /* Debian writes "false" for entries that only print or edit. */
    if (!view[0] || strcmp(view, "false") == 0 || !type_matches(fields->pdata[0], query->type))
        return false;
    bool needs_terminal = false;
    bool copious_output = false;
    for (guint i = 2; i < fields->len; i++) {
        struct span field = span_of(fields->pdata[i]);
        size_t equals = span_find(field, '=');
        struct span name = span_trim(span_head(field, equals));
        if (span_is(name, "test") && !test_passes(span_from(field, equals + 1).data, query))
            return false;
        needs_terminal = needs_terminal || span_is(name, "needsterminal");
        copious_output = copious_output || span_is(name, "copiousoutput");
    }
    bool names_file = false;
    g_autofree char *command = expand(view, query, &names_file);
    viewer->command =
        names_file ? g_steal_pointer(&command) : g_strdup_printf("(%s) < %s", command, query->path);
    viewer->needs_terminal = needs_terminal && !copious_output;
    viewer->copious_output = copious_output;
    return true;
}

static bool search_file(struct mail_viewer *viewer, const char *file, const struct query *query)
{
    g_autofree char *path = file_expand_home(file);
    g_autofree char *text = NULL;
    if (!g_file_get_contents(path, &text, NULL, NULL))
        return false;
    for (const char *rest = text + (g_str_has_prefix(text, "\xef\xbb\xbf") ? 3 : 0); *rest;) {
        g_autoptr(GPtrArray) fields = next_entry(&rest);
        if (use_entry(viewer, fields, query))
            return true;
    }
    return false;
}

bool mailcap_find(struct mail_viewer *viewer, const char *type, const char *charset)
{
    const char *list = g_getenv("MAILCAPS");
    g_auto(GStrv) files = g_strsplit(
        list ? list : "~/.mailcap:/etc/mailcap:/usr/etc/mailcap:/usr/local/etc/mailcap", ":", -1);
    struct query query = {viewer->path, type, charset};
    for (size_t i = 0; files[i]; i++)
        if (search_file(viewer, files[i], &query))
            return true;
    return false;
}
