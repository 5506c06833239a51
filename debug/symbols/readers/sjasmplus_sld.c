// sjasmplus's --sld file: a record for each instruction and label, with its page of the device.
#include <stdlib.h>
#include <string.h>

#include "debug/symbols/output_layout.h"
#include "debug/symbols/reader.h"
#include "debug/symbols/readers/statement.h"
#include "debug/symbols/text_file.h"
#include "machines/cpu/z80_disassemble.h"

enum { USE_FILE, USE_LINE, BODY_FILE, BODY_LINE, PAGE, VALUE, TYPE, DATA, FIELD_COUNT };

enum {
    NEWEST_VERSION = 1,
    MAX_DEVICE_PAGES = 1024,
    // A fake instruction or one with several operands is one record for several real ones.
    MAX_STATEMENT_SIZE = 32,
};

static const char version_mark[] = "|SLD.data.version|";

typedef struct Position {
    uint32_t file, line;
} Position;

// An instruction, or a label if it has a name.
typedef struct Record {
    Position use;
    Position body; // In a macro's definition. Outside macros its line is 0.
    Word name;
    Role role;
    uint32_t device_page, slot;
    uint32_t listed_at;
} Record;

typedef struct DevicePage {
    uint32_t slot;
    int lead; // Of its instructions in that slot over those elsewhere.
    bool has_code, shares_slot;
} DevicePage;

typedef struct Shape {
    uint8_t length;
    bool runs_on;
} Shape;

typedef struct Sld {
    Builder *builder;
    uint32_t page_size;
    Record *records;
    Span *spans; // One for each record. The offset is that in the device's memory.
    size_t count, record_capacity, span_capacity;
    bool has_label_records; // If so, the older F and D records only repeat them.
    bool is_stale;
    Shape *shapes; // By the first two bytes.
} Sld;

static bool is_version_line(const char *line) {
    return starts_with(line + strspn(line, " \t"), version_mark);
}

static bool is_version_or_device(const char *line) {
    const char *type = memchr(line, 'Z', strcspn(line, "\n"));
    return is_version_line(line) || (type && starts_with(type, "Z|pages.size:"));
}

static bool recognises(const char *text) {
    return opens_with_line(text, is_version_or_device);
}

static bool split_fields(char *line, char *fields[FIELD_COUNT]) {
    fields[0] = line;
    for (size_t i = 1; i < FIELD_COUNT; i++) {
        char *bar = strchr(fields[i - 1], '|');
        if (!bar)
            return false;
        *bar = '\0';
        fields[i] = bar + 1;
    }
    fields[DATA][strcspn(fields[DATA], " \t")] = '\0';
    return strlen(fields[TYPE]) == 1;
}

// A line number may have columns after it: "25:1:14".
static bool parse_integer(const char *field, long long lowest, long long *value) {
    char *end;
    *value = strtoll(field, &end, 10);
    return end > field && (*end == '\0' || *end == ':') && *value >= lowest && *value <= UINT32_MAX;
}

// Joins "module,label,local" with dots, in place. Returns the traits that follow them.
static const char *join_name(char *data, Word *name) {
    char *out = data;
    const char *part = data;
    for (int i = 0; i < 3; i++) {
        size_t length = strcspn(part, ",");
        if (length > 0 && out > data)
            *out++ = '.';
        memmove(out, part, length);
        out += length;
        part += length + (part[length] == ',');
    }
    *name = (Word){data, (size_t)(out - data)};
    return part;
}

// False for what is no symbol of the program: a module, or a label private to one expansion.
static bool name_record(const Sld *sld, char type, char *data, Record *record) {
    if (type != 'L') {
        record->name = (Word){data, strlen(data)};
        record->role = type == 'F' ? ROLE_LABEL : ROLE_CONSTANT;
        return !sld->has_label_records && *data && !strchr(data, '>');
    }
    const char *traits = join_name(data, &record->name);
    record->role = strstr(traits, "+equ") || strstr(traits, "+struct_def") ? ROLE_CONSTANT
                   : strstr(traits, "+struct_data")                        ? ROLE_DATA
                   : strstr(traits, "+local")                              ? ROLE_LOCAL_LABEL
                                                                           : ROLE_LABEL;
    return record->name.length > 0 && !strstr(traits, "+module") && !strstr(traits, "+endmod") &&
           !strstr(traits, "+macro") && !strstr(traits, "+sizeof");
}

