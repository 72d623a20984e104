/* Suggestions for misspelt names. */
#include "options.h"

enum { LONGEST_NAME = 32 };

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

/* Edits that turn `word` into `name`, where swapping two neighbours is one edit and a word that
 * merely stops early costs one in all. */
static size_t edits_between(const char *word, size_t length, const char *name) {
    const size_t size = strlen(name);
    if (length >= LONGEST_NAME || size >= LONGEST_NAME) {
        return LONGEST_NAME;
    }
    if (length > 0 && length < size && strncmp(word, name, length) == 0) {
        return 1;
    }
    size_t edits[LONGEST_NAME][LONGEST_NAME] = {{0}};
    for (size_t i = 0; i <= length; i++) {
        for (size_t j = 0; j <= size; j++) {
            size_t best = i + j;
            if (i > 0 && j > 0) {
                best = smaller(smaller(edits[i - 1][j], edits[i][j - 1]) + 1,
                               edits[i - 1][j - 1] + (cli_lower(word[i - 1]) != name[j - 1]));
            }
            if (i > 1 && j > 1 && word[i - 1] == name[j - 2] && word[i - 2] == name[j - 1]) {
                best = smaller(best, edits[i - 2][j - 2] + 1);
            }
            edits[i][j] = best;
        }
    }
    return edits[length][size];
}

void cli_suggest(const char *word, size_t length, const char *candidate, const char **best) {
    const size_t to_beat = *best ? edits_between(word, length, *best) : length > 4 ? 3 : 2;
    if (edits_between(word, length, candidate) < to_beat) {
        *best = candidate;
    }
}
