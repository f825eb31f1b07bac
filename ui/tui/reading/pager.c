#include "tui/reading/pager.h"

#include "base/i18n.h"
#include "config/account.h"
#include "mail/charset.h"
#include "mail/message.h"
#include "tui/frame/host.h"
#include "tui/frame/prompt.h"
#include "tui/reading/links_view.h"
#include "tui/reading/parts_view.h"
#include "tui/reading/progress.h"
#include "tui/reading/text_pane.h"

enum {
    MOST_CHARSETS = 26, /* one for each letter */
    KEY_AUTOMATIC = '0',
    KEY_OTHER = '1'
};

struct pager {
    struct text_pane pane;
    struct inbox *inbox;
    struct reading *reading;
    struct mail_render_options options;
    unsigned table_width; /* what options.width should become */
    bool starts_over;     /* the next document shows something else, so the place means nothing */
};

static const char *key_for(const struct pager *pager, enum action action)
{
    return frame_key_name(pager->pane.view.frame, CONTEXT_PAGER, action);
}

static void render_again(struct pager *pager)
{
    pager->options.width = pager->table_width;
    reading_set_options(pager->reading, &pager->options);
}

/* Only HTML depends on the width. */
static void fit_tables(struct pager *pager)
{
    if (pager->reading && pager->table_width != pager->options.width &&
        reading_facts(pager->reading)->shows_html)
        render_again(pager);
}

static void update(struct view *view)
{
    struct pager *pager = (struct pager *)view;
    struct document *document = reading_take_document(pager->reading);
    if (!document)
        return;
    if (pager->starts_over)
        view->scroll.top = 0;
    pager->starts_over = false;
    text_pane_show(&pager->pane, document);
    fit_tables(pager);
    frame_repaint(view->frame);
}

/* Why the text is not all there, and what to do about it; or NULL. The caller frees it. */
static char *explain_shortfall(const struct pager *pager)
{
    struct reading_status status = reading_status(pager->reading);
    const char *again = key_for(pager, ACTION_FETCH_AGAIN);
    if (status.state == READING_FAILED)
        return g_strdup_printf(_("%s\nThis is not the whole message. Press %s to try again."),
                               status.error, again);
    if (status.state == READING_CANCELLED)
        return g_strdup_printf(_("Cancelled: this is only the start. Press %s to fetch it all."),
                               again);
    if (status.state == READING_WHOLE && status.maybe_short)
        return g_strdup_printf(_("The server sent less than it listed. Press %s to fetch it by "
                                 "RETR, which some servers take as leave to delete it."),
                               again);
    if (reading_facts(pager->reading)->limited && !pager->options.raw)
        return g_strdup_printf(_("This message passes a limit. Press %s for its raw text."),
                               key_for(pager, ACTION_SOURCE));
    return NULL;
}

/* Takes the rows for note from the bottom of area, but no more than half. */
static struct area take_note_area(struct area *area, const char *note)
{
    struct area unseen = area_inset(*area, 1);
    unseen.height = 0;
    int rows = note ? draw_paragraph(unseen, STYLE_PLAIN, note) : 0;
    return area_inset(area_take_bottom(area, MIN(rows, area->height / 2)), 1);
}

static void lay_out(struct view *view, struct area area)
{
    struct pager *pager = (struct pager *)view;
    g_autofree char *note = pager->reading ? explain_shortfall(pager) : NULL;
    take_note_area(&area, note);
    view->scroll.height = (size_t)area.height;
    text_pane_lay_out(view, area);
    pager->table_width = text_pane_table_width(area);
    fit_tables(pager);
}

