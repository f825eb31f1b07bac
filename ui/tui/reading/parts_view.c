#include "tui/reading/parts_view.h"

#include "base/i18n.h"
#include "support/file.h"
#include "support/format.h"
#include "tui/frame/frame.h"
#include "tui/frame/prompt.h"
#include "tui/reading/part_runner.h"
#include "tui/reading/progress.h"

enum {
    BRANCH_COLUMNS = 3,
    DEEPEST_BRANCH = 8, /* of those that are drawn */
    SIZE_COLUMNS = 6,
    GAP = 2
};

struct parts_view {
    struct view view;
    struct reading *reading;
    struct part_runner *runner;
    const char *save_dir;
    char *folder;        /* where Enter alone saves */
    enum part_task task; /* that the open prompt is for */
    int tree_width;
    size_t file_count;
};

static const struct part_row *row_at(const struct parts_view *parts, size_t index)
{
    return &g_array_index(part_runner_rows(parts->runner), struct part_row, index);
}

/* Takes in the rows once they have come, and selects the first file. */
static void lay_out(struct view *view, struct area area G_GNUC_UNUSED)
{
    struct parts_view *parts = (struct parts_view *)view;
    const GArray *rows = part_runner_rows(parts->runner);
    if (!rows || view->scroll.count > 0)
        return;
    view->scroll.count = rows->len;
    for (size_t i = rows->len; i-- > 0;) {
        const struct part_row *row = row_at(parts, i);
        int width = (int)MIN(row->depth, DEEPEST_BRANCH) * BRANCH_COLUMNS + columns_of(row->type);
        parts->tree_width = MAX(parts->tree_width, width);
        if (row->is_file || (parts->file_count == 0 && !row->is_multipart))
            view->scroll.cursor = i;
        parts->file_count += row->is_file;
    }
}

/* Draws the columns of row's ancestors first, and then its own. */
static void draw_branches(const struct parts_view *parts, struct pen *pen,
                          const struct part_row *row, unsigned level)
{
    if (row->depth == 0 || level == DEEPEST_BRANCH)
        return;
    draw_branches(parts, pen, row_at(parts, row->parent), level + 1);
    struct pen column = *pen;
    pen_skip(pen, BRANCH_COLUMNS);
    if (level > 0) {
        pen_repeat(&column, STYLE_RULE, GLYPH_VERTICAL, !row->is_last);
        return;
    }
    pen_repeat(&column, STYLE_RULE, row->is_last ? GLYPH_LAST_BRANCH : GLYPH_BRANCH, 1);
    pen_repeat(&column, STYLE_RULE, GLYPH_HORIZONTAL, 1);
}

static void draw_part(const struct parts_view *parts, struct area area, size_t index)
{
    const struct scroll *scroll = &parts->view.scroll;
    const struct part_row *row = row_at(parts, index);
    struct pen pen = draw_item(area, (int)(index - scroll->top), index == scroll->cursor);
    pen_skip(&pen, 1);
    struct pen tree = pen;
    pen_skip(&pen, MIN(parts->tree_width, area.width * 2 / 5));
    tree.end = pen.x;
    draw_branches(parts, &tree, row, 0);
    pen_text(&tree, row->is_multipart ? STYLE_FAINT : STYLE_PLAIN, row->type);
    pen_field(&pen, STYLE_SIZE, row->is_multipart ? "" : format_size(row->size).text,
              GAP + SIZE_COLUMNS, ALIGN_RIGHT);
    pen_skip(&pen, GAP);
    pen_text(&pen, row->is_file ? STYLE_BOLD : STYLE_PLAIN, row->name);
}

static void draw(struct view *view, struct area area)
{
    const struct parts_view *parts = (struct parts_view *)view;
    for (size_t i = view->scroll.top; i < scroll_end(&view->scroll); i++)
        draw_part(parts, area, i);
    struct reading_status status = reading_status(parts->reading);
    if (status.state == READING_TRANSFERRING) {
        draw_placard(area, STYLE_FAINT, _("The parts are listed once the whole message is here."),
                     NULL);
    } else if (status.state == READING_CANCELLED || status.state == READING_FAILED) {
        g_autofree char *advice =
            g_strdup_printf(_("Go back, and press %s to fetch all of it."),
                            frame_key_name(view->frame, CONTEXT_PAGER, ACTION_FETCH_AGAIN));
        draw_placard(area, STYLE_WARNING, _("This is not the whole message."), advice);
    }
}

