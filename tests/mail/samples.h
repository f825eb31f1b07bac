/* What the tests of src/mail share. */
#ifndef TESTS_MAIL_SAMPLES_H
#define TESTS_MAIL_SAMPLES_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "mail/parts.h"
#include "mail/span.h"

/* A literal with the NULs inside it. */
#define BYTES(literal)                                                                             \
    {                                                                                              \
        literal, sizeof(literal) - 1                                                               \
    }

#define MIXED "Subject: Sample\nContent-Type: multipart/mixed; boundary=b\n\n"

struct mail_message *sample_open(const char *text);

/* These return text for g_free. options and facts may be NULL. */
char *sample_text_of(struct document *document);
char *sample_render(const char *text, const struct mail_render_options *options,
                    struct mail_render_facts *facts);
/* "type name size" for each part, indented by depth, with "|" between. */
char *sample_outline(const struct mail_message *message);

GString *sample_part_bytes(const struct mail_message *message, size_t index);
GString *sample_encode(const char *utf8, const char *charset);

/* cmocka fixtures whose state is the path of an empty folder. */
int sample_make_folder(void **state);
int sample_remove_folder(void **state);

void assert_holds(const char *text, const char *wanted);
void assert_lacks(const char *text, const char *unwanted);

/* Each runs one file's tests and returns how many failed. */
int charset_tests(void);
int summary_tests(void);
int structure_tests(void);
int render_tests(void);
int files_tests(void);

#endif