static bool read_device(Sld *sld, const char *data) {
    static const char key[] = "pages.size:";
    const char *size = strstr(data, key);
    unsigned long page_size = size ? strtoul(size + strlen(key), NULL, 10) : 0;
    if (page_size == 0 || page_size > ADDRESS_SPACE)
        return false;
    sld->page_size = (uint32_t)page_size;
    return true;
}

static void keep_record(Sld *sld, Record record, uint16_t address) {
    if (!builder_reserve(sld->builder, &sld->records, &sld->record_capacity, sld->count + 1,
                         sizeof(Record)) ||
        !builder_reserve(sld->builder, &sld->spans, &sld->span_capacity, sld->count + 1,
                         sizeof(Span)))
        return;
    bool is_code = record.name.length == 0;
    record.slot = address / sld->page_size;
    sld->records[sld->count] = record;
    sld->spans[sld->count++] =
        (Span){.offset = record.device_page * sld->page_size + address % sld->page_size,
               .size = is_code,
               .location = {address, PAGE_NOT_GIVEN},
               .is_code = is_code};
}

static Position position_in(Builder *builder, const char *file, long long line) {
    return (Position){builder_add_file(builder, file, strlen(file), NO_INDEX), (uint32_t)line};
}

static bool read_record(Sld *sld, char *line, uint32_t number) {
    char *fields[FIELD_COUNT];
    long long use_line;
    long long body_line;
    long long page;
    long long value;
    if (!split_fields(line, fields) || !parse_integer(fields[USE_LINE], 0, &use_line) ||
        !parse_integer(fields[BODY_LINE], 0, &body_line) ||
        !parse_integer(fields[PAGE], INT32_MIN, &page) ||
        !parse_integer(fields[VALUE], INT32_MIN, &value))
        return false;
    char type = *fields[TYPE];
    if (type == 'Z')
        return read_device(sld, fields[DATA]);
    bool has_page = page >= 0 && page < MAX_DEVICE_PAGES;
    Record record = {.device_page = (uint32_t)page, .listed_at = number};
    if (type == 'T' && has_page) {
        record.use = position_in(sld->builder, fields[USE_FILE], use_line);
        if (body_line)
            record.body = position_in(sld->builder,
                                      fields[*fields[BODY_FILE] ? BODY_FILE : USE_FILE], body_line);
    } else if (!strchr("LFD", type) || !name_record(sld, type, fields[DATA], &record)) {
        return true;
    } else if (!has_page || record.role == ROLE_CONSTANT) {
        Location location = {(uint16_t)value, PAGE_NOT_GIVEN};
        builder_add_symbol(sld->builder, &(SymbolFact){.name = record.name.text,
                                                       .name_length = record.name.length,
                                                       .role = record.role,
                                                       .location = location});
        return true;
    }
    keep_record(sld, record, (uint16_t)value);
    return true;
}

// Each page's slot is the one that holds most of its instructions.
static void find_slots(const Sld *sld, DevicePage pages[MAX_DEVICE_PAGES]) {
    for (const Record *record = sld->records; record && record < sld->records + sld->count;
         record++) {
        DevicePage *page = &pages[record->device_page];
        if (record->name.length > 0)
            continue;
        if (page->lead == 0)
            page->slot = record->slot;
        page->lead += page->slot == record->slot ? 1 : -1;
        page->has_code = true;
    }
    for (size_t i = 0; i < MAX_DEVICE_PAGES; i++)
        for (size_t j = 0; pages[i].has_code && j < MAX_DEVICE_PAGES; j++)
            pages[i].shares_slot |= i != j && pages[j].has_code && pages[j].slot == pages[i].slot;
}

// Variables and DISP blocks get whichever page the device has in their slot, which may also be a
// page of the program. And a program with no banks may run through pages in any order.
static void correct_pages(Sld *sld) {
    DevicePage pages[MAX_DEVICE_PAGES] = {0};
    find_slots(sld, pages);
    for (size_t i = 0; i < sld->count; i++) {
        const DevicePage *page = &pages[sld->records[i].device_page];
        Location *location = &sld->spans[i].location;
        if (page->has_code && page->slot != sld->records[i].slot)
            location->page = PAGE_ELSEWHERE;
        else if (page->has_code && !page->shares_slot && location->page == PAGE_ELSEWHERE)
            location->page = PAGE_NOT_GIVEN;
    }
}

