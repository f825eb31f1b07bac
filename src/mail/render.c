/* A message, or one of its parts, as a document. */
#include "base/i18n.h"
#include "mail/bounds.h"
#include "mail/header.h"
#include "mail/heading.h"
#include "mail/page.h"
#include "mail/plan.h"
#include "support/format.h"
#include "text/print.h"

enum {
    NAMES_IN_HEADER = 5,
    SCREENFUL = 400,
    RESOURCES_LISTED = 3
};

static void add_heading(struct page *page, struct span block)
{
    struct charset_hints hints = page->message->hints;
    hints.forced = page->hints.forced;
    hints.guessed = charset_guess(block);
    if (page->options->all_headers)
        heading_add_all(page->document, block, &hints);
    else
        heading_add_brief(page->document, block, &hints);
}

static bool is_long(const struct page *page, const struct plan *plan)
{
    uint64_t size = 0;
    for (size_t i = 0; i < plan->steps->len; i++)
        if (plan_step(plan, i).kind == STEP_TEXT)
            size += mail_part_at(page->message, plan_step(plan, i).index)->size;
    return size > SCREENFUL;
}

/* For a long text, after which the notes on them may be pages away. */
static void add_attachment_names(struct page *page, const struct plan *plan)
{
    g_autoptr(GString) names = g_string_new(NULL);
    size_t count = 0;
    for (size_t i = 0; i < plan->steps->len && count <= NAMES_IN_HEADER; i++) {
        struct step step = plan_step(plan, i);
        const char *name = mail_part_at(page->message, step.index)->name;
        if (step.kind != STEP_ATTACHMENT || !name)
            continue;
        g_string_append_printf(names, "%s%s", count ? ", " : "",
                               count < NAMES_IN_HEADER ? name : "...");
        count++;
    }
    if (count)
        document_add_header(page->document, _("Attached"), names->str);
}

static void add_excess(struct page *page)
{
    struct excess excess = page->message->excess;
    if (excess.header)
        page_limit(page,
                   _("[Headers pass the limit of %s. The rest of them is only in the raw text.]"),
                   format_size(MAIL_HEADER_MAX).text);
    if (excess.depth)
        page_limit(page,
                   _("[Parts are nested past the limit of %d levels. Deeper ones are only in the "
                     "raw text.]"),
                   MAIL_DEPTH_MAX);
    if (excess.parts)
        page_limit(
            page,
            _("[This message passes the limit of %d parts. The rest is only in the raw text.]"),
            MAIL_PARTS_MAX);
    if (excess.enclosed)
        page_limit(page, _("[An enclosed part passes the limit of %s. Save it to read it.]"),
                   format_size(MAIL_ENCLOSED_MAX).text);
}

static bool ends_in(const struct document *document, enum document_kind kind)
{
    size_t count = document_line_count(document);
    return count && document_line_at(document, count - 1).format.kind == kind;
}

static void add_note(struct page *page, const char *text)
{
    if (!ends_in(page->document, DOCUMENT_ATTACHMENT))
        document_add_gap(page->document);
    document_add_line(page->document, DOCUMENT_ATTACHMENT, text);
}

static void add_attachment(struct page *page, size_t index)
{
    const struct mail_part *part = mail_part_at(page->message, index);
    const char *name = part->name ? part->name : part->title;
    g_autoptr(GString) text = g_string_new("[");
    if (name)
        g_string_append_printf(text, "%s: ", name);
    g_string_append(text, part->type);
    if (!page->options->partial)
        g_string_append_printf(text, ", %s", format_size(part->size).text);
    add_note(page, g_string_append_c(text, ']')->str);
}

/* Returns how many steps that took: a long run of them is only counted. */
static size_t add_resources(struct page *page, const struct plan *plan, size_t first)
{
    size_t count = 0;
    while (first + count < plan->steps->len && plan_step(plan, first + count).kind == STEP_RESOURCE)
        count++;
    if (count <= RESOURCES_LISTED) {
        add_attachment(page, plan_step(plan, first).index);
        return 1;
    }
    g_autofree char *text =
        g_strdup_printf(P_("[%zu embedded image]", "[%zu embedded images]", count), count);
    add_note(page, text);
    return count;
}

static void add_rule(struct page *page)
{
    document_trim(page->document);
    if (ends_in(page->document, DOCUMENT_RULE))
        return;
    document_add_gap(page->document);
    document_add_line(page->document, DOCUMENT_RULE, "");
}

static void add_enclosed_heading(struct page *page, const char *title, struct span block)
{
    add_rule(page);
    document_add_line(page->document, DOCUMENT_NOTICE, title);
    page_charge(page, block.length, false);
    add_heading(page, block);
}

static void add_enclosed(struct page *page, size_t index)
{
    g_autoptr(GString) block = tree_headers(tree_part(page->message, index + 1));
    add_enclosed_heading(page, _("[Enclosed message]"), span_of_string(block));
}

static void add_returned_headers(struct page *page, const struct part *part)
{
    bool cut = false;
    g_autoptr(GString) text = transfer_read(&part->content, MAIL_HEADER_MAX, &cut);
    add_enclosed_heading(page, _("[Headers of the original message]"),
                         header_layout(span_of_string(text), true).block);
}

/* What a text that is not simply the message's own is, if its type tells. */
static const char *title_of_type(const char *type)
{
    static const char *const titles[][2] = {
        {"delivery-status", N_("[Delivery report]")},
        {"disposition-notification", N_("[Read receipt]")},
        {"feedback-report", N_("[Abuse report]")},
        {"message/external-body", N_("[A reference to content that is kept elsewhere]")},
        {"message/partial", N_("[One piece of a message that was sent in several]")},
        {"text/calendar", N_("[Calendar entry]")},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(titles); i++)
        if (g_str_has_suffix(type, titles[i][0]))
            return _(titles[i][1]);
    return NULL;
}

