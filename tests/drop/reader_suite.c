/* The parsers by themselves. Each stream is split at every byte. */
#include "drop/digest.h"
#include "drop/rig.h"
#include "drop/suites.h"
#include "proto/pop3_meaning.h"
#include "proto/pop3_reader.h"
#include "proto/sasl.h"

#include <string.h>

static struct slice slice_of(const char *text)
{
    return (struct slice){text, strlen(text)};
}

static void describe(struct pop3_reader *reader, struct slice input, enum pop3_shape shape,
                     struct buffer *out)
{
    static const char *const names[] = {
        [REPLY_ACCEPTED] = "ok", [REPLY_REFUSED] = "no", [REPLY_CHALLENGE] = "challenge",
        [REPLY_LINE] = "line",   [REPLY_END] = "end",    [REPLY_GARBAGE] = "garbage",
    };

    while (input.length > 0) {
        struct reply reply = pop3_read(reader, &input, shape);
        if (reply.part == REPLY_DATA)
            assert_true(buffer_append(out, reply.text.data, reply.text.length));
        else if (reply.part != REPLY_NOTHING)
            assert_true(buffer_printf(out, "<%s %.*s>", names[reply.part], (int)reply.text.length,
                                      reply.text.data ? reply.text.data : ""));
    }
}

static void assert_reads(enum pop3_shape shape, const char *stream, const char *expected)
{
    size_t length = strlen(stream);

    for (size_t first = 0; first <= length; first++) {
        for (size_t second = first; second <= length; second++) {
            struct pop3_reader reader = {0};
            struct buffer out = {0};
            describe(&reader, (struct slice){stream, first}, shape, &out);
            describe(&reader, (struct slice){stream + first, second - first}, shape, &out);
            describe(&reader, (struct slice){stream + second, length - second}, shape, &out);
            assert_string_equal(buffer_data(&out), expected);
            buffer_free(&out);
            pop3_reader_free(&reader);
        }
    }
}

static void status_lines_are_told_apart(void **state)
{
    (void)state;
    assert_reads(POP3_STATUS_ONLY, "+OK 2 320\r\n-ERR no\n+ok\r\n+\r\n+ YQ==\r\n-- \r\n\r\n",
                 "<ok 2 320><no no><ok ><challenge ><challenge YQ==><garbage --><garbage >");
}

static void listings_come_line_by_line(void **state)
{
    (void)state;
    assert_reads(POP3_LINES, "+OK\r\n1 a\r\n..x\r\n.\r\n-ERR\r\n+OK\n2 b\n.\n",
                 "<ok ><line 1 a><line .x><end ><no ><ok ><line 2 b><end >");
}

static void only_doubled_dots_are_unstuffed(void **state)
{
    (void)state;
    assert_reads(POP3_MESSAGE, "+OK\r\n..\r\n...a\r\n.b\r\n.\rc\r\n\r\n.\r\n+OK\r\n.\r\n",
                 "<ok >.\r\n..a\r\n.b\r\n.\rc\r\n\r\n<end ><ok ><end >");
}

static void only_crlf_dot_crlf_ends_a_message(void **state)
{
    (void)state;
    assert_reads(POP3_MESSAGE, "+OK\r\na\n.\nb\n.\r\nc\r\n.\nd\r.\r\n.\r\r\n.\r\n",
                 "<ok >a\n.\nb\n.\r\nc\r\n.\nd\r.\r\n.\r\r\n<end >");
}

static void bare_line_feeds_end_it_if_the_status_line_has_one(void **state)
{
    (void)state;
    assert_reads(POP3_MESSAGE, "+OK\na\n..\n.\n+OK\nb\n.\r\n", "<ok >a\n.\n<end ><ok >b\n<end >");
}

