#include "tui/compose/drafts_view.h"

#include <string.h>
#include <sys/stat.h>

#include "base/i18n.h"
#include "outbox/wording.h"
#include "support/format.h"
#include "text/safe.h"
#include "text/width.h"
#include "tui/compose/courier.h"
#include "tui/compose/draft_view.h"
#include "tui/frame/frame.h"
#include "tui/frame/prompt.h"
#include "tui/frame/view.h"

enum {
    SUMMARY_BYTES = 32 * 1024,
    GAP = 2,
    WIDE_ENOUGH_FOR_DATE = 70
};

struct row {
    char *id;
    const char *state;
    unsigned style;
    char *to;
    char *subject;
    struct formatted changed;
};

struct drafts_view {
    struct view view;
    struct courier *courier;
    size_t under_way; /* the courier's count when the rows were read */
    GArray *rows;
    int state_width;
    char *doomed; /* the id that the open question is about */
};

static void clear_row(void *data)
{
    struct row *row = data;
    g_free(row->id);
    g_free(row->to);
    g_free(row->subject);
}

static char *header_or(const struct draft *draft, const char *name, const char *otherwise)
{
    const char *value = draft ? draft_header(draft, name) : NULL;
    return value ? text_safe_line(value, strlen(value)) : g_strdup(otherwise);
}

static struct row summarize(const struct outbox_item *item)
{
    g_autoptr(GString) text = outbox_item_load(item, SUMMARY_BYTES, NULL);
    g_autoptr(Draft) draft = text ? draft_parse(text->str, text->len, NULL) : NULL;
    g_autofree char *bcc = header_or(draft, "Bcc", _("(no recipient)"));
    g_autofree char *cc = header_or(draft, "Cc", bcc);
    bool busy = outbox_item_is_busy(item);
    struct row row = {.id = g_strdup(item->id),
                      /* TRANSLATORS: a draft that is being sent, or open elsewhere. */
                      .state = busy ? _("In use") : outbox_state_label(item->state),
                      .style =
                          busy || item->state == OUTBOX_POSTPONED ? STYLE_FAINT : STYLE_WARNING,
                      .to = header_or(draft, "To", cc),
                      .subject = header_or(draft, "Subject", _("(no subject)"))};
    struct stat status;
    if (stat(item->text_path, &status) == 0)
        row.changed = format_local_time(status.st_mtime, "%Y-%m-%d %H:%M");
    return row;
}

static void reload(struct drafts_view *self)
{
    g_autoptr(GPtrArray) items = outbox_list();
    g_array_set_size(self->rows, 0);
    self->under_way = courier_count(self->courier);
    self->state_width = 0;
    for (unsigned i = 0; i < items->len; i++) {
        struct row row = summarize(items->pdata[i]);
        g_array_append_val(self->rows, row);
        self->state_width = MAX(self->state_width, (int)text_width(row.state, strlen(row.state)));
    }
}

static struct outbox_item *claim(struct drafts_view *self, const char *id)
{
    g_autoptr(GError) error = NULL;
    struct outbox_item *item = outbox_item_open(id, &error);
    if (!item) {
        frame_say(self->view.frame, MESSAGE_ERROR, "%s", error->message);
        reload(self);
    }
    return item;
}

static void on_discard(void *context, bool yes)
{
    struct drafts_view *self = context;
    struct outbox_item *item = yes ? claim(self, self->doomed) : NULL;
    if (!item)
        return;
    draft_view_discard(self->view.frame, item);
    outbox_item_free(item);
    reload(self);
    if (self->rows->len == 0)
        view_close(&self->view);
}

static bool act(struct view *view, enum action action)
{
    struct drafts_view *self = (struct drafts_view *)view;
    if (action != ACTION_OPEN && action != ACTION_DISCARD)
        return false;
    if (self->rows->len == 0)
        return true;
    const char *id = g_array_index(self->rows, struct row, view->scroll.cursor).id;
    if (action == ACTION_DISCARD) {
        g_free(self->doomed);
        self->doomed = g_strdup(id);
        prompt_confirm(view->frame, _("Discard this draft?"), on_discard, self);
        return true;
    }
    struct outbox_item *item = claim(self, id);
    if (item) {
        view_close(view);
        draft_view_open(view->frame, self->courier, item);
    }
    return true;
}

static void layout(struct view *view, struct area area G_GNUC_UNUSED)
{
    struct drafts_view *self = (struct drafts_view *)view;
    if (self->under_way != courier_count(self->courier))
        reload(self);
    view->scroll.count = self->rows->len;
}

static void draw(struct view *view, struct area area)
{
    const struct drafts_view *self = (struct drafts_view *)view;
    if (self->rows->len == 0)
        draw_placard(area, STYLE_FAINT, _("There are no drafts."), NULL);
    for (size_t i = view->scroll.top; i < scroll_end(&view->scroll); i++) {
        const struct row *row = &g_array_index(self->rows, struct row, i);
        struct pen pen = draw_item(area, (int)(i - view->scroll.top), i == view->scroll.cursor);
        pen_text_right(&pen, STYLE_PLAIN, " ");
        if (area.width >= WIDE_ENOUGH_FOR_DATE)
            pen_text_right(&pen, STYLE_DATE, row->changed.text);
        pen_text_right(&pen, STYLE_PLAIN, "  ");
        pen_field(&pen, row->style, row->state, self->state_width, ALIGN_LEFT);
        pen_skip(&pen, GAP);
        pen_field(&pen, STYLE_SENDER, row->to, pen_room(&pen) * 2 / 5, ALIGN_LEFT);
        pen_skip(&pen, GAP);
        pen_text(&pen, STYLE_PLAIN, row->subject);
    }
}

static void status(struct view *view G_GNUC_UNUSED, struct bar *bar)
{
    bar_add(bar, ALIGN_LEFT, BAR_VITAL, STYLE_BOLD, "%s", context_title(CONTEXT_DRAFTS));
}

static void free_view(struct view *view)
{
    struct drafts_view *self = (struct drafts_view *)view;
    g_array_unref(self->rows);
    g_free(self->doomed);
    g_free(self);
}

void drafts_view_open(struct frame *frame, struct courier *courier)
{
    static const struct view_ops ops = {.context = CONTEXT_DRAFTS,
                                        .selects = true,
                                        .layout = layout,
                                        .draw = draw,
                                        .status = status,
                                        .act = act,
                                        .free = free_view};
    struct drafts_view *self = g_new0(struct drafts_view, 1);
    self->courier = courier;
    self->rows = g_array_new(FALSE, FALSE, sizeof(struct row));
    g_array_set_clear_func(self->rows, clear_row);
    reload(self);
    if (self->rows->len > 0) {
        view_push(frame, &self->view, &ops);
    } else {
        frame_say(frame, MESSAGE_INFO, "%s", _("There are no drafts."));
        free_view(&self->view);
    }
}
