"""`serve --config`: many machines in one process."""

import json
import random
import resource
import signal
import socket
import subprocess
import unittest

import harness
from test_dap import DapClient
from test_run import CARD
from test_serial import ANSWER

UART = ANSWER[:ANSWER.index("        ld a,'>'")]
ROUTINES = """
put:    in a,(0xc1)
        rra
        jr nc,put
        ld a,l
        add a,h
        out (0xc0),a
        ret
get:    in a,(0xc1)
        and 2
        jr z,get
        in a,(0xc0)
        ret
"""
COUNT = 0x5000  # Five times what a cable lets a sender get ahead by.
SEND = f"""
        ld hl,0
next:   call put
        inc hl
        ld a,h
        cp {COUNT >> 8}
        jr nz,next
"""
# The count of right bytes is left at 4000.
RECEIVE = f"""
        ld hl,0
check:  call get
        sub h
        cp l
        jr nz,done
        inc hl
        ld a,h
        cp {COUNT >> 8}
        jr nz,check
done:   ld (0x4000),hl
"""
# The last byte takes a while to leave the UART.
END = """
        ld bc,0
drain:  dec bc
        ld a,b
        or c
        jr nz,drain
        ret
"""


def bare(name, **keys):
    return {"name": name, "machine": "z80", **keys}


class DaemonCase(harness.TestCase):
    def config(self, *machines, path="z.json", **keys):
        self.write(path, json.dumps({"machines": machines, **keys}))
        return "--config", path

    def refusal(self, *arguments):
        result = self.z80dbg("serve", *arguments, status=2)
        self.assertEqual(result.stdout, "")
        return result.stderr


class Hosting(DaemonCase):
    def test_mixed_machines_each_have_a_port_and_paths_start_at_the_file(self):
        self.write("site/a.bin", b"\x11")
        self.write("site/sub/b.bin", b"\x22")
        config = self.config(
            bare("a", program="a.bin", gdb=0), bare("b", program="b.bin", cwd="sub"),
            {"name": "pad", "machine": "nc100", "gdb": "localhost:0", "serial": "tcp:0"},
            {"name": "kit", "machine": "mark2", "gdb": False}, path="site/z.json", dap=0)
        with self.serve(*config, "--ready-file", "ready") as server:
            self.assertEqual([list(entry) for entry in server.ready["machines"]],
                             [["name", "gdb"]] * 2 + [["name", "gdb", "serial"], ["name"]])
            self.assertEqual((self.folder / "ready").read_text(), server.ready_line)
            self.assertEqual(server.connect("a").request("m0,1"), "11")
            self.assertEqual(server.connect("b").request("m0,1"), "22")

    def test_each_machine_has_its_own_view(self):
        config = self.config(bare("a", gdbView="z80"), bare("b", gdbView="portable"))
        with self.serve(*config) as server:
            self.assertNotEqual(*(len(server.connect(name).request("g")) for name in "ab"))

    def test_one_dap_port_reaches_every_machine(self):
        with self.serve(*self.config(bare("a"), bare("b"), dap=0)) as server:
            for name, value in ("a", 0x11), ("b", 0x22):
                self.assertEqual(server.connect(name).request(f"M0,1:{value:x}"), "OK")
                client = DapClient(socket.create_connection(("127.0.0.1", server.ready["dap"])))
                with client.stream:
                    client.ask("initialize")
                    self.assertRaisesRegex(AssertionError, "name one of .*a.*b",
                                           client.ask, "attach")
                    self.assertRaisesRegex(AssertionError, "no machine named", client.ask,
                                           "attach", machine="c")
                    client.ask("attach", machine=name)
                    memory = client.ask("readMemory", memoryReference="0x0000", count=1)
                    self.assertEqual(memory["data"], {"a": "EQ==", "b": "Ig=="}[name])

    def test_the_file_can_open_the_web_port(self):
        with self.serve(*self.config(bare("a"), bare("b"), web=0)) as server:
            socket.create_connection(("127.0.0.1", server.ready["web"])).close()

    def test_once_ends_when_any_debugger_leaves(self):
        with self.serve(*self.config(bare("a"), bare("b")), "--once") as server:
            server.connect("a").send("c")
            self.assertEqual(server.connect("b").request("D"), "OK")
            server.wait()

    def test_a_signal_ends_busy_machines_and_writes_each_back(self):
        for number in signal.SIGINT, signal.SIGTERM:
            cards = [self.assemble(CARD + "spin: jr spin\nds 0xc400 - $\n", name) for name in "abc"]
            config = self.config(*({"name": card.stem, "program": card.name, "writeBack": True,
                                    "speed": "max"} for card in cards))
            with self.subTest(number), self.serve(*config) as server:
                for card in cards:
                    client = server.connect(card.stem)
                    self.assertEqual(client.request(f"Mc3ff,1:{ord(card.stem):x}"), "OK")
                    client.send("c")
                server.stop(number)
                self.assertEqual([card.read_bytes()[-1] for card in cards], list(b"abc"))

    def start_limited(self, soft, hard):
        config = self.config(*(bare(f"m{i}") for i in range(100)))
        return subprocess.Popen(
            [harness.Z80DBG, "serve", *config], cwd=self.folder, text=True,
            stdout=subprocess.PIPE, stderr=subprocess.PIPE,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (soft, hard)))

    def test_the_descriptor_limit_is_raised(self):
        with self.start_limited(50, 200) as process:
            line = process.stdout.readline()
            process.terminate()
            self.assertEqual(process.wait(harness.PATIENCE), 0, process.stderr.read())
        self.assertEqual(len({entry["gdb"] for entry in json.loads(line)["machines"]}), 100)

    def test_running_out_of_descriptors_is_a_clean_failure(self):
        with self.start_limited(50, 50) as process:
            output, log = process.communicate(timeout=harness.PATIENCE)
        harness.check_no_sanitizer_report(log)
        self.assertEqual((process.returncode, output), (2, ""))
        self.assertRegex(log, r"machines\[\d+\]: 'm\d+': gdb: .*too many open files")

    def test_a_failure_part_way_names_the_machine(self):
        self.write("kept", "old")
        config = self.config(bare("a", printer="kept"), bare("b", program="missing.bin"))
        self.assertRegex(self.refusal(*config), r"machines\[1\]: 'b': missing.bin")
        self.assertEqual((self.folder / "kept").read_text(), "old")
        with socket.create_server(("127.0.0.1", 0)) as taken:
            config = self.config(bare("a", serial="machine:b"),
                                 bare("b", gdb=taken.getsockname()[1]))
            self.assertIn("'b': gdb: cannot listen", self.refusal(*config))


