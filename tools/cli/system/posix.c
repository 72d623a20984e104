#include "system/system.h"

#ifndef _WIN32

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum { MAX_LINKS = 40, MAX_PATH = 4096 };

/* Set while a file is being replaced. A signal handler reads the first. */
static char *volatile temporary;
static char *target;

// cppcheck-suppress constParameter
char **cli_system_start(int *count, char **arguments) { // NOLINT(readability-non-const-parameter)
    (void)count;
    /* A closed pipe and a full quota then show as failed writes, which the writer tells apart. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    return arguments;
}

/* Huge pages take a sixth off the time among a million sites. A block that grows gets no advice,
 * since that would split its mapping, and make each further growth a copy. */
static void *reallocate(void *context, void *block, size_t size) {
    (void)context;
    if (block) {
        return realloc(block, size);
    }
    char *made = malloc(size);
#ifdef MADV_HUGEPAGE
    const size_t huge_page = (size_t)2 << 20;
    if (made && size >= 2 * huge_page) {
        const size_t skipped = huge_page - (uintptr_t)made % huge_page;
        madvise(made + skipped, (size - skipped) / huge_page * huge_page, MADV_HUGEPAGE);
    }
#endif
    return made;
}

static void release(void *context, void *block) {
    (void)context;
    free(block);
}

disperse_allocator cli_system_allocator(void) {
    return (disperse_allocator){.reallocate = reallocate, .release = release};
}

double cli_system_seconds(void) {
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

bool cli_system_is_terminal(FILE *stream) {
    return isatty(fileno(stream));
}

FILE *cli_system_open_null(void) {
    return fopen("/dev/null", "w");
}

int cli_system_open(const char *path) {
    return open(path, O_RDONLY);
}

void cli_system_close(int descriptor) {
    close(descriptor);
}

int64_t cli_system_size(int descriptor) {
    struct stat status;
    return fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode) ? status.st_size : -1;
}

bool cli_system_is_ready(int descriptor) {
    return poll(&(struct pollfd){.fd = descriptor, .events = POLLIN}, 1, 0) > 0;
}

/* After a failed read or write. The descriptor may have been handed over non-blocking. */
static bool may_retry(int descriptor, short event) {
    if (errno != EAGAIN) {
        return errno == EINTR;
    }
    poll(&(struct pollfd){.fd = descriptor, .events = event}, 1, -1);
    return true;
}

ptrdiff_t cli_system_read(int descriptor, void *bytes, size_t size) {
    for (;;) {
        const ssize_t count = read(descriptor, bytes, size);
        if (count >= 0 || !may_retry(descriptor, POLLIN)) {
            return count;
        }
    }
}

ptrdiff_t cli_system_write(int descriptor, const void *bytes, size_t size) {
    for (;;) {
        const ssize_t count = write(descriptor, bytes, size);
        if (count >= 0 || !may_retry(descriptor, POLLOUT)) {
            return count;
        }
    }
}

void cli_system_remove_temporary(void) {
    if (temporary) {
        unlink(temporary);
    }
}

static void end_by_signal(int number) {
    cli_system_remove_temporary();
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
static int open_temporary(const struct stat *old) {
    if (old && access(target, W_OK) != 0) {
        return -1;
    }
    tidy_up_on_signals();
    temporary = beside(target, ".disperse-XXXXXX");
    const int descriptor = mkstemp(temporary);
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

static void forget_paths(void) {
    const int error = errno;
    char *name = temporary;
    temporary = NULL;
    free(name);
    free(target);
    target = NULL;
    errno = error;
}

int cli_system_create(const char *path) {
    struct stat old;
    const bool exists = stat(path, &old) == 0;
    if (!exists && errno != ENOENT) {
        return -1;
    }
    target = follow_links(path);
    const bool is_direct = names_descriptor(target) || (exists && !S_ISREG(old.st_mode));
    const int descriptor = strcmp(target, "/dev/stdout") == 0   ? dup(STDOUT_FILENO)
                           : strcmp(target, "/dev/stderr") == 0 ? dup(STDERR_FILENO)
                           : is_direct                          ? open(path, O_WRONLY | O_APPEND)
                                       : open_temporary(exists ? &old : NULL);
    if (descriptor < 0) {
        forget_paths();
    }
    return descriptor;
}

bool cli_system_finish(int descriptor, bool keeps) {
    const bool replaces = temporary && keeps;
    int error = 0;
    /* A crash must not lose both the old contents and the new. */
    if (replaces && access(target, F_OK) == 0 && fsync(descriptor) != 0 && errno != EINVAL) {
        error = errno;
    }
    if (close(descriptor) != 0 && error == 0) {
        error = errno;
    }
    if (replaces && error == 0 && rename(temporary, target) != 0) {
        error = errno;
    }
    if (!keeps || error != 0) {
        cli_system_remove_temporary();
    }
    forget_paths();
    errno = error;
    return error == 0;
}

#endif
