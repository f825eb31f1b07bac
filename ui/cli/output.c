#include "cli/output.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/i18n.h"
#include "support/failure.h"
#include "text/locale.h"
#include "text/safe.h"
#include "text/width.h"

enum {
    USUAL_COLUMNS = 80
};

static int first_failure; /* the errno, which stdio does not keep */
static size_t progress_columns;

static void note_failure(void)
{
    if (first_failure == 0 && ferror(stdout))
        first_failure = errno ? errno : EIO;
}

void output_line(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *line = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *safe = text_safe_line(line, strlen(line));
    g_autofree char *local = text_to_locale(safe);
    puts(local);
    note_failure();
}

void output_bytes(const void *data, size_t length)
{
    fwrite(data, 1, length, stdout);
    note_failure();
}

bool output_flush(GError **error)
{
    fflush(stdout);
    note_failure();
    if (first_failure == 0)
        return true;
    if (first_failure == EPIPE)
        return failure_set(error, EX_IOERR, "%s", "");
    return failure_set(error, EX_IOERR, _("Cannot write the output: %s."),
                       g_strerror(first_failure));
}

unsigned output_columns(int fd)
{
    struct winsize size;
    if (!isatty(fd))
        return 0;
    return ioctl(fd, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : USUAL_COLUMNS;
}

void output_warn(const char *message)
{
    output_progress(NULL);
    g_autofree char *safe = text_safe_lines(message, strlen(message));
    text_printf(stderr, "%s: %s\n", PACKAGE, safe);
}

void output_ask(const char *question)
{
    text_put(stderr, question);
}

/* Spaces wipe the line, so that any terminal will do. */
void output_progress(const char *text)
{
    unsigned columns = text || progress_columns ? output_columns(STDERR_FILENO) : 0;
    if (columns == 0)
        return;
    size_t used = 0;
    size_t length = text ? text_fit(text, strlen(text), columns - 1, &used) : 0;
    size_t stale = progress_columns > used ? progress_columns - used : 0;
    text_printf(stderr, "\r%.*s%*s%s", (int)length, text ? text : "", (int)stale, "",
                text ? "" : "\r");
    progress_columns = used;
}
