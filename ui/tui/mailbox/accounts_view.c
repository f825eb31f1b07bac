#include "tui/mailbox/accounts_view.h"

#include "base/i18n.h"
#include "tui/mailbox/leaving.h"
#include "tui/mailbox/summary.h"

struct accounts_view {
    struct view view;
    struct mailbox *mailbox;
};

static struct mailbox *mailbox_of(const struct view *view)
{
    return ((const struct accounts_view *)view)->mailbox;
}

static const struct account *account_at(const struct view *view, size_t row)
{
    return mailbox_of(view)->config->accounts->pdata[row];
}

static void draw(struct view *view, struct area area)
{
    int name_width = 0;
    for (size_t i = 0; i < view->scroll.count; i++)
        name_width = MAX(name_width, MIN(columns_of(account_at(view, i)->name), area.width / 2));
    for (size_t i = view->scroll.top; i < scroll_end(&view->scroll); i++) {
        const struct account *account = account_at(view, i);
        g_autofree char *address = summary_address(account);
        struct pen pen = draw_item(area, (int)(i - view->scroll.top), i == view->scroll.cursor);
        pen_field(&pen, STYLE_SENDER,
                  account == mailbox_of(view)->account ? glyph(GLYPH_UNREAD) : "", 2, ALIGN_LEFT);
        pen_field(&pen, STYLE_BOLD, account->name, name_width, ALIGN_LEFT);
        pen_printf(&pen, STYLE_FAINT, "   %s", address);
    }
}

static void fill_status(struct view *view G_GNUC_UNUSED, struct bar *bar)
{
    bar_add(bar, ALIGN_LEFT, BAR_ELASTIC, STYLE_PLAIN, "%s", context_title(CONTEXT_ACCOUNTS));
}

static bool act(struct view *view, enum action action)
{
    if (action != ACTION_OPEN)
        return false;
    const struct account *account = account_at(view, view->scroll.cursor);
    g_autoptr(GError) error = NULL;
    if (!account_check(account, ACCOUNT_RECEIVING, &error)) {
        frame_say(view->frame, MESSAGE_ERROR, "%s", error->message);
        return true;
    }
    view_close(view);
    if (account != mailbox_of(view)->account)
        leaving_switch(mailbox_of(view)->leaving, account);
    return true;
}

static void free_accounts(struct view *view)
{
    g_free(view);
}

static const struct view_ops accounts_ops = {.context = CONTEXT_ACCOUNTS,
                                             .selects = true,
                                             .draw = draw,
                                             .status = fill_status,
                                             .act = act,
                                             .free = free_accounts};

void accounts_view_open(struct mailbox *mailbox)
{
    GPtrArray *accounts = mailbox->config->accounts;
    if (accounts->len < 2) {
        frame_say(mailbox->frame, MESSAGE_INFO,
                  _("There is no other account. Add an [account NAME] section to ~/.popviewrc."));
        return;
    }
    struct accounts_view *self = g_new0(struct accounts_view, 1);
    guint current = 0;
    g_ptr_array_find(accounts, mailbox->account, &current);
    self->mailbox = mailbox;
    self->view.scroll = (struct scroll){.count = accounts->len, .cursor = current};
    view_push(mailbox->frame, &self->view, &accounts_ops);
}
