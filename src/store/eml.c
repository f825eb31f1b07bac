#include "store/eml.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "store/saving.h"

enum {
    MOST_NAMESAKES = 1000000
};

static char *numbered(const char *path, unsigned number)
{
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    const char *dot = strrchr(name, '.');
    const char *suffix = dot && dot > name ? dot : name + strlen(name);
    if (number == 1)
        return g_strdup(path);
    return g_strdup_printf("%.*s-%u%s", (int)(suffix - path), path, number, suffix);
}

static char *write_first_free(const char *path, int fd, unsigned attempts, GError **error)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *staged = saving_stage(folder, fd);
    char *used = NULL;
    for (unsigned number = 1; staged && !used && number <= attempts; number++) {
        g_autofree char *candidate = numbered(path, number);
        if (saving_publish(staged, candidate))
            used = g_steal_pointer(&candidate);
        else if (errno != EEXIST)
            break;
    }
    if (!used)
        saving_fail(path, error);
    if (staged)
        unlink(staged);
    return used;
}

bool eml_write(const char *path, int fd, GError **error)
{
    g_autofree char *used = write_first_free(path, fd, 1, error);
    return used != NULL;
}

char *eml_write_numbered(const char *path, int fd, GError **error)
{
    return write_first_free(path, fd, MOST_NAMESAKES, error);
}
