#include <glib.h>
#include <locale.h>

#include "base/i18n.h"
#include "cli/cli.h"

/* A program that has not been installed finds its catalogues in the build tree. */
static void find_catalogues(void)
{
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
    g_autofree char *folder = program ? g_path_get_dirname(program) : NULL;
    g_autofree char *built = folder ? g_build_filename(folder, "po", "locale", NULL) : NULL;
    bindtextdomain(PACKAGE, built && g_file_test(built, G_FILE_TEST_IS_DIR) ? built : LOCALEDIR);
    bind_textdomain_codeset(PACKAGE, "UTF-8");
}

int main(int argc, char **argv)
{
    setlocale(LC_ALL, "");
    find_catalogues();
    return cli_run(argc > 0 ? argv + 1 : argv);
}
