"""`target extended-remote` in the real gdb."""

import gdb_driver
from test_gdb_reload import NEW, OLD


class Extended(gdb_driver.TestCase):
    def setUp(self):
        super().setUp()
        self.debug(OLD)

    def connect(self):
        self.gdb = gdb_driver.Gdb(self.folder)
        self.addCleanup(self.gdb.close)
        self.gdb("set confirm off")
        self.gdb(f"target extended-remote 127.0.0.1:{self.server.port}")
        self.entry = self.gdb.value("$pc")

    def rebuild(self, source):
        self.assemble(source, "card")
        self.source = source.splitlines()

    def test_run_again_after_a_stop_a_kill_and_an_exit(self):
        self.gdb("break work")
        for ending, sign in (("next", "ld (count)"), ("kill", "killed"), ("continue", "exited")):
            self.assertNotIn("new program", self.assert_stops_at("run", "work"))
            self.assertEqual((self.gdb.value("$a"), self.gdb.value("count")), (1, 0))
            self.assertIn(sign, self.gdb(ending))
        self.assert_stops_at("run", "work")
        self.assertEqual(self.server.log.count("gdb: connected"), 1)

    def test_a_breakpoint_deleted_after_the_exit_is_gone(self):
        self.gdb("break *0x9000")
        self.gdb("break work")
        self.gdb("ignore 2 5")
        self.assertIn("exited normally", self.gdb("run"))
        self.gdb("delete")
        self.assertIn("exited normally", self.gdb("run"))

    def test_starti_and_start_stop_at_the_entry(self):
        for command in ("starti", "start", "start"):
            self.gdb(command)
            self.assertEqual(self.gdb.value("$pc"), self.entry)
            self.assertEqual(self.gdb.backtrace(), ["_entry"])
            self.assert_stops_at("stepi", "start")
        self.assertIn("No breakpoints", self.gdb("info breakpoints"))

    def test_start_stops_at_main_if_there_is_one(self):
        self.rebuild(OLD.replace("call work", "call main").replace("work:", "main:"))
        self.gdb("cd .")
        self.assert_stops_at("start", "work")
        self.assertEqual(self.gdb.backtrace(), ["main", "start"])

    def test_run_picks_up_a_rebuilt_program(self):
        self.gdb(f"source {gdb_driver.SCRIPT}")
        self.gdb("break work")
        self.assert_stops_at("run", "work")
        for source, value in ((NEW, 0x40), (NEW.replace("0x40", "0x41"), 0x41), (OLD, 1)):
            self.rebuild(source)
            self.assert_stops_at("run", "work")
            self.assertEqual(self.gdb.value("$a"), value)

    def test_a_broken_build_is_reported_and_nothing_runs(self):
        self.write("card.bin", b"")
        self.assertRegex(self.gdb("run"), r"The old program stays: .*card\.bin: ")
        self.assertEqual(self.gdb.value("$pc"), self.entry)
        self.assertIn("exited normally", self.gdb("continue"))

    def test_no_other_file_runs(self):
        other = self.assemble(NEW, "other")
        for name in (other, "other.bin"):
            self.gdb(f"set remote exec-file {name}")
            self.assertIn("on the remote target failed", self.gdb("run"))
        self.gdb("set remote exec-file")
        self.assertRegex(self.gdb("run one two"), r"(?s)takes no arguments.*exited normally")

    def test_attach_after_an_exit_and_after_detaching(self):
        self.assertIn("exited normally", self.gdb("run"))
        self.assertIn("No threads", self.gdb("info threads"))
        self.gdb("attach 1")
        self.assertEqual(self.gdb.value("count"), 2)
        self.assertIn("detached", self.gdb("detach"))
        self.gdb("break work")
        self.assert_stops_at("run", "work")
