#include "tui/mailbox/legend.h"

#include "base/i18n.h"
#include "tui/frame/draw.h"

static void add_filter_language(struct page *page)
{
    static const char *const terms[][2] = {
        {"invoice", N_("Text in the sender or the subject, in any letter case")},
        {"\"due today\"", N_("Several words, exactly so")},
        {"from:shop to:me", N_("Text in the sender, or in the recipients")},
        {"subject:re list:dev", N_("Text in the subject, or in the name of a mailing list")},
        {"size:>5M size:<10K", N_("Larger or smaller than that")},
        {"before:2024-06-30", N_("Written before that day; after: works the same way")},
        {"older:30d newer:2w", N_("Age in days, weeks, months or years: d, w, m, y")},
        /* TRANSLATORS: What follows "is:" is part of the filter language. */
        {"is:unread", N_("Also is:read, is:marked, is:unmarked and is:list")},
        {"-from:boss", N_("All that does not match")},
        {"(a or b) c", N_("Either of two terms. Terms side by side must all match")},
    };
    page_heading(page, _("Filters and searches"));
    for (size_t i = 0; i < G_N_ELEMENTS(terms); i++)
        page_entry(page, STYLE_CODE, terms[i][0], STYLE_PLAIN, _(terms[i][1]));
}

static void add_row_signs(struct page *page)
{
    page_heading(page, _("Signs"));
    page_entry(page, STYLE_SENDER, glyph(GLYPH_UNREAD), STYLE_PLAIN, _("Not read yet"));
    page_entry(page, STYLE_MARKED | STYLE_BOLD, "D", STYLE_PLAIN, _("Marked for deletion"));
    page_entry(page, STYLE_WARNING, "!", STYLE_PLAIN, _("The server refuses this message"));
    page_entry(page, STYLE_FAINT, glyph(GLYPH_ATTACHMENT), STYLE_PLAIN, _("Has an attachment"));
    page_entry(page, STYLE_NOTICE, "(+3)", STYLE_PLAIN, _("A folded thread with three replies"));
}

static void add_group_signs(struct page *page)
{
    page_heading(page, _("Signs"));
    page_entry(page, STYLE_MARKED | STYLE_BOLD, "D", STYLE_PLAIN, _("The whole group is marked"));
    page_entry(page, STYLE_MARKED | STYLE_BOLD, "d", STYLE_PLAIN, _("Some of the group is marked"));
}

void legend_add(struct page *page, enum context context)
{
    if (context == CONTEXT_LIST || context == CONTEXT_REVIEW) {
        add_filter_language(page);
        add_row_signs(page);
    } else if (context == CONTEXT_GROUPS) {
        add_group_signs(page);
    }
}
