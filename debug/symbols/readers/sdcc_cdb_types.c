// Types in a .cdb file: a size, a chain such as "DA3d,DG,SI", and a sign.
#include "debug/symbols/readers/sdcc_cdb.h"

#include <stdlib.h>
#include <string.h>

#include "debug/symbols/draft.h"

enum { POINTER_SIZE = 2, MAX_CHAIN = 32, MAX_INTEGER_SIZE = 8 };

static CType *new_type(Cdb *cdb, CType value) {
    DebugInfo *info = cdb->builder->info;
    CType *type = cdb_allocate(cdb, sizeof *type);
    if (!type)
        return NULL;
    *type = value;
    type->index = (uint32_t)info->c_type_count++;
    if (cdb->last_type)
        cdb->last_type->next = type;
    else
        info->c_types = type;
    return cdb->last_type = type;
}

// The module's one type with this key, which starts as `value`.
static CType *shared_type(Cdb *cdb, const char *key, size_t length, CType value) {
    uint32_t known = name_table_get(&cdb->type_numbers, key, length);
    if (known != NO_INDEX)
        return cdb->types[known];
    CType *type = new_type(cdb, value);
    uint32_t *number = type ? name_table_at(&cdb->type_numbers, key, length) : NULL;
    if (!number || !builder_reserve(cdb->builder, (void *)&cdb->types, &cdb->type_capacity,
                                    cdb->type_count + 1, sizeof(CType *))) {
        builder_out_of_memory(cdb->builder);
        return NULL;
    }
    *number = (uint32_t)cdb->type_count;
    return cdb->types[cdb->type_count++] = type;
}

static CType *struct_type(Cdb *cdb, const char *tag, size_t length) {
    const char *name = builder_keep(cdb->builder, tag, length);
    bool is_made_up = strncmp(name, "__0", strlen("__0")) == 0;
    return shared_type(cdb, name, strlen(name),
                       (CType){.kind = C_STRUCT, .name = is_made_up ? NULL : name});
}

static const CType *basic_type(Cdb *cdb, CTypeKind kind, uint32_t size, bool is_signed) {
    static const CType types[] = {
        {.kind = C_VOID, .name = "void"},
        {.kind = C_BOOL, .name = "_Bool", .size = 1},
        {.kind = C_FLOAT, .name = "float", .size = 4, .is_signed = true},
        {.kind = C_CHAR, .name = "char", .size = 1},
        {.kind = C_CHAR, .name = "signed char", .size = 1, .is_signed = true},
        {.kind = C_INTEGER, .name = "unsigned int", .size = 2},
        {.kind = C_INTEGER, .name = "int", .size = 2, .is_signed = true},
        {.kind = C_INTEGER, .name = "unsigned long", .size = 4},
        {.kind = C_INTEGER, .name = "long", .size = 4, .is_signed = true},
        {.kind = C_INTEGER, .name = "unsigned long long", .size = 8},
        {.kind = C_INTEGER, .name = "long long", .size = 8, .is_signed = true}};
    for (const CType *type = types; type < types + COUNT_OF(types); type++)
        if (type->kind == kind && ((kind != C_CHAR && kind != C_INTEGER) ||
                                   (type->size == size && type->is_signed == is_signed)))
            return shared_type(cdb, type->name, strlen(type->name), *type);
    return NULL;
}

// `size` is 0 behind a pointer. Only the size tells a long long from an int.
static const CType *parse_base(Cdb *cdb, const char *text, uint32_t size, CMember *member) {
    size_t length = strcspn(text, ":");
    bool is_signed = text[length + 1] == 'S';
    char *end;
    if (length == 0)
        return basic_type(cdb, C_BOOL, 1, false);
    switch (text[0] == 'S' ? text[1] : 0) {
    case 'V':
        return basic_type(cdb, C_VOID, 0, false);
    case 'F':
        return basic_type(cdb, C_FLOAT, 4, true);
    case 'C':
        return basic_type(cdb, C_CHAR, 1, is_signed);
    case 'S':
    case 'I':
        return basic_type(cdb, C_INTEGER, size == MAX_INTEGER_SIZE ? size : 2, is_signed);
    case 'L':
        return basic_type(cdb, C_INTEGER, 4, is_signed);
    case 'T':
        return struct_type(cdb, text + 2, length - 2);
    case 'B':
        member->bit_offset = (uint8_t)strtoul(text + 2, &end, 10);
        member->bit_count = *end == '$' ? (uint8_t)strtoul(end + 1, NULL, 10) : 0;
        return basic_type(cdb, C_INTEGER, member->bit_offset + member->bit_count > 16 ? 4 : 2,
                          is_signed);
    default:
        return NULL;
    }
}

