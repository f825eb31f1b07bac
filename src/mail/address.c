#include "mail/address.h"

#include <gmime/gmime.h>

#include "mail/library.h"
#include "mail/words.h"

/* GMime recurses for each group, and looks ahead over the whole value. */
enum {
    GROUPS_MAX = 32,
    PARSED_LENGTH_MAX = 16 * 1024
};

static void address_free(gpointer item)
{
    struct mail_address *address = item;
    g_free(address->name);
    g_free(address->addr);
    g_free(address);
}

GPtrArray *mail_addresses_new(void)
{
    return g_ptr_array_new_with_free_func(address_free);
}

/* Takes over name and addr. */
static void add(GPtrArray *addresses, char *name, char *addr)
{
    struct mail_address *address = g_new(struct mail_address, 1);
    *address = (struct mail_address){name, addr};
    if (name[0] || addr[0])
        g_ptr_array_add(addresses, address);
    else
        address_free(address);
}

static char *safe_copy(const char *text)
{
    return text ? words_tidy(span_of(text)) : g_strdup("");
}

static void add_parsed(GPtrArray *addresses, InternetAddressList *list, bool keep_punycode)
{
    for (int i = 0; i < internet_address_list_length(list); i++) {
        InternetAddress *item = internet_address_list_get_address(list, i);
        if (INTERNET_ADDRESS_IS_GROUP(item)) {
            add_parsed(addresses, internet_address_group_get_members((InternetAddressGroup *)item),
                       keep_punycode);
            continue;
        }
        InternetAddressMailbox *mailbox = (InternetAddressMailbox *)item;
        add(addresses, safe_copy(internet_address_get_name(item)),
            safe_copy(keep_punycode ? internet_address_mailbox_get_idn_addr(mailbox)
                                    : internet_address_mailbox_get_addr(mailbox)));
    }
}

/* Inside quotes and comments these are text. There, byte 1 stands in for the first, and so on. */
static const char specials[] = "@<>,;:\"";

/* The index of what closes the quoted string or comment that text starts with, or its length. */
static size_t find_closer(struct span text)
{
    bool is_comment = text.data[0] == '(';
    size_t at = 1;
    for (size_t depth = 1; at < text.length; at++) {
        depth += is_comment && text.data[at] == '(';
        if (text.data[at] == '\\')
            at++;
        else if (text.data[at] == (is_comment ? ')' : '"') && --depth == 0)
            return at;
    }
    return text.length;
}

/* text holds no controls. After an opener that is never closed, others of its kind are text. */
static GString *mask_quoted(const GString *text)
{
    GString *masked = g_string_new_len(text->str, (gssize)text->len);
    bool unclosed[2] = {false, false};
    for (size_t at = 0; at < text->len; at++) {
        bool is_comment = text->str[at] == '(';
        if ((!is_comment && text->str[at] != '"') || unclosed[is_comment])
            continue;
        size_t end = at + find_closer(span_from(span_of_string(text), at));
        unclosed[is_comment] = end == text->len;
        while (!unclosed[is_comment] && ++at < end) {
            const char *special = strchr(specials, text->str[at]);
            if (special)
                masked->str[at] = (char)(special - specials + 1);
        }
    }
    return masked;
}

/* How many bytes of text come before one of the stops. */
static size_t find_any(struct span text, const char *stops)
{
    size_t at = 0;
    while (at < text.length && !strchr(stops, text.data[at]))
        at++;
    return at;
}

/* Masked text as it was written, without what may be left of the punctuation around it. */
static char *salvage_text(struct span text, const char *punctuation)
{
    while (text.length && strchr(punctuation, text.data[0]))
        text = span_from(text, 1);
    while (text.length && strchr(punctuation, text.data[text.length - 1]))
        text.length--;
    g_autoptr(GString) plain = g_string_sized_new(text.length);
    for (size_t i = 0; i < text.length; i++) {
        unsigned char byte = span_at(text, i);
        g_string_append_c(plain, byte < sizeof specials ? specials[byte - 1] : text.data[i]);
    }
    return words_to_line(span_of_string(plain), &(struct charset_hints){0});
}

