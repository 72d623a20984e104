#include "system/system.h"

#ifdef _WIN32

#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <limits.h>
#include <stdlib.h>
#include <wchar.h>
#include <windows.h>

/* Others may read, write and remove a file that is open here, as under POSIX. */
enum { SHARED = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE };
enum { LONGEST_PATH = 32768, LONGEST_SUFFIX = 32, NAMES_TRIED = 100 };

/* `temporary` is empty unless a file is being replaced. */
static wchar_t target[LONGEST_PATH], temporary[LONGEST_PATH + LONGEST_SUFFIX];
static UINT old_code_page;

/* Sets errno from the last error of Windows, and returns -1. */
static int fail(void) {
    static const struct {
        DWORD windows;
        int standard;
    } errors[] = {{ERROR_FILE_NOT_FOUND, ENOENT},    {ERROR_PATH_NOT_FOUND, ENOENT},
                  {ERROR_INVALID_NAME, EINVAL},      {ERROR_ACCESS_DENIED, EACCES},
                  {ERROR_SHARING_VIOLATION, EACCES}, {ERROR_DISK_FULL, ENOSPC},
                  {ERROR_BROKEN_PIPE, EPIPE},        {ERROR_NO_DATA, EPIPE},
                  {ERROR_PIPE_NOT_CONNECTED, EPIPE}};
    const DWORD last = GetLastError();
    errno = EIO;
    for (size_t i = 0; i < CLI_LENGTH(errors); i++) {
        errno = errors[i].windows == last ? errors[i].standard : errno;
    }
    return -1;
}

static HANDLE handle_of(int descriptor) {
    return (HANDLE)_get_osfhandle(descriptor);
}

static int descriptor_of(HANDLE file) {
    return file == INVALID_HANDLE_VALUE ? fail() : _open_osfhandle((intptr_t)file, _O_BINARY);
}

static HANDLE open_wide(const wchar_t *path, DWORD access, DWORD disposition) {
    return CreateFileW(path, access, SHARED, NULL, disposition, FILE_ATTRIBUTE_NORMAL, NULL);
}

static bool widen(const char *path, wchar_t wide[LONGEST_PATH]) {
    return MultiByteToWideChar(CP_UTF8, 0, path, -1, wide, LONGEST_PATH) > 0;
}

void cli_system_remove_temporary(void) {
    if (temporary[0]) {
        DeleteFileW(temporary);
    }
}

/* The console outlives the command. */
static void restore_console(void) {
    SetConsoleOutputCP(old_code_page);
}

static BOOL WINAPI tidy_up(DWORD event) {
    (void)event;
    cli_system_remove_temporary();
    restore_console();
    return FALSE; /* the next handler ends the process */
}

/* main's own arguments have lost whatever the local code page lacks. */
char **cli_system_start(int *count, char **arguments) {
    for (int descriptor = CLI_STANDARD_INPUT; descriptor <= CLI_STANDARD_ERROR; descriptor++) {
        _setmode(descriptor, _O_BINARY);
    }
    old_code_page = GetConsoleOutputCP();
    SetConsoleOutputCP(CP_UTF8);
    atexit(restore_console);
    SetConsoleCtrlHandler(tidy_up, TRUE);

    wchar_t **wide = CommandLineToArgvW(GetCommandLineW(), count);
    if (!wide) {
        return arguments;
    }
    char **narrow = cli_allocate((size_t)*count + 1, sizeof *narrow);
    for (int i = 0; i < *count; i++) {
        const int size = WideCharToMultiByte(CP_UTF8, 0, wide[i], -1, NULL, 0, NULL, NULL);
        narrow[i] = cli_allocate((size_t)size, 1);
        WideCharToMultiByte(CP_UTF8, 0, wide[i], -1, narrow[i], size, NULL, NULL);
    }
    LocalFree(wide);
    return narrow;
}

disperse_allocator cli_system_allocator(void) {
    return (disperse_allocator){0};
}

