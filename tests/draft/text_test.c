/* The text form, and who it goes to. */
#include "draft/suites.h"

#include <string.h>
#include <sys/stat.h>
#include <sysexits.h>

#include "draft/envelope.h"

#define FROM "From: me@example.org\n"

static void every_way_of_saving_reads_alike(void **state G_GNUC_UNUSED)
{
    static const char *const texts[] = {
        "To: a@example.org\nSubject: Café noir\n\nCrème\n",
        "\xef\xbb\xbfTo: a@example.org\r\nSubject: Café noir\r\n\r\nCrème\r\n",
        "TO:a@example.org\nsubject : Caf\xe9\n\tnoir \n \t\nCr\xe8me\n",
        "To:\u00a0a@example.org\u00a0\nSubject:\u3000Café noir\n\nCrème\n",
        "\n\nTo: a@example.org\rSubject: Café noir\r\rCrème\r",
        "From me Mon Jan  1 00:00:00 2001\nTo: a@example.org\nSubject: Café noir\n\nCrème\n",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++) {
        g_autoptr(Draft) draft = draft_of(texts[i]);
        g_autoptr(GString) text = draft_to_text(draft);
        assert_string_equal(text->str, texts[0]);
    }
}

static void a_stray_byte_spoils_nothing_else(void **state G_GNUC_UNUSED)
{
    g_autoptr(Draft) draft = draft_of("To: a@example.org\n\nCrème brûlée, it\x92s ready\n");
    assert_string_equal(draft->body->str, "Crème brûlée, it’s ready\n");
}

static void the_body_tells_the_charset_of_a_short_subject(void **state G_GNUC_UNUSED)
{
    static const char text[] = "Subject: Да\n\nВстречаемся завтра в полдень у главного входа.\n";
    g_autofree char *saved = g_convert(text, -1, "WINDOWS-1251", "UTF-8", NULL, NULL, NULL);
    g_autoptr(Draft) draft = draft_of(saved);
    g_autoptr(GString) read = draft_to_text(draft);
    assert_string_equal(read->str, text);
}

static void the_body_holds_no_headers(void **state G_GNUC_UNUSED)
{
    g_autoptr(Draft) draft = draft_of(FROM "To: a@example.org\n\nBcc: b@example.org\nAttach: x\n");
    assert_recipients(draft, "a@example.org");
    assert_int_equal(draft->attachments->len, 0);
}

static void a_stray_line_cannot_turn_bcc_into_text(void **state G_GNUC_UNUSED)
{
    static const char text[] = "To: a@example.org,\nb@example.org\nBcc: c@example.org\n\nHello\n";
    GError *error = NULL;
    assert_null(draft_parse(text, strlen(text), &error));
    assert_failure(&error, EX_DATAERR, "Line 2");
}

static void a_value_stays_on_its_line(void **state G_GNUC_UNUSED)
{
    g_autoptr(Draft) draft = draft_new();
    draft_add_header(draft, "Subject",
                     "a\r\nBcc: b\u2028c\xc2\x85"
                     "d\x1b");
    assert_string_equal(draft_header(draft, "subject"), "a  Bcc: b c d");
}

static void addresses_are_read_as_people_write_them(void **state G_GNUC_UNUSED)
{
    static const char *const cases[][2] = {
        {"a@example.org,b@example.org ; c@example.org,",
         "a@example.org b@example.org c@example.org"},
        {"\"Doe, \\\"J\\\" <x@example.org>\" <a@example.org>", "a@example.org"},
        {"a@example.org (One, (two)), J. Doe <b@example.org> (work)",
         "a@example.org b@example.org"},
        {"Team: a@example.org, <b@example.org>;, Nobody:;", "a@example.org b@example.org"},
        {"a@example.org,\u00a0B\u00a0<b@example.org>", "a@example.org b@example.org"},
        {"a@example.org <a@example.org>", "a@example.org"},
        {"\"a, b\"@example.org", "\"a, b\"@example.org"},
        {"a@[IPv6:::1], a@[127.0.0.1]", "a@[IPv6:::1] a@[127.0.0.1]"},
        {"a@example.org, a@EXAMPLE.org, A@example.org", "a@example.org A@example.org"},
        {"ü@straße.example", "ü@xn--strae-oqa.example"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Draft) draft = draft_of(FROM);
        draft_add_header(draft, "To", cases[i][0]);
        assert_recipients(draft, cases[i][1]);
    }
}

static void a_doubtful_address_is_never_guessed(void **state G_GNUC_UNUSED)
{
    static const char *const cases[] = {
        "alice",
        "Doe, John <a@example.org>",
        "a@example.org b@example.org",
        "a@example.org <b@example.org>",
        "a@example.org b@example.org <a@example.org>",
        "<a@example.org> <b@example.org>",
        "A <a@example.org",
        "\"A <a@example.org>, b@example.org",
        "a@example.org (b@example.org",
        "a..b@example.org",
        "a@example.org.",
        "a@",
        "@example.org",
        "mailto:a@example.org",
        "\"a>b\"@example.org",
        "a\u200b@example.org",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Draft) draft = draft_of(FROM "To: fine@example.org\n");
        draft_add_header(draft, "Cc", cases[i]);
        GError *error = NULL;
        if (envelope_new(draft, &error))
            fail_msg("took %s", cases[i]);
        assert_failure(&error, EX_DATAERR, "Cc header is not an address");
    }
}

static void only_regular_files_can_be_attached(void **state G_GNUC_UNUSED)
{
    scratch_write("a file", "", 0600);
    g_autoptr(Draft) draft = draft_of(FROM "To: a@example.org\nattach: ~/a file \nAttach:\n");
    assert_int_equal(draft->attachments->len, 1);
    assert_recipients(draft, "a@example.org");

    GError *error = NULL;
    assert_false(draft_attach(draft, "x\nBcc: b@example.org", &error));
    assert_failure(&error, EX_DATAERR, "line break");
    assert_int_equal(mkfifo("pipe", 0600), 0);
    assert_true(draft_attach(draft, "pipe", NULL));
    assert_null(envelope_new(draft, &error));
    assert_failure(&error, EX_NOINPUT, "not a regular file");
}

int run_text_tests(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_way_of_saving_reads_alike),
        cmocka_unit_test(a_stray_byte_spoils_nothing_else),
        cmocka_unit_test(the_body_tells_the_charset_of_a_short_subject),
        cmocka_unit_test(the_body_holds_no_headers),
        cmocka_unit_test(a_stray_line_cannot_turn_bcc_into_text),
        cmocka_unit_test(a_value_stays_on_its_line),
        cmocka_unit_test(addresses_are_read_as_people_write_them),
        cmocka_unit_test(a_doubtful_address_is_never_guessed),
        scratch_test(only_regular_files_can_be_attached),
    };
    return cmocka_run_group_tests_name("text", tests, NULL, NULL);
}
