#include "mail/samples.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "mail/bounds.h"
#include "mail/viewer.h"
#include "support/failure.h"
#include "support/file.h"
#include "support/shell.h"

static struct mail_message *open_named(const char *type, const char *name)
{
    g_autofree char *text = g_strdup_printf("Content-Type: %s; name=\"%s\"\n\ncontent", type, name);
    return sample_open(text);
}

static void write_file(const char *folder, const char *name, const char *content)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    assert_true(g_file_set_contents(path, content, -1, NULL));
}

static void assert_file(const char *folder, const char *name, const char *wanted)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    g_autofree char *content = NULL;
    assert_true(g_file_get_contents(path, &content, NULL, NULL));
    assert_string_equal(content, wanted);
}

static void names_stay_inside_the_folder(void **state)
{
    static const char *const cases[][2] = {
        {"../../up.png", "up.png"},
        {"/etc/absolute.png", "absolute.png"},
        {"C:\\Users\\windows.png", "windows.png"},
        {"=?utf-8?Q?..=2Fencoded.png?=", "encoded.png"},
        {".profile", "profile"},
        {"-rf", "rf"},
        {"..", "part-1.png"},
        {"日本 $(x).png", "日本 $(x).png"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        struct mail_message *message = open_named("image/png", cases[i][0]);
        g_autofree char *name = mail_part_save(message, 0, *state, NULL);
        assert_string_equal(name, cases[i][1]);
        assert_file(*state, name, "content");
        mail_message_free(message);
    }
}

static void a_long_name_keeps_its_extension(void **state)
{
    g_autoptr(GString) given = g_string_new(NULL);
    for (int i = 0; i < 1000; i++)
        g_string_append(given, "日");
    struct mail_message *message = open_named("image/png", g_string_append(given, ".png")->str);
    g_autofree char *name = mail_part_save(message, 0, *state, NULL);
    assert_in_range(strlen(name), MAIL_FILE_NAME_MAX - 3, MAIL_FILE_NAME_MAX);
    assert_true(g_str_has_suffix(name, "日.png") && g_utf8_validate(name, -1, NULL));
    mail_message_free(message);
}

static void nothing_is_overwritten_or_followed(void **state)
{
    write_file(*state, "a.txt", "mine");
    g_autofree char *link = g_build_filename(*state, "a-2.txt", NULL);
    g_autofree char *target = g_build_filename(*state, "target", NULL);
    assert_int_equal(symlink(target, link), 0);
    struct mail_message *message =
        sample_open(MIXED "--b\n\nbody\n--b\nContent-Type: text/plain; name=a.txt\n\none\n"
                          "--b\nContent-Disposition: inline; filename=a.txt\n\ntwo\n--b--\n");
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    assert_true(mail_parts_save_all(message, *state, names, NULL));
    assert_int_equal(names->len, 2);
    assert_string_equal(names->pdata[1], "a-4.txt");
    assert_file(*state, "a.txt", "mine");
    assert_file(*state, "a-3.txt", "one");
    assert_file(*state, "a-4.txt", "two");
    assert_int_equal(access(target, F_OK), -1);
    mail_message_free(message);
}

static void a_failed_save_leaves_no_file(void **state)
{
    struct mail_message *message = open_named("image/png", "a.png");
    g_autoptr(GError) error = NULL;
    struct rlimit before;
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &before), 0);
    signal(SIGXFSZ, SIG_IGN);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &(struct rlimit){3, before.rlim_max}), 0);
    g_autofree char *name = mail_part_save(message, 0, *state, &error);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &before), 0);
    assert_null(name);
    assert_int_equal(failure_status(error), EX_CANTCREAT);
    assert_holds(error->message, "a.png");
    g_autoptr(GDir) folder = g_dir_open(*state, 0, NULL);
    assert_null(g_dir_read_name(folder));
    mail_message_free(message);
}

static void a_file_is_read_in_place(void **state)
{
    g_autoptr(GString) text = g_string_new(MIXED "--b\r\n\r\n");
    size_t start = text->len;
    for (int i = 0; i < 50000; i++)
        g_string_append_printf(text, "line %d\r\n", i);
    size_t length = text->len - start - 2;
    g_string_append(text, "--b--\r\n");
    int fd = file_open_anonymous(*state);
    assert_true(file_write_all(fd, text->str, text->len));
    struct mail_message *message = mail_message_open(fd, NULL, NULL);
    assert_int_equal(lseek(fd, 0, SEEK_CUR), text->len);
    g_autoptr(GString) bytes = sample_part_bytes(message, 1);
    assert_int_equal(bytes->len, length);
    assert_memory_equal(bytes->str, text->str + start, length);

    assert_int_equal(ftruncate(fd, 1000), 0);
    assert_null(mail_part_save(message, 1, *state, NULL));
    close(fd);
    mail_message_free(message);
    assert_null(mail_message_open(fd, NULL, NULL));
}

