#include "net/suites.h"

#include "net/scarcity.h"
#include "proto/sasl.h"
#include "proto/sasl_base64.h"
#include "proto/sasl_scram.h"

#include <string.h>

struct login {
    struct popview_server *server;
    struct sasl *sasl;
    struct buffer line;
    struct error error;
};

static struct login begin(enum popview_auth auth, const char *user, const char *password)
{
    struct login login = {.server = popview_server_new(POPVIEW_POP3)};

    popview_server_set_text(login.server, POPVIEW_HOST, "server.example.com");
    popview_server_set_text(login.server, POPVIEW_USER, user);
    popview_server_set_port(login.server, 143);
    login.sasl = sasl_new(auth, login.server, password);
    assert_true(sasl_start(login.sasl, SASL_POP3_LINE_LIMIT, &login.line, &login.error));
    return login;
}

static void end(struct login *login)
{
    sasl_free(login->sasl);
    buffer_free(&login->line);
    popview_server_free(login->server);
}

static enum sasl_step step(struct login *login, const char *challenge)
{
    buffer_clear(&login->line);
    return sasl_step(login->sasl, challenge, strlen(challenge), &login->line, &login->error);
}

static void assert_answer(struct login *login, const char *challenge, const char *answer)
{
    assert_int_equal(step(login, challenge), SASL_REPLY);
    assert_string_equal(buffer_data(&login->line), answer);
}

static void auto_weighs_round_trips_against_secrecy(void **state)
{
    static const char names[] = "xoauth2 PLAIN  Cram-MD5\tSCRAM-SHA-256 SCRAM-SHA-1 EXTERNAL\r\n";
    unsigned all = sasl_parse_offer(names, strlen(names)) | SASL_BIT(POPVIEW_AUTH_USER);

    (void)state;
    assert_int_equal(sasl_choose(all, true), POPVIEW_AUTH_PLAIN);
    assert_int_equal(sasl_choose(all, false), POPVIEW_AUTH_SCRAM_SHA_256);
    assert_int_equal(sasl_choose(all & ~SASL_BIT(POPVIEW_AUTH_SCRAM_SHA_256), false),
                     POPVIEW_AUTH_CRAM_MD5);
    assert_int_equal(sasl_choose(SASL_BIT(POPVIEW_AUTH_USER), true), POPVIEW_AUTH_USER);
    assert_int_equal(sasl_choose(sasl_parse_offer("XOAUTH2 EXTERNAL APOP PLAINER", 29), true),
                     POPVIEW_AUTH_AUTO);
}

static void plain_follows_rfc_4616(void **state)
{
    struct login login = begin(POPVIEW_AUTH_PLAIN, "tim", "tanstaaftanstaaf");

    (void)state;
    assert_string_equal(buffer_data(&login.line), "AUTH PLAIN AHRpbQB0YW5zdGFhZnRhbnN0YWFm");
    assert_true(sasl_said_all(login.sasl));
    assert_int_equal(step(&login, ""), SASL_FAILED);
    assert_int_equal(login.error.kind, POPVIEW_ERROR_PROTOCOL);
    end(&login);
}

static void initial_response_never_passes_the_line_limit(void **state)
{
    char password[6000] = "";

    (void)state;
    for (size_t length = 170; length < sizeof password; length += length < 190 ? 1 : 5000) {
        memset(password, 'x', length);
        struct login login = begin(POPVIEW_AUTH_PLAIN, "a", password);
        size_t encoded = sasl_base64_length(length + 3);

        assert_int_equal(sasl_said_all(login.sasl), strlen("AUTH PLAIN \r\n") + encoded <= 255);
        if (!sasl_said_all(login.sasl)) {
            assert_string_equal(buffer_data(&login.line), "AUTH PLAIN");
            assert_int_equal(step(&login, "go ahead"), SASL_REPLY);
            assert_int_equal(buffer_length(&login.line), encoded);
        }
        end(&login);
    }
}

static void login_gives_user_then_password(void **state)
{
    struct login login = begin(POPVIEW_AUTH_LOGIN, "tim", "secret");

    (void)state;
    assert_string_equal(buffer_data(&login.line), "AUTH LOGIN");
    assert_answer(&login, "VXNlcm5hbWU6", "dGlt");
    assert_answer(&login, "UGFzc3dvcmQ6", "c2VjcmV0");
    end(&login);
}

