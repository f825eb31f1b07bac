/* The first byte picks the parser: ~/.popviewrc, ~/.netrc or a URL. */
#include <stdlib.h>
#include <string.h>

#include "config/config.h"
#include "config/netrc.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* What goes into a protocol line must not be able to end it. */
static void check_account(const struct account *account)
{
    const char *const texts[] = {account->receive.host, account->receive.user,
                                 account->receive.password, account->folder, account->from};
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
        if (texts[i] && strpbrk(texts[i], "\r\n"))
            abort();
    g_free(account_store_key(account, NULL));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0)
        return 0;
    const char *bytes = (const char *)data + 1;
    g_autofree char *text = g_strndup(bytes, size - 1);
    g_autoptr(GError) error = NULL;
    if (data[0] % 4 == 0) {
        struct netrc_entry entry = netrc_search(text, "h", "a");
        netrc_entry_clear(&entry);
    } else if (data[0] % 4 == 1) {
        struct account *account = account_new("");
        account_set_url(account, text, &error);
        check_account(account);
        account_free(account);
    } else {
        struct config *config = config_parse("/rc", bytes, size - 1, false, &error);
        for (guint i = 0; config && i < config->accounts->len; i++)
            check_account(config->accounts->pdata[i]);
        config_free(config);
    }
    if (error && !g_utf8_validate(error->message, -1, NULL))
        abort();
    return 0;
}
