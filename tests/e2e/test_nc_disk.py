"""The Notepad's floppy, driven by Z80 programs, on images that mkfs.fat and mtools make."""

import random
import shutil
import subprocess
import unittest

import harness

SECTOR = 512
TEXT = random.Random(1).randbytes(3000)

# The controller is polled as FUZIX and CPMISH poll it. Status bytes are printed in hexadecimal.
LIBRARY = """
        ret
command: ex (sp),hl             ; The length and the bytes follow the call.
        ld b,(hl)
        inc hl
put:    in a,(0xe0)
        rla
        jr nc,put
        ld c,0xe1
        outi
        jr nz,put
        ex (sp),hl
        ret
move:   in a,(0xe0)             ; Moves DE bytes at HL, or fewer if the command ends first.
        rla
        jr nc,move
        bit 6,a
        ret z
        ld c,0xe1
        rla
        jr c,take
        outi
        jr moved
take:   ini
moved:  dec de
        ld a,d
        or e
        jr nz,move
        ld a,0x83
        out (0x20),a
        dec a
        out (0x20),a
        ret
status: in a,(0xe0)
        rla
        jr nc,status
        rla
        jr nc,newline
        in a,(0xe1)
        call hex
        jr status
arrive: call command
        db 1,8
sense:  in a,(0xe0)
        rla
        jr nc,sense
        in a,(0xe1)
        cp 0x80
        jr z,arrive
        call hex
        jr status
outcome: jr nc,failed
        ld a,'+'
        call 0xb833
newline: ld a,13
        call 0xb833
        ld a,10
        jp 0xb833
failed: call hex
        jr newline
hex:    push af
        rra
        rra
        rra
        rra
        call digit
        pop af
digit:  and 15
        add a,0x90
        daa
        adc a,0x40
        daa
        jp 0xb833
"""


def command(*values):
    return f"call command\ndb {len(values)},{','.join(map(str, values))}\n"


def ask(*values):
    return command(*values) + "call status\n"


def seek(cylinder):
    return command(0x0F, 0, cylinder) + "call arrive\n"


def transfer(opcode, cylinder, head, sector, last=9, count=SECTOR, at=0x5000):
    return (command(opcode, head * 4, cylinder, head, sector, 2, last, 0x1B, 0xFF)
            + f"ld hl,{at}\nld de,{count}\ncall move\ncall status\n")


def service(number):
    return f"ld c,{number}\ncall 0xba5e\ncall outcome\n"


def say(text):
    return f"ld hl,said\ncall 0xb81e\nret\nsaid: db '{text}',0\n"


@unittest.skipUnless(all(map(shutil.which, ["mkfs.fat", "fsck.fat", "mcopy"])),
                     "needs dosfstools and mtools")
