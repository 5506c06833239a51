#include "machines/chips/upd765.h"

#include <string.h>

#include "base/util.h"

typedef enum Opcode {
    READ_TRACK = 0x02,
    SPECIFY = 0x03,
    SENSE_DRIVE = 0x04,
    WRITE_DATA = 0x05,
    READ_DATA = 0x06,
    RECALIBRATE = 0x07,
    SENSE_INTERRUPT = 0x08,
    READ_ID = 0x0A,
    FORMAT_TRACK = 0x0D,
    SEEK = 0x0F,
} Opcode;

// Places in a command, and the bits of its first two bytes.
enum { AT_OPCODE, AT_SELECT, AT_CYLINDER, AT_HEAD, AT_SECTOR, AT_SIZE_CODE, AT_LAST_SECTOR };
enum { AT_STEP_RATE = 1, AT_FORMAT_SIZE_CODE = 2, AT_FORMAT_SECTORS = 3, AT_FORMAT_FILLER = 5 };
enum { OPCODE_BITS = 0x1F, MFM = 1 << 6, MULTI_TRACK = 1 << 7, UNIT_BITS = 0x03, SIDE_SHIFT = 2 };

enum {
    ST0_NOT_READY = 1 << 3,
    ST0_EQUIPMENT_CHECK = 1 << 4,
    ST0_SEEK_END = 1 << 5,
    ST0_ABNORMAL = 1 << 6,
    ST0_INVALID = 1 << 7,
    ST1_MISSING_MARK = 1 << 0,
    ST1_NOT_WRITABLE = 1 << 1,
    ST1_NO_DATA = 1 << 2,
    ST1_END_OF_CYLINDER = 1 << 7,
    ST2_WRONG_CYLINDER = 1 << 4,
    ST3_TWO_SIDED = 1 << 3,
    ST3_TRACK_0 = 1 << 4,
    ST3_READY = 1 << 5,
    ST3_PROTECTED = 1 << 6,
};

enum {
    SIZE_CODE = 2, // 128 bytes shifted left by this.
    RECALIBRATE_STEPS = 77,
    LAST_HEAD_POSITION = 83,
    DEFAULT_STEP_MS = 6,
    SEARCH_MS = 10,
    GAP_MS = 1,
    TURNS_PER_SECOND = 5,
    NO_BYTE = 0xFF,
};

typedef struct Command {
    const char *name;
    uint8_t size;
} Command;

static const Command commands[OPCODE_BITS + 1] = {
    [READ_TRACK] = {"read track", 9},
    [SPECIFY] = {"specify", 3},
    [SENSE_DRIVE] = {"sense drive", 2},
    [WRITE_DATA] = {"write data", 9},
    [READ_DATA] = {"read data", 9},
    [RECALIBRATE] = {"recalibrate", 2},
    [SENSE_INTERRUPT] = {"sense interrupt", 1},
    [READ_ID] = {"read ID", 2},
    [FORMAT_TRACK] = {"format track", 6},
    [SEEK] = {"seek", 3},
};

static Opcode opcode(const Upd765 *chip) {
    return chip->command[AT_OPCODE] & OPCODE_BITS;
}

static unsigned unit(const Upd765 *chip) {
    return chip->command[AT_SELECT] & UNIT_BITS;
}

static bool is_writing(const Upd765 *chip) {
    return opcode(chip) == WRITE_DATA || opcode(chip) == FORMAT_TRACK;
}

static bool is_executing(const Upd765 *chip) {
    return chip->phase != UPD765_COMMAND && chip->phase != UPD765_RESULT;
}

static bool is_ready(const Upd765 *chip, const uint8_t *disk) {
    return disk && chip->motor_on && unit(chip) == 0;
}

static uint64_t ticks(const Upd765 *chip, unsigned ms) {
    return (uint64_t)chip->hz * ms / 1000;
}

static uint8_t *sector_bytes(const Upd765 *chip, uint8_t *disk) {
    size_t track = (size_t)chip->id.cylinder * UPD765_HEADS + chip->side;
    return disk + (track * UPD765_SECTORS + chip->id.sector - 1) * UPD765_SECTOR_SIZE;
}

