#include "mail/calendar.h"

#include "base/i18n.h"
#include "mail/params.h"

enum value_type {
    TEXT,
    TIME,
    PERSON
};

/* In the order they are shown. */
static const struct {
    const char *name;
    const char *label;
    enum value_type type;
} properties[] = {
    {"SUMMARY", N_("Event:"), TEXT},
    {"DTSTART", N_("Starts:"), TIME},
    {"DTEND", N_("Ends:"), TIME},
    {"DUE", N_("Due:"), TIME},
    {"RRULE", N_("Repeats:"), TEXT},
    {"LOCATION", N_("Where:"), TEXT},
    {"ORGANIZER", N_("Organizer:"), PERSON},
    {"ATTENDEE", N_("Attendee:"), PERSON},
    {"URL", N_("Link:"), TEXT},
    {"DESCRIPTION", N_("Details:"), TEXT},
};

struct property {
    struct span name;
    struct span params;
    struct span value;
};

static GString *unfold(struct span text)
{
    GString *out = g_string_sized_new(text.length);
    for (struct span line; span_next_line(&text, &line);) {
        bool folded = span_at(line, 0) == ' ' || span_at(line, 0) == '\t';
        if (!folded)
            g_string_append_c(out, '\n');
        span_append(out, span_from(line, folded));
    }
    return out;
}

static bool next_property(struct span *rest, struct property *property)
{
    struct span line;
    if (!span_next_line(rest, &line))
        return false;
    size_t colon = 0;
    for (bool quoted = false; colon < line.length && (quoted || line.data[colon] != ':'); colon++)
        quoted ^= line.data[colon] == '"';
    struct span head = span_head(line, colon);
    property->name = span_head(head, span_find(head, ';'));
    property->params = span_from(head, property->name.length);
    property->value = span_trim(span_from(line, colon + 1));
    return true;
}

static void append_text(GString *out, struct span value)
{
    for (size_t i = 0; i < value.length; i++) {
        bool escaped = value.data[i] == '\\' && i + 1 < value.length;
        char byte = value.data[i += escaped];
        g_string_append_c(out, escaped && (byte == 'n' || byte == 'N') ? '\n' : byte);
    }
}

/* In the organizer's own zone, which is named: its rules are the calendar program's business. */
static void append_time(GString *out, const struct property *property)
{
    struct span value = property->value;
    if (value.length < strlen("20260131") || !span_is_ascii(value)) {
        span_append(out, value);
        return;
    }
    g_string_append_printf(out, "%.4s-%.2s-%.2s", value.data, value.data + 4, value.data + 6);
    if (value.length < strlen("20260131T0930"))
        return;
    g_string_append_printf(out, " %.2s:%.2s", value.data + 9, value.data + 11);
    g_autofree char *zone = params_text(property->params, "TZID", &(struct charset_hints){0});
    if (span_at(value, value.length - 1) == 'Z')
        g_string_append(out, " UTC");
    else if (zone)
        g_string_append_printf(out, " (%s)", zone);
}

static void append_person(GString *out, const struct property *property)
{
    struct span address = property->value;
    address = span_from(address, span_starts(address, "mailto:") ? strlen("mailto:") : 0);
    g_autofree char *name = params_text(property->params, "CN", &(struct charset_hints){0});
    bool named = name && !span_is(address, name);
    if (named)
        g_string_append_printf(out, "%s <", name);
    span_append(out, address);
    if (named)
        g_string_append_c(out, '>');
    if (params_has(property->params, "PARTSTAT", "ACCEPTED"))
        g_string_append_printf(out, " %s", _("(accepted)"));
    else if (params_has(property->params, "PARTSTAT", "DECLINED"))
        g_string_append_printf(out, " %s", _("(declined)"));
    else if (params_has(property->params, "PARTSTAT", "TENTATIVE"))
        g_string_append_printf(out, " %s", _("(tentative)"));
}

/* Appends every property of one kind, but not those of the event's alarms. */
static void append_properties(GString *out, struct span event, size_t kind)
{
    bool in_alarm = false;
    for (struct property property; next_property(&event, &property);) {
        if (span_is(property.value, "VALARM"))
            in_alarm = span_is(property.name, "BEGIN");
        if (in_alarm || !span_is(property.name, properties[kind].name) || !property.value.length ||
            span_is(property.value, "\\n"))
            continue;
        g_string_append_printf(out, "%s ", _(properties[kind].label));
        if (properties[kind].type == TIME)
            append_time(out, &property);
        else if (properties[kind].type == PERSON)
            append_person(out, &property);
        else
            append_text(out, property.value);
        g_string_append_c(out, '\n');
    }
}

GString *calendar_to_plain(struct span text)
{
    GString *out = g_string_new(NULL);
    g_autoptr(GString) unfolded = unfold(text);
    struct span rest = span_of_string(unfolded);
    const char *start = NULL;
    bool cancelled = false;
    for (struct property property; next_property(&rest, &property);) {
        bool is_event = span_is(property.value, "VEVENT") || span_is(property.value, "VTODO");
        if (span_is(property.name, "METHOD")) {
            cancelled = span_is(property.value, "CANCEL");
        } else if (is_event && span_is(property.name, "BEGIN")) {
            start = rest.data;
        } else if (start && (is_event || !rest.length)) {
            if (out->len)
                g_string_append_c(out, '\n');
            if (cancelled)
                g_string_append_printf(out, "%s\n", _("This event is cancelled."));
            for (size_t kind = 0; kind < G_N_ELEMENTS(properties); kind++)
                append_properties(out, span_between(start, rest.data), kind);
            start = NULL;
        }
    }
    if (!out->len)
        span_append(out, text);
    return out;
}
