#include "machines/firmware_call.h"

#include <string.h>
#include <strings.h>

#include "base/text.h"

static bool find_place(const CpuType *type, CallField *field) {
    for (const Flag *flag = type->flags; flag < type->flags + type->flag_count; flag++) {
        if (strcasecmp(field->place, flag->meaning) == 0) {
            field->reg = cpu_find_register(type, "f");
            field->mask = flag->mask;
            field->is_flag = true;
            return true;
        }
    }
    field->reg = cpu_find_register(type, field->place);
    field->mask = field->reg ? (1U << field->reg->bits) - 1 : 0;
    return field->reg != NULL;
}

static bool find_form(const char *text, size_t length, FieldForm *form) {
    static const char *const names[] = {[FORM_HEX] = "",
                                        [FORM_DECIMAL] = ":decimal",
                                        [FORM_CHAR] = ":char",
                                        [FORM_STRING] = ":string",
                                        [FORM_POINTER] = ":pointer"};
    for (*form = FORM_HEX; *form < COUNT_OF(names); ++*form)
        if (text_is_word(text, length, names[*form]))
            return true;
    return false;
}

static bool read_word(CallReader *reader, const char *word, CallField *field) {
    size_t place_length = strcspn(word, "= ");
    *field = (CallField){.meaning = word + place_length + (word[place_length] == '=')};
    memcpy(field->place, word, MIN(place_length, sizeof field->place - 1));
    field->meaning_length = (int)strcspn(field->meaning, ": ");
    const char *form = field->meaning + field->meaning_length;
    size_t form_length = strcspn(form, " ");
    if (!find_place(reader->type, field) || !find_form(form, form_length, &field->form))
        return false;
    field->value = cpu_get(reader->cpu, field->reg) & field->mask;
    if (field->is_flag)
        field->value = field->value != 0;
    reader->rest = text_skip_spaces(form + form_length);
    return true;
}

bool call_field_next(CallReader *reader, CallField *field) {
    while (*reader->rest) {
        bool is_conditional = *reader->rest == '?';
        if (!read_word(reader, reader->rest + is_conditional, field))
            return false;
        if (is_conditional && reader->flag_is_clear)
            continue;
        if (field->is_flag)
            reader->flag_is_clear = !field->value;
        return true;
    }
    return false;
}
