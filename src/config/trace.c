#include "config/trace.h"

#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>

#include "base/i18n.h"
#include "support/failure.h"
#include "support/file.h"

static struct {
    int fd;
    char *path;
    gint64 started;
    atomic_int failure; /* an errno */
} trace = {.fd = -1};

static bool fail_to_write(const char *path, int status, int cause, GError **error)
{
    return failure_set(error, status, _("Cannot write the trace to %s: %s."), path,
                       g_strerror(cause));
}

bool trace_start(const char *path, GError **error)
{
    trace.fd = open(path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC | O_NOCTTY, 0600);
    if (trace.fd < 0)
        return fail_to_write(path, EX_CANTCREAT, errno, error);
    trace.path = g_strdup(path);
    trace.started = g_get_monotonic_time();
    trace.failure = 0;
    return true;
}

/* Only printable ASCII is written, so that showing a trace cannot act on a terminal. */
static void write_line(void *context G_GNUC_UNUSED, enum popview_trace_kind kind, const char *line,
                       size_t length)
{
    if (trace.fd < 0)
        return;
    const char *label = kind == POPVIEW_TRACE_SENT       ? "C:"
                        : kind == POPVIEW_TRACE_RECEIVED ? "S:"
                                                         : "--";
    gint64 elapsed_ms = (g_get_monotonic_time() - trace.started) / 1000;
    g_autoptr(GString) text = g_string_sized_new(length + 32);
    g_string_printf(text, "%4ld.%03d %s ", (long)(elapsed_ms / 1000), (int)(elapsed_ms % 1000),
                    label);
    for (size_t i = 0; i < length; i++) {
        if (g_ascii_isprint(line[i]) && line[i] != '\\')
            g_string_append_c(text, line[i]);
        else
            g_string_append_printf(text, "\\x%02x", (unsigned char)line[i]);
    }
    g_string_append_c(text, '\n');
    if (!file_write_all(trace.fd, text->str, text->len))
        trace.failure = errno;
}

void trace_attach(struct popview_server *server)
{
    if (trace.fd >= 0)
        popview_server_set_trace(server, write_line, NULL);
}

bool trace_stop(GError **error)
{
    g_autofree char *path = g_steal_pointer(&trace.path);
    file_close(&trace.fd);
    return !path || trace.failure == 0 || fail_to_write(path, EX_IOERR, trace.failure, error);
}
