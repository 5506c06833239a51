"""The Notepad's files, from a host folder and back."""

import shutil
import subprocess
import unittest

import harness

INCLUDE = harness.SOURCE / "examples" / "nc100-hello" / "nc100.inc"
C_EXAMPLE = harness.SOURCE / "examples" / "nc100-c"

CHANGE_EVERYTHING = """
    ld hl,edit|call fopenup|call finchar|call txtoutput|ld a,'!'|call foutchar|call fclose
    ld hl,new|call fopenout|ld hl,new|ld bc,3|call foutblock|call fclose
    ld hl,odd|call fopenout|call fclose
    ld hl,gone|call ferase
    ld hl,before|ld de,after|call frename
    ret
    edit: db "EDIT.TXT",0|new: db "new",0|odd: db "../caf",0x82,0|gone: db "gone",0
    before: db "before",0|after: db "after",0
"""

READ_TWICE_THEN_FAIL = """
    ld hl,name|call fopenin|call show|call show|ld bc,4|call fseek|call show
    ld hl,name+1|jp fopenin
    show: ld hl,text|ld bc,2|call finblock|ld hl,text|jp textout
    name: db "data",0|text: db 0,0,0
"""

C_CALLER = r"""
#include <string.h>
#include "nc100.h"
#define CHECK(condition) if (!(condition)) { nc_textout(#condition); return; }
static struct nc_file_info info;
static char text[8];
void main(void) {
    nc_file file;
    uint16_t size;
    CHECK(!nc_fopenin("made", &file));
    CHECK(nc_fopenout("made", &file));
    CHECK(nc_foutblock(file, "hello", 5) == 5);
    CHECK(nc_foutblock(file, "", 0) == 0);
    CHECK(nc_foutchar(file, '!'));
    CHECK(nc_fsetattr(file, NC_BINARY));
    CHECK(nc_fsizehandle(file) == 6);
    CHECK(nc_fclose(file));
    CHECK(nc_frename("made", "kept"));
    CHECK(nc_fgetattr("kept") == NC_BINARY && nc_fgetattr("made") == -1);
    CHECK(nc_fsize("kept", &size) && size == 6);
    CHECK(nc_fdatestamp("kept") && !nc_fdatestamp("made"));
    CHECK(nc_fopenup("kept", &file));
    CHECK(nc_finchar(file) == 'h' && nc_ftell(file) == 1 && nc_ftesteof(file));
    CHECK(nc_fseek(file, 2) && !nc_fseek(file, 7));
    CHECK(nc_finblock(file, text, 7) == 4 && strcmp(text, "llo!") == 0);
    CHECK(nc_finchar(file) == -1 && !nc_ftesteof(file) && nc_fclose(file));
    CHECK(nc_ferase("gone") && !nc_ferase("gone"));
    nc_setdta(&info);
    CHECK(nc_findfirst() == &info && strcmp(info.name, "kept") == 0 && info.size == 6);
    CHECK(!nc_findnext());
    CHECK(strcmp(nc_selectfile(), "kept") == 0);
    CHECK(!nc_selectfile());
    nc_textout("all well");
}
"""


class Files(harness.TestCase):
    def fill(self, files):
        for name, contents in files.items():
            self.write(f"files/{name}", contents)

    def contents(self):
        folder = self.folder / "files"
        return {str(path.relative_to(folder)): path.read_text()
                for path in folder.rglob("*") if path.is_file()}

    def run_code(self, code, *options, status=0):
        program = self.assemble(f'include "{INCLUDE}"\norg 0x4000\n' + code.replace("|", "\n"))
        return self.z80dbg("run", program, "--machine", "nc100", "--load-at", "0x4000",
                           "--files", "files", *options, status=status)

    def test_changes_come_out_only_with_write_back(self):
        untouched = {"same £": "same", ".hidden": "h", "below/file": "b", "full": "x" * 65535}
        original = {"edit.txt": "abc", "gone": "g", "before": "moved", **untouched}
        self.fill(original)
        same = (self.folder / "files/same £").stat()
        self.assertEqual(self.run_code(CHANGE_EVERYTHING).stdout.strip(), "a")
        self.assertEqual(self.contents(), original)

        self.run_code(CHANGE_EVERYTHING, "--write-back")
        changed = {"edit.txt": "a!c", "new": "new", "after": "moved", "\u2024.\u2215café": "",
                   **untouched}
        self.assertEqual(self.contents(), changed)
        now = (self.folder / "files/same £").stat()
        self.assertEqual((now.st_ino, now.st_mtime_ns), (same.st_ino, same.st_mtime_ns))
        self.assertIn(" ../café ", self.run_code("jp selectfile").stdout)

    def test_a_file_that_the_host_refuses_loses_nothing(self):
        self.fill({"edit.txt": "abc", "before": "moved", "after/file": "in the way"})
        self.assertIn("after", self.run_code(CHANGE_EVERYTHING, "--write-back", status=2).stderr)
        self.assertEqual(self.contents()["before"], "moved")
        self.assertEqual(self.contents()["new"], "new")

    def test_files_that_do_not_fit_are_refused_by_name(self):
        for files, message in [
            ({"thirteen.char": ""}, "files/thirteen.char: a Notepad file's name has at most 12"),
            ({"€": ""}, "files/€: a Notepad file's name"),
            ({"big": "x" * 65536}, "files/big: is 65536 bytes"),
            ({f"f{number:03}": "" for number in range(256)}, "files/f255: the Notepad holds"),
            ({"A": "", "a": ""}, "files/a: the Notepad ignores case, and already has A"),
        ]:
            with self.subTest(message):
                shutil.rmtree(self.folder / "files", ignore_errors=True)
                self.fill(files)
                if len(self.contents()) < len(files):
                    self.skipTest("the host ignores case")
                self.assertIn(message, self.run_code("ret", status=2).stderr)

    def test_early_versions_have_their_bugs(self):
        self.fill({"data": "abcdef"})
        for version, screen in [("1.00", "ababef\nFile not found"),
                                ("1.01", "ababef\nFile not found"), ("1.06", "abcdef")]:
            with self.subTest(version):
                result = self.run_code(READ_TWICE_THEN_FAIL, "--firmware-version", version)
                self.assertEqual(result.stdout.strip(), screen)

    @unittest.skipUnless(shutil.which("sdcc"), "needs SDCC")
    def test_the_c_wrappers(self):
        for name in ("Makefile", "crt0.s", "nc100.s", "nc100.h"):
            shutil.copy(C_EXAMPLE / name, self.folder)
        self.write("shop.c", C_CALLER)
        self.fill({"gone": ""})
        subprocess.run(["make"], cwd=self.folder, check=True, capture_output=True,
                       timeout=harness.PATIENCE)
        result = self.z80dbg("run", "shop.ihx", "--files", "files", "--strict", "--write-back",
                             "--keys", "\\n{stop}")
        self.assertEqual(result.stdout.strip(), "all well")
        self.assertFalse((self.folder / "files" / "gone").exists())


if __name__ == "__main__":
    unittest.main()
