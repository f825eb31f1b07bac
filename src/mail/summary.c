#include "mail/summary.h"

#include "mail/address.h"
#include "mail/date.h"
#include "mail/header.h"
#include "mail/params.h"
#include "mail/source.h"
#include "mail/words.h"

enum field {
    FROM,
    TO,
    CC,
    SUBJECT,
    DATE,
    RECEIVED,
    MESSAGE_ID,
    CONTENT_TYPE,
    REFERENCES,
    IN_REPLY_TO,
    SENDER,
    LIST_ID,
    LIST_POST,
    STATUS,
    X_STATUS,
    MOZILLA_STATUS,
    DISPOSITION,
    HAS_ATTACH,
    FIELD_COUNT
};

#define NAME(text)                                                                                 \
    {                                                                                              \
        text, sizeof(text) - 1                                                                     \
    }

static const struct span names[FIELD_COUNT] = {
    [FROM] = NAME("From"),
    [TO] = NAME("To"),
    [CC] = NAME("Cc"),
    [SUBJECT] = NAME("Subject"),
    [DATE] = NAME("Date"),
    [RECEIVED] = NAME("Received"),
    [MESSAGE_ID] = NAME("Message-ID"),
    [CONTENT_TYPE] = NAME("Content-Type"),
    [REFERENCES] = NAME("References"),
    [IN_REPLY_TO] = NAME("In-Reply-To"),
    [SENDER] = NAME("Sender"),
    [LIST_ID] = NAME("List-Id"),
    [LIST_POST] = NAME("List-Post"),
    [STATUS] = NAME("Status"),
    [X_STATUS] = NAME("X-Status"),
    [MOZILLA_STATUS] = NAME("X-Mozilla-Status"),
    [DISPOSITION] = NAME("Content-Disposition"),
    [HAS_ATTACH] = NAME("X-MS-Has-Attach"),
};

/* The summary's strings are gathered behind room for the struct itself. */
struct builder {
    struct span values[FIELD_COUNT];
    struct charset_hints hints;
    GString *block;
};

static void find_values(struct span block, struct span *values)
{
    for (struct header header; header_next(&block, &header);)
        for (size_t i = 0; i < FIELD_COUNT; i++)
            if (header.name.length == names[i].length && !values[i].length &&
                span_starts(header.name, names[i].data))
                values[i] =
                    i == REFERENCES ? header.value : span_head(header.value, MAIL_FIELD_MAX);
}

/* Adds safe text as one string, and returns where it starts. */
static size_t add(struct builder *builder, struct span text)
{
    size_t start = builder->block->len;
    size_t length = MIN(text.length, MAIL_SUMMARY_FIELD_MAX);
    while ((span_at(text, length) & 0xc0) == 0x80)
        length--;
    span_append(builder->block, span_head(text, length));
    g_string_append_c(builder->block, '\0');
    return start;
}

static size_t add_decoded(struct builder *builder, struct span value)
{
    g_autofree char *line = value.length ? words_to_line(value, &builder->hints) : NULL;
    return add(builder, span_of(line ? line : ""));
}

static size_t add_recipients(struct builder *builder)
{
    struct span to = builder->values[TO];
    struct span cc = builder->values[CC];
    if (!to.length || !cc.length)
        return add_decoded(builder, to.length ? to : cc);
    g_autoptr(GString) both = g_string_sized_new(to.length + cc.length + 2);
    span_append(both, to);
    g_string_append(both, ", ");
    span_append(both, cc);
    return add_decoded(builder, span_of_string(both));
}

/* Of too many, the first and the newest are kept. */
static size_t add_parents(struct builder *builder)
{
    g_autoptr(GString) ids = g_string_new(NULL);
    struct span value = builder->values[REFERENCES];
    struct span id;
    while (header_next_id(&value, &id)) {
        if (ids->len)
            g_string_append_c(ids, ' ');
        span_append(ids, span_head(id, MAIL_SUMMARY_FIELD_MAX / 4));
    }
    value = builder->values[IN_REPLY_TO];
    if (header_next_id(&value, &id) && !memmem(ids->str, ids->len, id.data, id.length)) {
        if (ids->len)
            g_string_append_c(ids, ' ');
        span_append(ids, span_head(id, MAIL_SUMMARY_FIELD_MAX / 4));
    }
    if (ids->len > MAIL_SUMMARY_FIELD_MAX) {
        char *second = strchr(ids->str, ' ');
        char *kept = strchr(second + (ids->len - MAIL_SUMMARY_FIELD_MAX), ' ');
        g_string_erase(ids, second - ids->str, kept - second);
    }
    return add(builder, span_of_string(ids));
}

