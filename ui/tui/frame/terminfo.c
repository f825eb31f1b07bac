/* Writes the compiled format of term(5), with 32-bit numbers. */
#include "tui/frame/terminfo.h"

#include <glib.h>
#include <string.h>
#include <term.h>

enum {
    MAGIC = 01036,
    ABSENT = -1
};

static void put_integer(GString *bytes, int value, size_t size)
{
    guint32 little_endian = GUINT32_TO_LE((guint32)value);
    g_string_append_len(bytes, (const char *)&little_endian, (gssize)size);
}

static void put_shorts(GString *bytes, const size_t *values, size_t count)
{
    for (size_t i = 0; i < count; i++)
        put_integer(bytes, (int)values[i], 2);
}

static void put_text(GString *bytes, const char *text)
{
    g_string_append_len(bytes, text, (gssize)strlen(text) + 1);
}

static void align(GString *bytes)
{
    put_integer(bytes, 0, bytes->len % 2);
}

static size_t count_names(const char *const *names)
{
    size_t count = 0;
    while (names[count])
        count++;
    return count;
}

static void gather_strings(GString *offsets, GString *table)
{
    static const char *const left_out[] = {"rep", "indn", "rin", NULL};
    for (const char *const *name = strnames; *name; name++) {
        const char *value = g_strv_contains(left_out, *name) ? NULL : tigetstr(*name);
        put_integer(offsets, value ? (int)table->len : ABSENT, 2);
        if (value)
            put_text(table, value);
    }
}

/* Of the extensions, curses needs only this flag here: it shortens the way back to plain colours.
 */
static void put_extension(GString *bytes, const char *flag)
{
    const size_t header[] = {1, 0, 0, 1, strlen(flag) + 1};
    align(bytes);
    put_shorts(bytes, header, G_N_ELEMENTS(header));
    put_integer(bytes, tigetflag(flag) > 0, 1);
    align(bytes);
    put_integer(bytes, 0, 2);
    put_text(bytes, flag);
}

char *terminfo_trimmed_entry(const char *name)
{
    g_autoptr(GString) offsets = g_string_new(NULL);
    g_autoptr(GString) table = g_string_new(NULL);
    gather_strings(offsets, table);

    g_autoptr(GString) bytes = g_string_new(NULL);
    const size_t header[] = {MAGIC,
                             strlen(name) + 1,
                             count_names(boolnames),
                             count_names(numnames),
                             count_names(strnames),
                             table->len};
    put_shorts(bytes, header, G_N_ELEMENTS(header));
    put_text(bytes, name);
    for (const char *const *flag = boolnames; *flag; flag++)
        put_integer(bytes, tigetflag(*flag) > 0, 1);
    align(bytes);
    for (const char *const *number = numnames; *number; number++)
        put_integer(bytes, MAX(tigetnum(*number), ABSENT), 4);
    g_string_append_len(bytes, offsets->str, (gssize)offsets->len);
    g_string_append_len(bytes, table->str, (gssize)table->len);
    put_extension(bytes, "AX");

    g_autofree char *encoded = g_base64_encode((const guchar *)bytes->str, bytes->len);
    return g_strconcat("b64:", encoded, NULL);
}
