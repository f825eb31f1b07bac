/* Signals, as events for the loop. They belong to the process, so there is no handle. */
#ifndef TUI_FRAME_SIGNALS_H
#define TUI_FRAME_SIGNALS_H

#include <glib.h>
#include <stdbool.h>

struct signal_news {
    int ending; /* the signal that asks popview to end, or 0 */
    bool resized;
    bool stop_wanted;
    bool continued;
};

/* rescue runs in a handler, when the process is about to die without cleaning up. */
bool signals_start(void (*rescue)(void), GError **error);
void signals_stop(void);

/* Readable when there is news. */
int signals_fd(void);

/* ending stays set; the rest is told once. */
struct signal_news signals_take(void);
bool signals_ending(void);

/* While another program has the terminal, Ctrl-Z must stop popview along with it. */
void signals_catch_stop(bool wanted);

#endif
