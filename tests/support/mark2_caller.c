#include "tests/support/mark2_caller.h"

#include <stdio.h>

#include "base/file.h"

Machine *mark2_caller_start(const char *code, const MachineConfig *config) {
    // A reset loads the program again, so it has to outlive this call.
    static Program program = {
        .name = "caller.bin", .has_origin = true, .origin = MARK2_CALLER_ORIGIN, .load_at = true};
    MachineConfig whole = config ? *config : (MachineConfig){0};
    Error error;
    if (code) {
        Buffer source = {0};
        buffer_printf(&source, "data: equ %d|org %d|%s|ret|", MARK2_CALLER_DATA,
                      MARK2_CALLER_ORIGIN, code);
        for (char *bar = (char *)source.bytes; (bar = strchr(bar, '|'));)
            *bar = '\n';
        const char *path = scratch_assemble("caller", buffer_text(&source));
        buffer_free(&source);
        program_free(&program);
        ck_assert_msg(file_read(path, ADDRESS_SPACE, &program.bytes, &error), "%s", error.message);
        whole.program = &program;
    }
    whole.clock = (DateTime){2010, 3, 22, 12, 34, 56};
    Machine *machine = machine_create(&mark2_type, &whole, &error);
    ck_assert_msg(machine != NULL, "%s", error.message);
    return machine;
}

NoticeKind mark2_caller_run(Machine *machine, unsigned milliseconds) {
    uint64_t length = (uint64_t)machine->core->hz * milliseconds / 1000;
    machine_run(machine, machine->cpu->clock + length, false);
    return machine->notice.kind;
}

Machine *mark2_caller_complete(const char *code, const MachineConfig *config) {
    Machine *machine = mark2_caller_start(code, config);
    ck_assert_int_eq(mark2_caller_run(machine, 30000), NOTICE_EXIT);
    return machine;
}

const char *mark2_caller_screen(const Machine *machine) {
    static Buffer text;
    buffer_clear(&text);
    machine->type->screen_text(machine, &text);
    while (text.size > 0 && text.bytes[text.size - 1] == '\n')
        buffer_truncate(&text, text.size - 1);
    return buffer_text(&text);
}

static bool read_card(void *context, uint64_t offset, uint8_t *bytes, size_t size) {
    FILE *file = context;
    return fseeko(file, (off_t)offset, SEEK_SET) == 0 && fread(bytes, 1, size, file) == size;
}

const Disk *mark2_caller_card(bool fat32, const uint8_t *contents, size_t size) {
    enum { BLOCKS = 80 * 1024, PARTITION_ENTRY = 446 };
    static Disk disk = {"card.img", (uint64_t)BLOCKS * 512, read_card, NULL};
    uint8_t mbr[512] = {[510] = 0x55, 0xAA};
    uint8_t *entry = mbr + PARTITION_ENTRY;
    entry[4] = fat32 ? 0x0B : 0x06;
    entry[8] = MARK2_CALLER_PARTITION;
    for (unsigned i = 0; i < 4; i++)
        entry[12 + i] = (uint8_t)((BLOCKS - MARK2_CALLER_PARTITION) >> 8 * i);
    const char *path = scratch_file("card.img", mbr, sizeof mbr);
    scratch_file("BOOT.Z8B", contents, size);

    // The file starts in the hole that A leaves, and goes on after enough of B to reach a later
    // block of the FAT. Forgetting FAT32's next free cluster makes mtools use the hole there too.
    Buffer command = {0};
    buffer_printf(&command,
                  "PATH=$PATH:/usr/sbin:/sbin; v=card.img@@32768; truncate -s 40M card.img && "
                  "mkfs.fat %s --offset 64 card.img 40928 >/dev/null 2>&1 && truncate -s 1024 A && "
                  "truncate -s 600K B && mcopy -i $v A B :: && mdel -i $v ::A && "
                  "printf '\\377\\377\\377\\377' | dd of=card.img bs=1 seek=33772 conv=notrunc "
                  "2>/dev/null && mcopy -i $v BOOT.Z8B ::",
                  fat32 ? "-F 32 -s 1" : "-F 16 -s 2 -R 4");
    scratch_run(buffer_text(&command));
    buffer_free(&command);
    if (disk.context)
        ck_assert_int_eq(fclose(disk.context), 0);
    disk.context = fopen(path, "rb");
    ck_assert_ptr_nonnull(disk.context);
    return &disk;
}
