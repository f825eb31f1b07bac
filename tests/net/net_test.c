#include "net/suites.h"

int main(void)
{
    return base_suite() + sasl_suite() + link_suite() != 0;
}