const CType *cdb_parse_type(Cdb *cdb, char **text, CMember *member) {
    char *at = *text;
    char *end = strchr(at, ')');
    if (strncmp(at, "({", 2) != 0 || !end || end[-2] != ':')
        return NULL;
    unsigned long size = strtoul(at + 2, &at, 10);
    if (*at++ != '}' || size > ADDRESS_SPACE)
        return NULL;
    CType chain[MAX_CHAIN];
    size_t count = 0;
    for (; *at == 'D'; at++) {
        CType link = {.kind = at[1] == 'F' ? C_FUNCTION : C_POINTER};
        link.size = link.kind == C_POINTER ? POINTER_SIZE : 0;
        if (at[1] == 'A')
            link = (CType){.kind = C_ARRAY,
                           .size = (uint32_t)size,
                           .count = (uint16_t)strtoul(at + 2, NULL, 10)};
        size = link.count ? size / link.count : 0;
        at = strchr(at, ',');
        if (!at || at >= end || count == MAX_CHAIN)
            return NULL;
        chain[count++] = link;
    }
    const CType *type = parse_base(cdb, at, (uint32_t)size, member);
    if (type && type->kind == C_STRUCT && size)
        ((CType *)type)->size = (uint32_t)size;
    while (type && count-- > 0) {
        chain[count].target = type;
        if (chain[count].kind == C_ARRAY && !chain[count].size)
            chain[count].size = chain[count].count * type->size;
        type = new_type(cdb, chain[count]);
    }
    *text = end + 1;
    return type;
}

static bool holds_by_value(const CType *outer, const CType *inner,
                           int depth) { // NOLINT(*-recursion)
    while (outer->kind == C_ARRAY)
        outer = outer->target;
    for (const CMember *member = outer->members; member; member = member->next)
        if (depth == MAX_CHAIN || holds_by_value(member->type, inner, depth + 1))
            return true;
    return outer == inner;
}

// The file does not mark unions, so a type counts as one if all its members start together.
bool cdb_parse_struct(Cdb *cdb, char *text) {
    char *at = strchr(text, '[');
    CType *type = at ? struct_type(cdb, text, (size_t)(at++ - text)) : NULL;
    if (!type || type->members)
        return type != NULL;
    const CMember **tail = &type->members;
    size_t starts_at_zero = 0;
    size_t count = 0;
    for (; strncmp(at, "({", 2) == 0; count++) {
        CMember *member = cdb_allocate(cdb, sizeof *member);
        uint16_t offset = (uint16_t)strtoul(at + 2, &at, 10);
        char *name = strchr(at, '$');
        at = name ? strchr(name, '(') : NULL;
        if (!member || !at || !(member->type = cdb_parse_type(cdb, &at, member)) ||
            !(at = strchr(at, ')')) || holds_by_value(member->type, type, 0))
            return false;
        at++;
        member->name = builder_keep(cdb->builder, name + 1, strcspn(name + 1, "$"));
        member->offset = offset;
        uint32_t bit_bytes = (member->bit_offset + member->bit_count + 7U) / 8;
        type->size = MAX(type->size, offset + (member->bit_count ? bit_bytes : member->type->size));
        starts_at_zero += offset == 0 && member->bit_offset == 0;
        *tail = member;
        tail = &member->next;
    }
    if (count > 1 && starts_at_zero == count)
        type->kind = C_UNION;
    return *at == ']';
}
