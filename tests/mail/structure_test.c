#include "mail/samples.h"

#include <gmime/gmime.h>

#include "mail/library.h"

#define NESTED(type, boundary) "Content-Type: multipart/" type "; boundary=" boundary "\n\n"

static void parts_are_found(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"", "text/plain 0"},
        {MIXED "preamble\n--b\n\none\n--b  \nContent-Type: IMAGE/PNG\n\nxy\n--b--\nepilogue\n",
         "mixed|-text/plain 3|-image/png 2"},
        /* Never closed, closed too early, and with delimiters in a row */
        {MIXED "--b\n" NESTED("alternative", "c") "--c\n\none\n--b\n\ntwo",
         "mixed|-alternative|--text/plain 3|-text/plain 3"},
        {MIXED "--b\n\none\n--b--\n--b\n--b\n\ntwo\n--b--\n", "mixed|-text/plain 3|-text/plain 3"},
        /* A boundary that is reused, and one that starts like another */
        {MIXED "--b\n" NESTED("alternative", "b") "--b\n\n1\n--b\n\n22\n--b--\n--b\n\n333\n--b--\n",
         "mixed|-alternative|--text/plain 1|--text/plain 2|-text/plain 3"},
        {MIXED "--b\n" NESTED("related", "b2") "--b2\n\n--b3\n--b2--\n--b--\n",
         "mixed|-related|--text/plain 4"},
        /* A boundary that is undeclared, wrong, or never used */
        {"Content-Type: multipart/mixed\n\n--x\nContent-Type: text/html\n\none\n--x--\n",
         "mixed|-text/html 3"},
        {MIXED "--x\nContent-Type: text/html\n\none\n--x--\n", "mixed|-text/html 3"},
        {MIXED "just text\n", "text/plain 10"},
        {"Content-Type: multipart/mixed;\nboundary==_a b?\n\n--=_a b?\n\none",
         "mixed|-text/plain 3"},
        /* No empty line after a part's headers, or no headers */
        {MIXED "--b\nContent-Type: text/html\none\n--b\nNote: two\n--b--\n",
         "mixed|-text/html 3|-text/plain 9"},
        {NESTED("digest", "b") "--b\n\nSubject: 1\n\none\n--b--\n",
         "digest|-message/rfc822 15|--text/plain 3"},
        {"Content-Type: message/rfc822\nContent-Transfer-Encoding: "
         "base64\n\nU3ViamVjdDogMQoKb25l\n",
         "message/rfc822 15|-text/plain 3"},
        {"Content-Type: multipart/mixed; boundary=b\r\r--b\r\rone\r--b--\r\n",
         "mixed|-text/plain 3"},
        {"Content-Type: text\n\none", "text/plain 3"},
        {"Subject: 1\n\nsee\nbegin 644 a.txt\n#;VYE\n`\nend\nbye\n",
         "mixed|-text/plain 4|-application/octet-stream a.txt 3|-text/plain 4"},
        {"Subject: 1\n\nbegin 100 days\nof prose\nend\n", "text/plain 28"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        struct mail_message *message = sample_open(cases[i][0]);
        g_autofree char *outline = sample_outline(message);
        assert_string_equal(outline, cases[i][1]);
        mail_message_free(message);
    }
}

static void assert_content(const char *type, const char *encoding, const char *body,
                           const char *wanted)
{
    g_autofree char *text = g_strdup_printf("Content-Type: %s\nContent-Transfer-Encoding: %s\n\n%s",
                                            type, encoding, body);
    struct mail_message *message = sample_open(text);
    g_autoptr(GString) bytes = sample_part_bytes(message, 0);
    assert_string_equal(bytes->str, wanted);
    assert_int_equal(mail_part_at(message, 0)->size, bytes->len);
    mail_message_free(message);
}

