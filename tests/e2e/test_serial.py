"""--serial, with an NC100 program that answers each byte with the next value."""

import os
import select
import socket
import subprocess

import harness
from test_run import CARD

ANSWER = CARD + """
        di
        ld a,0x87               ; 19200 baud, with the UART and its line driver on.
        out (0x30),a
        xor a
        out (0xc1),a
        out (0xc1),a
        out (0xc1),a
        ld a,0x40               ; Reset, then 8N1 with both directions enabled.
        out (0xc1),a
        ld a,0x4e
        out (0xc1),a
        ld a,0x37
        out (0xc1),a
        ld a,'>'
send:   out (0xc0),a
wait:   in a,(0xc1)
        cpl
        and 3
        jr nz,wait
        in a,(0xc0)
        inc a
        jr send
"""

EVERY_BYTE = bytes(range(256))


def answers(data):
    return bytes((byte + 1) % 256 for byte in data)


def read_exactly(file, count):
    data = b""
    while len(data) < count and select.select([file], [], [], harness.PATIENCE)[0]:
        if not (piece := os.read(file, count - len(data))):
            break
        data += piece
    return data


class Serial(harness.TestCase):
    def setUp(self):
        super().setUp()
        self.program = self.assemble(ANSWER)

    def serve_running(self, destination):
        server = self.serve(self.program, "--serial", destination, "--speed", "max")
        server.connect().send("c")
        return server

    def test_a_file_takes_the_output(self):
        self.z80dbg("run", self.program, "--serial", "out", "--seconds", "0.1")
        self.assertEqual((self.folder / "out").read_bytes(), b">")

    def test_stdio_from_a_file_loses_nothing(self):
        data = EVERY_BYTE * 40
        with self.write("in", data).open("rb") as source:
            result = subprocess.run(
                [harness.Z80DBG, "run", self.program, "--serial", "stdio", "--seconds", "12"],
                stdin=source, capture_output=True, timeout=harness.PATIENCE, check=True)
        self.assertEqual(result.stdout[:len(data) + 1], b">" + answers(data))

    def test_stdio_from_a_pipe(self):
        with self.serve_running("stdio") as server:
            server.process.stdin.write(b"HAL")
            self.assertEqual(read_exactly(server.process.stdout.fileno(), 4), b">IBM")

    def test_tcp_keeps_early_output_and_answers_a_peer_that_has_finished(self):
        data = EVERY_BYTE * 80
        with self.serve_running("tcp:0") as server:
            address = ("127.0.0.1", server.ready["machines"][0]["serial"])
            with socket.create_connection(address) as peer:
                peer.sendall(data)
                peer.shutdown(socket.SHUT_WR)
                self.assertEqual(read_exactly(peer.fileno(), len(data) + 1), b">" + answers(data))
            with socket.create_connection(address) as peer:
                peer.sendall(b"HAL")
                self.assertEqual(read_exactly(peer.fileno(), 3), b"IBM")
                with socket.create_connection(address) as second:
                    self.assertEqual(read_exactly(second.fileno(), 1), b"")
                server.wait_for_log("already has a peer")

    def test_a_pty_passes_every_byte_and_can_be_reopened(self):
        with self.serve_running("pty") as server:
            for greeting in (b">", b""):
                terminal = os.open(server.ready["machines"][0]["serial"], os.O_RDWR | os.O_NOCTTY)
                os.write(terminal, EVERY_BYTE)
                received = read_exactly(terminal, len(greeting) + len(EVERY_BYTE))
                os.close(terminal)
                self.assertEqual(received, greeting + answers(EVERY_BYTE))

    def test_a_terminal_device_works_both_ways(self):
        near, far = os.openpty()
        self.addCleanup(os.close, near)
        self.addCleanup(os.close, far)
        with self.serve_running(os.ttyname(far)):
            os.write(near, b"HAL")
            self.assertEqual(read_exactly(near, 4), b">IBM")

    def test_bad_destinations(self):
        for destination, message in (("tcp:x", "is not [HOST:]PORT"), ("gone/out", "cannot write")):
            result = self.z80dbg("run", self.program, "--serial", destination, status=2)
            self.assertIn(message, result.stderr)
