#include "popview.h"

const char *popview_version(void)
{
    return PACKAGE_VERSION;
}
