#include "submit/source.h"

#include "base/i18n.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    PIECE_SIZE = 16 * 1024
};

static bool explain_unreadable(int fault, struct error *error)
{
    return error_set(error, POPVIEW_ERROR_SOURCE,
                     _("The message cannot be read from its file (%s). Save it again and send "
                       "that."),
                     strerror(fault));
}

bool source_open(struct source *source, int fd, struct error *error)
{
    struct stat status;

    if (fstat(fd, &status) != 0)
        return explain_unreadable(errno, error);
    if (!S_ISREG(status.st_mode))
        return explain_unreadable(ESPIPE, error);
    source->fd = fd;
    source->size = (uint64_t)status.st_size;
    source_rewind(source);
    return true;
}

void source_rewind(struct source *source)
{
    source->offset = 0;
    source->ended = false;
    source->text = (struct smtp_text){0};
}

bool source_read(struct source *source, struct error *error)
{
    char data[PIECE_SIZE];
    ssize_t count = pread(source->fd, data, sizeof data, (off_t)source->offset);

    buffer_clear(&source->piece);
    if (count < 0)
        return errno == EINTR || explain_unreadable(errno, error);
    source->offset += (size_t)count;
    if (count == 0 ? source->offset != source->size : source->offset > source->size)
        return error_set(error, POPVIEW_ERROR_SOURCE,
                         _("The message's file changed while it was being sent. Send it again."));
    bool ok = count > 0 ? smtp_text_add(&source->text, data, (size_t)count, &source->piece)
                        : smtp_text_end(&source->text, &source->piece);
    source->ended = ok && count == 0;
    return ok || error_set_memory(error);
}
