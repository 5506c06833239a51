"""A program built by the real pasmo, under the real gdb."""

import shutil
import subprocess
import unittest

import gdb_driver

SOURCE = """\
bump    macro reg
        inc reg                 ; @body
        endm
start   ld sp, 8000h
        call work
        halt
work    ld a, (count)           ; @work
        bump a
        ld (count), a           ; @store
        bump b
        ret                     ; @leave
count   db 41
"""


@unittest.skipUnless(shutil.which("pasmo"), "pasmo is not installed")
class Pasmo(gdb_driver.TestCase):
    def test_session(self):
        self.source = SOURCE.splitlines()
        self.write("card.asm", SOURCE)
        subprocess.run("pasmo -d card.asm card.bin card.sym > card.lst", shell=True, check=True,
                       cwd=self.folder, timeout=20)
        self.serve_to_gdb(self.folder / "card.bin", "--machine", "z80")
        self.gdb("break work")
        self.assert_stops_at("continue", "work")
        self.assertEqual(self.gdb.backtrace(), ["work", "start"])
        self.gdb(f"break card.asm:{self.line('body')}")
        self.assert_stops_at("continue", "body")
        self.assert_stops_at("step", "store")
        self.assert_stops_at("continue", "body")
        self.run_to("leave")
        self.assertEqual(self.gdb.value("count"), 42)
