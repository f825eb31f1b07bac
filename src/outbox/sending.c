#include "outbox/sending.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "base/i18n.h"
#include "config/password.h"
#include "draft/encode.h"
#include "draft/encode_headers.h"
#include "outbox/transport.h"
#include "outbox/wording.h"
#include "store/maildir.h"
#include "support/failure.h"
#include "support/file.h"

struct sending {
    const struct account *account;
    struct outbox_item *item;
    const struct draft *draft;
    bool keep_off_terminal;
    struct envelope *envelope;
    struct transport transport;
    struct popview_submit *submit; /* NULL for a send-command */
    int cancel_fd;
    bool built;
    GError *trouble;
    /* As the item was before this attempt. */
    enum outbox_state first_state;
    char *first_reason;
    bool doubted_at_first;
};

static bool make_submit(struct sending *sending, GError **error)
{
    struct popview_server *server = account_make_server(sending->account, ACCOUNT_SENDING, error);
    if (!server)
        return false;
    sending->submit =
        popview_submit_new(server, sending->envelope->sender, sending->transport.message_fd);
    popview_server_free(server);
    bool made = sending->submit;
    for (char **recipient = sending->envelope->recipients; made && *recipient; recipient++)
        made = popview_submit_add_recipient(sending->submit, *recipient);
    return made || failure_set(error, EX_OSERR, _("Out of memory."));
}

static bool prepare(struct sending *sending, GError **error)
{
    if (!account_check(sending->account, ACCOUNT_SENDING, error))
        return false;
    sending->transport.envelope = sending->envelope = envelope_new(sending->draft, error);
    if (!sending->envelope)
        return false;
    int cancel[2];
    sending->transport.message_fd = file_open_anonymous(sending->item->folder);
    if (sending->transport.message_fd < 0 || pipe2(cancel, O_CLOEXEC | O_NONBLOCK) < 0)
        return failure_set(error, EX_IOERR, _("Cannot put the message together: %s."),
                           g_strerror(errno));
    sending->transport.cancel_fd = cancel[0];
    sending->cancel_fd = cancel[1];
    return true;
}

struct sending *sending_new(const struct account *account, struct outbox_item *item,
                            const struct draft *draft, bool keep_off_terminal, GError **error)
{
    struct sending *sending = g_new(struct sending, 1);
    *sending = (struct sending){.account = account,
                                .item = item,
                                .draft = draft,
                                .keep_off_terminal = keep_off_terminal,
                                .transport = {.message_fd = -1, .cancel_fd = -1},
                                .cancel_fd = -1,
                                .first_state = item->state,
                                .first_reason = g_strdup(item->reason),
                                .doubted_at_first = outbox_item_may_have_arrived(item)};
    if (!prepare(sending, error))
        g_clear_pointer(&sending, sending_free);
    return sending;
}

void sending_free(struct sending *sending)
{
    if (!sending)
        return;
    g_clear_pointer(&sending->submit, popview_submit_free);
    envelope_free(sending->envelope);
    file_close(&sending->transport.message_fd);
    file_close(&sending->transport.cancel_fd);
    file_close(&sending->cancel_fd);
    g_clear_error(&sending->trouble);
    g_free(sending->first_reason);
    g_free(sending);
}

/* The same for as long as the draft is, so that receivers can tell a repeat from a new message. */
static char *make_message_id(const struct sending *sending)
{
    g_autoptr(GString) text = draft_to_text(sending->draft);
    g_string_append(text, sending->item->id);
    g_autofree char *digest =
        g_compute_checksum_for_string(G_CHECKSUM_SHA256, text->str, (gssize)text->len);
    const char *domain = strrchr(sending->envelope->sender, '@');
    return g_strdup_printf("<%.24s%s>", digest, g_str_is_ascii(domain) ? domain : "@localhost");
}

static bool build(struct sending *sending, GError **error)
{
    const char *command = sending->account->send_command;
    g_autofree char *id = make_message_id(sending);
    const struct encode_options options = {.message_id = id, .hide_lone_dots = command != NULL};
    return encode_draft(sending->draft, &options, sending->transport.message_fd, error) &&
           (command || make_submit(sending, error));
}

