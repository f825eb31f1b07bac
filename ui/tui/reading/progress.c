#include "tui/reading/progress.h"

#include "base/i18n.h"
#include "support/format.h"
#include "tui/frame/frame.h"

enum {
    LONG_TRANSFER = 64 * 1024
};

void progress_add(struct bar *bar, const struct view *view, const struct reading *reading)
{
    struct reading_status status = reading_status(reading);
    if (status.state == READING_CANCELLED || status.state == READING_FAILED)
        bar_add(bar, ALIGN_RIGHT, BAR_VITAL, STYLE_ALERT, " %s ", _("incomplete"));
    else if (status.state == READING_RENDERING)
        bar_add(bar, ALIGN_RIGHT, BAR_USEFUL, STYLE_PLAIN, "%s", _("decoding"));
    if (status.state != READING_TRANSFERRING)
        return;
    bool sized = status.size != POPVIEW_SIZE_UNKNOWN;
    if (MAX(sized ? status.size : 0, status.received) < LONG_TRANSFER) {
        bar_add(bar, ALIGN_RIGHT, BAR_USEFUL, STYLE_PLAIN, "%s", _("fetching"));
        return;
    }
    bar_add(bar, ALIGN_RIGHT, BAR_USEFUL, STYLE_PLAIN, _("%s cancels"),
            frame_key_name(view->frame, view->ops->context, ACTION_CANCEL));
    if (sized && status.received <= status.size) {
        bar_add(bar, ALIGN_RIGHT, BAR_EXTRA, STYLE_PLAIN, "%s", format_size(status.size).text);
        bar_add_gauge(bar, status.received, status.size);
    } else {
        bar_add(bar, ALIGN_RIGHT, BAR_VITAL, STYLE_PLAIN, "%s", format_size(status.received).text);
    }
}

bool progress_cancel(struct reading *reading)
{
    if (reading_status(reading).state != READING_TRANSFERRING)
        return false;
    reading_cancel(reading);
    return true;
}
