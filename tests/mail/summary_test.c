#include "mail/samples.h"

#include "mail/address.h"
#include "mail/summary.h"
#include "support/format.h"

static struct mail_summary *summarize(const char *headers)
{
    return mail_summary_new(headers, strlen(headers), NULL);
}

static struct mail_summary *summarize_field(const char *name, const char *value)
{
    g_autofree char *headers = g_strdup_printf("%s: %s\r\n\r\n", name, value);
    return summarize(headers);
}

static void subjects_are_decoded(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"one\r\n\ttwo\r\n \r\n three", "one two three"},
        {"=?ISO-8859-1?Q?caf=E9_au?= lait", "café au lait"},
        {"=?utf-8?B?0LTQsA==?=\r\n =?utf-8?B?0L3QtdGC?=", "данет"},
        {"=?utf-8?B?5pc=?= =?UTF8?b?peacrA==?=", "日本"},
        {"=?utf-8?Q?=E6=97?= =?utf-8?B?pQ==?=", "日"},
        {"=?utf-8?Q?caf=C?= =?utf-8?Q?3=A9?=", "café"},
        {"=?utf-8?B?5pel5?= =?utf-8?B?pys?=", "日本"},
        {"=?utf-8?B?YQ?= =?utf-8?B?Yg?=", "ab"},
        {"=?iso-2022-jp?B?GyRCJA==?= =?iso-2022-jp?B?IiQkGyhC?=", "あい"},
        {"=?iso-2022-jp?B?Gw==?= =?iso-2022-jp?B?JEIkIhsoQg==?=", "あ"},
        {"=?utf-16?B?//5hAA==?= =?utf-16?B?//5iAA==?=", "ab"},
        {"=?koi8-r?Q?=C4=C1?= =?latin1?Q?=E4?=", "даä"},
        {"=?utf-8?Q?with some spaces=21?=", "with some spaces!"},
        {"=?utf-8?B?5pel\r\n 5pys?=", "日本"},
        {"a=?utf-8?Q?=C3=A4?=b", "aäb"},
        {"=?utf-8*de?q?=c3=a4?=", "ä"},
        {"=?utf-8?Q?caf=C3=A9", "café"},
        {"=?utf-8?Q?caf=E9?=", "café"},
        {"=?utf-8?B?5pel5pw=?=", "日"},
        {"=?bogus?Q?caf=C3=A9?= =??Q?!?=", "café!"},
        {"=?utf-8?Q?really?\?=", "really?"},
        {"=?utf-8?Q?\?=empty", "empty"},
        {"2+2=? or =?x?y?z?=", "2+2=? or =?x?y?z?="},
        {"Grüße 日本", "Grüße 日本"},
        {"Gr\xfc\xdf"
         "e",
         "Grüße"},
        {"\033$B$\"$$\033(B", "あい"},
        {"=?utf-8?Q?one=0D=0Atwo?=", "one two"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree struct mail_summary *summary = summarize_field("Subject", cases[i][0]);
        assert_string_equal(summary->subject, cases[i][1]);
    }
}

static void controls_never_come_through(void **state)
{
    (void)state;
    static const char headers[] = "From: =?utf-8?Q?a=1B[2J=C2=9B?= <a\033@example.org>\n"
                                  "Subject: x\0y\033]0;t\a\xe2\x80\xae"
                                  "z\n";
    g_autofree struct mail_summary *summary = mail_summary_new(headers, sizeof headers - 1, NULL);
    g_autofree char *all =
        g_strconcat(summary->from_name, summary->from_addr, summary->subject, NULL);
    assert_null(strpbrk(all, "\033\a"));
    assert_lacks(all, "\xc2\x9b");
    assert_null(g_utf8_strchr(all, -1, 0x202e));
    assert_true(g_str_has_suffix(summary->subject, "z"));
}

