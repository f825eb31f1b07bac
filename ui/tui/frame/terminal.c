#include "tui/frame/terminal.h"

#define NCURSES_WIDECHAR 1
#include <curses.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <term.h>
#include <termios.h>
#include <unistd.h>
#include <wchar.h>

#include "base/i18n.h"
#include "support/failure.h"
#include "support/file.h"
#include "text/locale.h"
#include "tui/frame/terminfo.h"

#define PASTE_ON "\033[?2004h"
#define PASTE_OFF "\033[?2004l"
#define MOUSE_ON "\033[?1000h\033[?1006h"
#define MOUSE_OFF "\033[?1006l\033[?1000l"

struct terminal {
    SCREEN *screen;
    struct theme theme;
    enum theme_palette palette;
    bool takes_modes; /* it understands, or passes over, private ANSI modes */
    bool mouse;
    int cursor_y; /* -1: hidden */
    int cursor_x;
};

/* All that terminal_rescue needs, prepared ahead. */
static struct {
    volatile sig_atomic_t entered;
    struct termios modes;
    char sequence[256];
} rescue;

void terminal_write_raw(const char *bytes, size_t length)
{
    file_write_all(STDOUT_FILENO, bytes, length);
}

static void write_mode(const struct terminal *terminal, const char *sequence)
{
    if (terminal->takes_modes)
        terminal_write_raw(sequence, strlen(sequence));
}

static void prepare_rescue(const struct terminal *terminal)
{
    const char *const parts[] = {terminal->takes_modes ? PASTE_OFF MOUSE_OFF : NULL,
                                 exit_attribute_mode, cursor_normal, exit_ca_mode};
    rescue.sequence[0] = '\0';
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++) {
        g_autofree char *part = g_strndup(parts[i], parts[i] ? strcspn(parts[i], "$") : 0);
        g_strlcat(rescue.sequence, part ? part : "", sizeof rescue.sequence); /* $ starts a delay */
    }
}

void terminal_rescue(void)
{
    if (!rescue.entered)
        return;
    terminal_write_raw(rescue.sequence, strlen(rescue.sequence));
    tcsetattr(STDIN_FILENO, TCSANOW, &rescue.modes);
}

static enum theme_palette choose_palette(void)
{
    const char *no_color = getenv("NO_COLOR");
    if ((no_color && *no_color) || !has_colors() || start_color() == ERR ||
        use_default_colors() == ERR || COLORS < 8)
        return PALETTE_NONE;
    /* Past 256, the numbers are red, green and blue values rather than the usual palette. */
    return COLORS == 256 ? PALETTE_256 : PALETTE_8;
}

/* On success the terminal's entry is loaded. */
static bool check_terminal(GError **error)
{
    if (!isatty(STDIN_FILENO) || !isatty(STDOUT_FILENO))
        return failure_set(error, EX_USAGE,
                           _("The reader needs a terminal. Over SSH use 'ssh -t'; in a script, "
                             "use 'popview list'."));
    const char *name = getenv("TERM");
    if (!name || !*name)
        return failure_set(error, EX_CONFIG,
                           _("TERM is not set. Set it to your kind of terminal, such as "
                             "TERM=xterm-256color."));
    int found;
    if (setupterm(name, STDOUT_FILENO, &found) == ERR)
        return failure_set(error, EX_CONFIG,
                           _("The terminal type '%s' is not known here. Install its terminfo "
                             "entry, or try TERM=xterm-256color."),
                           name);
    if (cursor_address)
        return true;
    del_curterm(cur_term);
    return failure_set(error, EX_CONFIG,
                       _("The terminal type '%s' cannot show a full screen. Use "
                         "another terminal, or 'popview list'."),
                       name);
}

/* A curses that does not take an entry from TERMINFO finds the usual one. */
static SCREEN *start_curses(void)
{
    g_autofree char *entry = terminfo_trimmed_entry(getenv("TERM"));
    g_autofree char *before = g_strdup(getenv("TERMINFO"));
    del_curterm(cur_term);
    setenv("TERMINFO", entry, true);
    SCREEN *screen = newterm(NULL, stdout, stdin);
    if (before)
        setenv("TERMINFO", before, true);
    else
        unsetenv("TERMINFO");
    return screen;
}

struct terminal *terminal_open(const struct theme *theme, GError **error)
{
    if (!check_terminal(error))
        return NULL;
    tcgetattr(STDIN_FILENO, &rescue.modes);
    SCREEN *screen = start_curses();
    if (!screen) {
        failure_set(error, EX_OSERR, _("The terminal cannot be set up. Check TERM."));
        return NULL;
    }
    /* Until it has left the screen once, ncurses cuts a paint into a write for each cursor move. */
    endwin();
    typeahead(-1);
    idlok(stdscr, TRUE);

    struct terminal *terminal = g_new0(struct terminal, 1);
    terminal->screen = screen;
    terminal->theme = *theme;
    terminal->palette = choose_palette();
    terminal->takes_modes = g_str_has_prefix(cursor_address, "\033[");
    prepare_rescue(terminal);
    terminal_enter(terminal);
    return terminal;
}

void terminal_close(struct terminal *terminal)
{
    if (!terminal)
        return;
    terminal_leave(terminal);
    delscreen(terminal->screen);
    g_free(terminal);
}