static struct span list_id(const struct span *values)
{
    struct span id = values[LIST_ID];
    const char *bracket = id.length ? memrchr(id.data, '<', id.length) : NULL;
    if (bracket)
        id = span_from(id, (size_t)(bracket - id.data) + 1);
    if (!id.length && span_starts(values[LIST_POST], "<mailto:")) {
        id = span_from(values[LIST_POST], strlen("<mailto:"));
        id = span_head(id, span_find(id, '?'));
    }
    return span_head(id, span_find(id, '>'));
}

static struct span list_name(struct span value)
{
    const char *bracket = value.length ? memrchr(value.data, '<', value.length) : NULL;
    struct span name = span_trim(span_head(value, bracket ? (size_t)(bracket - value.data) : 0));
    bool quoted = name.length >= 2 && name.data[0] == '"' && name.data[name.length - 1] == '"';
    return quoted ? span_head(span_from(name, 1), name.length - 2) : name;
}

static bool is_seen(const struct span *values)
{
    struct span status = values[STATUS];
    /* Thunderbird's flags are four hexadecimal digits, and the lowest bit means read. */
    int lowest = g_ascii_xdigit_value((char)span_at(values[MOZILLA_STATUS], 3));
    return (status.length <= 4 && span_find(status, 'R') < status.length) ||
           span_is(values[X_STATUS], "A") || (lowest > 0 && lowest % 2 == 1);
}

static bool may_have_attachment(const struct span *values)
{
    struct span type = params_subject(values[CONTENT_TYPE]);
    if (span_is(type, "multipart/mixed") || span_is(values[HAS_ATTACH], "yes"))
        return true;
    if (span_contains(type, "pkcs7"))
        return false;
    return span_starts(values[DISPOSITION], "attachment") ||
           (span_find(type, '/') < type.length && !span_starts(type, "text/") &&
            !span_starts(type, "multipart/"));
}

static struct mail_summary *build(struct builder *builder)
{
    const struct span *values = builder->values;
    g_autoptr(GPtrArray) senders = mail_addresses_new();
    mail_addresses_parse(senders, values[values[FROM].length ? FROM : SENDER], &builder->hints);
    const struct mail_address *from = senders->len ? senders->pdata[0] : NULL;
    struct span ids = values[MESSAGE_ID];
    struct span id;

    size_t from_name = add(builder, span_of(from ? from->name : ""));
    size_t from_addr = add(builder, span_of(from ? from->addr : ""));
    size_t to = add_recipients(builder);
    size_t subject = add_decoded(builder, values[SUBJECT]);
    size_t list = add_decoded(builder, list_id(values));
    size_t description = add_decoded(builder, list_name(values[LIST_ID]));
    size_t message_id = add(builder, header_next_id(&ids, &id) ? id : span_of(""));
    size_t parent_ids = add_parents(builder);

    void *block = g_memdup2(builder->block->str, builder->block->len);
    const char *text = block;
    struct mail_summary *summary = block;
    *summary = (struct mail_summary){
        .from_name = text + from_name,
        .from_addr = text + from_addr,
        .to = text + to,
        .subject = text + subject,
        .list_id = text + list,
        .list_name = text + description,
        .message_id = text + message_id,
        .parent_ids = text + parent_ids,
        .seen = is_seen(values),
        .has_attachment = may_have_attachment(values),
    };
    summary->has_date = date_of_message(values[DATE], values[RECEIVED], &summary->date);
    return summary;
}

static bool needs_hints(const struct span *values)
{
    static const enum field texts[] = {FROM, TO, CC, SUBJECT, SENDER, LIST_ID};
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++) {
        struct span value = values[texts[i]];
        if (!span_is_ascii(value) || span_find(value, '?') < value.length)
            return true;
    }
    return false;
}

struct mail_summary *mail_summary_new(const char *headers, size_t length,
                                      const char *fallback_charset)
{
    struct span text = span_head((struct span){length ? headers : "", length}, MAIL_HEADER_MAX);
    g_autofree char *mended = NULL;
    if (source_has_cr_lines(text)) {
        text.data = mended = g_memdup2(text.data, text.length);
        for (size_t i = 0; i < text.length; i++)
            if (mended[i] == '\r' && span_at(text, i + 1) != '\n')
                mended[i] = '\n';
    }
    g_autoptr(GString) strings = g_string_sized_new(1000);
    struct builder builder = {.block = g_string_set_size(strings, sizeof(struct mail_summary))};
    struct span block = header_layout(text, true).block;
    find_values(block, builder.values);
    if (needs_hints(builder.values)) {
        builder.hints = charset_hints_new(fallback_charset);
        builder.hints.context = params_charset(builder.values[CONTENT_TYPE]);
        builder.hints.headers = block;
        builder.hints.guessed = charset_guess(block);
    }
    return build(&builder);
}
