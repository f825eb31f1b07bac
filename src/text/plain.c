/* Reads the conventions of plain text into a document. */
#include <string.h>

#include "text/document.h"

enum {
    DEEPEST_QUOTE = 32,
    LONGEST_HANG = 16,
    LONGEST_SIGNATURE = 15
};

/* Returns how many bytes the marks take: ">>", "> >" and the space after them. */
static size_t read_quote_marks(const char *text, size_t length, uint8_t *depth)
{
    size_t at = 0;
    /* ">From" is an mbox's escape, not a quotation. */
    if (length >= 6 && memcmp(text, ">From ", 6) == 0)
        return 0;
    while (at < length && text[at] == '>' && *depth < DEEPEST_QUOTE) {
        ++*depth;
        at += at + 1 < length && text[at + 1] == ' ' ? 2 : 1;
    }
    return at;
}

/* Wrapped rows line up with the text after any indentation and bullet. */
static uint8_t find_hang(const char *text, size_t length)
{
    size_t at = 0;
    while (at < length && text[at] == ' ')
        at++;
    size_t marker = at;
    while (marker < length && marker < at + 2 && g_ascii_isdigit(text[marker]))
        marker++;
    if (marker + 1 < length && text[marker] && strchr(marker > at ? ".)" : "-*", text[marker]) &&
        text[marker + 1] == ' ')
        at = marker + 2;
    return at <= LONGEST_HANG ? (uint8_t)at : 0;
}

void document_add_plain(struct document *document, const char *text, size_t length)
{
    size_t signature_left = 0;
    for (const char *end = text + length; text < end;) {
        const char *line_end = text;
        while (line_end < end && *line_end != '\n' && *line_end != '\r')
            line_end++;
        size_t size = (size_t)(line_end - text);
        struct document_format format = {0};
        size_t marks = read_quote_marks(text, size, &format.quote);
        if (size == 3 && memcmp(text, "-- ", 3) == 0)
            signature_left = LONGEST_SIGNATURE;
        else if (signature_left > 0)
            signature_left = format.quote > 0 ? 0 : signature_left - 1;
        format.kind = signature_left > 0 ? DOCUMENT_SIGNATURE : DOCUMENT_BODY;
        format.hang = find_hang(text + marks, size - marks);
        document_begin_line(document, format);
        document_append_linked(document, text + marks, size - marks, DOCUMENT_PLAIN);
        /* A gateway can turn CRLF into CRCRLF. */
        text = line_end;
        if (end - text >= 3 && memcmp(text, "\r\r\n", 3) == 0)
            text += 3;
        else if (text < end)
            text += 1 + (end - text >= 2 && memcmp(text, "\r\n", 2) == 0);
    }
}
