/* The screen and its one event loop, as views and background jobs use them. */
#ifndef TUI_FRAME_FRAME_H
#define TUI_FRAME_FRAME_H

#include <glib.h>
#include <poll.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "tui/frame/action.h"

struct frame;

/* ---- Painting. Keys, prompts, messages and changes of view repaint by themselves. ---- */

void frame_repaint(struct frame *frame);

/* For progress: at most ten times a second. */
void frame_repaint_soon(struct frame *frame);

/*
 * Counts the paints that no key was ahead of. Once it has grown, every key to come was typed with
 * the screen as it is now, or a later one, in view.
 */
uint64_t frame_sightings(const struct frame *frame);

/* Whether the keys were typed before there was a screen: at a start, or during another program. */
bool frame_keys_are_blind(const struct frame *frame);

/* The kind of the screen on top. */
enum context frame_context(const struct frame *frame);

/* ---- Messages ---- */

enum message_level {
    MESSAGE_INFO,
    MESSAGE_SUCCESS,
    MESSAGE_WARNING,
    MESSAGE_ERROR
};

/* Shows whole sentences at the bottom, wrapped however long they are, until the next key. */
void frame_say(struct frame *frame, enum message_level level, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* Takes back a message that no longer holds. */
void frame_unsay(struct frame *frame, const char *text);

/* The first key for an action on a screen, such as "Ctrl-G", to name in a sentence. */
const char *frame_key_name(const struct frame *frame, enum context context, enum action action);

/* ---- Work beside the keys ---- */

#define WATCH_MAX_FDS 16

struct watch_ops {
    /* These two are asked before every poll, and may be NULL. A timeout of -1 is none. */
    size_t (*fds)(void *context, struct pollfd fds[WATCH_MAX_FDS]);
    int (*timeout)(void *context);
    /* Called when a descriptor is ready or the timeout is over. May call any frame function. */
    void (*process)(void *context);
};

void frame_watch(struct frame *frame, const struct watch_ops *ops, void *context);
void frame_unwatch(struct frame *frame, const void *context);

/* ---- The terminal ---- */

/* Hands the terminal back as it was found, for a program in the foreground: see shell_run. */
void frame_suspend(struct frame *frame);

/* Takes it again. With pause, first waits for a key, so that the program's output can be read. */
void frame_resume(struct frame *frame, bool pause);

/* Sends a control sequence, such as OSC 52, as it is. It must not draw or move the cursor. */
void frame_write_raw(struct frame *frame, const char *bytes, size_t length);

#endif
