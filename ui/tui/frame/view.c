#include "tui/frame/view.h"

#include "tui/frame/private.h"
#include "tui/frame/prompt.h"

void view_push(struct frame *frame, struct view *view, const struct view_ops *ops)
{
    view->ops = ops;
    view->frame = frame;
    view->message = POPVIEW_NO_ID;
    view->scroll.selects = ops->selects;
    g_ptr_array_add(frame->views, view);
    frame_repaint(frame);
}

void view_close(struct view *view)
{
    struct frame *frame = view->frame;
    guint depth;
    if (!g_ptr_array_find(frame->views, view, &depth))
        return;
    while (frame->views->len > depth) {
        struct view *top = g_ptr_array_steal_index(frame->views, frame->views->len - 1);
        prompt_dismiss(frame, top);
        g_ptr_array_add(frame->closed_views, top);
    }
    frame_repaint(frame);
}

void view_free_closed(struct frame *frame)
{
    while (frame->closed_views->len > 0) {
        struct view *view = g_ptr_array_steal_index(frame->closed_views, 0);
        g_clear_pointer(&view->search, g_free);
        view->ops->free(view);
    }
}

struct view *view_top(const struct frame *frame)
{
    return frame->views->pdata[frame->views->len - 1];
}

enum context frame_context(const struct frame *frame)
{
    return view_top(frame)->ops->context;
}

struct view *frame_view_below(const struct view *view)
{
    guint depth;
    bool found = g_ptr_array_find(view->frame->views, view, &depth);
    return found && depth > 0 ? view->frame->views->pdata[depth - 1] : NULL;
}

struct view *frame_view_above(const struct view *view)
{
    GPtrArray *views = view->frame->views;
    guint depth;
    return g_ptr_array_find(views, view, &depth) && depth + 1 < views->len ? views->pdata[depth + 1]
                                                                           : NULL;
}
