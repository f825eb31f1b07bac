#include "tui/frame/input.h"

#include <glib.h>
#include <langinfo.h>
#include <string.h>
#include <wchar.h>

enum {
    ESCAPE_WAIT_MS = 25,
    SEQUENCE_WAIT_MS = 500, /* a slow link can split a sequence anywhere */
    PASTE_WAIT_MS = 5000,
    MAX_SEQUENCE = 64,
    MAX_PARAMETERS = 3,
    PASTE_BEGINS = 200,
    PASTE_ENDS = 201
};

/* The decoders return how many bytes they used, or this if they need more. */
#define INCOMPLETE 0

struct sequence {
    char marker; /* such as < before the parameters, or 0 */
    unsigned parameters[MAX_PARAMETERS];
    char final;
};

size_t input_room(const struct input *input)
{
    return sizeof input->bytes - 1 - input->length; /* one is kept for an Esc that is put back */
}

void input_add(struct input *input, const char *bytes, size_t length, int64_t now)
{
    if (now - input->last_arrival > PASTE_WAIT_MS)
        input->pasting = false;
    if (now < input->late_until && length > 1 && (bytes[0] == '[' || bytes[0] == 'O'))
        input->bytes[input->length++] = PRESS_ESCAPE;
    memcpy(input->bytes + input->length, bytes, length);
    input->length += length;
    input->last_arrival = now;
    input->late_until = 0;
}

static key_code key_of_letter(char final)
{
    static const char letters[] = "ABCDHFZPQRS";
    static const key_code keys[] = {PRESS_UP,     PRESS_DOWN,   PRESS_RIGHT,    PRESS_LEFT,
                                    PRESS_HOME,   PRESS_END,    PRESS_BACK_TAB, PRESS_F1,
                                    PRESS_F1 + 1, PRESS_F1 + 2, PRESS_F1 + 3};
    const char *found = final ? strchr(letters, final) : NULL;
    return found ? keys[found - letters] : PRESS_NONE;
}

static key_code key_of_number(unsigned number)
{
    static const key_code editing[] = {PRESS_NONE,      PRESS_HOME, PRESS_INSERT,
                                       PRESS_DELETE,    PRESS_END,  PRESS_PAGE_UP,
                                       PRESS_PAGE_DOWN, PRESS_HOME, PRESS_END};
    static const unsigned functions[] = {11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24};
    if (number < G_N_ELEMENTS(editing))
        return editing[number];
    for (key_code i = 0; i < G_N_ELEMENTS(functions); i++)
        if (functions[i] == number)
            return PRESS_F1 + i;
    return PRESS_NONE;
}

static void read_mouse(unsigned button, unsigned x, unsigned y, struct keystroke *stroke)
{
    enum {
        LEFT_BUTTON = 0,
        WHEEL_UP = 64,
        WHEEL_DOWN = 65
    };
    stroke->key = button == LEFT_BUTTON  ? PRESS_CLICK
                  : button == WHEEL_UP   ? PRESS_WHEEL_UP
                  : button == WHEEL_DOWN ? PRESS_WHEEL_DOWN
                                         : PRESS_NONE;
    stroke->x = (int)x - 1;
    stroke->y = (int)y - 1;
}

/* Reads what follows Esc [ or Esc O. A broken sequence ends before the byte that breaks it. */
static size_t scan_sequence(const struct input *input, struct sequence *sequence)
{
    size_t parameter = 0;
    for (size_t at = 2; at < input->length; at++) {
        unsigned char byte = (unsigned char)input->bytes[at];
        if (byte < ' ' || byte > '~' || at > MAX_SEQUENCE)
            return at;
        if (byte >= '@' || (byte == '$' && !sequence->marker)) { /* rxvt ends some keys in $ */
            sequence->final = (char)byte;
            return at + 1;
        }
        if (byte == ';')
            parameter++;
        else if (!g_ascii_isdigit(byte))
            sequence->marker = (char)byte;
        else if (parameter < MAX_PARAMETERS)
            sequence->parameters[parameter] =
                MIN(sequence->parameters[parameter] * 10 + (unsigned)(byte - '0'), G_MAXUINT16);
    }
    return INCOMPLETE;
}

