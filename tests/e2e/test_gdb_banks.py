"""Code in several banks at one address, and in the user's ROM, as the real gdb shows it."""

import gdb_driver

# Pages 1 and 2 both run at 4000, and the first hands over to the second by paging itself out.
PAGES = gdb_driver.CARD_HEADER + """\
start:
        ld a, 0x81
        out (0x11), a
        call one                ; @call_one
        ld a, 0x82              ; @after_one
        out (0x11), a
        call two                ; @call_two
        ld a, 0x81
        out (0x11), a
        call leave
        ret                     ; @done
call_two:
        ld a, 0x82
        out (0x11), a
        call deep               ; @call_deep
        ld a, 0x81              ; @after_deep
        out (0x11), a
        ret

        seek 0x4000
        org 0x4000
one:
        ld b, 1                 ; @one
        call call_two           ; @one_calls
        ret                     ; @one_returns
leave:
        ld a, 0x82
        out (0x11), a           ; @switch
        halt
mine:   db 0x11

        seek 0x8000
        org 0x4000
two:
        ld b, 2                 ; @two
        nop
        nop
        ret
deep:
        ld c, 2                 ; @deep
        ret
        ds 0x400a - $
arrive:
        ret                     ; @arrive
yours:  db 0x22
"""


class Pages(gdb_driver.TestCase):
    def setUp(self):
        super().setUp()
        self.debug(PAGES)

    def assert_stops_once(self, place, name):
        self.assertNotIn("locations", self.gdb(f"break {place}"))
        self.assert_stops_at("continue", name)
        self.assertEqual(self.gdb.value("$pc") & 0xffff, 0x4000)
        self.assertIn("exited normally", self.gdb("continue"))

    def test_label_in_the_first_page(self):
        self.assert_stops_once("one", "one")

    def test_label_in_the_second_page(self):
        self.assert_stops_once("two", "two")

    def test_line_in_the_first_page(self):
        self.assert_stops_once(f"card.asm:{self.line('one')}", "one")

    def test_line_in_the_second_page(self):
        self.assert_stops_once(f"card.asm:{self.line('two')}", "two")

    def test_step_enters_the_page_that_is_mapped(self):
        for page in ("one", "two"):
            self.run_to(f"call_{page}")
            self.assert_stops_at("step", page)

    def test_backtrace_names_a_caller_that_is_paged_out(self):
        self.run_to("deep")
        self.assertEqual(self.gdb.backtrace(), ["deep", "call_two", "one", "start"])
        self.assert_stops_at("frame 2", "one_calls")
        self.gdb("frame 1")
        self.assert_stops_at("finish", "one_returns")
        self.assert_stops_at("next", "after_one")

    def test_next_passes_over_a_call_that_switches_pages(self):
        self.run_to("one_calls")
        self.assert_stops_at("next", "one_returns")

    def test_step_over_a_switch_of_the_running_page(self):
        self.run_to("switch")
        self.assert_stops_at("step", "arrive")
        self.assert_stops_at("step", "done")

    def test_next_over_a_switch_of_the_running_page(self):
        self.run_to("switch")
        self.assert_stops_at("next", "arrive")
        self.assert_stops_at("finish", "done")

    def test_data_is_read_from_its_own_page(self):
        self.run_to("two")
        self.assertEqual(self.gdb.value("(int)&mine & 0xffff"), 0x400b)
        self.assertEqual(self.gdb.value("(int)&yours & 0xffff"), 0x400b)
        self.assertEqual((self.gdb.value("mine"), self.gdb.value("yours")), (0x11, 0x22))


ROM = """\
        org 0
reset:
        ld a, 0x40              ; @reset
        out (0x12), a
        ld sp, 0xc000
        ld a, 1
        out (0x11), a
        call second_page        ; @call_page
        ld a, 0x80
        out (0x13), a
        call 0xc210
        halt
service:
        ret                     ; @service
        ds 0x4000 - $
second_page:
        ret                     ; @second_page
        ds 0x8000 - $
"""


class UsersRom(gdb_driver.TestCase):
    def setUp(self):
        super().setUp()
        self.source = ROM.splitlines()
        self.rom = self.assemble(ROM, "system", ".rom")

    def check_rom_lines(self):
        self.assertIn("; @reset", self.greeting)
        self.gdb("break second_page")
        self.assert_stops_at("continue", "second_page")
        self.assert_stops_at("up", "call_page")
        self.assertEqual(self.server.log.count("warning"), 0, self.server.log)

    def test_listing_beside_the_rom(self):
        self.serve_to_gdb("--machine", "nc100", "--rom", self.rom)
        self.check_rom_lines()

    def test_listing_named_by_the_user(self):
        (self.folder / "system.lst").rename(self.folder / "notes.txt")
        self.serve_to_gdb("--machine", "nc100", "--rom", self.rom, "--symbols", "notes.txt")
        self.check_rom_lines()

    def test_rom_and_card_each_have_their_symbols(self):
        card = self.assemble(gdb_driver.CARD_HEADER + "start: call 0x0016\n ret\n", "card")
        self.serve_to_gdb(card, "--rom", self.rom)
        self.check_rom_lines()
        self.gdb("break service")
        self.assert_stops_at("continue", "service")
        self.assertEqual(self.gdb.backtrace(), ["service", "start", "reset"])
