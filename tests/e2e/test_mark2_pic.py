"""--pic-port: the Mark 2 supervisor's debug protocol, as a host tool sees it."""

import functools
import operator
import os
import socket

import harness
from test_serial import read_exactly

READ, WRITE, READ_BLOCK, WRITE_BLOCK, IN, OUT, UPDATE_BIOS, DO = range(2, 10)
HOLD_RESET, HOLD_BUS, RELEASE, SYSTEM_RESET = range(1, 5)

# The byte at 4000 says which code is running.
BIOS = """
loop:   ld a,0x11
        ld (0x4000),a
        jr loop
"""


def marker_program(value):
    return bytes([0x3E, value, 0x32, 0x00, 0x40, 0x18, 0xF9])


def packet(code, data):
    body = bytes([code, len(data), *data])
    return body + bytes([functools.reduce(operator.xor, body)])


class OverTcp(harness.TestCase):
    destination = "tcp:0"

    def open_line(self, place):
        peer = socket.create_connection(("127.0.0.1", place))
        self.addCleanup(peer.close)
        return peer.fileno()

    def setUp(self):
        super().setUp()
        server = self.enterContext(self.serve(
            "--machine", "mark2", "--rom", self.assemble(BIOS), "--pic-port", self.destination))
        self.line = self.open_line(server.ready["machines"][0]["picPort"])
        self.gdb = server.connect()

    def ask(self, code, *data, reply_code=None):
        os.write(self.line, packet(code, data))
        head = read_exactly(self.line, 2)
        rest = read_exactly(self.line, head[1] + 1)
        self.assertEqual(head + rest, packet(reply_code or code, rest[:-1]))
        return rest[:-1]

    def wait_for_marker(self, value):
        harness.wait_for(lambda: self.ask(READ, 0x40, 0) == bytes([value]), f"marker {value:#x}")

    def test_memory_and_ports_while_stopped(self):
        data = bytes(range(251))
        self.ask(WRITE_BLOCK, 0x50, 0, *data)
        self.assertEqual(self.gdb.request("m5000,fb"), data.hex())
        self.assertEqual(self.gdb.request("M5000,1:ff"), "OK")
        self.assertEqual(self.ask(READ_BLOCK, 0x50, 0, 251), b"\xff" + data[1:])
        for byte in (0x0B, 7, 0x5A, 0x0A, 7):  # Write an EEPROM byte, and ask for it back.
            self.ask(OUT, 0, 2, byte)
        self.assertEqual(self.ask(IN, 0, 2), b"\x5a")
        self.assertEqual(self.ask(DO, 5, reply_code=0x49), b"\x00\x09\x05")

    def test_loading_ram_under_reset_while_running(self):
        self.gdb.send("c")
        self.wait_for_marker(0x11)
        self.ask(DO, HOLD_RESET)
        self.ask(WRITE_BLOCK, 0, 0, *marker_program(0x22))
        self.assertEqual(self.ask(READ, 0x40, 0), b"\x11")
        self.ask(DO, RELEASE)
        self.wait_for_marker(0x22)
        self.ask(DO, SYSTEM_RESET)
        self.wait_for_marker(0x11)

    def test_holding_the_bus_stops_the_program(self):
        self.gdb.send("c")
        self.ask(DO, HOLD_BUS)
        self.ask(WRITE, 0x40, 0, 0x77)
        for _ in range(20):
            self.assertEqual(self.ask(READ, 0x40, 0), b"\x77")
        self.ask(DO, RELEASE)
        self.wait_for_marker(0x11)

    def test_a_new_bios_runs_after_a_system_reset(self):
        self.gdb.send("c")
        self.ask(UPDATE_BIOS, 0, 0, *marker_program(0x33).ljust(128, b"\0"))
        self.ask(UPDATE_BIOS, 1, 0, *range(128))
        self.assertEqual(self.ask(READ_BLOCK, 0, 0, 7), marker_program(0x11))
        self.ask(DO, SYSTEM_RESET)
        self.wait_for_marker(0x33)
        self.assertEqual(self.ask(READ_BLOCK, 0x80, 0, 128), bytes(range(128)))


class OverPty(OverTcp):
    destination = "pty"

    def open_line(self, place):
        terminal = os.open(place, os.O_RDWR | os.O_NOCTTY)
        self.addCleanup(os.close, terminal)
        return terminal
