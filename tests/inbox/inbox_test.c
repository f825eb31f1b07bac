#include <glib.h>

#include "inbox/suites.h"

int main(void)
{
    g_setenv("TZ", "UTC", TRUE);
    int failures = run_filter_tests();
    failures += run_list_tests();
    return failures > 0;
}
