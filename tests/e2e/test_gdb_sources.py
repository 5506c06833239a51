"""Sources and listings as people keep and save them, seen through the real gdb."""

import re
import shutil
import subprocess

import gdb_driver
import harness

MAIN = """\
start:  ld sp, 0xfe00
        call work               ; café
        halt
work:   ld a, 0xab              ; @work
        ret                     ; @last
text:   db 1,"Hi, there\\n",2,'end'
"""


class Sources(gdb_driver.TestCase):
    def build(self, folder, *sources, output="."):
        result = subprocess.run(
            ["z80asm", "-o", f"{output}/a.bin", f"--list={output}/a.lst", f"--label={output}/a.lbl",
             *sources], cwd=self.folder / folder, capture_output=True, timeout=harness.PATIENCE)
        self.assertEqual(result.returncode, 0, result.stderr)

    def build_main(self, encoding="utf-8"):
        self.source = MAIN.splitlines()
        self.write("a.asm", MAIN.encode(encoding))
        self.build(".", "a.asm")

    def start(self, program="a.bin", *arguments):
        self.serve_to_gdb(program, "--machine", "z80", *arguments)

    def edit(self, name, change):
        self.write(name, change((self.folder / name).read_bytes()))

    def assert_no_warning(self):
        self.assertNotRegex(self.server.log, r"(?i)a\.l(st|bl)")

    def assert_shows(self, place, text, path):
        self.gdb(f"break {place}")
        self.assertRegex(self.gdb("continue"), rf"\n\d+\t.*; {text}\n\Z")
        self.assertIn(f"Located in {self.folder / path}\n", self.gdb("info source"))
        self.assert_no_warning()


class Paths(Sources):
    def write_project(self, include, library, main="src/main.asm"):
        self.write(main, f'start: call work\n halt\n include "{include}"\n')
        self.write(library, "work: ret ; library\n")

    def test_parent_folder(self):
        self.write_project("../lib/work.asm", "lib/work.asm")
        self.build("src", "main.asm")
        self.start("src/a.bin")
        self.assert_shows("work.asm:1", "library", "lib/work.asm")

    def test_parent_of_a_linked_folder(self):
        self.write_project("../lib/work.asm", "deep/lib/work.asm", "deep/src/main.asm")
        self.write("lib/work.asm", "work: nop ; decoy\n")
        (self.folder / "link").symlink_to("deep/src")
        self.build("link", "main.asm")
        self.start("link/a.bin")
        self.assert_shows("work.asm:1", "library", "deep/lib/work.asm")

    def test_linked_file_by_either_name(self):
        self.write_project("alias.asm", "lib/work.asm")
        (self.folder / "src/alias.asm").symlink_to("../lib/work.asm")
        self.build("src", "main.asm")
        for name in ("work.asm", "alias.asm"):
            with self.subTest(name):
                self.start("src/a.bin")
                self.assert_shows(f"{name}:1", "library", "lib/work.asm")

    def test_spaces(self):
        self.write_project("my lib/the work.asm", "my src/my lib/the work.asm", "my src/main.asm")
        self.build("my src", "main.asm")
        self.start("my src/a.bin")
        self.assert_shows("'the work.asm':1", "library", "my src/my lib/the work.asm")

    def test_backslashes_and_another_case(self):
        self.write_project("Lib\\WORK.ASM", "src/Lib\\WORK.ASM")
        self.build("src", "main.asm")
        (self.folder / "src/lib").mkdir()
        (self.folder / "src/Lib\\WORK.ASM").rename(self.folder / "src/lib/work.asm")
        self.start("src/a.bin")
        self.assert_shows("work.asm:1", "library", "src/lib/work.asm")

    def test_base_name_used_twice(self):
        self.write("main.asm", ' include "x/part.asm"\n include "y/part.asm"\n halt\n')
        self.write("x/part.asm", "start: nop\n nop ; first\n")
        self.write("y/part.asm", " inc a\n inc b ; second\n")
        self.build(".", "main.asm")
        self.start()
        self.assert_shows("y/part.asm:2", "second", "y/part.asm")
        self.start()
        self.assert_shows("x/part.asm:2", "first", "x/part.asm")

    def test_build_made_in_another_folder(self):
        self.write_project("lib/work.asm", "old/lib/work.asm", "old/main.asm")
        (self.folder / "out").mkdir()
        self.build("old", str(self.folder / "old/main.asm"), output="../out")
        shutil.move(self.folder / "old", self.folder / "new")
        self.start("out/a.bin")
        self.assertRegex(self.server.log, r"cannot find its source \S*main.asm.*--source-dir")
        self.start("out/a.bin", "--source-dir", "new")
        self.assertIn("start: call work", self.greeting)
        self.assert_shows("work", "library", "new/lib/work.asm")


def recode(encoding):
    return lambda data: data.decode().encode(encoding)


def crlf(data):
    return data.replace(b"\n", b"\r\n")


FORMS = {
    "CRLF": crlf,
    "byte-order mark": recode("utf-8-sig"),
    "Latin-1": recode("latin-1"),
    "code page 437": recode("cp437"),
    "Ctrl-Z": lambda data: crlf(data) + b"\x1a",
}
UTF16_FORMS = {
    "UTF-16": lambda data: recode("utf-16")(crlf(data)),
    "big-endian UTF-16": recode("utf-16-be"),
}


