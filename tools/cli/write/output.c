#include "write/output.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_LINKS = 40, MAX_PATH = 4096 };

/* What a signal or a lack of memory must tidy up. */
static cli_output *volatile open_output;

static void remove_temporary(void) {
    const cli_output *output = open_output;
    if (output && output->temporary) {
        unlink(output->temporary);
    }
}

static void end_by_signal(int number) {
    remove_temporary();
    raise(number);
}

static void tidy_up_on_signals(void) {
    static const int numbers[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM};
    for (size_t i = 0; i < CLI_LENGTH(numbers); i++) {
        struct sigaction action;
        if (sigaction(numbers[i], NULL, &action) == 0 && action.sa_handler == SIG_DFL) {
            action.sa_handler = end_by_signal;
            action.sa_flags = (int)SA_RESETHAND;
            sigaction(numbers[i], &action, NULL);
        }
    }
}

/* The path of `name` in the folder that holds `path`. */
static char *beside(const char *path, const char *name) {
    const char *slash = strrchr(path, '/');
    const size_t kept = slash && name[0] != '/' ? (size_t)(slash + 1 - path) : 0;
    const size_t size = kept + strlen(name) + 1;
    char *joined = cli_allocate(size, 1);
    snprintf(joined, size, "%.*s%s", (int)kept, path, name);
    return joined;
}

/* Such a path stands for a file that is already open, perhaps for appending. */
static bool names_descriptor(const char *path) {
    return strcmp(path, "/dev/stdout") == 0 || strcmp(path, "/dev/stderr") == 0 ||
           strncmp(path, "/dev/fd/", strlen("/dev/fd/")) == 0 ||
           strncmp(path, "/proc/", strlen("/proc/")) == 0;
}

/* The file behind any symbolic links, whether or not it exists yet. */
static char *follow_links(const char *path) {
    char *current = cli_copy(path, strlen(path));
    for (int hops = 0; hops < MAX_LINKS && !names_descriptor(current); hops++) {
        char link[MAX_PATH];
        const ssize_t length = readlink(current, link, sizeof link - 1);
        if (length <= 0) {
            break;
        }
        link[length] = '\0';
        char *next = beside(current, link);
        free(current);
        current = next;
    }
    return current;
}

/* `old` describes the file being replaced, or is null. */
static int open_temporary(cli_output *output, const struct stat *old) {
    if (old && access(output->target, W_OK) != 0) {
        return -1;
    }
    tidy_up_on_signals();
    output->temporary = beside(output->target, ".disperse-XXXXXX");
    const int descriptor = mkstemp(output->temporary);
    if (descriptor < 0) {
        return -1;
    }
    const mode_t mask = umask(0);
    umask(mask);
    mode_t mode = old ? old->st_mode & 0777 : 0666 & ~mask;
    if (old && fchown(descriptor, old->st_uid, old->st_gid) != 0 &&
        fchown(descriptor, (uid_t)-1, old->st_gid) != 0) {
        mode &= ~(mode_t)S_IRWXG; /* another group must not inherit the old one's rights */
    }
    fchmod(descriptor, mode);
    return descriptor;
}

static int open_path(cli_output *output, const char *path) {
    struct stat old;
    const bool exists = stat(path, &old) == 0;
    if (!exists && errno != ENOENT) {
        return -1;
    }
    output->target = follow_links(path);
    if (strcmp(output->target, "/dev/stdout") == 0 || strcmp(output->target, "/dev/stderr") == 0) {
        return dup(strcmp(output->target, "/dev/stdout") == 0 ? STDOUT_FILENO : STDERR_FILENO);
    }
    if (names_descriptor(output->target) || (exists && !S_ISREG(old.st_mode))) {
        return open(path, O_WRONLY | O_APPEND);
    }
    return open_temporary(output, exists ? &old : NULL);
}

/* For a sudden exit: writes the whole lines in the open output, and removes its temporary file. */
static void abandon(void) {
    cli_output *output = open_output;
    if (output) {
        while (output->used > 0 && output->buffer[output->used - 1] != '\n') {
            output->used--;
        }
        cli_output_flush(output);
        remove_temporary();
    }
}

bool cli_output_open(cli_output *output, const char *path) {
    const bool is_standard = !path || strcmp(path, "-") == 0;
    CLI_RESERVE(output->buffer, output->capacity, (size_t)2 * CLI_OUTPUT_BLOCK);
    open_output = output;
    cli_on_no_memory(abandon);
    output->name = is_standard ? "<stdout>" : path;
    output->descriptor = is_standard ? STDOUT_FILENO : open_path(output, path);
    output->error = output->descriptor < 0 ? errno : 0;
    return output->descriptor >= 0;
}

void cli_output_flush(cli_output *output) {
    for (size_t done = 0; done < output->used && output->error == 0;) {
        const ssize_t written =
            write(output->descriptor, output->buffer + done, output->used - done);
        if (written >= 0) {
            done += (size_t)written;
        } else if (errno == EAGAIN) {
            poll(&(struct pollfd){.fd = output->descriptor, .events = POLLOUT}, 1, -1);
        } else if (errno != EINTR) {
            output->error = errno;
        }
    }
    output->used = 0;
}

static void note_failure(cli_output *output, bool has_failed) {
    if (has_failed && output->error == 0) {
        output->error = errno;
    }
}

void cli_output_close(cli_output *output, bool is_complete) {
    cli_output_flush(output);
    if (output->target && output->descriptor >= 0) {
        /* A crash must not lose both the old contents and the new. */
        if (output->temporary && is_complete && access(output->target, F_OK) == 0) {
            note_failure(output, fsync(output->descriptor) != 0 && errno != EINVAL);
        }
        note_failure(output, close(output->descriptor) != 0);
        if (output->temporary && is_complete && output->error == 0) {
            note_failure(output, rename(output->temporary, output->target) != 0);
        }
        if (!is_complete || output->error != 0) {
            remove_temporary();
        }
    }
    open_output = NULL;
    free(output->buffer);
    free(output->temporary);
    free(output->target);
    *output = (cli_output){.error = output->error, .name = output->name};
}

void cli_output_write(cli_output *output, const char *text, size_t length) {
    memcpy(cli_output_room(output, length + 1), text, length);
    output->used += length;
}

void cli_output_print(cli_output *output, const char *format, ...) {
    for (size_t room = 256;;) {
        va_list arguments;
        va_start(arguments, format);
        const int length = vsnprintf(cli_output_room(output, room), room, format, arguments);
        va_end(arguments);
        if (length < 0 || (size_t)length < room) {
            output->used += length < 0 ? 0 : (size_t)length;
            return;
        }
        room = (size_t)length + 1;
    }
}
