#include "server/json_file.h"

#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/text.h"
#include "dap/launch_arguments.h"
#include "debug/symbols/text_file.h"
#include "server/spelling.h"

// `trail` leads from the root to the item there, and may be empty.
static void locate_in_text(const JsonFile *file, const char *at, const char *trail, Error *error) {
    size_t line = 1;
    const char *line_start = buffer_text(&file->text);
    for (const char *next = line_start; next < at; next++) {
        if (*next == '\n') {
            line++;
            line_start = next + 1;
        }
    }
    error_prefix(error, "%s:%zu:%zu%s%s", file->path, line, text_column(line_start, at),
                 *trail ? ": " : "", trail);
}

// Counts the items that come before `wanted` in the text, and leaves the trail to it.
static bool search(const cJSON *item, const cJSON *wanted, size_t *count, Buffer *trail) {
    if (item == wanted)
        return true;
    ++*count;
    size_t length = trail->size;
    size_t index = 0;
    for (const cJSON *child = item->child; child; child = child->next) {
        if (child->string)
            buffer_printf(trail, "%s%s", length ? "." : "", child->string);
        else
            buffer_printf(trail, "[%zu]", index++);
        if (search(child, wanted, count, trail))
            return true;
        buffer_truncate(trail, length);
    }
    return false;
}

void json_locate(const JsonFile *file, const cJSON *item, Error *error) {
    size_t count = 0;
    Buffer trail = {0};
    if (search(file->root, item, &count, &trail) && count < file->outline.count)
        locate_in_text(file, file->outline.starts[count], buffer_text(&trail), error);
    else
        error_prefix(error, "%s", file->path);
    buffer_free(&trail);
}

static bool check_no_key_repeats(const JsonFile *file, const cJSON *item, Error *error) {
    for (const cJSON *child = item->child; child; child = child->next) {
        if (child->string && cJSON_GetObjectItemCaseSensitive(item, child->string) != child)
            return JSON_FAIL(file, child, error, "this key is given twice; keep one");
        if (!check_no_key_repeats(file, child, error))
            return false;
    }
    return true;
}

// How much comes before the first byte that is not UTF-8. UTF-16 shows by a zero in the first
// character of JSON, and is all taken.
static size_t readable_size(const Buffer *raw) {
    static const size_t mark_and_character = 4;
    const char *text = buffer_text(raw);
    if (memchr(text, '\0', MIN(raw->size, mark_and_character)))
        return raw->size;
    size_t size = 0;
    uint32_t code;
    for (size_t length; (length = text_decode(text + size, &code)) > 0;)
        size += length;
    return text[size] ? size : raw->size;
}

// A code page is not guessed at, since a wrong guess would change a name or a path unseen.
static bool read_text(JsonFile *file, Error *error) {
    Buffer raw = {0};
    bool ok = file_read(file->path, MAX_JSON_FILE_SIZE, &raw, error);
    size_t size = ok ? readable_size(&raw) : 0;
    text_file_decode(raw.bytes, size, &file->text);
    if (ok && size < raw.size) {
        ok = FAIL(error, "the byte 0x%02X is not UTF-8; save the file as UTF-8", raw.bytes[size]);
        locate_in_text(file, buffer_text(&file->text) + file->text.size, "", error);
    }
    buffer_free(&raw);
    path_append_folder(&file->folder, file->path);
    return ok && (!(file->text.failed || file->folder.failed) || FAIL_OUT_OF_MEMORY(error));
}

bool json_file_open(JsonFile *file, const char *path, Error *error) {
    *file = (JsonFile){.path = path};
    if (!read_text(file, error))
        return false;
    const char *text = buffer_text(&file->text);
    const char *mistake = text;
    if (json_check_syntax(text, &file->outline, &mistake, error)) {
        file->root = cJSON_ParseWithOpts(text, &mistake, true);
        if (file->root)
            return json_check_type(file, file->root, cJSON_Object, error) &&
                   check_no_key_repeats(file, file->root, error);
        error_format(error, "cannot read this: half a surrogate pair, or a very long number");
    }
    locate_in_text(file, mistake, "", error);
    return false;
}

void json_file_close(JsonFile *file) {
    cJSON_Delete(file->root);
    buffer_free(&file->folder);
    buffer_free(&file->text);
    free((void *)file->outline.starts);
    *file = (JsonFile){0};
}

static void name_types(int types, Buffer *out) {
    static const struct {
        int type;
        const char *name;
    } names[] = {{cJSON_Number, "a number"},  {cJSON_String, "a string"}, {cJSON_Array, "an array"},
                 {cJSON_Object, "an object"}, {cJSON_True, "true"},       {cJSON_False, "false"},
                 {cJSON_NULL, "null"}};
    const char *separator = "";
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (types & names[i].type) {
            buffer_printf(out, "%s%s", separator, names[i].name);
            separator = " or ";
        }
    }
}

