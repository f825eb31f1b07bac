/* What keys can do. Bindings, [keys], hints, help and the manual all follow from one table. */
#ifndef TUI_FRAME_ACTION_H
#define TUI_FRAME_ACTION_H

#include <stdbool.h>
#include <stddef.h>

/* The kinds of screen. Each has keys of its own. */
enum context {
    CONTEXT_LIST,
    CONTEXT_PAGER,
    CONTEXT_LINKS,
    CONTEXT_PARTS,
    CONTEXT_GROUPS,
    CONTEXT_REVIEW,
    CONTEXT_ACCOUNTS,
    CONTEXT_COMPOSE,
    CONTEXT_DRAFTS,
    CONTEXT_TEXT, /* help, information and other pages that only scroll */
    CONTEXT_COUNT
};

enum action {
    ACTION_NONE,

    /* The frame does these for any view that does not. */
    ACTION_DOWN,
    ACTION_UP,
    ACTION_PAGE_DOWN,
    ACTION_PAGE_UP,
    ACTION_HALF_DOWN,
    ACTION_HALF_UP,
    ACTION_FIRST,
    ACTION_LAST,
    ACTION_SEARCH, /* asks for view->search, then acts as SEARCH_NEXT */
    ACTION_SEARCH_NEXT,
    ACTION_SEARCH_PREVIOUS,
    ACTION_BACK,
    ACTION_HELP,
    ACTION_REDRAW,
    ACTION_SUSPEND,
    ACTION_INTERRUPT,

    /* The mailbox does these, to view->message, for any view that does not. */
    ACTION_OPEN,
    ACTION_NEXT_MESSAGE,
    ACTION_PREVIOUS_MESSAGE,
    ACTION_MARK,
    ACTION_UNMARK,
    ACTION_TOGGLE_READ,
    ACTION_SAVE,
    ACTION_PIPE,
    ACTION_CANCEL,
    ACTION_COMPOSE,
    ACTION_REPLY,
    ACTION_REPLY_ALL,
    ACTION_FORWARD,
    ACTION_DRAFTS,

    /* The list and the screens beside it. */
    ACTION_MARK_ALL,
    ACTION_UNMARK_ALL,
    ACTION_UNDO,
    ACTION_REVIEW,
    ACTION_COMMIT,
    ACTION_QUIT,
    ACTION_EXIT,
    ACTION_CHECK_MAIL,
    ACTION_FILTER,
    ACTION_NEXT_UNREAD,
    ACTION_SORT,
    ACTION_REVERSE,
    ACTION_THREADS,
    ACTION_FOLD,
    ACTION_FOLD_ALL,
    ACTION_PREVIEW,
    ACTION_GROUPS,
    ACTION_SAVE_ALL,
    ACTION_PIPE_ALL,
    ACTION_INFO,
    ACTION_ACCOUNTS,
    ACTION_FOLDER,

    /* The pager, its links and its parts, which also take OPEN, SAVE, SAVE_ALL and PIPE. */
    ACTION_HEADERS,
    ACTION_PARTS,
    ACTION_LINKS,
    ACTION_TOGGLE_HTML,
    ACTION_CHARSET,
    ACTION_SOURCE,
    ACTION_FETCH_AGAIN,
    ACTION_COPY_LINK,

    /* A draft under review. The list of drafts takes OPEN and DISCARD. */
    ACTION_SEND,
    ACTION_EDIT,
    ACTION_ATTACH,
    ACTION_DETACH,
    ACTION_POSTPONE,
    ACTION_DISCARD,

    ACTION_COUNT
};

/* The headings of the help screen. */
enum action_topic {
    TOPIC_READING,
    TOPIC_DELETING,
    TOPIC_FINDING,
    TOPIC_SAVING,
    TOPIC_WRITING,
    TOPIC_MOVING,
    TOPIC_GENERAL,
    TOPIC_COUNT
};

/* An action has a row for each set of screens where its keys or its wording differ. */
struct action_row {
    enum action action;
    enum action_topic topic;
    unsigned contexts; /* a bit for each enum context */
    const char *name;  /* in [keys] */
    const char *keys;  /* the defaults, as [keys] would give them */
    const char *help;  /* untranslated */
    const char *hint;  /* untranslated; NULL keeps it off the hint bar */
};

/* In the order of the hint bar and the help screen. */
const struct action_row *action_rows(size_t *count);
bool action_row_applies(const struct action_row *row, enum context context);

/* As [keys] spells it. */
const char *context_name(enum context context);

/* These two are translated. */
const char *context_title(enum context context);
const char *action_topic_title(enum action_topic topic);

#endif
