/* Files and folders. A function that fails returns false, or -1, and leaves the cause in errno. */
#ifndef SUPPORT_FILE_H
#define SUPPORT_FILE_H

#include <stdbool.h>
#include <stddef.h>

bool file_write_all(int fd, const void *data, size_t length);

/* Appends all of the regular file from to the descriptor to. The offset of from does not move. */
bool file_copy(int from, int to);

/* Makes a folder and its missing parents, for the owner only. */
bool file_make_private_folder(const char *path);

/* Makes the names in a folder survive a crash. */
bool file_sync_folder(const char *path);

/* A private file with no name, in folder or, if that is NULL or unusable, in the temporary one. */
int file_open_anonymous(const char *folder);

/* A second descriptor for the same file, closed on exec. */
int file_duplicate(int fd);

/* Closes *fd unless it is -1, then sets it to -1. errno is kept. */
void file_close(int *fd);

/* Replaces a leading ~ by the home folder. The caller frees the result. */
char *file_expand_home(const char *path);

#endif
