#include "machines/mark2/storage/vinculum.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>

#include "base/number.h"
#include "machines/mark2/storage/vinculum_reply.h"
#include "machines/storage/fat_layout.h"

enum { LONG_NUMBER = 4, DATE_NUMBER = 2 };

// A command as it has been parsed.
typedef struct Call {
    Vinculum *usb;
    const Folder *stick;
    char name[VINCULUM_MAX_LINE]; // Empty if none was given.
    const FolderFile *file;       // The file of that name, if there is one.
    uint32_t number;
} Call;

typedef enum Operands {
    TAKES_NOTHING,
    TAKES_ANYTHING,
    TAKES_NUMBER,
    TAKES_OPTIONAL_NAME,
    TAKES_NAME, // If the command has a number size, a date of that size may follow.
} Operands;

typedef struct Command {
    const char *word; // In the extended set.
    uint8_t code;     // In the short set.
    bool needs_disk;
    uint8_t number_size; // In binary.
    Operands operands;
    VinculumPrompt (*run)(const Call *call);
} Command;

const FolderFile *vinculum_find(const Folder *stick, const char *name) {
    uint8_t wanted[ENTRY_NAME_SIZE];
    if (!stick || !fat_pack_name(name, wanted))
        return NULL;
    for (size_t i = 0; i < stick->count; i++) {
        uint8_t packed[ENTRY_NAME_SIZE];
        if (fat_pack_name(stick->files[i].name, packed) &&
            memcmp(packed, wanted, sizeof packed) == 0)
            return &stick->files[i];
    }
    return NULL;
}

static VinculumPrompt use_short_commands(const Call *call) {
    call->usb->short_commands = true;
    return PROMPT_READY;
}

static VinculumPrompt use_extended_commands(const Call *call) {
    call->usb->short_commands = false;
    return PROMPT_READY;
}

static VinculumPrompt use_ascii_numbers(const Call *call) {
    call->usb->ascii_numbers = true;
    return PROMPT_READY;
}

static VinculumPrompt use_binary_numbers(const Call *call) {
    call->usb->ascii_numbers = false;
    return PROMPT_READY;
}

static VinculumPrompt give_version(const Call *call) {
    vinculum_say(call->usb, "\rMAIN 03.68VDAPF\rRPRG 1.00R\r");
    return PROMPT_READY;
}

static VinculumPrompt echo(const Call *call) {
    vinculum_say(call->usb, call->usb->line[0] == 'E' ? "E\r" : "e\r");
    return PROMPT_NONE;
}

static VinculumPrompt list(const Call *call) {
    Vinculum *usb = call->usb;
    vinculum_say(usb, "\r");
    if (!call->name[0]) {
        usb->stream = VINCULUM_LISTING;
        usb->stream_file = 0;
        return PROMPT_NONE;
    }
    if (!call->file)
        return PROMPT_FAILED;
    vinculum_say_name(usb, call->file);
    vinculum_say(usb, " ");
    vinculum_say_number(usb, (uint32_t)call->file->bytes.size, LONG_NUMBER);
    vinculum_say(usb, "\r");
    return PROMPT_READY;
}

// The times of creation, last access and last change. The folder knows only the last.
static VinculumPrompt list_times(const Call *call) {
    if (!call->file)
        return PROMPT_FAILED;
    uint32_t time = fat_pack_time(&call->file->modified);
    vinculum_say(call->usb, "\r");
    vinculum_say_name(call->usb, call->file);
    vinculum_say(call->usb, " ");
    vinculum_say_number(call->usb, time, LONG_NUMBER);
    vinculum_say_number(call->usb, time >> 16, DATE_NUMBER);
    vinculum_say_number(call->usb, time, LONG_NUMBER);
    vinculum_say(call->usb, "\r");
    return PROMPT_READY;
}

static VinculumPrompt change_directory(const Call *call) {
    return call->file ? PROMPT_INVALID : PROMPT_FAILED;
}

static uint32_t file_index(const Call *call) {
    return (uint32_t)(call->file - call->stick->files);
}

static VinculumPrompt start_reading(Vinculum *usb, uint32_t file, uint32_t from, uint32_t count) {
    usb->stream = VINCULUM_READING;
    usb->stream_file = file;
    usb->stream_position = from;
    usb->stream_left = count;
    return PROMPT_NONE;
}

static VinculumPrompt read_whole_file(const Call *call) {
    if (!call->file)
        return PROMPT_FAILED;
    return start_reading(call->usb, file_index(call), 0, (uint32_t)call->file->bytes.size);
}

static VinculumPrompt open_file(const Call *call) {
    if (!call->file)
        return PROMPT_FAILED;
    call->usb->is_open = true;
    call->usb->open_file = file_index(call);
    call->usb->position = 0;
    return PROMPT_READY;
}

static uint32_t open_file_size(const Call *call) {
    return (uint32_t)call->stick->files[call->usb->open_file].bytes.size;
}

