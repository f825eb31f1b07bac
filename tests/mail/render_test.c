#include "mail/samples.h"

#include "html/html.h"
#include "mail/summary.h"

#define HTML "Content-Type: text/html\n\n"
#define ALTERNATIVE(plain, html)                                                                   \
    "Content-Type: multipart/alternative; boundary=a\n\n--a\n\n" plain "\n--a\n" HTML html         \
    "\n--a--\n"
#define IMAGE "Content-Type: image/png\nContent-Transfer-Encoding: base64\n\nAAAA\n"
#define CLEARSIGNED                                                                                \
    "Subject: S\n\n-----BEGIN PGP SIGNED MESSAGE-----\nHash: SHA256\n\nHello\n- --dash\n"          \
    "-----BEGIN PGP SIGNATURE-----\n\nAAAA\n-----END PGP SIGNATURE-----\n"

static void assert_shows(const char *text, const char *wanted)
{
    g_autofree char *shown = sample_render(text, NULL, NULL);
    assert_holds(shown, wanted);
}

static void a_message_starts_with_its_headers(void **state)
{
    (void)state;
    static const char text[] = "Subject: =?utf-8?q?Caf=C3=A9?=\nX-Mailer: Sample\nTo: "
                               "b@example.org,\n \"C, D\" <c@example.org>\n"
                               "Date: 20 Oct 2010 20:53:35 +0200\nFrom: A "
                               "<a@example.org>\nReply-To: A <a@example.org>\n\n\nHello\n\n";
    g_autofree char *brief = sample_render(text, NULL, NULL);
    assert_string_equal(brief,
                        "From: A <a@example.org>\nTo: b@example.org, \"C, D\" <c@example.org>\n"
                        "Date: Wed, 20 Oct 2010 18:53:35 +0000\nSubject: Café\n\nHello\n");
    g_autofree char *all =
        sample_render(text, &(struct mail_render_options){.all_headers = true}, NULL);
    assert_holds(all, "Subject: Café\nX-Mailer: Sample\n");
    g_autofree char *raw = sample_render(text, &(struct mail_render_options){.raw = true}, NULL);
    assert_holds(raw, "Subject: =?utf-8?q?Caf=C3=A9?=\nX-Mailer");
}

