#include "base/file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/support/test.h"

static void enter_scratch_after(const char *command) {
    scratch_run(command);
    ck_assert_int_eq(chdir(scratch_folder()), 0);
}

static void replace(const char *path, const char *text) {
    Error error;
    ck_assert_msg(file_replace(path, text, strlen(text), &error), "%s", error.message);
}

START_TEST(reading_appends_up_to_the_limit) {
    Buffer contents = {0};
    Error error;
    const char *path = scratch_text("five", "12345");
    ck_assert(file_read(path, 5, &contents, &error));
    ck_assert(file_read(scratch_text("empty", ""), 0, &contents, &error));
    ck_assert(file_read(path, 5, &contents, &error));
    ck_assert(!file_read(path, 4, &contents, &error));
    ck_assert_contains(error.message, "five: is 5 bytes; the limit is 4");
    ck_assert_str_eq(buffer_text(&contents), "1234512345");
    buffer_free(&contents);
}
END_TEST

START_TEST(reading_refuses_all_but_regular_files) {
    static const char *const cases[][2] = {{"folder", "folder: is a folder"},
                                           {"pipe", "pipe: is not a regular file"},
                                           {"missing", "missing: No such file"}};
    enter_scratch_after("mkdir folder && mkfifo pipe");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Buffer contents = {0};
        Error error;
        ck_assert(!file_read(cases[i][0], 100, &contents, &error));
        ck_assert_contains(error.message, cases[i][1]);
    }
}
END_TEST

START_TEST(replacing_keeps_the_mode_and_leaves_nothing_behind) {
    struct stat status;
    enter_scratch_after("echo longer than the new > card && chmod 660 card");
    umask(077);
    replace("card", "new");
    replace("fresh", "made");
    ck_assert_int_eq(stat("card", &status), 0);
    ck_assert_uint_eq(status.st_mode & 0777, 0660);
    scratch_run("test \"$(cat card fresh)\" = newmade && test $(ls -A | wc -l) = 2");
}
END_TEST

START_TEST(replacing_follows_links_even_to_a_missing_file) {
    enter_scratch_after("mkdir a b && echo old > b/card && ln -s ../b/card a/link && "
                        "ln -s \"$PWD/a/link\" chain && ln -s ../b/later a/early");
    replace("chain", "new");
    replace("a/early", "made");
    scratch_run("test -L chain && test -L a/link && test -L a/early");
    scratch_run("test \"$(cat b/card b/later)\" = newmade");
}
END_TEST

START_TEST(replacing_takes_the_longest_name) {
    char name[256] = {0};
    memset(name, 'n', sizeof name - 1);
    enter_scratch_after("true");
    replace(name, "long");
    scratch_run("test \"$(cat n*)\" = long");
}
END_TEST

START_TEST(a_failed_replacement_changes_nothing) {
    static const char *const paths[] = {"folder", "loop", "pipe", "missing/card", ""};
    enter_scratch_after("mkdir folder && ln -s loop loop && mkfifo pipe");
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        Error error;
        ck_assert_msg(!file_replace(paths[i], "x", 1, &error), "%s", paths[i]);
        ck_assert_contains(error.message, "cannot write");
    }
    scratch_run("test -d folder && test -L loop && test -p pipe && test $(ls -A | wc -l) = 3");
}
END_TEST

START_TEST(a_pipe_is_written_through) {
    char text[8] = {0};
    enter_scratch_after("mkfifo pipe");
    int reader = open("pipe", O_RDONLY | O_NONBLOCK);
    replace("pipe", "hello");
    ck_assert_int_eq(read(reader, text, sizeof text), 5);
    ck_assert_str_eq(text, "hello");
    close(reader);
}
END_TEST

START_TEST(paths_are_confined_below_the_root) {
    static const char *const inside[] = {"root",
                                         "root/",
                                         "root/file",
                                         "root/new",
                                         "root/new/deeper/",
                                         "root/sub/../file",
                                         "root/in/new",
                                         "alias/file",
                                         "root2/../root/file",
                                         "root/..new"};
    static const char *const outside[] = {".",
                                          "root2",
                                          "root2/new",
                                          "root/..",
                                          "root/../new",
                                          "root/out",
                                          "root/out/new",
                                          "root/out/../new",
                                          "root/broken",
                                          "root/broken/new",
                                          "root/loop",
                                          "root/missing/../../new",
                                          "root/missing/../../root2/",
                                          "root/missing/../out/new"};
    Error error;
    enter_scratch_after("mkdir -p root/sub root2 && touch root/file && ln -s root alias && "
                        "cd root && ln -s sub in && ln -s ../root2 out && "
                        "ln -s ../root2/new broken && ln -s loop loop");
    for (size_t i = 0; i < COUNT_OF(inside); i++)
        ck_assert_msg(file_check_below("alias/", inside[i], &error), "%s", error.message);
    for (size_t i = 0; i < COUNT_OF(outside); i++) {
        ck_assert_msg(!file_check_below("root", outside[i], &error), "%s", outside[i]);
        ck_assert_contains(error.message, "outside");
        ck_assert(file_check_below(NULL, outside[i], &error));
    }
    ck_assert(file_check_below("/", "root2/new", &error));
    ck_assert(!file_check_below("missing", "missing/file", &error));
}
END_TEST

START_TEST(paths_split_into_folder_name_and_extension) {
    static const char *const cases[][4] = {{"a/b.c/d.tar.gz", "a/b.c", "d.tar.gz", ".gz"},
                                           {"game", ".", "game", ""},
                                           {"/.hidden", "/", ".hidden", ""},
                                           {"a.d//b", "a.d", "b", ""}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Buffer folder = {0};
        path_append_folder(&folder, cases[i][0]);
        ck_assert_str_eq(buffer_text(&folder), cases[i][1]);
        ck_assert_str_eq(path_base_name(cases[i][0]), cases[i][2]);
        ck_assert_str_eq(path_extension(cases[i][0]), cases[i][3]);
        buffer_free(&folder);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, reading_appends_up_to_the_limit);
    tcase_add_test(tests, reading_refuses_all_but_regular_files);
    tcase_add_test(tests, replacing_keeps_the_mode_and_leaves_nothing_behind);
    tcase_add_test(tests, replacing_follows_links_even_to_a_missing_file);
    tcase_add_test(tests, replacing_takes_the_longest_name);
    tcase_add_test(tests, a_failed_replacement_changes_nothing);
    tcase_add_test(tests, a_pipe_is_written_through);
    tcase_add_test(tests, paths_are_confined_below_the_root);
    tcase_add_test(tests, paths_split_into_folder_name_and_extension);
}