double cli_system_seconds(void) {
    return 1e-3 * (double)GetTickCount64();
}

/* Only a console that obeys escape sequences counts. */
bool cli_system_is_terminal(FILE *stream) {
    DWORD mode = 0;
    return GetConsoleMode(handle_of(_fileno(stream)), &mode) &&
           (mode & ENABLE_VIRTUAL_TERMINAL_PROCESSING);
}

FILE *cli_system_open_null(void) {
    return fopen("NUL", "wb");
}

int cli_system_open(const char *path) {
    wchar_t wide[LONGEST_PATH];
    return widen(path, wide) ? descriptor_of(open_wide(wide, GENERIC_READ, OPEN_EXISTING)) : fail();
}

void cli_system_close(int descriptor) {
    _close(descriptor);
}

int64_t cli_system_size(int descriptor) {
    const HANDLE file = handle_of(descriptor);
    LARGE_INTEGER size;
    return GetFileType(file) == FILE_TYPE_DISK && GetFileSizeEx(file, &size) ? size.QuadPart : -1;
}

bool cli_system_is_ready(int descriptor) {
    DWORD waiting = 0;
    return PeekNamedPipe(handle_of(descriptor), NULL, 0, NULL, &waiting, NULL) && waiting > 0;
}

static DWORD one_transfer(size_t size) {
    return (DWORD)(size < INT_MAX ? size : INT_MAX);
}

ptrdiff_t cli_system_read(int descriptor, void *bytes, size_t size) {
    DWORD count = 0;
    const bool has_read = ReadFile(handle_of(descriptor), bytes, one_transfer(size), &count, NULL);
    return has_read || GetLastError() == ERROR_BROKEN_PIPE ? (ptrdiff_t)count : fail();
}

ptrdiff_t cli_system_write(int descriptor, const void *bytes, size_t size) {
    DWORD count = 0;
    const bool wrote = WriteFile(handle_of(descriptor), bytes, one_transfer(size), &count, NULL);
    return wrote ? (ptrdiff_t)count : fail();
}

static int open_temporary(void) {
    HANDLE file = INVALID_HANDLE_VALUE;
    for (unsigned long i = 0; i < NAMES_TRIED && file == INVALID_HANDLE_VALUE; i++) {
        wcscpy(temporary, target);
        swprintf(temporary + wcslen(target), LONGEST_SUFFIX, L".%lx~", GetCurrentProcessId() + i);
        file = open_wide(temporary, GENERIC_WRITE, CREATE_NEW);
    }
    if (file == INVALID_HANDLE_VALUE) {
        temporary[0] = 0;
    }
    return descriptor_of(file);
}

int cli_system_create(const char *path) {
    if (!widen(path, target)) {
        return fail();
    }
    const HANDLE old = open_wide(target, GENERIC_WRITE, OPEN_EXISTING);
    if (old == INVALID_HANDLE_VALUE) {
        return GetLastError() == ERROR_FILE_NOT_FOUND ? open_temporary() : fail();
    }
    if (GetFileType(old) != FILE_TYPE_DISK) {
        return descriptor_of(old);
    }
    /* The file behind any links. Where the drive cannot tell, the path stays as it is. */
    GetFinalPathNameByHandleW(old, target, LONGEST_PATH, 0);
    CloseHandle(old);
    return open_temporary();
}

bool cli_system_finish(int descriptor, bool keeps) {
    const bool replaces = temporary[0] && keeps;
    /* A crash must not lose both the old contents and the new. */
    const bool is_stored = !replaces || _commit(descriptor) == 0;
    bool is_done = _close(descriptor) == 0 && is_stored;
    if (replaces && is_done && !MoveFileExW(temporary, target, MOVEFILE_REPLACE_EXISTING)) {
        fail();
        is_done = false;
    }
    if (!keeps || !is_done) {
        cli_system_remove_temporary();
    }
    temporary[0] = 0;
    return is_done;
}

#endif