static void raw_headers_use_every_clue(void **state)
{
    (void)state;
    g_autofree struct mail_summary *labelled =
        summarize("Subject: \xc4\xc1\nContent-Type: text/plain; charset=koi8-r\n");
    assert_string_equal(labelled->subject, "да");
    g_autofree struct mail_summary *configured =
        mail_summary_new("Subject: \xe4\xe0", 11, "cp1251");
    assert_string_equal(configured->subject, "да");
    g_autoptr(GString) bytes = sample_encode(
        "From: Ян <a@example.org>\nSubject: Ваш заказ отправлен и прибудет в четверг\n", "CP1251");
    g_autofree struct mail_summary *pooled = summarize(bytes->str);
    assert_string_equal(pooled->from_name, "Ян");
}

static void senders_are_found(void **state)
{
    (void)state;
    static const char *const cases[][3] = {
        {"Sample Shop <shop@example.org>", "Sample Shop", "shop@example.org"},
        {"shop@example.org", "", "shop@example.org"},
        {"shop@example.org (Sample Shop)", "Sample Shop", "shop@example.org"},
        {"\"Shop, \\\"S\\\"\" <s@example.org>, b@example.org", "Shop, \"S\"", "s@example.org"},
        {"Shop, Sample <s@example.org>", "Shop, Sample", "s@example.org"},
        {"\"=?utf-8?q?Caf=C3=A9?=\" <s@example.org>", "Café", "s@example.org"},
        {"=?utf-8?q?Caf=C3=A9,_<x@example.net>?= <s@example.org>", "Café, <x@example.net>",
         "s@example.org"},
        {"=?utf-8?B?0LTQsA==?= =?utf-8?B?0L3QtdGC?= <s@example.org>", "данет", "s@example.org"},
        {"=?utf-8?q?Caf=C3=A9_<s@example.org>?=", "Café", "s@example.org"},
        {"Café <café@bücher.example>", "Café", "café@bücher.example"},
        {"s@xn--bcher-kva.example", "", "s@xn--bcher-kva.example"},
        {"Team: a@example.org, b@example.org;", "", "a@example.org"},
        {"<@example.net:s@example.org>", "", "s@example.org"},
        {"<<<s@example.org>>>", "", "s@example.org"},
        {"Shop <s@example.org", "Shop", "s@example.org"},
        {"\"Shop <s@example.org>", "Shop", "s@example.org"},
        {"(Shop <s@example.org>", "Shop", "s@example.org"},
        {"Shop) <s@example.org>", "Shop)", "s@example.org"},
        {"[News] Shop <s@example.org>", "[News] Shop", "s@example.org"},
        {"Sample Shop s@example.org", "Sample Shop", "s@example.org"},
        {"a..b.@example.org", "", "a..b.@example.org"},
        {"Mail Delivery System <>", "Mail Delivery System", ""},
        {"Sample Shop", "Sample Shop", ""},
        {"root", "", "root"},
        {"", "", ""},
        {"root@[192.0.2.1] (Cron Daemon)", "Cron Daemon", "root@[192.0.2.1]"},
        {"root@[192.0.2.1] (Cron", "Cron", "root@[192.0.2.1]"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree struct mail_summary *summary = summarize_field("From", cases[i][0]);
        assert_string_equal(summary->from_name, cases[i][1]);
        assert_string_equal(summary->from_addr, cases[i][2]);
    }
}

static void a_mislabelled_name_is_read_like_the_subject(void **state)
{
    (void)state;
    g_autoptr(GString) subject = sample_encode("다음 주 회의 안내", "EUC-KR");
    g_autofree char *encoded = g_base64_encode((const guchar *)subject->str, subject->len);
    g_autofree char *headers = g_strdup_printf(
        "From: =?utf-8?q?=B0=DF=BA=BB?= <s@example.org>\nSubject: =?utf-8?b?%s?=\n\n", encoded);
    g_autofree struct mail_summary *summary = summarize(headers);
    assert_string_equal(summary->from_name, "견본");
}

static void no_recipient_is_lost(void **state)
{
    (void)state;
    struct mail_message *message =
        sample_open("To: a@example.org; B <b@example.org>\nCc: nobody:;\n"
                    "to: c@example.org, [x] D <d@example.org>, \"E, F\" <e@example.org>\n"
                    "References: <1@x> junk <2@x>\n\n");
    g_autoptr(GPtrArray) to = mail_message_addresses(message, "To");
    assert_int_equal(to->len, 5);
    for (guint i = 0; i < to->len; i++)
        assert_int_equal(((struct mail_address *)to->pdata[i])->addr[0], 'a' + i);
    g_autoptr(GPtrArray) cc = mail_message_addresses(message, "Cc");
    assert_int_equal(cc->len, 0);
    g_auto(GStrv) ids = mail_message_ids(message, "References");
    assert_int_equal(g_strv_length(ids), 2);
    assert_string_equal(ids[1], "2@x");
    assert_null(mail_message_header(message, "Subject"));
    mail_message_free(message);
}

static void a_name_or_comment_adds_no_recipient(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"\"x\\\", b@example.com, \\\"y\" <a@example.org>",
         "To: \"x\\\", b@example.com, \\\"y\" <a@example.org>\n"},
        {"a@example.org (b@example.com, c@example.com)",
         "To: \"b@example.com, c@example.com\" <a@example.org>\n"},
        {"[x] \"b@example.com, <c@example.com>\" <a@example.org>", " <a@example.org>\n"},
        {"\"a@example.org\"", "a@example.org"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text = g_strdup_printf("To: %s\n\nText\n", cases[i][0]);
        struct mail_message *message = sample_open(text);
        g_autoptr(GPtrArray) to = mail_message_addresses(message, "To");
        assert_int_equal(to->len, 1);
        assert_holds(((struct mail_address *)to->pdata[0])->addr, "a@example.org");
        g_autofree char *shown = sample_render(text, NULL, NULL);
        assert_holds(shown, cases[i][1]);
        mail_message_free(message);
    }
}

