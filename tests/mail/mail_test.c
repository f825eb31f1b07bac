#include "mail/samples.h"

int main(void)
{
    g_setenv("TZ", "UTC", TRUE);
    return charset_tests() + summary_tests() + structure_tests() + render_tests() + files_tests() !=
           0;
}