static void every_kind_of_message_is_shown(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"Just words,\nand no headers.", "Just words,\nand no headers.\n"},
        {"\nAfter an empty line", "After an empty line\n"},
        {"Subject: S\nNo empty line\n\nMore", "Subject: S\n\nNo empty line\n\nMore\n"},
        {"Subject: S\n\none\rtwo\r\r\nthree", "one\ntwo\nthree\n"},
        {"Subject: S\n\n<html><p>No &amp; type", "\nNo & type\n"},
        {"Content-Type: text/plain; format=flowed\n\none \ntwo\n> a \n> b \n>> c\n From\n-- \nme",
         "one two\n> a b"},
        {"Content-Type: text/plain; format=\"Flowed\"; DelSp=Yes\n\n日 \n本  \nx", "日本 x\n"},
        {"Content-Type: text/enriched\n\n<bold>a</bold>\n<<b\n\n<color><param>red</param>c",
         "a <b\nc\n"},
        {HTML "<meta http-equiv=content-type content='text/html; charset=koi8-r'>\xc4\xc1", "да"},
        {MIXED "--b\n\nBody\n--b\nContent-Type: text/plain; name=a.txt\n\nFile\n--b\n" IMAGE
               "--b--",
         "Sample\n\nBody\n\n[a.txt: text/plain, 4 B]\n[image/png, 3 B]\n"},
        {MIXED "--b\n" IMAGE "--b\n\nFooter\n--b--", "3 B]\n\nFooter\n"},
        {MIXED "Before the first delimiter\n--b\n" IMAGE "--b--", "Before the first delimiter\n"},
        {"Content-Type: multipart/alternative; boundary=b\n\n--b\n\nPlain\n--b\nContent-Type: "
         "text/enriched\n\nRich\n--b\n" IMAGE "--b--",
         "Plain\n\n[image/png"},
        {MIXED "No delimiter\n", "shown as text.]\n\nNo delimiter\n"},
        {"Content-Type: multipart/related; boundary=b; start=\"<r>\"\n\n--b\n" IMAGE "--b\n" IMAGE
         "--b\n" IMAGE "--b\n" IMAGE "--b\nContent-ID: <r>\n" HTML "Root\n--b--",
         "Root\n\n[4 embedded images]\n"},
        {MIXED "--b\nContent-Type: message/rfc822\n\nReceived: x\nSubject: Inner\n" ALTERNATIVE(
             "Words", "x") "--b--",
         "[Enclosed message]\nSubject: Inner\n\nWords\n"},
        {"Content-Type: multipart/digest; boundary=b\n\n--b\n\nSubject: 1\n\none\n--b\n\nSubject: "
         "2\n\ntwo\n--b--",
         "Subject: 2\n\ntwo\n"},
        {"Content-Type: multipart/report; boundary=b\n\n--b\nContent-Type: "
         "message/delivery-status\n\nAction: failed\n--b--",
         "[Delivery report]\n\nAction: failed\n"},
        {MIXED "--b\n\nSorry\n--b\nContent-Type: text/rfc822-headers\n\nSubject: "
               "=?utf-8?q?=C3=A4?=\n--b--",
         "original message]\nSubject: ä\n"},
        {"Content-Type: multipart/signed; protocol=\"application/pgp-signature\"; "
         "boundary=b\n\n--b\n\nHello\n"
         "--b\nContent-Type: application/pgp-signature\n\nAAAA\n--b--",
         "OpenPGP. The signature was not checked.]\n\nHello\n"},
        {CLEARSIGNED "Footer",
         "not checked.]\n\nHello\n--dash\n\n[End of the signed text]\n\nFooter\n"},
        {"Subject: S\n\n-----BEGIN PGP MESSAGE-----\n\nAAAA\n-----END PGP MESSAGE-----\n",
         "Encrypted with OpenPGP"},
        {"Content-Type: multipart/encrypted; protocol=\"application/pgp-encrypted\"; "
         "boundary=b\n\n--b\n"
         "Content-Type: application/pgp-encrypted\n\nVersion: 1\n--b\n" IMAGE "--b--",
         "Encrypted with OpenPGP"},
        {"Content-Type: application/pkcs7-mime; smime-type=enveloped-data\n\nAAAA",
         "Encrypted with S/MIME"},
        {"Content-Type: text/calendar\n\nBEGIN:VCALENDAR\nMETHOD:CANCEL\nBEGIN:VEVENT\n"
         "DTSTART;TZID=\"Europe/Berlin\":20260131T093000\nORGANIZER;CN=\"A: "
         "B\":mailto:a@example.org\nSUMMARY:Tea\\, ca\n ke\n"
         "BEGIN:VALARM\nDESCRIPTION:Ring\nEND:VALARM\nEND:VEVENT\nEND:VCALENDAR\n",
         "cancelled.\nEvent: Tea, cake\nStarts: 2026-01-31 09:30 (Europe/Berlin)\nOrganizer: A: B "
         "<a@example.org>\n"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_shows(cases[i][0], cases[i][1]);
}

/* Signed data with no signer, which is all the same to a reader that checks nothing. */
static void opaque_smime_shows_its_text(void **state)
{
    (void)state;
    static const char der[] =
        "\x30\x80\x06\x09\x2a\x86\x48\x86\xf7\x0d\x01\x07\x02" /* signedData */
        "\xa0\x80\x30\x80\x02\x01\x01\x31\x00"                 /* version 1, no digests */
        "\x30\x80\x06\x09\x2a\x86\x48\x86\xf7\x0d\x01\x07\x01" /* data */
        "\xa0\x80\x04\x26"
        "Content-Type: text/plain\n\nSealed words"
        "\0\0\0\0\x31\x00\0\0\0\0\0\0";
    g_autofree char *code = g_base64_encode((const guchar *)der, sizeof der - 1);
    g_autofree char *text =
        g_strconcat("Content-Type: application/x-pkcs7-mime\nContent-Transfer-Encoding: base64\n\n",
                    code, NULL);
    assert_shows(text, "S/MIME. The signature was not checked.]\n\nSealed words\n");
}

