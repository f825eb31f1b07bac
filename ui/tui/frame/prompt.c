#include "tui/frame/prompt.h"

#include <string.h>

#include "base/i18n.h"
#include "tui/frame/complete.h"
#include "tui/frame/private.h"
#include "tui/frame/prompt_state.h"

enum {
    MAX_HISTORY = 100
};

void prompt_free(void *data)
{
    struct prompt *prompt = data;
    g_free(prompt->label);
    g_free(prompt->choice_keys);
    g_strfreev(prompt->choice_labels);
    g_free(prompt->note);
    g_free(prompt->base);
    g_free(prompt->unfinished);
    g_free(prompt->completions);
    g_free(prompt->mistake);
    explicit_bzero(&prompt->edit, sizeof prompt->edit);
    g_free(prompt);
}

static struct prompt *enqueue(struct frame *frame, char *label, void *context)
{
    struct prompt *prompt = g_new0(struct prompt, 1);
    prompt->label = label;
    prompt->context = context;
    g_ptr_array_add(frame->prompts, prompt);
    frame_repaint(frame);
    return prompt;
}

static GPtrArray *history_named(struct frame *frame, const char *name)
{
    if (!g_hash_table_contains(frame->histories, name))
        g_hash_table_insert(frame->histories, g_strdup(name),
                            g_ptr_array_new_with_free_func(g_free));
    return g_hash_table_lookup(frame->histories, name);
}

void prompt_line(struct frame *frame, const struct line_prompt *line)
{
    struct prompt *prompt = enqueue(frame, g_strdup(line->label), line->context);
    prompt->line = *line;
    prompt->note = g_strdup(line->note);
    prompt->base = g_strdup(line->base);
    if (line->history && line->kind != PROMPT_SECRET)
        prompt->history = history_named(frame, line->history);
    g_autofree char *initial = g_utf8_make_valid(line->initial ? line->initial : "", -1);
    line_edit_set(&prompt->edit, initial);
    prompt->selected = line->replaceable && *initial;
}

void prompt_point_at(struct frame *frame, size_t offset, size_t length, const char *why)
{
    struct prompt *prompt = frame->prompts->pdata[0];
    g_free(prompt->mistake);
    prompt->mistake = g_strdup(why);
    prompt->mistake_offset = offset;
    prompt->mistake_length = length;
}

static struct prompt *enqueue_question(struct frame *frame, const char *question,
                                       prompt_confirm_fn *done, void *context)
{
    /* TRANSLATORS: Follows a question. The keys are y and n in every language: keep "y/n". */
    struct prompt *prompt = enqueue(frame, g_strdup_printf(_("%s (y/n)"), question), context);
    prompt->confirmed = done;
    return prompt;
}

void prompt_confirm(struct frame *frame, const char *question, prompt_confirm_fn *done,
                    void *context)
{
    enqueue_question(frame, question, done, context);
}

void prompt_confirm_in_sight(struct frame *frame, const char *question, prompt_confirm_fn *done,
                             void *context)
{
    enqueue_question(frame, question, done, context)->sightings_for_yes = frame->sightings + 1;
}

void prompt_choose(struct frame *frame, const char *question, const struct choice *choices,
                   size_t count, prompt_choice_fn *done, void *context)
{
    struct prompt *prompt = enqueue(frame, g_strdup(question), context);
    prompt->chosen = done;
    prompt->choice_keys = g_new0(char, count + 1);
    prompt->choice_labels = g_new0(char *, count + 1);
    for (size_t i = 0; i < count; i++) {
        prompt->choice_keys[i] = choices[i].key;
        prompt->choice_labels[i] = g_strdup(choices[i].label);
    }
}

void prompt_dismiss(struct frame *frame, const void *context)
{
    for (guint i = frame->prompts->len; i-- > 0;)
        if (((struct prompt *)frame->prompts->pdata[i])->context == context) {
            g_ptr_array_remove_index(frame->prompts, i);
            frame_repaint(frame);
        }
}

static bool cancels(key_code key)
{
    return key == PRESS_ESCAPE || key == PRESS_CTRL('G') || key == PRESS_CTRL('C');
}

static void remember(GPtrArray *history, const char *answer)
{
    guint index;
    if (g_ptr_array_find_with_equal_func(history, answer, g_str_equal, &index))
        g_ptr_array_remove_index(history, index);
    if (history->len == MAX_HISTORY)
        g_ptr_array_remove_index(history, 0);
    g_ptr_array_add(history, g_strdup(answer));
}

