#include "store/scratch.h"

#include <string.h>

#include "config/suites.h"

struct config *parsed(const char *text)
{
    GError *error = NULL;
    struct config *config = config_parse("/etc/rc", text, strlen(text), false, &error);
    assert_string_equal(error ? error->message : "", "");
    return config;
}

int main(void)
{
    int failures = run_file_tests();
    failures += run_account_tests();
    failures += run_password_tests();
    return failures > 0;
}
