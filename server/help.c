#include "server/help.h"

#include "machines/catalog.h"

enum { HELP_COLUMN = 28 };

static void print_option(FILE *out, const char *flag, const char *value_name, const char *help) {
    int used = fprintf(out, "  --%s %s", flag, value_name ? value_name : "");
    if (used >= HELP_COLUMN) {
        fputc('\n', out);
        used = 0;
    }
    fprintf(out, "%*s%s\n", HELP_COLUMN - used, "", help);
}

static void print_machines(FILE *out) {
    fputs("\nMachines:\n", out);
    for (size_t i = 0; machine_type_at(i); i++)
        fprintf(out, "  %-8s%s\n", machine_type_at(i)->name, machine_type_at(i)->title);
}

void help_print_overview(FILE *out, const Command *commands, size_t count) {
    fputs("Usage: z80dbg COMMAND [PROGRAM] [OPTIONS]\n\n"
          "Debugs programs on emulated 8-bit machines.\n\nCommands:\n",
          out);
    for (size_t i = 0; i < count; i++)
        fprintf(out, "  %-8s%s\n", commands[i].name, commands[i].summary);
    print_machines(out);
    fputs("\n'z80dbg COMMAND --help' lists its options; 'z80dbg --version' prints the version.\n",
          out);
}

static void print_own_options(FILE *out, const Command *command) {
    fprintf(out, "\n\n%s.\n%s\n\nOptions:\n", command->summary, command->details);
    const Option *own;
    for (size_t i = 0; (own = option_at(i)); i++)
        if (own->groups & command->group)
            print_option(out, own->flag, own->value_name, own->help);
}

void help_print_command(FILE *out, const Command *command) {
    if (command->group == FOR_TEST) {
        fprintf(out, "Usage: z80dbg %s FILE.json [OPTIONS]", command->name);
        print_own_options(out, command);
        return;
    }
    if (!(command->group & FOR_MACHINE)) {
        fprintf(out, "Usage: z80dbg %s\n\n%s.\n%s\n", command->name, command->summary,
                command->details);
        return;
    }
    fprintf(out, "Usage: z80dbg %s [PROGRAM] [OPTIONS]", command->name);
    if (command->passes_on)
        fprintf(out, " [-- %s]", command->passes_on);
    print_own_options(out, command);
    fputs("\nMachine options:\n", out);
    const LaunchOption *machine;
    for (size_t i = 0; (machine = launch_option_at(i)); i++)
        print_option(out, machine->flag, machine->value_name, machine->help);
    print_machines(out);
}

void help_print_version(FILE *out) {
    fputs("z80dbg " Z80DBG_VERSION "\n", out);
}
