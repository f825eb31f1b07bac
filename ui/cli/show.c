/* popview show and popview extract, which both start from one whole message. */
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "base/i18n.h"
#include "cli/batch.h"
#include "cli/commands.h"
#include "cli/output.h"
#include "inbox/download.h"
#include "inbox/marks.h"
#include "mail/parts.h"
#include "store/saving.h"
#include "support/failure.h"
#include "support/file.h"
#include "support/format.h"
#include "text/print.h"

struct transfer {
    struct download *download; /* NULL once it is over */
    int fd;
    GError *error;
};

static void finish_transfer(void *context, const struct download_result *result)
{
    struct transfer *transfer = context;
    transfer->download = NULL;
    transfer->fd = result->fd;
    transfer->error = result->error ? g_error_copy(result->error) : NULL;
}

static bool is_over(void *transfer)
{
    return !((const struct transfer *)transfer)->download;
}

static char *describe(void *transfer)
{
    uint64_t received = download_received(((const struct transfer *)transfer)->download);
    return g_strdup_printf(_("Receiving: %s"), format_size(received).text);
}

static int download_whole(struct inbox *inbox, popview_id id, GError **error)
{
    struct transfer transfer = {.fd = -1};
    transfer.download = download_start(inbox, id, DOWNLOAD_WHOLE, finish_transfer, &transfer);
    if (!batch_wait(inbox, &(struct batch_wait){is_over, describe, &transfer, false}, error))
        download_abandon(transfer.download);
    if (transfer.error) {
        file_close(&transfer.fd);
        g_propagate_error(error, transfer.error);
    }
    return transfer.fd;
}

static popview_id find_number(const struct inbox *inbox, uint64_t number, GError **error)
{
    size_t count;
    const popview_id *ids = inbox_messages(inbox, &count);
    for (size_t i = 0; i < count; i++)
        if (inbox_row(inbox, ids[i]).number == number)
            return ids[i];
    if (count == 0)
        failure_set(error, EX_DATAERR, _("The mailbox is empty."));
    else
        failure_set(error, EX_DATAERR,
                    _("There is no such message. The numbers run from 1 to %zu."), count);
    return POPVIEW_NO_ID;
}

/* The message that the first operand names, or -1. The connection is closed again. */
static int get_message(const struct account *account, const struct options *options, GError **error)
{
    const char *word = options->operands->pdata[0];
    guint64 number;
    if (!g_ascii_string_to_unsigned(word, 10, 1, UINT64_MAX, &number, NULL)) {
        options_fail(options, error, _("'%s' is no message number. 'popview list' shows them."),
                     word);
        return -1;
    }
    struct inbox *inbox = batch_open(account, INBOX_BATCH_IDENTITIES, error);
    popview_id id = inbox ? find_number(inbox, number, error) : POPVIEW_NO_ID;
    int fd = id != POPVIEW_NO_ID ? download_whole(inbox, id, error) : -1;
    if (fd >= 0 && options->command == COMMAND_SHOW)
        marks_set_seen(inbox, id, true);
    batch_close(inbox);
    return fd;
}

static bool print_block(void *context G_GNUC_UNUSED, const char *data, size_t length)
{
    output_bytes(data, length);
    return true;
}

static bool print_rendered(const struct account *account, int fd, bool raw, GError **error)
{
    struct mail_message *message = mail_message_open(fd, account->charset, error);
    if (!message)
        return false;
    const struct mail_render_options view = {
        .prefer_html = account->reader.prefer == READER_PREFER_HTML,
        .raw = raw,
        .html_filter = account->reader.html_filter,
        .width = output_columns(STDOUT_FILENO),
    };
    struct document *document = mail_message_render(message, &view, NULL);
    document_print(document, view.width, stdout);
    bool printed = output_flush(error);
    document_free(document);
    mail_message_free(message);
    return printed;
}

bool command_show(const struct account *account, const struct options *options, GError **error)
{
    int fd = get_message(account, options, error);
    if (fd < 0)
        return false;
    bool raw = options->values[OPTION_RAW] != NULL, shown;
    /* A terminal gets even the source made safe. */
    if (raw && !isatty(STDOUT_FILENO))
        shown = saving_read_lf(fd, print_block, NULL) ||
                failure_set(error, EX_IOERR, _("Cannot read the message: %s."), g_strerror(errno));
    else
        shown = print_rendered(account, fd, raw, error);
    file_close(&fd);
    return shown;
}

static void print_path(const char *folder, const char *name)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    if (isatty(STDOUT_FILENO)) {
        output_line("%s", path);
        return;
    }
    /* A script needs the very bytes of the name, whatever the locale can show. */
    output_bytes(path, strlen(path));
    output_bytes("\n", 1);
}

bool command_extract(const struct account *account, const struct options *options, GError **error)
{
    int fd = get_message(account, options, error);
    struct mail_message *message = fd >= 0 ? mail_message_open(fd, account->charset, error) : NULL;
    file_close(&fd);
    if (!message)
        return false;
    g_autofree char *folder = file_expand_home(options->operands->pdata[1]);
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    bool saved = mail_parts_save_all(message, folder, names, error);
    mail_message_free(message);
    for (guint i = 0; i < names->len; i++)
        print_path(folder, names->pdata[i]);
    if (saved && names->len == 0 && isatty(STDERR_FILENO))
        output_warn(_("No part of this message has a file name."));
    return saved;
}
