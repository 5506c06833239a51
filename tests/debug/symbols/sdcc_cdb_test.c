#include <stdlib.h>

#include "debug/symbols/c_model.h"
#include "tests/support/symbols.h"

static void build(Loaded *loaded, const char *damage) {
    scratch_text("a.c", "struct node { struct node *next; unsigned f:3; signed g:4;\n"
                        "  union { char c; long l; } u; };\n"
                        "struct node head; static int count = 3; char grid[2][3];\n"
                        "int (*hook)(int); long long big; int other(int);\n"
                        "static int add(int a, int b, char c) {\n"
                        "  static int calls; char text[4];\n"
                        "  text[a & 3] = c; calls++;\n"
                        "  return other(text[1]) + a + b;\n"
                        "}\n"
                        "void main(void) { count = add(count, 2, 3); }\n");
    scratch_text("b.c", "static char count;\nint other(int v) {\n  return count += v;\n}\n");
    scratch_run("sdcc -mz80 --debug -c a.c && sdcc -mz80 --debug -c b.c && "
                "sdcc -mz80 --debug a.rel b.rel -o p.ihx");
    scratch_run(damage);
    Buffer path = {0};
    buffer_printf(&path, "%s/p.ihx", scratch_folder());
    loaded_open(loaded, "z80", buffer_text(&path));
    buffer_free(&path);
}

static const CFunction *function_named(const Loaded *loaded, const char *name) {
    return c_model_function_at(loaded->info, debug_info_find_symbol(loaded->info, name)->address);
}

static const CType *type_of(const Loaded *loaded, const char *function, const char *name) {
    Address pc = function_named(loaded, function)->body.start;
    return c_model_find_variable(loaded->info, pc, name)->type;
}

START_TEST(reads_types_and_statics) {
    Loaded loaded = {0};
    build(&loaded, "true");
    ck_assert_str_eq(buffer_text(&loaded.warnings), "");
    const CType *node = type_of(&loaded, "main", "head");
    ck_assert_ptr_eq(node->members->type->target, node);
    const CMember *g = node->members->next->next;
    ck_assert(g->bit_offset == 3 && g->bit_count == 4 && g->type->is_signed);
    ck_assert_int_eq(g->next->type->kind, C_UNION);
    ck_assert_uint_eq(type_of(&loaded, "main", "grid")->target->size, 3);
    ck_assert_int_eq(type_of(&loaded, "main", "hook")->target->kind, C_FUNCTION);
    ck_assert_str_eq(type_of(&loaded, "main", "big")->name, "long long");
    ck_assert_str_eq(type_of(&loaded, "main", "count")->name, "int");
    ck_assert_str_eq(type_of(&loaded, "other", "count")->name, "char");
    loaded_free(&loaded);
}
END_TEST

START_TEST(has_arguments_and_lines_after_the_prologue) {
    Loaded loaded = {0};
    build(&loaded, "true");
    const CFunction *add = function_named(&loaded, "add");
    ck_assert_str_eq(loaded_line_at(&loaded, add->prologue_end), "a.c:7");
    ck_assert_str_eq(loaded_line_at(&loaded, add->body.start + add->body.size - 1), "a.c:9");
    char name = 'a';
    for (const CVariable *parameter = add->parameters; parameter; parameter = parameter->next) {
        ck_assert_int_eq(parameter->name[0], name++);
        ck_assert_ptr_nonnull(c_variable_location(parameter, add->prologue_end));
    }
    ck_assert_int_eq(name, 'd');
    const CVariable *calls = add->body.variables;
    ck_assert_int_eq(c_variable_location(calls, add->prologue_end)->kind, C_AT_ADDRESS);
    ck_assert_ptr_nonnull(c_variable_location(calls->next, add->prologue_end));
    ck_assert_ptr_null(c_variable_location(calls->next, add->body.start));
    loaded_free(&loaded);
}
END_TEST

START_TEST(loads_the_rest_of_a_damaged_file) {
    Loaded loaded = {0};
    build(&loaded, "sed 's/DA2d,/DA2d)/' p.cdb >cut && mv cut p.cdb && rm a.asm b.c");
    ck_assert_contains(buffer_text(&loaded.warnings), "skipped the damaged record");
    ck_assert_uint_eq(type_of(&loaded, "main", "head")->size, 7);
    ck_assert_uint_eq(function_named(&loaded, "other")->parameters->range_count, 0);
    loaded_free(&loaded);
}
END_TEST

void add_tests(TCase *tests) {
    if (system("sdcc --version >/dev/null 2>&1") != 0) // NOLINT(cert-env33-c)
        skip_all_tests("sdcc is not installed");
    tcase_add_test(tests, reads_types_and_statics);
    tcase_add_test(tests, has_arguments_and_lines_after_the_prologue);
    tcase_add_test(tests, loads_the_rest_of_a_damaged_file);
}