static VinculumPrompt read_open_file(const Call *call) {
    Vinculum *usb = call->usb;
    if (!usb->is_open)
        return PROMPT_INVALID;
    uint32_t from = usb->position;
    usb->position += MIN(call->number, open_file_size(call) - from);
    return start_reading(usb, usb->open_file, from, call->number);
}

static VinculumPrompt seek(const Call *call) {
    if (!call->usb->is_open)
        return PROMPT_INVALID;
    if (call->number > open_file_size(call))
        return PROMPT_FAILED;
    call->usb->position = call->number;
    return PROMPT_READY;
}

static VinculumPrompt close_file(const Call *call) {
    Vinculum *usb = call->usb;
    if (call->name[0] && usb->is_open && call->file != &call->stick->files[usb->open_file])
        return PROMPT_FAILED;
    usb->is_open = false;
    return PROMPT_READY;
}

static VinculumPrompt give_free_space(const Call *call) {
    vinculum_say_number(call->usb, 0, LONG_NUMBER);
    vinculum_say(call->usb, "\r");
    return PROMPT_READY;
}

static VinculumPrompt refuse_change(const Call *call) {
    (void)call;
    return PROMPT_READ_ONLY;
}

// No file can be open for writing.
static VinculumPrompt write_failure(const Folder *stick) {
    return stick ? PROMPT_INVALID : PROMPT_NO_DISK;
}

static VinculumPrompt discard_data(const Call *call) {
    call->usb->bytes_to_discard = call->number;
    return call->number > 0 ? PROMPT_NONE : write_failure(call->stick);
}

static const Command COMMANDS[] = {
    {"SCS", 0x10, false, 0, TAKES_NOTHING, use_short_commands},
    {"ECS", 0x11, false, 0, TAKES_NOTHING, use_extended_commands},
    {"IPA", 0x90, false, 0, TAKES_NOTHING, use_ascii_numbers},
    {"IPH", 0x91, false, 0, TAKES_NOTHING, use_binary_numbers},
    {"FWV", 0x13, false, 0, TAKES_NOTHING, give_version},
    {"E", 'E', false, 0, TAKES_NOTHING, echo},
    {"DIR", 0x01, true, 0, TAKES_OPTIONAL_NAME, list},
    {"DIRT", 0x2F, true, 0, TAKES_NAME, list_times},
    {"CD", 0x02, true, 0, TAKES_NAME, change_directory},
    {"RD", 0x04, true, 0, TAKES_NAME, read_whole_file},
    {"OPR", 0x0E, true, DATE_NUMBER, TAKES_NAME, open_file},
    {"RDF", 0x0B, true, LONG_NUMBER, TAKES_NUMBER, read_open_file},
    {"SEK", 0x28, true, LONG_NUMBER, TAKES_NUMBER, seek},
    {"CLF", 0x0A, true, 0, TAKES_OPTIONAL_NAME, close_file},
    {"FS", 0x12, true, 0, TAKES_NOTHING, give_free_space},
    {"OPW", 0x09, true, LONG_NUMBER, TAKES_NAME, refuse_change},
    {"MKD", 0x06, true, LONG_NUMBER, TAKES_NAME, refuse_change},
    {"DLD", 0x05, true, 0, TAKES_NAME, refuse_change},
    {"DLF", 0x07, true, 0, TAKES_NAME, refuse_change},
    {"REN", 0x0C, true, 0, TAKES_ANYTHING, refuse_change},
    {"WRF", 0x08, false, LONG_NUMBER, TAKES_NUMBER, discard_data},
};

// The offset of the first space at or after `from`, or the size of the line.
static size_t word_end(const Vinculum *usb, size_t from) {
    while (from < usb->line_size && usb->line[from] != ' ')
        from++;
    return from;
}

static const Command *find_command(const Vinculum *usb) {
    size_t size = word_end(usb, 0);
    for (const Command *command = COMMANDS; command < COMMANDS + COUNT_OF(COMMANDS); command++) {
        if ((size == 1 && usb->line[0] == command->code) ||
            (size == strlen(command->word) &&
             strncasecmp((const char *)usb->line, command->word, size) == 0))
            return command;
    }
    return NULL;
}

// Where the command's number starts, which is past the end of the line if it has none.
static size_t number_start(const Vinculum *usb, const Command *command) {
    size_t start = word_end(usb, 0) + 1;
    return command->operands == TAKES_NUMBER ? start : word_end(usb, start) + 1;
}

// A carriage return is data while a binary number is incomplete.
static bool is_inside_number(const Vinculum *usb) {
    const Command *command = find_command(usb);
    if (!command || usb->ascii_numbers || usb->line_too_long)
        return false;
    size_t start = number_start(usb, command);
    return usb->line_size >= start && usb->line_size < start + command->number_size;
}