/* Two old forms go on after their final byte: X10 mouse reports, and the Linux console's F1-F5. */
static size_t decode_long_form(const struct input *input, struct keystroke *stroke)
{
    const unsigned char *rest = (const unsigned char *)input->bytes + 3;
    bool mouse = input->bytes[2] == 'M';
    size_t length = mouse ? 6 : 4;
    if (input->length < length)
        return INCOMPLETE;
    if (mouse)
        read_mouse(rest[0] - 32U, rest[1] - 32U, rest[2] - 32U, stroke);
    else if (rest[0] >= 'A' && rest[0] <= 'E')
        stroke->key = PRESS_F1 + (key_code)(rest[0] - 'A');
    return length;
}

static size_t decode_sequence(struct input *input, struct keystroke *stroke)
{
    struct sequence sequence = {0};
    size_t length = scan_sequence(input, &sequence);
    const unsigned *numbers = sequence.parameters;
    bool is_keypad = input->bytes[1] == 'O';
    if (length == 3 && !is_keypad && (sequence.final == 'M' || sequence.final == '['))
        return decode_long_form(input, stroke);
    if (sequence.marker == '<' && sequence.final == 'M')
        read_mouse(numbers[0], numbers[1], numbers[2], stroke);
    else if (sequence.final == '~' && (numbers[0] == PASTE_BEGINS || numbers[0] == PASTE_ENDS))
        input->pasting = numbers[0] == PASTE_BEGINS;
    else if (sequence.final == '~')
        stroke->key = key_of_number(numbers[0]);
    else if (is_keypad && sequence.final == 'M')
        stroke->key = PRESS_ENTER;
    else if (!sequence.marker)
        stroke->key = key_of_letter(sequence.final);
    return length;
}

static size_t decode_escape(struct input *input, struct keystroke *stroke)
{
    if (input->length < 2)
        return INCOMPLETE;
    char next = input->bytes[1];
    if (next == '[' || next == 'O')
        return decode_sequence(input, stroke);
    bool with_alt = g_ascii_isgraph(next);
    stroke->key = with_alt ? PRESS_ALT | (key_code)next : PRESS_ESCAPE;
    return with_alt ? 2 : 1;
}

/* Under LANG=C the terminal most likely speaks UTF-8 all the same. */
static bool keyboard_is_utf8(void)
{
    const char *codeset = nl_langinfo(CODESET);
    return strcmp(codeset, "UTF-8") == 0 || strcmp(codeset, "ANSI_X3.4-1968") == 0;
}

static size_t decode_character(const struct input *input, struct keystroke *stroke)
{
    unsigned char first = (unsigned char)input->bytes[0];
    if (first < 0x80) {
        stroke->key = key_from_character(first);
        return 1;
    }
    if (keyboard_is_utf8()) {
        gunichar character = g_utf8_get_char_validated(input->bytes, (gssize)input->length);
        size_t length = (size_t)g_utf8_skip[first];
        if (character == (gunichar)-2 && input->length < length)
            return INCOMPLETE;
        if (!g_unichar_validate(character))
            return 1;
        stroke->key = character;
        return length;
    }
    wchar_t character = 0;
    size_t length = mbrtowc(&character, input->bytes, input->length, &(mbstate_t){0});
    if (length == (size_t)-2)
        return INCOMPLETE;
    stroke->key = (key_code)character;
    return length == (size_t)-1 ? 1 : length;
}

static bool holds_lone_escape(const struct input *input)
{
    return input->length == 1 && input->bytes[0] == PRESS_ESCAPE && !input->pasting;
}

int input_timeout(const struct input *input, int64_t now)
{
    if (input->length == 0)
        return -1;
    int wait = holds_lone_escape(input) ? ESCAPE_WAIT_MS : SEQUENCE_WAIT_MS;
    return (int)MAX(0, input->last_arrival + wait - now);
}

/* What was typed may be a password. */
static void consume(struct input *input, size_t length)
{
    input->length -= length;
    memmove(input->bytes, input->bytes + length, input->length);
    explicit_bzero(input->bytes + input->length, length);
}

bool input_next(struct input *input, int64_t now, struct keystroke *stroke)
{
    while (input->length > 0) {
        *stroke = (struct keystroke){.pasted = input->pasting};
        size_t used = input->bytes[0] == PRESS_ESCAPE ? decode_escape(input, stroke)
                                                      : decode_character(input, stroke);
        if (used == INCOMPLETE) {
            if (input_timeout(input, now) > 0)
                return false;
            if (holds_lone_escape(input)) {
                stroke->key = PRESS_ESCAPE;
                input->late_until = now + SEQUENCE_WAIT_MS;
            }
            used = input->length;
        }
        consume(input, used);
        if (stroke->key != PRESS_NONE)
            return true;
    }
    return false;
}