static void alternatives_can_be_switched(void **state)
{
    (void)state;
    struct mail_render_facts facts;
    g_autofree char *plain = sample_render(ALTERNATIVE("Plain", "<p>Rich"), NULL, &facts);
    assert_string_equal(plain, "Plain\n");
    assert_true(facts.has_alternatives && !facts.shows_html);
    g_autofree char *rich =
        sample_render(ALTERNATIVE("Plain", "<p>Rich"),
                      &(struct mail_render_options){.prefer_html = true}, &facts);
    assert_string_equal(rich, "Rich\n");
    assert_true(facts.shows_html);
    assert_shows(ALTERNATIVE(" ", "<p>Rich"), "Rich");
    assert_shows(ALTERNATIVE("Your reader does not support HTML.", "<p>Rich"), "Rich");
}

static void a_filter_replaces_the_renderer(void **state)
{
    (void)state;
    static const char text[] = "Content-Type: text/html; charset=latin1\n\n<p>caf\xe9";
    g_autofree char *filtered =
        sample_render(text, &(struct mail_render_options){.html_filter = "tr p P"}, NULL);
    assert_string_equal(filtered, "<P>café\n");
    g_autofree char *failed =
        sample_render(text, &(struct mail_render_options){.html_filter = "exit 3"}, NULL);
    assert_holds(failed, "html-filter failed");
    assert_holds(failed, "\ncafé\n");
}

static void another_charset_can_be_forced(void **state)
{
    (void)state;
    static const char text[] = "From: Ян <a@example.org>\nSubject: \xc4\xc1\nContent-Type: "
                               "text/plain; charset=latin2\n\n\xce\xc5\xd4";
    struct mail_render_facts facts;
    g_autofree char *shown =
        sample_render(text, &(struct mail_render_options){.charset = "koi8-r"}, &facts);
    assert_string_equal(shown, "From: Ян <a@example.org>\nSubject: да\n\nнет\n");
    assert_string_equal(facts.charset, "KOI8-R");
}

static void nuls_and_controls_do_no_harm(void **state)
{
    (void)state;
    static const char text[] = "Subject: S\n\nbe\0fore \033[2J\xc2\x9b after";
    struct mail_message *message = mail_message_from_bytes(text, sizeof text - 1, NULL);
    g_autofree char *shown =
        sample_text_of(mail_message_render(message, &(struct mail_render_options){0}, NULL));
    assert_holds(shown, "before �[2J� after");
    mail_message_free(message);
    g_autofree char *noise = g_strnfill(200, '\x01');
    assert_shows(noise, "[text/plain, 200 B]");
}

static void one_part_and_the_quotable_text_stand_alone(void **state)
{
    (void)state;
    struct mail_message *message =
        sample_open(MIXED "--b\n" CLEARSIGNED
                          "--b\nContent-Disposition: attachment; filename=a\n\nFile\n--b--");
    g_autofree char *part =
        sample_text_of(mail_part_render(message, 2, &(struct mail_render_options){0}, NULL));
    assert_true(g_str_has_suffix(part, "\nFile\n"));
    assert_lacks(part, "Hello");
    g_autofree char *text = mail_message_text(message);
    assert_string_equal(text, "Hello\n--dash\n");
    mail_message_free(message);
}

static char *repeat(const char *start, const char *piece, size_t count, const char *end)
{
    GString *text = g_string_new(start);
    while (count--)
        g_string_append(text, piece);
    return g_string_free(g_string_append(text, end), FALSE);
}