/* key is the letter that was chosen, PRESS_ENTER for a line, or 0 to cancel. */
static void finish(struct frame *frame, char key)
{
    struct prompt *prompt = g_ptr_array_steal_index(frame->prompts, 0);
    messages_end_with_prompt(frame);
    if (frame->prompts->len > 0) { /* one that waited its turn has not been seen yet */
        struct prompt *next = frame->prompts->pdata[0];
        next->sightings_for_yes = frame->sightings + 1;
    }
    if (key && prompt->history && prompt->edit.length > 0)
        remember(prompt->history, prompt->edit.text);
    if (prompt->confirmed)
        prompt->confirmed(prompt->context, key == 'y');
    else if (prompt->chosen)
        prompt->chosen(prompt->context, key);
    else
        prompt->line.done(prompt->context, key ? prompt->edit.text : NULL);
    prompt_free(prompt);
}

static bool recall(struct prompt *prompt, bool older)
{
    const GPtrArray *history = prompt->history;
    if (!history || prompt->recalled == (older ? history->len : 0))
        return false;
    if (prompt->recalled == 0) {
        g_free(prompt->unfinished);
        prompt->unfinished = g_strdup(prompt->edit.text);
    }
    prompt->recalled = older ? prompt->recalled + 1 : prompt->recalled - 1;
    line_edit_set(&prompt->edit, prompt->recalled ? history->pdata[history->len - prompt->recalled]
                                                  : prompt->unfinished);
    return true;
}

static void complete(struct prompt *prompt)
{
    g_free(prompt->completions);
    g_autofree char *path = complete_path(prompt->edit.text, prompt->base, &prompt->completions);
    line_edit_set(&prompt->edit, path);
}

static void edit(struct prompt *prompt, key_code key)
{
    if (prompt->selected && key_is_text(key) && key != ' ')
        line_edit_set(&prompt->edit, "");
    prompt->selected = false;
    bool older = key == PRESS_UP || key == PRESS_CTRL('P');
    bool newer = key == PRESS_DOWN || key == PRESS_CTRL('N');
    if (!(older || newer ? recall(prompt, older) : line_edit_press(&prompt->edit, key)))
        return;
    g_clear_pointer(&prompt->completions, g_free);
    g_clear_pointer(&prompt->mistake, g_free);
    if (prompt->line.changed)
        prompt->line.changed(prompt->context, prompt->edit.text);
}

static bool press_in_line(struct frame *frame, struct prompt *prompt, key_code key)
{
    if (key == PRESS_CTRL('L') || key == PRESS_CTRL('Z') ||
        ((key & PRESS_ALT) && key != (PRESS_ALT | 'b') && key != (PRESS_ALT | 'f')))
        return false;
    if (key == PRESS_TAB && prompt->line.kind == PROMPT_PATH)
        complete(prompt);
    else if (key != PRESS_ENTER)
        edit(prompt, key);
    else if (!prompt->mistake)
        finish(frame, PRESS_ENTER);
    return true;
}

static bool press_in_question(struct frame *frame, const struct prompt *prompt, key_code key)
{
    key = key_without_width(key);
    char letter = g_ascii_tolower((char)key);
    if (key > '~' || !strchr(prompt->chosen ? prompt->choice_keys : "yn", letter)) {
        if (prompt->confirmed && key_is_text(key))
            /* TRANSLATORS: The keys are y and n in every language. */
            frame_say(frame, MESSAGE_INFO, _("Press y for yes or n for no."));
        return false;
    }
    if (letter == 'y' && frame->sightings < prompt->sightings_for_yes)
        frame_say(frame, MESSAGE_INFO, _("That y came before the question. Read it, then answer."));
    else
        finish(frame, letter);
    return true;
}

bool prompt_press(struct frame *frame, struct keystroke stroke)
{
    struct prompt *prompt = frame->prompts->pdata[0];
    if (stroke.pasted) { /* it may fill in a line, but never answer */
        if (prompt->line.done && key_is_text(stroke.key))
            edit(prompt, stroke.key);
        return true;
    }
    if (cancels(stroke.key)) {
        finish(frame, 0);
        return true;
    }
    return prompt->line.done ? press_in_line(frame, prompt, stroke.key)
                             : press_in_question(frame, prompt, stroke.key);
}