static void cram_md5_follows_rfc_2195(void **state)
{
    struct login login = begin(POPVIEW_AUTH_CRAM_MD5, "tim", "tanstaaftanstaaf");

    (void)state;
    assert_int_equal(step(&login, "not base64"), SASL_FAILED);
    assert_answer(&login, "PDE4OTYuNjk3MTcwOTUyQHBvc3RvZmZpY2UucmVzdG9uLm1jaS5uZXQ+",
                  "dGltIGI5MTNhNjAyYzdlZGE3YTQ5NWI0ZTZlNzMzNGQzODkw");
    end(&login);
}

static void oauthbearer_follows_rfc_7628(void **state)
{
    struct login login = begin(POPVIEW_AUTH_OAUTHBEARER, "user@example.com",
                               "vF9dft4qmTc2Nvb3RlckBhbHRhdmlzdGEuY29tCg==");

    (void)state;
    assert_string_equal(
        buffer_data(&login.line),
        "AUTH OAUTHBEARER "
        "bixhPXVzZXJAZXhhbXBsZS5jb20sAWhvc3Q9c2VydmVyLmV4YW1wbGUuY29tAXBvcnQ9MTQzAW"
        "F1dGg9QmVhcmVyIHZGOWRmdDRxbVRjMk52YjNSbGNrQmhiSFJoZG1semRHRXVZMjl0Q2c9PQEB");
    assert_answer(&login, "e30=", "AQ==");
    end(&login);
}

static void xoauth2_waits_to_be_asked(void **state)
{
    struct login login = begin(POPVIEW_AUTH_XOAUTH2, "a", "t");

    (void)state;
    assert_string_equal(buffer_data(&login.line), "AUTH XOAUTH2");
    assert_answer(&login, "", "dXNlcj1hAWF1dGg9QmVhcmVyIHQBAQ==");
    assert_answer(&login, "e30=", "");
    end(&login);
}

static void external_spells_an_empty_response(void **state)
{
    struct login login = begin(POPVIEW_AUTH_EXTERNAL, NULL, NULL);

    (void)state;
    assert_string_equal(buffer_data(&login.line), "AUTH EXTERNAL =");
    end(&login);
}

#define CLIENT_NONCE "rOprNGfwEbeRWgbNEkqO"
#define NONCE CLIENT_NONCE "%hvYDpWUa2RaTCAfuxFIlj)hNlF$k0"
#define SERVER_FIRST "r=" NONCE ",s=W22ZaJ0SNY7soEsUEjb6gQ==,i="
#define SERVER_FINAL "v=6rriTRBi23WpRR/wtup+mMhUZUn/dB5nLTJRsjl95G4="

/* Runs the exchange of RFC 7677, and returns the kind of error that stopped it. */
static enum popview_error_kind run_scram(const char *first, const char *final)
{
    struct buffer said = {0}, heard = {0}, verdict = {0};
    struct scram scram = {0};
    struct error error = {0};

    bool ok = ((buffer_append_text(&scram.nonce, CLIENT_NONCE) &&
                buffer_append_text(&heard, first) && buffer_append_text(&verdict, final)) ||
               error_set_memory(&error)) &&
              scram_write_first(&scram, "user", &said, &error) &&
              scram_read_first(&scram, &heard, "pencil", &error);
    while (ok && scram.iterations_left > 0)
        ok = scram_iterate(&scram, &error);
    if (ok && scram_write_final(&scram, &said, &error)) {
        assert_string_equal(buffer_data(&said), "n,,n=user,r=" CLIENT_NONCE "c=biws,r=" NONCE
                                                ",p=dHzbZapWIk4jUhN+Ute9ytag9zjfMHgsqmmiz7AndVQ=");
        ok = scram_read_final(&scram, &verdict, &error);
        assert_int_equal(ok, error.kind == POPVIEW_OK);
    }
    scram_free(&scram);
    buffer_free(&said);
    buffer_free(&heard);
    buffer_free(&verdict);
    return error.kind;
}

static void scram_follows_rfc_7677(void **state)
{
    (void)state;
    for (unsigned successes = 0;; successes++) {
        scarcity_begin(successes);
        enum popview_error_kind kind = run_scram(SERVER_FIRST "4096", SERVER_FINAL);
        bool starved = scarcity_end();
        assert_int_equal(kind, starved ? POPVIEW_ERROR_MEMORY : POPVIEW_OK);
        if (!starved)
            break;
    }
}

