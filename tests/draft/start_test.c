/* Replies and forwards. */
#include "draft/suites.h"

#include <string.h>
#include <sysexits.h>

#include "draft/quote.h"
#include "draft/start.h"
#include "mail/message.h"

static const struct draft_author me = {"Me <me@example.org>", "login@example.org", NULL};

/* Goes through the text form, as a draft does on its way through the editor. */
static struct draft *reread(struct draft *draft)
{
    assert_non_null(draft);
    g_autoptr(GString) text = draft_to_text(draft);
    draft_free(draft);
    return draft_of(text->str);
}

static struct draft *reply_to(const char *mail, bool to_all)
{
    struct mail_message *original = mail_message_from_bytes(mail, strlen(mail), NULL);
    struct draft *draft = draft_reply(&me, original, to_all, NULL);
    mail_message_free(original);
    return reread(draft);
}

static void a_reply_quotes_and_threads(void **state G_GNUC_UNUSED)
{
    g_autoptr(Draft) draft =
        reply_to("From: \"Doe, A.\" <a@example.org>\nSubject: RE: re: Plan\nMessage-ID: <3@x>\n"
                 "References: <1@x>\n <2@x>\nDate: Mon, 2 Mar 2026 09:05:00 +0100\n\n"
                 "> Earlier\n\nLater\n\n-- \nA signature\n",
                 false);
    g_autoptr(GString) text = draft_to_text(draft);
    assert_string_equal(text->str,
                        "From: Me <me@example.org>\nTo: \"Doe, A.\" <a@example.org>\nCc: \nBcc: \n"
                        "Subject: Re: Plan\nIn-Reply-To: <3@x>\nReferences: <1@x> <2@x> <3@x>\n\n"
                        "On 2026-03-02 09:05, Doe, A. wrote:\n>> Earlier\n>\n> Later\n\n");
}

static void references_follow_the_standard(void **state G_GNUC_UNUSED)
{
    g_autoptr(Draft) parent_only = reply_to("In-Reply-To: <1@x>\nMessage-ID: <2@x>\n\n", false);
    assert_string_equal(draft_header(parent_only, "References"), "<1@x> <2@x>");
    g_autoptr(Draft) nameless = reply_to("Subject: x\n\n", false);
    assert_null(draft_header(nameless, "In-Reply-To"));

    g_autoptr(GString) mail = g_string_new("Message-ID: <100@x>\nReferences:");
    for (int i = 1; i < 100; i++)
        g_string_append_printf(mail, " <%d@x>\n", i);
    g_autoptr(Draft) deep = reply_to(mail->str, false);
    assert_true(g_str_has_prefix(draft_header(deep, "References"), "<1@x> <82@x> "));
    assert_true(g_str_has_suffix(draft_header(deep, "References"), " <99@x> <100@x>"));
}

