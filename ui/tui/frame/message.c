/* What the bottom of the screen says. */
#include <string.h>
#include <time.h>

#include "support/format.h"
#include "tui/frame/private.h"

enum {
    MAX_MESSAGES = 4,
    READING_TIME_MS = 1000
};

struct message {
    enum message_level level;
    char *text;
    bool answers_key; /* as opposed to news, which comes unasked */
    int64_t shown_at; /* 0 until it has been painted */
};

void message_free(void *message)
{
    g_free(((struct message *)message)->text);
    g_free(message);
}

static void remember_trouble(struct frame *frame, const char *text)
{
    g_ptr_array_add(frame->troubles,
                    g_strdup_printf("%s %s", format_local_time(time(NULL), "%H:%M").text, text));
}

const GPtrArray *frame_troubles(const struct frame *frame)
{
    return frame->troubles;
}

static gboolean has_text(const void *message, const void *text)
{
    return strcmp(((const struct message *)message)->text, text) == 0;
}

void frame_unsay(struct frame *frame, const char *text)
{
    guint index;
    if (g_ptr_array_find_with_equal_func(frame->messages, text, has_text, &index)) {
        g_ptr_array_remove_index(frame->messages, index);
        frame_repaint(frame);
    }
}

void frame_say(struct frame *frame, enum message_level level, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    for (guint i = frame->messages->len; i-- > 0;) {
        const struct message *old = frame->messages->pdata[i];
        if ((old->answers_key && old->level == MESSAGE_INFO) || has_text(old, text))
            g_ptr_array_remove_index(frame->messages, i);
    }
    if (frame->messages->len == MAX_MESSAGES)
        g_ptr_array_remove_index(frame->messages, 0);
    struct message *message = g_new(struct message, 1);
    *message = (struct message){level, g_utf8_make_valid(text, -1), frame->in_keystroke, 0};
    g_ptr_array_add(frame->messages, message);
    if (level >= MESSAGE_WARNING)
        remember_trouble(frame, message->text);
    frame_repaint(frame);
}

/* A key that was already on its way must not wipe out bad news before it can be read. */
static bool has_expired(const struct message *message)
{
    if (message->level < MESSAGE_WARNING)
        return message->answers_key || message->shown_at;
    return message->shown_at &&
           (message->answers_key || frame_now() - message->shown_at >= READING_TIME_MS);
}

void messages_expire(struct frame *frame)
{
    for (guint i = frame->messages->len; i-- > 0;)
        if (has_expired(frame->messages->pdata[i]))
            g_ptr_array_remove_index(frame->messages, i);
}

/* What was said above a prompt was about it, unless it is plain news. */
void messages_end_with_prompt(struct frame *frame)
{
    for (guint i = frame->messages->len; i-- > 0;) {
        const struct message *message = frame->messages->pdata[i];
        if (message->answers_key || (message->shown_at && message->level == MESSAGE_ERROR))
            g_ptr_array_remove_index(frame->messages, i);
    }
}

void messages_draw(struct frame *frame, struct area *area)
{
    static const unsigned styles[] = {[MESSAGE_INFO] = STYLE_PLAIN,
                                      [MESSAGE_SUCCESS] = STYLE_SUCCESS,
                                      [MESSAGE_WARNING] = STYLE_WARNING,
                                      [MESSAGE_ERROR] = STYLE_ERROR};
    for (guint i = frame->messages->len; i-- > 0;) {
        struct message *message = frame->messages->pdata[i];
        draw_footnote(area, styles[message->level], message->text);
        if (!message->shown_at)
            message->shown_at = frame_now();
    }
}
