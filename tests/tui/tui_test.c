#include <locale.h>

#include "tui/suites.h"

int main(void)
{
    if (!setlocale(LC_ALL, "C.UTF-8"))
        return 1;
    return run_input_tests() + run_table_tests() + run_layout_tests() + run_editing_tests() != 0;
}
