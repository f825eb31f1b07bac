#include "drop/suites.h"

int main(void)
{
    int failures = reader_suite() + login_suite() + deletion_suite() + identity_suite() +
                   odd_server_suite() + timer_suite() + schedule_suite() + pop2_suite() +
                   hardship_suite();

    return failures > 0;
}
