#include "store/scratch.h"

#include <fcntl.h>
#include <string.h>
#include <sysexits.h>
#include <unistd.h>

#include "store/header_cache.h"
#include "store/message_cache.h"
#include "store/suites.h"
#include "support/file.h"

#define PATH ".cache/popview/key.headers"
#define MESSAGES ".cache/popview/key.messages"

/* Each letter stands for a message: it is the UID, and the start of the summary. */
static void put(struct header_cache *cache, int64_t place, char letter)
{
    const char summary[200] = {letter};
    header_cache_put(
        cache, &(struct header_cache_row){place, {&letter, 1, 10, 20}, summary, sizeof summary});
}

static void collect(void *letters, const struct header_cache_row *row)
{
    assert_int_equal(row->summary_length, 200);
    assert_memory_equal(row->summary, row->identity.uid, 1);
    assert_true(row->identity.size == 10 && row->identity.digest == 20);
    g_string_append_c((GString *)letters, row->identity.uid[0]);
}

static void assert_rows(struct header_cache *cache, size_t limit, const char *expected)
{
    g_autoptr(GString) letters = g_string_new("");
    header_cache_load(cache, limit, collect, letters);
    assert_string_equal(letters->str, expected);
}

static struct header_cache *open_cache(const char *stamp)
{
    struct header_cache *cache = header_cache_open("key", stamp, NULL);
    assert_non_null(cache);
    return cache;
}

static void store(const char *letters, int64_t *places)
{
    struct header_cache *cache = open_cache("one");
    header_cache_arrange(cache, places, strlen(letters));
    for (size_t i = strlen(letters); i-- > 0;)
        put(cache, places[i], letters[i]);
    header_cache_close(cache);
}

static void rows_come_back_in_arrival_order(void **unused G_GNUC_UNUSED)
{
    int64_t places[4] = {0};
    store("abcd", places);
    assert_int_equal(scratch_mode(PATH), 0600);
    struct header_cache *cache = open_cache("one");
    assert_rows(cache, SIZE_MAX, "abcd");
    assert_rows(cache, 2, "cd");
    assert_rows(cache, 9, "abcd");
    header_cache_put_preview(cache, places[1], "words", 5);
    g_autoptr(GBytes) preview = header_cache_preview(cache, places[1]);
    assert_memory_equal(g_bytes_get_data(preview, NULL), "words", 5);
    header_cache_remove(cache, places[1]);
    assert_rows(cache, SIZE_MAX, "acd");
    assert_null(header_cache_preview(cache, places[1]));
    header_cache_close(cache);
}

/* Mail arrives anywhere, leaves and changes places, and the rows must follow. */
static void arranging_follows_any_order(void **unused G_GNUC_UNUSED)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    struct header_cache *cache = open_cache("one");
    char letters[41] = "";
    int64_t places[40] = {0};
    for (int round = 0; round < 500; round++) {
        size_t count = strlen(letters);
        size_t at = (size_t)g_rand_int_range(random, 0, (int)count + 1);
        if (count < 40 && (at == count || g_rand_boolean(random))) {
            memmove(letters + at + 1, letters + at, count - at + 1);
            memmove(places + at + 1, places + at, (count - at) * sizeof *places);
            letters[at] = (char)('a' + round % 26);
            places[at] = 0;
        } else if (at < count && round % 3) {
            header_cache_remove(cache, places[at]);
            memmove(letters + at, letters + at + 1, count - at);
            memmove(places + at, places + at + 1, (count - at - 1) * sizeof *places);
        } else if (at < count) {
            char letter = letters[0];
            int64_t place = places[0];
            letters[0] = letters[at], places[0] = places[at];
            letters[at] = letter, places[at] = place;
        }
        bool is_new = strlen(letters) > count;
        header_cache_arrange(cache, places, strlen(letters));
        if (is_new) {
            assert_null(header_cache_preview(cache, places[at]));
            put(cache, places[at], letters[at]);
            header_cache_put_preview(cache, places[at], &letters[at], 1);
        }
        assert_rows(cache, SIZE_MAX, letters);
    }
    for (size_t i = 0; letters[i]; i++) {
        g_autoptr(GBytes) preview = header_cache_preview(cache, places[i]);
        assert_memory_equal(g_bytes_get_data(preview, NULL), &letters[i], 1);
    }
    header_cache_close(cache);
}