static void draw(struct view *view, struct area area)
{
    const struct pager *pager = (struct pager *)view;
    g_autofree char *note = explain_shortfall(pager);
    if (note)
        draw_paragraph(take_note_area(&area, note), STYLE_WARNING, note);
    text_pane_draw(view, area);
    if (reading_status(pager->reading).state == READING_TRANSFERRING) {
        int row = (int)(scroll_end(&view->scroll) - view->scroll.top);
        struct pen pen = draw_row(area_inset(area, 1), row, STYLE_PLAIN);
        pen_text(&pen, STYLE_FAINT, _("[The rest is on its way.]"));
    }
}

static const char *name_form(const struct pager *pager)
{
    const struct mail_render_facts *facts = reading_facts(pager->reading);
    if (pager->options.raw)
        return _("raw text");
    if (facts->shows_html)
        return "HTML";
    return facts->has_alternatives ? _("plain text") : NULL;
}

static void show_status(struct view *view, struct bar *bar)
{
    const struct pager *pager = (struct pager *)view;
    struct inbox_row row = inbox_row(pager->inbox, view->message);
    if (row.gone || row.marked)
        bar_add(bar, ALIGN_LEFT, BAR_VITAL, STYLE_ALERT, " %s ",
                row.gone ? _("no longer on the server") : _("marked for deletion"));
    const char *sender = *row.from_name ? row.from_name : row.from_addr;
    if (*sender && *row.subject)
        bar_add(bar, ALIGN_LEFT, BAR_ELASTIC, STYLE_PLAIN, "%s %s %s", sender, glyph(GLYPH_DOT),
                row.subject);
    else
        bar_add(bar, ALIGN_LEFT, BAR_ELASTIC, STYLE_PLAIN, "%s%s", sender, row.subject);
    if (pager->options.charset)
        bar_add(bar, ALIGN_RIGHT, BAR_USEFUL, STYLE_PLAIN, "%s", pager->options.charset);
    if (name_form(pager))
        bar_add(bar, ALIGN_RIGHT, BAR_USEFUL, STYLE_PLAIN, "%s", name_form(pager));
    progress_add(bar, view, pager->reading);
}

/* ---- Another charset ---- */

static void read_as(struct pager *pager, const char *charset)
{
    pager->options.charset = charset;
    render_again(pager);
}

static void on_charset_name(void *context, const char *text)
{
    struct pager *pager = context;
    g_autofree char *name = g_strstrip(g_strdup(text ? text : ""));
    if (!*name)
        return;
    /* Interned, because a rendering may outlast the pager. */
    if (mail_charset_known(name))
        read_as(pager, g_intern_string(name));
    else
        frame_say(pager->pane.view.frame, MESSAGE_ERROR,
                  _("There is no charset named %s. 'iconv -l' lists the names."), name);
}

static void on_charset_key(void *context, char key)
{
    struct pager *pager = context;
    size_t count;
    if (key == KEY_OTHER)
        prompt_line(pager->pane.view.frame, &(struct line_prompt){.label = _("Charset:"),
                                                                  .history = "charset",
                                                                  .done = on_charset_name,
                                                                  .context = pager});
    else if (key)
        read_as(pager, key == KEY_AUTOMATIC ? NULL : mail_charsets(&count)[key - 'a'].name);
}

static void ask_for_charset(struct pager *pager)
{
    size_t count;
    const struct mail_charset *charsets = mail_charsets(&count);
    count = MIN(count, MOST_CHARSETS);
    struct choice choices[MOST_CHARSETS + 2];
    g_autoptr(GPtrArray) labels = g_ptr_array_new_with_free_func(g_free);
    for (size_t i = 0; i < count; i++) {
        g_ptr_array_add(labels,
                        g_strdup_printf("%s (%s)", _(charsets[i].description), charsets[i].name));
        choices[i] = (struct choice){(char)('a' + i), labels->pdata[i]};
    }
    choices[count++] = (struct choice){KEY_AUTOMATIC, _("automatic")};
    choices[count++] = (struct choice){KEY_OTHER, _("another")};
    prompt_choose(pager->pane.view.frame, _("Read in which charset?"), choices, count,
                  on_charset_key, pager);
}

/* ---- Keys ---- */