class Cable(DaemonCase):
    def serve_joined(self, first, second):
        self.assemble(UART + first + END + ROUTINES, "a")
        self.assemble(UART + second + END + ROUTINES, "b")
        return self.serve(*self.config(
            {"name": "a", "program": "a.bin", "speed": "max", "serial": "machine:b"},
            {"name": "b", "program": "b.bin", "speed": "max", "machine": "nc200"}))

    def check_received(self, client):
        client.reply()
        self.assertEqual(client.request("m4000,2"), COUNT.to_bytes(2, "little").hex())

    def test_a_stopped_receiver_holds_the_sender_and_loses_nothing(self):
        with self.serve_joined("ld hl,0\nagain: call put\ninc hl\nld (0x4000),hl\njr again\n",
                               RECEIVE) as server:
            sender, receiver = server.connect("a"), server.connect("b")
            counts = [0]

            def is_held():
                sender.interrupt()
                sender.reply()
                counts.append(int.from_bytes(bytes.fromhex(sender.request("m4000,2")), "little"))
                sender.send("c")
                return counts[-1] >= 4096 and counts[-10:] == [counts[-1]] * 10

            sender.send("c")
            harness.wait_for(is_held, "the sender to be held")
            receiver.send("c")
            self.check_received(receiver)

    def test_two_that_send_before_they_listen_do_not_wait_for_each_other(self):
        with self.serve_joined(SEND + RECEIVE, SEND + RECEIVE) as server:
            clients = [server.connect(name) for name in "ab"]
            for client in clients:
                client.send("c")
            for client in clients:
                self.check_received(client)

    def test_a_cable_needs_a_config_file(self):
        self.assertIn("serve --config", self.refusal("--machine", "nc100", "--serial", "machine:b"))


