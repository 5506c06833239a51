"""`z80dbg serve`: its ready line, its connections and how it ends."""

import random
import signal
import socket
import struct
import subprocess

import harness
from test_run import ECHO_KEYS, GREETER

MAX_CONNECTIONS = 32
STOP_REPLY = r"^T[0-9a-f]{2}"


class Serve(harness.TestCase):
    def setUp(self):
        super().setUp()
        self.program = self.assemble(GREETER.format(ending="jr after"), extension=".com")

    def assert_serving(self, server):
        with server.connect() as client:
            self.assertEqual(client.request("m100,1"), "11")

    def test_the_ready_line_is_exact_and_alone_on_stdout(self):
        with self.serve(self.program, "--ready-file", "ready.json") as server:
            line = '{"event":"ready","machines":[{"name":"z80","gdb":%d}]}\n' % server.port
            self.assertEqual(server.ready_line, line)
            self.assertEqual((self.folder / "ready.json").read_text(), line)
            server.connect().send("c")
            server.wait_for_log("Hello, world\n")
            server.stop()
            self.assertEqual(server.process.stdout.read(), b"")
            self.assertNotIn("warning", server.log)

    def test_signals_end_it_cleanly_while_it_runs(self):
        for number in (signal.SIGINT, signal.SIGTERM):
            with self.serve(self.program, "--speed", "max") as server:
                server.connect().send("c")
                server.wait_for_log("Hello")
                server.stop(number)

    def test_an_interrupt_is_answered_at_either_speed(self):
        for speed in ("real", "max"):
            with self.serve(self.program, "--speed", speed) as server:
                client = server.connect()
                client.send("c")
                server.wait_for_log("Hello")
                client.interrupt()
                self.assertRegex(client.reply(), "^T02")
                self.assertRegex(client.request("s"), "^T05")

    def test_once_ends_with_the_first_debugger_but_not_with_a_probe(self):
        for last_packet in ("D", "k", "?"):
            with self.serve(self.program, "--once") as server:
                server.connect().close()
                with server.connect() as client:
                    self.assertRegex(client.request("?"), STOP_REPLY)
                    client.send(last_packet)
                server.wait()

    def test_a_port_in_use(self):
        with self.serve(self.program) as server:
            result = self.z80dbg("serve", self.program, "--gdb", server.port, status=2)
            self.assertIn(f"127.0.0.1:{server.port}: address already in use", result.stderr)
            self.assertEqual(result.stdout, "")

    def test_an_unwritable_ready_file(self):
        result = self.z80dbg("serve", self.program, "--gdb=0", "--ready-file=gone/a", status=2)
        self.assertIn("gone/a: cannot write", result.stderr)
        self.assertEqual(result.stdout, "")

    def test_a_warning_off_loopback(self):
        with self.serve(self.program, "--gdb", "0.0.0.0:0") as server:
            self.assertRegex(server.log, r"warning: gdb listens on 0\.0\.0\.0:\d+")

    def test_a_second_gdb_is_told_why_it_is_refused(self):
        with self.serve(self.program) as server:
            first = server.connect()
            first.request("?")
            second = subprocess.run(
                ["gdb-multiarch", "-nx", "-batch", "-ex", f"target remote 127.0.0.1:{server.port}"],
                capture_output=True, text=True, timeout=harness.PATIENCE)
            self.assertIn("another debugger is connected", second.stderr)
            self.assertEqual(first.request("m100,1"), "11")

    def test_reconnecting_at_once_is_never_refused(self):
        with self.serve(self.program) as server:
            for _ in range(100):
                with server.connect() as client:
                    self.assertEqual(client.request("m100,1"), "11")
                    client.send_raw(b"+")

    def test_a_dropped_client(self):
        with self.serve(self.program) as server:
            for unfinished in (b"$m10", harness.rsp_frame("c"), harness.rsp_frame("m0,ffff")):
                with server.connect() as client:
                    client.request("?")
                    client.send_raw(unfinished)
                    reset_on_close = struct.pack("ii", 1, 0)
                    client.socket.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, reset_on_close)
                self.assert_serving(server)
            self.assertIn("gdb: disconnected", server.log)

    def test_malformed_packets(self):
        with self.serve(self.program) as server:
            with server.connect() as client:
                client.send_raw(b"$m100,1#00")
                self.assertEqual(client.read_byte(), b"-")
                self.assertRegex(client.request("mzz"), "^E")
                noise = random.Random(1).randbytes(20000).replace(b"$", b"")
                client.send_raw(noise.replace(b"\x03", b"").replace(b"-", b""))
                self.assertEqual(client.request("m100,1"), "11")
            with server.connect() as client:
                client.send_raw(b"$" + b"m" * 140000)
                server.wait_for_log("dropped a connection: .*limit")
            self.assert_serving(server)

    def test_an_http_request_is_dropped_and_does_not_count_for_once(self):
        with self.serve(self.program, "--once") as server:
            client = server.connect()
            client.send_raw(b"POST / HTTP/1.1\r\n\r\n" + harness.rsp_frame("M100,1:00"))
            self.assertEqual(client.read_until_closed(), b"")
            self.assertIn("HTTP", server.log)
            self.assert_serving(server)
            server.wait()

    def test_the_oldest_idle_connection_makes_way_at_the_limit(self):
        with self.serve(self.program) as server:
            clients = [server.connect() for _ in range(MAX_CONNECTIONS + 1)]
            self.assertEqual(clients[0].read_until_closed(), b"")
            self.assertEqual(clients[-1].request("m100,1"), "11")

    def test_a_client_that_never_reads_is_dropped(self):
        with self.serve(self.program) as server:
            server.connect().send_raw(harness.rsp_frame("m0,ffff") * 300)
            server.wait_for_log("16 MiB of output unread")
            self.assert_serving(server)

    def test_the_root_confines_clients_but_not_the_command_line(self):
        card = self.assemble(ECHO_KEYS, stem="card")
        inside = self.folder / "inside"
        inside.mkdir()
        with self.serve(card, "--root", inside, "--printer", "paper") as server:
            client = server.connect()
            self.assertIn("c220", client.monitor("print main").lower())
            self.assertIn("is outside", client.monitor("screenshot outside.png"))
            client.monitor("screenshot inside/a.png")
        self.assertEqual(list(self.folder.rglob("*.png")), [inside / "a.png"])

    def test_the_root_is_the_working_folder_unless_given(self):
        card = self.assemble(ECHO_KEYS, stem="card")
        (self.folder / "work").mkdir()
        with harness.Server([card], self.folder / "work") as server:
            self.assertIn("is outside", server.connect().monitor("screenshot ../a.png"))
