"""`z80dbg test`: every check passing and failing, the endings, the reports and bad files."""

import json
import os
import pty
import shlex
import shutil
import signal
import struct
import subprocess
import zlib
from xml.etree import ElementTree

import harness
from test_run import CARD

ROUTINES = """
        org 0x100
start:  ld de,text
        ld c,9
        call 5
ready:  ret
double: add a,a
        ret
add_carry:
        adc a,0
        ret
copy:   ldir
        ret
pops:   pop hl
        pop de
        jp (hl)
detour: dec a
        ret z
        jp start
say:    ld c,2
        jp 5
spin:   jr spin
stuck:  di
        halt
text:   db "Hi <&]]>",1,255,13,10,"$"
buffer: ds 4
"""

PORTS = CARD + """
mcprintchar: equ 0xb851
padinitserial: equ 0xb85a
padinserial: equ 0xb85d
padoutserial: equ 0xb863
        call padinitserial
again:  call padinserial
        jr nc,again
        inc a
        push af
        call padoutserial
        pop af
        call mcprintchar
        jr again
"""


def call(routine, expect, **keys):
    return {"call": routine, "expect": expect, **keys}


def png_chunk(kind, data):
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


def plain_png(width, height, colour):
    return (b"\x89PNG\r\n\x1a\n"
            + png_chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0))
            + png_chunk(b"IDAT", zlib.compress((b"\0" + colour * width) * height))
            + png_chunk(b"IEND", b""))


class RunnerCase(harness.TestCase):
    def setUp(self):
        super().setUp()
        self.shared = {"program": self.assemble(ROUTINES, extension=".com").name}

    def suite(self, *cases):
        named = [{"name": f"case {number}", **case} for number, case in enumerate(cases, 1)]
        return self.write("t.json", json.dumps({**self.shared, "cases": named}, indent=1)).name

    def run_cases(self, *cases, options=(), status=0):
        result = self.z80dbg("test", self.suite(*cases), *options, status=status)
        return result.stdout + result.stderr

    def assert_each_says(self, table, status):
        for case, message in table:
            with self.subTest(message):
                self.assertIn(message, self.run_cases(case, status=status))


class Checks(RunnerCase):
    def test_right_expectations_pass(self):
        output = self.run_cases(
            {"expect": {"screen": ["Hi", "<&"], "console": "Hi <&]]>\x01\xff\r\n", "serial": ""}},
            {"until": "ready"},
            {"until": "start", "expect": {"maxTStates": 0}},
            call("double", {"registers": {"a": 0, "zf": True, "CF": 1}, "maxTStates": 14},
                 registers={"a": "0x80"}),
            call("add_carry", {"registers": {"a": -1}}, registers={"a": -2, "cf": True}),
            call("copy", {"memory": {"buffer": ["'o'", 107, 0]}, "expressions": "de == buffer+2"},
                 registers={"hl": "0x8000", "de": "buffer", "bc": 2}, memory={"0x8000": "ok"}),
            call("pops", {"registers": {"de": "0x1234"}},
                 registers={"sp": "sp-2"}, memory={"sp": ["0x34", "0x12"]}),
            call("say", {"console": "!"}, until="ready", registers={"e": "'!'"}),
            call("detour", {"screen": "Hi"}, registers={"a": 2}),
            {"registers": {"pc": "spin"}, "seconds": 0.01, "expect": {"registers": {"pc": "spin"}}})
        self.assertIn("ok    case 4 (14 T-states)\n", output)
        self.assertIn("10 passed, 0 failed", output)
        self.assertFalse((self.folder / "t.failures").exists())

    def test_wrong_expectations_show_what_was_found(self):
        def doubling(expect):
            return call("double", expect, registers={"a": 3})

        self.assert_each_says([
            ({"expect": {"screen": ["Hi", "Bye"]}}, 'the screen does not show "Bye"'),
            ({"expect": {"console": "Hi"}}, r'found    "Hi <&]]>\u0001\u00ff\r\n" (12 bytes)'),
            ({"expect": {"serial": [1]}}, "expected 01 (1 byte)"),
            (doubling({"registers": {"a": 7}}), "register a: expected 0x07 (7), found 0x06 (6)"),
            (doubling({"registers": {"zf": True}}), "flag zf: expected 1, found 0"),
            (doubling({"memory": {"text": "Ho"}}), "the memory at text differs at offset 1"),
            (doubling({"expressions": ["a == 6", "a > 9"]}), "a > 9 is false: a is 6"),
            (doubling({"maxTStates": 13}), "T-states: expected at most 13, found 14"),
        ], status=1)

    def test_wrong_endings_fail(self):
        holds = {"expressions": "1"}
        self.assert_each_says([
            ({"until": "spin"}, "the program did not reach spin"),
            (call("double", holds, until="spin"), "the program did not reach spin"),
            (call("spin", holds, seconds=0.25), "time ran out after 0.25 emulated seconds"),
            (call("stuck", holds), "stuck did not return"),
        ], status=1)

    def test_an_assertion_fails_a_call_but_not_from_its_return_address(self):
        self.assemble("""
        org 0x100
start:  ret ; ASSERTION a == 99
small:  inc a ; ASSERTION a < 5
        ret
""", extension=".com")
        expect = {"expressions": "a > 0"}
        self.run_cases(call("small", expect, registers={"a": 4}))
        self.assertIn("a < 5", self.run_cases(call("small", expect, registers={"a": 5}), status=1))
        output = self.run_cases({"until": "start"}, status=1)
        self.assertIn("a == 99", output)
        self.assertNotIn("did not reach", output)

    def test_serial_and_printer(self):
        self.shared = {"program": self.assemble(PORTS).name, "seconds": 0.5}
        self.run_cases({"send": "HAL", "expect": {"serial": "IBM", "printer": "IBM"}},
                       {"send": [0, 254], "expect": {"serial": [1, 255]}})


