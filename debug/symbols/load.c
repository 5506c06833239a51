// Hands each file to its reader, and finishes the model.
#include "debug/symbols/draft.h"
#include "debug/symbols/reader.h"

static DebugInfo *build(Inputs *inputs, Buffer *warnings, Error *error) {
    static void (*const steps[])(Builder *) = {merge_files, merge_lines, merge_symbols,
                                               classify_symbols};
    Builder builder;
    builder_init(&builder, inputs, warnings);
    for (Input input; !builder.failed && inputs_take(inputs, &input);) {
        builder_begin_file(&builder, input.path, input.in_rom);
        if (input.text.size > 0)
            reader_at(input.reader)->read(&builder, (char *)input.text.bytes);
        else if (input.is_named)
            builder_warn(&builder, 0, "is empty; check that the build succeeded");
        buffer_free(&input.text);
    }
    for (size_t i = 0; i < COUNT_OF(steps) && !builder.failed; i++)
        steps[i](&builder);
    DebugInfo *info = NULL;
    if (!builder.failed && model_index(builder.info)) {
        info = builder.info;
        builder.info = NULL;
    } else {
        (void)FAIL_OUT_OF_MEMORY(error);
    }
    builder_free(&builder);
    return info;
}

DebugInfo *debug_info_load(const DebugInfoRequest *request, Buffer *warnings, Error *error) {
    Inputs inputs = {.request = request};
    DebugInfo *info =
        inputs_gather(&inputs, warnings, error) ? build(&inputs, warnings, error) : NULL;
    inputs_free(&inputs);
    return info;
}
