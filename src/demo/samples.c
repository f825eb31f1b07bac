#include "demo/samples.h"

#include <gmime/gmime.h>
#include <string.h>

#include "demo/filler.h"

#define MESSAGE_MARK "{{message "

struct sample {
    GDateTime *date;
    const char *start;
    const char *end;
};

static GDateTime *date_of_age(const char *age)
{
    char *unit;
    gint64 count = g_ascii_strtoll(age, &unit, 10);
    /* Whole days would give every older message the same time of day. */
    gint64 minutes = *unit == 'd'   ? count * 24 * 60 + count * 37 % 240
                     : *unit == 'h' ? count * 60 + count * 17 % 60
                                    : count;
    return g_date_time_new_from_unix_local(g_get_real_time() / G_USEC_PER_SEC - minutes * 60);
}

static void append_taken(GString *out, char *text)
{
    g_string_append(out, text);
    g_free(text);
}

static void append_base64(GString *out, const void *data, size_t length)
{
    enum {
        BYTES_PER_LINE = 57
    };
    for (size_t done = 0; done < length; done += BYTES_PER_LINE) {
        if (done > 0)
            g_string_append_c(out, '\n');
        append_taken(
            out, g_base64_encode((const guchar *)data + done, MIN(BYTES_PER_LINE, length - done)));
    }
}

static void append_encoded(GString *out, const char *form, const char *charset, const char *text)
{
    gsize length;
    g_autofree char *bytes = g_convert(text, -1, charset, "UTF-8", NULL, &length, NULL);
    if (!bytes) {
        /* This system lacks the converter. Readers take valid UTF-8 whatever its label. */
        bytes = g_strdup(text);
        length = strlen(text);
    }
    if (g_str_equal(form, "raw")) {
        g_string_append(out, bytes);
    } else if (g_str_equal(form, "base64")) {
        append_base64(out, bytes, length);
    } else {
        g_autofree char *encoded = g_base64_encode((const guchar *)bytes, length);
        g_string_append_printf(out, "=?%s?B?%s?=", charset, encoded);
    }
}

static void expand_mark(GString *out, const char *mark, GDateTime *date)
{
    g_auto(GStrv) halves = g_strsplit(mark, "|", 2);
    g_auto(GStrv) words = g_strsplit(halves[0], " ", 2);
    const char *name = words[0], *argument = words[1] ? words[1] : "";
    unsigned count = (unsigned)g_ascii_strtoull(argument, NULL, 10);
    if (halves[1]) {
        append_encoded(out, name, argument, halves[1]);
    } else if (g_str_equal(name, "date")) {
        g_autoptr(GDateTime) then = date_of_age(argument);
        append_taken(out, g_mime_utils_header_format_date(then));
    } else if (g_str_equal(name, "day")) {
        append_taken(out, g_date_time_format(date, "%F"));
    } else if (g_str_equal(name, "picture")) {
        g_autoptr(GByteArray) picture = demo_filler_picture(count);
        append_base64(out, picture->data, picture->len);
    } else if (g_str_equal(name, "log")) {
        demo_filler_log(out, count);
    } else {
        g_assert(g_str_equal(name, "space"));
        g_string_append_c(out, ' ');
    }
}

static GString *expand(const struct sample *sample, unsigned serial)
{
    g_autofree char *source = g_strndup(sample->start, (size_t)(sample->end - sample->start));
    GString *out = g_string_new("Date: ");
    append_taken(out, g_mime_utils_header_format_date(sample->date));
    const char *own_id = strstr(source, "\nMessage-ID:");
    if (!own_id || own_id > strstr(source, "\n\n"))
        g_string_append_printf(out, "\nMessage-ID: <sample-%u@example.org>", serial);
    if (strstr(source, "\nContent-Type:"))
        g_string_append(out, "\nMIME-Version: 1.0");
    char *rest = g_strchomp(source);
    for (char *mark; (mark = strstr(rest, "{{"));) {
        char *mark_end = strstr(mark, "}}");
        *mark_end = '\0';
        g_string_append_len(out, rest, mark - rest);
        expand_mark(out, mark + 2, sample->date);
        rest = mark_end + 2;
    }
    return g_string_append(out, rest);
}

static int by_date(const void *a, const void *b)
{
    return g_date_time_compare(((const struct sample *)a)->date, ((const struct sample *)b)->date);
}

static GArray *find_samples(void)
{
    GArray *samples = g_array_new(FALSE, FALSE, sizeof(struct sample));
    for (const char *mark = strstr((const char *)demo_sample_text, MESSAGE_MARK); mark;) {
        const char *first_age = mark + strlen(MESSAGE_MARK);
        const char *mark_end = strstr(mark, "}}");
        g_autofree char *list = g_strndup(first_age, (size_t)(mark_end - first_age));
        g_auto(GStrv) ages = g_strsplit(list, " ", -1);
        mark = strstr(mark_end, MESSAGE_MARK);
        for (char **age = ages; *age; age++) {
            struct sample sample = {date_of_age(*age), mark_end + 2,
                                    mark ? mark : strchr(mark_end, '\0')};
            g_array_append_val(samples, sample);
        }
    }
    g_array_sort(samples, by_date);
    return samples;
}

void demo_samples_deliver(struct demo_mailbox *mailbox)
{
    g_autoptr(GArray) samples = find_samples();
    for (unsigned i = 0; i < samples->len; i++) {
        const struct sample *sample = &g_array_index(samples, struct sample, i);
        g_autoptr(GString) text = expand(sample, i + 1);
        demo_mailbox_deliver(mailbox, text);
        g_date_time_unref(sample->date);
    }
}
