// Every symbol reader. Input: a line of projects.txt, which is `MACHINE PROGRAM FILE`, then what to
// put in that file. The project's other files stay as the toolchain left them.
#include <stdio.h>
#include <string.h>

#include "base/file.h"
#include "rsp/elf/image.h"
#include "tests/fuzz/fuzz.h"

enum { MAX_LIST_SIZE = 1 << 20 };

// Only a listed line is obeyed, so an input cannot name a file of its own choosing.
static bool is_listed(const Buffer *wanted) {
    Buffer list = {0}, line = {0};
    Error error;
    bool found = false;
    fuzz_require(file_read("projects.txt", MAX_LIST_SIZE, &list, &error), error.message);
    for (FuzzInput rest = {list.bytes, list.size}; !found && fuzz_line(&rest, &line);)
        found = strcmp(buffer_text(&line), buffer_text(wanted)) == 0;
    buffer_free(&list);
    buffer_free(&line);
    return found;
}

static void use_symbols(Target *target) {
    Buffer image = {0};
    size_t count;
    const DebugInfo *info = target_debug_info(target);
    const SourceLine *lines = debug_info_lines(info, &count);
    for (size_t i = 0; i < count; i++) {
        fuzz_require(lines[i].file < debug_info_file_count(info), "a line has no file");
        fuzz_require(i == 0 || lines[i - 1].address <= lines[i].address, "lines are out of order");
    }
    fuzz_require(elf_image_build(target, ELF_PORTABLE, &image), "gdb's file cannot be built");
    buffer_free(&image);
    fuzz_run_and_look(target);
}

static void open_project(char *description, FuzzInput contents) {
    Launch launch = {0};
    char *rest;
    fuzz_set(&launch, "machine", strtok_r(description, " ", &rest));
    fuzz_set(&launch, "program", strtok_r(NULL, " ", &rest));
    const char *path = strtok_r(NULL, " ", &rest);
    fuzz_require(rename(path, "original") == 0, "cannot set the project's file aside");
    fuzz_write_file(path, contents);
    Target *target = fuzz_open(&launch);
    if (target) {
        use_symbols(target);
        target_close(target);
    }
    fuzz_require(remove(path) == 0 && rename("original", path) == 0, "cannot put the file back");
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    FuzzInput input = {data, size};
    Buffer line = {0};
    if (fuzz_line(&input, &line) && is_listed(&line))
        open_project((char *)line.bytes, input);
    buffer_free(&line);
    return 0;
}
