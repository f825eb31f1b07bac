#include "inbox/record.h"

#include <glib.h>
#include <string.h>

#include "inbox/hash.h"

#define HEAD_LENGTH offsetof(struct record, texts)

_Static_assert((MAIL_SUMMARY_FIELD_MAX + 1) * RECORD_TEXTS <= UINT16_MAX, "the ends fit");

struct record *record_from_summary(const struct mail_summary *summary)
{
    const char *const texts[RECORD_TEXTS] = {summary->from_name, summary->from_addr,
                                             summary->subject,   summary->to,
                                             summary->list_id,   summary->list_name};
    size_t length = 0;
    for (size_t i = 0; i < RECORD_TEXTS; i++)
        length += strlen(texts[i]) + 1;
    struct record *record = g_malloc0(HEAD_LENGTH + length);
    char *end = record->texts;
    for (size_t i = 0; i < RECORD_TEXTS; i++) {
        end = g_stpcpy(end, texts[i]) + 1;
        record->ends[i] = (uint16_t)(end - record->texts);
    }

    const char *last_space = strrchr(summary->parent_ids, ' ');
    const char *parent = last_space ? last_space + 1 : summary->parent_ids;
    record->own_hash = hash_bytes(summary->message_id, strlen(summary->message_id));
    record->parent_hash = hash_bytes(parent, strlen(parent));
    record->root_hash = hash_bytes(summary->parent_ids, strcspn(summary->parent_ids, " "));
    record->date = summary->date;
    record->flags = (summary->has_date ? RECORD_HAS_DATE : 0) |
                    (summary->has_attachment ? RECORD_HAS_ATTACHMENT : 0) |
                    (summary->seen ? RECORD_SEEN : 0);
    return record;
}

static bool is_sound(const struct record *record, size_t length)
{
    size_t start = 0;
    if (record_length(record) != length)
        return false;
    for (size_t i = 0; i < RECORD_TEXTS; start = record->ends[i++]) {
        size_t end = record->ends[i];
        if (end <= start || HEAD_LENGTH + end > length || record->texts[end - 1] != '\0' ||
            !g_utf8_validate_len(record->texts + start, end - start - 1, NULL))
            return false;
    }
    return true;
}

struct record *record_from_bytes(const void *bytes, size_t length)
{
    if (length < HEAD_LENGTH + RECORD_TEXTS)
        return NULL;
    struct record *record = g_memdup2(bytes, length);
    if (!is_sound(record, length))
        g_clear_pointer(&record, g_free);
    return record;
}

size_t record_length(const struct record *record)
{
    return HEAD_LENGTH + record->ends[RECORD_TEXTS - 1];
}

const char *record_text(const struct record *record, enum record_text which)
{
    return record ? record->texts + (which > 0 ? record->ends[which - 1] : 0) : "";
}

void record_describe(const struct record *record, struct inbox_row *row)
{
    row->listed = record != NULL;
    row->has_attachment = record && record->flags & RECORD_HAS_ATTACHMENT;
    row->has_date = record && record->flags & RECORD_HAS_DATE;
    row->date = record ? record->date : 0;
    row->from_name = record_text(record, RECORD_FROM_NAME);
    row->from_addr = record_text(record, RECORD_FROM_ADDR);
    row->subject = record_text(record, RECORD_SUBJECT);
    row->to = record_text(record, RECORD_TO);
    row->list_id = record_text(record, RECORD_LIST_ID);
    row->list_name = record_text(record, RECORD_LIST_NAME);
}