static bool id_is_under_head(const Upd765 *chip) {
    const Upd765Id *id = &chip->id;
    return id->cylinder == chip->head_cylinder && id->cylinder < UPD765_CYLINDERS &&
           id->head == chip->side && id->sector >= 1 && id->sector <= UPD765_SECTORS &&
           id->size_code == SIZE_CODE && chip->command[AT_OPCODE] & MFM;
}

static void answer(Upd765 *chip, const uint8_t *bytes, uint8_t size) {
    memcpy(chip->result, bytes, size);
    chip->result_size = size;
    chip->result_read = 0;
    chip->phase = UPD765_RESULT;
}

static void finish(Upd765 *chip, uint8_t st0, uint8_t st1, uint8_t st2) {
    const Upd765Id *id = &chip->id;
    st0 |= chip->side << SIDE_SHIFT | unit(chip);
    const uint8_t result[] = {st0, st1, st2, id->cylinder, id->head, id->sector, id->size_code};
    answer(chip, result, sizeof result);
    chip->result_interrupt = true;
}

static void wait_in(Upd765 *chip, Upd765Phase phase, uint64_t due) {
    chip->phase = phase;
    chip->due = due;
}

// Moves the ID past the sector just transferred. False if that was the command's last.
static bool next_id(Upd765 *chip) {
    Upd765Id *id = &chip->id;
    if (id->sector != chip->command[AT_LAST_SECTOR]) {
        id->sector++;
        return true;
    }
    id->sector = 1;
    if (chip->command[AT_OPCODE] & MULTI_TRACK) {
        id->head ^= 1;
        if (chip->side == 0)
            return true;
    }
    id->cylinder++;
    return false;
}

static void end_search(Upd765 *chip) {
    bool has_marks = chip->command[AT_OPCODE] & MFM && chip->head_cylinder < UPD765_CYLINDERS;
    chip->position = 0;
    if (opcode(chip) == FORMAT_TRACK || (opcode(chip) != READ_ID && id_is_under_head(chip))) {
        chip->phase = UPD765_TRANSFER;
    } else if (!has_marks) {
        finish(chip, ST0_ABNORMAL, ST1_MISSING_MARK, 0);
    } else if (opcode(chip) == READ_ID) {
        uint64_t passed = chip->due * TURNS_PER_SECOND * UPD765_SECTORS / chip->hz;
        chip->id =
            (Upd765Id){chip->head_cylinder, chip->side, passed % UPD765_SECTORS + 1, SIZE_CODE};
        finish(chip, 0, 0, 0);
    } else {
        finish(chip, ST0_ABNORMAL, ST1_NO_DATA,
               chip->id.cylinder == chip->head_cylinder ? 0 : ST2_WRONG_CYLINDER);
    }
}

static void end_gap(Upd765 *chip) {
    bool ends_side = chip->id.sector == chip->command[AT_LAST_SECTOR];
    if (!next_id(chip)) {
        finish(chip, ST0_ABNORMAL, ST1_END_OF_CYLINDER, 0);
        return;
    }
    chip->side |= ends_side;
    wait_in(chip, UPD765_SEARCH, chip->due + ticks(chip, SEARCH_MS));
}

static void start_transfer(Upd765 *chip, const uint8_t *disk, uint64_t now) {
    const uint8_t *command = chip->command;
    if (opcode(chip) != READ_ID && opcode(chip) != FORMAT_TRACK)
        chip->id =
            (Upd765Id){command[AT_CYLINDER], command[AT_HEAD],
                       opcode(chip) == READ_TRACK ? 1 : command[AT_SECTOR], command[AT_SIZE_CODE]};
    // A raw image has no way to hold any other layout.
    bool is_foreign_format =
        opcode(chip) == FORMAT_TRACK &&
        (command[AT_FORMAT_SIZE_CODE] != SIZE_CODE || command[AT_FORMAT_SECTORS] != UPD765_SECTORS);
    if (!is_ready(chip, disk))
        finish(chip, ST0_ABNORMAL | ST0_NOT_READY, 0, 0);
    else if ((is_writing(chip) && chip->write_protected) || is_foreign_format)
        finish(chip, ST0_ABNORMAL, ST1_NOT_WRITABLE, 0);
    else
        wait_in(chip, UPD765_SEARCH, now + ticks(chip, SEARCH_MS));
}

