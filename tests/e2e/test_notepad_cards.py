"""Card programs on both Notepads, and what --write-back does to their files."""

import unittest

import harness

HEADER = ' org 0xc200\n db "NC100PRG"\n ds 8\n jp 0xc220\n ds 13\n'
PAGE = 0x4000
TXTOUTPUT, KMWAITKBD = 0xB833, 0xB80F


def count_at(offset):
    """Code that adds one to the byte at this offset in the card."""
    return (f" ld a,{0x80 + offset // PAGE}\n out (0x11),a\n"
            f" ld hl,{PAGE + offset % PAGE}\n inc (hl)\n")


class Cards(harness.TestCase):
    def card(self, code):
        """The bytes of a card that runs this code, from C000 on."""
        return bytes(0x200) + self.assemble(HEADER + code + " ret\n", "source").read_bytes()

    def write_back(self, contents, *options, status=0):
        path = self.write("card.bin", contents)
        self.result = self.z80dbg("run", path, "--write-back", *options, status=status)
        return path.read_bytes()

    def test_a_whole_card_is_saved_only_when_asked(self):
        card = self.card(count_at(0x1FFFF)).ljust(0x20000, b"\0")
        for machine in ("nc100", "nc200"):
            with self.subTest(machine):
                path = self.write("card.bin", card)
                self.z80dbg("run", path, "--machine", machine)
                self.assertEqual(path.read_bytes(), card)
                self.assertEqual(self.write_back(card, "--machine", machine), card[:-1] + b"\1")

    def test_each_shape_grows_and_loads_again(self):
        card = self.card(count_at(0x5000))
        shapes = {"C000": card, "C200": card[0x200:], "C210": card[0x210:],
                  "padded": b"\xff" * 0xC000 + card}
        for name, contents in shapes.items():
            with self.subTest(name):
                twice = self.write_back(self.write_back(contents))
                self.assertEqual(twice, contents + bytes(0x5000 - len(card)) + b"\2")

    def test_growth_does_not_make_it_a_smaller_card(self):
        self.assertEqual(self.write_back(self.card(count_at(0xFFFF)))[0xFFFF:], b"\1\0")

    def test_an_unchanged_card_leaves_a_rebuilt_file_alone(self):
        path = self.write("card.bin", self.card(""))
        with self.serve(path, "--write-back"):
            path.write_bytes(b"rebuilt")
        self.assertEqual(path.read_bytes(), b"rebuilt")

    def test_changes_with_no_place_in_the_file_are_reported(self):
        card = self.card(count_at(0x10) + count_at(0x300))[0x200:]
        self.assertEqual(self.write_back(card, status=2), card.ljust(0x100, b"\0") + b"\1")
        self.assertRegex(self.result.stderr, "card.bin: has no place for 1 .* offset 0x10,")

    def test_load_at_saves_the_part_on_the_card(self):
        code = self.assemble(" ld hl,0xc020\n inc (hl)\n ret\n").read_bytes()
        options = ("--machine", "nc200", "--load-at")
        self.assertEqual(self.write_back(code, *options, "0xc010"), code.ljust(16, b"\0") + b"\1")
        self.assertEqual(self.write_back(code, *options, "0x4000", status=2), code)
        self.assertIn("offset 0x20,", self.result.stderr)

    def test_intel_hex_is_refused_before_it_runs(self):
        text = b":01400000C9F6\n:00000001FF\n"
        for options in ((), ("--load-at", "0x4000")):
            self.assertEqual(self.write_back(text, "--machine", "nc100", *options, status=2), text)
            self.assertIn("card.bin: is Intel HEX", self.result.stderr)

    def test_the_nc200_drive_senses_the_write_protect_tab(self):
        sense = " ld a,4\n out (0xe1),a\n xor a\n out (0xe1),a\n in a,(0xe1)\n ld (0x4000),a\n"
        card = self.card(sense)
        self.write("card.bin", card)
        self.write("disk.img", bytes(720 * 1024))
        for tab, bit in (("writable", 0), ("protected", 0x40)):
            with self.serve("card.bin", "--machine", "nc200", "--disk", "disk.img") as server:
                client = server.connect()
                client.monitor(f"set disk {tab}")
                client.request(f"Z0,{0xC000 + len(card) - 1:x},1")
                self.assertRegex(client.request("c"), "^T05")
                self.assertEqual(int(client.request("m4000,1"), 16) & 0x40, bit)

    def test_the_nc200_firmware_types_its_digits_on_sixteen_rows(self):
        echo = (f"again: call {KMWAITKBD}\n ld a,c\n call {TXTOUTPUT}\n ld a,10\n"
                f" call {TXTOUTPUT}\n ld a,13\n call {TXTOUTPUT}\n jr again\n")
        keys = "1234567890-=$%^&*()+"
        result = self.z80dbg("run", self.write("card.bin", self.card(echo)), "--machine", "nc200",
                             "--keys", keys)
        self.assertEqual(result.stdout.split(), list(keys[-15:]))


if __name__ == "__main__":
    unittest.main()
