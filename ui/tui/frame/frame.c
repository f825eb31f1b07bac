#include "tui/frame/frame.h"

#include <signal.h>

#include "base/i18n.h"
#include "tui/frame/private.h"
#include "tui/frame/signals.h"

static struct terminal *open_terminal(const struct config *config, GError **error)
{
    struct theme theme;
    /* Our handlers come first, or curses would install its own. */
    if (!theme_load(&theme, config->colors, error) || !signals_start(terminal_rescue, error))
        return NULL;
    struct terminal *terminal = terminal_open(&theme, error);
    if (!terminal)
        signals_stop();
    return terminal;
}

static void free_history(void *answers)
{
    g_ptr_array_unref(answers);
}

struct frame *frame_new(const struct config *config, GError **error)
{
    struct keymap *keymap = keymap_new(config->keys, error);
    struct terminal *terminal = keymap ? open_terminal(config, error) : NULL;
    if (!terminal) {
        keymap_free(keymap);
        return NULL;
    }
    struct frame *frame = g_new0(struct frame, 1);
    frame->terminal = terminal;
    frame->keymap = keymap;
    frame->views = g_ptr_array_new();
    frame->closed_views = g_ptr_array_new();
    frame->prompts = g_ptr_array_new_with_free_func(prompt_free);
    frame->histories = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_history);
    frame->messages = g_ptr_array_new_with_free_func(message_free);
    frame->troubles = g_ptr_array_new_with_free_func(g_free);
    frame->watches = g_ptr_array_new_with_free_func(g_free);
    return frame;
}

void frame_clear(struct frame *frame)
{
    if (frame->views->len > 0)
        view_close(frame->views->pdata[0]);
    view_free_closed(frame);
    g_ptr_array_set_size(frame->prompts, 0);
    g_ptr_array_set_size(frame->messages, 0);
    frame->sighted = false;
}

void frame_free(struct frame *frame)
{
    frame_clear(frame);
    terminal_close(frame->terminal);
    signals_stop();
    keymap_free(frame->keymap);
    g_ptr_array_unref(frame->views);
    g_ptr_array_unref(frame->closed_views);
    g_ptr_array_unref(frame->prompts);
    g_hash_table_unref(frame->histories);
    g_ptr_array_unref(frame->messages);
    g_ptr_array_unref(frame->troubles);
    g_ptr_array_unref(frame->watches);
    g_free(frame);
}

void frame_set_host(struct frame *frame, const struct host_ops *ops, void *context)
{
    frame->host = ops;
    frame->host_context = context;
}

void frame_set_mouse(struct frame *frame, bool wanted)
{
    terminal_set_mouse(frame->terminal, wanted);
}

const char *frame_key_name(const struct frame *frame, enum context context, enum action action)
{
    const char *name = keymap_first_name(frame->keymap, context, action);
    return name ? name : _("(no key)");
}

void frame_suspend(struct frame *frame)
{
    terminal_leave(frame->terminal);
    signals_catch_stop(false);
    frame->sighted = false;
}

void frame_resume(struct frame *frame, bool pause)
{
    if (pause && !signals_take().ending)
        terminal_pause(_("Press any key to return to popview."), signals_fd());
    if (signals_take().ending)
        return;
    signals_catch_stop(true);
    terminal_enter(frame->terminal);
    frame_repaint(frame);
}

/* The whole process group stops, as it would if the terminal had sent the signal. */
void frame_stop_process(struct frame *frame)
{
    frame_suspend(frame);
    kill(0, SIGTSTP);
    frame_resume(frame, false);
}

void frame_write_raw(struct frame *frame G_GNUC_UNUSED, const char *bytes, size_t length)
{
    terminal_write_raw(bytes, length);
}