class Example(RunnerCase):
    def setUp(self):
        super().setUp()
        example = harness.SOURCE / "examples" / "nc100-hello"
        shutil.copy(example / "nc100.inc", self.folder)
        shutil.copy(example / "tests.json", self.folder)
        self.shared = {"program": self.assemble((example / "hello.asm").read_text(), "hello").name}

    def test_its_tests_pass_from_another_folder(self):
        self.folder = self.folder / "elsewhere"
        self.folder.mkdir()
        self.assertIn("3 passed, 0 failed", self.z80dbg("test", "../tests.json").stdout)

    def test_pictures_are_written_only_on_request(self):
        case = {"expect": {"picture": "start.png"}}
        self.assertIn("--update-pictures writes it", self.run_cases(case, status=2))
        self.assertIn("wrote start.png", self.run_cases(case, options=["--update-pictures"]))
        reference = (self.folder / "start.png").read_bytes()
        self.run_cases(case)
        self.assertIn("pixels differ", self.run_cases({**case, "keys": "x"}, status=1))
        self.assertEqual((self.folder / "start.png").read_bytes(), reference)
        shutil.copy(self.folder / "t.failures" / "1-case-1.png", self.folder / "start.png")
        self.run_cases({**case, "keys": "x"})

    def test_pictures_are_compared_by_colour(self):
        case = {"until": "greet", "expect": {"picture": "blank.png"}}
        self.write("blank.png", plain_png(480, 64, b"\1\2\3"))
        output = self.run_cases(case, status=1)
        paper = output.split("expected #010203, found #")[1][:6]
        self.write("blank.png", plain_png(480, 64, bytes.fromhex(paper)))
        self.run_cases(case)
        self.write("blank.png", plain_png(4, 4, bytes.fromhex(paper)))
        self.assertIn("expected 4 by 4 pixels, found 480 by 64", self.run_cases(case, status=1))
        self.write("blank.png", "not a picture")
        self.assertIn("blank.png: cannot be read as a PNG", self.run_cases(case, status=2))


