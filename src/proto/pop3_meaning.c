#include "proto/pop3_meaning.h"

#include "proto/sasl.h"

#include <string.h>

#define COUNT_OF(array) (sizeof(array) / sizeof(array)[0])

enum {
    LONGEST_LOGIN_DELAY = 24 * 60 * 60,
    LONGEST_EXPIRY = 100 * 365
};

struct meaning {
    const char *text;
    enum popview_error_kind kind;
};

static bool take_word(struct slice *line, const char *word)
{
    struct slice rest = *line;

    if (!slice_take(&rest, word) || (rest.length > 0 && *rest.data != ' ' && *rest.data != '\t'))
        return false;
    slice_trim(&rest);
    *line = rest;
    return true;
}

static void read_expiry(struct pop3_capabilities *capabilities, struct slice value)
{
    uint64_t days;

    if (slice_take_number(&value, &days))
        capabilities->expire_days = days < LONGEST_EXPIRY ? (int)days : LONGEST_EXPIRY;
    else if (slice_take(&value, "NEVER"))
        capabilities->expire_days = POPVIEW_EXPIRE_NEVER;
}

static void read_implementation(struct pop3_capabilities *capabilities, struct slice value)
{
    size_t room = sizeof capabilities->implementation - 1;
    size_t length = value.length < room ? value.length : room;

    memcpy(capabilities->implementation, value.data, length);
    capabilities->implementation[length] = '\0';
}

void pop3_add_capability(struct pop3_capabilities *capabilities, struct slice line)
{
    uint64_t seconds;

    slice_trim(&line);
    if (take_word(&line, "TOP"))
        capabilities->top = true;
    else if (take_word(&line, "UIDL"))
        capabilities->uidl = true;
    else if (take_word(&line, "USER"))
        capabilities->user = true;
    else if (take_word(&line, "PIPELINING"))
        capabilities->pipelining = true;
    else if (take_word(&line, "UTF8"))
        capabilities->utf8 = true;
    else if (take_word(&line, "SASL"))
        capabilities->mechanisms |= sasl_parse_offer(line.data, line.length);
    else if (take_word(&line, "IMPLEMENTATION"))
        read_implementation(capabilities, line);
    else if (slice_take(&line, "EXPIRE")) /* GNU Mailutils leaves out the space */
        read_expiry(capabilities, line);
    else if (slice_take(&line, "LOGIN-DELAY") && slice_take_number(&line, &seconds))
        capabilities->login_delay =
            seconds < LONGEST_LOGIN_DELAY ? (unsigned)seconds : LONGEST_LOGIN_DELAY;
}

enum popview_error_kind pop3_response_code(struct slice text)
{
    static const struct meaning codes[] = {
        {"[IN-USE", POPVIEW_ERROR_IN_USE},      {"[LOGIN-DELAY", POPVIEW_ERROR_LOGIN_DELAY},
        {"[SYS/PERM", POPVIEW_ERROR_PERMANENT}, {"[SYS", POPVIEW_ERROR_TEMPORARY},
        {"[AUTH", POPVIEW_ERROR_AUTH},
    };

    for (size_t i = 0; i < COUNT_OF(codes); i++) {
        struct slice rest = text;
        /* Codes form a hierarchy, in which an unknown detail means what its parent does. */
        if (slice_take(&rest, codes[i].text) && (slice_take(&rest, "]") || slice_take(&rest, "/")))
            return codes[i].kind;
    }
    return POPVIEW_OK;
}

static bool mentions(struct slice text, const char *words)
{
    for (; text.length > 0; slice_skip(&text, 1))
        if (slice_take(&text, words))
            return true;
    return false;
}

enum popview_error_kind pop3_login_refusal(struct slice text, enum popview_error_kind otherwise)
{
    /* Any hint of bad credentials comes first, since trying those again can lock an account. */
    static const struct meaning hints[] = {
        {"password", POPVIEW_ERROR_AUTH},
        {"credential", POPVIEW_ERROR_AUTH},
        {"invalid", POPVIEW_ERROR_AUTH},
        {"incorrect", POPVIEW_ERROR_AUTH},
        {"account", POPVIEW_ERROR_AUTH},
        {"block", POPVIEW_ERROR_AUTH},
        {"lock", POPVIEW_ERROR_IN_USE},
        {"in use", POPVIEW_ERROR_IN_USE},
        {"another session", POPVIEW_ERROR_IN_USE},
        {"temporar", POPVIEW_ERROR_TEMPORARY},
        {"failed", POPVIEW_ERROR_AUTH},
        {"busy", POPVIEW_ERROR_TEMPORARY},
        {"too many conn", POPVIEW_ERROR_TEMPORARY},
        {"later", POPVIEW_ERROR_TEMPORARY},
    };
    enum popview_error_kind coded = pop3_response_code(text);

    if (coded != POPVIEW_OK)
        return coded;
    for (size_t i = 0; i < COUNT_OF(hints); i++)
        if (mentions(text, hints[i].text))
            return hints[i].kind == POPVIEW_ERROR_AUTH ? otherwise : hints[i].kind;
    return otherwise;
}