void terminal_leave(struct terminal *terminal)
{
    if (!rescue.entered)
        return;
    write_mode(terminal, terminal->mouse ? PASTE_OFF MOUSE_OFF : PASTE_OFF);
    endwin();
    rescue.entered = false;
}

void terminal_enter(struct terminal *terminal)
{
    rescue.entered = true;
    raw();
    noecho();
    nonl();
    terminal_invalidate();
    write_mode(terminal, PASTE_ON);
    if (terminal->mouse)
        write_mode(terminal, MOUSE_ON);
    /* Only a refresh brings curses back, and without one the next endwin would do nothing. */
    doupdate();
}

void terminal_pause(const char *message, int interrupt_fd)
{
    struct termios modes = rescue.modes;
    modes.c_lflag &= ~(tcflag_t)(ICANON | ECHO | ISIG);
    modes.c_cc[VMIN] = 1;
    modes.c_cc[VTIME] = 0;
    tcsetattr(STDIN_FILENO, TCSANOW, &modes);
    g_autofree char *local = text_to_locale(message);
    dprintf(STDOUT_FILENO, "\n%s", local);

    struct pollfd fds[] = {{STDIN_FILENO, POLLIN, 0}, {interrupt_fd, POLLIN, 0}};
    char key[64];
    if (poll(fds, G_N_ELEMENTS(fds), -1) > 0 && fds[0].revents &&
        read(STDIN_FILENO, key, sizeof key) > 0)
        dprintf(STDOUT_FILENO, "\n");
    tcsetattr(STDIN_FILENO, TCSANOW, &rescue.modes);
}

void terminal_set_mouse(struct terminal *terminal, bool wanted)
{
    if (terminal->mouse != wanted)
        write_mode(terminal, wanted ? MOUSE_ON : MOUSE_OFF);
    terminal->mouse = wanted;
}

void terminal_invalidate(void)
{
    struct winsize size;
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_row > 0 && size.ws_col > 0)
        resize_term(size.ws_row, size.ws_col);
    clearok(curscr, TRUE);
}

int terminal_height(void)
{
    return getmaxy(stdscr);
}

int terminal_width(void)
{
    return getmaxx(stdscr);
}

void terminal_begin_paint(struct terminal *terminal)
{
    terminal->cursor_y = -1;
    erase();
}

void terminal_show_cursor(struct terminal *terminal, int y, int x)
{
    terminal->cursor_y = y;
    terminal->cursor_x = x;
}

void terminal_end_paint(struct terminal *terminal)
{
    bool shown = terminal->cursor_y >= 0;
    /* A cursor that cannot be hidden rests in the corner. */
    bool rests = !shown && curs_set(0) != ERR;
    leaveok(stdscr, rests);
    move(shown ? terminal->cursor_y : terminal_height() - 1,
         shown ? terminal->cursor_x : terminal_width() - 1);
    refresh();
    if (shown)
        curs_set(1);
}

static attr_t curses_attributes(unsigned attributes)
{
    /* In the order of enum look_attribute. */
    const attr_t known[] = {A_BOLD, A_DIM, enter_italics_mode ? A_ITALIC : A_UNDERLINE, A_UNDERLINE,
                            A_REVERSE};
    attr_t result = A_NORMAL;
    for (size_t i = 0; i < G_N_ELEMENTS(known); i++)
        if (attributes & (1U << i))
            result |= known[i];
    return result;
}

static short colour_pair(struct look look)
{
    if (look.foreground == LOOK_DEFAULT && look.background == LOOK_DEFAULT)
        return 0;
    int pair = alloc_pair(look.foreground, look.background);
    return (short)MAX(pair, 0);
}

/* Takes one character with the marks that combine with it, and returns its width. */
static int take_cell(const char **text, const char *end, wchar_t cell[CCHARW_MAX + 1])
{
    size_t count = 0;
    int width = 0;
    while (*text < end) {
        wchar_t character;
        size_t length = mbrtowc(&character, *text, (size_t)(end - *text), &(mbstate_t){0});
        bool valid = length > 0 && length <= (size_t)(end - *text);
        int taken = valid ? wcwidth(character) : -1;
        if (taken != 0 && count > 0)
            break;
        *text += valid ? length : 1;
        if (taken != 0) {
            cell[count++] = taken < 0 ? L'?' : character;
            width = MAX(taken, 1);
        } else if (count > 0 && count < CCHARW_MAX)
            cell[count++] = character;
    }
    cell[count] = L'\0';
    return width;
}

int terminal_put(struct terminal *terminal, int y, int x, int end, unsigned style, const char *text,
                 size_t length)
{
    struct look look = theme_look(&terminal->theme, terminal->palette, style);
    attr_t attributes = curses_attributes(look.attributes);
    short pair = colour_pair(look);
    g_autofree char *local = text_to_screen(text, length);
    const char *stop = local + strlen(local);
    for (const char *next = local; next < stop && x < end;) {
        wchar_t characters[CCHARW_MAX + 1];
        int width = take_cell(&next, stop, characters);
        if (width == 0 || x + width > end)
            break;
        cchar_t cell;
        setcchar(&cell, characters, attributes, pair, NULL);
        mvadd_wch(y, x, &cell);
        x += width;
    }
    return x;
}
