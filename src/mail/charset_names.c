/* Charset labels as mail spells them. */
#include "base/i18n.h"
#include "mail/charset.h"
#include "mail/convert.h"

static const struct mail_charset offered[] = {
    {"UTF-8", N_("Unicode")},
    {"windows-1252", N_("Western European")},
    {"ISO-8859-15", N_("Western European")},
    {"macintosh", N_("Western European")},
    {"windows-1250", N_("Central European")},
    {"ISO-8859-2", N_("Central European")},
    {"windows-1251", N_("Cyrillic")},
    {"KOI8-R", N_("Cyrillic")},
    {"KOI8-U", N_("Cyrillic")},
    {"ISO-8859-5", N_("Cyrillic")},
    {"IBM866", N_("Cyrillic")},
    {"GB18030", N_("Simplified Chinese")},
    {"Big5", N_("Traditional Chinese")},
    {"Shift_JIS", N_("Japanese")},
    {"EUC-JP", N_("Japanese")},
    {"ISO-2022-JP", N_("Japanese")},
    {"EUC-KR", N_("Korean")},
    {"windows-1253", N_("Greek")},
    {"ISO-8859-7", N_("Greek")},
    {"windows-1254", N_("Turkish")},
    {"windows-1255", N_("Hebrew")},
    {"windows-1256", N_("Arabic")},
    {"windows-1257", N_("Baltic")},
    {"windows-1258", N_("Vietnamese")},
    {"windows-874", N_("Thai")},
    {"UTF-16", N_("Unicode")},
    {"UTF-7", N_("Unicode")},
};

/* The keys are labels reduced to lower-case letters and digits, each between spaces. */
static const struct {
    const char *name;
    const char *keys;
} aliases[] = {
    {"UTF-8", " utf8 utf uft8 utf8mb4 utf8bom unicode11utf8 unicode20utf8 cp65001 "},
    {"", " usascii ascii us ansix341968 iso646us 646 unknown unknown8bit default none "},
    {"windows-1252", " latin1 l1 iso88591 iso885911987 cp1252 cp819 ibm819 ansi "},
    {"windows-1254", " latin5 iso88599 "},
    {"CP874", " tis620 iso885911 cp874 "},
    {"GB18030", " gb18030 gb2312 gb231280 gbk euccn cp936 cngb csgb2312 chinese "},
    {"CP949", " euckr ksc56011987 ksc56011989 ksc5601 cseuckr uhc korean cp949 "},
    {"CP932", " shiftjis sjis mskanji csshiftjis windows31j cp932 "},
    {"BIG5", " big5 xbig5 cnbig5 csbig5 cp950 "},
    {"BIG5-HKSCS", " big5hkscs "},
    {"EUC-JP", " eucjp ujis cp51932 eucjpwin "},
    {"ISO-2022-JP", " iso2022jp iso2022jp1 iso2022jp2 iso2022jp3 iso2022jp2004 iso2022jpms "
                    "csiso2022jp jis cp50220 cp50221 cp50222 "},
    {"ISO-8859-6", " iso88596i iso88596e "},
    {"ISO-8859-8", " iso88598i iso88598e "},
    {"KOI8-R", " koi8r koi8 koi "},
    {"KOI8-U", " koi8u "},
    {"macintosh", " macintosh mac macroman "},
    {"MAC-CYRILLIC", " maccyrillic macukrainian "},
    {"MAC-CENTRALEUROPE", " macce maccentraleurope maccentraleurroman "},
    {"DIN_66003", " ia5german "},
    {"HZ", " hz hzgb2312 "},
    {"UTF-7", " utf7 unicode11utf7 unicode20utf7 cp65000 "},
    {"UTF-16", " utf16 unicode ucs2 iso10646ucs2 "},
    {"UTF-16LE", " utf16le ucs2le "},
    {"UTF-16BE", " utf16be ucs2be unicodefffe "},
    {"UTF-32", " utf32 ucs4 "},
    {"UTF-32LE", " utf32le "},
    {"UTF-32BE", " utf32be "},
};

