"""--coverage and --profile, against hand counts and the tools that read their files."""

import re
import shutil
import subprocess

import gdb_driver
import harness

# The comments give each line's T-states over the whole run.
COUNTED = """\
start:  ld sp,0         ; 10
        ld b,3          ; 7
loop:   call work       ; 51
        djnz loop       ; 34
        call leaf       ; 17
        ld a,2          ; 7
        call down       ; 17
        call z,never    ; 10
done:   halt
work:   push bc         ; 33
        ld bc,2         ; 30
        ld hl,0x8000    ; 30
        ld de,0x9000    ; 30
        ldir            ; 111
        pop bc          ; 30
        jp leaf         ; 30
never:  ret c
        ret
leaf:   nop             ; 16
        ret             ; 40
down:   dec a           ; 8
        call nz,down    ; 27
        or 1            ; 14
        ret             ; 20
"""

MACRO = """\
skip:   macro
        or a
        jr z,$+3
        nop
        endm
start:  xor a
        skip
        inc a
        skip
        halt
"""

BANKS = gdb_driver.CARD_HEADER + """\
start:  ld a,0x82
        out (0x11),a
        call two
        ret
        call one
        seek 0x4000
        org 0x4000
one:    ret
        seek 0x8000
        org 0x4000
two:    or a
        ret
"""


class Measuring(harness.TestCase):
    def tool(self, *command):
        if not shutil.which(command[0]):
            self.skipTest(f"{command[0]} is not installed")
        result = subprocess.run(command, cwd=self.folder, capture_output=True, text=True,
                                timeout=harness.PATIENCE)
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)
        return result

    def measure(self, program, *arguments, status=0):
        self.z80dbg("run", program, "--coverage", "out.info", "--profile", "out.prof", *arguments,
                    status=status)
        return (self.folder / "out.info").read_text(), (self.folder / "out.prof").read_text()

    def counted(self):
        return self.measure(self.assemble(COUNTED), "--machine", "z80", "--until", "done")

    def annotate(self, *options):
        result = self.tool("callgrind_annotate", "--threshold=100", "--auto=no", *options,
                           "out.prof")
        self.assertEqual(result.stderr, "")
        rows = re.findall(r"^ *([\d,]+) \(.*%\) +\S+:(\S+)", result.stdout, re.MULTILINE)
        self.assertEqual(len(rows), len({name for _, name in rows}), result.stdout)
        return {name: int(cost.replace(",", "")) for cost, name in rows}

    def genhtml(self):
        return self.tool("genhtml", "--branch-coverage", "-o", "html", "out.info").stdout

    def test_each_line_costs_what_was_counted_by_hand(self):
        _, profile = self.counted()
        own = re.sub(r"calls=.*\n.*\n", "", profile)
        expected = [(str(number), line.split("; ")[1])
                    for number, line in enumerate(COUNTED.splitlines(), 1) if ";" in line]
        self.assertCountEqual(re.findall(r"^(\d+) (\d+)$", own, re.MULTILINE), expected)
        self.assertIn("summary: 572\n", profile)
        self.assertCountEqual(
            re.findall(r"cfn=(\w+)\ncalls=(\d+)", profile),
            [("work", "3"), ("leaf", "3"), ("leaf", "1"), ("down", "1"), ("down", "1")])

    def test_callgrind_annotate_agrees(self):
        self.counted()
        self.assertEqual(self.annotate(), {"start": 153, "work": 294, "leaf": 56, "down": 69})
        self.assertEqual(self.annotate("--inclusive=yes"),
                         {"start": 572, "work": 336, "leaf": 56, "down": 69})

    def test_lines_routines_and_branches(self):
        coverage, _ = self.counted()
        for entry in ("DA:3,3", "DA:14,3", "DA:17,0", "FNDA:3,work", "FNDA:4,leaf", "FNDA:2,down",
                      "FNDA:0,never", "BRDA:4,0,0,2", "BRDA:4,0,1,1", "BRDA:8,0,0,0",
                      "BRDA:8,0,1,1", "BRDA:17,0,0,-", "BRDA:22,0,0,1", "BRF:8"):
            self.assertIn(entry, coverage.splitlines())
        self.assertIn("(5 of 8 branches)", self.genhtml())

    def test_a_macros_expansions_are_summed(self):
        coverage, _ = self.measure(self.assemble(MACRO), "--machine", "z80")
        for entry in ("DA:2,2", "DA:4,1", "DA:7,1", "DA:9,1", "BRDA:3,0,0,1", "BRDA:3,0,1,1"):
            self.assertIn(entry, coverage.splitlines())
        self.genhtml()

    def test_banks_at_one_address_are_told_apart(self):
        coverage, profile = self.measure(self.assemble(BANKS))
        self.assertIn("FNDA:1,two\n", coverage)
        self.assertIn("FNDA:0,one\n", coverage)
        self.assertIn("fn=two\n", profile)
        self.assertNotIn("fn=one\n", profile)

    def test_the_c_example(self):
        shutil.copytree(harness.SOURCE / "examples" / "nc100-c", self.folder, dirs_exist_ok=True)
        self.tool("sdcc", "--version")
        self.tool("make")
        coverage, _ = self.measure("shop.ihx", "--seconds", "1")
        self.assertRegex(coverage, r"SF:.*shop\.c\n(FN.*\n)*FNDA:1,_?main\n")
        self.genhtml()
        self.assertGreater(self.annotate()["main"], 0)

    def test_a_run_that_fails_is_saved_too(self):
        program = self.assemble("start: jr start\nnever: halt\n")
        coverage, _ = self.measure(program, "--machine", "z80", "--until", "never", "--seconds",
                                   "0.003", status=124)
        self.assertIn("DA:1,1000\nDA:2,0\n", coverage)

    def test_one_bad_path_does_not_cost_the_other_file(self):
        result = self.z80dbg("run", self.assemble("halt\n"), "--machine", "z80", "--coverage",
                             "missing/out.info", "--profile", "out.prof", status=2)
        self.assertIn("missing/out.info", result.stderr)
        self.assertTrue((self.folder / "out.prof").exists())

    def test_coverage_needs_source_lines(self):
        result = self.z80dbg("run", self.write("bare.bin", b"\x76"), "--machine", "z80",
                             "--coverage", "out.info", status=2)
        self.assertIn("no source lines", result.stderr)
