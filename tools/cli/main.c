#include "dispatch.h"

#include <signal.h>

int main(int count, char **arguments) {
    /* A closed pipe and a full quota then show as failed writes, which the writer tells apart. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    return cli_main(count, arguments, stderr);
}
