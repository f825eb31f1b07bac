#include "tui/reading/clipboard.h"

#include <string.h>
#include <unistd.h>

#include "support/file.h"
#include "support/shell.h"
#include "tui/frame/frame.h"

enum {
    SCREEN_STRING_MAX = 250, /* GNU screen prints what follows so many bytes of one sequence */
    TMUX_TIMEOUT_MS = 1000,
    TMUX_OUTPUT_MAX = 4096
};

static void append_for_screen(GString *out, const char *sequence)
{
    for (size_t left = strlen(sequence), size; left > 0; left -= size, sequence += size) {
        size = MIN(left, SCREEN_STRING_MAX);
        g_string_append_printf(out, "\033P%.*s\033\\", (int)size, sequence);
    }
}

/* By default tmux passes on no sequence from a program, but it does copy when it is asked. */
static void ask_tmux(const char *text)
{
    int fd = file_open_anonymous(NULL);
    g_autoptr(GString) ignored = g_string_new(NULL);
    if (fd >= 0 && file_write_all(fd, text, strlen(text)) && lseek(fd, 0, SEEK_SET) == 0)
        shell_capture(
            &(struct shell_command){.line = "exec tmux load-buffer -w - 2>&1", .input_fd = fd},
            TMUX_OUTPUT_MAX, TMUX_TIMEOUT_MS, ignored, NULL);
    file_close(&fd);
}

bool clipboard_copy(struct frame *frame, const char *text)
{
    if (strlen(text) > CLIPBOARD_MAX)
        return false;
    g_autofree char *encoded = g_base64_encode((const guchar *)text, strlen(text));
    g_autofree char *sequence = g_strconcat("\033]52;c;", encoded, "\a", NULL);
    /* Across SSH only TERM is left to tell by, and older tmux calls itself screen. */
    const char *term = g_getenv("TERM") ? g_getenv("TERM") : "";
    bool in_tmux = g_getenv("TMUX") || g_str_has_prefix(term, "tmux");
    bool in_screen = !in_tmux && (g_getenv("STY") || g_str_has_prefix(term, "screen"));
    g_autoptr(GString) out = g_string_new(NULL);
    if (!in_screen || (!g_getenv("STY") && strlen(sequence) <= SCREEN_STRING_MAX))
        g_string_append(out, sequence);
    if (in_tmux)
        g_string_append_printf(out, "\033Ptmux;\033%s\033\\", sequence);
    if (in_screen)
        append_for_screen(out, sequence);
    frame_write_raw(frame, out->str, out->len);
    if (g_getenv("TMUX"))
        ask_tmux(text);
    return true;
}
