#include "mail/plan.h"

#include "mail/body.h"

enum {
    STUB_LENGTH_MAX = 400,
    INLINE_FILE_MAX = 256 * 1024
};

struct planner {
    const struct mail_message *message;
    bool prefer_html;
    bool partial;
    bool has_text;
    bool has_event;
    struct plan plan;
};

/* The children of a multipart/alternative that have text to show; 0 where there is none. */
struct alternatives {
    size_t plain;
    size_t html;
    bool plain_is_stub;
    bool has_more_plain;
};

enum worth {
    WORTH_NOTHING,
    WORTH_LITTLE,
    WORTH_READING
};

static void plan_part(struct planner *planner, size_t index);

static void add(struct planner *planner, enum step_kind kind, size_t index)
{
    struct step step = {kind, index};
    g_array_append_val(planner->plan.steps, step);
    planner->has_text |= kind == STEP_TEXT || kind == STEP_ENCRYPTED;
    planner->has_event |=
        kind == STEP_TEXT && tree_part(planner->message, index)->kind == PART_CALENDAR;
}

static bool is_prose(const struct part *part)
{
    return part->kind == PART_PLAIN || part->kind == PART_HTML || part->kind == PART_ENRICHED;
}

/* Mailers fill the place of a text with nothing, or with a word to readers that are too old. */
static enum worth worth_of(const struct content *content, const char *const *excuses)
{
    bool cut = false;
    g_autoptr(GString) bytes = transfer_read(content, STUB_LENGTH_MAX, &cut);
    struct span text = span_trim(span_of_string(bytes));
    if (!cut && !text.length)
        return WORTH_NOTHING;
    for (; !cut && *excuses; excuses++)
        if (span_contains(text, *excuses))
            return WORTH_LITTLE;
    return body_is_html_document(text) ? WORTH_LITTLE : WORTH_READING;
}

static bool is_real_preamble(const struct content *content)
{
    static const char *const excuses[] = {"MIME", "multi-part", "multipart", NULL};
    return worth_of(content, excuses) == WORTH_READING;
}

static void classify(const struct mail_message *message, size_t child, struct alternatives *found)
{
    static const char *const excuses[] = {"t support html",
                                          "t display html",
                                          "html compatible",
                                          "html-compatible",
                                          "html capable",
                                          "html-capable",
                                          "enable html",
                                          "html enabled",
                                          "html-enabled",
                                          "text version not available",
                                          NULL};
    for (size_t i = child; i < tree_part(message, child)->end; i++) {
        const struct part *part = tree_part(message, i);
        if (!is_prose(part) || (part->is_attachment && part->info.name))
            continue;
        enum worth worth = worth_of(&part->content, excuses);
        if (worth != WORTH_NOTHING && part->kind == PART_HTML) {
            found->html = child;
        } else if (worth != WORTH_NOTHING && !found->plain) {
            found->plain = child;
            found->plain_is_stub = worth == WORTH_LITTLE;
        } else if (worth != WORTH_NOTHING && found->plain != child &&
                   tree_type_is(message, i, "text/plain")) {
            found->has_more_plain = true;
        }
    }
}

/* An alternative that is not shown may still hold the only copy of a file. */
static void plan_files(struct planner *planner, size_t index)
{
    for (size_t i = index; i < tree_part(planner->message, index)->end; i++) {
        const struct part *part = tree_part(planner->message, i);
        bool is_version =
            g_str_has_prefix(part->info.type, "text/") && !(part->info.name && part->is_attachment);
        if (part->kind == PART_CALENDAR)
            add(planner, STEP_TEXT, i);
        else if (g_str_has_prefix(part->info.type, "image/") && !part->is_attachment)
            add(planner, STEP_RESOURCE, i);
        else if (!part->info.is_multipart && !is_version && part->kind != PART_SIGNATURE)
            add(planner, STEP_ATTACHMENT, i);
    }
}

static void plan_children(struct planner *planner, size_t index)
{
    const struct mail_message *message = planner->message;
    for (size_t i = index + 1; i < tree_part(message, index)->end; i = tree_part(message, i)->end)
        plan_part(planner, i);
}

/* Shows one child, and of the others only their files. */
static void plan_choice(struct planner *planner, size_t index, size_t chosen)
{
    const struct mail_message *message = planner->message;
    plan_part(planner, chosen);
    for (size_t i = index + 1; i < tree_part(message, index)->end; i = tree_part(message, i)->end)
        if (i != chosen)
            plan_files(planner, i);
}

static void plan_alternative(struct planner *planner, size_t index)
{
    const struct mail_message *message = planner->message;
    struct alternatives found = {0};
    for (size_t i = index + 1; i < tree_part(message, index)->end; i = tree_part(message, i)->end)
        classify(message, i, &found);
    /* Several plain texts are seldom true alternatives, so all of them are shown. */
    if (!found.html && (!found.plain || found.has_more_plain)) {
        plan_children(planner, index);
        return;
    }
    bool has_both = found.plain && found.html && found.plain != found.html && !found.plain_is_stub;
    planner->plan.has_alternatives = planner->plan.has_alternatives || has_both;
    bool use_plain = !found.html || (has_both && !planner->prefer_html);
    plan_choice(planner, index, use_plain ? found.plain : found.html);
}