// The first two bytes decide an instruction's shape, and disassembling it each time is slow.
static Shape shape_of(Sld *sld, const uint8_t *bytes) {
    Shape *shape = &sld->shapes[bytes[0] << 8 | bytes[1]];
    if (shape->length == 0) {
        Instruction instruction;
        z80_disassemble(bytes, 0, &instruction);
        *shape = (Shape){instruction.length, instruction.flow == FLOW_NEXT};
    }
    return *shape;
}

// The distance to the next record, or 0 if that is not close behind. Sets `is_code` if an
// instruction is there.
static uint32_t room_after(const Sld *sld, size_t index, bool *is_code) {
    const Span *span = &sld->spans[index];
    uint32_t room = 0;
    for (const Span *next = span + 1; next < sld->spans + sld->count && !*is_code; next++) {
        uint32_t distance = next->offset - span->offset;
        if (room > 0 && distance != room)
            break;
        room = distance;
        *is_code = next->is_code;
    }
    return room <= MAX_STATEMENT_SIZE ? room : 0;
}

// Records have no sizes, and data has no records, so the loaded instructions are measured.
static uint32_t measure(Sld *sld, size_t index) {
    Location location = sld->spans[index].location;
    bool before_code = false;
    uint32_t room = room_after(sld, index, &before_code);
    uint8_t bytes[MAX_STATEMENT_SIZE + MAX_INSTRUCTION_LENGTH];
    if (!builder_peek(sld->builder, location, bytes, room + MAX_INSTRUCTION_LENGTH))
        return room > 0 && room <= MAX_INSTRUCTION_LENGTH ? room : 1;
    Shape shape = shape_of(sld, bytes);
    uint32_t size = shape.length;
    if (room > 0 && size > room && before_code && !sld->is_stale) {
        sld->is_stale = true;
        builder_warn(
            sld->builder, sld->records[index].listed_at,
            "is stale: the program's instruction at %04X runs into the next line; build both "
            "again, or check the load address",
            location.address);
    }
    for (; size < room && shape.runs_on; size += shape.length)
        shape = shape_of(sld, bytes + size);
    return before_code && room > 0 ? MIN(size, room) : size;
}

static bool same_position(Position a, Position b) {
    return a.file == b.file && a.line == b.line;
}

static void report(Sld *sld) {
    const Record *expansion = NULL; // The first instruction of the one in progress.
    for (size_t i = 0; i < sld->count; i++) {
        const Record *record = &sld->records[i];
        Location location = sld->spans[i].location;
        if (record->name.length > 0) {
            builder_add_symbol(sld->builder, &(SymbolFact){.name = record->name.text,
                                                           .name_length = record->name.length,
                                                           .role = record->role,
                                                           .location = location});
            continue;
        }
        if (sld->spans[i].survival == SPAN_GONE)
            continue;
        LineFact fact = {.file = record->use.file, .line = record->use.line, .location = location};
        if (record->body.line) {
            if (!expansion || !same_position(expansion->use, record->use) ||
                same_position(expansion->body, record->body)) {
                expansion = record;
                builder_add_line(sld->builder, &fact);
            }
            fact.file = record->body.file;
            fact.line = record->body.line;
        }
        fact.size = measure(sld, i);
        builder_add_line(sld->builder, &fact);
    }
}

static void read_sld(Builder *builder, char *text) {
    Sld sld = {.builder = builder, .has_label_records = strstr(text, "|L|") != NULL};
    (void)builder_entry(builder, &sld.page_size);
    uint32_t number = 1;
    for (char *line; (line = text_file_next_line(&text)); number++) {
        line += strspn(line, " \t");
        if (is_version_line(line) && strtol(line + strlen(version_mark), NULL, 10) > NEWEST_VERSION)
            builder_warn(builder, number, "is newer than SLD version %d, and is read as that",
                         NEWEST_VERSION);
        if (*line && *line != '|' && !read_record(&sld, line, number))
            builder_warn(builder, number, "is not an SLD record, and is skipped; build it again");
    }
    if (sld.count == 0)
        builder_warn(builder, 0, "has no instructions; sjasmplus records them only after DEVICE");
    output_layout_resolve(builder, sld.spans, sld.count);
    correct_pages(&sld);
    sld.shapes = calloc(UINT16_MAX + 1, sizeof(Shape));
    if (sld.shapes)
        report(&sld);
    else
        builder_out_of_memory(builder);
    free(sld.shapes);
    free(sld.records);
    free(sld.spans);
}

const Reader sjasmplus_sld_reader = {
    .title = "sjasmplus SLD",
    .extensions = {".sld", ".sld.txt"},
    .recognises = recognises,
    .read = read_sld,
};
