#include "text/links.h"

#include <glib.h>
#include <string.h>

#include "base/i18n.h"

static size_t prefix_length(const char *text, size_t length)
{
    static const char *const prefixes[] = {"https://", "http://", "ftp://", "mailto:", "www."};
    for (size_t i = 0; i < G_N_ELEMENTS(prefixes); i++) {
        size_t size = strlen(prefixes[i]);
        if (length > size && g_ascii_strncasecmp(text, prefixes[i], size) == 0)
            return size;
    }
    return 0;
}

/* The bytes of one character that can be part of a URL; 0 if it cannot. */
static size_t url_character(const char *text, size_t length)
{
    if ((unsigned char)*text < 0x80)
        return g_ascii_isgraph(*text) && !strchr("<>\"`", *text);
    gunichar c = g_utf8_get_char_validated(text, (gssize)MIN(length, 4));
    /* CJK text has no space to end a URL with. */
    bool letter = c <= 0x10ffff && g_unichar_isalnum(c) && !g_unichar_iswide(c);
    return letter ? (size_t)(g_utf8_next_char(text) - text) : 0;
}

static size_t url_length(const char *text, size_t length)
{
    size_t end = 0, open = 0;
    for (size_t size; end < length && (size = url_character(text + end, length - end));
         end += size) {
        if (text[end] == '(' || text[end] == '[')
            open++;
        else if ((text[end] == ')' || text[end] == ']') && open-- == 0)
            break;
    }
    while (end > 0 && strchr(".,;:!?'*", text[end - 1]))
        end--;
    return end;
}

bool link_find(const char *text, size_t length, struct text_match *url)
{
    for (size_t at = 0; at < length; at++) {
        int letter = text[at] | 0x20;
        if ((letter != 'h' && letter != 'f' && letter != 'm' && letter != 'w') ||
            (at > 0 && (g_ascii_isalnum(text[at - 1]) || text[at - 1] == '@')))
            continue;
        size_t prefix = prefix_length(text + at, length - at);
        size_t rest = prefix ? url_length(text + at + prefix, length - at - prefix) : 0;
        if (rest > 0) {
            *url = (struct text_match){at, prefix + rest};
            return true;
        }
    }
    return false;
}

/* What stands between the scheme and the path. Browsers take a backslash for a slash. */
static char *authority_of(const char *target)
{
    const char *scheme = g_uri_peek_scheme(target);
    bool web = g_strcmp0(scheme, "http") == 0 || g_strcmp0(scheme, "https") == 0;
    const char *rest = scheme ? target + strlen(scheme) + 1 : target;
    if (!web && !g_str_has_prefix(rest, "//"))
        return NULL;
    rest += strspn(rest, "/\\");
    return g_strndup(rest, strcspn(rest, "/\\?#"));
}

static char *canonical_host(const char *name, size_t length)
{
    while (length > 0 && name[length - 1] == '.')
        length--;
    g_autofree char *escaped = g_strndup(name, length);
    g_autofree char *plain = g_uri_unescape_string(escaped, NULL);
    bool usable = plain && g_utf8_validate(plain, -1, NULL);
    g_autofree char *ascii = usable ? g_hostname_to_ascii(plain) : NULL;
    g_autofree char *printable = g_uri_escape_string(ascii ? ascii : escaped, "[]:%", false);
    return length > 0 ? g_ascii_strdown(printable, -1) : NULL;
}

char *link_host(const char *target)
{
    g_autofree char *authority = authority_of(target);
    if (!authority)
        return NULL;
    const char *at = strrchr(authority, '@');
    const char *host = at ? at + 1 : authority;
    const char *bracket = *host == '[' ? strchr(host, ']') : NULL;
    return canonical_host(host, bracket ? (size_t)(bracket - host) + 1 : strcspn(host, ":"));
}

static bool looks_like_host(const char *word, size_t length)
{
    static const char *const file_endings[] = {"pdf", "doc", "docx", "xls", "xlsx", "txt", "png",
                                               "jpg", "gif", "html", "ics", "csv",  "js",  NULL};
    g_autofree char *name = g_ascii_strdown(word, (gssize)length);
    const char *dot = strrchr(name, '.');
    if (!dot || dot == name || strlen(dot + 1) < 2 || g_strv_contains(file_endings, dot + 1))
        return false;
    for (const char *at = name; *at; at++)
        if (!g_ascii_isalpha(*at) && !(*at & 0x80) &&
            (at > dot || !(g_ascii_isdigit(*at) || *at == '-' || *at == '.')))
            return false;
    return true;
}

static char *host_named_by(const char *word)
{
    char *host = link_host(word);
    size_t length = strcspn(word, "/:?#");
    while (length > 0 && strchr(".!'", word[length - 1]))
        length--;
    return host || !looks_like_host(word, length) ? host : canonical_host(word, length);
}

static bool is_within(const char *host, const char *named)
{
    if (g_str_has_prefix(named, "www."))
        named += strlen("www.");
    size_t extra = strlen(host) - strlen(named);
    return g_str_has_suffix(host, named) && (extra == 0 || host[extra - 1] == '.');
}

char *link_warning(const char *target, const char *text)
{
    const char *scheme = g_uri_peek_scheme(target);
    if (scheme && g_strv_contains((const char *[]){"javascript", "data", "file", NULL}, scheme))
        return g_strdup(_("This link is not the address of a web page."));
    g_autofree char *host = link_host(target);
    if (!host)
        return NULL;
    g_auto(GStrv) words = g_strsplit_set(text, " \"()<>[],;", -1);
    for (size_t i = 0; words[i]; i++) {
        g_autofree char *named = host_named_by(words[i]);
        if (named && !is_within(host, named))
            return g_strdup_printf(_("The text names %s, but the link leads to %s."), named, host);
    }
    g_autofree char *authority = authority_of(target);
    if (strchr(authority, '@'))
        return g_strdup_printf(_("What stands before the @ is no host: the link leads to %s."),
                               host);
    if (g_hostname_is_ascii_encoded(host))
        return g_strdup_printf(_("The host, %s, has letters that may look like others."), host);
    return NULL;
}

bool link_is_spelled_out(const char *target, const char *text)
{
    static const char *const schemes[] = {"", "https://", "http://", "mailto:", "tel:"};
    size_t length = strlen(text);
    for (size_t i = 0; length > 0 && i < G_N_ELEMENTS(schemes); i++) {
        if (!g_str_has_prefix(target, schemes[i]))
            continue;
        const char *rest = target + strlen(schemes[i]);
        if (g_str_has_prefix(rest, text) && (!rest[length] || strcmp(rest + length, "/") == 0))
            return true;
    }
    return false;
}