/* The address in one item of a list: what is in angle brackets, or else the word with an @. */
static struct span find_addr(struct span item)
{
    struct span addr = span_from(item, span_find(item, '<'));
    if (addr.length)
        return span_head(addr, span_find(addr, '>') + 1);
    size_t start = span_find(item, '@');
    size_t end = start;
    while (end < item.length && !strchr(" (", item.data[end]))
        end++;
    while (start > 0 && start < item.length && !strchr(" :", item.data[start - 1]))
        start--;
    return span_between(item.data + start, item.data + end);
}

static void salvage_item(GPtrArray *addresses, struct span item)
{
    struct span addr = find_addr(item);
    struct span name = span_trim(span_between(item.data, addr.data));
    if (!name.length)
        name = span_trim(span_from(item, (size_t)(addr.data - item.data) + addr.length));
    /* The name of a group with no members, or a comment after one. */
    if (!addr.length && (span_find(name, ':') < name.length || span_at(name, 0) == '('))
        return;
    bool is_comment = span_at(name, 0) == '(';
    add(addresses, salvage_text(name, is_comment ? "() " : "\" "), salvage_text(addr, "<>\" "));
}

/* For lists that GMime reads in part or not at all. A comma before any address is a name's. */
static void salvage(GPtrArray *addresses, struct span rest)
{
    while (rest.length) {
        size_t length = find_any(rest, "@<;");
        length += find_any(span_from(rest, length), ",;");
        salvage_item(addresses, span_trim(span_head(rest, length)));
        rest = span_from(rest, length + 1);
    }
}

static size_t count_bytes(struct span text, char byte)
{
    size_t count = 0;
    for (size_t i = 0; i < text.length; i++)
        count += text.data[i] == byte;
    return count;
}

static size_t count_with_domain(const GPtrArray *addresses)
{
    size_t count = 0;
    for (guint i = 0; i < addresses->len; i++)
        count += strchr(((const struct mail_address *)addresses->pdata[i])->addr, '@') != NULL;
    return count;
}

/* GMime 3.2.13 leaks the address if such a comment is never closed. */
static bool has_comment_after_literal(const char *text)
{
    for (const char *end = text; (end = strchr(end, ']')); end++)
        if (end[1 + strspn(end + 1, " ")] == '(')
            return true;
    return false;
}

static void parse_with_gmime(GPtrArray *addresses, const GString *text)
{
    if (text->len > PARSED_LENGTH_MAX || count_bytes(span_of_string(text), ':') > GROUPS_MAX ||
        has_comment_after_literal(text->str))
        return;
    mail_library_init();
    InternetAddressList *list = internet_address_list_parse(NULL, text->str);
    if (!list)
        return;
    /* An address is shown as it was written: decoded, it could pass for another. */
    add_parsed(addresses, list, strstr(text->str, "xn--") != NULL);
    g_object_unref(list);
}

static void parse(GPtrArray *addresses, GString *text)
{
    for (size_t i = 0; i < text->len; i++)
        if (g_ascii_iscntrl(text->str[i]))
            text->str[i] = ' ';
    parse_with_gmime(addresses, text);
    size_t found = count_with_domain(addresses);
    g_autoptr(GString) masked = mask_quoted(text);
    size_t expected = count_bytes(span_of_string(masked), '@');
    if (found && found == expected)
        return;
    g_autoptr(GPtrArray) salvaged = mail_addresses_new();
    salvage(salvaged, span_of_string(masked));
    bool is_encoded = !found && strstr(text->str, "=?");
    /* After an error GMime resumes at the next comma, even at one inside quotes. */
    bool is_sound = addresses->len && !is_encoded && found <= expected;
    if (is_sound && count_with_domain(salvaged) <= found)
        return;
    g_ptr_array_set_size(addresses, 0);
    g_ptr_array_extend_and_steal(addresses, g_steal_pointer(&salvaged));
}

void mail_addresses_parse(GPtrArray *addresses, struct span value,
                          const struct charset_hints *hints)
{
    g_autoptr(GString) text = g_string_sized_new(value.length);
    words_normalize(text, value, hints);
    GPtrArray *found = mail_addresses_new();
    parse(found, text);
    /* Some mailers encode the address along with the name. */
    const struct mail_address *only = found->len == 1 ? found->pdata[0] : NULL;
    if (only && !only->addr[0] && strchr(only->name, '@')) {
        g_string_assign(text, only->name);
        g_ptr_array_set_size(found, 0);
        parse(found, text);
    }
    g_ptr_array_extend_and_steal(addresses, found);
}
