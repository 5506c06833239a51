"""`serve --gdb stdio`, as the real gdb starts it with `target remote | COMMAND`."""

import json
import shlex

import gdb_driver
import harness

PROGRAM = """\
start:  ld e, '!'
        ld c, 2
        call 5
again:  inc hl                  ; @again
        jr again
"""


class Stdio(gdb_driver.TestCase):
    def setUp(self):
        super().setUp()
        self.source = (" org 0x100\n" + PROGRAM).splitlines()
        program = self.assemble("\n".join(self.source) + "\n", "card", ".com")
        self.arguments = ["serve", "--gdb", "stdio", str(program), "--machine", "z80"]

    def start(self, kind="remote"):
        self.gdb = gdb_driver.Gdb(self.folder)
        self.addCleanup(self.gdb.close)
        self.gdb("set confirm off")
        command = shlex.join([harness.Z80DBG, *self.arguments])
        self.gdb(f"target {kind} | {command} 2>log; echo $? >status")

    def assert_ends_clean(self):
        status = self.folder / "status"
        ending = harness.wait_for(lambda: status.exists() and status.read_text(), "the end")
        self.assertEqual(ending, "0\n")
        [line] = (self.folder / "log").read_text().splitlines()
        self.assertEqual(json.loads(line)["machines"], [{"name": "z80", "gdb": "stdio"}])

    def test_output_a_breakpoint_ctrl_c_and_quit(self):
        self.start()
        self.gdb("tbreak again")
        self.assertEqual(self.assert_stops_at("continue", "again").count("!"), 1)
        self.assertIn("SIGINT", self.gdb.continue_and_interrupt())
        self.gdb.start("quit")
        self.assert_ends_clean()

    def test_every_way_of_leaving_ends_the_server(self):
        for command in ("kill", "detach", "disconnect"):
            self.start()
            self.gdb(command)
            self.assert_ends_clean()
            (self.folder / "status").unlink()

    def test_extended_mode_outlives_a_kill_but_not_gdb(self):
        self.start("extended-remote")
        self.gdb("break again")
        self.gdb("kill")
        self.assert_stops_at("run", "again")
        self.gdb.process.kill()
        self.assert_ends_clean()

    def test_standard_output_has_only_packets(self):
        result = self.z80dbg(*self.arguments, "--ready-file", "ready",
                             stdin=harness.rsp_frame("m100,2").decode())
        self.assertEqual(result.stdout, "+" + harness.rsp_frame("1e21").decode())
        self.assertEqual(result.stderr, (self.folder / "ready").read_text())

    def test_empty_input_ends_the_server(self):
        self.assertEqual(self.z80dbg(*self.arguments).stdout, "")

    def test_nothing_else_may_have_the_streams(self):
        for option, value in (("--serial", "stdio"), ("--printer", "/dev/stdout")):
            result = self.z80dbg("serve", "--machine", "nc100", "--gdb", "stdio", option, value,
                                 status=2)
            self.assertRegex(result.stderr, rf"{value}: .*gdb has")
            self.assertEqual(result.stdout, "")
