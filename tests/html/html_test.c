#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <locale.h>
#include <string.h>

#include "html/html.h"
#include "text/print.h"

#define RULE "----------------------------------------\n"

enum {
    WIDTH = 40
};

struct sample {
    const char *html;
    const char *text; /* wrapped to WIDTH, with the list of links */
};

static struct document *render(const char *html, enum html_outcome wanted)
{
    struct document *document = document_new();
    const struct html_options options = {.width = WIDTH};
    assert_int_equal(html_render(document, html, strlen(html), &options), wanted);
    return document;
}

static void assert_shows(const char *html, enum html_outcome outcome, const char *wanted)
{
    struct document *document = render(html, outcome);
    g_autofree char *lines = document_to_text(document, WIDTH);
    g_autofree char *links = document_list_links(document);
    g_autofree char *text = g_strconcat(lines, links, NULL);
    document_free(document);
    assert_string_equal(text, wanted);
}

static void assert_all_show(const struct sample *samples, size_t count)
{
    for (size_t i = 0; i < count; i++)
        assert_shows(samples[i].html, HTML_RENDERED, samples[i].text);
}

static char *repeat(const char *piece, size_t count, const char *end)
{
    GString *text = g_string_new(NULL);
    while (count-- > 0)
        g_string_append(text, piece);
    return g_string_free(g_string_append(text, end), false);
}

static void blocks_are_set_apart(void **state G_GNUC_UNUSED)
{
    static const struct sample samples[] = {
        {"<h1>Title</h1><p>One\n  two<p>Three<br>four", "Title\n\nOne two\n\nThree\nfour\n"},
        {"<br><div>a</div><div>b<br><br><br><br>c</div><br>", "a\nb\n\nc\n"},
        {"<hr>a<hr><hr>b<hr>", "a\n\n" RULE "b\n"},
        {"<ul><li>one two three four five six seven eight<ul><li>b</ul></ul>",
         "  • one two three four five six seven\n    eight\n    ◦ b\n"},
        {"<ol start=3><li>a<li value=7>b</ol><ol type=i><li>c<li>d</ol>",
         "  3. a\n  7. b\n\n  i. c\n  ii. d\n"},
        {"<blockquote>a<blockquote>b</blockquote></blockquote>c", "> a\n>\n> > b\n\nc\n"},
        {"<pre>a  b\n\tc &lt;d&gt;</pre>", "a  b\n        c <d>\n"},
        {"<dl><dt>Term<dd>Meaning</dl>", "Term\n  Meaning\n"},
        {"<s>$12</s> $9<sup>99</sup> <q>net</q>", "~~$12~~ $9^99 “net”\n"},
        {"Tip<span style='float:right'>$2</span>", "Tip $2\n"},
        {"&euro;&hearts;&#x1F642;&#150;&#27;[2J&#x202e;", "€♥🙂–\ufffd[2J\n"},
        {"<title/>Still here", "Still here\n"},
    };
    assert_all_show(samples, G_N_ELEMENTS(samples));
}

static void emphasis_becomes_style(void **state G_GNUC_UNUSED)
{
    static const unsigned styles[] = {DOCUMENT_BOLD,  DOCUMENT_BOLD | DOCUMENT_ITALIC,
                                      DOCUMENT_PLAIN, DOCUMENT_CODE,
                                      DOCUMENT_BOLD,  DOCUMENT_LINK};
    struct document *document =
        render("<b>a<em>b</em></b>c<code>d</code><span style='font-weight:700'>"
               "e</span><a href='https://example.org'>f</a><h2>g</h2>",
               HTML_RENDERED);
    struct document_line line = document_line_at(document, 0);
    for (size_t i = 0; i < G_N_ELEMENTS(styles); i++)
        assert_int_equal(document_run_at(&line, i, line.length).style, styles[i]);
    assert_int_equal(document_line_at(document, 2).spans[0].style, DOCUMENT_HEADING);
    document_free(document);
}

