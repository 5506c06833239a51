#include "debug/annotations/comments.h"

#include "tests/support/test.h"

static const struct {
    bool is_c;
    const char *source;
    const char *found; // LINE:TEXT| for each.
} samples[] = {
    {false, "nop\n; ASSERTION a == 1 ; why\n", "2:a == 1|"},
    {false, "nop ;ASSERTION", "1:|"},
    {false, "; ASSERTION: a == ';'\n", "1:a == ';'|"},
    {false, "cp '\\' ; LOGPOINT it's; so\n", "1:it's; so|"},
    {false, "cp '\\'' ; LOGPOINT x\n", "1:x|"},
    {false, "db \"; ASSERTION\", '; LOGPOINT'\nASSERTION: nop\n", ""},
    {false, "nop // LOGPOINT x\n", "1:x|"},
    {false, ";main.c:12: f(); // ASSERTION x\n", ""},
    {true, "f(); ASSERTION(x);\ns = \"\\\" // LOGPOINT\";\n", ""},
    {true, "/* ASSERTION a */ f(); /* LOGPOINT b */\n", "1:a|1:b|"},
    {true, "/*\n * ASSERTION a\n */ int LOGPOINT;\n", "2:a|"},
};

START_TEST(comments_are_found) {
    Comments comments = {0};
    Buffer found = {0};
    ck_assert(comments_find(samples[_i].source, samples[_i].is_c, &comments));
    for (size_t i = 0; i < comments.count; i++)
        buffer_printf(&found, "%u:%.*s|", comments.items[i].line, (int)comments.items[i].length,
                      comments.items[i].text);
    ck_assert_str_eq(buffer_text(&found), samples[_i].found);
    buffer_free(&found);
    comments_free(&comments);
}
END_TEST

START_TEST(a_comment_lies_within_its_line) {
    static const char *const pieces[] = {"ASSERTION", "LOGPOINT", ";", "//", "/*", "*/", "'",
                                         "\"",        "\\",       " ", "\n", "a",  ":",  "}"};
    uint64_t seed = _i;
    Buffer source = {0};
    Comments comments = {0};
    buffer_append_text(&source, "// LOGPOINT first\n");
    for (int i = 0; i < 20000; i++)
        buffer_append_text(&source, pieces[test_random(&seed) % COUNT_OF(pieces)]);
    const char *at = buffer_text(&source);
    ck_assert(comments_find(at, _i % 2, &comments));
    ck_assert_uint_gt(comments.count, 1);
    uint32_t line = 1;
    for (size_t i = 0; i < comments.count; i++) {
        const Comment *comment = &comments.items[i];
        for (; at < comment->text; at++)
            line += *at == '\n';
        ck_assert_uint_eq(comment->line, line);
        ck_assert_uint_le(comment->length, strcspn(comment->text, "\n"));
    }
    comments_free(&comments);
    buffer_free(&source);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, comments_are_found, 0, COUNT_OF(samples));
    tcase_add_loop_test(tests, a_comment_lies_within_its_line, 0, 4);
}
