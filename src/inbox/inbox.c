/* An inbox's life, and its turn in the event loop. */
#include "inbox/inbox.h"

#include "base/i18n.h"
#include "config/account.h"
#include "inbox/core.h"
#include "store/state.h"
#include "support/failure.h"
#include "support/secret.h"
#include "support/worker.h"

enum {
    FIRST_PAINT_ROWS = 200,
    /* A server whose pipelining broke gets another chance after this long. */
    PIPELINING_PARDON_SECONDS = 30 * 24 * 60 * 60,
    WORKER_COUNT = INBOX_MAX_FDS - POPVIEW_MAX_FDS
};

static void need_memory(bool got_it)
{
    if (!got_it)
        g_error("out of memory");
}

static bool pipelining_broke_lately(struct inbox *inbox)
{
    int64_t broke_at = state_fact(inbox->stores.state, STATE_FACT_PIPELINING_BROKEN);
    return g_get_real_time() / G_USEC_PER_SEC - broke_at <= PIPELINING_PARDON_SECONDS;
}

static void configure_drop(struct inbox *inbox)
{
    const struct account *account = inbox->account;
    struct popview_drop *drop = inbox->drop;
    bool reader = inbox->mode == INBOX_READER;
    popview_drop_set_option(drop, POPVIEW_OPTION_LIST_ALL, lists_headers(inbox));
    popview_drop_set_option(drop, POPVIEW_OPTION_LIST_BY_RETR, inbox->mode == INBOX_BATCH_HEADERS);
    popview_drop_set_option(drop, POPVIEW_OPTION_READ_WITH, account->read_with);
    popview_drop_set_option(drop, POPVIEW_OPTION_PIPELINING, account->pipelining);
    inbox->stores.pipelining_broken = pipelining_broke_lately(inbox);
    popview_drop_set_option(drop, POPVIEW_OPTION_PIPELINING_BROKEN,
                            inbox->stores.pipelining_broken);
    popview_drop_set_option(drop, POPVIEW_OPTION_DEFER_DELETES, account->defer_deletes);
    popview_drop_set_option(drop, POPVIEW_OPTION_RECONNECT, reader);
    popview_drop_set_option(drop, POPVIEW_OPTION_REFRESH_SECONDS, reader ? account->refresh : 0);
    popview_drop_set_option(drop, POPVIEW_OPTION_RELEASE_SECONDS, reader ? account->release : 0);
    if (account->folder && account->receive.protocol == POPVIEW_POP2)
        need_memory(popview_drop_select_folder(drop, account->folder));
}

/* The engine takes remembered messages oldest first, so loading more means a new drop. */
static void load(struct inbox *inbox, size_t row_limit)
{
    popview_drop_free(inbox->drop);
    entries_clear(inbox);
    tops_free(inbox->tops);
    g_array_set_size(inbox->listing.sorted, 0);
    g_array_set_size(inbox->listing.shown, 0);

    inbox->tops = tops_new();
    inbox->drop = popview_drop_new(inbox->server, events_receive, inbox);
    need_memory(inbox->drop);
    configure_drop(inbox);
    restore_messages(inbox, row_limit);
    entries_follow_order(inbox);
    listing_rebuild(inbox);
}

static bool newest_rows_come_first(const struct reader_settings *reader)
{
    return reader->sort.key == READER_SORT_ARRIVAL && !reader->sort.reversed;
}

struct inbox *inbox_open(const struct account *account, enum inbox_mode mode, GError **error)
{
    struct popview_server *server = account_make_server(account, ACCOUNT_RECEIVING, error);
    if (!server)
        return NULL;
    struct inbox *inbox = g_new0(struct inbox, 1);
    inbox->account = account;
    inbox->mode = mode;
    inbox->server = server;
    inbox->entries = g_array_new(false, true, sizeof(struct entry));
    inbox->undo = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    inbox->renderer = worker_new(2);
    inbox->writer = worker_new(1);
    inbox->jobs = worker_new(2);
    listing_init(&inbox->listing);
    stores_open(inbox, NULL);
    bool early_paint = mode == INBOX_READER && newest_rows_come_first(&account->reader);
    load(inbox, early_paint ? FIRST_PAINT_ROWS : 0);
    return inbox;
}

