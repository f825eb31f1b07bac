/* The syntax of ~/.popviewrc. A line that is not understood is never quoted: it may be a password.
 */
#include "config/config.h"

#include <string.h>

#include "base/i18n.h"
#include "config/nearest.h"
#include "config/settings.h"
#include "config/values.h"
#include "support/failure.h"
#include "support/textfile.h"

#define NO_BREAK_SPACE "\xc2\xa0"

static const char name_characters[] = G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "-_.";

struct parser {
    struct config *config;
    bool exposed;
    unsigned line;
    struct account *account; /* where settings go, unless entries is set */
    GArray *entries;
    unsigned *set_on_line; /* for each setting, within this section */
    bool after_empty_password;
};

/* ---- Blanks, also the no-break and zero-width ones that come with pasting from a web page ---- */

static size_t blank_length(const char *text)
{
    static const char *const wide[] = {NO_BREAK_SPACE, "\xe2\x80\x8b", "\xe3\x80\x80"};
    if (g_ascii_isspace(*text))
        return 1;
    for (size_t i = 0; i < G_N_ELEMENTS(wide); i++)
        if (strncmp(text, wide[i], strlen(wide[i])) == 0)
            return strlen(wide[i]);
    return 0;
}

static char *skip_blanks(char *text)
{
    while (blank_length(text))
        text += blank_length(text);
    return text;
}

static char *trim(char *text)
{
    text = skip_blanks(text);
    char *end = text;
    for (char *next = text; *next; next = skip_blanks(next))
        end = ++next;
    *end = '\0';
    return text;
}

/* ---- Sections ---- */

static bool is_plain_text(const char *text)
{
    if (!g_utf8_validate(text, -1, NULL))
        return false;
    for (; *text; text = g_utf8_next_char(text))
        if (*text != '\t' && g_unichar_iscntrl(g_utf8_get_char(text)))
            return false;
    return true;
}

static bool fail_not_plain(GError **error)
{
    return failure_set(error, EX_CONFIG,
                       _("This line is not plain UTF-8 text. Save the file as UTF-8."));
}

static void add_account(struct parser *parser, const char *name)
{
    struct account *account = account_copy(parser->config->defaults);
    g_free(account->name);
    account->name = g_strdup(name);
    account->origin = g_strdup_printf("%s:%u", parser->config->path, parser->line);
    parser->account = config_add_account(parser->config, account);
}

static bool start_account(struct parser *parser, char *name, GError **error)
{
    size_t length = strlen(name);
    if (length >= 2 && name[0] == '"' && name[length - 1] == '"') {
        name[length - 1] = '\0';
        name++;
    }
    if (!*name)
        return failure_set(error, EX_CONFIG,
                           _("This account has no name. Give it one, as in [account work]."));
    if (!is_plain_text(name))
        return fail_not_plain(error);
    const struct account *earlier = config_find_account(parser->config, name, NULL);
    if (earlier)
        return failure_set(error, EX_CONFIG,
                           _("There is already an account '%s', at %s. Rename one of them."), name,
                           earlier->origin);
    add_account(parser, name);
    return true;
}

static bool fail_unknown_section(const char *kind, GError **error)
{
    struct nearest nearest = {.word = kind};
    nearest_offer(&nearest, "account");
    nearest_offer(&nearest, "keys");
    nearest_offer(&nearest, "colors");
    if (nearest.best)
        return failure_set(error, EX_CONFIG, _("Unknown section '%s'. Did you mean '%s'?"), kind,
                           nearest.best);
    return failure_set(error, EX_CONFIG,
                       _("Unknown section '%s'. Write [account NAME], [keys] or [colors]."), kind);
}

static bool parse_section(struct parser *parser, char *text, GError **error)
{
    char *end = strchr(text, ']');
    if (!end)
        return failure_set(error, EX_CONFIG, _("This section lacks its closing ']'."));
    const char *rest = skip_blanks(end + 1);
    if (*rest && *rest != '#' && *rest != ';')
        return failure_set(error, EX_CONFIG,
                           _("Text follows the ']'. Put each setting on a line of its own."));
    *end = '\0';
    text = trim(text + 1);
    size_t kind_length = strspn(text, name_characters);
    g_autofree char *kind = g_ascii_strdown(text, (gssize)kind_length);
    char *name = skip_blanks(text + kind_length);

    memset(parser->set_on_line, 0, settings_count * sizeof *parser->set_on_line);
    parser->entries = NULL;
    if (strcmp(kind, "account") == 0)
        return start_account(parser, name, error);
    if (strcmp(kind, "keys") == 0)
        parser->entries = parser->config->keys;
    else if (strcmp(kind, "colors") == 0 || strcmp(kind, "colours") == 0)
        parser->entries = parser->config->colors;
    else
        return fail_unknown_section(kind, error);
    if (*name)
        return failure_set(error, EX_CONFIG, _("This section takes no name. Write [%s]."), kind);
    return true;
}

/* ---- Settings ---- */

static bool fail_syntax(const struct parser *parser, const char *name, GError **error)
{
    const struct setting *setting = parser->entries ? NULL : settings_find(name);
    if (setting)
        return failure_set(error, EX_CONFIG, _("The '=' is missing. Write '%s = VALUE'."),
                           setting->name);
    return failure_set(error, EX_CONFIG,
                       _("This line is no setting. Write 'name = value' on one line, or start a "
                         "comment with '#'."));
}

