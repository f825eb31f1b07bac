#include "store/suites.h"

int main(void)
{
    int failures = run_state_tests();
    failures += run_cache_tests();
    failures += run_writer_tests();
    return failures > 0;
}
