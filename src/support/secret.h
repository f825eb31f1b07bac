/* Passwords and tokens on the heap. */
#ifndef SUPPORT_SECRET_H
#define SUPPORT_SECRET_H

/* Wipes and frees a string from GLib's allocator. NULL is allowed. */
void secret_free(char *secret);

#endif
