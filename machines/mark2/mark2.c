// The Z80 Project Mark 2 as a kind of machine: the board's parts, put together.
#include <string.h>

#include "machines/mark2/loader.h"
#include "machines/mark2/memory.h"
#include "machines/mark2/options.h"
#include "machines/mark2/panel.h"
#include "machines/mark2/pic_port.h"
#include "machines/mark2/ports.h"

static bool create(Machine *machine, const MachineConfig *config, Error *error) {
    Mark2Board *board = machine_add_region(machine, sizeof *board);
    if (!board)
        return FAIL_OUT_OF_MEMORY(error);
    machine->board = board;
    machine->cpu = &board->z80.cpu;
    board->builtin_firmware = !config->rom;
    supervisor_init(&board->pic);
    Im6402Jumpers jumpers;
    if (!mark2_options_apply(config, board, &jumpers, error))
        return false;
    machine->core->hz = mark2_stored_speed(board);
    im6402_init(&board->uart, machine->core->hz, jumpers);
    bq4845_init(&board->rtc, machine->core->hz, &config->clock);

    if (config->program && !mark2_program_plan(config, &board->program, error)) {
        error_prefix(error, "%s", config->program->name);
        return false;
    }
    if (!mark2_memory_create(machine))
        return FAIL_OUT_OF_MEMORY(error);
    if (!config->rom) {
        memset(board->pic.flash, 0, sizeof board->pic.flash);
        mark2_firmware_install(machine, board->pic.flash);
    } else if (!mark2_bios_load(machine, board->pic.flash, error)) {
        return false;
    }
    mark2_reset(machine);
    if (config->program && board->builtin_firmware) {
        mark2_firmware_boot(machine);
        mark2_program_load(machine);
    }
    return true;
}

static void trap(Machine *machine, uint16_t address) {
    if (!mark2_board(machine)->builtin_firmware)
        return;
    mark2_firmware_trap(machine, address);
    // A real machine goes on sending after the program has returned.
    if (machine->notice.kind == NOTICE_EXIT)
        mark2_serial_drain(machine);
}

const MachineType mark2_type = {
    .name = "mark2",
    .title = "Z80 Project Mark 2",
    .cpu = &z80_type,
    .keys = keyboard_keys,
    .key_count = COUNT_OF(keyboard_keys),
    .controls = mark2_controls,
    .control_count = COUNT_OF(mark2_controls),
    .ports = mark2_port_names,
    .port_count = COUNT_OF(mark2_port_names),
    .options = mark2_options,
    .option_count = COUNT_OF(mark2_options),
    .takes_disk = true,
    .takes_files = true,
    .recognises = mark2_recognises,
    .create = create,
    .reset = mark2_reset,
    .map_memory = mark2_map_memory,
    .service = mark2_service,
    .in = mark2_in,
    .out = mark2_out,
    .trap = trap,
    .set_control = mark2_set_control,
    .receive_auxiliary = mark2_pic_port_receive,
    .save = mark2_save,
    .bank = mark2_bank,
    .bank_limit = MARK2_BANK_LIMIT,
    .place = mark2_place,
    .file_offset = mark2_file_offset,
    .can_type = keyboard_can_type,
    .screen_text = mark2_screen_text,
    .screen_picture = mark2_screen_picture,
    .report_devices = mark2_report_devices,
    .firmware_symbols = mark2_firmware_symbols,
};
