#include "config/values.h"

#include <string.h>

#include "base/i18n.h"
#include "config/nearest.h"
#include "config/reader.h"
#include "popview.h"
#include "support/failure.h"
#include "support/file.h"
#include "support/format.h"
#include "support/secret.h"

enum {
    FINGERPRINT_DIGITS = 64,
    LONGEST_WAIT_SECONDS = 7 * 24 * 60 * 60,
    WIDEST_COLUMN = 500,
    KILOBYTE = 1024
};

_Static_assert(sizeof(enum popview_tls) == sizeof(int), "a choice is stored as an int");

struct unit {
    const char *name;
    uint64_t factor;
};

/* ---- Texts ---- */

static bool store_text(void *field, char *owned)
{
    char **text = field;
    secret_free(*text);
    *text = owned;
    return true;
}

/* Fails with the sentence expected, unless text shows a likelier cause. */
static bool fail_value(const struct setting *setting, const char *text, const char *expected,
                       GError **error)
{
    if (strpbrk(text, "#;"))
        return failure_set(error, EX_CONFIG,
                           _("The value of '%s' runs to the end of its line. Put the comment on a "
                             "line of its own."),
                           setting->name);
    if (text[0] == '"' || text[0] == '\'')
        return failure_set(error, EX_CONFIG, _("Remove the quotes around the value of '%s'."),
                           setting->name);
    return failure_set(error, EX_CONFIG, _("Bad value for '%s'. %s"), setting->name, expected);
}

static bool parse_text(const struct setting *setting G_GNUC_UNUSED, const char *text, void *field,
                       GError **error G_GNUC_UNUSED)
{
    return store_text(field, g_strdup(text));
}

static bool parse_path(const struct setting *setting, const char *text, void *field, GError **error)
{
    if (text[0] == '"' || text[0] == '\'' || text[0] == '$' ||
        (text[0] == '~' && text[1] && text[1] != '/'))
        return fail_value(setting, text,
                          _("Write the path in full, or start it with ~/ for your home folder."),
                          error);
    return store_text(field, file_expand_home(text));
}

static bool parse_host(const struct setting *setting, const char *text, void *field, GError **error)
{
    size_t length = strlen(text);
    bool bracketed = text[0] == '[' && text[length - 1] == ']' && length > 2;
    g_autofree char *bare = bracketed ? g_strndup(text + 1, length - 2) : g_strdup(text);
    g_autofree char *without_zone = g_strndup(bare, strcspn(bare, "%"));
    if (g_hostname_is_ip_address(without_zone) && !strpbrk(bare, " \t"))
        return store_text(field, g_steal_pointer(&bare));
    g_autofree char *ascii = g_hostname_to_ascii(text);
    if (!ascii || !*ascii || ascii[strspn(ascii, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS ".-_")])
        return fail_value(setting, text,
                          _("Give only a name, such as mail.example.org. The port and the user "
                            "have settings of their own."),
                          error);
    return store_text(field, g_steal_pointer(&ascii));
}

static bool parse_address(const struct setting *setting, const char *text, void *field,
                          GError **error)
{
    if (!strchr(text, '@'))
        return fail_value(setting, text, _("Give an address, such as Alice <alice@example.org>."),
                          error);
    return store_text(field, g_strdup(text));
}

/* Also takes what other tools print: "SHA256:..." and "sha256 Fingerprint=AB:CD:...". */
static bool parse_fingerprint(const struct setting *setting, const char *text, void *field,
                              GError **error)
{
    const char *next = text;
    if (g_ascii_strncasecmp(text, "sha", 3) == 0 && strpbrk(text, "=:"))
        next = strpbrk(text, "=:") + 1;
    char digits[FINGERPRINT_DIGITS + 1] = "";
    size_t count = 0;
    for (; *next; next++) {
        if (g_ascii_isxdigit(*next) && count < FINGERPRINT_DIGITS)
            digits[count++] = g_ascii_tolower(*next);
        else if (*next != ':' && *next != ' ')
            break;
    }
    if (*next || count != FINGERPRINT_DIGITS)
        return fail_value(setting, text,
                          _("Give the 64 hex digits of a SHA-256 fingerprint, as 'popview check' "
                            "shows them."),
                          error);
    return store_text(field, g_strdup(digits));
}

static bool parse_charset(const struct setting *setting, const char *text, void *field,
                          GError **error)
{
    g_autofree char *nothing = g_convert("", 0, "UTF-8", text, NULL, NULL, NULL);
    if (!nothing || strpbrk(text, "\"'#; "))
        return fail_value(setting, text, _("Give a character set that 'iconv -l' lists."), error);
    return store_text(field, g_strdup(text));
}