static void start_seek(Upd765 *chip, const uint8_t *disk, uint64_t now) {
    Upd765Unit *seeker = &chip->units[unit(chip)];
    seeker->seek_status = ST0_SEEK_END | unit(chip);
    seeker->seek_end = now;
    if (!is_ready(chip, disk)) {
        seeker->seek_status |= ST0_ABNORMAL | ST0_NOT_READY;
        return;
    }
    uint8_t target = opcode(chip) == SEEK ? chip->command[AT_CYLINDER] : 0;
    int steps = opcode(chip) == SEEK ? target - seeker->cylinder
                                     : -MIN(chip->head_cylinder, RECALIBRATE_STEPS);
    chip->head_cylinder = MIN(MAX(chip->head_cylinder + steps, 0), LAST_HEAD_POSITION);
    seeker->cylinder = target;
    seeker->seek_end += ticks(chip, MAX(steps, -steps) * chip->step_ms + GAP_MS);
    if (opcode(chip) == RECALIBRATE && chip->head_cylinder != 0)
        seeker->seek_status |= ST0_ABNORMAL | ST0_EQUIPMENT_CHECK;
}

// The first unit whose seek has ended unreported, or -1.
static int arrived_unit(const Upd765 *chip, uint64_t now) {
    for (int i = 0; i < UPD765_UNITS; i++)
        if (chip->units[i].seek_status && chip->units[i].seek_end <= now)
            return i;
    return -1;
}

static void reject(Upd765 *chip) {
    answer(chip, (uint8_t[]){ST0_INVALID}, 1);
}

static void sense_interrupt(Upd765 *chip, uint64_t now) {
    int index = arrived_unit(chip, now);
    if (index < 0) {
        reject(chip);
        return;
    }
    Upd765Unit *seeker = &chip->units[index];
    answer(chip, (uint8_t[]){seeker->seek_status, seeker->cylinder}, 2);
    seeker->seek_status = 0;
}

static void sense_drive(Upd765 *chip, const uint8_t *disk) {
    uint8_t st3 = chip->side << SIDE_SHIFT | unit(chip) | (is_ready(chip, disk) ? ST3_READY : 0);
    if (unit(chip) == 0)
        st3 |= ST3_TWO_SIDED | (chip->head_cylinder == 0 ? ST3_TRACK_0 : 0) |
               (chip->write_protected || !disk ? ST3_PROTECTED : 0);
    answer(chip, &st3, 1);
}

static void execute(Upd765 *chip, const uint8_t *disk, uint64_t now) {
    chip->side = chip->command[AT_SELECT] >> SIDE_SHIFT & 1;
    switch (opcode(chip)) {
    case SPECIFY:
        // The rate is in the high nibble, and counts down in units of 2 ms at 4 MHz.
        chip->step_ms = 2 * (16 - chip->command[AT_STEP_RATE] / 16);
        break;
    case SENSE_DRIVE:
        sense_drive(chip, disk);
        break;
    case SENSE_INTERRUPT:
        sense_interrupt(chip, now);
        break;
    case RECALIBRATE:
    case SEEK:
        start_seek(chip, disk, now);
        break;
    case READ_TRACK:
    case WRITE_DATA:
    case READ_DATA:
    case READ_ID:
    case FORMAT_TRACK:
        start_transfer(chip, disk, now);
        break;
    default:
        reject(chip);
    }
}

static void take_format_byte(Upd765 *chip, uint8_t *disk, uint8_t value) {
    uint8_t *fields[] = {&chip->id.cylinder, &chip->id.head, &chip->id.sector, &chip->id.size_code};
    *fields[chip->position++ % COUNT_OF(fields)] = value;
    if (chip->position % COUNT_OF(fields) != 0)
        return;
    if (!id_is_under_head(chip)) {
        finish(chip, ST0_ABNORMAL, ST1_NOT_WRITABLE, 0);
        return;
    }
    memset(sector_bytes(chip, disk), chip->command[AT_FORMAT_FILLER], UPD765_SECTOR_SIZE);
    if (chip->position == UPD765_SECTORS * COUNT_OF(fields))
        finish(chip, 0, 0, 0);
}

static uint8_t *next_data_byte(Upd765 *chip, uint8_t *disk, uint64_t now) {
    uint8_t *byte = sector_bytes(chip, disk) + chip->position++;
    if (chip->position == UPD765_SECTOR_SIZE)
        wait_in(chip, UPD765_GAP, now + ticks(chip, GAP_MS));
    return byte;
}

