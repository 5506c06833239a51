#include "server/command_line.h"

#include <stdlib.h>
#include <string.h>

#include "server/spelling.h"

typedef struct Parser {
    const Command *command;
    char **next;
    Options *options;
    Error *error;
} Parser;

static const LaunchOption *find_machine_option(const char *flag) {
    const LaunchOption *option;
    for (size_t i = 0; (option = launch_option_at(i)) && strcmp(option->flag, flag) != 0; i++)
        continue;
    return option;
}

static bool refuse_option(const Parser *parser, const char *dashes, const char *flag) {
    Spelling spelling = {.typed = flag};
    for (size_t i = 0; option_at(i); i++)
        if (option_at(i)->groups & parser->command->group)
            spelling_offer(&spelling, option_at(i)->flag);
    for (size_t i = 0; launch_option_at(i); i++)
        spelling_offer(&spelling, launch_option_at(i)->flag);
    spelling_offer(&spelling, "help");
    spelling_offer(&spelling, "version");
    if (spelling.nearest)
        return FAIL(parser->error, "unknown option '%s%s'; did you mean '--%s'?", dashes, flag,
                    spelling.nearest);
    return FAIL(parser->error, "unknown option '%s%s'; 'z80dbg %s --help' lists the options",
                dashes, flag, parser->command->name);
}

// `*value` is what followed "=", or NULL. `value_name` is NULL for a switch.
static bool take_value(Parser *parser, const char *flag, const char *value_name,
                       const char **value) {
    if (!value_name) {
        if (*value)
            return FAIL(parser->error, "--%s takes no value, but was given '%s'", flag, *value);
        *value = "true";
    } else if (!*value) {
        if (!*parser->next)
            return FAIL(parser->error, "--%s needs a value: --%s %s", flag, flag, value_name);
        *value = *parser->next++;
    }
    return true;
}

static bool admit_to_launch(const Parser *parser, const char *dashes, const char *argument) {
    parser->options->has_launch = true;
    return (parser->command->group & FOR_MACHINE) ||
           FAIL(parser->error, "'%s' does not take '%s%s'; give it in the %s",
                parser->command->name, dashes, argument,
                parser->command->group == FOR_TEST ? "test file" : "launch request");
}

static bool apply_option(Parser *parser, const char *flag, const char *value) {
    const Option *own = option_find(flag);
    const LaunchOption *machine = find_machine_option(flag);
    bool ok;
    if (own) {
        if (!(own->groups & parser->command->group))
            return FAIL(parser->error, "--%s is not an option of '%s'; see 'z80dbg %s --help'",
                        flag, parser->command->name, parser->command->name);
        if (!take_value(parser, flag, own->value_name, &value))
            return false;
        ok = option_give(parser->options, own, value, parser->error);
    } else if (machine) {
        const char *value_name = machine->kind == OPTION_SWITCH ? NULL : machine->value_name;
        if (!admit_to_launch(parser, "--", flag) || !take_value(parser, flag, value_name, &value))
            return false;
        ok = launch_set(&parser->options->launch, machine, value, parser->error);
    } else {
        return refuse_option(parser, "--", flag);
    }
    if (!ok)
        error_prefix(parser->error, "--%s", flag);
    return ok;
}

// `text` is "name" or "name=value".
static bool parse_option(Parser *parser, const char *text) {
    size_t length = strcspn(text, "=");
    char *flag = strndup(text, length);
    if (!flag)
        return FAIL_OUT_OF_MEMORY(parser->error);
    bool ok = apply_option(parser, flag, text[length] ? text + length + 1 : NULL);
    free(flag);
    return ok;
}

static bool set_test_file(const Parser *parser, const char *path) {
    const char *earlier = parser->options->test_file;
    parser->options->test_file = path;
    return !earlier ||
           FAIL(parser->error, "two test files were given, '%s' and '%s'; give one", earlier, path);
}

static bool set_program(const Parser *parser, const char *path) {
    if (parser->command->group == FOR_TEST)
        return set_test_file(parser, path);
    Launch *launch = &parser->options->launch;
    if (launch->program)
        return FAIL(parser->error, "two programs were given, '%s' and '%s'; give one",
                    launch->program, path);
    return admit_to_launch(parser, "", path) && launch_set_program(launch, path, parser->error);
}

static bool parse_after_dashes(Parser *parser) {
    if (parser->command->passes_on) {
        parser->options->passed_on = parser->next;
        return true;
    }
    while (*parser->next)
        if (!set_program(parser, *parser->next++))
            return false;
    return true;
}

bool command_line_parse(const Command *command, char **arguments, Options *options, Error *error) {
    Parser parser = {command, arguments, options, error};
    bool ok = true;
    while (ok && *parser.next && !options->help && !options->version) {
        const char *argument = *parser.next++;
        if (strcmp(argument, "--") == 0)
            return parse_after_dashes(&parser);
        if (strcmp(argument, "--help") == 0 || strcmp(argument, "-h") == 0)
            options->help = true;
        else if (strcmp(argument, "--version") == 0)
            options->version = true;
        else if (strncmp(argument, "--", 2) == 0)
            ok = parse_option(&parser, argument + 2);
        else if (strncmp(argument, "-j", 2) == 0 && command->group == FOR_TEST)
            ok = apply_option(&parser, "jobs", argument[2] ? argument + 2 : NULL);
        else if (argument[0] == '-')
            ok = refuse_option(&parser, "-", argument + 1);
        else
            ok = set_program(&parser, argument);
    }
    return ok;
}
