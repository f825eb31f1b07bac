/* Sizes and times as text. */
#ifndef SUPPORT_FORMAT_H
#define SUPPORT_FORMAT_H

#include <stdint.h>

/* Returned by value, so that a call can stand among printf's arguments: format_size(n).text */
struct formatted {
    char text[96];
};

/* "512 B", "3.4 KB", "120 MB": powers of 1024, at most 6 columns. */
struct formatted format_size(uint64_t bytes);

/* "2026-01-31T09:30:00Z" */
struct formatted format_rfc3339(int64_t utc_seconds);

/* strftime in the local zone and language, as UTF-8. "" if the time or pattern is unusable. */
struct formatted format_local_time(int64_t utc_seconds, const char *pattern);

#endif
