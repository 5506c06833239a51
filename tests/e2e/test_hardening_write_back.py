"""Write-back loses nothing: not to a change on the host, a full disk or a kill."""

import os
import random
import resource
import subprocess
import time

import harness
from test_run import CARD

CARD_SIZE = 1 << 20
COUNTER = 0x300

COUNT = CARD + f"""
        ld hl,{0xC000 + COUNTER}
        inc (hl)
        ret
"""

MAKE_TWO_AND_ERASE_ONE = CARD + """
        ld hl,both
        call make
        ld hl,mine
        call make
        ld hl,gone
        jp ferase
make:   call fopenout
        ld a,'m'
        call foutchar
        jp fclose
both:   db "both.txt",0
mine:   db "mine",0
gone:   db "gone",0
fclose: equ 0xb890
fopenout: equ 0xb8a5
foutchar: equ 0xb8ae
ferase: equ 0xb893
"""


class WriteBack(harness.TestCase):
    def setUp(self):
        super().setUp()
        self.old = (bytes(0x200) + self.assemble(COUNT).read_bytes()).ljust(CARD_SIZE, b"\0")
        self.new = self.old[:COUNTER] + b"\1" + self.old[COUNTER + 1:]
        self.card = self.write("cards/card.bin", self.old)

    def files(self, folder):
        return {path.name: path.read_bytes() for path in (self.folder / folder).iterdir()}

    def run_while_the_host_changes(self, files, *arguments, status=2):
        with self.serve(*arguments, "--write-back") as server:
            server.connect().request("c")
            for name, contents in files.items():
                self.write(name, contents)
            server.process.terminate()
            self.assertEqual(server.process.wait(harness.PATIENCE), status, server.log)
            server.stop = lambda: harness.check_no_sanitizer_report(server.log)
            return server.log

    def test_a_rebuilt_program_is_left_alone(self):
        self.write("cards/card.machine-1.bin", "earlier")
        rebuilt = self.old[:-1] + b"!"
        log = self.run_while_the_host_changes({self.card: rebuilt}, self.card)
        self.assertRegex(log, r"card\.bin: has changed since .* card\.machine-2\.bin")
        self.assertTrue(self.files("cards") == {
            "card.bin": rebuilt, "card.machine-1.bin": b"earlier", "card.machine-2.bin": self.new})

    def test_the_same_program_built_again_is_no_change(self):
        self.run_while_the_host_changes({self.card: self.old}, self.card, status=0)
        self.assertTrue(self.files("cards") == {"card.bin": self.new})

    def test_a_disk_that_only_the_host_changed_is_left_alone(self):
        disk = self.write("disks/a.img", bytes(720 * 1024))
        changed = b"\1" * 720 * 1024
        self.run_while_the_host_changes({disk: changed}, self.card, "--machine", "nc200",
                                        "--disk", disk, status=0)
        self.assertTrue(self.files("disks") == {"a.img": changed})

    def test_a_folder_keeps_both_sides_and_can_be_offered_again(self):
        self.write("notes/gone", "old")
        arguments = (self.assemble(MAKE_TWO_AND_ERASE_ONE, stem="files"), "--files", "notes")
        log = self.run_while_the_host_changes({"notes/both.txt": "h", "notes/gone": "h"},
                                              *arguments)
        self.assertIn("gone: has changed since it was read, so is kept", log)
        self.assertEqual(self.files("notes"), {"both.txt": b"h", ".both.machine-1.txt": b"m",
                                               "mine": b"m", "gone": b"h"})
        self.z80dbg("run", *arguments)

    def test_a_full_disk_leaves_the_old_file_and_nothing_else(self):
        for room in (0, 4097, CARD_SIZE - 1):
            result = subprocess.run(
                [harness.Z80DBG, "run", self.card, "--write-back"], capture_output=True, text=True,
                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)),
                timeout=harness.PATIENCE)
            self.assertEqual(result.returncode, 2)
            self.assertIn("card.bin: cannot write: File too large", result.stderr)
            self.assertTrue(self.files("cards") == {"card.bin": self.old})

    def test_a_kill_leaves_the_old_file_or_the_new(self):
        moments = random.Random(1)
        for attempt in range(20):
            card = self.write(f"{attempt}/card.bin", self.old)
            untouched = card.stat().st_mtime_ns
            with subprocess.Popen([harness.Z80DBG, "run", card, "--write-back"],
                                  stdout=subprocess.DEVNULL) as process:
                # Each moment is counted from the first sign of writing.
                while (process.poll() is None and len(os.listdir(card.parent)) == 1
                       and card.stat().st_mtime_ns == untouched):
                    pass
                time.sleep(moments.choice([0, moments.uniform(0, 0.003)]))
                process.kill()
            self.assertTrue(card.read_bytes() in (self.old, self.new))