static void dates_are_read(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"Wed, 20 Oct 2010 20:53:35 -0400 (EDT)", "2010-10-21T00:53:35Z"},
        {"20 Oct 10 20:53 EDT", "2010-10-21T00:53:00Z"},
        {"20 Oct 99 20:53:35 (zone) +0530", "1999-10-20T15:23:35Z"},
        {"20 Oct 110 8:5:3 +200", "2010-10-20T06:05:03Z"},
        {"Wed Oct 20 20:53:35 2010", "2010-10-20T20:53:35Z"},
        {"Wed Oct 20 20:53:35 PDT 2010", "2010-10-21T03:53:35Z"},
        {"Wed Oct 20 20:53:35 +0200 2010", "2010-10-20T18:53:35Z"},
        {"2010-10-20T20:53:35.123+02:00", "2010-10-20T18:53:35Z"},
        {"2010-10-20", "2010-10-20T00:00:00Z"},
        {"20-Oct-2010 20.53.35 GMT+0200", "2010-10-20T18:53:35Z"},
        {"20.10.2010 20:53 CEST", "2010-10-20T18:53:00Z"},
        {"10/11/2010 8:53:35 PM", "2010-10-11T20:53:35Z"},
        {"Wednesday, October 20, 2010 12:05 AM", "2010-10-20T00:05:00Z"},
        {"Mi, 20 Okt 2010 20:53:35 0200", "2010-10-20T18:53:35Z"},
        {"mar, 19 dic 2010 20:53:35 +9999", "2010-12-19T20:53:35Z"},
        {"31 Dec 2016 23:59:60 +0000", "2017-01-01T00:00:00Z"},
        {"1 Jan 1960 00:00:00 -0000", "1960-01-01T00:00:00Z"},
        {"30 Feb 2010 20:53:35 +0200", ""},
        {"20 Oct 2010 59:10 +0200", ""},
        {"20 Oct 99999999999 20:53", ""},
        {"soon", ""},
        {"soon\nReceived: by example.org; 20 Oct 2010 20:53 +0000", "2010-10-20T20:53:00Z"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree struct mail_summary *summary = summarize_field("Date", cases[i][0]);
        struct formatted date = format_rfc3339(summary->date);
        assert_string_equal(summary->has_date ? date.text : "", cases[i][1]);
    }
}

