#include "machines/mark2/firmware/boot.h"

#include "machines/mark2/devices/gpu.h"
#include "machines/mark2/firmware/fat_driver.h"
#include "machines/mark2/firmware/pic.h"
#include "machines/mark2/firmware/screen.h"
#include "machines/mark2/firmware/system.h"
#include "machines/mark2/firmware/variables.h"
#include "machines/mark2/storage/vinculum.h"
#include "machines/storage/fat.h"

static const char kernel_name[] = "BOOT.Z8B";

// The values of system_boot_device.
typedef enum Device { DEVICE_NONE, DEVICE_SD, DEVICE_USB } Device;

// By system_boot_order.
static const Device orders[][2] = {
    {DEVICE_SD}, {DEVICE_USB}, {DEVICE_SD, DEVICE_USB}, {DEVICE_USB, DEVICE_SD}};

bool mark2_program_overlaps(const Machine *machine, uint32_t start, uint32_t end) {
    const Mark2Program *program = &mark2_board(machine)->program;
    return program->kind != MARK2_PROGRAM_NONE && program->address < end &&
           start < program->address + program->size;
}

static void enter(Machine *machine, uint16_t entry, uint16_t stack, uint16_t exit) {
    call_stack_clear(&machine->cpu->stack);
    machine->cpu->sp = stack;
    cpu_call(machine->cpu, &machine->bus, entry, exit);
}

void mark2_boot_enter_program(Machine *machine) {
    const Mark2Program *program = &mark2_board(machine)->program;
    if (program->kind == MARK2_PROGRAM_APPLICATION ||
        mark2_program_overlaps(machine, MARK2_EXIT, VAR_STACK))
        enter(machine, program->entry, MIN(program->address, MARK2_DISK_BUFFER), MARK2_LOW_EXIT);
    else
        enter(machine, program->entry, VAR_STACK, MARK2_EXIT);
}

Mark2Outcome mark2_exit(Machine *machine) {
    machine->cpu->pc--;
    machine_notify(machine, NOTICE_EXIT, "the program returned");
    return MARK2_JUMPED;
}

static bool load_kernel(Machine *machine, const Buffer *file, Error *error) {
    if (file->size < MARK2_MIN_HEADER)
        return FAIL(error, "%s has %zu bytes, too few for a header", kernel_name, file->size);
    if (file->bytes[0] != MARK2_FILE_VERSION)
        return FAIL(error, "%s has version byte %d, which must be %d", kernel_name, file->bytes[0],
                    MARK2_FILE_VERSION);
    size_t header = make_pair(file->bytes[2], file->bytes[1]);
    if (header < MARK2_MIN_HEADER || header >= file->size)
        return FAIL(error,
                    "%s has header length %zu, which must be at least %d and leave some code",
                    kernel_name, header, MARK2_MIN_HEADER);
    for (size_t i = 0; i < MIN(file->size - header, MARK2_BODY_LIMIT); i++)
        bus_write(&machine->bus, MARK2_KERNEL_BASE + i, file->bytes[header + i]);
    return true;
}

// The card as the PIC serves it, so that its faults reach the search.
typedef struct Card {
    Machine *machine;
    bool cached;
    uint32_t block;
    uint8_t bytes[MARK2_BLOCK_SIZE];
} Card;

static bool read_card(void *context, uint64_t offset, uint8_t *bytes, size_t size) {
    Card *card = context;
    for (size_t i = 0; i < size; i++, offset++) {
        uint64_t block = offset / MARK2_BLOCK_SIZE;
        if (!card->cached || block != card->block) {
            card->block = (uint32_t)block;
            card->cached =
                block <= UINT32_MAX && mark2_sd_read(card->machine, card->block, card->bytes);
            if (!card->cached)
                return false;
        }
        bytes[i] = card->bytes[offset % MARK2_BLOCK_SIZE];
    }
    return true;
}