static void an_outdated_or_damaged_file_is_replaced(void **unused G_GNUC_UNUSED)
{
    store("ab", (int64_t[2]){0});
    struct header_cache *cache = open_cache("it's another");
    assert_rows(cache, SIZE_MAX, "");
    header_cache_close(cache);

    scratch_write(PATH, "This is no database.", 0600);
    store("cd", (int64_t[2]){0});
    int fd = open(PATH, O_WRONLY);
    assert_int_equal(pwrite(fd, "junk", 4, 2 * 4096), 4);
    close(fd);
    cache = open_cache("one");
    assert_rows(cache, SIZE_MAX, "");
    assert_true(header_cache_flush(cache, NULL));
    header_cache_close(cache);

    store("ef", (int64_t[2]){0});
    cache = open_cache("one");
    assert_rows(cache, SIZE_MAX, "ef");
    header_cache_close(cache);
}

static void a_second_process_only_reads(void **unused G_GNUC_UNUSED)
{
    int64_t places[2] = {0};
    store("ab", places);
    struct header_cache *first = open_cache("one"), *second = open_cache("one");
    header_cache_remove(second, places[0]);
    assert_rows(second, SIZE_MAX, "ab");
    header_cache_close(second);
    second = open_cache("two");
    assert_rows(second, SIZE_MAX, "");
    header_cache_close(second);
    header_cache_close(first);
    first = open_cache("one");
    assert_rows(first, SIZE_MAX, "ab");
    header_cache_close(first);
}

static void a_full_disk_is_told_once(void **unused G_GNUC_UNUSED)
{
    store("ab", (int64_t[2]){0});
    struct header_cache *cache = open_cache("one");
    scratch_limit_files(64 * 1024);
    GError *error = NULL;
    for (int64_t place = 1; place < 5000; place++)
        put(cache, place, 'x');
    bool first = header_cache_flush(cache, &error);
    put(cache, 1, 'x');
    bool second = header_cache_flush(cache, NULL);
    scratch_limit_files(0);
    assert_true(!first && second);
    assert_failure(&error, EX_IOERR, "not being cached");
    assert_rows(cache, SIZE_MAX, "ab");
    header_cache_close(cache);
}

static bool keep(const struct message_cache *cache, uint64_t digest, const char *text)
{
    int fd = message_cache_open_temporary(cache);
    assert_true(file_write_all(fd, text, strlen(text)));
    bool kept = message_cache_adopt(cache, &(struct popview_identity){"../u", 4, 1, digest}, fd);
    close(fd);
    return kept;
}

static bool holds(const struct message_cache *cache, uint64_t digest, const char *text)
{
    char content[32] = "";
    int fd = message_cache_open(cache, &(struct popview_identity){"../u", 4, 1, digest});
    bool same = fd >= 0 && read(fd, content, sizeof content - 1) > 0 && strcmp(content, text) == 0;
    file_close(&fd);
    return same;
}

static void the_least_recently_used_message_goes(void **unused G_GNUC_UNUSED)
{
    struct message_cache *cache = message_cache_new("key", 10);
    assert_true(keep(cache, 1, "aaaa") && keep(cache, 2, "bbbb") && holds(cache, 1, "aaaa"));
    assert_true(keep(cache, 3, "cccc"));
    assert_false(holds(cache, 2, "bbbb"));
    assert_false(keep(cache, 4, "far too large"));
    assert_false(keep(cache, 0, "who"));
    assert_true(holds(cache, 1, "aaaa") && holds(cache, 3, "cccc"));
    assert_int_equal(scratch_mode(MESSAGES), 0700);
    message_cache_remove(cache, &(struct popview_identity){"../u", 4, 1, 1});
    assert_int_equal(scratch_count(MESSAGES), 1);
    message_cache_free(cache);

    assert_null(message_cache_new("key", 0));
    assert_int_equal(scratch_count(MESSAGES), 0);
    assert_false(keep(NULL, 1, "aaaa"));
}

static void a_foreign_file_is_copied_in(void **unused G_GNUC_UNUSED)
{
    struct message_cache *cache = message_cache_new("key", 10);
    int fd = scratch_descriptor("text", 4);
    assert_true(message_cache_adopt(cache, &(struct popview_identity){"../u", 4, 1, 1}, fd));
    close(fd);
    assert_true(holds(cache, 1, "text"));
    message_cache_free(cache);
}

int run_cache_tests(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(rows_come_back_in_arrival_order),
        scratch_test(arranging_follows_any_order),
        scratch_test(an_outdated_or_damaged_file_is_replaced),
        scratch_test(a_second_process_only_reads),
        scratch_test(a_full_disk_is_told_once),
        scratch_test(the_least_recently_used_message_goes),
        scratch_test(a_foreign_file_is_copied_in),
    };
    return cmocka_run_group_tests_name("caches", tests, NULL, NULL);
}