static void toggle(struct pager *pager, bool *option)
{
    *option = !*option;
    pager->starts_over = true;
    render_again(pager);
}

static void toggle_html(struct pager *pager)
{
    const struct mail_render_facts *facts = reading_facts(pager->reading);
    bool whole = reading_status(pager->reading).state == READING_WHOLE;
    if (whole && !pager->options.raw && !facts->has_alternatives) {
        frame_say(pager->pane.view.frame, MESSAGE_INFO,
                  facts->shows_html ? _("This message comes only as HTML.")
                                    : _("This message has no HTML version."));
        return;
    }
    pager->options.raw = false;
    toggle(pager, &pager->options.prefer_html);
}

static void open_links(struct pager *pager)
{
    struct frame *frame = pager->pane.view.frame;
    if (document_link_count(pager->pane.document) > 0)
        links_view_open(frame, pager->pane.document, text_pane_first_link(&pager->pane));
    else if (reading_status(pager->reading).state == READING_WHOLE)
        frame_say(frame, MESSAGE_INFO, _("This message has no links."));
    else
        frame_say(frame, MESSAGE_INFO, _("There are no links in what has come so far."));
}

static void fetch_again(struct pager *pager)
{
    struct reading_status status = reading_status(pager->reading);
    if (status.state == READING_WHOLE && !status.maybe_short)
        frame_say(pager->pane.view.frame, MESSAGE_INFO, _("The whole message is here."));
    else
        reading_retry(pager->reading);
}

static bool act(struct view *view, enum action action)
{
    struct pager *pager = (struct pager *)view;
    switch (action) {
    case ACTION_HEADERS:
        toggle(pager, &pager->options.all_headers);
        return true;
    case ACTION_SOURCE:
        toggle(pager, &pager->options.raw);
        return true;
    case ACTION_TOGGLE_HTML:
        toggle_html(pager);
        return true;
    case ACTION_CHARSET:
        ask_for_charset(pager);
        return true;
    case ACTION_LINKS:
        open_links(pager);
        return true;
    case ACTION_PARTS:
        parts_view_open(view->frame, pager->reading, &pager->options,
                        inbox_account(pager->inbox)->reader.save_dir);
        return true;
    case ACTION_FETCH_AGAIN:
        fetch_again(pager);
        return true;
    case ACTION_CANCEL:
        return progress_cancel(pager->reading);
    default:
        return false;
    }
}

static bool offers(struct view *view, enum action action)
{
    const struct pager *pager = (struct pager *)view;
    if (action == ACTION_TOGGLE_HTML)
        return reading_facts(pager->reading)->has_alternatives;
    return action != ACTION_LINKS || document_link_count(pager->pane.document) > 0;
}

static void free_pager(struct view *view)
{
    struct pager *pager = (struct pager *)view;
    reading_close(pager->reading);
    text_pane_clear(&pager->pane);
    g_free(pager);
}

void pager_open(struct frame *frame, struct inbox *inbox, popview_id id)
{
    static const struct view_ops ops = {.context = CONTEXT_PAGER,
                                        .layout = lay_out,
                                        .draw = draw,
                                        .status = show_status,
                                        .act = act,
                                        .offers = offers,
                                        .matches = text_pane_matches,
                                        .update = update,
                                        .free = free_pager};
    const struct reader_settings *settings = &inbox_account(inbox)->reader;
    struct pager *pager = g_new0(struct pager, 1);
    struct view *view = &pager->pane.view;
    pager->inbox = inbox;
    view_push(frame, view, &ops);
    view->message = id;
    /* The first rendering needs the width. */
    frame_lay_out(frame);
    pager->options =
        (struct mail_render_options){.prefer_html = settings->prefer == READER_PREFER_HTML,
                                     .html_filter = settings->html_filter,
                                     .width = pager->table_width};
    pager->reading = reading_open(inbox, id, &pager->options);
    update(view);
}
