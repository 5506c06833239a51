"""Clients and pipes that misbehave harm nobody else."""

import json
import os
import random
import socket
import struct
import subprocess
import sys
from pathlib import Path

import harness
import test_hardening
from test_dap import frame
from test_serve import MAX_CONNECTIONS

RESET_ON_CLOSE = struct.pack("ii", 1, 0)

CONSOLE, PRINTER = 2, 5

# Gives a BDOS function `count` thousand escapes, each of which is four characters in the log.
FLOOD = """
        org 0x100
        ld hl,{count} * 4
outer:  ld b,250
inner:  push hl
        push bc
        ld e,27
        ld c,{function}
        call 5
        pop bc
        pop hl
        djnz inner
        dec hl
        ld a,h
        or l
        jr nz,outer
        ret
"""


class Clients(test_hardening.TestCase):
    def cycle(self, server, choices, count):
        openings = {server.port: harness.rsp_frame("qSupported") + harness.rsp_frame("Z0,100,1"),
                    server.ready["dap"]: frame(1, "initialize") + frame(2, "attach")}
        for number in range(count):
            port, data = choices.choice(list(openings.items()))
            with socket.create_connection(("127.0.0.1", port), harness.PATIENCE) as peer:
                peer.sendall(data[:choices.choice([0, len(data), choices.randrange(len(data))])])
                if number % 8 == 0:
                    # Waiting for the server to hang up keeps it from falling behind.
                    peer.shutdown(socket.SHUT_WR)
                    while peer.recv(65536):
                        pass
                elif number % 8 > 1:
                    peer.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, RESET_ON_CLOSE)

    def test_10000_dropped_connections_leak_nothing(self):
        choices = random.Random(1)
        with self.serve(self.spinner(), "--dap", "0") as server:
            process = Path(f"/proc/{server.process.pid}")
            if not process.exists():
                self.skipTest("there is no /proc to count descriptors in")

            def cycle_and_measure(count):
                self.cycle(server, choices, count)
                harness.wait_for(lambda: len(os.listdir(process / "fd")) <= at_rest, "the closes")
                return int((process / "statm").read_text().split()[1]) * os.sysconf("SC_PAGESIZE")

            at_rest = len(os.listdir(process / "fd"))
            warm = cycle_and_measure(1000)
            growth = cycle_and_measure(9000) - warm
            # AddressSanitizer holds on to freed memory, and looks for leaks itself at the end.
            if b"__asan_init" in Path(harness.Z80DBG).read_bytes():
                print("memory is left to LeakSanitizer", file=sys.stderr)
            else:
                self.assertLess(growth, 4 * test_hardening.MIB)
            self.assertEqual(server.connect().request("m100,1"), "11")

    def test_a_byte_at_a_time(self):
        with self.serve(self.spinner(), "--dap", "0") as server:
            gdb, editor, slow = server.connect(), self.dap(server), self.raw_dap(server)
            editor.ask("attach")
            for client, data in ((slow, frame(1, "initialize")),
                                 (gdb, harness.rsp_frame("m100,1"))):
                for byte in data:
                    client.send_raw(bytes([byte]))
                    editor.ask("threads")
            self.assertEqual((gdb.reply(), slow.read_byte()), ("11", b"C"))

    def test_a_client_that_stops_reading_does_not_hold_a_shared_machine(self):
        request = frame(3, "readMemory", memoryReference="0x0", count=0x10000)
        with self.serve(self.spinner(), "--dap", "0") as server:
            gdb, deaf = server.connect(), self.raw_dap(server)
            gdb.request("?")
            deaf.send_raw(frame(1, "initialize") + frame(2, "attach") + request * 150)
            server.wait_for_log("dap: connected")
            self.assertRegex(gdb.request("s"), "^T05")
            server.wait_for_log("it has stopped reading")

    def test_idle_connections_lock_nobody_out(self):
        with self.serve(self.spinner(), "--dap", "0") as server:
            editor = self.dap(server)
            for number in range(2 * MAX_CONNECTIONS):
                server.connect().send_raw(b"$m" * (number % 2))
                harness.wait_for(lambda: server.log.count("gdb: connected") == (number + 1) // 2,
                                 "the server to hear it")
                self.raw_dap(server).send_raw(b"Content-" * (number % 2))
            self.dap(server).ask("attach")
            self.assertEqual(server.connect().request("m100,1"), "11")
            editor.ask("attach")

    def test_clients_that_have_been_answered_keep_their_places(self):
        with self.serve(self.spinner(), "--dap", "0") as server:
            editors = [self.dap(server) for _ in range(MAX_CONNECTIONS)]
            self.assertEqual(self.raw_dap(server).read_until_closed(), b"")
            server.wait_for_log(f"{MAX_CONNECTIONS} are open already")
            editors[0].ask("attach")


class Pipes(test_hardening.TestCase):
    def flood(self, function, count, *options):
        """A server whose program has ended, with nobody reading its stdout or stderr."""
        program = self.assemble(FLOOD.format(function=function, count=count), extension=".com")
        process = subprocess.Popen(
            [harness.Z80DBG, "serve", program, "--gdb=0", "--speed=max", "--history=0", *options],
            stdout=subprocess.PIPE, stderr=subprocess.PIPE, bufsize=0)
        self.addCleanup(process.communicate)
        self.addCleanup(process.kill)
        port = json.loads(process.stdout.readline())["machines"][0]["gdb"]
        with harness.RspClient(port) as client:
            self.assertRegex(client.request("c"), "^[TW]")
        return process

    def test_an_unread_log_stalls_neither_the_server_nor_its_end(self):
        process = self.flood(CONSOLE, 100)
        process.terminate()
        self.assertEqual(process.wait(harness.PATIENCE), 0)

    def test_a_late_reader_loses_nothing_within_the_limit(self):
        process = self.flood(PRINTER, 200, "--printer", "/dev/stdout")
        process.terminate()
        self.assertEqual(process.communicate(timeout=harness.PATIENCE)[0], b"\x1b" * 200 * 1000)
        self.assertEqual(process.returncode, 0)

    def test_what_is_dropped_is_reported(self):
        for arguments, status, warning in (
                ((CONSOLE, 400), 0, b"bytes were dropped here"),
                ((PRINTER, 1500, "--printer", "/dev/stdout"), 2, b"output is being dropped")):
            process = self.flood(*arguments)
            process.terminate()
            log = process.communicate(timeout=harness.PATIENCE)[1]
            self.assertTrue(warning in log, log[-200:])
            self.assertEqual(process.returncode, status)
