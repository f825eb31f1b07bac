#include "tui/compose/draft_view.h"

#include <unistd.h>

#include "base/i18n.h"
#include "draft/envelope.h"
#include "outbox/wording.h"
#include "tui/compose/courier.h"
#include "tui/compose/editor.h"
#include "tui/compose/sheet.h"
#include "tui/frame/frame.h"
#include "tui/frame/prompt.h"
#include "tui/frame/view.h"

struct draft_view {
    struct view view;
    struct courier *courier;
    struct outbox_item *item; /* NULL once the view is closing */
    GString *text;            /* as it was loaded */
    struct draft *draft;      /* NULL if the text does not parse */
    GError *fault;            /* why it cannot be sent as it is */
    struct sheet *sheet;      /* NULL until it is laid out */
};

static void say_error(const struct draft_view *self, const GError *error)
{
    frame_say(self->view.frame, MESSAGE_ERROR, "%s", error->message);
}

static void unload(struct draft_view *self)
{
    g_clear_pointer(&self->draft, draft_free);
    g_clear_pointer(&self->sheet, sheet_free);
    g_clear_error(&self->fault);
}

/* Returns whether the text differs from what was on the screen. */
static bool load(struct draft_view *self)
{
    unload(self);
    g_autoptr(GString) before = self->text;
    GString *text = outbox_item_load(self->item, DRAFT_SIZE_MAX + 1, &self->fault);
    self->draft = text ? draft_parse(text->str, text->len, &self->fault) : NULL;
    if (self->draft)
        envelope_free(envelope_new(self->draft, &self->fault));
    self->text = text ? text : g_string_new(NULL);
    return !before || !g_string_equal(before, self->text);
}

static void save(struct draft_view *self)
{
    g_autoptr(GError) error = NULL;
    if (!outbox_item_store(self->item, self->draft, &error))
        say_error(self, error);
    load(self);
}

/* Returns whether the editor ended well without changing anything. */
static bool edit(struct draft_view *self)
{
    g_autoptr(GError) error = NULL;
    bool edited = editor_run(self->view.frame, courier_account(self->courier), self->item,
                             self->draft, &error);
    if (!edited)
        say_error(self, error);
    return !load(self) && edited;
}

/* ---- Attachments ---- */

static size_t attachment_count(const struct draft_view *self)
{
    return self->draft ? self->draft->attachments->len : 0;
}

static void on_path(void *context, const char *answer)
{
    struct draft_view *self = context;
    load(self);
    if (!answer || !*answer || !self->draft)
        return;
    g_autofree char *local = g_locale_from_utf8(answer, -1, NULL, NULL, NULL);
    g_autoptr(GError) error = NULL;
    int fd = -1;
    if (draft_attach(self->draft, local ? local : answer, &error))
        fd = envelope_open_attachment(self->draft->attachments->pdata[attachment_count(self) - 1],
                                      NULL, &error);
    if (fd < 0) {
        say_error(self, error);
        load(self);
        return;
    }
    close(fd);
    save(self);
}

static void on_number(void *context, const char *answer)
{
    struct draft_view *self = context;
    size_t count = attachment_count(self);
    guint64 number;
    if (!answer || !*answer)
        return;
    if (!g_ascii_string_to_unsigned(answer, 10, 1, count, &number, NULL)) {
        frame_say(self->view.frame, MESSAGE_ERROR, _("Give a number from 1 to %zu."), count);
    } else if (!load(self) && self->draft) {
        g_ptr_array_remove_index(self->draft->attachments, (unsigned)number - 1);
        save(self);
    }
}

static void attach(struct draft_view *self)
{
    const struct line_prompt prompt = {.label = _("Attach file:"),
                                       .kind = PROMPT_PATH,
                                       .history = "attach",
                                       .done = on_path,
                                       .context = self};
    if (self->draft)
        prompt_line(self->view.frame, &prompt);
    else
        say_error(self, self->fault);
}

static void detach(struct draft_view *self)
{
    const struct line_prompt prompt = {
        .label = _("Number of the attachment to remove:"), .done = on_number, .context = self};
    if (attachment_count(self) == 0)
        frame_say(self->view.frame, MESSAGE_INFO, "%s", _("Nothing is attached."));
    else if (attachment_count(self) == 1)
        on_number(self, "1");
    else
        prompt_line(self->view.frame, &prompt);
}

/* ---- The ways out ---- */

static void on_send(void *context, bool yes)
{
    struct draft_view *self = context;
    g_autoptr(GError) error = NULL;
    if (!yes)
        return;
    if (!courier_send(self->courier, self->item, self->draft, &error)) {
        say_error(self, error);
        return;
    }
    self->item = NULL;
    self->draft = NULL;
    view_close(&self->view);
}

static bool is_from_other_account(const struct draft_view *self)
{
    return *self->item->account &&
           !g_str_equal(self->item->account, courier_account(self->courier)->name);
}

