#include "demo/mailbox.h"

#include <string.h>

struct demo_mailbox {
    GMutex mutex;
    GCond unlocked;
    GPtrArray *messages;
    unsigned last_uid;
    bool locked;
};

static void free_message(void *data)
{
    struct demo_message *message = data;
    g_string_free(message->text, TRUE);
    g_free(message);
}

struct demo_mailbox *demo_mailbox_new(void)
{
    struct demo_mailbox *mailbox = g_new0(struct demo_mailbox, 1);
    g_mutex_init(&mailbox->mutex);
    g_cond_init(&mailbox->unlocked);
    mailbox->messages = g_ptr_array_new_with_free_func(free_message);
    return mailbox;
}

void demo_mailbox_free(struct demo_mailbox *mailbox)
{
    g_ptr_array_unref(mailbox->messages);
    g_cond_clear(&mailbox->unlocked);
    g_mutex_clear(&mailbox->mutex);
    g_free(mailbox);
}

static GString *with_crlf(const GString *text)
{
    GString *result = g_string_sized_new(text->len + text->len / 32);
    const char *end = text->str + text->len;
    for (const char *line = text->str; line < end;) {
        const char *stop = memchr(line, '\n', (size_t)(end - line));
        stop = stop ? stop : end;
        g_string_append_len(result, line, stop - line - (stop > line && stop[-1] == '\r'));
        g_string_append(result, "\r\n");
        line = stop + 1;
    }
    return result;
}

void demo_mailbox_deliver(struct demo_mailbox *mailbox, const GString *text)
{
    struct demo_message *message = g_new0(struct demo_message, 1);
    message->text = with_crlf(text);
    g_mutex_lock(&mailbox->mutex);
    message->uid = ++mailbox->last_uid;
    g_ptr_array_add(mailbox->messages, message);
    g_mutex_unlock(&mailbox->mutex);
}

GPtrArray *demo_mailbox_lock(struct demo_mailbox *mailbox)
{
    /* A client that reconnects can be here before its old session has noticed the hang-up. */
    gint64 deadline = g_get_monotonic_time() + G_TIME_SPAN_SECOND;
    g_mutex_lock(&mailbox->mutex);
    while (mailbox->locked && g_cond_wait_until(&mailbox->unlocked, &mailbox->mutex, deadline))
        continue;
    GPtrArray *messages = NULL;
    if (!mailbox->locked) {
        mailbox->locked = true;
        messages = g_ptr_array_new();
        g_ptr_array_extend(messages, mailbox->messages, NULL, NULL);
    }
    g_mutex_unlock(&mailbox->mutex);
    return messages;
}

void demo_mailbox_unlock(struct demo_mailbox *mailbox, GPtrArray *messages, bool commit)
{
    g_mutex_lock(&mailbox->mutex);
    for (unsigned i = 0; i < messages->len; i++) {
        struct demo_message *message = messages->pdata[i];
        if (commit && message->deleted)
            g_ptr_array_remove(mailbox->messages, message);
        else
            message->deleted = false;
    }
    mailbox->locked = false;
    g_cond_signal(&mailbox->unlocked);
    g_mutex_unlock(&mailbox->mutex);
    g_ptr_array_unref(messages);
}
