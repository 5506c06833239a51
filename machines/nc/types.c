// The Amstrad NC100 and NC200 as kinds of machine: the board's parts, put together.
#include "machines/nc/card_file.h"
#include "machines/nc/controls.h"
#include "machines/nc/devices.h"
#include "machines/nc/firmware/disk_boot.h"
#include "machines/nc/firmware/file_folder.h"
#include "machines/nc/firmware/version.h"
#include "machines/nc/keyboard.h"
#include "machines/nc/lcd.h"
#include "machines/nc/loader.h"
#include "machines/nc/memory.h"
#include "machines/nc/options.h"
#include "machines/nc/ports.h"
#include "machines/nc/rtc.h"
#include "machines/nc/serial.h"
#include "machines/nc/sound.h"

static bool create(Machine *machine, const MachineConfig *config, Error *error) {
    NcBoard *board = machine_add_region(machine, sizeof *board);
    if (!board)
        return FAIL_OUT_OF_MEMORY(error);
    machine->board = board;
    machine->cpu = &board->z80.cpu;
    machine->core->hz = NC_HZ;
    board->model = machine->type == &nc200_type ? NC_MODEL_200 : NC_MODEL_100;
    board->builtin_firmware = !config->rom;
    board->status = NC_STATUS_HEALTHY | (config->program ? 0 : NC_STATUS_NO_CARD);
    upd71051_init(&board->serial.uart, NC_HZ);
    nc_rtc_init(machine, &config->clock);

    if (!nc_firmware_version_check(machine, error))
        return false;
    if (config->program && !nc_image_plan(config->program, config->rom, &board->image, error)) {
        error_prefix(error, "%s", config->program->name);
        return false;
    }
    if (!nc_card_file_check(config, error))
        return false;
    if (!nc_memory_create(machine, nc_image_card_size(&board->image)))
        return FAIL_OUT_OF_MEMORY(error);
    if (!nc_folder_load(machine, error))
        return false;
    if (!nc_floppy_create(machine, error))
        return false;
    if (!config->rom)
        nc_firmware_install(machine);
    else if (!nc_rom_load(machine, config->rom, error))
        return false;
    nc_reset(machine);
    if (nc_disk_boot_wanted(machine))
        nc_firmware_boot_disk(machine);
    if (!config->program)
        return true;

    // The firmware may look at the card as it starts, but it would clear a program out of RAM.
    if (!board->image.load_at)
        nc_image_load(machine, config->program);
    if (board->builtin_firmware)
        nc_firmware_boot(machine, board->image.entry);
    if (board->image.load_at)
        nc_image_load(machine, config->program);
    return true;
}

static void trap(Machine *machine, uint16_t address) {
    if (!nc_board(machine)->builtin_firmware)
        return;
    nc_firmware_trap(machine, address);
    // A real machine goes on sending after the program has returned.
    if (machine->notice.kind == NOTICE_EXIT)
        nc_serial_drain(machine);
}

// One file's failure must not cost the user the others, so each is tried and every error is told.
static bool save(const Machine *machine, const Saver *saver, Error *error) {
    static bool (*const parts[])(const Machine *, const Saver *, Error *) = {
        nc_card_file_save,
        nc_firmware_save,
        nc_floppy_save,
    };
    bool ok = true;
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        Error failure;
        if (parts[i](machine, saver, &failure))
            continue;
        if (!ok)
            error_prefix(&failure, "%s", error->message);
        *error = failure;
        ok = false;
    }
    return ok;
}

// clang-format off
#define NOTEPAD_FIELDS \
    .cpu = &z80_type, \
    .keys = nc_key_names, \
    .key_count = COUNT_OF(nc_key_names), \
    .controls = nc_controls, \
    .ports = nc_port_names, \
    .options = nc_options, \
    .option_count = NC_OPTION_COUNT, \
    .takes_files = true, \
    .takes_disk = true, \
    .create = create, \
    .save = save, \
    .reset = nc_reset, \
    .map_memory = nc_map_memory, \
    .service = nc_service, \
    .in = nc_in, \
    .out = nc_out, \
    .trap = trap, \
    .set_control = nc_set_control, \
    .mark_guards = nc_firmware_mark_guards, \
    .check_access = nc_firmware_check_access, \
    .bank = nc_bank, \
    .bank_limit = NC_BANK_LIMIT, \
    .place = nc_place, \
    .tone = nc_tone, \
    .can_type = nc_can_type, \
    .screen_text = nc_screen_text, \
    .screen_picture = nc_screen_picture, \
    .report_devices = nc_report_devices, \
    .firmware_symbols = nc_firmware_symbols, \
    .describe_call = nc_firmware_describe_call
// clang-format on

// A card runs on either model, so it selects the first.
const MachineType nc100_type = {
    .name = "nc100",
    .title = "Amstrad NC100",
    .control_count = NC100_CONTROL_COUNT,
    .port_count = NC100_PORT_NAME_COUNT,
    .recognises = nc_recognises,
    NOTEPAD_FIELDS,
};

const MachineType nc200_type = {
    .name = "nc200",
    .title = "Amstrad NC200",
    .control_count = NC200_CONTROL_COUNT,
    .port_count = NC200_PORT_NAME_COUNT,
    NOTEPAD_FIELDS,
};
