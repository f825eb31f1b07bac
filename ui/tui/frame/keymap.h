/* Which key does what on each screen: the action table's defaults, changed by [keys]. */
#ifndef TUI_FRAME_KEYMAP_H
#define TUI_FRAME_KEYMAP_H

#include <glib.h>

#include "tui/frame/action.h"
#include "tui/frame/key.h"

struct keymap;

/* entries holds struct config_entry. NULL, with an error that names the line, on a mistake. */
struct keymap *keymap_new(const GArray *entries, GError **error);
void keymap_free(struct keymap *keymap);

enum action keymap_action(const struct keymap *keymap, enum context context, key_code key);

/* The name of the action's first key, or NULL if it has none. It stays the keymap's. */
const char *keymap_first_name(const struct keymap *keymap, enum context context,
                              enum action action);

/* The names of all its keys with spaces between them, or "". The caller frees it. */
char *keymap_all_names(const struct keymap *keymap, enum context context, enum action action);

#endif