static void show_status(struct view *view, struct bar *bar)
{
    const struct parts_view *parts = (struct parts_view *)view;
    bar_add(bar, ALIGN_LEFT, BAR_ELASTIC, STYLE_PLAIN, "%s", context_title(CONTEXT_PARTS));
    if (parts->file_count > 0)
        bar_add(bar, ALIGN_LEFT, BAR_USEFUL, STYLE_PLAIN,
                P_("%zu file", "%zu files", parts->file_count), parts->file_count);
    if (part_runner_is_busy(parts->runner))
        bar_add(bar, ALIGN_RIGHT, BAR_VITAL, STYLE_BOLD, "%s", _("working"));
    progress_add(bar, view, parts->reading);
}

static void on_folder(void *context, const char *text)
{
    struct parts_view *parts = context;
    if (!text)
        return;
    g_autofree char *typed = g_strstrip(g_strdup(text));
    if (*typed) {
        g_autofree char *path = file_expand_home(typed);
        g_free(parts->folder);
        parts->folder = parts->save_dir && !g_path_is_absolute(path)
                            ? g_build_filename(parts->save_dir, path, NULL)
                            : g_steal_pointer(&path);
    }
    part_runner_start(parts->runner, parts->task, parts->view.scroll.cursor, parts->folder);
}

static void ask_for_folder(struct parts_view *parts, enum part_task task)
{
    size_t count = task == PART_SAVE_ALL ? parts->file_count : 1;
    if (count == 0) {
        frame_say(parts->view.frame, MESSAGE_INFO,
                  _("No part has a file name. Press %s to save the selected one."),
                  frame_key_name(parts->view.frame, CONTEXT_PARTS, ACTION_SAVE));
        return;
    }
    g_autofree char *label = g_strdup_printf(
        P_("Save %zu file in the folder:", "Save %zu files in the folder:", count), count);
    g_autofree char *note =
        g_strdup_printf(_("Enter alone saves in %s. No file is overwritten."), parts->folder);
    parts->task = task;
    prompt_line(parts->view.frame, &(struct line_prompt){.label = label,
                                                         .kind = PROMPT_PATH,
                                                         .note = note,
                                                         .history = "folder for parts",
                                                         .base = parts->save_dir,
                                                         .done = on_folder,
                                                         .context = parts});
}

static void on_command(void *context, const char *text)
{
    struct parts_view *parts = context;
    if (text && *text)
        part_runner_start(parts->runner, PART_SPOOL, parts->view.scroll.cursor, text);
}

static bool works_on_parts(enum action action)
{
    return action == ACTION_OPEN || action == ACTION_SAVE || action == ACTION_SAVE_ALL ||
           action == ACTION_PIPE;
}

static bool act(struct view *view, enum action action)
{
    struct parts_view *parts = (struct parts_view *)view;
    if (!works_on_parts(action))
        return action == ACTION_CANCEL && progress_cancel(parts->reading);
    if (view->scroll.count == 0)
        frame_say(view->frame, MESSAGE_INFO,
                  _("The parts are listed once the whole message is here."));
    else if (part_runner_is_busy(parts->runner))
        frame_say(view->frame, MESSAGE_INFO, _("Wait until the last part is done."));
    else if (action == ACTION_OPEN)
        part_runner_start(parts->runner, PART_OPEN, view->scroll.cursor, NULL);
    else if (action == ACTION_PIPE)
        prompt_line(view->frame, &(struct line_prompt){.label = _("Pipe the part to:"),
                                                       .history = "pipe",
                                                       .done = on_command,
                                                       .context = parts});
    else
        ask_for_folder(parts, action == ACTION_SAVE ? PART_SAVE : PART_SAVE_ALL);
    return true;
}

static bool offers(struct view *view, enum action action)
{
    if (action == ACTION_SAVE_ALL)
        return ((struct parts_view *)view)->file_count > 0;
    return !works_on_parts(action) || view->scroll.count > 0;
}

static void free_view(struct view *view)
{
    struct parts_view *parts = (struct parts_view *)view;
    part_runner_free(parts->runner);
    g_free(parts->folder);
    g_free(parts);
}

void parts_view_open(struct frame *frame, struct reading *reading,
                     const struct mail_render_options *options, const char *save_dir)
{
    static const struct view_ops ops = {.context = CONTEXT_PARTS,
                                        .selects = true,
                                        .layout = lay_out,
                                        .draw = draw,
                                        .status = show_status,
                                        .act = act,
                                        .offers = offers,
                                        .free = free_view};
    struct parts_view *parts = g_new0(struct parts_view, 1);
    parts->reading = reading;
    parts->save_dir = save_dir;
    parts->folder = save_dir ? g_strdup(save_dir) : g_get_current_dir();
    view_push(frame, &parts->view, &ops);
    parts->runner = part_runner_new(&parts->view, reading, options);
}
