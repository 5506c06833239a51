#include "machines/nc/firmware/file_store.h"

#include <string.h>

#include "machines/nc/board.h"

enum { DELETE_CHARACTER = 0x7F };

bool nc_store_add(Machine *machine, size_t blocks) {
    size_t count = MIN(blocks, (size_t)NC_MAX_FILES * NC_BLOCKS_PER_FILE) + NC_SPARE_BLOCKS;
    nc_board(machine)->file_region = machine->region_count;
    NcFileStore *store = machine_add_region(machine, sizeof *store + count * NC_FILE_BLOCK_SIZE);
    if (store)
        store->block_count = count;
    return store != NULL;
}

NcFileStore *nc_store(const Machine *machine) {
    return (void *)machine->regions[nc_board(machine)->file_region].bytes;
}

size_t nc_store_blocks_for(size_t size) {
    return (size + NC_FILE_BLOCK_SIZE - 1) / NC_FILE_BLOCK_SIZE;
}

size_t nc_store_free_blocks(const NcFileStore *store) {
    size_t count = 0;
    for (size_t block = 0; block < store->block_count; block++)
        count += !store->block_used[block];
    return count;
}

bool nc_name_is_valid(const char *name) {
    size_t length = 0;
    for (; name[length]; length++)
        if ((uint8_t)name[length] < ' ' || name[length] == DELETE_CHARACTER)
            return false;
    return length > 0 && length <= NC_NAME_MAX;
}

// The C library's would depend on the host's locale.
static int upper_case(char character) {
    return character >= 'a' && character <= 'z' ? character - 'a' + 'A' : (uint8_t)character;
}

int nc_name_compare(const char *first, const char *second) {
    for (; *first && upper_case(*first) == upper_case(*second); first++)
        second++;
    return upper_case(*first) - upper_case(*second);
}

static NcFile *find_entry(NcFileStore *store, const char *name) {
    for (NcFile *file = store->files; file < store->files + NC_MAX_FILES; file++)
        if (nc_name_compare(file->name, name) == 0)
            return file;
    return NULL;
}

NcFile *nc_store_find(NcFileStore *store, const char *name) {
    return *name ? find_entry(store, name) : NULL;
}

bool nc_store_rename(NcFileStore *store, NcFile *file, const char *name) {
    const NcFile *holder = nc_store_find(store, name);
    if (!nc_name_is_valid(name) || (holder && holder != file))
        return false;
    size_t length = strlen(name);
    memmove(file->name, name, length);
    memset(file->name + length, 0, sizeof file->name - length);
    return true;
}

void nc_file_stamp(NcFile *file, DateTime modified) {
    // The argument's padding could hold anything, and must not reach the machine's state.
    memcpy(&file->modified, &modified, offsetof(DateTime, second) + sizeof modified.second);
}

NcFile *nc_store_create(NcFileStore *store, const char *name, DateTime modified) {
    NcFile *file = find_entry(store, "");
    if (!file || !nc_store_rename(store, file, name))
        return NULL;
    nc_file_stamp(file, modified);
    return file;
}

static void make_empty(NcFileStore *store, NcFile *file) {
    for (size_t i = 0; i < nc_store_blocks_for(file->size); i++)
        store->block_used[file->blocks[i]] = false;
    file->size = 0;
}

void nc_store_erase(NcFileStore *store, NcFile *file) {
    make_empty(store, file);
    memset(file, 0, sizeof *file);
}

NcFile *nc_store_put(NcFileStore *store, const char *name, const uint8_t *bytes, size_t size,
                     DateTime modified) {
    NcFile *file = nc_store_find(store, name);
    size_t room = nc_store_free_blocks(store) + (file ? nc_store_blocks_for(file->size) : 0);
    if (size > NC_FILE_MAX_SIZE || nc_store_blocks_for(size) > room)
        return NULL;
    if (!file && !(file = nc_store_create(store, name, modified)))
        return NULL;
    make_empty(store, file);
    nc_store_write(store, file, 0, bytes, size);
    nc_file_stamp(file, modified);
    return file;
}

size_t nc_store_read(const NcFileStore *store, const NcFile *file, size_t offset, uint8_t *bytes,
                     size_t size) {
    size_t done = 0;
    for (; done < size && offset < file->size; done++, offset++)
        bytes[done] =
            store->blocks[file->blocks[offset / NC_FILE_BLOCK_SIZE]][offset % NC_FILE_BLOCK_SIZE];
    return done;
}

static bool grow_by_a_byte(NcFileStore *store, NcFile *file) {
    if (file->size == NC_FILE_MAX_SIZE)
        return false;
    if (file->size % NC_FILE_BLOCK_SIZE == 0) {
        bool *used = memchr(store->block_used, false, store->block_count);
        if (!used)
            return false;
        *used = true;
        file->blocks[file->size / NC_FILE_BLOCK_SIZE] = used - store->block_used;
    }
    file->size++;
    return true;
}

size_t nc_store_write(NcFileStore *store, NcFile *file, size_t offset, const uint8_t *bytes,
                      size_t size) {
    size_t done = 0;
    for (; done < size && offset <= file->size; done++, offset++) {
        if (offset == file->size && !grow_by_a_byte(store, file))
            break;
        store->blocks[file->blocks[offset / NC_FILE_BLOCK_SIZE]][offset % NC_FILE_BLOCK_SIZE] =
            bytes[done];
    }
    return done;
}
