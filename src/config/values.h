/* The kinds of value that settings take. No message from them repeats a secret or free text. */
#ifndef CONFIG_VALUES_H
#define CONFIG_VALUES_H

#include "config/settings.h"

/* char * */
extern const struct setting_type value_text, value_secret, value_command, value_file, value_folder,
    value_host, value_address, value_fingerprint, value_charset, value_date_format;
/* unsigned */
extern const struct setting_type value_port, value_seconds, value_timeout;
/* bool, an enumeration, uint64_t */
extern const struct setting_type value_flag, value_choice, value_size;
/* struct reader_sort, struct reader_columns */
extern const struct setting_type value_sort, value_columns;

/* The names of choices with separator between them. The caller frees it. */
char *values_join(const struct setting_choice *choices, const char *separator);

#endif