class Floppy(harness.TestCase):
    def setUp(self):
        super().setUp()
        self.image = self.folder / "a.img"
        self.tool("mkfs.fat", "-C", "a.img", "720")

    def tool(self, *words):
        return subprocess.run(words, cwd=self.folder, check=True, capture_output=True,
                              timeout=harness.PATIENCE).stdout

    def add(self, name, contents):
        self.write("added", contents)
        self.tool("mcopy", "-o", "-i", "a.img", "added", "::" + name)

    def build(self, code, origin=0x4000):
        return self.assemble(f"org {origin}\n{code}{LIBRARY}").read_bytes()

    def run_lines(self, *options):
        self.result = self.z80dbg("run", *options)
        return self.result.stdout.rstrip().splitlines()

    def boot(self, code=None, *options):
        if code:
            self.add("AUTO.PRG", self.build(code))
        return self.run_lines("--machine", "nc200", "--disk", "a.img", *options)

    def call(self, code, *options):
        self.build(code)
        return self.run_lines("program.bin", "--load-at", "0x4000", *options)

    def test_write_changes_a_file_only_with_write_back(self):
        self.add("DATA", TEXT)
        # The file starts at cylinder 0, head 1, sector 6. Its second sector replaces its first.
        code = transfer(0x46, 0, 1, 7, last=7) + transfer(0x45, 0, 1, 6, last=6)
        self.add("AUTO.PRG", self.build(code))
        before = self.image.read_bytes()
        self.assertEqual(self.boot(), ["04000001010102"] * 2)
        self.assertEqual(self.image.read_bytes(), before)
        self.boot(None, "--write-back")
        self.assertEqual(self.tool("mtype", "-i", "a.img", "::DATA"),
                         TEXT[SECTOR:2 * SECTOR] + TEXT[SECTOR:])
        self.tool("fsck.fat", "-n", "a.img")

    def test_multi_track_copies_a_cylinder(self):
        size = 18 * SECTOR
        self.add("DATA", TEXT)
        code = transfer(0xC6, 0, 0, 1, count=0xFFFF) + seek(79) + transfer(0xC5, 79, 0, 1, 9, size)
        self.assertEqual(self.boot(code, "--write-back"),
                         ["44800001000102", "204F", "04000050000102"])
        image = self.image.read_bytes()
        self.assertEqual(image[-size:], image[:size])

    def test_read_track_starts_at_the_first_sector(self):
        code = transfer(0x42, 0, 0, 0, count=0xFFFF) + "ld a,(0x5015)\ncall hex\n"
        self.assertEqual(self.boot(code), ["40800001000102", "F9"])

    def test_early_terminal_count_pads_the_sector_with_zeroes(self):
        self.add("DATA", TEXT)
        self.assertEqual(self.boot(transfer(0x45, 0, 1, 6, count=3, at=0x4000), "--write-back"),
                         ["04000000010702"])
        written = (self.folder / "program.bin").read_bytes()[:3].ljust(SECTOR, b"\0")
        self.assertEqual(self.tool("mtype", "-i", "a.img", "::DATA"), written + TEXT[SECTOR:])

    def test_format_fills_a_track_and_refuses_other_layouts(self):
        ids = "".join(f"db 40,1,{sector},2\n" for sector in (1, 6, 2, 7, 3, 8, 4, 9, 5))
        code = (seek(40) + command(0x4D, 4, 2, 9, 0x50, 0xE5)
                + "ld hl,ids\nld de,100\ncall move\ncall status\n"
                + ask(0x4D, 4, 3, 5, 0x50, 0) + "ret\nids:\n" + ids)
        self.add("AUTO.PRG", self.build(code))
        expected = bytearray(self.image.read_bytes())
        expected[81 * 9 * SECTOR:82 * 9 * SECTOR] = b"\xe5" * 9 * SECTOR
        self.assertEqual(self.boot(None, "--write-back"),
                         ["2028", "04000028010502", "44020028010502"])
        self.assertEqual(self.image.read_bytes(), expected)
        self.tool("fsck.fat", "-n", "a.img")

    def test_head_movement_and_senses(self):
        recalibrate = command(7, 0) + "call arrive\n"
        lines = self.boot(command(3, 0xDF, 3) + ask(4, 0) + seek(79) + ask(4, 4) + recalibrate * 2
                          + ask(8) + ask(0x1F) + seek(5) + ask(0x4A, 4))
        self.assertEqual(lines[:-1], ["38", "204F", "2C", "7000", "2000", "80", "80", "2005"])
        self.assertRegex(lines[-1], "^04000005010[1-9]02$")

    def test_sectors_that_are_not_there(self):
        code = transfer(0x46, 0, 0, 10) + transfer(0x46, 3, 0, 1) + transfer(0x06, 0, 0, 1)
        self.assertEqual(self.boot(code), ["40040000000A02", "40041003000102", "40010000000102"])

    def test_drive_needs_a_disk_and_its_motor(self):
        code = transfer(0x46, 0, 0, 1) + "ld a,0xdf\nout (0x30),a\n" + transfer(0x46, 0, 0, 1)
        self.assertEqual(self.call(code, "--machine", "nc200"), ["48000000000102"] * 2)
        self.assertEqual(self.call(code, "--machine", "nc200", "--disk", "a.img"),
                         ["48000000000102", "00000000000202"])

    def test_end_of_a_seek_interrupts(self):
        latch = "in a,(0x90)\nand 0x20\ncall failed\n"
        wait = "ld b,0\nspin: ex (sp),hl\nex (sp),hl\nex (sp),hl\nex (sp),hl\ndjnz spin\n"
        self.assertEqual(self.boot("di\n" + latch + command(7, 0) + wait + latch), ["20", "00"])

    def test_protected_disk_is_not_written(self):
        self.add("AUTO.PRG", self.build(ask(4, 0) + transfer(0x45, 0, 0, 1)))
        before = self.image.read_bytes()
        with self.serve("--machine", "nc200", "--disk", "a.img", "--write-back") as server:
            client = server.connect()
            client.monitor("set disk protected")
            client.request("c")
            self.assertIn("78\n40020000000102", client.monitor("screen"))
        self.assertEqual(self.image.read_bytes(), before)

    def test_recording_replays_without_the_image(self):
        lines = self.boot(transfer(0x46, 0, 0, 1) + transfer(0x45, 0, 1, 9), "--record", "r")
        self.assertEqual(lines, ["00000000000202", "04000001010102"])
        self.image.unlink()
        self.assertEqual(self.run_lines("--replay", "r"), lines)

    def test_other_sizes_are_refused(self):
        self.write("a.img", bytes(1474560))
        result = self.z80dbg("run", "--machine", "nc200", "--disk", "a.img", status=2)
        self.assertIn("1474560 bytes, but a Notepad's floppy is 737280", result.stderr)

    def test_auto_prg_stops_at_its_start_with_symbols(self):
        self.add("AUTO.PRG", self.build("start: nop\nsecond: nop\n"))
        with self.serve("--machine", "nc200", "--disk", "a.img", "--symbols", "program.lst",
                        "--symbols", "program.lbl") as server:
            client = server.connect()
            self.assertRegex(client.monitor("backtrace"), r"start.*program.asm:2")
            self.assertEqual(client.request("mb000,4"), "4047421f")

    def test_auto_prg_is_read_whole_where_its_links_cross_a_fat_sector(self):
        self.add("FILLER", bytes(335 * 1024))
        self.add("AUTO.PRG", self.build("jp 0x7f00\n").ljust(0x3F00, b"\x76")
                 + self.assemble("org 0x7f00\n" + say("far end")).read_bytes())
        self.assertEqual(self.boot(), ["far end"])

    def test_strict_start_leaves_the_keyboard_masked(self):
        self.add("AUTO.PRG", b"\xc9")
        for options, state in ((), "enabled"), (("--strict",), "masked"):
            with self.serve("--machine", "nc200", "--disk", "a.img", *options) as server:
                self.assertRegex(server.connect().monitor("devices interrupts"),
                                 rf"key scan\W+{state}")
            self.boot(None, *options)
            self.assertNotIn("banks", self.result.stderr)

    def test_load_and_call_names(self):
        self.add("AUTO.PRG", b"\xf3\x76")
        self.add("LOAD4000.81", b"other page\0")
        self.add("LOADA000.80", self.build("ld a,0x81\nout (0x11),a\nld (0xb001),a\n"
                                           "ld hl,0x4000\ncall 0xb81e\n", 0xA000))
        self.add("LOAD4100.80", b"\xc3\x00\xa0")
        self.add("CALL4100.80", b"")
        self.assertEqual(self.boot(), ["other page"])

    def test_says_why_it_cannot_start(self):
        for name, size, reason in [("OTHER", 1, "has no file AUTO.PRG"),
                                   ("AUTO.PRG", 0, "AUTO.PRG: the file is empty"),
                                   ("AUTO.PRG", 16385, "would run past 0x7FFF"),
                                   ("CALL4000.80", 0, "no LOADaaaa.pp file"),
                                   ("LOAD40.80", 1, "a hexadecimal address and page")]:
            self.add(name, bytes(size))
            self.assertIn(reason, "".join(self.boot()))

    def test_diskservice_lists_files_on_both_models(self):
        for name in "ONE.TXT", "GONE.TXT", "TWO.BIN", "a long name.txt":
            self.add(name, TEXT)
        self.tool("mdel", "-i", "a.img", "::GONE.TXT")
        show = "call outcome\nld hl,(0xb7f1)\ncall 0xb81e\ncall newline\n"
        code = ("ld hl,0xa000\n" + service(0x12) + "ld hl,pattern\nld a,0xff\nld c,0x15\n"
                f"call 0xba5e\n{show}ld a,(0xa01c)\ncall failed\nld c,0x18\ncall 0xba5e\n{show}"
                + service(0x18) + "ret\npattern: db '*.t?t',0\n")
        for machine in "nc100", "nc200":
            self.assertEqual(self.call(code, "--machine", machine, "--disk", "a.img"),
                             ["+", "+", "ONE.TXT", "02", "+", "ALONGN~1.TXT", "12"])

    def test_diskservice_reports_the_drive_and_the_disk(self):
        code = "".join(map(service, [0, 3, 6, 9, 0x30, 0x39]))
        self.assertEqual(self.call(code, "--machine", "nc100", "--disk", "a.img"), ["+"] * 6)
        self.assertEqual(self.call(code, "--machine", "nc100"), ["15"] * 6)
        self.write("a.img", bytes(720 * 1024))
        self.assertEqual(self.call(code, "--machine", "nc200", "--disk", "a.img"),
                         ["+", "1A", "1A", "1A", "+", "+"])

    def test_unpublished_routines_fail_and_are_logged(self):
        self.assertEqual(self.boot(service(0x1B) + service(1)), ["01", "01"])
        self.assertIn("r_save_file (0x1b) fails", self.result.stderr)
        self.assertIn("no routine 0x01", self.result.stderr)

    def test_disk_rom_has_its_entries_and_nothing_else(self):
        self.assertEqual(self.boot("call 0xc030\nccf\ncall outcome\n" + ask(4, 0)), ["+", "18"])
        self.add("AUTO.PRG", self.build("call 0xdffe\n"))
        result = self.z80dbg("run", "--machine", "nc200", "--disk", "a.img", status=1)
        self.assertIn("0xdffe is inside Amstrad's disk ROM", result.stderr)
