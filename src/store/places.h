/* Where popview's own files live. */
#ifndef STORE_PLACES_H
#define STORE_PLACES_H

/* Sends state and cache to folders in root, or with NULL back home. Call it before any thread. */
void places_set_root(const char *root);

/* The path of name + suffix in popview's XDG folder, which may not exist yet. The caller frees it.
 */
char *places_state(const char *name, const char *suffix);
char *places_cache(const char *name, const char *suffix);

/* Opens path for writing, making it and its folders for the owner only. -1 and errno on failure. */
int places_open_lock(const char *path);

#endif
