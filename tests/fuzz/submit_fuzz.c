/* The first byte picks a parser; for SMTP and MTP the rest is the server's side of a script. */
#include "proto/sasl.h"
#include "proto/sasl_scram.h"
#include "proto/smtp_text.h"
#include "submit/script_link.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require(bool condition)
{
    if (!condition)
        abort();
}

static int sample_message(void)
{
    static int fd = -1;

    if (fd < 0) {
        fd = memfd_create("message", 0);
        require(write(fd, "Hi\n", 3) == 3);
    }
    return fd;
}

/* So that the fuzzer need not guess whose turn it is: a line that ends a reply passes the turn. */
static void write_script(struct buffer *script, const char *text, size_t length)
{
    for (const char *end; (end = memchr(text, '\n', length)); text = end + 1) {
        size_t line = (size_t)(end - text) + 1;

        require(buffer_append(script, text, line));
        if (line > 3 && text[3] != '-')
            require(
                buffer_append_text(script, text[1] == '5' && text[2] == '4' ? ">\n>\n" : ">\n"));
        length -= line;
    }
    require(buffer_append(script, text, length));
}

static void fuzz_dialogue(enum popview_protocol protocol, unsigned choice, const char *text,
                          size_t length)
{
    struct popview_server *server = popview_server_new(protocol);
    struct buffer script = {0};
    size_t delivered = 0;

    write_script(&script, text, length);
    script_play(&(struct script){buffer_data(&script), buffer_length(&script), choice % 2, 0});
    popview_server_set_text(server, POPVIEW_HOST, "localhost");
    popview_server_set_text(server, POPVIEW_USER, "me");
    popview_server_set_tls(server, POPVIEW_TLS_NONE);
    if (protocol == POPVIEW_SMTP)
        popview_server_set_auth(server, (enum popview_auth)(choice / 2 % (POPVIEW_AUTH_NONE + 1)));

    struct popview_submit *submit = popview_submit_new(server, "me@x", sample_message());
    require(popview_submit_add_recipient(submit, "a@x") &&
            popview_submit_add_recipient(submit, "b@x") &&
            popview_submit_set_password(submit, "p"));
    enum popview_outcome outcome = script_run(submit)->outcome;
    for (size_t i = 0; i < 2; i++)
        delivered += popview_submit_recipient(submit, i)->delivered;
    require(outcome == POPVIEW_SUBMIT_UNKNOWN ||
            outcome == (delivered == 0   ? POPVIEW_SUBMIT_FAILED
                        : delivered == 1 ? POPVIEW_SUBMIT_PARTIAL
                                         : POPVIEW_SUBMIT_ACCEPTED));
    popview_submit_free(submit);
    popview_server_free(server);
    buffer_free(&script);
}

static void fuzz_login(const char *text, size_t length)
{
    struct buffer challenge = {0}, message = {0};
    struct scram scram = {0};
    char digest[APOP_DIGEST_SIZE];
    struct error error;

    sasl_parse_offer(text, length);
    apop_digest(text, length, "p", digest, &error);
    require(buffer_append(&challenge, text, length) && buffer_append_text(&scram.nonce, "n") &&
            scram_write_first(&scram, "me", &message, &error));
    if (scram_read_first(&scram, &challenge, "p", &error))
        require(scram_write_final(&scram, &message, &error));
    scram_read_final(&scram, &challenge, &error);
    scram_free(&scram);
    buffer_free(&challenge);
    buffer_free(&message);
}

/* Whatever the message, only the final line is a lone dot, and CR and LF come only in pairs. */
static void fuzz_text(const char *text, size_t length)
{
    struct smtp_text state = {0};
    struct buffer wire = {0};

    require(buffer_append_text(&wire, "\r\n") && smtp_text_add(&state, text, length / 2, &wire) &&
            smtp_text_add(&state, text + length / 2, length - length / 2, &wire) &&
            smtp_text_end(&state, &wire));
    const char *bytes = buffer_data(&wire);
    size_t size = buffer_length(&wire);
    require(memmem(bytes, size, "\r\n.\r\n", 5) == bytes + size - 5);
    for (size_t i = 0; i < size; i++)
        require((bytes[i] == '\r') == (bytes[i + 1] == '\n'));
    buffer_free(&wire);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0)
        return 0;
    const char *text = (const char *)data + 1;
    unsigned parser = data[0] % 4U;

    if (parser == 0)
        fuzz_login(text, size - 1);
    else if (parser == 1)
        fuzz_text(text, size - 1);
    else
        fuzz_dialogue(parser == 2 ? POPVIEW_SMTP : POPVIEW_MTP, data[0] / 4U, text, size - 1);
    return 0;
}