void upd765_init(Upd765 *chip, uint32_t hz) {
    *chip = (Upd765){.hz = hz, .step_ms = DEFAULT_STEP_MS};
}

void upd765_reset(Upd765 *chip) {
    chip->phase = UPD765_COMMAND;
    chip->command_size = 0;
    chip->result_interrupt = false;
    memset(chip->units, 0, sizeof chip->units);
}

void upd765_advance(Upd765 *chip, const uint8_t *disk, uint64_t now) {
    if (is_executing(chip) && !is_ready(chip, disk))
        finish(chip, ST0_INVALID | ST0_ABNORMAL | ST0_NOT_READY, 0, 0);
    if (chip->phase == UPD765_GAP && chip->due <= now)
        end_gap(chip);
    if (chip->phase == UPD765_SEARCH && chip->due <= now)
        end_search(chip);
}

uint64_t upd765_deadline(const Upd765 *chip, uint64_t now) {
    bool is_waiting = chip->phase == UPD765_SEARCH || chip->phase == UPD765_GAP;
    uint64_t deadline = is_waiting ? chip->due : UINT64_MAX;
    for (const Upd765Unit *seeker = chip->units; seeker < chip->units + UPD765_UNITS; seeker++)
        if (seeker->seek_status && seeker->seek_end > now)
            deadline = MIN(deadline, seeker->seek_end);
    return deadline;
}

uint8_t upd765_status(const Upd765 *chip) {
    uint8_t status = 0;
    for (unsigned i = 0; i < UPD765_UNITS; i++)
        status |= chip->units[i].seek_status ? 1U << i : 0;
    if (chip->phase == UPD765_COMMAND)
        return status | UPD765_REQUEST | (chip->command_size > 0 ? UPD765_BUSY : 0);
    if (chip->phase == UPD765_RESULT)
        return status | UPD765_REQUEST | UPD765_TO_CPU | UPD765_BUSY;
    return status | UPD765_BUSY | UPD765_EXECUTING | (is_writing(chip) ? 0 : UPD765_TO_CPU) |
           (chip->phase == UPD765_TRANSFER ? UPD765_REQUEST : 0);
}

uint8_t upd765_read(Upd765 *chip, uint8_t *disk, uint64_t now) {
    if (chip->phase == UPD765_TRANSFER && !is_writing(chip))
        return *next_data_byte(chip, disk, now);
    if (chip->phase != UPD765_RESULT)
        return NO_BYTE;
    chip->result_interrupt = false;
    if (chip->result_read + 1 == chip->result_size)
        chip->phase = UPD765_COMMAND;
    return chip->result[chip->result_read++];
}

void upd765_write(Upd765 *chip, uint8_t *disk, uint64_t now, uint8_t value) {
    if (chip->phase == UPD765_COMMAND) {
        chip->command[chip->command_size++] = value;
        if (chip->command_size >= commands[opcode(chip)].size) {
            chip->command_size = 0;
            execute(chip, disk, now);
        }
    } else if (chip->phase == UPD765_TRANSFER && opcode(chip) == FORMAT_TRACK) {
        take_format_byte(chip, disk, value);
    } else if (chip->phase == UPD765_TRANSFER && opcode(chip) == WRITE_DATA) {
        *next_data_byte(chip, disk, now) = value;
    }
}

void upd765_terminal_count(Upd765 *chip, uint8_t *disk) {
    if (!is_executing(chip) || opcode(chip) == READ_ID)
        return;
    if (opcode(chip) != FORMAT_TRACK && chip->phase != UPD765_SEARCH && chip->position > 0) {
        if (opcode(chip) == WRITE_DATA)
            memset(sector_bytes(chip, disk) + chip->position, 0,
                   UPD765_SECTOR_SIZE - chip->position);
        next_id(chip);
    }
    finish(chip, 0, 0, 0);
}

bool upd765_interrupt(const Upd765 *chip, uint64_t now) {
    return chip->phase == UPD765_TRANSFER || chip->result_interrupt || arrived_unit(chip, now) >= 0;
}

const char *upd765_command_name(const Upd765 *chip) {
    return commands[opcode(chip)].name ? commands[opcode(chip)].name : "none";
}
