#include "tui/manual.h"

#include <glib.h>

#include "tui/frame/action.h"
#include "tui/frame/theme.h"

#define ALL_CONTEXTS ((1U << CONTEXT_COUNT) - 1)

static void append_escaped(GString *page, const char *text)
{
    g_string_append(page, "\\&");
    for (; *text; text++)
        if (*text == '-')
            g_string_append(page, "\\-");
        else
            g_string_append_c(page, *text);
}

static void append_item(GString *page, const char *tag, const char *text)
{
    g_string_append(page, ".TP\n\\fB");
    append_escaped(page, tag);
    g_string_append_printf(page, "\\fR\n%s.\n", text);
}

static void append_keys(GString *page, enum context context, bool common)
{
    size_t count;
    const struct action_row *rows = action_rows(&count);
    for (enum action_topic topic = 0; topic < TOPIC_COUNT; topic++)
        for (const struct action_row *row = rows; row < rows + count; row++)
            if (row->topic == topic && action_row_applies(row, context) &&
                common == (row->contexts == ALL_CONTEXTS))
                append_item(page, row->keys, row->help);
}

char *manual_keys(void)
{
    GString *page = g_string_new(".SS Every screen\n.PD 0\n");
    append_keys(page, CONTEXT_LIST, true);
    for (enum context context = 0; context < CONTEXT_COUNT; context++) {
        g_string_append_printf(page, ".PD\n.SS %s\n.PD 0\n", context_title(context));
        append_keys(page, context, false);
    }
    g_string_append(page, ".PD\n");
    return g_string_free(page, FALSE);
}

static void append_screens(GString *page, const struct action_row *row)
{
    if (row->contexts == ALL_CONTEXTS) {
        g_string_append(page, "every screen");
        return;
    }
    const char *separator = "";
    for (enum context context = 0; context < CONTEXT_COUNT; context++)
        if (action_row_applies(row, context)) {
            g_string_append_printf(page, "%s%s", separator, context_name(context));
            separator = ", ";
        }
}

static void append_action(GString *page, enum action action)
{
    size_t count;
    const struct action_row *rows = action_rows(&count);
    bool first = true;
    for (const struct action_row *row = rows; row < rows + count; row++) {
        if (row->action != action)
            continue;
        g_string_append(page, first ? ".TP\n.B " : ".br");
        if (first)
            append_escaped(page, row->name);
        first = false;
        g_string_append_printf(page, "\n%s: \\fB", row->help);
        append_escaped(page, row->keys);
        g_string_append(page, "\\fR\n(");
        append_screens(page, row);
        g_string_append(page, ").\n");
    }
}

char *manual_actions(void)
{
    GString *page = g_string_new(
        "A line is \\fIaction\\fR = \\fIkeys\\fR, with spaces between the keys, or\n"
        "\\fBnone\\fR. It replaces the default keys of the action, and takes the new ones away\n"
        "from other actions. \\fIscreen\\fB.\\fIaction\\fR, as in \\fBpager.back\\fR, changes\n"
        "one screen only.\n"
        ".PP\n"
        "A key is a character, \\fBCtrl\\-\\fIletter\\fR, \\fBAlt\\-\\fIcharacter\\fR,\n"
        "\\fBF1\\fR to \\fBF12\\fR, or one of \\fBEnter Space Tab Shift\\-Tab Esc Backspace Up\n"
        "Down Left Right Home End PgUp PgDn Insert Delete\\fR.\n"
        "The actions, with their default keys and their screens:\n");
    for (enum action action = ACTION_NONE + 1; action < ACTION_COUNT; action++)
        append_action(page, action);
    return g_string_free(page, FALSE);
}

char *manual_colors(void)
{
    GString *page = g_string_new(
        "A line is \\fIelement\\fR = [\\fIattributes\\fR] [\\fIcolor\\fR] [\\fBon\\fR "
        "\\fIcolor\\fR],\n"
        "or \\fBnone\\fR. The attributes are \\fBbold dim italic underline reverse\\fR.\n"
        "A color is \\fBdefault\\fR, a number up to 255, or one of \\fBblack red green yellow\n"
        "blue magenta cyan white\\fR, perhaps after \\fBbright\\-\\fR.\n"
        "On a terminal that lacks the colors of a line, and with \\fBNO_COLOR\\fR set, the\n"
        "element keeps its default for such a terminal.\n"
        "The elements, with their defaults at 256 colors:\n");
    for (unsigned i = 0; i < THEME_ELEMENTS; i++) {
        const struct theme_element *element = theme_element(i);
        g_autofree char *text =
            g_strdup_printf("%c%s (\\fB%s\\fR)", g_ascii_toupper(element->help[0]),
                            element->help + 1, element->defaults[PALETTE_256]);
        append_item(page, element->name, text);
    }
    return g_string_free(page, FALSE);
}
