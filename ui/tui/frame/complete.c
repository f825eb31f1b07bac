#include "tui/frame/complete.h"

#include <glib.h>
#include <string.h>

#include "support/file.h"

enum {
    MAX_CHOICES = 24
};

static int compare_names(const void *left, const void *right)
{
    return strcmp(*(char *const *)left, *(char *const *)right);
}

static GPtrArray *names_starting_with(const char *folder, const char *start)
{
    GPtrArray *names = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    for (const char *name; listing && (name = g_dir_read_name(listing));) {
        bool hidden = name[0] == '.' && start[0] != '.';
        if (hidden || !g_str_has_prefix(name, start) || !g_utf8_validate(name, -1, NULL))
            continue;
        g_autofree char *path = g_build_filename(folder, name, NULL);
        g_ptr_array_add(names,
                        g_strconcat(name, g_file_test(path, G_FILE_TEST_IS_DIR) ? "/" : "", NULL));
    }
    g_ptr_array_sort(names, compare_names);
    return names;
}

/* In whole characters. */
static int common_length(const char *left, const char *right)
{
    int length = 0;
    while (left[length] && g_utf8_get_char(left + length) == g_utf8_get_char(right + length))
        length += g_utf8_skip[(unsigned char)left[length]];
    return length;
}

static char *list_choices(const GPtrArray *names)
{
    GString *list = g_string_new(NULL);
    for (guint i = 0; i < MIN(names->len, MAX_CHOICES); i++)
        g_string_append_printf(list, "%s%s", i ? "  " : "", (const char *)names->pdata[i]);
    if (names->len > MAX_CHOICES)
        g_string_append(list, "  ...");
    return g_string_free(list, FALSE);
}

char *complete_path(const char *typed, const char *base, char **choices)
{
    *choices = NULL;
    if (strcmp(typed, "~") == 0)
        return g_strdup("~/");
    const char *slash = strrchr(typed, '/');
    const char *start = slash ? slash + 1 : typed;
    g_autofree char *head = g_strndup(typed, (size_t)(start - typed));
    g_autofree char *absolute_base = g_canonicalize_filename(base ? base : ".", NULL);
    g_autofree char *expanded = file_expand_home(head);
    g_autofree char *folder = g_canonicalize_filename(expanded, absolute_base);

    g_autoptr(GPtrArray) names = names_starting_with(folder, start);
    if (names->len == 0)
        return g_strdup(typed);
    if (names->len > 1)
        *choices = list_choices(names);
    const char *first = names->pdata[0], *last = names->pdata[names->len - 1];
    return g_strdup_printf("%s%.*s", head, common_length(first, last), first);
}
