"""`z80dbg run`: every ending, its exit status and what is printed."""

import signal
import subprocess

import harness

GREETER = """
        org 0x100
start:  ld de,text
        ld c,9
        call 5
after:  {ending}
never:  ret
text:   db "Hello, world",13,10,"$"
"""

CARD = """
        org 0xc200
        db "NC100PRG"
        ds 0xc210 - $
        jp main
        db "TEST",0
        ds 0xc220 - $
kmwaitkbd: equ 0xb80f
txtoutput: equ 0xb833
main:
"""

ECHO_KEYS = CARD + """
        call kmwaitkbd
        ld a,c
        call txtoutput
        jr main
"""


class Console(harness.TestCase):
    def greeter(self, ending):
        return self.assemble(GREETER.format(ending=ending), extension=".com")

    def test_a_return_or_a_halt_for_good_is_done(self):
        for ending in ("ret", "di\n halt", "ei\n halt"):
            with self.subTest(ending):
                result = self.z80dbg("run", self.greeter(ending))
                self.assertEqual((result.stdout, result.stderr), ("Hello, world\n", ""))

    def test_seconds_alone_is_done(self):
        result = self.z80dbg("run", self.greeter("jr after"), "--seconds", "0.5")
        self.assertEqual(result.stdout, "Hello, world\n")

    def test_seconds_are_emulated_time(self):
        # The loop takes 26 T-states a round: 65,536 rounds are 0.426 s at 4 MHz.
        program = self.assemble("ld bc,0\nloop: dec bc\nld a,b\nor c\njr nz,loop\ndone: halt\n")
        arguments = ("run", program, "--machine", "z80", "--until", "done", "--seconds")
        for speed in ("max", "real"):
            self.z80dbg(*arguments, "0.425", "--speed", speed, status=124)
            self.z80dbg(*arguments, "0.427", "--speed", speed)

    def test_the_default_limit_is_a_time_out(self):
        result = self.z80dbg("run", self.assemble(CARD + "ei\nhalt\njr main\n"), status=124)
        self.assertIn("time ran out after 600 emulated seconds", result.stderr)

    def test_until(self):
        program = self.greeter("jr after")
        for place, output in (("after", "Hello, world\n"), ("$108", "Hello, world\n"),
                              ("start", ""), ("0x103", "")):
            self.assertEqual(self.z80dbg("run", program, "--until", place).stdout, output)
        result = self.z80dbg("run", program, "--until", "never", "--seconds", "1", status=124)
        self.assertIn("did not reach never", result.stderr)
        self.assertIn("nowhere", self.z80dbg("run", program, "--until=nowhere", status=2).stderr)

    def test_expect(self):
        program = self.greeter("jr after")
        self.z80dbg("run", program, "--expect", "world\n")
        result = self.z80dbg("run", program, "--expect", "moon", "--seconds", "1", status=124)
        self.assertIn('did not show "moon"', result.stderr)

    def test_ending_before_the_condition_is_a_failed_check(self):
        program = self.greeter("ret")
        self.z80dbg("run", program, "--expect", "world")
        self.z80dbg("run", program, "--expect", "moon", status=1)
        self.z80dbg("run", program, "--until", "never", status=1)

    def test_until_with_expect_checks_the_text_there(self):
        program = self.greeter("jr after")
        self.z80dbg("run", program, "--until", "after", "--expect", "Hello")
        self.z80dbg("run", program, "--until", "0x103", "--expect", "Hello", status=1)

    def test_a_fault_gives_its_reason_and_a_backtrace(self):
        program = self.greeter("call outer\n ret\nouter: call inner\n ret\n"
                               "inner: ld c,15\n call 5\n ret")
        for check in ((), ("--expect", "Hello")):
            result = self.z80dbg("run", program, *check, status=1)
            self.assertRegex(result.stderr, r"(?s)15.*inner.*outer")

    def test_control_characters_do_not_reach_the_terminal(self):
        program = self.assemble(GREETER.format(ending="ret").replace('"Hello', '27,"[2JHello'),
                                extension=".com")
        self.assertEqual(self.z80dbg("run", program).stdout, "\\x1b[2JHello, world\n")

    def test_there_is_no_screenshot_without_a_screen(self):
        result = self.z80dbg("run", self.greeter("ret"), "--screenshot", "a.png", status=2)
        self.assertIn("has no screen", result.stderr)

    def test_a_signal_ends_the_run(self):
        command = [harness.Z80DBG, "run", self.greeter("jr after"), "--speed", "real"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
            self.assertEqual(process.stdout.readline(), "Hello, world\n")
            process.send_signal(signal.SIGINT)
            self.assertEqual(process.wait(harness.PATIENCE), 128 + signal.SIGINT)

    def test_printer(self):
        program = self.greeter("ld e,0x8a\n ld c,5\n call 5\n ret")
        paper = self.write("paper", "what was there before")
        self.z80dbg("run", program, "--printer", paper)
        self.assertEqual(paper.read_bytes(), b"\x8a")
        result = self.z80dbg("run", program, "--printer", "gone/paper", status=2)
        self.assertIn("gone/paper: cannot write", result.stderr)
        result = self.z80dbg("run", program, "--printer", "/dev/full", status=2)
        self.assertIn("No space left", result.stderr)

    def test_an_output_never_empties_the_program(self):
        program = self.greeter("ret")
        before = program.read_bytes()
        for option in ("--printer", "--serial"):
            result = self.z80dbg("run", program, option, program.name, status=2)
            self.assertIn("is also an input", result.stderr)
        self.assertEqual(program.read_bytes(), before)


class Screen(harness.TestCase):
    def setUp(self):
        super().setUp()
        self.program = self.assemble(ECHO_KEYS)

    def test_ends_when_no_key_is_left(self):
        result = self.z80dbg("run", self.program, "--keys", "one{wait 2} two")
        self.assertEqual(result.stdout.splitlines()[0], "one two")

    def test_a_condition_outlasts_the_keys(self):
        self.z80dbg("run", self.program, "--keys", "a", "--expect", "b", "--seconds=2", status=124)

    def test_expect_ends_the_run_early(self):
        result = self.z80dbg("run", self.program, "--keys", "Name: {wait 5}x", "--expect", "Name: ")
        self.assertEqual(result.stdout.splitlines()[0], "Name:")

    def test_text_that_is_only_on_the_final_screen(self):
        program = self.assemble(CARD + "ld a,'!'\ncall txtoutput\nret\n")
        self.z80dbg("run", program, "--expect", "!")

    def test_screenshot(self):
        self.z80dbg("run", self.program, "--screenshot", "a.png")
        self.assertEqual((self.folder / "a.png").read_bytes()[:4], b"\x89PNG")
        self.z80dbg("run", self.program, "--screenshot", "gone/a.png", status=2)