static bool add_entry(struct parser *parser, const char *name, char *value, GError **error)
{
    const struct setting *misplaced = settings_find(name);
    if (misplaced && misplaced->type == &value_secret)
        return failure_set(error, EX_CONFIG,
                           _("'%s' belongs to an account. Move it above this section."),
                           misplaced->name);
    if (!is_plain_text(value))
        return fail_not_plain(error);
    GString *words = g_string_new(trim(value));
    g_string_replace(words, NO_BREAK_SPACE, " ", 0);
    struct config_entry entry = {settings_fold_name(name), g_string_free(words, FALSE),
                                 parser->config->path, parser->line};
    g_array_append_val(parser->entries, entry);
    return true;
}

/* An account's own way to a password, or to send, displaces the one that it inherited. */
static void displace_rival(struct parser *parser, const struct setting *setting)
{
    static const char *const rivals[][2] = {{"password-command", "password"},
                                            {"send-password-command", "send-password"},
                                            {"send-host", "send-command"}};
    for (size_t i = 0; i < G_N_ELEMENTS(rivals); i++)
        if (strcmp(setting->name, rivals[i][0]) == 0 &&
            !parser->set_on_line[settings_find(rivals[i][1]) - settings])
            account_set(parser->account, rivals[i][1], NULL, NULL);
}

/* A path means the same from any working folder, such as cron's. */
static char *anchor_path(const struct parser *parser, const struct setting *setting,
                         const char *value)
{
    bool is_path = setting->type == &value_file || setting->type == &value_folder;
    if (!is_path || !*value || strchr("/~$\"'", *value))
        return NULL;
    g_autofree char *file = g_canonicalize_filename(parser->config->path, NULL);
    g_autofree char *folder = g_path_get_dirname(file);
    return g_build_filename(folder, value, NULL);
}

static bool apply_setting(struct parser *parser, const struct setting *setting, const char *value,
                          GError **error)
{
    const char *path = parser->config->path;
    size_t index = (size_t)(setting - settings);
    if (setting->type == &value_secret && *value && parser->exposed)
        return failure_set(error, EX_CONFIG,
                           _("Other users can read the password in %s. Run: chmod 600 %s"), path,
                           path);
    g_autofree char *anchored = anchor_path(parser, setting, value);
    value = anchored ? anchored : value;
    if (parser->set_on_line[index] && g_strcmp0(parser->account->given[index], value) != 0)
        return failure_set(error, EX_CONFIG,
                           _("'%s' was already set on line %u. Remove one of the two, or start "
                             "another account with [account NAME]."),
                           setting->name, parser->set_on_line[index]);
    parser->set_on_line[index] = parser->line;
    if (*value)
        displace_rival(parser, setting);
    return account_set(parser->account, setting->name, value, error);
}

static bool parse_assignment(struct parser *parser, char *text, GError **error)
{
    char *name_end = text + strspn(text, name_characters);
    char *value = skip_blanks(name_end);
    bool well_formed = name_end > text && *value == '=';
    *name_end = '\0';
    if (!well_formed)
        return fail_syntax(parser, text, error);
    value += 1 + strspn(value + 1, " \t");
    if (parser->entries)
        return add_entry(parser, text, value, error);

    const struct setting *setting = settings_find(text);
    /* A password that slipped onto a line of its own may hold '=', as base64 does at its end. */
    bool may_be_password = parser->after_empty_password || !*value || *value == '=';
    if (!setting && may_be_password && !settings_suggest(text))
        return fail_syntax(parser, text, error);
    if (!setting)
        return settings_fail_unknown(text, error);
    bool secret = setting->type == &value_secret;
    parser->after_empty_password = secret && !*value;
    return apply_setting(parser, setting, secret ? value : trim(value), error);
}

static bool parse_lines(struct parser *parser, char *text, GError **error)
{
    for (char *line; (line = strsep(&text, "\n"));) {
        parser->line++;
        line = skip_blanks(line);
        if (!*line || *line == '#' || *line == ';')
            continue;
        if (!(*line == '[' ? parse_section : parse_assignment)(parser, line, error)) {
            g_prefix_error(error, "%s:%u: ", parser->config->path, parser->line);
            return false;
        }
    }
    const struct account *defaults = parser->config->defaults;
    if (parser->config->accounts->len == 0 && (defaults->receive.host || defaults->tunnel_command ||
                                               defaults->send.host || defaults->send_command)) {
        parser->line = 1;
        add_account(parser, defaults->name);
    }
    return true;
}

struct config *config_parse(const char *path, const char *bytes, size_t length, bool exposed,
                            GError **error)
{
    char *text = textfile_decode(bytes, length);
    if (!text) {
        failure_set(error, EX_CONFIG, _("%s is not a text file. Save it as plain UTF-8 text."),
                    path);
        return NULL;
    }
    struct textfile decoded = {.bytes = text, .length = strlen(text)};
    struct config *config = config_new();
    config->path = g_strdup(path);
    config->found = true;
    struct parser parser = {.config = config,
                            .exposed = exposed,
                            .account = config->defaults,
                            .set_on_line = g_new0(unsigned, settings_count)};
    if (!parse_lines(&parser, text, error))
        g_clear_pointer(&config, config_free);
    g_free(parser.set_on_line);
    textfile_clear(&decoded);
    return config;
}
