"""Breakpoints on the lines of macros, on the lines that invoke them, and on comments."""

import gdb_driver

MACROS = """\
bump:   macro
        inc b                   ; @first
        inc c                   ; @second
        endm
twice:  macro
        bump                    ; @nested
        bump
        endm
tick:   macro
        inc e                   ; @only
        endm
"""

PROGRAM = """\
start:
        ld sp, 0x8000
        ld bc, 0
        ld de, 0
        bump
        bump                    ; @invoke
        ; A remark.             ; @comment

        call other              ; @call
        twice                   ; @invoke_nested
        twice
        tick
        tick                    ; @invoke_short
        tick
        nop                     ; @end
        halt
other:
        bump
        ret
"""


class SameFile(gdb_driver.TestCase):
    MACRO_FILE = "card.asm"

    def setUp(self):
        super().setUp()
        self.debug(self.source_text(), "--machine", "z80")

    def source_text(self):
        return MACROS + PROGRAM

    def stops(self, place, register):
        """The register's value at each stop that a breakpoint makes before the program ends."""
        self.gdb(f"break {place}")
        self.gdb(f"break card.asm:{self.line('end')}")
        values = []
        while "; @end" not in (output := self.gdb("continue")):
            self.assertIn("Breakpoint 1", output)
            values.append(self.gdb.value(register))
        return values

    def in_macro(self, name):
        number = MACROS[:MACROS.index(f"@{name}\n")].count("\n") + 1
        return f"{self.MACRO_FILE}:{number}"

    def test_first_line_stops_in_every_expansion(self):
        self.assertEqual(self.stops(self.in_macro("first"), "$b"), list(range(7)))

    def test_later_line_stops_in_every_expansion(self):
        self.assertEqual(self.stops(self.in_macro("second"), "$b"), list(range(1, 8)))

    def test_macro_of_one_line(self):
        self.assertEqual(self.stops(self.in_macro("only"), "$e"), [0, 1, 2])

    def test_invocation_inside_a_macro(self):
        self.assertEqual(self.stops(self.in_macro("nested"), "$b"), [3, 5])

    def test_invocation(self):
        self.assertEqual(self.stops(f"card.asm:{self.line('invoke')}", "$b"), [1])

    def test_invocation_of_nested_macros(self):
        self.assertEqual(self.stops(f"card.asm:{self.line('invoke_nested')}", "$b"), [3])

    def test_invocation_of_a_macro_of_one_line(self):
        self.assertEqual(self.stops(f"card.asm:{self.line('invoke_short')}", "$e"), [1])

    def test_comment_moves_to_the_next_code(self):
        self.gdb(f"break card.asm:{self.line('comment')}")
        self.assert_stops_at("continue", "call")

    def test_expansions_add_no_frames_or_locals(self):
        self.gdb(f"break {self.in_macro('second')}")
        self.assertIn("; @second", self.gdb("continue"))
        self.assertEqual(self.gdb.backtrace(), ["start"])
        self.assertEqual(self.gdb("info locals"), "No locals.\n")


class IncludedFile(SameFile):
    MACRO_FILE = "macros.inc"

    def source_text(self):
        self.write(self.MACRO_FILE, MACROS)
        return f'        include "{self.MACRO_FILE}"\n' + PROGRAM
