"""ASSERTION and LOGPOINT comments under `run`, the real gdb and DAP."""

import socket
import subprocess

import gdb_driver
import harness
import test_dap

COUNTING = """\
start:  ld hl, 0x8000           ; LOGPOINT begin
        xor a
again:  inc a
        ; LOGPOINT [LOOP] a=${A}
        ld (hl), a
        ; ASSERTION A < 3 && HL != 0 ; There is room for two.
        cp 4                    ; @check
        jr nz, again
spin:   jr spin                 ; @spin
"""
FAILURE = "6: assertion failed: A < 3 && HL != 0, with A = 0x03, HL = 0x8000"


class Run(harness.TestCase):
    def log(self, source, status=0):
        """The lines on stderr, without the backtrace."""
        return self.log_of(self.assemble(source), "--machine", "z80", status=status)

    def log_of(self, *arguments, status=0):
        result = self.z80dbg("run", *arguments, "--seconds", "1", status=status)
        lines = [line.removeprefix("z80dbg: ") for line in result.stderr.splitlines()]
        return [line for line in lines if not line.startswith("#")]

    def test_a_failure_gives_its_place_and_values(self):
        self.assertEqual(self.log(COUNTING, 1), ["begin", "[LOOP] a=1", "[LOOP] a=2", "[LOOP] a=3",
                                                 "program.asm:" + FAILURE])

    def test_one_that_holds_is_silent(self):
        self.assertEqual(self.log("ld b, 2\nhalt ; Small ASSERTION b < (3+2)/2+1\n"), [])

    def test_bare_and_on_the_first_instruction(self):
        self.assertEqual(self.log("nop ; ASSERTION\nhalt\n", 1),
                         ["program.asm:1: assertion failed: this must not be reached"])

    def test_memory_is_shown_and_each_value_once(self):
        [line] = self.log("ld hl, 0\nhalt ; ASSERTION b@(hl) == 1 || [hl] == ';' || hl\n", 1)
        self.assertRegex(line, r"\|\| hl, with b@\(hl\) = 0x21[^,]*, hl = [^,]*, \[hl\] = [^,]*$")

    def test_one_that_cannot_be_evaluated_fails(self):
        [line] = self.log("xor a\nhalt ; ASSERTION 1 / a\n", 1)
        self.assertRegex(line, "assertion failed: 1 / a: .*zero")

    def test_formats(self):
        self.assertEqual(self.log("""\
        ld hl, x
        xor a
        ld a, 0xfe
; LOGPOINT ${A} ${a:hex8} ${A:hex16} ${a:hex} ${hl:hex} ${a:signed} ${a:int16} ${a:bits}
; LOGPOINT ${(hl)} ${ (x):signed } ${b@(x+1)} ${w@(HL):hex} ${(1)+(2)} ${a?1:b} {x}; $5 ${f:flags}
        halt
x:      db 0xff, 2
"""), ["254 0xfe 0x00fe 0xfe 0x0007 -2 254 11111110", "255 -1 2 0x02ff 3 1 {x}; $5 zpv"])

    def test_only_comments_count(self):
        self.assertEqual(self.log("""\
        ld a, ';'       ; LOGPOINT one
        ex af, af'      ; LOGPOINT it's two
        nop             ; NO_ASSERTION, ASSERTIONS and an assertion
        halt
        db "; ASSERTION"
"""), ["one", "it's two"])

    def test_mistakes_are_warnings(self):
        log = self.log("""\
        nop ; ASSERTION nowhere == 1
        nop ; LOGPOINT ${a:octal}
        nop ; LOGPOINT ${a
        if 0
        ; ASSERTION
        nop
        endif
        halt ; LOGPOINT end
""")
        patterns = ["asm:1: this ASSERTION is ignored.*nowhere", "asm:2: this LOGPOINT.*'octal'",
                    "asm:3: .*has no '}'", "asm:5: .*no code", "^end$"]
        self.assertEqual(len(log), len(patterns), log)
        for line, pattern in zip(log, patterns):
            self.assertRegex(line, pattern)

    def test_every_expansion_of_a_macro(self):
        self.assertEqual(self.log("""\
bump:   macro
        ; LOGPOINT before ${b}
        inc b
        ; LOGPOINT after ${b}
        endm
        ld b, 0
        bump
        nop
        bump ; LOGPOINT again
        halt
"""), ["before 0", "after 1", "before 1", "again", "after 2"])

    def test_a_block_instruction_is_checked_as_it_starts(self):
        self.assertEqual(self.log("""\
        ld a, 2
again:  ld bc, 5
        ld de, 0x8000
        ; LOGPOINT ${bc}
        ldir ; ASSERTION bc == 5
        dec a
        jr nz, again
        halt
"""), ["5", "5"])

    def test_each_bank_has_its_own(self):
        card = self.assemble(gdb_driver.CARD_HEADER + """\
start:  ld a, 0x82
        out (0x11), a
        call two
        ld a, 0x41
        out (0x11), a
        ret
        seek 0x4000
        org 0x4000
one:    ret ; ASSERTION
        seek 0x8000
        org 0x4000
two:    ret ; LOGPOINT two
""")
        self.assertEqual(self.log_of(card), ["two"])

    def test_an_interrupt_does_not_repeat_a_line(self):
        card = self.assemble(gdb_driver.CARD_HEADER + """\
start:  ld bc, 20000
        ei
again:  dec bc ; LOGPOINT ${bc}
        ld a, b
        or c
        jr nz, again
        ret
""")
        self.assertEqual(self.log_of(card), [str(n) for n in range(20000, 0, -1)])

    def test_sources_as_people_save_them(self):
        program = self.assemble(COUNTING)
        for encoding, newline in (("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("ascii", "\r")):
            self.write("program.asm", COUNTING.replace("\n", newline).encode(encoding))
            self.assertEqual(self.log_of(program, "--machine", "z80", status=1)[-1],
                             "program.asm:" + FAILURE)

    def test_no_break_spaces(self):
        self.assertEqual(self.log("halt ;\u00a0ASSERTION\u00a01\u00a0> 2\n", 1),
                         ["program.asm:1: assertion failed: 1 > 2"])

    def test_c(self):
        self.write("main.c", """\
struct point { int x; } p;
const char *text = "// ASSERTION";
void add(int n) {
    p.x += n; /* LOGPOINT n=${n} */
    // ASSERTION p.x < 5
    text++;
}
void main(void) {
    add(2);
    add(3);
}
""")
        subprocess.run(["sdcc", "-mz80", "--debug", "main.c"], cwd=self.folder, check=True,
                       timeout=harness.PATIENCE)
        self.assertEqual(self.log_of("main.ihx", "--machine", "z80", status=1),
                         ["n=2", "n=3", "main.c:5: assertion failed: p.x < 5, with p.x = 5"])


class Debuggers(gdb_driver.TestCase):
    def setUp(self):
        super().setUp()
        self.debug(COUNTING, "--machine", "z80", "--dap", "0")
        self.gdb("break spin")

    def test_gdb_stops_and_goes_on(self):
        output = self.assert_stops_at("continue", "check")
        for text in ("begin\n[LOOP] a=1\n", "card.asm:" + FAILURE, "SIGABRT"):
            self.assertIn(text, output)
        self.assertIn("A = 0x04", self.assert_stops_at("continue", "check"))
        self.assert_stops_at("continue", "spin")

    def test_stepping_logs_once(self):
        output = "".join(self.gdb("stepi") for _ in range(5))
        self.assertEqual((output.count("begin\n"), output.count("[LOOP] a=1")), (1, 1))

    def test_a_replay_stops_again_but_does_not_log(self):
        self.gdb("continue")
        output = self.gdb("reverse-continue")
        self.assertEqual(self.gdb.value("$pc"), 0)
        output += self.assert_stops_at("continue", "check")
        self.assertIn(FAILURE, output)
        self.assertNotRegex(output, r"\[LOOP\]|(?m:^begin)")
        self.assertIn("[LOOP] a=4", self.gdb("continue"))

    def test_listing_and_switching(self):
        self.assertEqual(self.gdb("monitor assertions off"), "off card.asm:6 A < 3 && HL != 0\n")
        self.assertEqual(self.gdb("monitor logpoints off loop"),
                         "on  card.asm:1 [DEFAULT] begin\noff card.asm:4 [LOOP] a=${A}\n")
        self.assertIn("no logpoint is in the group", self.gdb("monitor logpoints on LOPO"))
        self.assertIn("neither on nor off", self.gdb("monitor assertions maybe"))
        output = self.assert_stops_at("continue", "spin")
        self.assertIn("begin\n", output)
        self.assertNotIn("[LOOP]", output)

    def test_a_reload_reads_them_again_and_keeps_the_switches(self):
        self.gdb("monitor logpoints off")
        self.assemble("nop\n" + COUNTING.replace("A < 3", "A < 2"), "card")
        self.gdb("monitor reload")
        self.assertIn("executing new program", self.gdb("continue"))
        output = self.gdb("continue")
        self.assertIn("card.asm:7: assertion failed: A < 2 && HL != 0, with A = 0x02", output)
        self.assertNotIn("[LOOP]", output)

    def test_dap(self):
        self.gdb("disconnect")
        dap = test_dap.DapClient(socket.create_connection(("127.0.0.1", self.server.ready["dap"])))
        self.addCleanup(dap.stream.close)
        dap.ask("initialize")
        dap.ask("attach")
        dap.ask("configurationDone")
        dap.event("stopped")
        dap.ask("continue")
        stop = dap.event("stopped")
        self.assertEqual((stop["reason"], stop["text"]), ("exception", "card.asm:" + FAILURE))
        self.assertEqual(dap.line(), self.line("check"))
        self.assertEqual(dap.ask("exceptionInfo")["exceptionId"], "assertion")
        output = "".join(m["body"]["output"] for m in dap.unread if m.get("event") == "output")
        self.assertIn("begin\n[LOOP] a=1\n[LOOP] a=2\n[LOOP] a=3\n", output)
