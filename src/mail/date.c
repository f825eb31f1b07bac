/*
 * GMime's reader is not used: it drops "PM", "+02:00" and "CEST" without a sign of failure, and
 * refuses ISO 8601, leap seconds and years before 1969.
 */
#include "mail/date.h"

#include <time.h>

enum {
    DATE_LENGTH_MAX = 200,
    UNSET = -1
};

struct fields {
    int numbers[3]; /* those of the date, as they came */
    size_t digits[3];
    size_t count;
    bool slashed;
    int month; /* if it was named */
    int hour, minute, second;
    int zone; /* minutes east */
    bool has_numeric_zone;
    bool has_named_zone;
};

static const struct {
    const char *name;
    int minutes;
} zones[] = {
    {"UT", 0},      {"UTC", 0},     {"GMT", 0},    {"Z", 0},      {"EST", -300}, {"EDT", -240},
    {"CST", -360},  {"CDT", -300},  {"MST", -420}, {"MDT", -360}, {"PST", -480}, {"PDT", -420},
    {"AKST", -540}, {"AKDT", -480}, {"HST", -600}, {"WEST", 60},  {"BST", 60},   {"CET", 60},
    {"MET", 60},    {"MEZ", 60},    {"CEST", 120}, {"MEST", 120}, {"MESZ", 120}, {"EET", 120},
    {"EEST", 180},  {"MSK", 180},   {"MSD", 240},  {"HKT", 480},  {"SGT", 480},  {"JST", 540},
    {"KST", 540},   {"AEST", 600},  {"AEDT", 660}, {"NZST", 720}, {"NZDT", 780},
};

/* How a month's name starts in English, and in the languages that mailers leak most. */
static const char *const months[12][5] = {
    {"jan", "ene", "gen"},
    {"feb", "fev", "f\xc3\xa9v", "f\xe9v"},
    {"mar", "mrz", "m\xc3\xa4r", "m\xe4r", "mrt"},
    {"apr", "avr", "abr"},
    {"may", "mai", "mag", "mei", "maj"},
    {"jun", "juin", "giu"},
    {"jul", "juil", "lug"},
    {"aug", "ago", "ao"},
    {"sep", "set"},
    {"oct", "okt", "ott", "out"},
    {"nov"},
    {"dec", "dez", "dic", "d\xc3\xa9", "d\xe9"},
};

static int take_number(struct span *rest, size_t *digits)
{
    int number = 0;
    for (*digits = 0; g_ascii_isdigit(span_at(*rest, *digits)); ++*digits)
        if (*digits < 8)
            number = number * 10 + (rest->data[*digits] - '0');
    *rest = span_from(*rest, *digits);
    return number;
}

/* Takes ":30" if it is next; else 0. */
static int take_after(struct span *rest, unsigned char separator)
{
    size_t digits = 0;
    if (span_at(*rest, 0) != separator || !g_ascii_isdigit(span_at(*rest, 1)))
        return 0;
    *rest = span_from(*rest, 1);
    return take_number(rest, &digits);
}

static bool has_day(const struct fields *fields)
{
    return fields->count >= (fields->month == UNSET ? 3 : 2);
}

static void take_zone(struct fields *fields, struct span *rest, int sign)
{
    size_t digits = 0;
    int number = take_number(rest, &digits);
    int hours = digits > 2 ? number / 100 : number;
    int minutes = digits > 2 ? number % 100 : take_after(rest, ':');
    if (hours < 24 && minutes < 60 && !fields->has_numeric_zone)
        fields->zone = sign * (hours * 60 + minutes);
    fields->has_numeric_zone = true;
}

static void take_digits(struct fields *fields, struct span *rest, unsigned char before)
{
    bool is_signed = before == '+' || before == '-';
    if (is_signed ? fields->hour != UNSET || has_day(fields)
                  : fields->hour != UNSET && has_day(fields) && before == ' ') {
        take_zone(fields, rest, before == '-' ? -1 : 1);
        return;
    }
    size_t digits = 0;
    int number = take_number(rest, &digits);
    unsigned char separator = span_at(*rest, 0);
    if (fields->hour == UNSET && (separator == ':' || (separator == '.' && has_day(fields)))) {
        fields->hour = number;
        fields->minute = take_after(rest, separator);
        fields->second = take_after(rest, separator);
        take_after(rest, '.');
    } else if (!has_day(fields)) {
        fields->slashed = fields->slashed || separator == '/';
        fields->digits[fields->count] = digits;
        fields->numbers[fields->count++] = number;
    }
}