class Mistakes(DaemonCase):
    def test_bad_json_has_a_line_and_column(self):
        for text, message in [
            ("", "1:1: expected a value, but the file ends"),
            ('{\n  "dap": 0\n  "web": 0}', "3:3: expected ',' or '}', but found '\"'"),
            ('{"machines": [{},\r\n]}', "1:17: nothing follows this comma"),
            ('{"é": 0x10}', "1:7: '0x10' is not a number in JSON"),
            ('{"dap": 01}', "1:9: '01' is not a number"),
            ('{"dap": True}', "1:9: expected a value, but found 'True'"),
            ("{\n// Ports\n}", "2:1: expected a key in double quotes, but found '/'; JSON has no"),
            ('{"root": "C:\\src"}', "1:13: this is not an escape"),
            ('{"root": "a\\u0000"}', "1:12: a string cannot hold"),
            ('{"root": "\\ud800"}', "1:11: cannot read this"),
            ('{"root": "a\n"}', "1:12: a string is not closed"),
            (b'{\r\n"root": "caf\xe9"}', "2:13: the byte 0xE9 is not UTF-8"),
            ("{} {}", "1:4: expected the end of the file"),
            ("[" * 100000, "1:33: this is nested more than 32 deep"),
            ("[]", "1:1: must be an object, not an array"),
            ('{"machines": [{"gdb": 0,\n "gdb": 1}]}', "2:2: machines[0].gdb: this key is given"),
            ('{"machines": [\n{"name": "a", "programme": 1}]}',
             "2:15: machines[0].programme: unknown key 'programme'; did you mean 'program'?"),
        ]:
            with self.subTest(message):
                self.write("z.json", text)
                self.assertIn("z.json:" + message, self.refusal("--config", "z.json"))

    def test_bad_entries_are_named(self):
        self.write("a.bin", b"\0")
        for machines, keys, message in [
            ([], {}, "machines: has 0 entries"),
            ([7], {}, "machines[0]: must be an object, not a number"),
            ([{}], {}, "machines[0]: needs the key 'name'"),
            ([bare("")], {}, "machines[0].name: a name has"),
            ([bare("a"), bare("a")], {}, "machines[1].name: machines[0] is named 'a' too"),
            ([bare("a")], {"dpa": 0}, "unknown key 'dpa'; did you mean 'dap'?"),
            ([bare("a")], {"colour": 0}, "the keys here are machines, dap, web, root"),
            ([bare("a")], {"dap": True}, "dap: must be a number or a string, not true"),
            ([bare("a")], {"root": "nowhere"}, "root: nowhere: No such file"),
            ([bare("a", gdb=1.5)], {}, "machines[0].gdb: '1.5' is not [HOST:]PORT"),
            ([bare("a", gdbView="x")], {}, "machines[0].gdbView: 'x' is not a view"),
            ([bare("a", **{"load-at": 0})], {}, "did you mean 'loadAt'?"),
            ([bare("a", writeBack="yes")], {}, "machines[0].writeBack: must be true or false"),
            ([bare("a", serial="machine:a")], {}, "cannot be joined to itself"),
            ([bare("a", serial="machine:rihgt"), bare("right")], {}, "did you mean 'right'?"),
            ([bare("a", serial="machine:b"), bare("b", serial="pty")], {}, "leads to 'pty'"),
            ([bare("a", serial="machine:c"), bare("b", serial="machine:c"), bare("c")], {},
             "machines[1].serial: 'c' is joined to 'a' already"),
            ([bare(name, serial="stdio") for name in "ab"], {}, "'a' has stdio already"),
            ([bare(name, printer="out") for name in "ab"], {}, "'b': out: 'a' uses this file"),
            ([bare("a", printer="a.bin"), bare("b", program="a.bin")], {}, "'b' uses this file"),
            ([bare("a", printer="z.json")], {}, "is the config file"),
        ]:
            with self.subTest(message):
                self.assertIn(message, self.refusal(*self.config(*machines, **keys)))
        self.assertEqual((self.folder / "a.bin").read_bytes(), b"\0")

    def test_two_machines_may_not_write_back_one_file(self):
        self.assemble(CARD + "ret\n")
        config = self.config(*({"name": name, "program": "program.bin", "writeBack": True}
                               for name in "ab"))
        self.assertIn("'a' may write this back too", self.refusal(*config))

    def test_clashes_with_the_command_line(self):
        config = self.config(bare("a"), dap=0, root=".")
        for arguments, message in [
            (["a.bin"], "a program or a machine option cannot go with --config"),
            (["--speed", "max"], "a program or a machine option cannot go with --config"),
            (["--gdb", "0"], "--gdb cannot go with --config"),
            (["--gdb-view", "auto"], "--gdb-view cannot go with --config"),
            (["--dap", "0"], "--dap is on the command line too"),
            (["--root", "."], "--root is on the command line too"),
            (["--ready-file", "z.json"], "is the config file"),
            (config, "two files were given"),
        ]:
            with self.subTest(arguments):
                self.assertIn(message, self.refusal(*config, *arguments))
        with self.serve(*self.config(bare("a")), "--dap", "0") as server:
            self.assertIn("dap", server.ready)

    def test_files_as_people_save_them(self):
        text = json.dumps({"machines": [bare("café")]}, indent=1, ensure_ascii=False)
        for encoding in "utf-8", "utf-8-sig", "utf-16", "utf-16-be":
            self.write("z.json", text.replace("\n", "\r\n").encode(encoding))
            with self.subTest(encoding), self.serve("--config", "z.json") as server:
                self.assertEqual(server.ready["machines"][0]["name"], "café")

    def test_the_syntax_check_agrees_with_python(self):
        generator = random.Random(1)
        clean = '{"comment": [-1.5e+3, 0, true, null, "a\\n\\u00e9", {"b": [], "cd": {}}]}'
        for _ in range(150):
            at = generator.randrange(1, len(clean))
            piece = generator.choice(["", *'",:[]{}\\0-.e '])
            text = clean[:at] + piece + clean[at + generator.randrange(2):]
            self.write("z.json", text)
            log = self.refusal("--config", "z.json")
            is_read = "needs the key" in log or "unknown key" in log
            try:
                self.assertTrue(json.loads(text) and is_read, text)
            except json.JSONDecodeError:
                self.assertFalse(is_read, text)


if __name__ == "__main__":
    unittest.main()
