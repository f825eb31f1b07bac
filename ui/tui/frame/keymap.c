#include "tui/frame/keymap.h"

#include <string.h>

#include "base/i18n.h"
#include "config/config.h"
#include "config/nearest.h"

struct binding {
    key_code key;
    enum action action;
    unsigned line; /* in the file; 0 for a default */
    struct key_name name;
};

struct keymap {
    GArray *bindings[CONTEXT_COUNT];
};

/* What the left side of a line in [keys] names. */
struct target {
    enum action action;
    unsigned contexts;
};

static struct binding *binding_at(const GArray *bindings, guint index)
{
    return &g_array_index(bindings, struct binding, index);
}

static struct binding *find_key(const GArray *bindings, key_code key)
{
    for (guint i = 0; i < bindings->len; i++)
        if (binding_at(bindings, i)->key == key)
            return binding_at(bindings, i);
    return NULL;
}

static void remove_bindings(GArray *bindings, key_code key, enum action action)
{
    for (guint i = bindings->len; i-- > 0;)
        if (binding_at(bindings, i)->key == key || binding_at(bindings, i)->action == action)
            g_array_remove_index(bindings, i);
}

static void add_binding(GArray *bindings, key_code key, enum action action, unsigned line)
{
    remove_bindings(bindings, key, ACTION_NONE);
    struct binding binding = {key, action, line, key_name(key)};
    g_array_append_val(bindings, binding);
}

static void bind_defaults(struct keymap *keymap)
{
    size_t count;
    const struct action_row *rows = action_rows(&count);
    for (const struct action_row *row = rows; row < rows + count; row++) {
        g_auto(GStrv) names = g_strsplit(row->keys, " ", -1);
        for (char **name = names; *name; name++) {
            key_code key = key_parse(*name);
            for (enum context context = 0; context < CONTEXT_COUNT; context++)
                if (action_row_applies(row, context))
                    add_binding(keymap->bindings[context], key, row->action, 0);
        }
    }
}

static bool fail_unknown_action(const struct config_entry *entry, GError **error)
{
    struct nearest nearest = {.word = entry->name};
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    size_t count;
    const struct action_row *rows = action_rows(&count);
    for (const struct action_row *row = rows; row < rows + count; row++) {
        nearest_offer(&nearest, row->name);
        for (enum context context = 0; context < CONTEXT_COUNT; context++)
            if (action_row_applies(row, context)) {
                char *name = g_strconcat(context_name(context), ".", row->name, NULL);
                g_ptr_array_add(names, name);
                nearest_offer(&nearest, name);
            }
    }
    if (nearest.best)
        return config_entry_fail(entry, error, _("There is no action '%s'. Did you mean '%s'?"),
                                 entry->name, nearest.best);
    return config_entry_fail(
        entry, error,
        _("There is no action '%s'. Write ACTION = KEYS; popviewrc(5) lists the actions."),
        entry->name);
}

static bool name_matches(const char *name, const struct action_row *row, enum context context)
{
    size_t length = strlen(context_name(context));
    if (strncmp(name, context_name(context), length) == 0 && name[length] == '.')
        name += length + 1;
    return strcmp(name, row->name) == 0;
}

static struct target find_target(const char *name)
{
    struct target target = {ACTION_NONE, 0};
    size_t count;
    const struct action_row *rows = action_rows(&count);
    for (const struct action_row *row = rows; row < rows + count; row++)
        for (enum context context = 0; context < CONTEXT_COUNT; context++)
            if (action_row_applies(row, context) && name_matches(name, row, context)) {
                target.action = row->action;
                target.contexts |= 1U << context;
            }
    return target;
}

/* A key is taken from a default without a word, but two lines may not fight over one. */
static bool rebind(GArray *bindings, enum action action, const struct config_entry *entry,
                   GError **error)
{
    remove_bindings(bindings, PRESS_NONE, action);
    if (g_ascii_strcasecmp(entry->value, "none") == 0)
        return true;
    g_auto(GStrv) names = g_strsplit_set(entry->value, " \t", -1);
    for (char **name = names; *name; name++) {
        if (!**name)
            continue;
        key_code key = key_parse(*name);
        if (key == PRESS_NONE)
            return config_entry_fail(entry, error,
                                     _("'%s' is not a key. Write keys such as d, Enter, PgDn, F5, "
                                       "Ctrl-G or Alt-v, with spaces between them."),
                                     *name);
        const struct binding *holder = find_key(bindings, key);
        if (holder && holder->line && holder->action != action)
            return config_entry_fail(
                entry, error, _("Line %u already gives the key %s to another action. Remove one."),
                holder->line, holder->name.text);
        add_binding(bindings, key, action, entry->line);
    }
    return true;
}

static bool apply_entry(struct keymap *keymap, const struct config_entry *entry, GError **error)
{
    struct target target = find_target(entry->name);
    if (target.action == ACTION_NONE)
        return fail_unknown_action(entry, error);
    for (enum context context = 0; context < CONTEXT_COUNT; context++)
        if ((target.contexts & (1U << context)) &&
            !rebind(keymap->bindings[context], target.action, entry, error))
            return false;
    return true;
}

struct keymap *keymap_new(const GArray *entries, GError **error)
{
    struct keymap *keymap = g_new(struct keymap, 1);
    for (size_t i = 0; i < CONTEXT_COUNT; i++)
        keymap->bindings[i] = g_array_new(FALSE, FALSE, sizeof(struct binding));
    bind_defaults(keymap);
    for (guint i = 0; i < entries->len; i++)
        if (!apply_entry(keymap, &g_array_index(entries, struct config_entry, i), error)) {
            keymap_free(keymap);
            return NULL;
        }
    return keymap;
}

void keymap_free(struct keymap *keymap)
{
    if (!keymap)
        return;
    for (size_t i = 0; i < CONTEXT_COUNT; i++)
        g_array_unref(keymap->bindings[i]);
    g_free(keymap);
}

enum action keymap_action(const struct keymap *keymap, enum context context, key_code key)
{
    const struct binding *binding = find_key(keymap->bindings[context], key);
    return binding ? binding->action : ACTION_NONE;
}

const char *keymap_first_name(const struct keymap *keymap, enum context context, enum action action)
{
    const GArray *bindings = keymap->bindings[context];
    for (guint i = 0; i < bindings->len; i++)
        if (binding_at(bindings, i)->action == action)
            return binding_at(bindings, i)->name.text;
    return NULL;
}

char *keymap_all_names(const struct keymap *keymap, enum context context, enum action action)
{
    const GArray *bindings = keymap->bindings[context];
    GString *names = g_string_new(NULL);
    for (guint i = 0; i < bindings->len; i++)
        if (binding_at(bindings, i)->action == action)
            g_string_append_printf(names, "%s%s", names->len ? " " : "",
                                   binding_at(bindings, i)->name.text);
    return g_string_free(names, FALSE);
}