static bool boot_sd(Machine *machine, Error *error) {
    Card card = {.machine = machine};
    Disk disk;
    FatVolume volume;
    FatFile file;
    if (!mark2_disk(machine, &disk) || !mark2_asserted(machine, MARK2_STATUS_CARD_READY))
        return FAIL(error, "no card; give an image with --disk");
    disk.read = read_card;
    disk.context = &card;
    mark2_sd_identify(machine);
    if (!fat_open(&disk, &volume, error) || !fat_find(&disk, &volume, kernel_name, &file, error))
        return false;

    // The kernel finds the FAT routines ready for use.
    mark2_set(machine, VAR_SD_BLOCK, volume.first_sector);
    mark2_fat_mount(machine);

    Buffer contents = {0};
    file.size = MIN(file.size, UINT16_MAX + MARK2_BODY_LIMIT);
    bool loaded = fat_read(&disk, &volume, &file, file.size, &contents, error) &&
                  load_kernel(machine, &contents, error);
    buffer_free(&contents);
    return loaded;
}

static bool boot_usb(Machine *machine, Error *error) {
    static const char short_commands[] = "SCS\r";
    if (!machine->config.files)
        return FAIL(error, "no stick; give a folder with --files");
    const FolderFile *file = vinculum_find(machine->config.files, kernel_name);
    if (!file)
        return FAIL(error, "no %s in the folder", kernel_name);
    mark2_usb_command(machine, short_commands);
    return load_kernel(machine, &file->bytes, error);
}

static void print_banner(Machine *machine) {
    bus_out(&machine->bus, MARK2_PORT_GPU_COMMAND, GPU_CLEAR);
    mark2_print(machine, "Z80 Project Mark 2, z80dbg firmware\n");
}

static bool boot_device(Machine *machine, Device device) {
    Error error;
    bool booted = device == DEVICE_SD ? boot_sd(machine, &error) : boot_usb(machine, &error);
    if (booted)
        print_banner(machine);
    mark2_print(machine, device == DEVICE_SD ? "SD card: " : "USB: ");
    mark2_print(machine, booted ? "booting BOOT.Z8B" : error.message);
    mark2_print(machine, "\n");
    return booted;
}

Mark2Outcome mark2_boot_start(Machine *machine) {
    if (!mark2_pic_is_idle(machine))
        return MARK2_WAIT;
    mark2_system_init(machine);
    if (mark2_board(machine)->program.kind != MARK2_PROGRAM_NONE) {
        mark2_boot_enter_program(machine);
        mark2_program_load(machine);
    } else {
        print_banner(machine);
        machine->cpu->sp = VAR_STACK;
        machine->cpu->pc = MARK2_BOOT_SEARCH;
    }
    return MARK2_JUMPED;
}

Mark2Outcome mark2_boot_search(Machine *machine) {
    Mark2Firmware *firmware = &mark2_board(machine)->firmware;
    if (firmware->awaiting_retry) {
        uint8_t key;
        machine->core->wants_key = !mark2_poll_keyboard(machine, &key);
        if (machine->core->wants_key)
            return MARK2_WAIT;
        firmware->awaiting_retry = false;
        print_banner(machine);
    }
    if (!mark2_pic_is_idle(machine) || mark2_sd_is_starting(machine))
        return MARK2_WAIT;

    const Device *order = orders[mark2_get(machine, VAR_SYSTEM_BOOT_ORDER) % COUNT_OF(orders)];
    for (size_t i = 0; i < COUNT_OF(*orders) && order[i] != DEVICE_NONE; i++) {
        if (boot_device(machine, order[i])) {
            mark2_set(machine, VAR_SYSTEM_BOOT_DEVICE, order[i]);
            enter(machine, MARK2_KERNEL_BASE, VAR_STACK, MARK2_EXIT);
            return MARK2_JUMPED;
        }
    }
    mark2_print(machine, "No OS found. Press a key to try again.\n");
    firmware->awaiting_retry = true;
    return MARK2_WAIT;
}
