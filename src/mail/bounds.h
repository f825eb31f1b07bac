/* How much of a message is interpreted. doc/messages.md says what happens past each limit. */
#ifndef MAIL_BOUNDS_H
#define MAIL_BOUNDS_H

enum {
    MAIL_DEPTH_MAX = 64,
    MAIL_PARTS_MAX = 5000,
    MAIL_HEADER_MAX = 1024 * 1024, /* one header block */
    MAIL_LINES_MAX = 2000000,
    MAIL_FILTER_SECONDS_MAX = 10,
    MAIL_HTML_SECONDS_MAX = 5,          /* for all the HTML in one document */
    MAIL_TEXT_MAX = 12 * 1024 * 1024,   /* the text shown in one document */
    MAIL_EXCERPT_MAX = 8 * 1024 * 1024, /* of a text that passes that: spares memory */
    MAIL_EXCERPT_LINES_MAX = 20000,
    MAIL_FIELD_MAX = 16 * 1024, /* of one header, what a summary or a parameter is taken from */
    MAIL_ENCLOSED_MAX = 12 * 1024 * 1024, /* enclosed messages that must be decoded to be read */
    MAIL_PREVIEW_SOURCE_MAX = 128 * 1024,
    MAIL_SUMMARY_FIELD_MAX = 2048,
    MAIL_PREVIEW_MAX = 1536,
    MAIL_FILE_NAME_MAX = 240
};

#endif
