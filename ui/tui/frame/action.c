#include "tui/frame/action.h"

#include <glib.h>

#include "base/i18n.h"

enum {
    LIST = 1 << CONTEXT_LIST,
    PAGER = 1 << CONTEXT_PAGER,
    LINKS = 1 << CONTEXT_LINKS,
    PARTS = 1 << CONTEXT_PARTS,
    GROUPS = 1 << CONTEXT_GROUPS,
    REVIEW = 1 << CONTEXT_REVIEW,
    ACCOUNTS = 1 << CONTEXT_ACCOUNTS,
    COMPOSE = 1 << CONTEXT_COMPOSE,
    DRAFTS = 1 << CONTEXT_DRAFTS,
    TEXT = 1 << CONTEXT_TEXT,

    EVERYWHERE = (1 << CONTEXT_COUNT) - 1,
    PAGES = PAGER | TEXT,
    MENUS = EVERYWHERE & ~PAGES,
    SEARCHABLE = LIST | PAGER | LINKS | GROUPS | REVIEW | TEXT
};

/* clang-format off */
static const struct action_row rows[] = {
    /* TRANSLATORS: The short texts in this file are labels on the hint bar: keep them short. */
    {ACTION_OPEN, TOPIC_READING, LIST | REVIEW, "open", "Enter",
     N_("Open the message"), N_("open")},
    {ACTION_OPEN, TOPIC_READING, GROUPS, "open", "Enter",
     N_("List the messages of this group"), N_("open")},
    {ACTION_OPEN, TOPIC_READING, LINKS, "open", "Enter o",
     N_("Open the link in a browser"), N_("open")},
    {ACTION_OPEN, TOPIC_READING, PARTS, "open", "Enter",
     N_("Open the part"), N_("open")},
    {ACTION_OPEN, TOPIC_GENERAL, ACCOUNTS, "open", "Enter",
     N_("Switch to this account"), N_("switch")},
    {ACTION_OPEN, TOPIC_WRITING, DRAFTS, "open", "Enter",
     N_("Go on with this draft"), N_("open")},
    {ACTION_NEXT_MESSAGE, TOPIC_READING, PAGER, "next-message", "J",
     N_("Open the next message"), N_("next")},
    {ACTION_PREVIOUS_MESSAGE, TOPIC_READING, PAGER, "previous-message", "K",
     N_("Open the previous message"), NULL},

    {ACTION_MARK, TOPIC_DELETING, LIST | PAGER | REVIEW, "mark", "d",
     N_("Mark for deletion and move on"), N_("mark")},
    {ACTION_MARK, TOPIC_DELETING, GROUPS, "mark", "d D",
     N_("Mark the whole group for deletion"), N_("mark")},
    {ACTION_MARK_ALL, TOPIC_DELETING, LIST, "mark-all", "D",
     N_("Mark all that is shown"), N_("mark all")},
    {ACTION_COMMIT, TOPIC_DELETING, LIST | GROUPS | REVIEW, "commit", "$",
     N_("Delete the marked messages, after asking"), N_("delete")},
    {ACTION_UNMARK, TOPIC_DELETING, LIST | PAGER | REVIEW, "unmark", "u",
     N_("Unmark and move on"), N_("unmark")},
    {ACTION_UNMARK, TOPIC_DELETING, GROUPS, "unmark", "u",
     N_("Unmark the whole group"), N_("unmark")},
    {ACTION_UNMARK_ALL, TOPIC_DELETING, LIST | GROUPS | REVIEW, "unmark-all", "U",
     N_("Unmark all"), NULL},
    {ACTION_UNDO, TOPIC_DELETING, LIST | PAGER | GROUPS | REVIEW, "undo", "z",
     N_("Undo the last marking or unmarking"), NULL},
    {ACTION_REVIEW, TOPIC_DELETING, LIST | GROUPS, "review", "M",
     N_("Review exactly what is marked"), N_("review")},

    {ACTION_FILTER, TOPIC_FINDING, LIST, "filter", "l",
     N_("Show only what matches a filter"), N_("filter")},
    {ACTION_GROUPS, TOPIC_FINDING, LIST, "groups", "w",
     N_("See what fills this mailbox"), N_("what fills it")},
    {ACTION_SORT, TOPIC_FINDING, GROUPS, "sort", "o",
     N_("Rank by size or by count"), N_("size/count")},

    {ACTION_REPLY, TOPIC_WRITING, LIST | PAGER, "reply", "r",
     N_("Reply"), N_("reply")},
    {ACTION_REPLY_ALL, TOPIC_WRITING, LIST | PAGER, "reply-all", "g",
     N_("Reply to all"), NULL},
    {ACTION_FORWARD, TOPIC_WRITING, LIST | PAGER, "forward", "f",
     N_("Forward"), NULL},
    {ACTION_COMPOSE, TOPIC_WRITING, LIST | PAGER, "compose", "m",
     N_("Write a new message"), NULL},
    {ACTION_DRAFTS, TOPIC_WRITING, LIST, "drafts", "R",
     N_("List the drafts"), NULL},
    {ACTION_SEND, TOPIC_WRITING, COMPOSE, "send", "y",
     N_("Send the message"), N_("send")},
    {ACTION_EDIT, TOPIC_WRITING, COMPOSE, "edit", "e",
     N_("Edit the message again"), N_("edit")},
    {ACTION_ATTACH, TOPIC_WRITING, COMPOSE, "attach", "a",
     N_("Attach a file"), N_("attach")},
    {ACTION_DETACH, TOPIC_WRITING, COMPOSE, "detach", "D",
     N_("Remove the attachment"), N_("detach")},
    {ACTION_POSTPONE, TOPIC_WRITING, COMPOSE, "postpone", "P",
     N_("Keep the draft for later"), N_("postpone")},
    {ACTION_DISCARD, TOPIC_WRITING, COMPOSE, "discard", "x",
     N_("Throw the draft away"), N_("discard")},
    {ACTION_DISCARD, TOPIC_WRITING, DRAFTS, "discard", "d",
     N_("Throw the draft away"), N_("discard")},

    {ACTION_PARTS, TOPIC_READING, PAGER, "parts", "v",
     N_("List the parts and attachments"), N_("parts")},
    {ACTION_LINKS, TOPIC_READING, PAGER, "links", "L Ctrl-B",
     N_("List the links"), N_("links")},
    {ACTION_HEADERS, TOPIC_READING, PAGER, "headers", "h",
     N_("Show all headers, or the usual ones"), N_("headers")},
    {ACTION_TOGGLE_HTML, TOPIC_READING, PAGER, "toggle-html", "H",
     N_("Switch between plain text and HTML"), N_("plain/HTML")},
    {ACTION_CHARSET, TOPIC_READING, PAGER, "charset", "c",
     N_("Read the message in another charset"), NULL},
    {ACTION_SOURCE, TOPIC_READING, PAGER, "source", "e",
     N_("Show the raw text, or the decoded one"), NULL},
    {ACTION_FETCH_AGAIN, TOPIC_READING, PAGER, "fetch-again", "R",
     N_("Fetch the message again, in full"), NULL},
    {ACTION_COPY_LINK, TOPIC_READING, LINKS, "copy-link", "y c",
     N_("Copy the link to the clipboard"), N_("copy")},
    {ACTION_TOGGLE_READ, TOPIC_READING, LIST, "toggle-read", "N",
     N_("Switch between read and unread"), NULL},
    {ACTION_NEXT_UNREAD, TOPIC_READING, LIST, "next-unread", "Tab",
     N_("Go to the next unread message"), NULL},
    {ACTION_PREVIEW, TOPIC_READING, LIST, "preview", "p",
     N_("Show or hide the preview"), NULL},
    {ACTION_CHECK_MAIL, TOPIC_READING, LIST, "check-mail", "G",
     N_("Check for new mail, or connect again"), N_("check")},

    {ACTION_SEARCH, TOPIC_FINDING, SEARCHABLE, "search", "/",
     N_("Search"), N_("search")},
    {ACTION_SEARCH_NEXT, TOPIC_FINDING, SEARCHABLE, "search-next", "n",
     N_("Go to the next match"), NULL},
    {ACTION_SEARCH_PREVIOUS, TOPIC_FINDING, SEARCHABLE & ~LIST, "search-previous", "N Alt-n",
     N_("Go to the previous match"), NULL},
    {ACTION_SEARCH_PREVIOUS, TOPIC_FINDING, LIST, "search-previous", "Alt-n",
     N_("Go to the previous match"), NULL},
    {ACTION_SORT, TOPIC_FINDING, LIST, "sort", "o",
     N_("Choose the order"), N_("sort")},
    {ACTION_REVERSE, TOPIC_FINDING, LIST, "reverse", "O",
     N_("Reverse the order"), NULL},
    {ACTION_THREADS, TOPIC_FINDING, LIST, "threads", "t",
     N_("Turn threads on or off"), NULL},
    {ACTION_FOLD, TOPIC_FINDING, LIST, "fold", "- Alt-v",
     N_("Fold or unfold this thread"), N_("fold")},
    {ACTION_FOLD_ALL, TOPIC_FINDING, LIST, "fold-all", "_ Alt-V",
     N_("Fold or unfold all threads"), NULL},

    {ACTION_SAVE, TOPIC_SAVING, LIST | PAGER | REVIEW, "save", "s",
     N_("Save to a Maildir, an mbox or a .eml file"), N_("save")},
    {ACTION_SAVE, TOPIC_SAVING, PARTS, "save", "s",
     N_("Save the part"), N_("save")},
    {ACTION_SAVE_ALL, TOPIC_SAVING, LIST | REVIEW, "save-all", "S",
     N_("Save all that is shown"), NULL},
    {ACTION_SAVE_ALL, TOPIC_SAVING, PARTS, "save-all", "S",
     N_("Save all attachments"), N_("save all")},
    {ACTION_PIPE, TOPIC_SAVING, LIST | PAGER | REVIEW, "pipe", "|",
     N_("Pipe the message to a command"), NULL},
    {ACTION_PIPE, TOPIC_SAVING, PARTS, "pipe", "|",
     N_("Pipe the part to a command"), N_("pipe")},
    {ACTION_PIPE_ALL, TOPIC_SAVING, LIST | REVIEW, "pipe-all", "P",
     N_("Pipe all that is shown to a command"), NULL},

    {ACTION_DOWN, TOPIC_MOVING, MENUS, "down", "j Down",
     N_("Move down"), NULL},
    {ACTION_DOWN, TOPIC_MOVING, PAGES, "down", "j Down Enter",
     N_("Scroll down"), NULL},
    {ACTION_UP, TOPIC_MOVING, MENUS, "up", "k Up",
     N_("Move up"), NULL},
    {ACTION_UP, TOPIC_MOVING, PAGES, "up", "k Up Backspace",
     N_("Scroll up"), NULL},
    {ACTION_PAGE_DOWN, TOPIC_MOVING, EVERYWHERE & ~TEXT, "page-down", "Space PgDn Right",
     N_("Next page"), NULL},
    {ACTION_PAGE_DOWN, TOPIC_MOVING, TEXT, "page-down", "Space PgDn Right",
     N_("Next page"), N_("more")},
    {ACTION_PAGE_UP, TOPIC_MOVING, MENUS, "page-up", "PgUp Left",
     N_("Previous page"), NULL},
    {ACTION_PAGE_UP, TOPIC_MOVING, PAGES, "page-up", "- PgUp Left",
     N_("Previous page"), NULL},
    {ACTION_HALF_DOWN, TOPIC_MOVING, EVERYWHERE, "half-down", "] Ctrl-D",
     N_("Half a page down"), NULL},
    {ACTION_HALF_UP, TOPIC_MOVING, EVERYWHERE, "half-up", "[ Ctrl-U",
     N_("Half a page up"), NULL},
    {ACTION_FIRST, TOPIC_MOVING, EVERYWHERE, "first", "Home =",
     N_("Go to the top"), NULL},
    {ACTION_LAST, TOPIC_MOVING, EVERYWHERE, "last", "End *",
     N_("Go to the bottom"), NULL},

    {ACTION_INFO, TOPIC_GENERAL, LIST, "info", "i",
     N_("Show details of the server and connection"), N_("info")},
    {ACTION_ACCOUNTS, TOPIC_GENERAL, LIST, "accounts", "A",
     N_("Switch to another account"), N_("accounts")},
    {ACTION_FOLDER, TOPIC_GENERAL, LIST, "folder", "c",
     N_("Open another folder (POP2 only)"), N_("folder")},
    {ACTION_CANCEL, TOPIC_GENERAL, EVERYWHERE, "cancel", "Ctrl-G",
     N_("Cancel what is under way"), NULL},
    {ACTION_REDRAW, TOPIC_GENERAL, EVERYWHERE, "redraw", "Ctrl-L",
     N_("Redraw the screen"), NULL},
    {ACTION_SUSPEND, TOPIC_GENERAL, EVERYWHERE, "suspend", "Ctrl-Z",
     N_("Suspend popview"), NULL},
    {ACTION_BACK, TOPIC_GENERAL, EVERYWHERE & ~LIST, "back", "q Esc",
     N_("Go back"), N_("back")},
    {ACTION_BACK, TOPIC_FINDING, LIST, "back", "Esc",
     N_("Remove the filter"), N_("show all")},
    {ACTION_QUIT, TOPIC_GENERAL, LIST, "quit", "q",
     N_("Delete the marked messages, after asking, and leave"), N_("quit")},
    {ACTION_EXIT, TOPIC_GENERAL, LIST, "exit", "x",
     N_("Drop the marks and leave"), NULL},
    {ACTION_INTERRUPT, TOPIC_GENERAL, EVERYWHERE, "interrupt", "Ctrl-C",
     N_("Leave at once, and keep the marks for next time"), NULL},
    {ACTION_HELP, TOPIC_GENERAL, EVERYWHERE & ~TEXT, "help", "? F1",
     N_("Show the keys"), N_("help")},
};
/* clang-format on */