static void use_mailcap(const char *folder, const char *entries)
{
    write_file(folder, "mailcap", entries);
    g_autofree char *list = g_strdup_printf("%s/absent:%s/mailcap", folder, folder);
    g_setenv("MAILCAPS", list, TRUE);
    g_unsetenv("DISPLAY");
    g_unsetenv("WAYLAND_DISPLAY");
}

/* Runs the viewer of a part, and returns what it printed. */
static char *view(const char *type, const char *name)
{
    struct mail_message *message = open_named(type, name);
    struct mail_viewer *viewer = mail_viewer_new(message, 0, NULL);
    assert_non_null(viewer);
    GString *output = g_string_new(viewer->needs_terminal ? "terminal " : "");
    g_string_append(output, viewer->copious_output ? "copious " : "");
    assert_true(
        shell_capture(&(struct shell_command){.line = viewer->command}, 4096, -1, output, NULL));
    g_autofree char *folder = g_path_get_dirname(viewer->path);
    mail_viewer_free(viewer);
    assert_int_equal(access(folder, F_OK), -1);
    mail_message_free(message);
    return g_string_free(output, FALSE);
}

static void mailcap_entries_are_followed(void **state)
{
    use_mailcap(*state, "# image/png; echo comment\r\n"
                        "image/png; echo wrong; test=test -n \"$DISPLAY\"\r\n"
                        "IMAGE/*; echo %t\\; \\\r\n cat '%s'; needsterminal; test=test -s %s\r\n"
                        "text; tr a-z A-Z; copiousoutput");
    g_autofree char *image = view("image/png", "a.png");
    assert_string_equal(image, "terminal image/png\ncontent");
    g_autofree char *text = view("text/csv", "a.csv");
    assert_string_equal(text, "copious CONTENT");
}

static void mail_text_never_reaches_the_shell(void **state)
{
    use_mailcap(*state, "*/*; echo %t \"%{name}\" %{charset} $(basename %s)\n");
    g_autofree char *hostile = view("image/`id`$x; charset=\"$(id)\"", "$(id)';id.`id`");
    assert_string_equal(hostile, "application/octet-stream  UTF-8 part\n");
    g_autofree char *usual = view("text/plain; charset=koi8-r", "my notes.txt");
    assert_string_equal(usual, "text/plain  KOI8-R part.txt\n");
}

static void xdg_open_needs_a_desktop(void **state)
{
    use_mailcap(*state, "");
    write_file(*state, "xdg-open", "#!/bin/sh\ncat \"$1\"\n");
    g_autofree char *program = g_build_filename(*state, "xdg-open", NULL);
    assert_int_equal(chmod(program, 0700), 0);
    g_autofree char *before = g_strdup(g_getenv("PATH"));
    g_autofree char *path = g_strconcat(*state, ":", before, NULL);
    g_setenv("PATH", path, TRUE);

    struct mail_message *message = open_named("image/png", "a.png");
    g_autoptr(GError) error = NULL;
    assert_null(mail_viewer_new(message, 0, &error));
    assert_holds(error->message, "~/.mailcap");
    mail_message_free(message);

    g_setenv("DISPLAY", "none", TRUE);
    g_autofree char *output = view("image/png", "a.png");
    assert_string_equal(output, "content");
    g_setenv("PATH", before, TRUE);
}

#define IN_FOLDER(test)                                                                            \
    cmocka_unit_test_setup_teardown(test, sample_make_folder, sample_remove_folder)

int files_tests(void)
{
    const struct CMUnitTest tests[] = {
        IN_FOLDER(names_stay_inside_the_folder),
        IN_FOLDER(a_long_name_keeps_its_extension),
        IN_FOLDER(nothing_is_overwritten_or_followed),
        IN_FOLDER(a_failed_save_leaves_no_file),
        IN_FOLDER(a_file_is_read_in_place),
        IN_FOLDER(mailcap_entries_are_followed),
        IN_FOLDER(mail_text_never_reaches_the_shell),
        IN_FOLDER(xdg_open_needs_a_desktop),
    };
    return cmocka_run_group_tests_name("files", tests, NULL, NULL);
}
