/* The tree of a message's parts: to read, open, save or pipe them. */
#ifndef TUI_READING_PARTS_VIEW_H
#define TUI_READING_PARTS_VIEW_H

struct frame;
struct mail_render_options;
struct reading;

/* reading and save_dir, which is NULL for the current folder, must outlive the view. */
void parts_view_open(struct frame *frame, struct reading *reading,
                     const struct mail_render_options *options, const char *save_dir);

#endif
