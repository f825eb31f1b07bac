/* Takes a key to whoever it is for: a prompt, the top view, the host, or the frame itself. */
#include "base/i18n.h"
#include "tui/frame/private.h"

enum {
    WHEEL_ROWS = 3
};

static void act_by_default(struct view *view, enum action action)
{
    switch (action) {
    case ACTION_SEARCH:
        search_ask(view);
        break;
    case ACTION_SEARCH_NEXT:
    case ACTION_SEARCH_PREVIOUS:
        search_again(view, action);
        break;
    case ACTION_BACK:
        if (frame_view_below(view))
            view_close(view);
        break;
    case ACTION_HELP:
        help_open(view->frame, view->ops->context);
        break;
    case ACTION_REDRAW:
        terminal_invalidate();
        break;
    case ACTION_SUSPEND:
        frame_stop_process(view->frame);
        break;
    default:
        scroll_move(&view->scroll, action);
        break;
    }
}

static void perform(struct frame *frame, enum action action)
{
    frame_lay_out(frame);
    struct view *view = view_top(frame);
    if ((action == ACTION_SEARCH_NEXT || action == ACTION_SEARCH_PREVIOUS) && !view->search)
        action = ACTION_SEARCH;
    if (!(view->ops->act && view->ops->act(view, action)) &&
        !frame->host->act(frame->host_context, view, action))
        act_by_default(view, action);
    frame_lay_out(frame);
}

/* A click selects a row, and one on the selected row opens it. */
static void click(struct frame *frame, int y)
{
    frame_lay_out(frame);
    struct view *view = view_top(frame);
    int offset = y - frame_body(frame).y - view->rows_offset;
    if (!view->scroll.selects || offset < 0)
        return;
    size_t row = view->scroll.top + (size_t)offset;
    if (row == view->scroll.cursor)
        perform(frame, ACTION_OPEN);
    else if (row < scroll_end(&view->scroll))
        view->scroll.cursor = row;
}

static bool use_mouse(struct frame *frame, struct keystroke stroke)
{
    if (stroke.key == PRESS_CLICK)
        click(frame, stroke.y);
    else if (stroke.key == PRESS_WHEEL_UP || stroke.key == PRESS_WHEEL_DOWN)
        for (int i = 0; i < WHEEL_ROWS; i++)
            perform(frame, stroke.key == PRESS_WHEEL_UP ? ACTION_UP : ACTION_DOWN);
    else
        return false;
    return true;
}

static enum action action_of(const struct frame *frame, key_code key)
{
    enum action action = keymap_action(frame->keymap, frame_context(frame), key);
    if (action != ACTION_NONE)
        return action;
    return keymap_action(frame->keymap, frame_context(frame), key_without_width(key));
}

static void explain_unbound(struct frame *frame, key_code key)
{
    const char *help = keymap_first_name(frame->keymap, frame_context(frame), ACTION_HELP);
    if (help)
        frame_say(frame, MESSAGE_INFO, _("The key %s does nothing here. Press %s for help."),
                  key_name(key).text, help);
}

/* False for a key that nobody has a use for. */
static bool deliver(struct frame *frame, struct keystroke stroke)
{
    enum action action = action_of(frame, stroke.key);
    if (frame->prompts->len > 0) {
        if (prompt_press(frame, stroke))
            return true;
        if (action != ACTION_REDRAW && action != ACTION_SUSPEND)
            return false;
    } else if (stroke.pasted) {
        frame_say(frame, MESSAGE_INFO, _("Pasted text is not taken as keys."));
        return true;
    } else if (action == ACTION_NONE) {
        return use_mouse(frame, stroke);
    }
    perform(frame, action);
    return true;
}

static void press(struct frame *frame, struct keystroke stroke)
{
    if (deliver(frame, stroke))
        return;
    if (stroke.key & PRESS_ALT) { /* or so it seemed: a slow link brings Esc and a key together */
        press(frame, (struct keystroke){.key = PRESS_ESCAPE});
        press(frame, (struct keystroke){.key = stroke.key & ~(key_code)PRESS_ALT});
    } else if (frame->prompts->len == 0) {
        explain_unbound(frame, stroke.key);
    }
}

void frame_dispatch(struct frame *frame, struct keystroke stroke)
{
    if (frame->prompts->len == 0)
        messages_expire(frame);
    frame->in_keystroke = true;
    press(frame, stroke);
    frame->in_keystroke = false;
    frame_repaint(frame);
}