void inbox_start(struct inbox *inbox)
{
    inbox->started = true;
    load(inbox, SIZE_MAX);
    if (inbox->early_password)
        inbox_set_password(inbox, inbox->early_password);
    g_clear_pointer(&inbox->early_password, secret_free);
    inbox->changes |= INBOX_CHANGED_SCREEN;
}

void inbox_close(struct inbox *inbox)
{
    commit_cancel(inbox);
    popview_drop_close(inbox->drop);
}

void inbox_free(struct inbox *inbox)
{
    if (!inbox)
        return;
    commit_clear(inbox);
    worker_free(inbox->renderer);
    worker_free(inbox->writer);
    worker_free(inbox->jobs);
    download_forget_all(inbox);
    stores_close(inbox);
    popview_drop_free(inbox->drop);
    popview_server_free(inbox->server);
    for (char *notice; (notice = inbox_take_notice(inbox, NULL));)
        g_free(notice);
    listing_clear(&inbox->listing);
    entries_clear(inbox);
    g_array_unref(inbox->entries);
    g_ptr_array_unref(inbox->undo);
    tops_free(inbox->tops);
    secret_free(inbox->early_password);
    g_free(inbox->dropped_reason);
    g_free(inbox);
}

size_t inbox_fds(const struct inbox *inbox, struct pollfd fds[INBOX_MAX_FDS])
{
    const struct worker *const workers[WORKER_COUNT] = {inbox->renderer, inbox->writer,
                                                        inbox->jobs};
    size_t count = inbox->started ? popview_drop_fds(inbox->drop, fds) : 0;
    for (size_t i = 0; i < WORKER_COUNT; i++)
        if (worker_pending(workers[i]) > 0)
            fds[count++] = (struct pollfd){.fd = worker_fd(workers[i]), .events = POLLIN};
    return count;
}

static int sooner(int timeout, gint64 due)
{
    if (due == 0)
        return timeout;
    int left = (int)MAX(0, (due - g_get_monotonic_time() + 999) / 1000);
    return timeout < 0 ? left : MIN(timeout, left);
}

int inbox_timeout(const struct inbox *inbox)
{
    if (!inbox->started)
        return -1;
    if (inbox->changes || inbox->local_downloads.length > 0)
        return 0;
    return sooner(sooner(popview_drop_timeout(inbox->drop), stores_due(inbox)),
                  inbox->listing.rebuild_at);
}

unsigned inbox_process(struct inbox *inbox)
{
    if (!inbox->started)
        return 0;
    popview_drop_process(inbox->drop);
    download_process(inbox);
    worker_process(inbox->renderer);
    worker_process(inbox->writer);
    worker_process(inbox->jobs);
    commit_process(inbox);
    events_conclude(inbox);
    stores_process(inbox);
    unsigned changes = inbox->changes;
    inbox->changes = 0;
    return changes;
}

const struct account *inbox_account(const struct inbox *inbox)
{
    return inbox->account;
}

const struct popview_status *inbox_status(struct inbox *inbox)
{
    return popview_drop_status(inbox->drop);
}

bool inbox_is_complete(struct inbox *inbox)
{
    const struct popview_status *status = inbox_status(inbox);
    return status->synchronized && !status->listing;
}

void inbox_set_password(struct inbox *inbox, const char *password)
{
    if (inbox->started) {
        need_memory(popview_drop_set_password(inbox->drop, password));
        return;
    }
    secret_free(inbox->early_password);
    inbox->early_password = g_strdup(password);
}

void inbox_refresh(struct inbox *inbox)
{
    inbox->refresh_asked = true;
    popview_drop_refresh(inbox->drop);
}

bool inbox_select_folder(struct inbox *inbox, const char *name, GError **error)
{
    if (inbox->account->receive.protocol != POPVIEW_POP2)
        return failure_set(error, EX_USAGE, _("Only POP2 accounts have folders."));
    if (inbox_status(inbox)->marked_count > 0)
        return failure_set(error, EX_USAGE,
                           _("Commit or remove the marks before you change the folder."));
    if (!popview_drop_select_folder(inbox->drop, name))
        return failure_set(error, EX_USAGE, _("That is not a name that a folder can have."));
    stores_close(inbox);
    for (popview_id id = 0; id < inbox->entries->len; id++)
        entry_of(inbox, id)->flags |= ENTRY_OTHER_FOLDER;
    stores_open(inbox, name);
    inbox->census.taken = false;
    inbox->listing.cursor_pinned = false;
    return true;
}
