#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "net/scarcity.h"
#include "submit/dialogues.h"
#include "submit/script_link.h"

#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static int message_fd;
static char trace[4096];

static void add_to_trace(void *context, enum popview_trace_kind kind, const char *line,
                         size_t length)
{
    size_t used = strlen(trace);

    (void)context, (void)kind;
    snprintf(trace + used, sizeof trace - used, "%.*s\n", (int)length, line);
}

/* NULL when memory is short. */
static struct popview_submit *begin(enum popview_protocol protocol, const struct dialogue *dialogue,
                                    size_t burst, size_t capacity)
{
    const char *message = dialogue->message ? dialogue->message : "Hi\n";
    struct popview_server *server = popview_server_new(protocol);
    struct popview_submit *submit = NULL;

    trace[0] = '\0';
    script_play(&(struct script){dialogue->script, strlen(dialogue->script), burst, capacity});
    assert_int_equal(ftruncate(message_fd, 0), 0);
    assert_int_equal(pwrite(message_fd, message, strlen(message), 0), strlen(message));
    if (server && popview_server_set_text(server, POPVIEW_HOST, "localhost") &&
        popview_server_set_text(server, POPVIEW_USER, "me")) {
        popview_server_set_tls(server,
                               dialogue->starttls ? POPVIEW_TLS_STARTTLS : POPVIEW_TLS_NONE);
        popview_server_set_auth(server, dialogue->auth);
        popview_server_set_trace(server, add_to_trace, NULL);
        submit = popview_submit_new(server, dialogue->sender ? dialogue->sender : "me@x",
                                    dialogue->fates[0] ? message_fd : -1);
    }
    popview_server_free(server);
    for (size_t i = 0; submit && dialogue->fates[i]; i++) {
        if (!popview_submit_add_recipient(submit, (char[]){(char)('a' + i), '@', 'x', '\0'})) {
            popview_submit_free(submit);
            submit = NULL;
        }
    }
    return submit;
}

static const struct popview_submit_status *run(struct popview_submit *submit)
{
    if (script_run(submit)->outcome == POPVIEW_SUBMIT_NEEDS_PASSWORD &&
        !popview_submit_set_password(submit, "secret"))
        assert_true(popview_submit_set_password(submit, "secret"));
    return script_run(submit);
}

static void assert_as_written(struct popview_submit *submit, const struct dialogue *dialogue)
{
    const struct popview_submit_status *status = popview_submit_status(submit);
    const struct popview_recipient *recipient;
    char fates[8] = "";

    for (size_t i = 0; (recipient = popview_submit_recipient(submit, i)); i++)
        fates[i] = (char)(recipient->delivered ? 'd' : recipient->refusal ? 'r' : '-');
    if (strcmp(script_transcript(), dialogue->script) != 0 || strcmp(fates, dialogue->fates) != 0 ||
        status->outcome != dialogue->outcome || status->error.kind != dialogue->error)
        fail_msg("%s: outcome %d, error %d (%s), fates %s, after\n%s", dialogue->name,
                 status->outcome, status->error.kind, status->error.explanation, fates,
                 script_transcript());
}

static void for_each_dialogue(void (*test)(enum popview_protocol, const struct dialogue *))
{
    for (const struct dialogue *dialogue = smtp_dialogues; dialogue->name; dialogue++)
        test(POPVIEW_SMTP, dialogue);
    for (const struct dialogue *dialogue = mtp_dialogues; dialogue->name; dialogue++)
        test(POPVIEW_MTP, dialogue);
}

static void play_in_pieces(enum popview_protocol protocol, const struct dialogue *dialogue)
{
    for (size_t burst = 0; burst < 40; burst++) {
        struct popview_submit *submit = begin(protocol, dialogue, burst, 0);

        run(submit);
        assert_as_written(submit, dialogue);
        assert_null(strstr(trace, "c2VjcmV0"));
        assert_null(strstr(trace, "AG1l"));
        assert_null(strstr(trace, "dXNlcj1"));
        assert_null(strstr(trace, "Hi\n"));
        popview_submit_free(submit);
    }
}

static void dialogues_hold_however_replies_are_split(void **state)
{
    (void)state;
    for_each_dialogue(play_in_pieces);
}

static void play_starved(enum popview_protocol protocol, const struct dialogue *dialogue)
{
    bool starved = true;

    for (unsigned successes = 0; starved; successes++) {
        scarcity_begin(successes);
        struct popview_submit *submit = begin(protocol, dialogue, 0, 0);
        const struct popview_submit_status *status = submit ? run(submit) : NULL;
        starved = scarcity_end();
        if (!status)
            assert_true(starved);
        else if (!starved || status->error.kind != POPVIEW_ERROR_MEMORY)
            assert_as_written(submit, dialogue);
        else if (protocol == POPVIEW_SMTP && strstr(script_transcript(), ">.\n"))
            assert_int_equal(status->outcome, POPVIEW_SUBMIT_UNKNOWN);
        popview_submit_free(submit);
    }
}

static void each_allocation_may_fail(void **state)
{
    (void)state;
    for_each_dialogue(play_starved);
}

