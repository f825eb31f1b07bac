#include "cli/help.h"

#include <string.h>

#include "base/i18n.h"
#include "cli/options.h"
#include "cli/output.h"
#include "popview.h"
#include "text/width.h"

enum {
    LINE_COLUMNS = 79,
    TERM_COLUMNS = 26
};

/* The term, then its explanation in a column of its own, wrapped. */
static void print_entry(const char *term, const char *help)
{
    size_t used = text_width(term, strlen(term));
    if (used + 2 > TERM_COLUMNS) {
        output_line("%s", term);
        term = "";
        used = 0;
    }
    for (size_t length; *help; help += length, term = "", used = 0) {
        length = text_wrap(help, strlen(help), LINE_COLUMNS - TERM_COLUMNS);
        g_autofree char *row = g_strchomp(g_strndup(help, length));
        output_line("%s%*s%s", term, (int)(TERM_COLUMNS - used), "", row);
    }
}

static void print_options(enum command command)
{
    for (enum option option = 0; option < OPTIONS; option++) {
        const struct option_row *row = &option_rows[option];
        if (row->command != command)
            continue;
        g_autoptr(GString) term = g_string_new("  ");
        if (row->letter)
            g_string_append_printf(term, "-%c, ", row->letter);
        else
            g_string_append(term, "    ");
        g_string_append_printf(term, "--%s", row->name);
        if (row->value)
            g_string_append_printf(term, " %s", _(row->value));
        print_entry(term->str, _(row->help));
    }
}

void help_print(void)
{
    output_line("%s", _("Usage: popview [OPTION...] [pop[s]://user@host[:port]] [COMMAND]"));
    output_line("%s", _("Reads and clears a POP3 mailbox. Without a command, opens the reader."));
    output_line("%s", "");
    output_line("%s", _("Commands:"));
    for (enum command command = COMMAND_READER + 1; command < COMMANDS; command++) {
        const struct command_row *row = &command_rows[command];
        g_autofree char *term =
            g_strjoin(" ", " ", row->name, row->synopsis ? _(row->synopsis) : NULL, NULL);
        print_entry(term, _(row->help));
        print_options(command);
    }
    output_line("%s", "");
    output_line("%s", _("Options:"));
    print_options(COMMAND_READER);
    output_line("%s", "");
    output_line("%s", _("Examples:"));
    print_entry("  popview --demo", _("try it without an account"));
    print_entry("  popview list 'size:>5M older:30d -is:unread'",
                _("large old mail that was read"));
    output_line("%s", "");
    output_line("%s",
                _("'man popview' explains filters and keys, and 'man popviewrc' the settings."));
}

void help_print_version(void)
{
    output_line("%s %s", PACKAGE, popview_version());
}
