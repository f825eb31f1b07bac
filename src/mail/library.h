/* GMime's one-time set-up. */
#ifndef MAIL_LIBRARY_H
#define MAIL_LIBRARY_H

/* Call before using GMime, in place of g_mime_init, which is not thread-safe. Cheap to repeat. */
void mail_library_init(void);

#endif