static void doubt_begins_with_the_last_byte_of_the_text(void **state)
{
    const struct dialogue *whole = &smtp_dialogues[0];

    (void)state;
    for (size_t length = 1; !strstr(script_transcript(), "queued\n") || length == 1; length++) {
        for (int cut_input = 0; cut_input < 2; cut_input++) {
            struct popview_submit *submit = begin(POPVIEW_SMTP, whole, 0, cut_input ? 0 : length);

            if (cut_input)
                script_play(&(struct script){whole->script, length, 0, 0});
            enum popview_outcome outcome = run(submit)->outcome;
            assert_int_equal(outcome,
                             strstr(script_transcript(), "queued\n") ? POPVIEW_SUBMIT_ACCEPTED
                             : strstr(script_transcript(), ">.\n")   ? POPVIEW_SUBMIT_UNKNOWN
                                                                     : POPVIEW_SUBMIT_FAILED);
            popview_submit_free(submit);
        }
    }
}

static void cancelling_says_what_is_known(void **state)
{
    bool over = false;

    (void)state;
    for (size_t turns = 0; !over; turns++) {
        struct popview_submit *submit = begin(POPVIEW_SMTP, &smtp_dialogues[0], 1, 0);

        for (size_t i = 0; i < turns; i++)
            popview_submit_process(submit);
        over = popview_submit_timeout(submit) == -1 && strstr(script_transcript(), ">QUIT");
        popview_submit_cancel(submit);
        assert_int_equal(popview_submit_status(submit)->outcome,
                         over                                  ? POPVIEW_SUBMIT_ACCEPTED
                         : strstr(script_transcript(), ">.\n") ? POPVIEW_SUBMIT_UNKNOWN
                                                               : POPVIEW_SUBMIT_FAILED);
        popview_submit_free(submit);
    }
}

static void expect_failure(struct popview_submit *submit, enum popview_error_kind kind)
{
    assert_int_equal(run(submit)->outcome, POPVIEW_SUBMIT_FAILED);
    assert_int_equal(popview_submit_status(submit)->error.kind, kind);
    assert_null(strstr(script_transcript(), ">.\n"));
    popview_submit_free(submit);
}

static void replies_ahead_of_their_turn_are_not_believed(void **state)
{
    const struct dialogue early_yes = {
        .script = "220 a\n>\n250 b\n>\n250 c\n>\n250 d\n>\n354 e\n250 f\n", .fates = "-"};
    const struct dialogue behind_starttls = {.script =
                                                 "220 a\n>\n250-b\n250 STARTTLS\n>\n220 c\n250 d\n",
                                             .fates = "-",
                                             .starttls = true};

    (void)state;
    expect_failure(begin(POPVIEW_SMTP, &early_yes, 0, 0), POPVIEW_ERROR_PROTOCOL);
    expect_failure(begin(POPVIEW_SMTP, &behind_starttls, 0, 0), POPVIEW_ERROR_TLS);
}

static void endless_replies_are_refused(void **state)
{
    static char script[200000] = "220-";

    (void)state;
    for (const char *filler = "x\n"; *filler; filler++) {
        memset(script + 4, *filler, sizeof script - 5);
        expect_failure(
            begin(POPVIEW_SMTP, &(struct dialogue){.script = script, .fates = "-"}, 999, 0),
            POPVIEW_ERROR_LIMIT);
    }
}

static void a_file_that_shrinks_is_not_sent_in_part(void **state)
{
    struct popview_submit *submit = begin(POPVIEW_SMTP, &smtp_dialogues[0], 1, 0);

    (void)state;
    popview_submit_process(submit);
    assert_int_equal(ftruncate(message_fd, 1), 0);
    expect_failure(submit, POPVIEW_ERROR_SOURCE);
}

static void slow_typing_costs_only_a_second_connection(void **state)
{
    const struct dialogue login = {.script = "220 a\n>\n250-b\n250 AUTH PLAIN\n>\n235 in\n",
                                   .fates = ""};
    struct popview_submit *submit = begin(POPVIEW_SMTP, &login, 0, 0);

    (void)state;
    for (int i = 0; i < 10; i++)
        assert_int_equal(script_run(submit)->outcome, POPVIEW_SUBMIT_NEEDS_PASSWORD);
    assert_int_equal(run(submit)->outcome, POPVIEW_SUBMIT_ACCEPTED);
    assert_non_null(strstr(script_transcript(), "250 AUTH PLAIN\n220 a\n"));
    assert_string_equal(popview_submit_status(submit)->mechanism, "PLAIN");
    assert_non_null(strstr(trace, "AUTH PLAIN [hidden]\n"));
    popview_submit_free(submit);
}

int main(void)
{
    const struct CMUnitTest submit[] = {
        cmocka_unit_test(dialogues_hold_however_replies_are_split),
        cmocka_unit_test(each_allocation_may_fail),
        cmocka_unit_test(doubt_begins_with_the_last_byte_of_the_text),
        cmocka_unit_test(cancelling_says_what_is_known),
        cmocka_unit_test(replies_ahead_of_their_turn_are_not_believed),
        cmocka_unit_test(endless_replies_are_refused),
        cmocka_unit_test(a_file_that_shrinks_is_not_sent_in_part),
        cmocka_unit_test(slow_typing_costs_only_a_second_connection),
    };

    message_fd = memfd_create("message", 0);
    return cmocka_run_group_tests(submit, NULL, NULL);
}
