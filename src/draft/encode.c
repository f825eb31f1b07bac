#include "draft/encode.h"

#include <errno.h>
#include <gio/gio.h>
#include <gmime/gmime.h>
#include <string.h>
#include <unistd.h>

#include "base/i18n.h"
#include "draft/encode_headers.h"
#include "draft/envelope.h"
#include "draft/typed.h"
#include "support/failure.h"
#include "support/file.h"

enum {
    SNIFF_SIZE = 4096,
    LINE_MAX_BYTES = 998
};

static void set_content(GMimePart *part, GMimeStream *stream, GMimeContentEncoding encoding)
{
    GMimeDataWrapper *content =
        g_mime_data_wrapper_new_with_stream(stream, GMIME_CONTENT_ENCODING_DEFAULT);
    g_mime_part_set_content(part, content);
    g_mime_part_set_content_encoding(part, encoding);
    g_object_unref(content);
    g_object_unref(stream);
}

static bool fits_7bit(const char *text)
{
    for (const char *line = text; *line;) {
        size_t length = strcspn(line, "\n");
        if (length > LINE_MAX_BYTES)
            return false;
        line += length + (line[length] == '\n');
    }
    return g_str_is_ascii(text);
}

/* Looks at the text as it would be sent, since quoted-printable breaks lines of its own. */
static bool has_lone_dot(const GString *text, GMimeContentEncoding encoding)
{
    GMimeEncoding encoder;
    g_mime_encoding_init_encode(&encoder, encoding);
    g_autoptr(GString) sent = g_string_sized_new(g_mime_encoding_outlen(&encoder, text->len));
    g_string_set_size(sent, g_mime_encoding_flush(&encoder, text->str, text->len, sent->str));
    return g_str_has_prefix(sent->str, ".\n") || strstr(sent->str, "\n.\n");
}

static GMimeObject *text_part(const GString *body, bool hide_lone_dots)
{
    g_autoptr(GString) text = g_string_new(body->str);
    if (!g_str_has_suffix(text->str, "\n"))
        g_string_append_c(text, '\n');
    GMimeContentEncoding encoding =
        fits_7bit(text->str) ? GMIME_CONTENT_ENCODING_7BIT : GMIME_CONTENT_ENCODING_QUOTEDPRINTABLE;
    if (hide_lone_dots && has_lone_dot(text, encoding)) {
        encoding = GMIME_CONTENT_ENCODING_BASE64;
        g_auto(GStrv) lines = g_strsplit(text->str, "\n", -1);
        g_autofree char *canonical = g_strjoinv("\r\n", lines);
        g_string_assign(text, canonical);
    }
    GMimePart *part = g_mime_part_new_with_type("text", "plain");
    g_mime_object_set_content_type_parameter(GMIME_OBJECT(part), "charset", "utf-8");
    set_content(part, g_mime_stream_mem_new_with_buffer(text->str, text->len), encoding);
    return GMIME_OBJECT(part);
}

static GMimePart *typed_part(const char *path, int fd)
{
    char start[SNIFF_SIZE];
    ssize_t count = pread(fd, start, sizeof start, 0);
    size_t length = count > 0 ? (size_t)count : 0;
    g_autofree char *guess = g_content_type_guess(path, (const guchar *)start, length, NULL);
    g_autofree char *type = g_content_type_get_mime_type(guess);
    /* MIME forbids base64 for these two, and only base64 keeps a file exactly as it is. */
    if (!type || !strchr(type, '/') || g_str_has_prefix(type, "message/") ||
        g_str_has_prefix(type, "multipart/"))
        return g_mime_part_new_with_type("application", "octet-stream");

    g_auto(GStrv) halves = g_strsplit(type, "/", 2);
    GMimePart *part = g_mime_part_new_with_type(halves[0], halves[1]);
    const char *valid_end;
    bool utf8 = g_utf8_validate_len(start, length, &valid_end) ||
                valid_end + strlen("\U00010000") > start + sizeof start;
    if (g_str_equal(halves[0], "text") && utf8)
        g_mime_object_set_content_type_parameter(GMIME_OBJECT(part), "charset", "utf-8");
    return part;
}

static void set_file_name(GMimeObject *part, const char *path)
{
    g_autofree char *base = g_path_get_basename(path);
    g_autofree char *name = typed_to_utf8(base, NULL);
    GMimeContentDisposition *disposition = g_mime_content_disposition_parse(NULL, "attachment");
    g_mime_content_disposition_set_parameter(disposition, "filename", name);
    GMimeParamList *parameters = g_mime_content_disposition_get_parameters(disposition);
    g_mime_param_set_charset(g_mime_param_list_get_parameter_at(parameters, 0), "utf-8");
    g_mime_object_set_content_disposition(part, disposition);
    g_object_unref(disposition);
}

static bool add_attachment(GMimeMultipart *multipart, const char *path, GError **error)
{
    int fd = envelope_open_attachment(path, NULL, error);
    if (fd < 0)
        return false;
    GMimePart *part = typed_part(path, fd);
    set_file_name(GMIME_OBJECT(part), path);
    set_content(part, g_mime_stream_fs_new(fd), GMIME_CONTENT_ENCODING_BASE64);
    g_mime_multipart_add(multipart, GMIME_OBJECT(part));
    g_object_unref(part);
    return true;
}

static GMimeObject *build_body(const struct draft *draft, bool hide_lone_dots, GError **error)
{
    GMimeObject *text = text_part(draft->body, hide_lone_dots);
    if (draft->attachments->len == 0)
        return text;
    GMimeMultipart *multipart = g_mime_multipart_new_with_subtype("mixed");
    g_mime_multipart_set_boundary(multipart, NULL);
    g_mime_multipart_add(multipart, text);
    g_object_unref(text);
    for (unsigned i = 0; i < draft->attachments->len; i++) {
        if (!add_attachment(multipart, draft->attachments->pdata[i], error)) {
            g_object_unref(multipart);
            return NULL;
        }
    }
    return GMIME_OBJECT(multipart);
}

static bool write_object(GMimeObject *object, int fd)
{
    GMimeStream *stream = g_mime_stream_pipe_new(fd);
    g_mime_stream_pipe_set_owner(GMIME_STREAM_PIPE(stream), FALSE);
    bool written = g_mime_object_write_to_stream(object, NULL, stream) >= 0;
    g_object_unref(stream);
    return written;
}

/* GMime overlooks a write that fails as it flushes. One more byte shows that there was room. */
static bool has_room_left(int fd)
{
    off_t end = lseek(fd, 0, SEEK_CUR);
    return end >= 0 && file_write_all(fd, "\n", 1) && ftruncate(fd, end) == 0;
}

bool encode_draft(const struct draft *draft, const struct encode_options *options, int fd,
                  GError **error)
{
    g_autofree char *headers = encode_headers(draft, options->message_id);
    GMimeObject *body = draft->formed ? NULL : build_body(draft, options->hide_lone_dots, error);
    if (!draft->formed && !body)
        return false;
    bool written = file_write_all(fd, headers, strlen(headers));
    if (body)
        written = written && write_object(body, fd) && has_room_left(fd);
    else
        written = written && file_write_all(fd, "\n", 1) &&
                  file_write_all(fd, draft->body->str, draft->body->len);
    int cause = errno;
    if (body)
        g_object_unref(body);
    return written || failure_set(error, EX_IOERR, _("Cannot put the message together: %s."),
                                  g_strerror(cause));
}
