/* All that the command asks of the operating system. A build takes it from one file: posix.c or
 * windows.c. Paths are UTF-8 on Windows, no bytes are translated, and a failure sets errno. */
#ifndef CLI_SYSTEM_SYSTEM_H
#define CLI_SYSTEM_SYSTEM_H

#include "basics.h"

#include <stdio.h>

enum { CLI_STANDARD_INPUT, CLI_STANDARD_OUTPUT, CLI_STANDARD_ERROR }; /* descriptors */

/* Prepares the standard streams, and returns the arguments to use in place of main's. */
char **cli_system_start(int *count, char **arguments);

/* For the library's large arrays that are read all over. It asks for huge pages where it can. */
disperse_allocator cli_system_allocator(void);

double cli_system_seconds(void); /* on a clock that never goes back */
bool cli_system_is_terminal(FILE *stream);
FILE *cli_system_open_null(void); /* a stream that drops what it is given */

/* Returns a descriptor for reading, or -1. */
int cli_system_open(const char *path);
void cli_system_close(int descriptor);

/* The bytes in a regular file, or -1 for what may keep its reader waiting, such as a pipe. */
int64_t cli_system_size(int descriptor);

/* Whether a read is known not to wait. */
bool cli_system_is_ready(int descriptor);

/* These wait until some bytes can move, and return how many did, or -1. A read gives 0 at the end,
 * and a write fails with EPIPE once its reader has gone. */
ptrdiff_t cli_system_read(int descriptor, void *bytes, size_t size);
ptrdiff_t cli_system_write(int descriptor, const void *bytes, size_t size);

/* Returns a descriptor for writing, or -1. Devices and pipes are written directly, and other paths
 * through a temporary file beside them, which an interrupt removes. One may be open at a time. */
int cli_system_create(const char *path);

/* Closes it. The temporary file takes the path's place if `keeps`, and is removed otherwise, or if
 * that fails. */
bool cli_system_finish(int descriptor, bool keeps);

/* For a sudden exit. It does not allocate. */
void cli_system_remove_temporary(void);

#endif
