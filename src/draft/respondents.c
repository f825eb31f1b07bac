#include "draft/respondents.h"

#include "draft/addresses.h"

struct search {
    const struct mail_message *original;
    GHashTable *taken; /* keys of the addresses to pass over */
};

static char *key_of(const char *addr)
{
    g_autofree char *wire = draft_address_for_wire(addr);
    return g_utf8_casefold(wire, -1);
}

static void pass_over(struct search *search, const char *mailboxes)
{
    g_autoptr(GPtrArray) addresses = mail_addresses_new();
    if (mailboxes && g_utf8_validate(mailboxes, -1, NULL))
        draft_addresses_parse(addresses, "From", mailboxes, NULL);
    for (unsigned i = 0; i < addresses->len; i++)
        g_hash_table_add(search->taken, key_of(((struct mail_address *)addresses->pdata[i])->addr));
}

/* Appends the new addresses in a header of the original. Returns whether it has any valid one. */
static bool take(struct search *search, const char *header, GString *value)
{
    g_autoptr(GPtrArray) addresses = mail_message_addresses(search->original, header);
    bool any = false;
    for (unsigned i = 0; i < addresses->len; i++) {
        const struct mail_address *address = addresses->pdata[i];
        if (!draft_address_is_valid(address->addr))
            continue;
        any = true;
        if (g_hash_table_add(search->taken, key_of(address->addr)))
            draft_addresses_append(value, address);
    }
    return any;
}

static bool take_sender(struct search *search, GString *to)
{
    return take(search, "Reply-To", to) || take(search, "From", to);
}

void respondents_find(const struct draft_author *author, const struct mail_message *original,
                      GString *to, GString *cc)
{
    g_autoptr(GHashTable) taken = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    struct search search = {original, taken};
    pass_over(&search, author->from);
    pass_over(&search, author->login);
    if (cc && take(&search, "Mail-Followup-To", to) && to->len > 0)
        return;

    /* An answer to one's own message goes to those it went to. */
    if (take_sender(&search, to) && to->len == 0)
        take(&search, "To", to);
    if (cc) {
        take(&search, "To", cc);
        take(&search, "Cc", cc);
    }
    if (to->len == 0 && (!cc || cc->len == 0)) {
        g_hash_table_remove_all(taken);
        take_sender(&search, to);
    }
}
