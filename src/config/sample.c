#include "config/sample.h"

#include <string.h>

#include "base/i18n.h"
#include "config/settings.h"
#include "config/values.h"
#include "text/width.h"

enum {
    COMMENT_COLUMNS = 76,
    /* More than any file needs, so that no reallocation leaves a password behind. */
    FILE_ROOM = 64 * 1024
};

static void append_comment(GString *file, const char *text)
{
    for (size_t length; *text; text += length) {
        length = text_wrap(text, strlen(text), COMMENT_COLUMNS);
        g_autofree char *line = g_strchomp(g_strndup(text, length));
        g_string_append_printf(file, "# %s\n", line);
    }
}

static void append_given(GString *file, const struct account *account)
{
    g_string_append_printf(file, "\n[account %s]\n", account->name);
    for (size_t i = 0; i < settings_count; i++) {
        if (!account->given[i])
            continue;
        g_string_append_printf(file, "%s = ", settings[i].name);
        g_string_append(file, account->given[i]);
        g_string_append_c(file, '\n');
    }
}

static void append_unset(GString *file, const struct setting *setting)
{
    g_string_append_c(file, '\n');
    append_comment(file, _(setting->help));
    if (setting->choices) {
        g_autofree char *list = values_join(setting->choices, ", ");
        g_autofree char *sentence = g_strdup_printf(_("The choices are: %s."), list);
        append_comment(file, sentence);
    }
    g_string_append_printf(file, "#%s = %s\n", setting->name,
                           setting->initial ? setting->initial : setting->example);
}

char *sample_file(const struct account *account)
{
    GString *file = g_string_sized_new(FILE_ROOM);
    append_comment(file, _("Settings for popview; 'man popviewrc' explains them. A value "
                           "runs to the end of its line and takes no quotes. Settings above the "
                           "first section apply to every account, and the first account is the "
                           "default."));
    append_given(file, account);
    for (enum setting_group group = 0; group < SETTINGS_GROUPS; group++) {
        g_string_append_printf(file, "\n# ---- %s ----\n", settings_group_title(group));
        for (size_t i = 0; i < settings_count; i++)
            if (settings[i].group == group && !account->given[i])
                append_unset(file, &settings[i]);
    }
    g_string_append_c(file, '\n');
    append_comment(file, _("Sections named [keys] and [colors] may follow, and more accounts."));
    return g_string_free(file, FALSE);
}

/* ---- The manual ---- */

static void append_roff(GString *page, const char *text)
{
    for (; *text; text++) {
        if (*text == '-')
            g_string_append(page, "\\-");
        else if (*text == '~')
            g_string_append(page, "\\(ti");
        else if (*text == '|')
            g_string_append(page, "|\\:");
        else
            g_string_append_c(page, *text);
    }
}

static void append_reference(GString *page, const struct setting *setting)
{
    g_autofree char *choices = setting->choices ? values_join(setting->choices, "|") : NULL;
    const char *form = choices ? choices : setting->type->placeholder;
    g_string_append(page, ".TP\n\\fB");
    append_roff(page, setting->name);
    g_string_append(page, strchr(form, '|') ? "\\fR = " : "\\fR = \\fI");
    append_roff(page, form);
    g_string_append(page, "\\fR\n");
    append_roff(page, setting->help);
    if (setting->initial) {
        g_string_append(page, "\nThe default is \\fB");
        append_roff(page, setting->initial);
        g_string_append(page, "\\fR.");
    }
    g_string_append_c(page, '\n');
}

char *sample_manual(void)
{
    GString *page = g_string_new("");
    for (enum setting_group group = 0; group < SETTINGS_GROUPS; group++) {
        g_string_append_printf(page, ".SS %s\n", settings_group_title(group));
        for (size_t i = 0; i < settings_count; i++)
            if (settings[i].group == group)
                append_reference(page, &settings[i]);
    }
    return g_string_free(page, FALSE);
}
