"""`run --record` and `--replay`: the round trip, the past, and files that must be refused."""

import hashlib
import random
import signal
import struct
import subprocess
import zlib

import gdb_driver
import harness

# recordings/version-1.z80rec is `z80dbg run program.com --keys abq --expect never` of this.
ECHO = """\
        org 0x100
start:  ld c,1                  ; @start
        call 5
        ld (last),a             ; @store
        cp 'q'
        jr nz,start
        di
        halt
last:   db 0
"""
SAMPLE = harness.SOURCE / "tests" / "e2e" / "recordings" / "version-1.z80rec"
HEADER_SIZE = 24


def seal(body, version=1):
    packed = zlib.compress(body)
    rest = struct.pack("<II", len(body), len(packed)) + packed
    return b"Z80DBGR\x1a" + struct.pack("<II", version, zlib.crc32(rest)) + rest


def body_of(path):
    return zlib.decompress(path.read_bytes()[HEADER_SIZE:])


class Recordings(gdb_driver.TestCase):
    def record_failure(self):
        self.source = ECHO.splitlines()
        self.assemble(ECHO, extension=".com")
        self.z80dbg("run", "program.com", "--keys", "abq", "--expect", "never", "--record", "r",
                    status=1)

    def assert_refused(self, words, *arguments):
        self.assertIn(words, self.z80dbg("run", *arguments, status=2).stderr)

    def assert_replays(self, *arguments, remove=()):
        first = self.z80dbg("run", *arguments, "--record", "r")
        for name in remove:
            (self.folder / name).unlink()
        self.assertEqual(self.z80dbg("run", "--replay", "r").stdout, first.stdout)

    def test_failure_comes_back_with_its_reason_and_no_output(self):
        self.record_failure()
        result = self.z80dbg("run", "--replay", "r", status=1)
        self.assertEqual(result.stdout, "")
        self.assertIn('did not show "never"', result.stderr)
        self.assertIn("program.asm", result.stderr)

    def test_symbols_come_from_the_desk(self):
        self.record_failure()
        (self.folder / "program.com").rename(self.folder / "moved.com")
        self.assertNotIn("program.asm", self.z80dbg("run", "--replay", "r", status=1).stderr)
        result = self.z80dbg("run", "--replay", "r", "--symbols", "program.lst", status=1)
        self.assertIn("program.asm", result.stderr)

    def test_gdb_goes_back_from_the_failure_and_restarts(self):
        self.record_failure()
        self.serve_to_gdb("--replay", "r")
        self.assertEqual(self.gdb.value("$a"), ord("q"))
        self.gdb(f"break {self.line('store')}")
        for key in "qba":
            self.assert_stops_at("reverse-continue", "store")
            self.assertEqual(self.gdb.value("$a"), ord(key))
        self.gdb("monitor restart")
        for key in "ab":
            self.assert_stops_at("continue", "store")
            self.assertEqual(self.gdb.value("$a"), ord(key))

    def test_version_1_still_opens(self):
        self.assertIn("never", self.z80dbg("run", "--replay", SAMPLE, status=1).stderr)

    def test_machines_with_keys_and_folders(self):
        card = self.assemble(gdb_driver.CARD_HEADER + "start: call 0xb80f\n ld a,c\n"
                             " call 0xb833\n jr start\n")
        self.assert_replays(card, "--clock", "now", "--keys", "Hi{wait 1}{ctrl+c}x", remove=[card])
        self.write("files/NOTE", "a file's text")
        self.assert_replays("--machine", "mark2", "--files", "files", "--seconds", 2,
                            remove=["files/NOTE"])
        self.assertIn(b"a file's text", body_of(self.folder / "r"))

    def test_only_the_blocks_that_were_read_are_kept(self):
        self.write("noise", random.Random(1).randbytes(1 << 20))
        subprocess.run("mformat -C -i card.img -T 16384 -h 4 -s 32 -c 1 :: && "
                       "mcopy -i card.img noise ::", shell=True, check=True, cwd=self.folder,
                       timeout=harness.PATIENCE)
        boot_sector = (self.folder / "card.img").read_bytes()[:512]
        self.assert_replays("--machine", "mark2", "--disk", "card.img", "--seconds", 2,
                            remove=["card.img"])
        self.assertIn(boot_sector, body_of(self.folder / "r"))
        self.assertLess(len(body_of(self.folder / "r")), 1 << 16)

    def test_rom_is_named_and_left_out(self):
        rom = b"\x18\xfe" + random.Random(2).randbytes((256 << 10) - 2)
        self.write("mine.rom", rom)
        self.write("other.rom", rom[:-1] + bytes([rom[-1] ^ 1]))
        self.z80dbg("run", "--machine", "nc100", "--rom", "mine.rom", "--seconds", 1,
                    "--record", "r")
        self.assertLess(len(body_of(self.folder / "r")), 1024)
        self.assert_refused(hashlib.sha256(rom).hexdigest(), "--replay", "r")
        self.assert_refused("other.rom is another", "--replay", "r", "--rom", "other.rom")
        self.z80dbg("run", "--replay", "r", "--rom", "mine.rom")

    def test_options_that_cannot_apply(self):
        self.record_failure()
        for option in ["--write-back"], ["--keys", "x"], ["--machine", "nc100"], ["--seconds", 1]:
            self.assert_refused(option[0], "--replay", "r", *option)
        self.assert_refused("is also an input", "--replay", "r", "--printer", "r")
        self.assert_refused("--profile", "--replay", "r", "--profile", "p")
        self.assert_refused("is also an input", "program.com", "--record", "program.com")

    def test_long_replay_is_announced_and_can_be_interrupted(self):
        self.write("loop.com", b"\x18\xfe")
        self.z80dbg("run", "loop.com", "--seconds", "0.01", "--expect", "never", "--record", "r",
                    status=124)
        body = bytearray(body_of(self.folder / "r"))
        # The final clock, whose upper half is zero, comes just before the status.
        clock_at = body.index(bytes([0, 0, 0, 0, 124])) - 4
        struct.pack_into("<Q", body, clock_at, 1 << 40)
        self.write("long", seal(body))
        for command in (["run"], ["serve", "--gdb", "0"]):
            log = self.write("log", "")
            with log.open("w") as file, subprocess.Popen(
                    [harness.Z80DBG, *command, "--replay", "long"], cwd=self.folder, stderr=file,
                    preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as process:
                try:
                    harness.wait_for(lambda: log.read_text().endswith("\n"), "a line in the log")
                    self.assertIn("long: replaying 4581 minutes", log.read_text())
                    process.send_signal(signal.SIGINT)
                    self.assertEqual(process.wait(harness.PATIENCE), -signal.SIGINT)
                finally:
                    process.kill()

    def test_wrong_files(self):
        good, body = SAMPLE.read_bytes(), body_of(SAMPLE)
        for words, contents in [("not a recording", b"hello, world"), ("cut short", good[:12]),
                                ("cut short", good[:-1]), ("checksum", good + b"\n"),
                                ("newer z80dbg", seal(body, 2)), ("damaged", seal(body[:-1])),
                                ("diverged: memory", seal(body[:-1] + bytes([body[-1] ^ 1])))]:
            self.assert_refused(words, "--replay", self.write("bad", contents))

    def test_seeded_damage_is_refused(self):
        generator = random.Random(3)
        for _ in range(40):
            damaged = bytearray(SAMPLE.read_bytes())
            damaged[generator.randrange(len(damaged))] ^= 1 << generator.randrange(8)
            self.assert_refused("bad: is", "--replay", self.write("bad", damaged))

    def test_damage_under_a_mended_checksum_never_crashes(self):
        generator = random.Random(4)
        statuses = set()
        for _ in range(150):
            body = bytearray(body_of(SAMPLE))
            # The low bit keeps a changed clock or exit status small.
            body[generator.randrange(len(body))] ^= 1
            result = subprocess.run([harness.Z80DBG, "run", "--replay",
                                     self.write("bad", seal(body))], cwd=self.folder,
                                    capture_output=True, timeout=harness.PATIENCE)
            harness.check_no_sanitizer_report(result.stderr.decode(errors="replace"))
            statuses.add(result.returncode)
        self.assertEqual(statuses - {0}, {1, 2})