static bool parse_date_format(const struct setting *setting, const char *text, void *field,
                              GError **error)
{
    if (!strchr(text, '%') || !format_local_time(0, text).text[0])
        return fail_value(setting, text, _("Give a short pattern as 'man strftime' describes it."),
                          error);
    return store_text(field, g_strdup(text));
}

/* ---- Numbers ---- */

/* Digits, then one of units, which ends with a NULL name. */
static bool read_amount(const char *text, const struct unit *units, uint64_t most, uint64_t *amount)
{
    char *end;
    uint64_t number = g_ascii_strtoull(text, &end, 10);
    if (!g_ascii_isdigit(text[0]))
        return false;
    end += strspn(end, " ");
    for (; units->name; units++) {
        if (g_ascii_strcasecmp(end, units->name) == 0 && number <= most / units->factor) {
            *amount = number * units->factor;
            return true;
        }
    }
    return false;
}

static const struct unit no_units[] = {{"", 1}, {0}};

static bool parse_port(const struct setting *setting, const char *text, void *field, GError **error)
{
    uint64_t port;
    if (!read_amount(text, no_units, UINT16_MAX, &port) || port == 0)
        return fail_value(setting, text, _("Give a number from 1 to 65535."), error);
    *(unsigned *)field = (unsigned)port;
    return true;
}

static bool parse_seconds(const struct setting *setting, const char *text, void *field,
                          GError **error)
{
    static const struct unit units[] = {{"", 1},     {"s", 1},    {"m", 60},
                                        {"min", 60}, {"h", 3600}, {0}};
    uint64_t seconds;
    if (!read_amount(text, units, LONGEST_WAIT_SECONDS, &seconds))
        return fail_value(setting, text,
                          _("Give whole seconds, or a time such as 5m or 2h, up to a week."),
                          error);
    if (seconds == 0 && setting->type == &value_timeout)
        return fail_value(setting, text, _("Give at least 1 second."), error);
    *(unsigned *)field = (unsigned)seconds;
    return true;
}

static bool parse_size(const struct setting *setting, const char *text, void *field, GError **error)
{
    static const struct unit units[] = {{"", 1},
                                        {"K", 1 << 10},
                                        {"KB", 1 << 10},
                                        {"KiB", 1 << 10},
                                        {"M", 1 << 20},
                                        {"MB", 1 << 20},
                                        {"MiB", 1 << 20},
                                        {"G", 1 << 30},
                                        {"GB", 1 << 30},
                                        {"GiB", 1 << 30},
                                        {0}};
    uint64_t size;
    /* A small bare number was surely meant as megabytes. */
    if (!read_amount(text, units, INT64_MAX, &size) || (size > 0 && size < KILOBYTE))
        return fail_value(setting, text, _("Give 0, or a whole number with a unit, such as 100M."),
                          error);
    *(uint64_t *)field = size;
    return true;
}

/* ---- Choices ---- */

char *values_join(const struct setting_choice *choices, const char *separator)
{
    GString *list = g_string_new(choices->name);
    for (choices++; choices->name; choices++)
        g_string_append_printf(list, "%s%s", separator, choices->name);
    return g_string_free(list, FALSE);
}

static const struct setting_choice *find_choice(const struct setting_choice *choices,
                                                const char *text)
{
    g_autofree char *folded = settings_fold_name(text);
    for (; choices->name; choices++)
        if (strcmp(choices->name, folded) == 0)
            return choices;
    return NULL;
}

static const struct setting_choice *choose(const struct setting *setting,
                                           const struct setting_choice *choices, const char *text,
                                           GError **error)
{
    const struct setting_choice *choice = find_choice(choices, text);
    if (choice)
        return choice;
    struct nearest nearest = {.word = text};
    for (choice = choices; choice->name; choice++)
        nearest_offer(&nearest, choice->name);
    g_autofree char *list = values_join(choices, ", ");
    g_autofree char *expected =
        nearest.best
            ? g_strdup_printf(_("Did you mean '%s'? The choices are: %s."), nearest.best, list)
            : g_strdup_printf(_("The choices are: %s."), list);
    fail_value(setting, text, expected, error);
    return NULL;
}

static bool parse_choice(const struct setting *setting, const char *text, void *field,
                         GError **error)
{
    const struct setting_choice *choice = choose(setting, setting->choices, text, error);
    if (choice)
        memcpy(field, &choice->value, sizeof choice->value);
    return choice != NULL;
}

