"""The debug adapter on unusual streams, and sharing a machine with the real gdb.

Its requests are tested in dap/vscode/test.
"""

import json
import re
import socket
import subprocess
import unittest

import gdb_driver
import harness

PROGRAM = """\
start:  ld b, 1         ; @start
        ld b, 2         ; @two
        ld b, 3         ; @three
        ld b, 4         ; @four
spin:   jr spin         ; @spin
"""


def frame(seq, command, **arguments):
    text = json.dumps({"seq": seq, "type": "request", "command": command, "arguments": arguments})
    return b"Content-Length: %d\r\n\r\n%s" % (len(text), text.encode())


def read_message(stream):
    length = re.fullmatch(rb"Content-Length: (\d+)\r\n\r\n", stream.readline() + stream.readline())
    return json.loads(stream.read(int(length[1])))


class DapClient:
    def __init__(self, connection):
        connection.settimeout(harness.PATIENCE)
        self.stream = connection.makefile("rwb")
        connection.close()
        self.seq = 0
        self.unread = []

    def take(self, key, value):
        while not (found := [message for message in self.unread if message.get(key) == value]):
            self.unread.append(read_message(self.stream))
        self.unread.remove(found[0])
        return found[0]

    def ask(self, command, **arguments):
        self.seq += 1
        self.stream.write(frame(self.seq, command, threadId=1, **arguments))
        self.stream.flush()
        response = self.take("request_seq", self.seq)
        if not response["success"]:
            raise AssertionError(response)
        return response.get("body")

    def event(self, name):
        return self.take("event", name).get("body")

    def line(self):
        return self.ask("stackTrace")["stackFrames"][0]["line"]


class Streams(harness.TestCase):
    def test_files(self):
        requests = self.write("in", frame(1, "initialize") + frame(2, "threads"))
        with requests.open("rb") as stdin, (self.folder / "out").open("w+b") as stdout:
            subprocess.run([harness.Z80DBG, "dap"], stdin=stdin, stdout=stdout, check=True,
                           timeout=harness.PATIENCE)
            stdout.seek(0)
            self.assertEqual([read_message(stdout)["request_seq"] for _ in range(2)], [1, 2])
            self.assertEqual(stdout.read(), b"")

    def test_one_socket_for_both_and_a_printer_on_stdout(self):
        program = self.assemble("org 0x100\nld e, 'P'\nld c, 5\njp 5\n", extension=".com")
        ours, theirs = socket.socketpair()
        with theirs:
            adapter = subprocess.Popen([harness.Z80DBG, "dap"], stdin=theirs, stdout=theirs,
                                       stderr=subprocess.PIPE)
        with adapter:
            client = DapClient(ours)
            with client.stream:
                client.ask("initialize")
                client.ask("launch", program=str(program), machine="z80", printer="/dev/stdout")
                client.ask("configurationDone")
                client.event("terminated")
                client.ask("disconnect")
            self.assertEqual(adapter.stderr.read(), b"P")
        self.assertEqual(adapter.returncode, 0)

    def test_the_launch_is_not_on_the_command_line(self):
        for arguments in (["program.bin"], ["--machine", "z80"]):
            result = self.z80dbg("dap", *arguments, status=2)
            self.assertIn("launch request", result.stderr)
            self.assertEqual(result.stdout, "")


class SharingWithGdb(gdb_driver.TestCase):
    def setUp(self):
        super().setUp()
        self.debug(PROGRAM, "--machine", "z80", "--dap", "0")
        self.dap = DapClient(socket.create_connection(("127.0.0.1", self.server.ready["dap"])))
        self.addCleanup(self.dap.stream.close)
        self.dap.ask("initialize")
        self.dap.ask("attach")
        self.dap.ask("configurationDone")
        self.assertEqual(self.dap.event("stopped")["reason"], "entry")

    def dap_breaks_at(self, *names):
        self.dap.ask("setBreakpoints", source={"path": str(self.folder / "card.asm")},
                     breakpoints=[{"line": self.line(name)} for name in names])

    def dap_runs(self, command):
        self.dap.ask(command)
        return self.dap.event("stopped")["reason"]

    def test_dap_sees_gdb_run_and_stop(self):
        self.gdb(f"break card.asm:{self.line('three')}")
        self.dap_breaks_at()
        self.assertIn("Breakpoint 1,", self.assert_stops_at("continue", "three"))
        self.dap.event("continued")
        self.assertFalse(self.dap.event("stopped").get("hitBreakpointIds"))
        self.assertEqual(self.dap.line(), self.line("three"))

    def test_a_dap_breakpoint_stops_gdb_even_as_it_steps_off_its_own(self):
        self.gdb(f"break card.asm:{self.line('two')}")
        self.dap_breaks_at("three")
        self.assert_stops_at("continue", "two")
        self.assertIn("another debugger's breakpoint", self.assert_stops_at("continue", "three"))

    def test_a_dap_pause_stops_gdb(self):
        self.run_to("spin")
        self.dap.event("continued")
        self.gdb.start("continue")
        self.dap.event("continued")
        self.dap.ask("pause")
        self.assertRegex(self.gdb.finish(), r"(?s)Another debugger paused.*SIGINT.*@spin")

    def test_gdb_catches_up_without_running(self):
        self.gdb("break start")
        for command, name in (("continue", "two"), ("next", "three"), ("stepi", "four")):
            self.dap_runs("next")
            self.assertIn("Nothing was run", self.assert_stops_at(command, name))
            self.assertEqual(self.dap.line(), self.line(name))
        self.assertNotIn("Nothing was run", self.assert_stops_at("next", "spin"))

    def test_gdb_writes_no_stale_register(self):
        self.dap_runs("next")
        self.assertIn("type stepi to catch up", self.gdb("set $pc = $pc + 4"))
        self.assert_stops_at("stepi", "two")
        self.gdb("set $pc = $pc + 4")
        self.assertEqual(self.dap.line(), self.line("four"))

    def test_gdb_joins_a_run_that_dap_began(self):
        self.dap.ask("continue")
        self.assertIn("SIGINT", self.gdb.continue_and_interrupt())
        self.assertEqual(self.dap.event("stopped")["reason"], "pause")

    def test_gdb_leaves_the_machine_stopped_for_dap(self):
        self.run_to("three")
        self.gdb("detach")
        self.server.wait_for_log("gdb: disconnected")
        self.assertEqual(self.dap.line(), self.line("three"))

    def test_dap_hears_of_a_kill(self):
        self.dap_runs("next")
        self.gdb("set confirm off")
        self.gdb("kill")
        self.assertEqual(self.dap.event("stopped")["reason"], "entry")
        self.assertEqual(self.dap.line(), self.line("start"))


if __name__ == "__main__":
    unittest.main()
