#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "server/command_line.h"
#include "server/help.h"
#include "server/log.h"
#include "server/relay.h"
#include "server/spelling.h"

static const Command commands[] = {
    {"serve", FOR_SERVE, "Host a machine and wait for a debugger",
     "Starts stopped at the program's first instruction, or at reset if there is no program.\n"
     "With --dap and no machine, it hosts none and lets each client launch its own.\n"
     "Once it listens, it prints one line of JSON on stdout. Logs go to stderr.",
     NULL, command_serve},
    {"gdb", FOR_GDB, "Host a machine and open gdb on it",
     "Starts a server and gdb-multiarch (or gdb), already connected, and ends with gdb's\n"
     "status. Commands passed on with -ex or -x run after gdb has connected.",
     "GDB ARGUMENTS", command_gdb},
    {"dap", FOR_DAP, "Be an editor's debug adapter, on stdin and stdout",
     "Speaks the Debug Adapter Protocol. The launch request names the program and takes the\n"
     "machine options in camelCase. Logs go to stderr.",
     NULL, command_dap},
    {"run", FOR_RUN, "Run a program with no debugger and print its screen",
     "Ends when the program returns, halts for good or meets a condition below. With no\n"
     "condition, it also ends when the firmware waits for a key and none is left.\n"
     "Status: 0 done, 1 a failed check or a fault, 2 bad usage or input, 124 out of time.",
     NULL, command_run},
    {"test", FOR_TEST, "Run the test cases in a file",
     "The file has a program, machine options in camelCase, and cases such as\n"
     "  {\"name\": \"doubles\", \"call\": \"double\", \"registers\": {\"a\": 2},\n"
     "   \"expect\": {\"registers\": {\"a\": 4}}}\n"
     "Status: 0 all passed, 1 a case failed, 2 bad usage or input.",
     NULL, command_test},
};

// A closed standard stream would otherwise be given to the first socket that is opened.
static bool open_standard_streams(void) {
    for (int file = STDIN_FILENO; file <= STDERR_FILENO; file++)
        if (fcntl(file, F_GETFD) < 0 && open("/dev/null", O_RDWR) != file)
            return false;
    return true;
}

static const Command *find_command(const char *name) {
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        if (strcmp(commands[i].name, name) == 0)
            return &commands[i];
    return NULL;
}

static int refuse_command(const char *name) {
    Spelling spelling = {.typed = name};
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        spelling_offer(&spelling, commands[i].name);
    spelling_offer(&spelling, "--help");
    spelling_offer(&spelling, "--version");
    if (spelling.nearest)
        log_line("unknown command '%s'; did you mean '%s'?", name, spelling.nearest);
    else
        log_line("unknown command '%s'; 'z80dbg --help' lists the commands", name);
    return EXIT_BAD_INPUT;
}

// A server must answer its clients whether or not anyone reads its log.
static int run_with_log_relayed(const Command *command, Options *options) {
    Relay *relay;
    Error error;
    if (!relay_open(&relay, STDERR_FILENO, "standard error", &error)) {
        log_line("%s", error.message);
        return EXIT_BAD_INPUT;
    }
    int status = command->run(options);
    relay_close(relay);
    return status;
}

static int run_command(const Command *command, char **arguments) {
    Options options = {0};
    Error error;
    int status = EXIT_DONE;
    if (!command_line_parse(command, arguments, &options, &error)) {
        log_line("%s", error.message);
        status = EXIT_BAD_INPUT;
    } else if (options.help) {
        help_print_command(stdout, command);
    } else if (options.version) {
        help_print_version(stdout);
    } else if (command->run == command_serve || command->run == command_dap) {
        status = run_with_log_relayed(command, &options);
    } else {
        status = command->run(&options);
    }
    launch_free(&options.launch);
    return status;
}

// `arguments` starts with the command's name and ends with NULL.
static int dispatch(char **arguments) {
    const char *name = arguments[0];
    if (!name) {
        help_print_overview(stderr, commands, COUNT_OF(commands));
        return EXIT_BAD_INPUT;
    }
    if (strcmp(name, "--version") == 0) {
        help_print_version(stdout);
        return EXIT_DONE;
    }
    if (strcmp(name, "--help") != 0 && strcmp(name, "-h") != 0 && strcmp(name, "help") != 0) {
        const Command *command = find_command(name);
        return command ? run_command(command, arguments + 1) : refuse_command(name);
    }
    const Command *topic = arguments[1] ? find_command(arguments[1]) : NULL;
    if (topic)
        help_print_command(stdout, topic);
    else
        help_print_overview(stdout, commands, COUNT_OF(commands));
    return EXIT_DONE;
}

int main(int argc, char **argv) {
    if (argc < 1 || !open_standard_streams())
        return EXIT_BAD_INPUT;
    // A peer that has gone, or a file at its size limit, must show as a failed write, not end the
    // process.
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    int status = dispatch(argv + 1);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        log_line("cannot write to standard output");
        return status == EXIT_DONE ? EXIT_BAD_INPUT : status;
    }
    return status;
}