// Binary numbers come most significant byte first.
static bool parse_number(const Vinculum *usb, const Command *command, uint32_t *number) {
    size_t start = number_start(usb, command);
    if (start >= usb->line_size)
        return false;
    size_t size = usb->line_size - start;
    if (usb->ascii_numbers) {
        char text[VINCULUM_MAX_LINE] = "";
        memcpy(text, usb->line + start, size);
        return strlen(text) == size && number_parse(text, number);
    }
    for (size_t i = 0; i < size; i++)
        *number = *number << 8 | usb->line[start + i];
    return size == command->number_size;
}

static bool parse_operands(const Command *command, Call *call) {
    const Vinculum *usb = call->usb;
    size_t start = word_end(usb, 0) + 1;
    if (command->operands == TAKES_ANYTHING)
        return true;
    if (command->operands == TAKES_NUMBER)
        return parse_number(usb, command, &call->number);
    if (start >= usb->line_size)
        return command->operands != TAKES_NAME;
    if (command->operands == TAKES_NOTHING)
        return false;
    size_t end = word_end(usb, start);
    memcpy(call->name, usb->line + start, end - start);
    if (!call->name[0] || strlen(call->name) != end - start)
        return false;
    return end == usb->line_size ||
           (command->number_size > 0 && parse_number(usb, command, &call->number));
}

static VinculumPrompt run_line(Vinculum *usb, const Folder *stick) {
    if (usb->line_size == 0)
        return stick ? PROMPT_READY : PROMPT_NO_DISK;
    const Command *command = find_command(usb);
    Call call = {.usb = usb, .stick = stick};
    if (!command || usb->line_too_long || !parse_operands(command, &call))
        return PROMPT_BAD_COMMAND;
    if (command->needs_disk && !stick)
        return PROMPT_NO_DISK;
    uint8_t packed[ENTRY_NAME_SIZE];
    if (call.name[0] && !fat_pack_name(call.name, packed) && command->run != change_directory)
        return PROMPT_BAD_NAME;
    call.file = vinculum_find(stick, call.name);
    return command->run(&call);
}

static void take_byte(Vinculum *usb, const Folder *stick, uint8_t byte) {
    if (usb->bytes_to_discard > 0) {
        if (--usb->bytes_to_discard == 0)
            vinculum_say_prompt(usb, write_failure(stick));
    } else if (byte == '\r' && !is_inside_number(usb)) {
        vinculum_say_prompt(usb, run_line(usb, stick));
        usb->line_size = 0;
        usb->line_too_long = false;
    } else if (usb->line_size < sizeof usb->line) {
        usb->line[usb->line_size++] = byte;
    } else {
        usb->line_too_long = true;
    }
}

// Works until there is a byte to be read, or nothing left to do.
static void work(Vinculum *usb, const Folder *stick) {
    while (!vinculum_can_read(usb) && (usb->stream != VINCULUM_IDLE || usb->fifo_size > 0)) {
        usb->text_size = usb->text_position = 0;
        if (usb->stream != VINCULUM_IDLE) {
            vinculum_continue_stream(usb, stick);
        } else {
            uint8_t byte = usb->fifo[0];
            memmove(usb->fifo, usb->fifo + 1, --usb->fifo_size);
            take_byte(usb, stick, byte);
        }
    }
}

void vinculum_reset(Vinculum *usb, const Folder *stick) {
    memset(usb, 0, sizeof *usb);
    vinculum_say(usb, "\rVer 03.68VDAPF On-Line:\r");
    if (stick)
        vinculum_say(usb, "Device Detected P2\rNo Upgrade\rD:\\>\r");
}

bool vinculum_can_write(const Vinculum *usb) {
    return usb->fifo_size < sizeof usb->fifo;
}

bool vinculum_can_read(const Vinculum *usb) {
    return usb->text_position < usb->text_size;
}

void vinculum_write(Vinculum *usb, const Folder *stick, uint8_t value) {
    if (vinculum_can_write(usb))
        usb->fifo[usb->fifo_size++] = value;
    work(usb, stick);
}

uint8_t vinculum_read(Vinculum *usb, const Folder *stick) {
    if (vinculum_can_read(usb))
        usb->latch = usb->text[usb->text_position++];
    work(usb, stick);
    return usb->latch;
}

void vinculum_report(const Vinculum *usb, const Folder *stick, DeviceReport *report) {
    report->device = "usb";
    report_field(report, "stick", "%s", stick ? stick->name : "none");
    report_field(report, "commands", "%s", usb->short_commands ? "short" : "extended");
    report_field(report, "numbers", "%s", usb->ascii_numbers ? "ASCII" : "binary");
    report_field(report, "reply", "%s", vinculum_can_read(usb) ? "waiting" : "none");
    if (usb->is_open && stick)
        report_field(report, "open file", "%s at %" PRIu32, stick->files[usb->open_file].name,
                     usb->position);
}
