"""A session with an NC100 card in stock gdb-multiarch."""

import gdb_driver

CARD = gdb_driver.CARD_HEADER + """\
txtoutput: equ 0xb833
rounds: equ 5
start:
        ld a, 'Q'               ; @start
        call txtoutput          ; @firmware
        ld hl, message          ; @after_firmware
        ld de, 0xa000
        ld bc, 6
        ldir                    ; @copy
        call outer              ; @call
        ld b, rounds            ; @after_call
again:
        ld hl, counter          ; @again
        inc (hl)                ; @count
        djnz again              ; @after_count
        ld hl, (total)
        ld a, (stay)            ; @after_read
        or a                    ; @test
spin:
        jr nz, spin             ; @spin
        ret

outer:
        push bc                 ; @outer
        call inner
        pop bc                  ; @after_inner
        ret

inner:
        ld d, l                 ; @inner
        jp onward               ; @jump
        nop
onward:
        ret                     ; @onward

counter:
        db 0
total:
        dw 1234
stay:
        db 0
message:
        db "Hello", 0
"""


class Session(gdb_driver.TestCase):
    def setUp(self):
        super().setUp()
        self.debug(CARD)

    def test_connecting_shows_source(self):
        self.assertRegex(self.greeting, r"card\.asm:\d+\n\d+\t")
        self.run_to("start")
        self.assertEqual(self.gdb.value("$pc"), 0xc220)
        self.assertIn("call txtoutput", self.gdb("list"))

    def test_break_by_label(self):
        self.gdb("break inner")
        self.gdb("break again")
        self.assertIn("Breakpoint 1, inner ()", self.assert_stops_at("continue", "inner"))
        self.assertIn("Breakpoint 2, start ()", self.assert_stops_at("continue", "again"))
        self.assertRegex(self.gdb("info symbol $pc"), "^again in section")
        self.assertNotIn("again(", self.gdb("info functions again"))

    def test_condition(self):
        self.gdb(f"break card.asm:{self.line('count')} if $b == 2")
        self.assert_stops_at("continue", "count")
        self.assertEqual(self.gdb.value("counter"), 3)

    def test_condition_on_a_variable(self):
        self.gdb("break again if counter == rounds - 1")
        self.assert_stops_at("continue", "again")
        self.assertEqual(self.gdb.value("$b"), 1)

    def test_next_over_ldir_and_a_call(self):
        self.run_to("copy")
        self.assert_stops_at("next", "call")
        self.assertEqual(self.gdb.value("$bc"), 0)
        self.assertIn('"Hello"', self.gdb("x/s 0xa000"))
        for line in "after_call", "again", "count", "after_count", "again":
            self.assert_stops_at("next", line)

    def test_step_enters_routines_and_passes_over_firmware(self):
        self.run_to("firmware")
        self.assert_stops_at("step", "after_firmware")
        self.run_to("call")
        self.assert_stops_at("step", "outer")

    def test_break_in_firmware(self):
        self.gdb("break txtoutput")
        self.assertIn("in txtoutput ()", self.gdb("continue"))
        self.assertEqual(self.gdb.value("$pc"), 0xb833)
        self.assertEqual(self.gdb.backtrace(), ["txtoutput", "start"])
        self.assert_stops_at("finish", "after_firmware")

    def test_backtrace_and_finish(self):
        self.run_to("inner")
        for line in "jump", "onward":
            self.assert_stops_at("next", line)
            self.assertEqual(self.gdb.backtrace(), ["inner", "outer", "start"])
        sp = self.gdb.value("$sp")
        self.gdb("up 2")
        self.assertEqual(self.gdb.value("$sp"), sp + 6)
        self.gdb("down 2")
        self.assert_stops_at("finish", "after_inner")
        self.assert_stops_at("finish", "after_call")
        self.assertIn("outermost frame", self.gdb("finish"))

    def test_variables_have_types_by_size(self):
        self.assertIn("= 1234\n", self.gdb("print total"))
        self.assertIn('= "Hello"\n', self.gdb("print message"))
        self.assertIn('<message>:\t"Hello"', self.gdb("x/s message"))
        self.assertIn("= 5\n", self.gdb("print rounds"))
        self.assertEqual(self.gdb.value("sizeof counter"), 1)

    def test_watch(self):
        self.assertIn("Hardware watchpoint", self.gdb("watch counter"))
        for old in range(2):
            self.assertRegex(self.assert_stops_at("continue", "after_count"),
                             rf"Old value = {old} .*\nNew value = {old + 1} ")

    def test_rwatch(self):
        self.gdb("rwatch total")
        self.assertIn("Value = 1234", self.assert_stops_at("continue", "after_read"))

    def test_setting_a_register_changes_the_run(self):
        self.run_to("firmware")
        self.gdb("set $a = 'Z'")
        self.gdb("set $hl = 0x1234")
        self.assertEqual(self.gdb.value("$h"), 0x12)
        self.gdb("next")
        self.assertRegex(self.gdb("monitor screen"), r"(?m)^Z$")

    def test_ctrl_c(self):
        self.gdb("set var stay = 1")
        output = self.gdb.continue_and_interrupt()
        self.assertIn("SIGINT", output)
        self.assertIn("@spin", output)

    def test_exit(self):
        self.assertIn("exited normally", self.gdb("continue"))

    def test_disconnect_and_reconnect(self):
        self.run_to("inner")
        self.gdb("disconnect")
        self.connect()
        self.assertEqual(self.gdb.backtrace(), ["inner", "outer", "start"])

    def test_detach_and_reconnect(self):
        self.gdb("set var stay = 1")
        self.run_to("spin")
        self.assertIn("detached", self.gdb("detach"))
        self.assert_stops_at(f"target remote 127.0.0.1:{self.server.port}", "spin")
        self.assertEqual(self.gdb.value("counter"), 5)

    def test_script_disassembles_z80(self):
        self.gdb(f"source {gdb_driver.SCRIPT}")
        self.run_to("start")
        self.assertRegex(self.gdb("x/3i $pc"),
                         r"=> 0xc220 <start>:\tld a,0x51\n"
                         r" +0xc222 <start\+2>:\tcall txtoutput\n"
                         r" +0xc225 <start\+5>:\tld hl,message\n")
        self.assertRegex(self.gdb("disassemble outer"),
                         r"push bc\n.*call inner\n.*pop bc\n.*ret\nEnd of")
        self.assertIn("Cannot access memory", self.gdb("x/i 0x20000000"))

    def test_script_shows_z80_registers(self):
        self.gdb(f"source {gdb_driver.SCRIPT}")
        self.gdb("set $hl = 0xbeef")
        for command in "info registers", "i r":
            output = self.gdb(command)
            self.assertEqual(output, self.gdb("monitor regs"))
            self.assertRegex(output, r"(?i)hl\W+(0x)?beef")
        self.assertRegex(self.gdb("info registers hl"), r"\Ahl +0xbeef[^\n]*\n\Z")
        self.assertIn("Invalid register", self.gdb("info registers nonsense"))


class Equates(gdb_driver.TestCase):
    def test_macro_call_and_equated_variables(self):
        self.debug("small: equ 0xa000\nwide: equ 0xa002\nlimit: equ 0xa004\n"
                   "store: macro\n ld (small),a ; @body\n endm\n" + gdb_driver.CARD_HEADER
                   + "start: ld a,7\n ld hl,limit\n store ; @use\n ld (wide),hl\n ret ; @end\n")
        self.gdb(f"break card.asm:{self.line('use')}")
        self.assert_stops_at("continue", "body")
        self.gdb("watch wide")
        self.assertIn("New value = 40964", self.assert_stops_at("continue", "end"))
        self.assertEqual([self.gdb.value(name) for name in ("small", "sizeof small", "limit")],
                         [7, 1, 0xA004])
