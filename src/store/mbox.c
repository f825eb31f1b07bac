#include "store/mbox.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "base/i18n.h"
#include "store/saving.h"
#include "support/failure.h"
#include "support/file.h"

static const char from[] = "From ";

enum {
    FROM_LENGTH = sizeof from - 1,
    LONGEST_SENDER = 254,
    LOCK_ATTEMPTS = 100,
    LOCK_PAUSE_US = 50 * 1000,
    STALE_LOCK_SECONDS = 300
};

struct appender {
    int fd;
    GString *pending;
    bool in_prefix; /* the line so far is only '>' and held characters */
    size_t held;    /* how much of "From " has been seen and not yet written */
    char last;
};

/* ---- Locking ---- */

static bool is_stale(const char *dot_lock)
{
    struct stat status;
    return lstat(dot_lock, &status) == 0 && time(NULL) - status.st_mtime > STALE_LOCK_SECONDS;
}

/* In a folder that we cannot write to, such as /var/mail, the fcntl lock has to do alone. */
static bool take_dot_lock(const char *dot_lock, bool *taken)
{
    for (int attempt = 0; attempt < LOCK_ATTEMPTS; attempt++) {
        int fd = open(dot_lock, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
        *taken = fd >= 0;
        file_close(&fd);
        if (*taken || errno != EEXIST)
            return true;
        if (!is_stale(dot_lock) || unlink(dot_lock) < 0)
            g_usleep(LOCK_PAUSE_US);
    }
    return false;
}

static bool take_file_lock(int fd)
{
    const struct flock whole = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    for (int attempt = 0; attempt < LOCK_ATTEMPTS; attempt++) {
        if (fcntl(fd, F_SETLK, &whole) == 0 || (errno != EAGAIN && errno != EACCES))
            return true;
        g_usleep(LOCK_PAUSE_US);
    }
    return false;
}

static bool fail_locked(const char *path, GError **error)
{
    return failure_set(error, EX_TEMPFAIL,
                       _("Another program has %s locked. Try again when it has finished."), path);
}

/* ---- The mboxrd form ---- */

static void append_from_line(GString *text, const char *sender, int64_t utc_seconds)
{
    static const char days[][4] = {"Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"};
    static const char months[][4] = {"Jan", "Feb", "Mar", "Apr", "May", "Jun",
                                     "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};
    bool usable = sender && *sender && strlen(sender) <= LONGEST_SENDER;
    for (const char *next = sender; usable && *next; next++)
        usable = g_ascii_isgraph(*next);
    g_autoptr(GDateTime) date = utc_seconds > 0 ? g_date_time_new_from_unix_utc(utc_seconds) : NULL;
    if (!date)
        date = g_date_time_new_now_utc();
    g_string_append_printf(
        text, "%s%s %s %s %2d %02d:%02d:%02d %d\n", from, usable ? sender : "MAILER-DAEMON",
        days[g_date_time_get_day_of_week(date) - 1], months[g_date_time_get_month(date) - 1],
        g_date_time_get_day_of_month(date), g_date_time_get_hour(date),
        g_date_time_get_minute(date), g_date_time_get_second(date), g_date_time_get_year(date));
}

static void release_held(struct appender *appender)
{
    g_string_append_len(appender->pending, from, (gssize)appender->held);
    appender->held = 0;
}

static void quote_character(struct appender *appender, char character)
{
    if (appender->in_prefix && character == from[appender->held]) {
        if (++appender->held < FROM_LENGTH)
            return;
        g_string_append_c(appender->pending, '>');
        release_held(appender);
        appender->in_prefix = false;
        return;
    }
    appender->in_prefix =
        character == '\n' || (appender->in_prefix && appender->held == 0 && character == '>');
    if (appender->held > 0)
        release_held(appender);
    g_string_append_c(appender->pending, character);
}

static bool write_pending(struct appender *appender)
{
    bool written = file_write_all(appender->fd, appender->pending->str, appender->pending->len);
    g_string_truncate(appender->pending, 0);
    return written;
}

static bool quote_block(void *context, const char *data, size_t length)
{
    struct appender *appender = context;
    for (size_t i = 0; i < length; i++) {
        quote_character(appender, data[i]);
        appender->last = data[i];
    }
    return write_pending(appender);
}

bool mbox_write(int to, int fd, const char *sender, int64_t utc_seconds)
{
    g_autoptr(GString) pending = g_string_new("");
    struct appender appender = {.fd = to, .pending = pending, .in_prefix = true, .last = '\n'};
    append_from_line(pending, sender, utc_seconds);
    if (!saving_read_lf(fd, quote_block, &appender))
        return false;
    release_held(&appender);
    g_string_append(pending, appender.last == '\n' ? "\n" : "\n\n");
    return write_pending(&appender);
}

/* ---- Appending ---- */

/* A From line counts only after a blank line, which the file's last writer may have left out. */
static bool write_separator(int fd, off_t size)
{
    char end[2] = {'\n', '\n'};
    if (size > 0 && pread(fd, end, sizeof end, size - (off_t)sizeof end) != sizeof end)
        return false;
    return file_write_all(fd, "\n\n", end[1] != '\n' ? 2 : end[0] != '\n');
}

static bool is_mbox(int fd, const struct stat *status)
{
    char start[FROM_LENGTH];
    return S_ISREG(status->st_mode) &&
           (status->st_size == 0 || (pread(fd, start, sizeof start, 0) == sizeof start &&
                                     memcmp(start, from, sizeof start) == 0));
}

static bool append_locked(const char *path, int to, int fd, const char *sender, int64_t utc_seconds,
                          GError **error)
{
    struct stat status;
    if (fstat(to, &status) < 0)
        return saving_fail(path, error);
    if (!is_mbox(to, &status))
        return failure_set(error, EX_CANTCREAT,
                           _("%s is not an mbox, so nothing was added. Choose another name."),
                           path);
    g_autofree char *folder = g_path_get_dirname(path);
    if (write_separator(to, status.st_size) && mbox_write(to, fd, sender, utc_seconds) &&
        fsync(to) == 0 && (status.st_size > 0 || file_sync_folder(folder)))
        return true;
    saving_fail(path, error);
    if (ftruncate(to, status.st_size) == 0)
        fsync(to);
    return false;
}

static bool open_and_append(const char *path, int fd, const char *sender, int64_t utc_seconds,
                            GError **error)
{
    int to = open(path, O_RDWR | O_APPEND | O_CREAT | O_CLOEXEC | O_NOCTTY, 0600);
    if (to < 0)
        return saving_fail(path, error);
    bool appended = take_file_lock(to) ? append_locked(path, to, fd, sender, utc_seconds, error)
                                       : fail_locked(path, error);
    file_close(&to);
    return appended;
}

bool mbox_append(const char *path, int fd, const char *sender, int64_t utc_seconds, GError **error)
{
    /* fcntl locks do not keep this process's own threads apart. */
    static GMutex one_at_a_time;
    g_mutex_lock(&one_at_a_time);
    g_autofree char *dot_lock = g_strconcat(path, ".lock", NULL);
    bool has_dot_lock = false, appended = false;
    if (!take_dot_lock(dot_lock, &has_dot_lock))
        fail_locked(path, error);
    else
        appended = open_and_append(path, fd, sender, utc_seconds, error);
    if (has_dot_lock)
        unlink(dot_lock);
    g_mutex_unlock(&one_at_a_time);
    return appended;
}