bool json_check_type(const JsonFile *file, const cJSON *item, int types, Error *error) {
    if (item->type & types)
        return true;
    Buffer text = {0};
    name_types(types, &text);
    buffer_append_text(&text, ", not ");
    name_types(item->type, &text);
    error_format(error, "must be %s", buffer_text(&text));
    buffer_free(&text);
    json_locate(file, item, error);
    return false;
}

// Offers every key of a list, and is true if one is what was typed.
static bool offer_keys(Spelling *spelling, const char *const *keys) {
    for (; *keys; keys++) {
        if (strcmp(*keys, spelling->typed) == 0)
            return true;
        spelling_offer(spelling, *keys);
    }
    return false;
}

static bool offer_launch_keys(Spelling *spelling) {
    for (size_t i = 0; launch_option_at(i); i++)
        if (offer_keys(spelling, (const char *[]){launch_option_at(i)->key, NULL}))
            return true;
    return offer_keys(spelling, (const char *[]){"program", "cwd", NULL});
}

static bool check_key(const JsonFile *file, const cJSON *member, const char *const *keys,
                      bool takes_launch, Error *error) {
    Spelling spelling = {.typed = member->string};
    if (offer_keys(&spelling, keys) || (takes_launch && offer_launch_keys(&spelling)) ||
        offer_keys(&spelling, (const char *[]){"$schema", "comment", NULL}))
        return true;
    if (spelling.nearest)
        return JSON_FAIL(file, member, error, "unknown key '%s'; did you mean '%s'?",
                         member->string, spelling.nearest);
    Buffer list = {0};
    for (size_t i = 0; keys[i]; i++)
        buffer_printf(&list, "%s%s", i ? ", " : "", keys[i]);
    error_format(error, "unknown key '%s'; the keys here are %s%s", member->string,
                 buffer_text(&list),
                 takes_launch ? ", program, cwd and the machine options in camelCase" : "");
    buffer_free(&list);
    json_locate(file, member, error);
    return false;
}

bool json_check_keys(const JsonFile *file, const cJSON *object, const char *const *keys,
                     bool takes_launch, Error *error) {
    bool ok = json_check_type(file, object, cJSON_Object, error);
    for (const cJSON *member = object->child; member && ok; member = member->next)
        ok = check_key(file, member, keys, takes_launch, error);
    return ok;
}

static const cJSON *find_member(const cJSON *object, const char *key) {
    const cJSON *member = cJSON_GetObjectItemCaseSensitive(object, key);
    return cJSON_IsNull(member) ? NULL : member;
}

bool json_require(const JsonFile *file, const cJSON *object, const char *key, Error *error) {
    return find_member(object, key) || JSON_FAIL(file, object, error, "needs the key '%s'", key);
}

bool json_get(const JsonFile *file, const cJSON *object, const char *key, int types,
              const cJSON **value, Error *error) {
    const cJSON *member = find_member(object, key);
    if (member && !json_check_type(file, member, types, error))
        return false;
    if (member)
        *value = member;
    return true;
}

bool json_get_text(const JsonFile *file, const cJSON *object, const char *key, const char **value,
                   Error *error) {
    const cJSON *member = NULL;
    bool ok = json_get(file, object, key, cJSON_String, &member, error);
    if (member)
        *value = member->valuestring;
    return ok;
}

bool json_get_bool(const JsonFile *file, const cJSON *object, const char *key, bool *value,
                   Error *error) {
    const cJSON *member = NULL;
    bool ok = json_get(file, object, key, JSON_BOOL, &member, error);
    if (member)
        *value = cJSON_IsTrue(member);
    return ok;
}

void json_append_path(const JsonFile *file, const char *path, Buffer *out) {
    if (path[0] != '/' && strcmp(buffer_text(&file->folder), ".") != 0)
        buffer_printf(out, "%s/", buffer_text(&file->folder));
    buffer_append_text(out, path);
}

bool json_read_launch(const JsonFile *file, const cJSON *object, Launch *launch, Error *error) {
    const char *cwd = "";
    const char *failed_key = NULL;
    if (!json_get_text(file, object, "cwd", &cwd, error))
        return false;
    Buffer folder = {0};
    json_append_path(file, cwd, &folder);
    if (folder.size > 1 && folder.bytes[folder.size - 1] == '/')
        buffer_truncate(&folder, folder.size - 1);
    bool ok = folder.failed
                  ? FAIL_OUT_OF_MEMORY(error)
                  : dap_read_launch_keys(object, buffer_text(&folder), launch, &failed_key, error);
    if (!ok)
        json_locate(file, find_member(object, failed_key), error);
    buffer_free(&folder);
    return ok;
}