const struct mail_charset *mail_charsets(size_t *count)
{
    *count = G_N_ELEMENTS(offered);
    return offered;
}

static bool is_label_byte(unsigned char byte)
{
    return g_ascii_isalnum(byte) || byte == '-' || byte == '_' || byte == '.' || byte == ':';
}

/* The label inside quotes, an RFC 2231 language, a quoted-printable "=3D" or an "x-". */
static struct span bare_label(struct span label)
{
    if (span_starts(label, "3D"))
        label = span_from(label, 2);
    while (label.length && !is_label_byte(span_at(label, 0)))
        label = span_from(label, 1);
    if (span_starts(label, "charset="))
        label = span_from(label, strlen("charset="));
    if (span_starts(label, "x-"))
        label = span_from(label, 2);
    size_t length = 0;
    while (is_label_byte(span_at(label, length)) ||
           (span_at(label, length) == ' ' && g_ascii_isdigit(span_at(label, length + 1))))
        length++;
    return span_head(label, MIN(length, sizeof(struct charset) - 1));
}

/* Spells the families "windows-N" and "8859-N" one way. */
static struct charset key_of(struct span label)
{
    static const char *const prefixes[][2] = {
        {"windows", "cp"}, {"window", "cp"}, {"wincp", "cp"}, {"win", "cp"},
        {"ms", "cp"},      {"ansi", "cp"},   {"", "cp"},      {"isolatin", "latin"},
    };
    char plain[sizeof(struct charset)] = "";
    for (size_t i = 0, length = 0; i < label.length; i++)
        if (g_ascii_isalnum(label.data[i]))
            plain[length++] = g_ascii_tolower(label.data[i]);

    struct charset key;
    const char *iso = strstr(plain, "8859");
    g_snprintf(key.name, sizeof key.name, "%s%s", iso ? "iso" : "", iso ? iso : plain);
    for (size_t i = 0; !iso && i < G_N_ELEMENTS(prefixes); i++) {
        const char *number = plain + strlen(prefixes[i][0]);
        if (g_str_has_prefix(plain, prefixes[i][0]) && g_ascii_isdigit(*number) &&
            strcmp(number, "31j") != 0)
            g_snprintf(key.name, sizeof key.name, "%s%s", prefixes[i][1], number);
    }
    return key;
}

static const char *alias_of(const char *key)
{
    char word[sizeof(struct charset) + 2];
    g_snprintf(word, sizeof word, " %s ", key);
    for (size_t i = 0; i < G_N_ELEMENTS(aliases); i++)
        if (strstr(aliases[i].keys, word))
            return aliases[i].name;
    return NULL;
}

struct charset charset_from_label(struct span label)
{
    struct charset charset = {""};
    if (span_is(label, "utf-8"))
        return (struct charset){"UTF-8"};
    label = bare_label(label);
    if (!label.length)
        return charset;

    struct charset key = key_of(label);
    const char *alias = alias_of(key.name);
    if (alias) {
        g_strlcpy(charset.name, alias, sizeof charset.name);
        return charset;
    }
    if (g_str_has_prefix(key.name, "iso8859"))
        g_snprintf(charset.name, sizeof charset.name, "ISO-8859-%s", key.name + strlen("iso8859"));
    else if (g_str_has_prefix(key.name, "cp125"))
        g_snprintf(charset.name, sizeof charset.name, "windows-%s", key.name + strlen("cp"));
    else
        memcpy(charset.name, label.data, label.length);
    if (convert_knows(charset.name))
        return charset;
    return convert_knows(key.name) ? key : (struct charset){""};
}

bool mail_charset_known(const char *label)
{
    struct span bare = bare_label(span_of(label));
    return charset_from_label(bare).name[0] || span_is(bare, "us-ascii") || span_is(bare, "ascii");
}

struct charset_hints charset_hints_new(const char *fallback)
{
    return (struct charset_hints){.fallback =
                                      charset_from_label(span_of(fallback ? fallback : ""))};
}