static int month_named(struct span word)
{
    for (int month = 0; month < 12; month++)
        for (size_t i = 0; i < G_N_ELEMENTS(months[0]) && months[month][i]; i++)
            if (span_starts(word, months[month][i]))
                return month + 1;
    return UNSET;
}

static bool is_letter(unsigned char byte)
{
    return g_ascii_isalpha(byte) || byte >= 0x80;
}

static void take_word(struct fields *fields, struct span *rest)
{
    size_t length = 0;
    while (is_letter(span_at(*rest, length)))
        length++;
    struct span word = span_head(*rest, length);
    *rest = span_from(*rest, length);
    if (fields->hour == UNSET) {
        /* The later name wins: "mar" may be a Tuesday. */
        int month = fields->count < 2 ? month_named(word) : UNSET;
        fields->month = month == UNSET ? fields->month : month;
    } else if (span_is(word, "PM") || span_is(word, "AM")) {
        if (fields->hour <= 12)
            fields->hour = fields->hour % 12 + (span_is(word, "PM") ? 12 : 0);
    } else if (span_is(word, "DST") && fields->has_named_zone && !fields->has_numeric_zone) {
        fields->zone += 60;
    }
    for (size_t i = 0; fields->hour != UNSET && i < G_N_ELEMENTS(zones); i++) {
        if (!fields->has_numeric_zone && !fields->has_named_zone && span_is(word, zones[i].name)) {
            fields->zone = zones[i].minutes;
            fields->has_named_zone = true;
        }
    }
}

static int full_year(int year, size_t digits)
{
    if (digits == 4)
        return year;
    return year + (year < 50 ? 2000 : 1900);
}

static bool to_seconds(const struct fields *fields, int64_t *utc_seconds)
{
    const int *numbers = fields->numbers;
    bool year_first = fields->digits[0] == 4;
    size_t last = fields->month == UNSET ? 2 : 1;
    size_t year_at = year_first ? 0 : last;
    int year = full_year(numbers[year_at], fields->digits[year_at]);
    int month = fields->month == UNSET ? numbers[1] : fields->month;
    int day = numbers[year_first ? last : 0];
    if (fields->month == UNSET && !year_first && (month > 12 || (fields->slashed && day <= 12))) {
        month = numbers[0];
        day = numbers[1];
    }
    if (year < 2 || year > 9998 || month < 1 || month > 12 || day < 1 ||
        day > g_date_get_days_in_month((GDateMonth)month, (GDateYear)year) || fields->hour > 24 ||
        fields->minute > 59 || fields->second > 60)
        return false;
    struct tm time = {.tm_year = year - 1900,
                      .tm_mon = month - 1,
                      .tm_mday = day,
                      .tm_hour = MAX(fields->hour, 0),
                      .tm_min = fields->minute,
                      .tm_sec = fields->second};
    *utc_seconds = (int64_t)timegm(&time) - fields->zone * 60;
    return true;
}

bool date_parse(struct span value, int64_t *utc_seconds)
{
    struct fields fields = {.month = UNSET, .hour = UNSET};
    unsigned char before = 0;
    for (struct span rest = span_head(value, DATE_LENGTH_MAX); rest.length;) {
        unsigned char byte = span_at(rest, 0);
        if (g_ascii_isdigit(byte))
            take_digits(&fields, &rest, before);
        else if (is_letter(byte))
            take_word(&fields, &rest);
        else
            rest = span_from(rest, byte == '(' ? span_find(rest, ')') + 1 : 1);
        before = byte;
    }
    return has_day(&fields) && to_seconds(&fields, utc_seconds);
}

bool date_of_message(struct span date, struct span received, int64_t *utc_seconds)
{
    if (date_parse(date, utc_seconds))
        return true;
    const char *semicolon = received.length ? memrchr(received.data, ';', received.length) : NULL;
    return semicolon &&
           date_parse(span_between(semicolon, received.data + received.length), utc_seconds);
}
