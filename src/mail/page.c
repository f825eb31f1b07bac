#include "mail/page.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "base/i18n.h"
#include "html/html.h"
#include "mail/armor.h"
#include "mail/body.h"
#include "mail/bounds.h"
#include "support/failure.h"
#include "support/file.h"
#include "support/format.h"
#include "support/shell.h"

struct page page_new(const struct mail_message *message, const struct mail_render_options *options)
{
    return (struct page){
        .message = message,
        .options = options,
        .document = document_new(),
        .hints = {.forced = charset_from_label(span_of(options->charset ? options->charset : "")),
                  .fallback = message->hints.fallback,
                  .cut = options->partial},
        .room = MAIL_TEXT_MAX,
        .html_deadline = g_get_monotonic_time() + (int64_t)MAIL_HTML_SECONDS_MAX * G_USEC_PER_SEC,
    };
}

bool page_is_done(const struct page *page)
{
    return page->full || (page->options->cancel && atomic_load(page->options->cancel));
}

static G_GNUC_PRINTF(2, 0) void add_notice(struct page *page, const char *format, va_list arguments)
{
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    if (page->quiet)
        return;
    document_add_gap(page->document);
    document_add_line(page->document, DOCUMENT_NOTICE, text);
    document_add_gap(page->document);
}

void page_notice(struct page *page, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_notice(page, format, arguments);
    va_end(arguments);
}

void page_limit(struct page *page, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_notice(page, format, arguments);
    va_end(arguments);
    page->facts.limited = true;
}

void page_charge(struct page *page, size_t size, bool cut)
{
    if ((cut || size > page->room) && !page->full) {
        page_limit(page,
                   _("[This text passes the limit of %s or %d lines, and is cut short. Save it to "
                     "read all of it.]"),
                   format_size(MAIL_TEXT_MAX).text, MAIL_LINES_MAX);
        page->full = true;
    }
    page->room -= MIN(size, page->room);
}

/* The part of a body that fits the page. */
static struct span admit(struct page *page, const struct body *body)
{
    struct span text = span_of_string(body->text);
    struct span rest = text;
    size_t lines = document_line_count(page->document);
    size_t most = body->cut ? MIN(lines + MAIL_EXCERPT_LINES_MAX, MAIL_LINES_MAX) : MAIL_LINES_MAX;
    for (struct span line; lines < most && span_next_line(&rest, &line);)
        lines++;
    page_charge(page, MIN(text.length, page->room), body->cut || rest.length);
    return span_head(text, text.length - rest.length);
}

static struct span skip_empty_lines(struct span text)
{
    struct span line;
    for (struct span rest = text; span_next_line(&rest, &line) && !span_trim(line).length;)
        text = rest;
    return text;
}

static void add_plain(struct page *page, struct span text)
{
    text = skip_empty_lines(text);
    document_add_plain(page->document, text.data, text.length);
}

static void add_signed(struct page *page, struct span text)
{
    g_autoptr(GString) plain = g_string_sized_new(text.length);
    for (struct span line; span_next_line(&text, &line);) {
        span_append(plain, armor_unescape(line));
        g_string_append_c(plain, '\n');
    }
    page_notice(page, _("[Signed with %s. The signature was not checked.]"), "OpenPGP");
    add_plain(page, span_of_string(plain));
}

static void add_sections(struct page *page, struct span text)
{
    enum armor_kind before = ARMOR_NONE;
    for (struct armor_section section; armor_next(&text, &section); before = section.kind) {
        if (before == ARMOR_SIGNED && span_trim(section.text).length)
            page_notice(page, _("[End of the signed text]"));
        if (section.kind == ARMOR_ENCRYPTED)
            page_notice(page, _("[Encrypted with %s. popview does not decrypt mail.]"), "OpenPGP");
        if (section.kind == ARMOR_SIGNED)
            add_signed(page, section.text);
        else
            add_plain(page, section.text);
    }
}

static bool run_filter(const char *filter, struct span html, GString *output, GError **error)
{
    int input = file_open_anonymous(NULL);
    int null = open("/dev/null", O_WRONLY | O_CLOEXEC);
    struct shell_command command = {
        .line = filter, .input_fd = input, .error_fd = null, .detached = true};
    bool ready = input >= 0 && null >= 0 && file_write_all(input, html.data, html.length) &&
                 lseek(input, 0, SEEK_SET) == 0;
    bool done = ready ? shell_capture(&command, MAIL_TEXT_MAX, MAIL_FILTER_SECONDS_MAX * 1000,
                                      output, error)
                      : failure_set(error, EX_IOERR, _("Cannot write a temporary file: %s."),
                                    g_strerror(errno));
    file_close(&input);
    file_close(&null);
    return done;
}

static bool add_filtered(struct page *page, struct span html)
{
    g_autoptr(GString) output = g_string_new(NULL);
    g_autoptr(GError) error = NULL;
    if (!run_filter(page->options->html_filter, html, output, &error)) {
        page_notice(page, _("[html-filter failed, so popview shows the HTML itself. %s]"),
                    error->message);
        return false;
    }
    add_plain(page, span_of_string(output));
    return true;
}

/* One deadline for all parts, or each of thousands could take its full time. */
static void add_html(struct page *page, struct span html)
{
    page->facts.shows_html = true;
    if (html.length > HTML_SIZE_MAX && !page->options->html_filter)
        page_limit(page, _("[This HTML passes the limit of %s, so only its words are shown.]"),
                   format_size(HTML_SIZE_MAX).text);
    bool in_time = g_get_monotonic_time() < page->html_deadline;
    if (in_time && page->options->html_filter && add_filtered(page, html))
        return;
    if (!in_time) {
        g_autofree char *words = html_strip(html.data, html.length, MAIL_TEXT_MAX);
        add_plain(page, span_of(words));
    }
    struct html_options options = {.width = page->options->width, .cancel = page->options->cancel};
    if (!in_time ||
        html_render(page->document, html.data, html.length, &options) == HTML_TOO_COMPLEX)
        page_limit(page, _("[This HTML is too complex to lay out, so only its words are shown.]"));
}

static void note_charset(struct page *page, struct charset charset)
{
    if (!page->facts.charset[0])
        g_strlcpy(page->facts.charset, charset.name, sizeof page->facts.charset);
}

static struct body read_body(const struct page *page, const struct part *part, uint64_t size)
{
    return body_of_part(part, &page->hints,
                        size > page->room ? MIN(page->room, MAIL_EXCERPT_MAX) : page->room);
}

bool page_add_text(struct page *page, const struct part *part)
{
    struct body body = read_body(page, part, part->info.size);
    bool is_text = !body.is_binary || page->hints.forced.name[0];
    if (is_text) {
        note_charset(page, body.charset);
        document_add_gap(page->document);
        if (body.is_html)
            add_html(page, admit(page, &body));
        else
            add_sections(page, admit(page, &body));
    }
    body_clear(&body);
    return is_text;
}

void page_add_source(struct page *page, const struct source *source, struct range range)
{
    struct part whole = {.content = {.source = source, .range = range}};
    struct body body = read_body(page, &whole, range.end - range.start);
    note_charset(page, body.charset);
    struct span rest = admit(page, &body);
    for (struct span line; span_next_line(&rest, &line);) {
        document_begin_line(page->document, (struct document_format){0});
        document_append(page->document, line.data, line.length, DOCUMENT_PLAIN);
    }
    body_clear(&body);
}