static void add_text(struct page *page, struct step step, bool alone)
{
    struct part part = plan_text_part(page->message, step);
    const char *title = title_of_type(part.info.type);
    if (part.kind == PART_FIELDS && g_str_has_suffix(part.info.type, "headers") && !alone) {
        add_returned_headers(page, &part);
        return;
    }
    if (title)
        page_notice(page, "%s", title);
    else if (part.info.name)
        add_attachment(page, step.index);
    else if (part.is_unparsed && !page->options->partial)
        page_notice(page,
                    _("[The parts of this message cannot be told apart, so it is shown as text.]"));
    if (!page_add_text(page, &part) && !part.info.name)
        add_attachment(page, step.index);
}

static const char *scheme_of(const struct part *part)
{
    g_autoptr(GString) block = tree_headers(part);
    struct span type = header_find(span_of_string(block), "Content-Type");
    if (span_contains(type, "pkcs7"))
        return "S/MIME";
    return span_contains(type, "pgp") ? "OpenPGP" : _("an unknown method");
}

/* An S/MIME part that could not be opened is taken at its word. */
static void add_sealed(struct page *page, size_t index)
{
    const struct part *part = tree_part(page->message, index);
    if (part->claims_signed)
        page_notice(page, _("[Signed with %s. The signature was not checked.]"), "S/MIME");
    else
        page_notice(page, _("[Encrypted with %s. popview does not decrypt mail.]"),
                    scheme_of(part));
    add_attachment(page, part->end - 1);
}

static void add_step(struct page *page, struct step step, bool first, bool last)
{
    switch (step.kind) {
    case STEP_TEXT:
    case STEP_PREAMBLE:
        add_text(page, step, first && last);
        break;
    case STEP_ATTACHMENT:
    case STEP_RESOURCE:
        add_attachment(page, step.index);
        break;
    case STEP_ENCLOSED:
        add_enclosed(page, step.index);
        break;
    case STEP_ENCLOSED_END:
        add_rule(page);
        break;
    case STEP_SIGNED:
        page_notice(page, _("[Signed with %s. The signature was not checked.]"),
                    scheme_of(tree_part(page->message, step.index)));
        break;
    case STEP_SIGNED_END:
        if (!last)
            page_notice(page, _("[End of the signed text]"));
        break;
    case STEP_ENCRYPTED:
        add_sealed(page, step.index);
        break;
    }
}

static void add_steps(struct page *page, const struct plan *plan)
{
    size_t count = plan->steps->len;
    while (count && plan_step(plan, count - 1).kind == STEP_ENCLOSED_END)
        count--;
    for (size_t i = 0; i < count && !page_is_done(page);) {
        if (plan_step(plan, i).kind == STEP_RESOURCE) {
            i += add_resources(page, plan, i);
        } else {
            add_step(page, plan_step(plan, i), i == 0, i + 1 == count);
            i++;
        }
    }
    page->facts.has_alternatives = plan->has_alternatives;
}

static struct document *finish(struct page *page, struct mail_render_facts *facts)
{
    document_trim(page->document);
    if (facts)
        *facts = page->facts;
    return page->document;
}

struct document *mail_message_render(const struct mail_message *message,
                                     const struct mail_render_options *options,
                                     struct mail_render_facts *facts)
{
    struct page page = page_new(message, options);
    if (options->raw) {
        page_add_source(&page, message->sources->pdata[0], source_all(message->sources->pdata[0]));
        return finish(&page, facts);
    }
    struct plan plan = plan_new(message, 0, options->prefer_html, options->partial);
    add_heading(&page, span_of_string(message->headers));
    if (!options->all_headers && is_long(&page, &plan))
        add_attachment_names(&page, &plan);
    add_excess(&page);
    add_steps(&page, &plan);
    plan_clear(&plan);
    return finish(&page, facts);
}

struct document *mail_part_render(const struct mail_message *message, size_t index,
                                  const struct mail_render_options *options,
                                  struct mail_render_facts *facts)
{
    struct page page = page_new(message, options);
    const struct part *part = tree_part(message, index);
    if (options->raw) {
        page_add_source(&page, part->content.source,
                        (struct range){part->headers.start, part->content.range.end});
        return finish(&page, facts);
    }
    if (options->all_headers) {
        g_autoptr(GString) block = tree_headers(part);
        add_heading(&page, span_of_string(block));
    }
    struct plan plan = plan_new(message, index, options->prefer_html, options->partial);
    add_steps(&page, &plan);
    plan_clear(&plan);
    return finish(&page, facts);
}

char *mail_message_text(const struct mail_message *message)
{
    const struct mail_render_options options = {0};
    struct page page = page_new(message, &options);
    page.quiet = true;
    struct plan plan = plan_new(message, 0, false, false);
    for (size_t i = 0; i < plan.steps->len && !page_is_done(&page); i++) {
        struct step step = plan_step(&plan, i);
        struct part part = plan_text_part(message, step);
        if (step.kind == STEP_TEXT || step.kind == STEP_PREAMBLE) {
            page_add_text(&page, &part);
        } else if (step.kind == STEP_ENCLOSED) {
            g_autoptr(GString) block = tree_headers(tree_part(message, step.index + 1));
            document_add_gap(page.document);
            add_heading(&page, span_of_string(block));
        }
    }
    plan_clear(&plan);
    char *text = document_to_text(finish(&page, NULL), 0);
    document_free(page.document);
    return text;
}