static void scram_distrusts_the_server(void **state)
{
    (void)state;
    assert_int_equal(
        run_scram(SERVER_FIRST "4096", "v=7rriTRBi23WpRR/wtup+mMhUZUn/dB5nLTJRsjl95G4="),
        POPVIEW_ERROR_CERTIFICATE);
    assert_int_equal(run_scram(SERVER_FIRST "4096", ""), POPVIEW_ERROR_CERTIFICATE);
    assert_int_equal(run_scram(SERVER_FIRST "4096", "e=invalid-proof"), POPVIEW_ERROR_AUTH);
    assert_int_equal(run_scram(SERVER_FIRST "2000001", ""), POPVIEW_ERROR_LIMIT);
    assert_int_equal(run_scram(SERVER_FIRST "99999999999999999999999", ""), POPVIEW_ERROR_LIMIT);
    assert_int_equal(run_scram(SERVER_FIRST "0", ""), POPVIEW_ERROR_PROTOCOL);
    assert_int_equal(run_scram(SERVER_FIRST "-1", ""), POPVIEW_ERROR_PROTOCOL);
    assert_int_equal(run_scram("r=" CLIENT_NONCE ",s=QQ==,i=1", ""), POPVIEW_ERROR_PROTOCOL);
    assert_int_equal(run_scram("r=x" NONCE ",s=QQ==,i=1", ""), POPVIEW_ERROR_PROTOCOL);
    assert_int_equal(run_scram("m=x," SERVER_FIRST "1", ""), POPVIEW_ERROR_PROTOCOL);
}

static void scram_hashes_in_slices_and_needs_the_proof(void **state)
{
    struct login login = begin(POPVIEW_AUTH_SCRAM_SHA_256, "a,b=c", "pencil");
    const char *encoded = strrchr(buffer_data(&login.line), ' ') + 1;
    struct buffer first = {0}, plain = {0}, challenge = {0};
    unsigned slices = 0;

    (void)state;
    assert_true(sasl_base64_decode(&first, encoded, strlen(encoded)));
    assert_memory_equal(buffer_data(&first), "n,,n=a=2Cb=3Dc,r=", 17);
    assert_true(buffer_printf(&plain, "r=%sx,s=QQ==,i=10000", buffer_data(&first) + 17));
    assert_true(sasl_base64_encode(&challenge, buffer_data(&plain), buffer_length(&plain)));
    enum sasl_step result = step(&login, buffer_data(&challenge));
    for (; result == SASL_BUSY; slices++)
        result = sasl_resume(login.sasl, &login.line, &login.error);
    assert_int_equal(result, SASL_REPLY);
    assert_in_range(slices, 5, 20);
    assert_false(sasl_finish(login.sasl, &login.error));
    assert_int_equal(step(&login, "dj1RUT09"), SASL_FAILED);
    assert_false(sasl_finish(login.sasl, &login.error));
    buffer_free(&first);
    buffer_free(&plain);
    buffer_free(&challenge);
    end(&login);
}

static void apop_follows_rfc_1939_and_refuses_odd_timestamps(void **state)
{
    static const char greeting[] = "+OK <POP3> server ready <1896.697170952@dbc.mtview.ca.us>";
    static const char *const odd[] = {"+OK ready", "+OK <1.2>",     "+OK <1@a",
                                      "+OK <@a>",  "+OK <1\x80@a>", "+OK <1 2@a>",
                                      "+OK <1@>",  "+OK <1@a@b>",   "+OK <1\x01@a>"};
    char digest[APOP_DIGEST_SIZE];
    struct error error;

    (void)state;
    assert_true(apop_digest(greeting, strlen(greeting), "tanstaaf", digest, &error));
    assert_string_equal(digest, "c4c9334bac560ecc979e58001b3e22fb");
    for (size_t i = 0; i < sizeof odd / sizeof *odd; i++)
        assert_false(apop_digest(odd[i], strlen(odd[i]), "tanstaaf", digest, &error));
}

int sasl_suite(void)
{
    const struct CMUnitTest sasl[] = {
        cmocka_unit_test(auto_weighs_round_trips_against_secrecy),
        cmocka_unit_test(plain_follows_rfc_4616),
        cmocka_unit_test(initial_response_never_passes_the_line_limit),
        cmocka_unit_test(login_gives_user_then_password),
        cmocka_unit_test(cram_md5_follows_rfc_2195),
        cmocka_unit_test(oauthbearer_follows_rfc_7628),
        cmocka_unit_test(xoauth2_waits_to_be_asked),
        cmocka_unit_test(external_spells_an_empty_response),
        cmocka_unit_test(scram_follows_rfc_7677),
        cmocka_unit_test(scram_distrusts_the_server),
        cmocka_unit_test(scram_hashes_in_slices_and_needs_the_proof),
        cmocka_unit_test(apop_follows_rfc_1939_and_refuses_odd_timestamps),
    };

    return cmocka_run_group_tests(sasl, NULL, NULL);
}
