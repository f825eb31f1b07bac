/* Whole folders. */
#ifndef SUPPORT_TREE_H
#define SUPPORT_TREE_H

/* Removes a folder of popview's own and all that it can of what is inside. Follows no link. */
void tree_remove(const char *path);

#endif