static const struct {
    const char *name;
    const char *title;
} contexts[CONTEXT_COUNT] = {
    [CONTEXT_LIST] = {"list", N_("Message list")},
    [CONTEXT_PAGER] = {"pager", N_("Pager")},
    [CONTEXT_LINKS] = {"links", N_("Links")},
    [CONTEXT_PARTS] = {"parts", N_("Parts")},
    [CONTEXT_GROUPS] = {"groups", N_("What fills this mailbox")},
    [CONTEXT_REVIEW] = {"review", N_("Marked for deletion")},
    [CONTEXT_ACCOUNTS] = {"accounts", N_("Accounts")},
    [CONTEXT_COMPOSE] = {"compose", N_("Message to send")},
    [CONTEXT_DRAFTS] = {"drafts", N_("Drafts")},
    [CONTEXT_TEXT] = {"text", N_("Help and information")},
};

static const char *const topics[TOPIC_COUNT] = {
    [TOPIC_READING] = N_("Reading"),
    [TOPIC_DELETING] = N_("Deleting"),
    [TOPIC_FINDING] = N_("Finding and sorting"),
    [TOPIC_SAVING] = N_("Saving"),
    [TOPIC_WRITING] = N_("Writing"),
    [TOPIC_MOVING] = N_("Moving"),
    [TOPIC_GENERAL] = N_("General"),
};

const struct action_row *action_rows(size_t *count)
{
    *count = G_N_ELEMENTS(rows);
    return rows;
}

bool action_row_applies(const struct action_row *row, enum context context)
{
    return row->contexts & (1U << context);
}

const char *context_name(enum context context)
{
    return contexts[context].name;
}

const char *context_title(enum context context)
{
    return _(contexts[context].title);
}

const char *action_topic_title(enum action_topic topic)
{
    return _(topics[topic]);
}
