// A JSON file that the user wrote, read strictly. A byte-order mark, CRLF and UTF-16 are taken; a
// key given twice is not. Every error names its place: "FILE:LINE:COLUMN: machines[1].gdb: ...".
#pragma once

#include <cJSON.h>

#include "base/buffer.h"
#include "debug/launch.h"
#include "server/json_syntax.h"

enum { MAX_JSON_FILE_SIZE = 16 << 20 };

typedef struct JsonFile {
    const char *path; // Borrowed.
    cJSON *root;      // An object. Do not add or remove items: places are found by counting them.
    Buffer folder;    // Where the file's relative paths start.
    Buffer text;
    JsonOutline outline;
} JsonFile;

// Close it whether or not this succeeds.
bool json_file_open(JsonFile *file, const char *path, Error *error);
void json_file_close(JsonFile *file);

// Puts the place of one of the file's items before the message.
void json_locate(const JsonFile *file, const cJSON *item, Error *error);

// Like FAIL, for a mistake at an item.
#define JSON_FAIL(file, item, error, ...)                                                          \
    (error_format((error), __VA_ARGS__), json_locate((file), (item), (error)), false)

// `types` is a set of cJSON's type bits, such as cJSON_String | cJSON_Number, or JSON_BOOL.
enum { JSON_BOOL = cJSON_True | cJSON_False };
bool json_check_type(const JsonFile *file, const cJSON *item, int types, Error *error);

// Fails unless the item is an object whose keys are all among `keys`, which ends with NULL, or
// "$schema" or "comment". With `takes_launch`, those that json_read_launch() reads are right too.
bool json_check_keys(const JsonFile *file, const cJSON *object, const char *const *keys,
                     bool takes_launch, Error *error);

// Fails if the object lacks the key, or has null for it.
bool json_require(const JsonFile *file, const cJSON *object, const char *key, Error *error);

// Each of these leaves `*value` alone when the key is absent or null. The value is the file's.
bool json_get(const JsonFile *file, const cJSON *object, const char *key, int types,
              const cJSON **value, Error *error);
bool json_get_text(const JsonFile *file, const cJSON *object, const char *key, const char **value,
                   Error *error);
bool json_get_bool(const JsonFile *file, const cJSON *object, const char *key, bool *value,
                   Error *error);

// Appends a path that the file gives, as seen from the working folder.
void json_append_path(const JsonFile *file, const char *path, Buffer *out);

// Reads the keys of a DAP launch, with paths that start from the file's folder. Free the launch
// even on failure.
bool json_read_launch(const JsonFile *file, const cJSON *object, Launch *launch, Error *error);
