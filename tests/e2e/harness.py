"""What the end-to-end tests share: a scratch folder, the assembler, the program and a server.

    class Example(harness.TestCase):
        def test_step(self):
            program = self.assemble("nop\\nhalt\\n")
            with self.serve(program, "--machine", "z80") as server:
                self.assertTrue(server.connect().request("s").startswith("T05"))
"""

import json
import os
import re
import select
import signal
import socket
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
Z80DBG = str(Path(os.environ.get("Z80DBG", SOURCE / "build" / "z80dbg")).resolve())

# Only a hang takes this long, even under the sanitizers on a busy machine.
PATIENCE = 60

SANITIZER_REPORT = re.compile(r"Sanitizer|runtime error:")


def wait_for(condition, what):
    """Polls until `condition` returns something true, and returns that."""
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise AssertionError(f"gave up waiting for {what}")
        time.sleep(0.01)
    return result


def check_no_sanitizer_report(log):
    if SANITIZER_REPORT.search(log):
        raise AssertionError(f"a sanitizer reported:\n{log}")


def rsp_frame(payload):
    data = payload.encode("latin-1") if isinstance(payload, str) else payload
    return b"$%s#%02x" % (data, sum(data) % 256)


class RspClient:
    """Speaks raw packets. Payloads are Latin-1 text, and it sends no acknowledgements."""

    def __init__(self, port):
        self.socket = socket.create_connection(("127.0.0.1", port), timeout=PATIENCE)
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.pending = b""
        self.console = ""  # The text of every O packet that reply() has passed over.

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()

    def close(self):
        self.socket.close()

    def send_raw(self, data):
        self.socket.sendall(data)

    def send(self, payload):
        self.send_raw(rsp_frame(payload))

    def interrupt(self):
        self.send_raw(b"\x03")

    def _fill(self):
        data = self.socket.recv(65536)
        if not data:
            raise ConnectionError(f"the server closed the connection after {self.pending!r}")
        self.pending += data

    def read_byte(self):
        if not self.pending:
            self._fill()
        byte, self.pending = self.pending[:1], self.pending[1:]
        return byte

    def read_packet(self):
        """The next payload, with its checksum checked and its escapes left in."""
        while not (match := re.match(rb"[+-]*\$([^#]*)#(..)", self.pending, re.DOTALL)):
            self._fill()
        self.pending = self.pending[match.end():]
        if int(match[2], 16) != sum(match[1]) % 256:
            raise AssertionError(f"bad checksum in {match[0]!r}")
        return match[1].decode("latin-1")

    def reply(self):
        """The next payload that is not console output."""
        while re.fullmatch(r"O([0-9a-fA-F]{2})+", packet := self.read_packet()):
            self.console += bytes.fromhex(packet[1:]).decode(errors="replace")
        return packet

    def request(self, payload):
        self.send(payload)
        return self.reply()

    def monitor(self, command):
        """What a monitor command prints."""
        self.console = ""
        last = self.request("qRcmd," + command.encode().hex())
        if re.fullmatch(r"([0-9a-fA-F]{2})+", last):
            self.console += bytes.fromhex(last).decode(errors="replace")
        return self.console

    def read_until_closed(self):
        """Everything that arrives before the server ends the connection."""
        try:
            while True:
                self._fill()
        except ConnectionError:
            data, self.pending = self.pending, b""
            return data


class Server:
    """`z80dbg serve`, on a free port unless told otherwise. Leaving it checks for a clean end."""

    def __init__(self, arguments, folder):
        arguments = [str(argument) for argument in arguments]
        if not any(re.match(r"--(gdb|config)(=|$)", argument) for argument in arguments):
            arguments += ["--gdb", "0"]
        self.clients = []
        self.log_file = tempfile.NamedTemporaryFile()
        self.process = subprocess.Popen(
            [Z80DBG, "serve", *arguments], cwd=folder, bufsize=0,
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self.log_file)
        readable, _, _ = select.select([self.process.stdout], [], [], PATIENCE)
        self.ready_line = self.process.stdout.readline().decode() if readable else ""
        if not self.ready_line:
            log = self.log
            self._release()
            raise AssertionError(f"the server did not start:\n{log}")
        self.ready = json.loads(self.ready_line)
        self.port = self.ready["machines"][0].get("gdb")

    def __enter__(self):
        return self

    def __exit__(self, failure, *_):
        try:
            if failure is None:
                self.stop()
            else:
                check_no_sanitizer_report(self.log)
        finally:
            self._release()

    @property
    def log(self):
        """What the server has written to stderr so far."""
        return Path(self.log_file.name).read_text(errors="replace")

    def wait_for_log(self, pattern):
        return wait_for(lambda: re.search(pattern, self.log), f"/{pattern}/ in the log")

    def connect(self, name=None):
        """Connects to the gdb port of the machine with that name, or else of the first."""
        ports = {machine["name"]: machine.get("gdb") for machine in self.ready["machines"]}
        self.clients.append(RspClient(ports[name] if name else self.port))
        return self.clients[-1]

    def wait(self):
        """Waits for the server to end by itself, and checks that it ended well."""
        status = self.process.wait(PATIENCE)
        check_no_sanitizer_report(self.log)
        if status != 0:
            raise AssertionError(f"the server ended with status {status}:\n{self.log}")

    def stop(self, signal_number=signal.SIGTERM):
        self.process.send_signal(signal_number)
        self.wait()

    def _release(self):
        for client in self.clients:
            client.close()
        self.process.kill()
        self.process.wait()
        for file in (self.process.stdin, self.process.stdout, self.log_file):
            file.close()


class TestCase(unittest.TestCase):
    """Gives each test a scratch folder, `self.folder`, in which everything runs."""

    def setUp(self):
        scratch = tempfile.TemporaryDirectory(prefix="z80dbg-")
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name).resolve()

    def write(self, name, contents):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(contents.encode() if isinstance(contents, str) else contents)
        return path

    def assemble(self, source, stem="program", extension=".bin"):
        """Makes STEM.asm, .bin, .lst and .lbl with z80asm, and returns the binary's path."""
        self.write(f"{stem}.asm", source)
        result = subprocess.run(
            ["z80asm", "-o", stem + extension, f"--list={stem}.lst", f"--label={stem}.lbl",
             f"{stem}.asm"], cwd=self.folder, capture_output=True, text=True, timeout=PATIENCE)
        self.assertEqual(result.returncode, 0, result.stderr)
        return self.folder / (stem + extension)

    def z80dbg(self, *arguments, status=0, stdin="", env=None):
        """Runs the program to its end, checks its status, and returns the CompletedProcess."""
        result = subprocess.run(
            [Z80DBG, *map(str, arguments)], cwd=self.folder, input=stdin, capture_output=True,
            encoding="utf-8", errors="replace", timeout=PATIENCE, env=env)
        check_no_sanitizer_report(result.stderr)
        self.assertEqual(result.returncode, status, result.stdout + result.stderr)
        return result

    def serve(self, *arguments):
        """A Server, for use in a `with` statement."""
        return Server(arguments, self.folder)