static void damaged_encodings_are_decoded(void **state)
{
    (void)state;
    static const char *const cases[][4] = {
        {"image/png", "BASE64;", "b25l\r\ndHdv", "onetwo"},
        {"image/png", "base64", "YQ==YmM=\nZA==\n", "abcd"},
        {"image/png", "base64", "b2 5l!\n dH*dv\nYQ", "onetwoa"},
        {"image/png", "base64", "b25l\n\n-- \nList footer\n", "one"},
        {"text/plain", "base64", "YQ==\n____\nList footer\n", "a\n____\nList footer\n"},
        {"text/plain", "base64", "This was never encoded.\nOK\n", "This was never encoded.\nOK\n"},
        {"text/plain", "quoted printable", "a=3d=3D=\r\nb= \t\nc\n", "a==bc\n"},
        {"text/plain", "quoted-printable", "1 = 2 =ZZ =4 x=", "1 = 2 =ZZ =4 x"},
        {"image/png", "x-uuencode", "begin 644 a\r\n#;VYE\r\n!80\r\n\r\nend\r\nbye", "onea"},
        {"text/plain", "9bit", "a=41", "a=41"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_content(cases[i][0], cases[i][1], cases[i][2], cases[i][3]);
}

static void text_recovers_from_a_lost_digit(void **state)
{
    (void)state;
    g_autofree char *line = g_strnfill(57, 'x');
    g_autofree char *code = g_base64_encode((const guchar *)line, 57);
    g_autofree char *text =
        g_strdup_printf("Content-Transfer-Encoding: base64\n\n%s\n%s\n%s\n", code, code + 1, code);
    struct mail_message *message = sample_open(text);
    g_autoptr(GString) bytes = sample_part_bytes(message, 0);
    assert_string_equal(bytes->str + bytes->len - 57, line);
    mail_message_free(message);
}

static void lines_longer_than_the_buffer_are_decoded(void **state)
{
    (void)state;
    g_autofree char *wanted = g_strnfill(100000, 'A');
    g_autoptr(GString) escaped = g_string_new(NULL);
    for (size_t i = 0; wanted[i]; i++)
        g_string_append(escaped, "=41");
    assert_content("text/plain", "quoted-printable", escaped->str, wanted);
    g_autofree char *code = g_base64_encode((const guchar *)wanted, strlen(wanted));
    assert_content("image/png", "base64", code, wanted);
}

static void file_names_are_decoded(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"filename=a b.txt; size=3", "a b.txt"},
        {"size=3 FileName = \"a;b.txt\"", "a;b.txt"},
        {"filename=\"a \"b\" \\\"c\\\".txt\"", "a \"b\" \"c\".txt"},
        {"filename=\"a.txt", "a.txt"},
        {"filename=\"a\n b.txt\"", "a b.txt"},
        {"filename=plain.txt; filename*=utf-8'de'%C3%A4.txt", "ä.txt"},
        {"filename*2=\".txt\"; filename*1*=%A4%25; filename*0*=utf-8''%C3", "ä%.txt"},
        {"filename*10=c; filename*9=b%41; filename*0=a", "ab%41c"},
        {"filename*0*=koi8-r''%C4%C; filename*1*=1", "да"},
        {"filename*=\"iso-2022-jp''%1B$B$%22%1B(B\"", "あ"},
        {"filename*=%C3%A4.txt", "ä.txt"},
        {"filename=\"=?utf-8?B?0LTQsA==?=\n =?utf-8?B?LnR4dA==?=\"", "да.txt"},
        {"filename==?utf-8?Q?=C3=A4?= =?utf-8?Q?.txt?=", "ä.txt"},
        {"filename*0=\"=?utf-8?Q?=C3\"; filename*1=\"=A4.txt?=\"", "ä.txt"},
        {"filename=\"caf\xe9.txt\"", "café.txt"},
        {"filename=\"\"\nContent-Type: image/png; name=a.png", "a.png"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text =
            g_strdup_printf("Content-Disposition: attachment; %s\n\n", cases[i][0]);
        struct mail_message *message = sample_open(text);
        assert_non_null(mail_part_at(message, 0)->name);
        assert_string_equal(mail_part_at(message, 0)->name, cases[i][1]);
        mail_message_free(message);
    }
}

struct written {
    char *name;
    GByteArray *bytes;
};

static GMimeObject *random_file(GRand *random, GArray *files)
{
    static const char *const pieces[] = {"a",  "Z", " b",  "ä", "日本", "да",
                                         "\"", ";", "%41", "'", "="};
    static const GMimeContentEncoding encodings[] = {GMIME_CONTENT_ENCODING_BASE64,
                                                     GMIME_CONTENT_ENCODING_QUOTEDPRINTABLE,
                                                     GMIME_CONTENT_ENCODING_UUENCODE};
    GString *name = g_string_new("f");
    for (int i = g_rand_int_range(random, 0, 60); i > 0; i--)
        g_string_append(name, pieces[g_rand_int_range(random, 0, G_N_ELEMENTS(pieces))]);
    struct written file = {g_string_free(name, FALSE), g_byte_array_new()};
    for (int i = g_rand_int_range(random, 1, 600); i > 0; i--) {
        /* Quoted-printable does not keep line ends as they were. */
        guint8 byte = (guint8)g_rand_int(random);
        g_byte_array_append(file.bytes, byte == '\r' || byte == '\n' ? (const guint8 *)"-" : &byte,
                            1);
    }
    g_array_append_val(files, file);

    GMimePart *part = g_mime_part_new_with_type("application", "octet-stream");
    GMimeStream *stream =
        g_mime_stream_mem_new_with_buffer((const char *)file.bytes->data, file.bytes->len);
    GMimeDataWrapper *content =
        g_mime_data_wrapper_new_with_stream(stream, GMIME_CONTENT_ENCODING_DEFAULT);
    g_mime_part_set_content(part, content);
    g_mime_part_set_filename(part, file.name);
    g_mime_part_set_content_encoding(
        part, encodings[g_rand_int_range(random, 0, G_N_ELEMENTS(encodings))]);
    g_object_unref(content);
    g_object_unref(stream);
    return (GMimeObject *)part;
}

static GMimeObject *random_tree(GRand *random, int depth, GArray *files)
{
    if (depth == 0 || g_rand_int_range(random, 0, 3) == 0)
        return random_file(random, files);
    GMimeMultipart *multipart = g_mime_multipart_new();
    for (int i = g_rand_int_range(random, 1, 4); i > 0; i--) {
        GMimeObject *child = random_tree(random, depth - 1, files);
        g_mime_multipart_add(multipart, child);
        g_object_unref(child);
    }
    return (GMimeObject *)multipart;
}

static void assert_files(const struct mail_message *message, const GArray *files)
{
    guint found = 0;
    for (size_t i = 0; i < mail_part_count(message); i++) {
        if (mail_part_at(message, i)->is_multipart)
            continue;
        assert_true(found < files->len);
        struct written *file = &g_array_index(files, struct written, found++);
        g_autoptr(GString) bytes = sample_part_bytes(message, i);
        assert_string_equal(mail_part_at(message, i)->name, file->name);
        assert_int_equal(bytes->len, file->bytes->len);
        assert_memory_equal(bytes->str, file->bytes->data, bytes->len);
        g_free(file->name);
        g_byte_array_unref(file->bytes);
    }
    assert_int_equal(found, files->len);
}

static void what_gmime_writes_is_read_back(void **state)
{
    (void)state;
    mail_library_init();
    for (guint32 seed = 0; seed < 200; seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        g_autoptr(GArray) files = g_array_new(FALSE, FALSE, sizeof(struct written));
        GMimeObject *tree = random_tree(random, 3, files);
        g_autofree char *text = g_mime_object_to_string(tree, NULL);
        struct mail_message *message = sample_open(text);
        assert_files(message, files);
        mail_message_free(message);
        g_object_unref(tree);
    }
}

int structure_tests(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(parts_are_found),
        cmocka_unit_test(damaged_encodings_are_decoded),
        cmocka_unit_test(text_recovers_from_a_lost_digit),
        cmocka_unit_test(lines_longer_than_the_buffer_are_decoded),
        cmocka_unit_test(file_names_are_decoded),
        cmocka_unit_test(what_gmime_writes_is_read_back),
    };
    return cmocka_run_group_tests_name("structure", tests, NULL, NULL);
}
