/* The queue of things to tell the person. */
#include <stdarg.h>

#include "inbox/core.h"

struct notice {
    enum inbox_notice_level level;
    char *text;
};

void notice_add(struct inbox *inbox, enum inbox_notice_level level, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    struct notice *notice = g_new(struct notice, 1);
    *notice = (struct notice){level, g_strdup_vprintf(format, arguments)};
    va_end(arguments);
    g_queue_push_tail(&inbox->notices, notice);
    inbox->changes |= INBOX_CHANGED_SCREEN;
}

void notice_failure(struct inbox *inbox, GError **error)
{
    if (*error)
        notice_add(inbox, INBOX_NOTICE_WARNING, "%s", (*error)->message);
    g_clear_error(error);
}

char *inbox_take_notice(struct inbox *inbox, enum inbox_notice_level *level)
{
    g_autofree struct notice *notice = g_queue_pop_head(&inbox->notices);
    if (!notice)
        return NULL;
    if (level)
        *level = notice->level;
    return notice->text;
}
