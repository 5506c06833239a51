"""The conversations of DeZog's `mame` remote and of z88dk-gdb, packet for packet.

Neither sends acknowledgements, and both take a reply as it comes, with no escapes or run lengths.
"""

import re

import harness

PROGRAM = """\
        ld sp, 0xf000           ; 0000
again:  call work               ; 0003
        jr again                ; 0006
work:   inc a                   ; 0008
        ld (0x8000), a          ; 0009
        reti                    ; 000c
"""

ORDER = ["af", "bc", "de", "hl", "af'", "bc'", "de'", "hl'", "ix", "iy", "sp", "pc", "ir"]


def stop(signal, sp, pc, cause=""):
    return f"T{signal:02x}{cause}0a:{word(sp)};0b:{word(pc)};"


def word(value):
    return value.to_bytes(2, "little").hex()


class Conversation(harness.TestCase):
    def setUp(self):
        super().setUp()
        self.server = self.serve(self.assemble(PROGRAM), "--machine", "z80")
        self.addCleanup(self.server.__exit__, None)
        self.client = self.server.connect()

    def ask(self, payload):
        """The very next packet, which must follow an acknowledgement."""
        self.client.send(payload)
        self.assertEqual(self.client.read_byte(), b"+")
        return self.client.read_packet()

    def replay(self, *exchanges):
        for request, reply in exchanges:
            self.assertEqual(self.ask(request), reply, request)

    def registers(self):
        reply = self.ask("g")
        self.assertEqual(len(reply), 4 * len(ORDER))
        return dict(zip(ORDER, re.findall("....", reply)))


class DeZog(Conversation):
    def open(self):
        description = self.ask("qXfer:features:read:target.xml:00,FFFF")
        self.assertEqual(re.search("<architecture>(.*)</architecture>", description)[1], "z80")
        self.assertEqual(re.findall(r'<reg name="(.*?)"', description), ORDER)

    def test_loading_stepping_and_breaking(self):
        self.open()
        self.replay(("M9000,7d0:" + "AB" * 2000, "OK"), ("P3=3412", "OK"), ("Pb=0000", "OK"))
        self.assertEqual(self.registers()["hl"], "3412")
        memory = self.ask("m0,10000")
        self.assertEqual((len(memory), memory[2 * 0x97cf:2 * 0x97d1]), (0x20000, "ab00"))
        self.replay(
            # A step is a run to one or two temporary breakpoints, which may cover the user's.
            ("Z0,3,0", "OK"), ("Z1,3,0", "OK"), ("Z1,6,0", "OK"), ("c", stop(5, 0xf000, 3)),
            ("z1,3,0", "OK"), ("z1,6,0", "OK"), ("c", stop(5, 0xf000, 3)), ("z0,3,0", "OK"),
            ("Z2,8000,1", "OK"), ("c", stop(5, 0xeffe, 0xc, "watch:8000;")), ("z2,8000,1", "OK"))
        self.client.send("k")
        self.assertEqual(self.client.read_until_closed(), b"+")

    def test_pausing_with_a_packet_glued_to_ctrl_c(self):
        self.open()
        for _ in range(2):
            self.client.send_raw(b"$c#63")
            self.assertEqual(self.client.read_byte(), b"+")
            self.client.send_raw(b"\x03$p0b#02")
            pc = re.fullmatch("T020a:....;0b:(....);", self.client.read_packet())[1]
            self.assertEqual(self.client.read_packet(), pc)

    def test_a_running_machine_stops_for_it(self):
        self.assertEqual(self.ask("D"), "OK")
        self.client = self.server.connect()
        self.open()
        self.assertEqual(self.ask("Pb=0800"), "OK")
        self.replay(("Z1,9,0", "OK"))
        self.assertEqual(self.registers()["pc"], "0800")


class Z88dkGdb(Conversation):
    BUFFER_SIZE = 0x4000

    def setUp(self):
        super().setUp()
        self.features = self.ask("qSupported")
        description = self.ask("qXfer:features:read:target.xml:0,3fff")
        self.assertRegex(description, r"(?s)\Al.{1,998}\Z")
        self.replay(("?", stop(5, 0xffff, 0)))

    def test_stepping_breaking_and_leaving(self):
        self.replay(
            ("s", stop(5, 0xf000, 3)), ("m0,3", "3100f0"), ("i3", stop(5, 0xf000, 6)),
            ("Z0,c,1", "OK"), ("c", stop(5, 0xeffe, 0xc)), ("z0,c,1", "OK"),
            # It steps over anything with an ED prefix in this way, even RETI.
            ("i2", stop(5, 0xf000, 6)), ("D", "OK"))

    def test_setting_a_register_keeps_the_one_that_it_does_not_know(self):
        self.ask("s")
        wanted = {**self.registers(), "hl": "0700"}
        self.assertNotEqual(wanted["ir"], "0000")
        self.replay(("G" + "".join({**wanted, "ir": "0000"}.values()), "OK"))
        self.assertEqual(self.registers(), wanted)

    def test_an_upload_fits_its_own_buffer(self):
        size = int(re.search(r"PacketSize=(\d+);", self.features)[1])  # It reads this as decimal.
        count = (size - 16) // 2
        packet = f"M4000,{count:x}:" + "5a" * count
        self.assertLess(len(harness.rsp_frame(packet)), self.BUFFER_SIZE)
        self.replay((packet, "OK"), (f"m{0x4000 + count - 1:x},2", "5a00"))