static void attachments_are_named_above_a_long_text(void **state)
{
    (void)state;
    g_autofree char *text =
        repeat(MIXED "--b\n\n", "A line\n", 100,
               "--b\nContent-Type: application/json; name=a.json\n\n[1]\n--b--");
    assert_shows(text, "Subject: Sample\nAttached: a.json\n\n");
    struct mail_message *message = sample_open(text);
    assert_true(mail_part_at(message, 2)->is_text);
    mail_message_free(message);
}

static void limits_are_named_at_the_top(void **state)
{
    (void)state;
    static const struct {
        const char *start, *piece;
        size_t count;
        const char *notice;
    } cases[] = {
        {"", MIXED "--b\n", MAIL_DEPTH_MAX + 1, "64 levels"},
        {"", "Content-Type: message/rfc822\n\n", 10000, "64 levels"},
        {MIXED, "--b\n\nx\n", MAIL_PARTS_MAX, "5000 parts"},
        {"", "X-Long: 12345678\n", MAIL_HEADER_MAX / 16, "Headers pass"},
        {"Subject: S\n\n", "123456789 123456789 123456789 1\n", MAIL_TEXT_MAX / 32, "cut short"},
        {"Subject: S\n\n", "x\n", MAIL_LINES_MAX, "cut short"},
        {HTML, "<!-- 1234567 -->", HTML_SIZE_MAX / 16, "HTML passes"},
        {"Content-Type: message/rfc822\nContent-Transfer-Encoding: quoted-printable\n\n",
         "123456789 123456789 123456789 1\n", MAIL_ENCLOSED_MAX / 32, "enclosed part"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text = repeat(cases[i].start, cases[i].piece, cases[i].count, "\nend");
        struct mail_render_facts facts;
        g_autofree char *shown = sample_render(text, NULL, &facts);
        g_autofree char *top = g_strndup(shown, 200);
        assert_holds(top, cases[i].notice);
        assert_true(facts.limited);
    }
}

static void an_excerpt_has_few_lines_however_short_they_are(void **state)
{
    (void)state;
    g_autofree char *text = repeat("Subject: S\n\n", "#\n", MAIL_TEXT_MAX / 2, "end");
    g_autofree char *shown = sample_render(text, NULL, NULL);
    size_t lines = 0;
    for (const char *at = shown; *at; at++)
        lines += *at == '#';
    assert_int_equal(lines, MAIL_EXCERPT_LINES_MAX);
}

static void large_messages_within_the_limits_are_whole(void **state)
{
    (void)state;
    g_autofree char *line = repeat("Subject: S\n\n", "12345678", 128 * 1024, "\nThe end");
    g_autofree char *lines =
        repeat("Subject: S\n\n", "123456789 123456789 123456789 1\n", 10 * 1024 * 32, "The end");
    g_autofree char *deep = repeat("", MIXED "--b\n", MAIL_DEPTH_MAX, "\nThe end");
    const char *const texts[] = {line, lines, deep};
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++) {
        struct mail_render_facts facts;
        g_autofree char *shown = sample_render(texts[i], NULL, &facts);
        assert_true(g_str_has_suffix(shown, "\nThe end\n"));
        assert_false(facts.limited);
    }
}

static void a_cancelled_rendering_stops(void **state)
{
    (void)state;
    atomic_bool cancel = true;
    g_autofree char *shown =
        sample_render("Subject: S\n\nBody", &(struct mail_render_options){.cancel = &cancel}, NULL);
    assert_string_equal(shown, "Subject: S\n");
}

