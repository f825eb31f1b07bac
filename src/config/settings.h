/* The one table of settings, from which parsing, the sample file and the manual follow. */
#ifndef CONFIG_SETTINGS_H
#define CONFIG_SETTINGS_H

#include <glib.h>
#include <stdbool.h>
#include <stddef.h>

struct setting;

struct setting_type {
    /* Stores the value of text in field, or fails and leaves field alone. */
    bool (*parse)(const struct setting *setting, const char *text, void *field, GError **error);
    const char *placeholder; /* for the manual; NULL for a choice */
    bool is_text;            /* the field is a char * that the account owns */
};

struct setting_choice {
    const char *name;
    int value;
};

enum setting_group {
    SETTINGS_SERVER,
    SETTINGS_MAILDROP,
    SETTINGS_SENDING,
    SETTINGS_SCREEN,
    SETTINGS_GROUPS
};

struct setting {
    const char *name;
    enum setting_group group;
    /* It belongs to one host, so it is not lent to another that a URL names. */
    bool host_bound;
    const struct setting_type *type;
    size_t offset;                        /* in struct account */
    const struct setting_choice *choices; /* ends with a NULL name */
    const char *initial;                  /* NULL: unset, or it follows from other settings */
    const char *example;                  /* for the sample file, if there is no initial */
    const char *help;                     /* untranslated */
};

extern const struct setting settings[];
extern const size_t settings_count;

/* name in lower case, with - for _. The caller frees it. */
char *settings_fold_name(const char *name);

/* NULL if there is none. */
const struct setting *settings_find(const char *name);

/* The name that an unknown one was probably meant to be, or NULL. */
const char *settings_suggest(const char *name);

/* Says that name is unknown, with a suggestion where there is one. Always returns false. */
bool settings_fail_unknown(const char *name, GError **error);

/* Translated. */
const char *settings_group_title(enum setting_group group);

#endif