static void plan_related(struct planner *planner, size_t index)
{
    const struct mail_message *message = planner->message;
    size_t end = tree_part(message, index)->end;
    size_t root = index + 1;
    for (size_t i = root; i < end; i = tree_part(message, i)->end)
        root = tree_part(message, i)->is_root ? i : root;
    plan_part(planner, root);
    for (size_t i = index + 1; i < end; i = tree_part(message, i)->end) {
        const char *type = tree_part(message, i)->info.type;
        if (i != root && (g_str_has_prefix(type, "image/") || strcmp(type, "text/css") == 0))
            add(planner, STEP_RESOURCE, i);
        else if (i != root)
            plan_part(planner, i);
    }
}

static void plan_signed(struct planner *planner, size_t index)
{
    const struct mail_message *message = planner->message;
    add(planner, STEP_SIGNED, index);
    plan_part(planner, index + 1);
    add(planner, STEP_SIGNED_END, index);
    for (size_t i = tree_part(message, index + 1)->end; i < tree_part(message, index)->end;
         i = tree_part(message, i)->end)
        if (tree_part(message, i)->kind != PART_SIGNATURE)
            plan_part(planner, i);
}

static void plan_container(struct planner *planner, size_t index)
{
    const struct mail_message *message = planner->message;
    enum part_kind kind = tree_part(message, index)->kind;
    if (kind == PART_MESSAGE) {
        add(planner, STEP_ENCLOSED, index);
        planner->has_text = false;
        plan_part(planner, index + 1);
        planner->has_text = true;
        add(planner, STEP_ENCLOSED_END, index);
    } else if (kind == PART_SIGNED_DATA || tree_type_is(message, index, "multipart/signed")) {
        plan_signed(planner, index);
    } else if (tree_type_is(message, index, "multipart/encrypted")) {
        add(planner, STEP_ENCRYPTED, index);
    } else if (tree_type_is(message, index, "multipart/alternative")) {
        plan_alternative(planner, index);
    } else if (tree_type_is(message, index, "multipart/related")) {
        plan_related(planner, index);
    } else {
        plan_children(planner, index);
    }
}

/* A text file is shown if it asks to be, or if the message has nothing else to say. */
static bool is_inline(const struct planner *planner, size_t index)
{
    const struct part *part = tree_part(planner->message, index);
    struct range range = part->content.range;
    if (!part->content.is_text || part->kind == PART_MULTIPART || part->kind == PART_MESSAGE)
        return false;
    if (!part->is_attachment && (!part->info.name || !planner->has_text))
        return true;
    if (range.end - range.start > INLINE_FILE_MAX)
        return false;
    /* Invitations come twice: as an alternative, and as a file. */
    if (part->kind == PART_CALENDAR)
        return !planner->has_event;
    return part->kind == PART_FIELDS || part->is_inline ||
           (!planner->has_text && (index == 0 || !part->info.name));
}

/* For a multipart without parts. In a partial message, the first may just not have come. */
static bool has_nothing_to_say(const struct planner *planner, const struct part *part)
{
    static const char *const none[] = {NULL};
    struct content preamble = part->content;
    preamble.range = part->preamble;
    return planner->partial ? !is_real_preamble(&preamble)
                            : worth_of(&part->content, none) == WORTH_NOTHING;
}

static void plan_part(struct planner *planner, size_t index)
{
    const struct part *part = tree_part(planner->message, index);
    if (part->is_unparsed && has_nothing_to_say(planner, part))
        return;
    if (part->end > index + 1)
        plan_container(planner, index);
    else if (part->kind == PART_ENCRYPTED)
        add(planner, STEP_ENCRYPTED, index);
    else
        add(planner, is_inline(planner, index) ? STEP_TEXT : STEP_ATTACHMENT, index);
}

struct part plan_text_part(const struct mail_message *message, struct step step)
{
    struct part part = *tree_part(message, step.index);
    if (step.kind == STEP_PREAMBLE) {
        part.kind = PART_PLAIN;
        part.content.range = part.preamble;
    }
    return part;
}

struct plan plan_new(const struct mail_message *message, size_t index, bool prefer_html,
                     bool partial)
{
    struct planner planner = {.message = message, .prefer_html = prefer_html, .partial = partial};
    planner.plan.steps = g_array_new(FALSE, FALSE, sizeof(struct step));
    const struct part *part = tree_part(message, index);
    if (index > 0 && part->info.is_text && part->end == index + 1)
        add(&planner, STEP_TEXT, index);
    else
        plan_part(&planner, index);

    struct step preamble = {STEP_PREAMBLE, index};
    struct part text = plan_text_part(message, preamble);
    if (!planner.has_text && is_real_preamble(&text.content))
        g_array_prepend_val(planner.plan.steps, preamble);
    return planner.plan;
}

void plan_clear(struct plan *plan)
{
    g_clear_pointer(&plan->steps, g_array_unref);
}
