"""A card of two objects and two pages, built by the real GNU as and ld, under the real gdb."""

import shutil
import subprocess
import unittest

import gdb_driver

SOURCE = """\
        .macro bump reg
        inc \\reg                ; @body
        .endm
        .globl work
work:   ld a, 41                ; @work
        bump a
        ld (count), a           ; @store
        bump b
        ret                     ; @leave
        .section .page1, "x"
other:  .fill 0x300, 1, 0
        .bss
count:  .byte 0
"""
MAIN = """\
        .org 0x200
        .ascii "NC100PRG"
        .org 0x210
        jp start
        .asciz "TEST"
        .org 0x220
start:  call work
        ret
"""
SCRIPT = """\
SECTIONS {
    .text  0xc000 : AT(0)      { *(.text) }
    .page1 0xc000 : AT(0x4000) { *(.page1) }
    .bss   0xa000 (NOLOAD) :   { *(.bss) }
}
"""
BUILD = """\
z80-unknown-coff-as -alcms=main.lst -o main.o main.s
z80-unknown-coff-as -alcms=work.lst -o work.o card.asm
z80-unknown-coff-ld -T card.ld -Map card.map --oformat binary -o card.bin main.o work.o
"""


@unittest.skipUnless(shutil.which("z80-unknown-coff-as"), "binutils-z80 is not installed")
class Gnu(gdb_driver.TestCase):
    def test_session(self):
        self.source = SOURCE.splitlines()
        for name, text in ("card.asm", SOURCE), ("main.s", MAIN), ("card.ld", SCRIPT):
            self.write(name, text)
        subprocess.run(["sh", "-ec", BUILD], check=True, cwd=self.folder, timeout=20)
        self.serve_to_gdb(self.folder / "card.bin", "--machine", "nc100")
        self.gdb("break work")
        self.assert_stops_at("continue", "work")
        self.assertEqual(self.gdb.backtrace()[:2], ["work", "start"])
        self.gdb(f"break card.asm:{self.line('body')}")
        self.assert_stops_at("continue", "body")
        self.assert_stops_at("step", "store")
        self.assert_stops_at("continue", "body")
        self.run_to("leave")
        self.assertEqual(self.gdb.value("count"), 42)
        # The second page shares these addresses, and has a bank of its own.
        self.assertNotEqual(self.gdb.value("&other") >> 16, self.gdb.value("&work") >> 16)
