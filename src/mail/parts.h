/* The parts of a message, numbered from 0 in reading order. Part 0 is the body as a whole. */
#ifndef MAIL_PARTS_H
#define MAIL_PARTS_H

#include <stdint.h>

#include "mail/message.h"

/* The strings are safe one-line UTF-8 and belong to the message. */
struct mail_part {
    unsigned depth;    /* 0 for part 0; a part's children follow it, one deeper */
    const char *type;  /* "image/png", in lower case */
    const char *name;  /* the file name that the mail gives, or NULL. Never use it as a path. */
    const char *title; /* else something to call it by (a description, a subject), or NULL */
    uint64_t size;     /* decoded */
    bool is_multipart; /* it only holds other parts */
    bool is_text;      /* mail_part_render has something to show */
};

/* At least 1. Every index below must be less than this. */
size_t mail_part_count(const struct mail_message *message);
const struct mail_part *mail_part_at(const struct mail_message *message, size_t index);

/* Like mail_message_render, for one part, without the message's headers. */
struct document *mail_part_render(const struct mail_message *message, size_t index,
                                  const struct mail_render_options *options,
                                  struct mail_render_facts *facts);

/* Streams the decoded bytes to fd. The caller sees to it that SIGPIPE is ignored or blocked. */
bool mail_part_write(const struct mail_message *message, size_t index, int fd, GError **error);

/*
 * The name to save under: one harmless path component, made up ("part-2.html") if the mail gives
 * none. The caller frees it with g_free.
 */
char *mail_part_file_name(const struct mail_message *message, size_t index);

/*
 * Saves a part as a new file in folder, which is made if missing. It never overwrites or follows a
 * link: a name that is taken gets a number. The file is complete and fsynced, or absent. Returns
 * the name used, without the folder, for g_free; NULL on failure.
 */
char *mail_part_save(const struct mail_message *message, size_t index, const char *folder,
                     GError **error);

/*
 * Saves every part that has a file name, inline ones too, and stops at the first failure. The
 * names used are appended to names, which should free them with g_free.
 */
bool mail_parts_save_all(const struct mail_message *message, const char *folder, GPtrArray *names,
                         GError **error);

#endif
