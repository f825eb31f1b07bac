/* The settings that shape the screen. Like all others, they can differ from account to account. */
#ifndef CONFIG_READER_H
#define CONFIG_READER_H

#include <stdbool.h>
#include <stddef.h>

enum reader_prefer {
    READER_PREFER_PLAIN,
    READER_PREFER_HTML
};

enum reader_sort_key {
    READER_SORT_ARRIVAL,
    READER_SORT_DATE,
    READER_SORT_SIZE,
    READER_SORT_SENDER,
    READER_SORT_SUBJECT
};

struct reader_sort {
    enum reader_sort_key key;
    bool reversed; /* the usual order is newest first, largest first, or A to Z */
};

enum reader_column_kind {
    READER_COLUMN_MARK,
    READER_COLUMN_NUMBER,
    READER_COLUMN_FROM,
    READER_COLUMN_TO,
    READER_COLUMN_SUBJECT,
    READER_COLUMN_DATE,
    READER_COLUMN_SIZE,
    READER_COLUMN_KINDS
};

struct reader_column {
    enum reader_column_kind kind;
    unsigned width; /* 0: as the screen allows */
};

/* From left to right: at least one, and no kind twice. */
struct reader_columns {
    struct reader_column items[READER_COLUMN_KINDS];
    size_t count;
};

/* A text that is not set is NULL. */
struct reader_settings {
    bool preview;
    enum reader_prefer prefer;
    char *html_filter;
    struct reader_sort sort;
    bool threads;
    struct reader_columns columns;
    char *date_format; /* for format_local_time; NULL: shorter for recent mail */
    bool mouse;
    char *save_dir; /* NULL: the current folder */
    char *editor;   /* NULL: $VISUAL, $EDITOR, vi */
};

#endif