static void send_draft(struct draft_view *self)
{
    struct frame *frame = self->view.frame;
    /* An editor with a window of its own can save after it has handed the terminal back. */
    if (load(self))
        frame_say(frame, MESSAGE_WARNING, "%s",
                  _("The draft has changed on disk. Look it over, then send it."));
    else if (self->fault)
        say_error(self, self->fault);
    else if (outbox_item_may_have_arrived(self->item))
        prompt_confirm(frame, _("It may have arrived already. Send it again?"), on_send, self);
    else if (is_from_other_account(self))
        prompt_confirm(frame, _("Send it through this account?"), on_send, self);
    else
        on_send(self, true);
}

static void on_discard(void *context, bool yes)
{
    struct draft_view *self = context;
    if (yes && draft_view_discard(self->view.frame, self->item))
        view_close(&self->view);
}

bool draft_view_discard(struct frame *frame, struct outbox_item *item)
{
    g_autoptr(GError) error = NULL;
    if (outbox_item_remove(item, &error))
        frame_say(frame, MESSAGE_INFO, "%s", _("The draft was discarded."));
    else
        frame_say(frame, MESSAGE_ERROR, "%s", error->message);
    return !error;
}

static void postpone(struct draft_view *self)
{
    /* A closed view is freed only later, and keys typed ahead may want the draft before that. */
    g_clear_pointer(&self->item, outbox_item_free);
    frame_say(self->view.frame, MESSAGE_INFO,
              _("The draft is kept: press %s in the list to open it."),
              frame_key_name(self->view.frame, CONTEXT_LIST, ACTION_DRAFTS));
    view_close(&self->view);
}

/* ---- The view ---- */

static bool act(struct view *view, enum action action)
{
    struct draft_view *self = (struct draft_view *)view;
    switch (action) {
    case ACTION_SEND:
        send_draft(self);
        return true;
    case ACTION_EDIT:
        load(self);
        edit(self);
        return true;
    case ACTION_ATTACH:
        attach(self);
        return true;
    case ACTION_DETACH:
        detach(self);
        return true;
    case ACTION_DISCARD:
        prompt_confirm(view->frame, _("Discard this draft?"), on_discard, self);
        return true;
    case ACTION_POSTPONE:
    case ACTION_BACK:
        postpone(self);
        return true;
    default:
        return false;
    }
}

static bool offers(struct view *view, enum action action)
{
    const struct draft_view *self = (struct draft_view *)view;
    if (action == ACTION_DETACH)
        return attachment_count(self) > 0;
    return action != ACTION_BACK && (action != ACTION_SEND || !self->fault);
}

static void add_notices(struct draft_view *self)
{
    const struct outbox_item *item = self->item;
    if (item->state != OUTBOX_POSTPONED) {
        g_autofree char *story = outbox_state_explain(item->state, item->reason);
        sheet_add_notice(self->sheet, STYLE_WARNING, story);
    }
    if (is_from_other_account(self)) {
        g_autofree char *text =
            g_strdup_printf(_("This draft was written in the account '%s'."), item->account);
        sheet_add_notice(self->sheet, STYLE_WARNING, text);
    }
    if (self->fault)
        sheet_add_notice(self->sheet, STYLE_ERROR, self->fault->message);
}

static void layout(struct view *view, struct area area)
{
    struct draft_view *self = (struct draft_view *)view;
    int width = area_inset(area, 1).width;
    if (self->sheet && sheet_width(self->sheet) == width)
        return;
    sheet_free(self->sheet);
    self->sheet = sheet_new(width);
    add_notices(self);
    if (self->draft)
        sheet_add_draft(self->sheet, self->draft);
    else
        sheet_add_text(self->sheet, self->text->str);
    view->scroll.count = sheet_height(self->sheet);
}

static void draw(struct view *view, struct area area)
{
    sheet_draw(((struct draft_view *)view)->sheet, area_inset(area, 1), view->scroll.top);
}

static void status(struct view *view, struct bar *bar)
{
    size_t count = attachment_count((struct draft_view *)view);
    bar_add(bar, ALIGN_LEFT, BAR_VITAL, STYLE_BOLD, "%s", context_title(CONTEXT_COMPOSE));
    if (count > 0)
        bar_add(bar, ALIGN_LEFT, BAR_USEFUL, STYLE_PLAIN,
                P_("%zu attachment", "%zu attachments", count), count);
}

static void free_view(struct view *view)
{
    struct draft_view *self = (struct draft_view *)view;
    unload(self);
    g_string_free(self->text, TRUE);
    outbox_item_free(self->item);
    g_free(self);
}

static struct draft_view *push(struct frame *frame, struct courier *courier,
                               struct outbox_item *item)
{
    static const struct view_ops ops = {.context = CONTEXT_COMPOSE,
                                        .layout = layout,
                                        .draw = draw,
                                        .status = status,
                                        .act = act,
                                        .offers = offers,
                                        .free = free_view};
    struct draft_view *self = g_new0(struct draft_view, 1);
    self->courier = courier;
    self->item = item;
    view_push(frame, &self->view, &ops);
    load(self);
    return self;
}

void draft_view_open(struct frame *frame, struct courier *courier, struct outbox_item *item)
{
    push(frame, courier, item);
}

void draft_view_write(struct frame *frame, struct courier *courier, struct outbox_item *item)
{
    struct draft_view *self = push(frame, courier, item);
    if (edit(self))
        prompt_confirm(frame, _("Nothing was changed. Discard this draft?"), on_discard, self);
}
