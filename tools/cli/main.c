#include "dispatch.h"
#include "system/system.h"

int main(int count, char **arguments) {
    arguments = cli_system_start(&count, arguments);
    return cli_main(count, arguments, stderr);
}