static void capabilities_are_read_in_any_case_and_spacing(void **state)
{
    static const char *const lines[] = {"top",           "UIDLX",
                                        " Pipelining ",  "SASL CRAM-MD5 X-OTHER",
                                        "EXPIRE 5 USER", "LOGIN-DELAY 900 USER",
                                        "UTF8 USER",     "IMPLEMENTATION Sample Server 3"};
    struct pop3_capabilities found = POP3_NO_CAPABILITIES;

    (void)state;
    for (size_t i = 0; i < sizeof lines / sizeof *lines; i++)
        pop3_add_capability(&found, slice_of(lines[i]));
    assert_true(found.top && !found.uidl && found.pipelining && found.utf8 && !found.user);
    assert_int_equal(found.mechanisms, SASL_BIT(POPVIEW_AUTH_CRAM_MD5));
    assert_int_equal(found.expire_days, 5);
    assert_int_equal(found.login_delay, 900);
    assert_string_equal(found.implementation, "Sample Server 3");
    pop3_add_capability(&found, slice_of("EXPIRENEVER"));
    assert_int_equal(found.expire_days, POPVIEW_EXPIRE_NEVER);
    pop3_add_capability(&found, slice_of("EXPIRE 18446744073709551616"));
    assert_true(found.expire_days > 0);
}

static void refusals_are_sorted_by_code_and_then_by_words(void **state)
{
    static const struct {
        const char *words;
        enum popview_error_kind kind;
    } cases[] = {
        {"[IN-USE] wrong password", POPVIEW_ERROR_IN_USE},
        {"[login-delay]", POPVIEW_ERROR_LOGIN_DELAY},
        {"[SYS/TEMP/DISK] full", POPVIEW_ERROR_TEMPORARY},
        {"[SYS/PERM] broken", POPVIEW_ERROR_PERMANENT},
        {"[AUTH] locked", POPVIEW_ERROR_AUTH},
        {"[SYSTEM] what", POPVIEW_ERROR_AUTH},
        {"Unable to lock maildrop", POPVIEW_ERROR_IN_USE},
        {"Too many connections", POPVIEW_ERROR_TEMPORARY},
        {"Account locked", POPVIEW_ERROR_AUTH},
        {"Authentication failed, try again later", POPVIEW_ERROR_AUTH},
        {"\xc3\xdc\xc2\xeb", POPVIEW_ERROR_AUTH},
    };

    (void)state;
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        assert_int_equal(pop3_login_refusal(slice_of(cases[i].words), POPVIEW_ERROR_AUTH),
                         cases[i].kind);
}

static void the_digest_ignores_line_ends_bookkeeping_and_the_body(void **state)
{
    struct header_digest plain = digest_headers(slice_of("From: a\r\nSubject: b\r\n\r\n"));
    struct header_digest kept =
        digest_headers(slice_of("From: a\nstatus: RO\nX-UIDL: 1\n 2\nSubject: b\n\nbody\n"));

    (void)state;
    assert_int_equal(plain.value, kept.value);
    assert_int_equal(kept.bookkeeping, strlen("status: RO\nX-UIDL: 1\n 2\n"));
    assert_int_not_equal(plain.value,
                         digest_headers(slice_of("From: a\r\nSubject: c\r\n\r\n")).value);
    assert_false(digest_headers(slice_of("From: a\r\n")).complete);
}

/* Stored marks hold digests, so another method would drop them all. */
static void the_digest_never_changes(void **state)
{
    (void)state;
    assert_int_equal(digest_headers(slice_of("Subject: A sample message\r\n\r\n")).value,
                     UINT64_C(0x23d03495f876f23d));
}

int reader_suite(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(status_lines_are_told_apart),
        cmocka_unit_test(listings_come_line_by_line),
        cmocka_unit_test(only_doubled_dots_are_unstuffed),
        cmocka_unit_test(only_crlf_dot_crlf_ends_a_message),
        cmocka_unit_test(bare_line_feeds_end_it_if_the_status_line_has_one),
        cmocka_unit_test(capabilities_are_read_in_any_case_and_spacing),
        cmocka_unit_test(refusals_are_sorted_by_code_and_then_by_words),
        cmocka_unit_test(the_digest_ignores_line_ends_bookkeeping_and_the_body),
        cmocka_unit_test(the_digest_never_changes),
    };

    return cmocka_run_group_tests_name("reader", tests, NULL, NULL);
}
