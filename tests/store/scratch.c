#include "store/scratch.h"

#include <ftw.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "support/file.h"

/* GLib remembers the first $HOME that it sees, so every test of a program gets the same path. */
static char *home;

int scratch_enter(void **state G_GNUC_UNUSED)
{
    if (!home)
        home = g_dir_make_tmp("popview-test-XXXXXX", NULL);
    g_setenv("HOME", home, TRUE);
    g_unsetenv("XDG_STATE_HOME");
    g_unsetenv("XDG_CACHE_HOME");
    g_unsetenv("XDG_DATA_HOME");
    umask(0);
    return file_make_private_folder(home) ? chdir(home) : -1;
}

static int remove_entry(const char *path, const struct stat *status G_GNUC_UNUSED,
                        int kind G_GNUC_UNUSED, struct FTW *walk G_GNUC_UNUSED)
{
    return remove(path);
}

int scratch_leave(void **state G_GNUC_UNUSED)
{
    scratch_limit_files(0);
    return chdir("/") == 0 ? nftw(home, remove_entry, 8, FTW_DEPTH | FTW_PHYS) : -1;
}

void scratch_write(const char *path, const char *text, unsigned mode)
{
    g_autofree char *folder = g_path_get_dirname(path);
    assert_true(file_make_private_folder(folder));
    assert_true(
        g_file_set_contents_full(path, text, -1, G_FILE_SET_CONTENTS_CONSISTENT, 0600, NULL));
    assert_int_equal(chmod(path, mode), 0);
}

int scratch_descriptor(const char *data, size_t length)
{
    int fd = file_open_anonymous(".");
    assert_true(fd >= 0 && file_write_all(fd, data, length));
    return fd;
}

GBytes *scratch_read(const char *path)
{
    char *data;
    size_t length;
    assert_true(g_file_get_contents(path, &data, &length, NULL));
    return g_bytes_new_take(data, length);
}

size_t scratch_count(const char *folder)
{
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    size_t count = 0;
    while (listing && g_dir_read_name(listing))
        count++;
    return count;
}

unsigned scratch_mode(const char *path)
{
    struct stat status;
    assert_int_equal(stat(path, &status), 0);
    return status.st_mode & 0777;
}

void scratch_limit_files(size_t bytes)
{
    struct rlimit limit;
    getrlimit(RLIMIT_FSIZE, &limit);
    limit.rlim_cur = bytes ? bytes : limit.rlim_max;
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &limit);
}

void assert_file_holds(const char *path, const char *text)
{
    g_autoptr(GBytes) bytes = scratch_read(path);
    assert_string_equal(g_bytes_get_data(bytes, NULL), text);
    assert_int_equal(g_bytes_get_size(bytes), strlen(text));
}

void assert_failure(GError **error, int status, const char *words)
{
    const char *message = *error ? (*error)->message : "(no failure)";
    if (!*error || (*error)->code != status || !strstr(message, words))
        fail_msg("wanted status %d and '%s', got %d and '%s'", status, words,
                 *error ? (*error)->code : 0, message);
    g_clear_error(error);
}