static void hidden_text_does_not_show(void **state G_GNUC_UNUSED)
{
    static const char *const hidden[] = {
        "<title>x</title><style>p{color:red}</style><script>x('<p>')</script><!-- x -->",
        "<div style='DISPLAY: none !important'><p>x</p></div>",
        "<p hidden>x</p><p style='visibility:hidden'>x</p><p style='opacity:0'>x</p>",
        "<div style='max-height:0;overflow:hidden'>x</div><span style='font-size:1px'>x</span>",
        "<style>/* } */ .a, #b {display:none}</style><p class='c A'>x</p><p id=b>x</p>",
        "<style>@media (max-width:480px){div{display:none}}</style>",
        "<!--[if mso]><p>x</p><![endif]--><img width=1 height=1 alt=x>",
        "<p>&zwnj;&nbsp;&#847;&nbsp;&#x2800;</p>",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(hidden); i++) {
        g_autofree char *html = g_strconcat(hidden[i], "<div>Seen</div>", NULL);
        assert_shows(html, HTML_RENDERED, "Seen\n");
        g_autofree char *words = html_strip(html, strlen(html), SIZE_MAX);
        assert_string_equal(words, "Seen");
    }
    assert_shows("<div style='font-size:0'><p style='font-size:14px'>Seen", HTML_RENDERED,
                 "Seen\n");
}

static void images_and_links_say_what_they_are(void **state G_GNUC_UNUSED)
{
    static const struct sample samples[] = {
        {"a<img alt='A kettle'>b<img alt=image001.png><img alt=🙂>", "a [A kettle] b🙂\n"},
        {"<img src=a.png>", "This part has only images, and no text.\n"},
        {"<a href='https://example.org/a\n?b&amp;c'><img alt=Shop></a> <a href=#top>Top</a>",
         "Shop[1] Top\n\nLinks:\n[1] https://example.org/a?b&c\n"},
        {"<base href='https://example.org/a/'><a href=b>B</a> <a href=b>B</a>",
         "B[1] B[1]\n\nLinks:\n[1] https://example.org/a/b\n"},
        {"<a href='https://example.org/'>example.org</a>", "example.org\n"},
        {"<a href='https://example.net/'><b>bank</b>.example</a>",
         "bank.example[1]\n\nLinks:\n[1] https://example.net/\n"
         "    The text names bank.example, but the link leads to example.net.\n"},
    };
    assert_all_show(samples, G_N_ELEMENTS(samples));
}

static void a_receipt_keeps_its_columns(void **state G_GNUC_UNUSED)
{
    static const struct sample samples[] = {
        {"<table><tr><th>Item<th align=right>Price<tr><td>抹茶<td align=right>$8"
         "<tr><td>A bowl whose name is too long for one row<td align=right>$120"
         "<tr><td>Tax<td align=right>$1<tr><td>Total<td align=right>$129</table>",
         "Item                               Price\n"
         "─────────────────────────────────  ─────\n"
         "抹茶                                  $8\n\n"
         "A bowl whose name is too long for   $120\n"
         "one row\n\n"
         "Tax                                   $1\n"
         "Total                               $129\n"},
        {"<table><tr><td rowspan=2>A<td>b<td>c<tr><td>dd<td>e<tr><td colspan=2>f<td>g</table>",
         "A  b   c\n   dd  e\nf      g\n"},
        {"<table><tr><th>Reference<th>Account<tr><td>ABCDEFGHIJKLMNOPQRSTUV<td>"
         "01234567890123456789</table>",
         "Reference: ABCDEFGHIJKLMNOPQRSTUV\nAccount: 01234567890123456789\n"},
    };
    assert_all_show(samples, G_N_ELEMENTS(samples));
}