static void broken_header_blocks_are_read(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"From a@example.org Wed Oct 20 20:53:35 2010\nSubject: Hi\n\n", "Hi"},
        {"\xef\xbb\xbfSUBJECT : Hi\n", "Hi"},
        {"\r\nSubject: Hi\r\n\r\n", "Hi"},
        {"junk line\nSubject: Hi\n\n", "Hi"},
        {"To: a@example.org\rSubject: Hi\r\rBody\r\n", "Hi"},
        {"To: a@example.org\r\r\nSubject: Hi\r\r\n\r\r\n", "Hi"},
        {"Subject: Hi\nthere\nDate: today\n\n", "Hi there"},
        {"Subject: Hi\nThe body starts here.\n\n", "Hi"},
        {"Subject: Hi\nSubject: again\n\n", "Hi"},
        {"To: a@example.org\n\nSubject: in the body\n", ""},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree struct mail_summary *summary = summarize(cases[i][0]);
        assert_string_equal(summary->subject, cases[i][1]);
        struct mail_message *message = sample_open(cases[i][0]);
        g_autofree char *subject = mail_message_header(message, "Subject");
        assert_string_equal(subject ? subject : "", cases[i][1]);
        mail_message_free(message);
    }
}

static void lists_threads_and_flags_are_found(void **state)
{
    (void)state;
    g_autofree struct mail_summary *summary = summarize(
        "To: a@example.org\nCc: =?utf-8?q?=C3=A4?= <b@example.org>\nMessage-Id: <3@x>\n"
        "References: <1@x>\n <2@x>\nIn-Reply-To: <2@x> (sent today)\nStatus: RO\n"
        "List-Id: \"Sample News\" <news.example.org>\nContent-Type: Multipart/Mixed; boundary=b\n");
    assert_string_equal(summary->to, "a@example.org, ä <b@example.org>");
    assert_string_equal(summary->message_id, "3@x");
    assert_string_equal(summary->parent_ids, "1@x 2@x");
    assert_string_equal(summary->list_id, "news.example.org");
    assert_string_equal(summary->list_name, "Sample News");
    assert_true(summary->seen && summary->has_attachment);

    g_autofree struct mail_summary *other =
        summarize("In-Reply-To: 2@x\nStatus: O\nContent-Type: multipart/alternative\n");
    assert_string_equal(other->parent_ids, "2@x");
    assert_false(other->seen || other->has_attachment || other->has_date);
}

static void long_fields_are_cut_sensibly(void **state)
{
    (void)state;
    g_autoptr(GString) headers = g_string_new("Subject: ");
    for (int i = 0; i < 10000; i++)
        g_string_append(headers, "日");
    g_string_append(headers, "\nReferences:");
    for (int i = 0; i < 10000; i++)
        g_string_append_printf(headers, " <%d@x>", i);
    g_string_append(headers, "\nFrom: ");
    for (int i = 0; i < 100000; i++)
        g_string_append(headers, "g:");
    g_autofree struct mail_summary *summary = summarize(headers->str);
    assert_int_equal(strlen(summary->subject), MAIL_SUMMARY_FIELD_MAX / 3 * 3);
    assert_true(strlen(summary->parent_ids) <= MAIL_SUMMARY_FIELD_MAX);
    assert_true(g_str_has_prefix(summary->parent_ids, "0@x 9"));
    assert_true(g_str_has_suffix(summary->parent_ids, " 9999@x"));
}

int summary_tests(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(subjects_are_decoded),
        cmocka_unit_test(controls_never_come_through),
        cmocka_unit_test(raw_headers_use_every_clue),
        cmocka_unit_test(senders_are_found),
        cmocka_unit_test(a_mislabelled_name_is_read_like_the_subject),
        cmocka_unit_test(no_recipient_is_lost),
        cmocka_unit_test(a_name_or_comment_adds_no_recipient),
        cmocka_unit_test(dates_are_read),
        cmocka_unit_test(broken_header_blocks_are_read),
        cmocka_unit_test(lists_threads_and_flags_are_found),
        cmocka_unit_test(long_fields_are_cut_sensibly),
    };
    return cmocka_run_group_tests_name("summaries", tests, NULL, NULL);
}
