/* Plain text as a document, its layout, and links. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <locale.h>
#include <string.h>

#include "text/layout.h"
#include "text/links.h"
#include "text/print.h"
#include "text/width.h"

static struct document *read_plain(const char *text)
{
    struct document *document = document_new();
    document_add_plain(document, text, strlen(text));
    return document;
}

static void wrapped_rows_keep_their_margins(void **state G_GNUC_UNUSED)
{
    static const char *const cases[][2] = {
        {">> one two three four five", "> > one two three\n> > four five\n"},
        {"- one two three four five", "- one two three four\n  five\n"},
        {"12. one two three four", "12. one two three\n    four\n"},
        {"a\tb\n日\tc", "a       b\n日      c\n"},
        {"a\r\r\nb\r\n\r\nc\rd", "a\nb\n\nc\nd\n"},
        {">From here", ">From here\n"},
        {">>>>>>>>>>>> deep", "> > > > > deep\n"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        struct document *document = read_plain(cases[i][0]);
        g_autofree char *text = document_to_text(document, 20);
        assert_string_equal(text, cases[i][1]);
        document_free(document);
    }
}

static void a_quotation_ends_a_signature(void **state G_GNUC_UNUSED)
{
    struct document *document = read_plain("text\n-- \nname\n> quoted\n");
    assert_int_equal(document_line_at(document, 0).format.kind, DOCUMENT_BODY);
    assert_int_equal(document_line_at(document, 2).format.kind, DOCUMENT_SIGNATURE);
    assert_int_equal(document_line_at(document, 3).format.kind, DOCUMENT_BODY);
    assert_int_equal(document_line_at(document, 3).format.quote, 1);
    document_free(document);
}

static void only_prose_stops_short_of_a_wide_screen(void **state G_GNUC_UNUSED)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (int i = 0; i < 50; i++)
        g_string_append(text, i < 25 ? "words " : i == 25 ? "\n" : "cell  ");
    struct document *document = read_plain(text->str);
    struct layout *layout = layout_new(document, 200);
    assert_int_equal(layout_row_count(layout), 3);
    assert_in_range(layout_row_at(layout, 0).length, LAYOUT_MEASURE - 6, LAYOUT_MEASURE + 1);
    assert_int_equal(layout_find_row(layout, 0, 120), 1);
    assert_int_equal(layout_find_row(layout, 1, 120), 2);
    layout_free(layout);
    document_free(document);
}

static void any_text_is_laid_out_whole_within_any_width(void **state G_GNUC_UNUSED)
{
    static const char *const pieces[] = {"word", " ",  "語",   "。", "e\u0301",
                                         "🙂", "\n", "\n> ", "\t"};
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (size_t width = 4; width < 120; width++) {
        g_autoptr(GString) text = g_string_new(NULL);
        for (int i = 0; i < 200; i++)
            g_string_append(text, pieces[g_rand_int(random) % G_N_ELEMENTS(pieces)]);
        struct document *document = read_plain(text->str);
        struct layout *layout = layout_new(document, width);
        size_t covered = 0;
        for (size_t i = 0; i < layout_row_count(layout); i++) {
            struct layout_row row = layout_row_at(layout, i);
            layout_append_row(layout, i, g_string_truncate(text, 0));
            assert_in_range(text_width(text->str, text->len - 1), 0, width);
            assert_false(row.length > 0 &&
                         g_unichar_ismark(g_utf8_get_char(row.line.text + row.offset)));
            covered += row.length;
        }
        assert_int_equal(covered, document_size(document));
        layout_free(layout);
        document_free(document);
    }
}

static void urls_are_found_without_the_punctuation_around_them(void **state G_GNUC_UNUSED)
{
    static const char *const cases[][2] = {
        {"See https://example.org/a?b=c&d.", "https://example.org/a?b=c&d"},
        {"(https://example.org/a_(b))", "https://example.org/a_(b)"},
        {"Name<HTTP://example.org/>", "HTTP://example.org/"},
        {"请看https://example.org/a。", "https://example.org/a"},
        {"www.bücher.example, too", "http://www.bücher.example"},
        {"[mailto:a@example.org]", "mailto:a@example.org"},
        {"http:// or a@www.example.org or awww.nice", NULL},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        struct document *document = read_plain(cases[i][0]);
        assert_int_equal(document_link_count(document), cases[i][1] != NULL);
        if (cases[i][1])
            assert_string_equal(document_link_at(document, 0)->target, cases[i][1]);
        document_free(document);
    }
}

static void the_host_is_the_one_that_a_browser_contacts(void **state G_GNUC_UNUSED)
{
    static const char *const cases[][2] = {
        {"HTTPS://Example.ORG.:8080/a", "example.org"},
        {"https://example.org@example.net/", "example.net"},
        {"https://example.net\\@example.org/", "example.net"},
        {"https:example.net#@example.org", "example.net"},
        {"http://%65xample.net", "example.net"},
        {"http://bücher.example", "xn--bcher-kva.example"},
        {"http://[::1]:80/", "[::1]"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *host = link_host(cases[i][0]);
        assert_string_equal(host, cases[i][1]);
    }
    assert_null(link_host("mailto:a@example.org"));
}

static void only_misleading_links_get_a_warning(void **state G_GNUC_UNUSED)
{
    static const char *const cases[][3] = {
        {"https://example.net/", "https://bank.example/login", "names bank.example"},
        {"https://example.net/", "Log in at Bank.example!", "names bank.example"},
        {"https://bank.example.example.net/", "bank.example", "names bank.example"},
        {"https://notbank.example/", "bank.example", "names bank.example"},
        {"https://example.net/", "bank\u200b.example", "names bank.example"},
        {"https://bank.example@example.net/", "Log in", "leads to example.net"},
        {"https://b\u0430nk.example/", "Log in", "look like others"},
        {"JavaScript:go()", "Log in", "not the address"},
        {"https://mail.bank.example/", "www.bank.example", NULL},
        {"https://example.net/", "Version 2.10, e.g. report.pdf", NULL},
        {"mailto:a@example.org", "a@example.org", NULL},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *warning = link_warning(cases[i][0], cases[i][1]);
        if (cases[i][2] ? !warning || !strstr(warning, cases[i][2]) : warning != NULL)
            fail_msg("%s as \"%s\": %s", cases[i][0], cases[i][1],
                     warning ? warning : "no warning");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(wrapped_rows_keep_their_margins),
        cmocka_unit_test(a_quotation_ends_a_signature),
        cmocka_unit_test(only_prose_stops_short_of_a_wide_screen),
        cmocka_unit_test(any_text_is_laid_out_whole_within_any_width),
        cmocka_unit_test(urls_are_found_without_the_punctuation_around_them),
        cmocka_unit_test(the_host_is_the_one_that_a_browser_contacts),
        cmocka_unit_test(only_misleading_links_get_a_warning),
    };
    return setlocale(LC_CTYPE, "C.UTF-8") ? cmocka_run_group_tests(tests, NULL, NULL) : 1;
}
