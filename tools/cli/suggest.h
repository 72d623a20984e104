/* Suggestions for misspelt names. */
#ifndef CLI_SUGGEST_H
#define CLI_SUGGEST_H

#include <stddef.h>

/* Keeps in *best whichever of it and `candidate` is the likelier meaning of a misspelt word. It
 * stays null while none is near. */
void cli_suggest(const char *word, size_t length, const char *candidate, const char **best);

#endif