static void the_right_people_are_answered(void **state G_GNUC_UNUSED)
{
    static const char *const cases[][3] = {
        /* the original's headers; who gets a reply; who gets a reply to all */
        {"From: a@x\nTo: ME@example.org, b@x\nCc: A@X, c@x, login@example.org\nBcc: d@x", "a@x",
         "a@x b@x c@x"},
        {"From: a@x\nReply-To: r@x, s@x\nTo: b@x", "r@x s@x", "r@x s@x b@x"},
        {"From: a@x\nReply-To: nonsense\nTo: undisclosed-recipients:;", "a@x", "a@x"},
        {"From: a@x\nTo: list@x\nCc: b@x\nMail-Followup-To: list@x", "a@x", "list@x"},
        {"From: me@example.org\nTo: b@x\nCc: c@x", "b@x", "b@x c@x"},
        {"From: me@example.org\nTo: me@example.org", "me@example.org", "me@example.org"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        for (size_t to_all = 0; to_all <= 1; to_all++) {
            g_autoptr(Draft) draft = reply_to(cases[i][0], to_all);
            assert_recipients(draft, cases[i][1 + to_all]);
        }
    }
}

static void the_original_adds_no_header_recipient_or_file(void **state G_GNUC_UNUSED)
{
    static const char *const mails[] = {
        "From: a@x\nSubject: =?utf-8?q?x=0D=0ABcc:_evil@x=0AAttach:_/file?=\n\n",
        "From: =?utf-8?q?x=22_=3Cevil@x=3E=2C_=22=0ABcc:_evil@x=5C?= <a@x>\n\n",
        "From: \"evil@x, evil2@x;\" <a@x>\nMessage-ID: <x\rBcc:evil@x>\n\n",
        "From: a@x\nAttach: /file\nBcc: evil@x\n\nBcc: evil@x\nAttach: /file\n",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(mails); i++) {
        g_autoptr(Draft) draft = reply_to(mails[i], true);
        assert_recipients(draft, "a@x");
        assert_in_range(draft->headers->len, 5, 7);
        assert_int_equal(draft->attachments->len, 0);
    }
}

static void paragraphs_are_wrapped_at_their_depth(void **state G_GNUC_UNUSED)
{
    g_autofree char *word = g_strnfill(40, 'w');
    g_autofree char *url = g_strnfill(120, 'u');
    g_autofree char *text = g_strdup_printf("> %s %s %s\n%s %s\n", word, url, word, word, word);
    g_autofree char *expected =
        g_strdup_printf(">> %s\n>> %s\n>> %s\n> %s %s\n", word, url, word, word, word);
    g_autoptr(GString) quoted = g_string_new(NULL);
    quote_append(quoted, text);
    assert_string_equal(quoted->str, expected);
}

static void a_signature_gets_one_separator(void **state G_GNUC_UNUSED)
{
    static const char *const files[] = {"Caf\xe9", "\xef\xbb\xbf-- \r\nCafé\r\n\r\n"};
    const struct draft_author signer = {.signature = "signature"};
    GError *error = NULL;
    assert_null(draft_compose(&signer, &error));
    assert_failure(&error, EX_CONFIG, "signature");
    for (size_t i = 0; i < G_N_ELEMENTS(files); i++) {
        scratch_write("signature", files[i], 0600);
        g_autoptr(Draft) draft = reread(draft_compose(&signer, NULL));
        assert_string_equal(draft->body->str, "\n\n-- \nCafé\n");
    }
}

static void a_forward_carries_text_and_attachments(void **state G_GNUC_UNUSED)
{
    static const char mail[] =
        "From: a@x\nTo: b@x\nBcc: hidden@x\nSubject: Plan\n"
        "Content-Type: multipart/mixed; boundary=b\n\n--b\n\nThe text\n"
        "--b\nContent-Disposition: attachment; "
        "filename*=utf-8''..%2Fa%0ABcc%3A%20evil%40x\n\ndata\n"
        "--b\nContent-Type: application/pgp-signature; name=s.asc\n\nsignature\n--b--\n";
    struct mail_message *original = mail_message_from_bytes(mail, strlen(mail), NULL);
    g_autoptr(Draft) draft = reread(draft_forward(&me, original, "files", NULL));
    mail_message_free(original);

    assert_string_equal(draft_header(draft, "Subject"), "Fwd: Plan");
    assert_null(draft_header(draft, "To"));
    assert_null(draft_header(draft, "Bcc"));
    assert_non_null(strstr(draft->body->str, "From: a@x\nSubject: Plan\nTo: b@x\n\nThe text\n"));
    assert_int_equal(draft->attachments->len, 1);
    assert_int_equal(scratch_count("files"), 1);
    assert_file_holds(draft->attachments->pdata[0], "data");
}

int run_start_tests(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_reply_quotes_and_threads),
        cmocka_unit_test(references_follow_the_standard),
        cmocka_unit_test(the_right_people_are_answered),
        cmocka_unit_test(the_original_adds_no_header_recipient_or_file),
        cmocka_unit_test(paragraphs_are_wrapped_at_their_depth),
        scratch_test(a_signature_gets_one_separator),
        scratch_test(a_forward_carries_text_and_attachments),
    };
    return cmocka_run_group_tests_name("start", tests, NULL, NULL);
}
