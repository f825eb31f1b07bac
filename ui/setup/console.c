#include "setup/console.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/i18n.h"
#include "support/failure.h"
#include "text/locale.h"
#include "text/safe.h"
#include "text/width.h"

enum {
    WIDEST_LINE = 100,
    LABEL_COLUMNS = 18,
    NARROWEST_VALUE = 20
};

/* The columns to wrap to, after an indent. A pipe, or a tiny terminal, gets whole lines. */
static size_t room_after(size_t indent)
{
    struct winsize size;

    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) != 0 || size.ws_col <= indent + NARROWEST_VALUE)
        return SIZE_MAX / 2;
    return (size_t)MIN(size.ws_col - 1, WIDEST_LINE) - indent;
}

static void print_wrapped(FILE *stream, const char *bytes, size_t indent)
{
    g_autofree char *safe = text_safe_line(bytes, strlen(bytes));
    /* A single word, such as a fingerprint, stays whole so that it can be copied. */
    size_t room = indent && !strchr(safe, ' ') ? SIZE_MAX / 2 : room_after(indent);

    for (const char *rest = safe; *rest;) {
        size_t length = text_wrap(rest, strlen(rest), room);
        g_autofree char *row = g_strchomp(g_strndup(rest, length));

        text_printf(stream, "%*s%s\n", rest == safe ? 0 : (int)indent, "", row);
        rest += length;
    }
    fflush(stream);
}

void console_say(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    print_wrapped(stdout, text, 0);
}

void console_complain(const char *text)
{
    print_wrapped(stderr, text, 0);
}

void console_skip_line(void)
{
    putchar('\n');
}

void console_field(const char *label, const char *value)
{
    size_t width = strlen("  ") + text_width(label, strlen(label));
    size_t indent = MAX(width + 1, LABEL_COLUMNS);

    if (!*value)
        return;
    text_printf(stdout, "  %s%*s", label, (int)(indent - width), "");
    print_wrapped(stdout, value, indent);
}

bool console_give_up(GError **error)
{
    return failure_set(
        error, EX_CONFIG,
        _("The set-up was left, and nothing was saved. Run popview to start again."));
}

/* The trimmed answer, perhaps "". */
static char *read_answer(const char *question, const char *hint, GError **error)
{
    g_autofree char *safe_hint = hint ? text_safe_line(hint, strlen(hint)) : NULL;
    char *line = NULL, *answer = NULL;
    size_t size = 0;

    if (hint)
        text_printf(stdout, "%s [%s]: ", question, safe_hint);
    else
        text_printf(stdout, "%s: ", question);
    fflush(stdout);
    if (getline(&line, &size, stdin) >= 0) {
        answer = g_strstrip(text_from_locale(line));
    } else {
        console_skip_line();
        console_give_up(error);
    }
    free(line);
    return answer;
}

char *console_ask(const char *question, const char *proposal, GError **error)
{
    for (;;) {
        g_autofree char *answer = read_answer(question, proposal, error);

        if (!answer || *answer)
            return g_steal_pointer(&answer);
        if (proposal)
            return g_strdup(proposal);
    }
}

bool console_confirm(const char *question, bool proposal, bool *answer, GError **error)
{
    for (;;) {
        g_autofree char *typed = read_answer(question, proposal ? "Y/n" : "y/N", error);
        if (!typed)
            return false;
        g_autofree char *local = text_to_locale(typed);
        /* rpmatch knows the locale's own words as well as y and n. */
        int verdict = *typed ? rpmatch(local) : proposal;
        if (verdict >= 0) {
            *answer = verdict;
            return true;
        }
        /* TRANSLATORS: y and n always work, and so do the letters of the locale. */
        console_say(_("Answer y or n."));
    }
}

bool console_choose(const char *const *choices, unsigned *choice, GError **error)
{
    g_autofree char *proposal = g_strdup_printf("%u", *choice + 1);
    size_t count = 0;
    guint64 number;

    for (; choices[count]; count++)
        text_printf(stdout, "  %zu  %s\n", count + 1, choices[count]);
    for (;;) {
        g_autofree char *answer = console_ask(_("Your choice"), proposal, error);
        if (!answer)
            return false;
        if (g_ascii_string_to_unsigned(answer, 10, 1, count, &number, NULL)) {
            *choice = (unsigned)number - 1;
            return true;
        }
        console_say(_("Give a number from 1 to %zu."), count);
    }
}
