"""`monitor reload` in the real gdb, with the script and without it."""

import gdb_driver

OLD = gdb_driver.CARD_HEADER + """\
start:
        ld a, 1                 ; @start
        call work
        ret
work:
        inc a                   ; @work
        ld (count), a
        ret                     ; @stored
count:  equ 0xa000
"""

NEW = gdb_driver.CARD_HEADER.replace("jp start", "jp start ; @entry") + """\
; Every line and address below has moved.
start:
        ld a, 0x40              ; @start
        ld b, 7
        call extra
        call work
        ret
extra:
        nop
        nop
        nop                     ; @extra
        ret
work:
        add a, b                ; @work
        ld (count), a
        ret                     ; @stored
count:  equ 0xa010
"""

ADVICE = "Type 'cd .' to make gdb forget the old source text, then 'continue'"


class Reload(gdb_driver.TestCase):
    def setUp(self):
        super().setUp()
        self.debug(OLD)
        self.entry = self.gdb.value("$pc")
        self.gdb("break work")
        self.assert_stops_at("continue", "work")

    def rebuild(self, source=NEW):
        self.assemble(source, "card")
        self.source = source.splitlines()

    def assert_is_at_new_entry(self, output):
        self.assertRegex(output, r"Program stopped\.\n.*\n6\t.*; @entry\n\Z")
        self.assertNotIn("warning", output.lower())
        self.assertEqual(self.gdb.value("$pc"), self.entry)
        self.assertEqual(self.gdb.backtrace(), ["_entry"])

    def assert_runs_new_program(self):
        self.assert_stops_at("continue", "work")
        self.assertEqual(self.gdb.value("$a"), 0x40)
        self.assertEqual(self.gdb.value("&count"), 0xa010)
        self.assertEqual(self.gdb.backtrace(), ["work", "start"])

    def reload(self):
        self.assertIn(ADVICE, self.gdb("monitor reload"))
        self.gdb("cd .")
        return self.gdb("continue")

    def test_the_reply_says_what_to_type(self):
        self.rebuild()
        self.assert_is_at_new_entry(self.reload())
        self.assertIn(f"Line {self.line('extra') - 2} ", self.gdb("info line extra"))
        self.assert_runs_new_program()

    def test_a_step_does_as_well_and_runs_nothing(self):
        self.rebuild()
        for command in ("stepi", "next"):
            self.gdb("monitor reload")
            self.gdb("cd .")
            self.assert_is_at_new_entry(self.gdb(command))
            self.assert_runs_new_program()

    def test_the_script_needs_nothing_typed(self):
        self.assertEqual(self.gdb(f"source {gdb_driver.SCRIPT}"), "")
        self.rebuild()
        output = self.gdb("monitor reload")
        self.assertNotIn(ADVICE, output)
        self.assert_is_at_new_entry(output)
        self.assertNotIn("Program stopped", self.gdb("monitor regs"))
        self.assert_runs_new_program()
        self.assertIn("add a,b", self.gdb("x/i $pc"))

    def test_no_breakpoint_stays_at_its_old_address(self):
        self.gdb("set breakpoint always-inserted on")
        self.rebuild(NEW.replace("ld b, 7", "ld b, 7\n nop\n nop"))
        self.reload()
        self.assert_runs_new_program()

    def test_conditions_and_watchpoints_follow(self):
        self.gdb("condition 1 $a == 1")
        self.gdb("watch count")
        self.rebuild()
        self.reload()
        self.assertIn("New value = 71", self.assert_stops_at("continue", "stored"))

    def test_a_breakpoint_whose_label_has_gone_does_not_fire(self):
        self.rebuild(NEW.replace("call work", "call toil").replace("work:", "toil:"))
        self.assertIn('"work" not defined', self.reload())
        self.assertIn("exited normally", self.gdb("continue"))

    def test_a_reload_can_add_banks_and_take_them_away(self):
        pages = " seek 0x4000\n org 0x4000\none: ret\n seek 0x8000\n org 0x4000\ntwo: ret\n"
        self.rebuild(NEW + pages)
        self.reload()
        self.assertIn("0x834000", self.gdb("break two"))
        self.rebuild()
        self.reload()
        self.assert_runs_new_program()

    def test_warnings_are_shown(self):
        self.write("card.asm", "; edited\n" + OLD)
        self.assertIn("card.lst: is stale", self.gdb("monitor reload"))

    def test_a_failed_reload_keeps_the_old_program(self):
        self.gdb(f"source {gdb_driver.SCRIPT}")
        program = self.folder / "card.bin"
        for damage in (lambda: program.write_bytes(b""), program.unlink):
            damage()
            output = self.gdb("monitor reload")
            self.assertRegex(output, r"the old program stays: .*card\.bin: ")
            self.assertNotIn(ADVICE, output)
        self.gdb("next")
        self.assert_stops_at("next", "stored")
        self.assertEqual(self.gdb.value("count"), 2)