static void a_newsletters_layout_is_flattened(void **state G_GNUC_UNUSED)
{
    static const struct sample samples[] = {
        {"<table><tr><td><table><tr><td>News<td>Shop</table><tr><td height=20>"
         "<tr><td><h2>Left</h2>One<td><h2>Right</h2>Two</table>",
         "News  Shop\n\nLeft\n\nOne\n\nRight\n\nTwo\n"},
        {"<table><tr><td>Ship to<br>Here<td>Bill to<br>There</table>Thanks",
         "Ship to\nHere\n\nBill to\nThere\n\nThanks\n"},
        {"<table><tr><td><img alt=Tulip><td><img alt=Iris><tr><td>$9<td>$7</table>",
         "[Tulip]  [Iris]\n$9       $7\n"},
        {"<table><tr><td>&bull;<td>Water early</table>", "• Water early\n"},
    };
    assert_all_show(samples, G_N_ELEMENTS(samples));
}

static void an_outlook_reply_reads_as_it_was_typed(void **state G_GNUC_UNUSED)
{
    assert_shows(
        "<p class=MsoNormal>Hello,<o:p></o:p></p><p class=MsoNormal><o:p>&nbsp;</o:p></p>"
        "<p class=MsoNormal>Thanks <span style='font-family:Wingdings'>J</span></p>"
        "<p class=MsoListParagraph style='mso-list:l0 level1 lfo1'><![if !supportLists]>"
        "<span style='font-family:Wingdings'><span style='mso-list:Ignore'>§<span>&nbsp; "
        "</span></span></span>"
        "<![endif]>Agreed</p>"
        "<p class=MsoNormal><img alt='A logo&#10;&#10;Description automatically generated'></p>"
        "<div style='border:none;border-top:solid #E1E1E1 1.0pt'>"
        "<p class=MsoNormal><b>From:</b> Sample<br><b>Sent:</b> Monday</p></div>",
        HTML_RENDERED, "Hello,\n\nThanks ☺\n• Agreed\n\n" RULE "From: Sample\nSent: Monday\n");
}

static void words_cut_at_any_byte_hold_no_markup(void **state G_GNUC_UNUSED)
{
    const char *html = "<!DOCTYPE html><head><style>p{margin:0}</style><!-- a > b --></head>"
                       "<p title='a > b'>Tea &amp; cake<script>x()</script> today</p>";
    for (size_t length = 0; length <= strlen(html); length++) {
        g_autofree char *words = html_strip(html, length, SIZE_MAX);
        if (!g_str_has_prefix("Tea & cake today", words))
            fail_msg("\"%s\" from %zu bytes", words, length);
        assert_true(length < strlen(html) || strcmp(words, "Tea & cake today") == 0);
    }
}

static void past_a_limit_the_words_are_still_there(void **state G_GNUC_UNUSED)
{
    g_autofree char *deep = repeat("<div>", 2 * HTML_DEPTH_MAX, "Deep");
    assert_shows(deep, HTML_RENDERED, "Deep\n");
    g_autofree char *endless = repeat("<div>", 800000, "Deeper");
    assert_shows(endless, HTML_TOO_COMPLEX, "Deeper\n");
    g_autofree char *large = repeat("<!-- padding -->", HTML_SIZE_MAX / 16, "Large");
    assert_shows(large, HTML_TOO_LARGE, "Large\n");
}

static void a_cancelled_rendering_adds_nothing(void **state G_GNUC_UNUSED)
{
    const atomic_bool cancel = true;
    struct document *document = document_new();
    html_render(document, "<p>Text", strlen("<p>Text"), &(struct html_options){.cancel = &cancel});
    assert_int_equal(document_line_count(document), 0);
    document_free(document);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(blocks_are_set_apart),
        cmocka_unit_test(emphasis_becomes_style),
        cmocka_unit_test(hidden_text_does_not_show),
        cmocka_unit_test(images_and_links_say_what_they_are),
        cmocka_unit_test(a_receipt_keeps_its_columns),
        cmocka_unit_test(a_newsletters_layout_is_flattened),
        cmocka_unit_test(an_outlook_reply_reads_as_it_was_typed),
        cmocka_unit_test(words_cut_at_any_byte_hold_no_markup),
        cmocka_unit_test(past_a_limit_the_words_are_still_there),
        cmocka_unit_test(a_cancelled_rendering_adds_nothing),
    };
    return setlocale(LC_CTYPE, "C.UTF-8") ? cmocka_run_group_tests(tests, NULL, NULL) : 1;
}
