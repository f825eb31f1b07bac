/* How much of a message is interpreted. doc/messages.md says what happens past each limit. */
#ifndef MAIL_BOUNDS_H
#define MAIL_BOUNDS_H

enum {
    MAIL_DEPTH_MAX = 64,
    MAIL_PARTS_MAX = 5000,
    MAIL_HEADER_MAX = 1024 * 1024,    /* one header block */
    MAIL_TEXT_MAX = 16 * 1024 * 1024, /* the text shown in one document */
    MAIL_SUMMARY_FIELD_MAX = 2048,
    MAIL_PREVIEW_MAX = 1536,
    MAIL_FILE_NAME_MAX = 240
};

#endif