class Reports(RunnerCase):
    def test_a_failed_call_replays_with_the_printed_command(self):
        self.shared["program"] = self.assemble(ROUTINES, "it's here", ".com").name
        keys = {"until": "ready", "registers": {"a": 3}}
        output = self.run_cases(call("double", {"registers": {"a": 7}}, **keys), status=1)
        self.assertIn("| Hi <&]]>", output)
        self.assertRegex(output, r"Backtrace:\n.*0x0108 .* at it.s here.asm:6")
        command = shlex.split(output.split("Replay: ")[1].splitlines()[0])
        self.assertEqual(command[:2], ["z80dbg", "gdb"])
        replay = self.z80dbg("run", *command[2:], status=1)
        self.assertIn("register a: expected 0x07 (7), found 0x06 (6)", replay.stderr)
        self.run_cases(call("double", {"registers": {"a": 6}}, **keys))
        self.assertEqual(list((self.folder / "t.failures").iterdir()), [])

    def test_reports_are_the_same_however_many_run_at_once(self):
        cases = [call("spin", {"maxTStates": 1}, seconds=0.5)]
        cases += [call("double", {"registers": {"a": 2 * n}}, registers={"a": n})
                  for n in range(20)]
        reports = []
        for jobs in ("-j1", "-j8"):
            output = self.run_cases(
                *cases, options=[jobs, "--junit", "r.xml", "--coverage", "c.info"], status=1)
            files = ("r.xml", "c.info", "t.failures/1-case-1.z80rec")
            reports.append([output] + [(self.folder / name).read_bytes() for name in files])
        self.assertEqual(reports[0], reports[1])
        self.assertIn(b"\nDA:%d,20\n" % (ROUTINES.splitlines().index("double: add a,a") + 1),
                      reports[0][2])

    def test_junit_keeps_text_as_text(self):
        name = '<b a="1">&amp;\x1b\uffff'
        output = self.run_cases({"name": name, "expect": {"screen": "</failure>"}},
                                {"until": "ready"}, {"until": "nowhere"},
                                options=["--junit", "r.xml"], status=2)
        self.assertNotIn("\x1b", output)
        suite = ElementTree.parse(self.folder / "r.xml").find("testsuite")
        self.assertEqual([suite.get(key) for key in ("tests", "failures", "errors")], list("311"))
        failed, passed, wrong = suite
        self.assertEqual(failed.get("name"), '<b a="1">&amp;\ufffd\ufffd')
        self.assertEqual(failed[0].get("message"), 'the screen does not show "</failure>"')
        self.assertIn("Hi <&]]>", failed[0].text)
        self.assertEqual(len(passed), 0)
        self.assertIn("nowhere", wrong.find("error").text)

    def test_a_terminal_shows_progress_and_sigint_skips_the_rest(self):
        endless = call("spin", {"maxTStates": 1}, seconds=1e9)
        path = self.suite({"until": "ready"}, endless, endless)
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        self.addCleanup(os.close, terminal)
        os.set_blocking(screen, False)
        shown = bytearray()

        def shows_progress():
            try:
                shown.extend(os.read(screen, 4096))
            except BlockingIOError:
                pass
            return b"1 of 3 cases done" in shown

        process = subprocess.Popen(
            [harness.Z80DBG, "test", path, "-j", "1", "--junit", "r.xml"], cwd=self.folder,
            stdout=terminal, env={**os.environ, "TERM": "xterm"})
        self.addCleanup(process.kill)
        harness.wait_for(shows_progress, "the progress line")
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.wait(harness.PATIENCE), 128 + signal.SIGINT)
        self.assertEqual(len(ElementTree.parse(self.folder / "r.xml").findall(".//skipped")), 2)


class BadInput(RunnerCase):
    def test_a_wrong_case_is_named_with_its_place(self):
        ready = {"until": "ready"}
        self.assert_each_says([
            ({}, "t.json:4:3: cases[0]: checks nothing"),
            ({"call": "double", **ready}, "checks nothing"),
            ({"expect": {"comment": "later"}}, "cases[0].expect: checks nothing"),
            ({"expect": {"screen": []}}, "cases[0].expect.screen: the list is empty"),
            ({"expect": {"screen": ""}}, "must be a string that is not empty"),
            ({"expect": {"memory": {"text": ""}}}, "must be a string that is not empty"),
            ({"expect": {"registers": {}}}, "must be an object that is not empty"),
            ({"expect": {"sreen": "x"}}, "did you mean 'screen'?"),
            (call("f", {"maxTStates": 9}),
             r'f is a register; for a symbol of that name, write "\"f'),
            ({"untill": "ready"}, "did you mean 'until'?"),
            ({**ready, "writeBack": True}, "a test never changes your files"),
            ({**ready, "clock": "now"}, "would not repeat"),
            ({**ready, "seconds": 0}, "cases[0].seconds: must be a number above 0"),
            ({**ready, "program": "gone.com"}, "gone.com"),
            ({**ready, "registers": {"a": 256}}, "registers.a: 256 does not fit in 8 bits"),
            ({**ready, "registers": {"a": 1.5}}, "must be a whole number"),
            ({**ready, "registers": {"hx": 1}}, "is not a register or a flag"),
            ({**ready, "send": "\u20ac"}, "character 1 is not Latin-1"),
            ({"expect": {"picture": "x.png"}}, "the z80 machine has no screen"),
            ({"expect": {"expressions": "1 +"}}, "cases[0].expect.expressions"),
        ], status=2)

    def test_a_wrong_file_or_command_line(self):
        twin = {"name": "twin", "until": "ready"}
        self.assertIn("nothing would be checked", self.run_cases(status=2))
        self.assertIn("also named 'twin'", self.run_cases(twin, twin, status=2))
        self.assertIn("no test file", self.z80dbg("test", status=2).stderr)
        for options, message in [(["-j", "0"], "from 1 to"), (["--junit", "t.json"], "test file"),
                                 (["--coverage", "program.com"], "is also an input"),
                                 (["--keys", "x"], "give it in the test file")]:
            self.assertIn(message, self.run_cases(twin, options=options, status=2))
