#include "config/nearest.h"

#include <glib.h>
#include <stdbool.h>
#include <string.h>

enum {
    LONGEST_WORD = 40,
    SHORTEST_FRAGMENT = 3,
    /* Ranks a fragment behind a slip of one or two keys, and before anything wilder. */
    FRAGMENT_DISTANCE = 3
};

/* Insertions, deletions, replacements and swaps of neighbours. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length)
{
    size_t cost[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            size_t least = MIN(cost[i - 1][j], cost[i][j - 1]) + 1;
            least = MIN(least, cost[i - 1][j - 1] + (a[i - 1] != b[j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                least = MIN(least, cost[i - 2][j - 2] + 1);
            cost[i][j] = least;
        }
    }
    return cost[a_length][b_length];
}

void nearest_offer(struct nearest *nearest, const char *candidate)
{
    size_t word_length = strlen(nearest->word), length = strlen(candidate);
    if (word_length > LONGEST_WORD || length > LONGEST_WORD)
        return;
    g_autofree char *word = g_ascii_strdown(nearest->word, -1);
    g_autofree char *folded = g_ascii_strdown(candidate, -1);
    size_t distance = edit_distance(word, word_length, folded, length);
    bool close = distance <= MAX(1, MAX(word_length, length) / 3);
    if (!close && MIN(word_length, length) >= SHORTEST_FRAGMENT &&
        (strstr(word, folded) || strstr(folded, word))) {
        close = true;
        distance = FRAGMENT_DISTANCE;
    }
    if (close && (!nearest->best || distance < nearest->distance)) {
        nearest->best = candidate;
        nearest->distance = distance;
    }
}