static bool parse_flag(const struct setting *setting, const char *text, void *field, GError **error)
{
    static const struct setting_choice words[] = {{"yes", 1},   {"on", 1}, {"true", 1},
                                                  {"1", 1},     {"no", 0}, {"off", 0},
                                                  {"false", 0}, {"0", 0},  {0}};
    const struct setting_choice *choice = find_choice(words, text);
    if (!choice)
        return fail_value(setting, text, _("Give 'yes' or 'no'."), error);
    *(bool *)field = choice->value;
    return true;
}

static bool parse_sort(const struct setting *setting, const char *text, void *field, GError **error)
{
    static const struct setting_choice keys[] = {
        {"arrival", READER_SORT_ARRIVAL}, {"date", READER_SORT_DATE},
        {"size", READER_SORT_SIZE},       {"sender", READER_SORT_SENDER},
        {"subject", READER_SORT_SUBJECT}, {0}};
    static const char prefix[] = "reverse-";
    g_autofree char *folded = settings_fold_name(text);
    bool reversed = g_str_has_prefix(folded, prefix);
    const struct setting_choice *key =
        choose(setting, keys, reversed ? folded + strlen(prefix) : folded, error);
    if (key)
        *(struct reader_sort *)field =
            (struct reader_sort){(enum reader_sort_key)key->value, reversed};
    return key != NULL;
}

static bool add_column(const struct setting *setting, char *word, struct reader_columns *columns,
                       GError **error)
{
    static const struct setting_choice kinds[] = {
        {"mark", READER_COLUMN_MARK},       {"number", READER_COLUMN_NUMBER},
        {"from", READER_COLUMN_FROM},       {"to", READER_COLUMN_TO},
        {"subject", READER_COLUMN_SUBJECT}, {"date", READER_COLUMN_DATE},
        {"size", READER_COLUMN_SIZE},       {0}};
    uint64_t width = 0;
    char *colon = strchr(word, ':');
    if (colon) {
        *colon = '\0';
        if (!read_amount(colon + 1, no_units, WIDEST_COLUMN, &width) || width == 0)
            return fail_value(setting, colon + 1, _("Give a width from 1 to 500."), error);
    }
    bool is_sender = g_ascii_strcasecmp(word, "sender") == 0;
    const struct setting_choice *kind = choose(setting, kinds, is_sender ? "from" : word, error);
    if (!kind)
        return false;
    for (size_t i = 0; i < columns->count; i++)
        if ((int)columns->items[i].kind == kind->value)
            return fail_value(setting, word, _("Name each column only once."), error);
    columns->items[columns->count++] =
        (struct reader_column){(enum reader_column_kind)kind->value, (unsigned)width};
    return true;
}

static bool parse_columns(const struct setting *setting, const char *text, void *field,
                          GError **error)
{
    struct reader_columns columns = {0};
    g_auto(GStrv) words = g_strsplit_set(text, " \t,", -1);
    for (char **word = words; *word; word++)
        if (**word && !add_column(setting, *word, &columns, error))
            return false;
    if (columns.count == 0)
        return fail_value(setting, text, _("Name at least one column."), error);
    *(struct reader_columns *)field = columns;
    return true;
}

const struct setting_type value_text = {parse_text, "NAME", true};
const struct setting_type value_secret = {parse_text, "TEXT", true};
const struct setting_type value_command = {parse_text, "COMMAND", true};
const struct setting_type value_file = {parse_path, "FILE", true};
const struct setting_type value_folder = {parse_path, "FOLDER", true};
const struct setting_type value_host = {parse_host, "HOST", true};
const struct setting_type value_address = {parse_address, "ADDRESS", true};
const struct setting_type value_fingerprint = {parse_fingerprint, "HEX", true};
const struct setting_type value_charset = {parse_charset, "CHARSET", true};
const struct setting_type value_date_format = {parse_date_format, "PATTERN", true};
const struct setting_type value_port = {parse_port, "NUMBER", false};
const struct setting_type value_seconds = {parse_seconds, "SECONDS", false};
const struct setting_type value_timeout = {parse_seconds, "SECONDS", false};
const struct setting_type value_flag = {parse_flag, "yes|no", false};
const struct setting_type value_choice = {parse_choice, NULL, false};
const struct setting_type value_size = {parse_size, "SIZE", false};
const struct setting_type value_sort = {parse_sort, "ORDER", false};
const struct setting_type value_columns = {parse_columns, "LIST", false};
