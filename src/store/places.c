#include "store/places.h"

#include <fcntl.h>
#include <glib.h>

#include "support/file.h"

static char *other_root;

void places_set_root(const char *root)
{
    g_free(other_root);
    other_root = g_strdup(root);
}

static char *place(const char *variable, const char *usual, const char *name, const char *suffix)
{
    g_autofree char *file = g_strconcat(name, suffix, NULL);
    const char *base = g_getenv(variable);
    /* The XDG specification has a relative path ignored. */
    if (!other_root && base && g_path_is_absolute(base))
        return g_build_filename(base, PACKAGE, file, NULL);
    return g_build_filename(other_root ? other_root : g_get_home_dir(), usual, PACKAGE, file, NULL);
}

char *places_state(const char *name, const char *suffix)
{
    return place("XDG_STATE_HOME", ".local/state", name, suffix);
}

char *places_cache(const char *name, const char *suffix)
{
    return place("XDG_CACHE_HOME", ".cache", name, suffix);
}

int places_open_lock(const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path);
    return file_make_private_folder(folder) ? open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600) : -1;
}
