/* The message that is sent. */
#include "draft/suites.h"

#include <string.h>
#include <sysexits.h>
#include <unistd.h>

#include "draft/encode.h"
#include "mail/address.h"
#include "mail/message.h"
#include "support/stream.h"

#define FROM "From: me@example.org\n"

static const struct encode_options options = {"<id@example.org>", true};

static char *encode_of(const char *text)
{
    g_autoptr(Draft) draft = draft_of(text);
    int fd = scratch_descriptor("", 0);
    assert_true(encode_draft(draft, &options, fd, NULL));
    lseek(fd, 0, SEEK_SET);
    char *wire = g_string_free(stream_read(fd, SIZE_MAX), FALSE);
    close(fd);
    return wire;
}

static void a_plain_message_stays_plain(void **state G_GNUC_UNUSED)
{
    g_autofree char *wire = encode_of("Date: today\n" FROM "To: \nCc:\nBcc: a@x\nResent-Bcc: b@x\n"
                                      "Subject: Hi\nX-Own: kept\n\nText");
    assert_string_equal(wire, "Date: today\n" FROM "Subject: Hi\nX-Own: kept\n"
                              "To: undisclosed-recipients:;\nMessage-ID: <id@example.org>\n"
                              "MIME-Version: 1.0\nContent-Type: text/plain; charset=utf-8\n"
                              "Content-Transfer-Encoding: 7bit\n\nText\n");
}

static void names_are_quoted_or_encoded(void **state G_GNUC_UNUSED)
{
    static const char *const names[] = {"Doe, J.",     "a@x, b@x",        "Say \"hi\" \\ <x>",
                                        "Müller, Jö.", "b@x, Ü <c@x>; d", "王小明 (sales)"};
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autoptr(GString) name = g_string_new(names[i]);
        g_string_replace(name, "\\", "\\\\", 0);
        g_string_replace(name, "\"", "\\\"", 0);
        g_autofree char *text = g_strdup_printf(FROM "To: \"%s\" <one@x>\nTo: two@x\n", name->str);
        g_autofree char *wire = encode_of(text);
        assert_true(g_str_is_ascii(wire));

        struct mail_message *message = mail_message_from_bytes(wire, strlen(wire), NULL);
        g_autoptr(GPtrArray) to = mail_message_addresses(message, "To");
        mail_message_free(message);
        assert_int_equal(to->len, 2);
        assert_string_equal(((struct mail_address *)to->pdata[0])->name, names[i]);
    }
}

static void no_line_is_too_long_for_smtp(void **state G_GNUC_UNUSED)
{
    g_autofree char *word = g_strnfill(2000, 'x');
    g_autofree char *text =
        g_strdup_printf(FROM "To: %s <a@x>\nSubject: %s\n\n%s\n", word, word, word);
    g_autofree char *wire = encode_of(text);
    g_auto(GStrv) lines = g_strsplit(wire, "\n", -1);
    for (char **line = lines; *line; line++)
        assert_in_range(strlen(*line), 0, 998);
}

static void sendmail_never_sees_a_lone_dot(void **state G_GNUC_UNUSED)
{
    for (size_t length = 0; length < 90; length++) {
        g_autofree char *word = g_strnfill(length, 'x');
        g_autofree char *text = g_strdup_printf(FROM "To: a@x\n\né\n%s.\nend\n", word);
        g_autofree char *wire = encode_of(text);
        assert_null(strstr(wire, "\n.\n"));
    }
}

/* Null unless LeakSanitizer is linked in. */
void ignore_leaks(void) __asm__("__lsan_disable") __attribute__((weak));
void heed_leaks(void) __asm__("__lsan_enable") __attribute__((weak));

/* GMime 3.2.13 leaks a filter when it cannot write a header. */
static bool encode_with_room(const struct draft *draft, size_t room, GError **error)
{
    int fd = scratch_descriptor("", 0);
    scratch_limit_files(room);
    if (ignore_leaks)
        ignore_leaks();
    bool written = encode_draft(draft, &options, fd, error);
    if (heed_leaks)
        heed_leaks();
    scratch_limit_files(0);
    close(fd);
    return written;
}

static void a_full_disk_never_cuts_a_message_short(void **state G_GNUC_UNUSED)
{
    scratch_write("file", "The attachment.", 0600);
    static const char *const texts[] = {FROM "To: a@x\n\nÉ\n", FROM "To: a@x\n\n.\n",
                                        FROM "To: a@x\nAttach: file\n\nText\n"};
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++) {
        g_autofree char *whole = encode_of(texts[i]);
        g_autoptr(Draft) draft = draft_of(texts[i]);
        for (size_t room = 1; room < strlen(whole); room++) {
            GError *error = NULL;
            assert_false(encode_with_room(draft, room, &error));
            assert_failure(&error, EX_IOERR, "Cannot put the message together");
        }
    }
}

int run_encode_tests(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(a_plain_message_stays_plain),
        scratch_test(names_are_quoted_or_encoded),
        scratch_test(no_line_is_too_long_for_smtp),
        scratch_test(sendmail_never_sees_a_lone_dot),
        scratch_test(a_full_disk_never_cuts_a_message_short),
    };
    return cmocka_run_group_tests_name("encode", tests, NULL, NULL);
}
