#include <locale.h>

#include "base/i18n.h"
#include "cli/cli.h"

int main(int argc, char **argv)
{
    setlocale(LC_ALL, "");
    bindtextdomain(PACKAGE, LOCALEDIR);
    bind_textdomain_codeset(PACKAGE, "UTF-8");
    return cli_run(argc > 0 ? argv + 1 : argv);
}