static void previews_are_the_messages_own_words(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"Subject: S\n\n\n one\ntwo\n\n\n======\nthree\n", "one\ntwo\n\nthree"},
        {"Subject: S\n\nOn Monday, A wrote:\n\n> Tea?\n\nYes.\n", "Yes."},
        {"Subject: S\n\nHi\n-- \nSample Shop\n", "Hi"},
        {"Subject: S\n\n> Only a quote\n", "> Only a quote"},
        {"Subject: S\n\nbody {\n color: red;\n}\n@media print { p { margin: 0 } }\nWords\n",
         "Words"},
        {"Subject: S\n\nSee\nbegin 644 a\n#;VYE\n", "See"},
        {HTML "<style>p { color: red }</style><p>One<p>Two <a href=\"http://exa", "One\n\nTwo"},
        {MIXED "This is a multi-part message in MIME format.\n", ""},
        {MIXED "--b\n" IMAGE, ""},
        {MIXED "--b\n" IMAGE "--b\n" ALTERNATIVE("", "Rich"), "Rich"},
        {CLEARSIGNED, "Hello\n--dash"},
        {"Content-Type: application/pkcs7-mime\n\nAAAA", "[This message is encrypted.]"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *preview = mail_preview(cases[i][0], strlen(cases[i][0]), NULL);
        assert_string_equal(preview, cases[i][1]);
    }
    g_autofree char *text = repeat("Subject: S\n\nx", "日", 5000, "");
    g_autofree char *cut = mail_preview(text, strlen(text), NULL);
    assert_in_range(strlen(cut), MAIL_PREVIEW_MAX - 3, MAIL_PREVIEW_MAX);
    assert_true(g_str_has_suffix(cut, "日"));
}

static void a_preview_cut_at_any_byte_is_a_start_of_the_text(void **state)
{
    (void)state;
    static const char *const bodies[] = {"quoted-printable\r\n\r\nGr=C3=BC=C3=9Fe =\r\n=E6=97=A5",
                                         "base64\r\n\r\nR3LDvMOf\r\nZSDml6U="};
    for (size_t i = 0; i < G_N_ELEMENTS(bodies); i++) {
        g_autofree char *text = g_strconcat(
            MIXED "--b\r\nContent-Type: text/plain; charset=utf-8\r\nContent-Transfer-Encoding: ",
            bodies[i], "\r\n--b\r\n" IMAGE, NULL);
        for (size_t length = strlen(MIXED); length <= strlen(text); length++) {
            g_autofree char *preview = mail_preview(text, length, NULL);
            if (!g_str_has_prefix("Grüße 日", preview) || (!text[length] && !strstr(preview, "日")))
                fail_msg("%zu bytes gave \"%s\"", length, preview);
        }
    }
}

static void *render_often(void *message)
{
    bool right = true;
    for (int i = 0; i < 200; i++) {
        g_autofree char *shown =
            sample_text_of(mail_message_render(message, &(struct mail_render_options){0}, NULL));
        right = right && strcmp(shown, "From: да <a@example.org>\n\nあ\n") == 0;
    }
    return right ? message : NULL;
}

static void threads_share_a_message(void **state)
{
    (void)state;
    struct mail_message *message =
        sample_open("From: =?koi8-r?q?=C4=C1?= <a@example.org>\n\n\033$B$\"\033(B");
    GThread *other = g_thread_new("render", render_often, message);
    assert_non_null(render_often(message));
    assert_non_null(g_thread_join(other));
    mail_message_free(message);
}

int render_tests(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_message_starts_with_its_headers),
        cmocka_unit_test(every_kind_of_message_is_shown),
        cmocka_unit_test(opaque_smime_shows_its_text),
        cmocka_unit_test(alternatives_can_be_switched),
        cmocka_unit_test(a_filter_replaces_the_renderer),
        cmocka_unit_test(another_charset_can_be_forced),
        cmocka_unit_test(nuls_and_controls_do_no_harm),
        cmocka_unit_test(one_part_and_the_quotable_text_stand_alone),
        cmocka_unit_test(attachments_are_named_above_a_long_text),
        cmocka_unit_test(limits_are_named_at_the_top),
        cmocka_unit_test(an_excerpt_has_few_lines_however_short_they_are),
        cmocka_unit_test(large_messages_within_the_limits_are_whole),
        cmocka_unit_test(a_cancelled_rendering_stops),
        cmocka_unit_test(previews_are_the_messages_own_words),
        cmocka_unit_test(a_preview_cut_at_any_byte_is_a_start_of_the_text),
        cmocka_unit_test(threads_share_a_message),
    };
    return cmocka_run_group_tests_name("rendering", tests, NULL, NULL);
}