static enum popview_outcome transmit(struct sending *sending, GError **error)
{
    sending->built = sending->built || build(sending, error);
    if (!sending->built ||
        !outbox_item_set_state(sending->item, OUTBOX_UNKNOWN,
                               _("popview ended while it was sending this message."), error))
        return POPVIEW_SUBMIT_FAILED;
    if (!sending->submit)
        return transport_by_command(&sending->transport, sending->account->send_command,
                                    sending->keep_off_terminal, error);
    enum popview_outcome outcome = transport_by_server(&sending->transport, sending->submit, error);
    password_add_hint(sending->account, ACCOUNT_SENDING, *error);
    return outcome;
}

/* The sender's own copy keeps Bcc, as the only record of who else got the message. */
static bool keep_copy(const struct sending *sending, GError **error)
{
    struct maildir *sent = maildir_open(sending->account->sent, error);
    if (!sent)
        return false;
    g_autofree char *bcc = encode_headers_bcc(sending->draft);
    int message_fd = sending->transport.message_fd;
    int own_fd = *bcc ? file_open_anonymous(sending->item->folder) : -1;
    bool kept = !*bcc || (own_fd >= 0 && file_write_all(own_fd, bcc, strlen(bcc)) &&
                          file_copy(message_fd, own_fd));
    if (!kept)
        failure_set(error, EX_IOERR, _("Cannot put the message together: %s."), g_strerror(errno));
    const struct maildir_delivery delivery = {.fd = *bcc ? own_fd : message_fd, .seen = true};
    kept = kept && maildir_deliver(sent, &delivery, error);
    file_close(&own_fd);
    maildir_close(sent);
    return kept;
}

/* If this cannot be written, the item goes on saying that the outcome is unknown, which is safe. */
static void record(struct sending *sending, enum outbox_state state, const char *reason)
{
    /* One more failure does not settle whether an earlier attempt arrived. */
    if (state == OUTBOX_FAILED && sending->doubted_at_first)
        outbox_item_set_state(sending->item, sending->first_state, sending->first_reason, NULL);
    else
        outbox_item_set_state(sending->item, state, reason, NULL);
}

static void conclude(struct sending *sending)
{
    record(sending, OUTBOX_SENT, "");
    if (!keep_copy(sending, &sending->trouble) ||
        !outbox_item_remove(sending->item, &sending->trouble))
        record(sending, OUTBOX_SENT, sending->trouble->message);
}

enum popview_outcome sending_run(struct sending *sending)
{
    g_clear_error(&sending->trouble);
    enum popview_outcome outcome = transmit(sending, &sending->trouble);
    const char *reason = sending->trouble ? sending->trouble->message : "";
    if (outcome == POPVIEW_SUBMIT_ACCEPTED)
        conclude(sending);
    else if (outcome == POPVIEW_SUBMIT_NEEDS_PASSWORD)
        record(sending, sending->first_state, sending->first_reason);
    else
        record(sending, outbox_state_after(outcome), reason);
    return outcome;
}

const GError *sending_trouble(const struct sending *sending)
{
    return sending->trouble;
}

bool sending_goes_to(const struct sending *sending, const char *address)
{
    return g_strv_contains((const char *const *)sending->envelope->recipients, address);
}

void sending_set_password(struct sending *sending, const char *password)
{
    if (!popview_submit_set_password(sending->submit, password))
        popview_submit_cancel(sending->submit);
}

void sending_abandon(struct sending *sending, const char *reason)
{
    popview_submit_cancel(sending->submit);
    record(sending, OUTBOX_FAILED, reason);
}

void sending_cancel(struct sending *sending)
{
    int saved = errno;
    file_write_all(sending->cancel_fd, "", 1);
    errno = saved;
}

void sending_progress(const struct sending *sending, uint64_t *done, uint64_t *total)
{
    *done = sending->transport.sent_size;
    *total = sending->transport.total_size;
}
