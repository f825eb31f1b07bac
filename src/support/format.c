#include "support/format.h"

#include <glib.h>
#include <stdio.h>
#include <string.h>

struct formatted format_size(uint64_t bytes)
{
    static const char *const units[] = {"B", "KB", "MB", "GB", "TB", "PB", "EB"};
    double amount = (double)bytes;
    size_t unit = 0;
    for (; amount >= 999.5; unit++)
        amount /= 1024;
    struct formatted size;
    snprintf(size.text, sizeof size.text, "%.*f %s", unit > 0 && amount < 9.95, amount,
             units[unit]);
    return size;
}

static struct formatted format_time(GDateTime *time, const char *pattern)
{
    struct formatted formatted = {""};
    g_autofree char *text = time ? g_date_time_format(time, pattern) : NULL;
    if (text && strlen(text) < sizeof formatted.text)
        g_strlcpy(formatted.text, text, sizeof formatted.text);
    return formatted;
}

struct formatted format_rfc3339(int64_t utc_seconds)
{
    g_autoptr(GDateTime) time = g_date_time_new_from_unix_utc(utc_seconds);
    struct formatted formatted = {""};
    if (time)
        snprintf(formatted.text, sizeof formatted.text, "%04d%.20s", g_date_time_get_year(time),
                 format_time(time, "-%m-%dT%H:%M:%SZ").text);
    return formatted;
}

struct formatted format_local_time(int64_t utc_seconds, const char *pattern)
{
    g_autoptr(GDateTime) time = g_date_time_new_from_unix_local(utc_seconds);
    return format_time(time, pattern);
}