class Forms(Sources):
    def assert_reads_as_clean(self, program="a.bin"):
        self.start(program)
        self.gdb("break work")
        self.assert_stops_at("continue", "work")
        self.assert_stops_at("next", "last")
        self.assertEqual(self.gdb.value("sizeof text"), 15)
        self.assert_no_warning()

    def test_listing_and_labels(self):
        def upper_case_hex(data):
            return re.sub(rb"(?m)^[0-9a-f]{4}[ 0-9a-f]*|\$[0-9a-f]{4}$", lambda m: m[0].upper(),
                          data)

        for name, form in {**FORMS, **UTF16_FORMS, "upper-case hex": upper_case_hex}.items():
            with self.subTest(name):
                self.build_main()
                self.edit("a.lst", form)
                self.edit("a.lbl", form)
                self.assert_reads_as_clean()

    def test_source(self):
        for name, form in FORMS.items():
            with self.subTest(name):
                self.build_main()
                self.edit("a.asm", form)
                self.assert_reads_as_clean()

    def test_source_assembled_with_crlf_and_code_page_437(self):
        self.source = MAIN.splitlines()
        self.write("a.asm", crlf(MAIN.encode("cp437")))
        self.build(".", "a.asm")
        self.assert_reads_as_clean()

    def test_utf16_source_keeps_its_line_numbers(self):
        for name, form in UTF16_FORMS.items():
            with self.subTest(name):
                self.build_main()
                self.edit("a.asm", form)
                self.start()
                self.gdb(f"break a.asm:{self.line('last')}")
                self.assertIn(f"a.asm:{self.line('last')}\n", self.gdb("continue"))
                self.assertEqual(self.gdb.value("$pc"), 9)
                self.assert_no_warning()

    def test_upper_case_names(self):
        self.build_main()
        for name in ("a.asm", "a.bin", "a.lst", "a.lbl"):
            (self.folder / name).rename(self.folder / name.upper())
        self.assert_reads_as_clean("A.BIN")

    def test_lower_case_intel_hex(self):
        self.build_main()
        code = (self.folder / "a.bin").read_bytes()
        record = bytes([len(code), 0, 0, 0]) + code
        self.write("a.HEX", f":{record.hex()}{-sum(record) % 256:02x}\r\n:00000001ff\r\n\x1a")
        self.assert_reads_as_clean("a.HEX")


class Trouble(Sources):
    def setUp(self):
        super().setUp()
        self.build_main()

    def assert_warns_and_works(self, warning):
        self.start()
        self.assertIn(warning, self.server.log)
        self.gdb("break work")
        self.assertIn("Breakpoint 1, ", self.gdb("continue"))
        self.assertEqual(self.gdb.backtrace(), ["work", "start"])

    def test_stale_instruction(self):
        self.edit("a.bin", lambda data: data.replace(b"\xab", b"\xac"))
        self.assert_warns_and_works(
            "a.lst:5: is stale: it has AB at 0008, where the program has AC")

    def test_stale_strings(self):
        for old, new, warning in ((b"Hi", b"Ho", "69 at 000C"), (b"\n\2", b"\r\2", "0A at 0014"),
                                  (b"\2e", b"\3e", "02 at 0015"), (b"end", b"enD", "64 at 0018")):
            with self.subTest(old):
                self.build_main()
                self.edit("a.bin", lambda data: data.replace(old, new))
                self.assert_warns_and_works(f"a.lst:7: is stale: it has {warning}")

    def test_awkward_strings_are_not_taken_for_stale(self):
        self.write("a.asm", MAIN.encode() + b"""\
 db "caf\xe9", 1,"x"
 db "a\tb","\\101\\x", 2
 db "","a;b",'c"d',"e\\"f\\\\","\\a\\t\\r" ; "no"
 db 1 + ',',"g", (2),"h", 0 + '"',"i"
 db 1, "j", 2,"k"
say: macro word
 db "<word>", 0
 endm
 say hello
""")
        self.build(".", "a.asm")
        self.start()
        self.assert_no_warning()

    def test_edited_source(self):
        self.edit("a.asm", lambda data: data.replace(b"halt", b"nop\n halt"))
        self.assert_warns_and_works("a.asm differs from line 3 on")

    def test_damaged_row(self):
        self.edit("a.lst", lambda data: data.replace(b"0009 c9", b"\xff\0?? c9"))
        self.assert_warns_and_works("a.lst:6: ")
        self.assert_stops_at("frame", "work")

    def test_listing_cut_short(self):
        self.edit("a.lst", lambda data: data[:data.index(b"0009 c9")])
        self.assert_warns_and_works("a.lst:5: is cut short")
        self.assert_stops_at("frame", "work")

    def test_damaged_label_file(self):
        self.edit("a.lbl", lambda data: data.replace(b"text:\tequ", b"text:\t???"))
        self.assert_warns_and_works("a.lbl:2: ")

    def test_unknown_file_is_passed_over_unless_it_is_named(self):
        self.write("a.sym", "Dear reader,\n")
        self.start()
        self.assertNotIn("a.sym", self.server.log)
        result = self.z80dbg("run", "a.bin", "--machine", "z80", "--symbols", "a.sym", status=2)
        self.assertIn("a.sym: is not debug information", result.stderr)
