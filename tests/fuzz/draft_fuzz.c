/* Any bytes as a draft's text form, and as a message to reply to. */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "draft/encode_headers.h"
#include "draft/envelope.h"
#include "draft/start.h"
#include "mail/address.h"
#include "mail/message.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require(bool condition)
{
    if (!condition)
        abort();
}

static struct draft *reread(const struct draft *draft)
{
    g_autoptr(GString) text = draft_to_text(draft);
    struct draft *again = draft_parse(text->str, text->len, NULL);
    require(again && again->attachments->len == draft->attachments->len);
    require(again->headers->len == draft->headers->len || draft->headers->len == 0);
    return again;
}

static void check_draft(const char *data, size_t size)
{
    g_autoptr(Draft) draft = draft_parse(data, size, NULL);
    if (!draft)
        return;
    draft_free(reread(draft));
    g_ptr_array_set_size(draft->attachments, 0); /* so that no file is opened */
    struct envelope *envelope = envelope_new(draft, NULL);
    if (!envelope)
        return;
    for (char **recipient = envelope->recipients; *recipient; recipient++)
        require(!strpbrk(*recipient, "\r\n<>"));
    envelope_free(envelope);
    g_autofree char *headers = encode_headers(draft, "<id@example.org>");
    g_autofree char *lower = g_ascii_strdown(headers, -1);
    require(!strstr(lower, "\nbcc:") && !g_str_has_prefix(lower, "bcc:"));
    require(!strstr(lower, "\n\n") && !strchr(lower, '\r'));
}

static bool is_in_original(const struct mail_message *original, const char *addr)
{
    static const char *const headers[] = {"From", "Reply-To", "To", "Cc", "Mail-Followup-To"};
    for (size_t i = 0; i < G_N_ELEMENTS(headers); i++) {
        g_autoptr(GPtrArray) addresses = mail_message_addresses(original, headers[i]);
        for (unsigned j = 0; j < addresses->len; j++)
            if (g_str_equal(((struct mail_address *)addresses->pdata[j])->addr, addr))
                return true;
    }
    return false;
}

static void check_reply(const char *data, size_t size)
{
    const struct draft_author author = {.from = "me@example.org"};
    struct mail_message *original = mail_message_from_bytes(data, size, NULL);
    g_autoptr(Draft) reply = draft_reply(&author, original, true, NULL);
    g_autoptr(Draft) edited = reread(reply);
    g_autoptr(GPtrArray) recipients = mail_addresses_new();
    require(envelope_addresses(edited, "To", recipients, NULL));
    require(envelope_addresses(edited, "Cc", recipients, NULL));
    require(!draft_header(edited, "Bcc") && !edited->formed);
    for (unsigned i = 0; i < recipients->len; i++)
        require(is_in_original(original, ((struct mail_address *)recipients->pdata[i])->addr));
    mail_message_free(original);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size > 0)
        (data[0] % 2 ? check_reply : check_draft)((const char *)data + 1, size - 1);
    return 0;
}
