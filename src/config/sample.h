/* Text that follows from the settings table. The caller frees each result. */
#ifndef CONFIG_SAMPLE_H
#define CONFIG_SAMPLE_H

#include "config/account.h"

/*
 * A whole ~/.popviewrc in the user's language: a section with what was set in account, then every
 * other setting as a comment. It holds the password if that was set, so free it with secret_free.
 */
char *sample_file(const struct account *account);

/* The reference part of popviewrc(5), as man(7) source. */
char *sample_manual(void);

#endif
