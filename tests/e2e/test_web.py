"""`--web`: what the page asks for, and each request that is refused."""

import base64
import contextlib
import http.client
import json
import random
import re
import socket
import time
import urllib.parse

import harness
from test_run import ECHO_KEYS

MAX_HEADERS = 16 * 1024
MAX_BODY = 64 * 1024
MAX_CONNECTIONS = 24


class WebTest(harness.TestCase):
    def setUp(self):
        super().setUp()
        self.stack = contextlib.ExitStack()
        self.addCleanup(self.stack.close)
        self.card = self.assemble(ECHO_KEYS)
        self.server = self.stack.enter_context(self.serve(self.card, "--web", "0"))
        self.port = self.server.ready["web"]
        self.root = urllib.parse.urlsplit(self.server.ready["webUrl"]).path
        self.http = http.client.HTTPConnection("127.0.0.1", self.port, timeout=harness.PATIENCE)
        self.addCleanup(self.http.close)

    def ask(self, path, body=None, status=200, method=None, **headers):
        path = path if path.startswith("/") else self.root + path
        self.http.request(method or ("GET" if body is None else "POST"), path, body, headers)
        self.response = self.http.getresponse()
        text = self.response.read().decode()
        self.assertEqual(self.response.status, status, text)
        return text

    def screen(self, query=""):
        return json.loads(self.ask("machines/0/screen" + query))

    def connect(self):
        client = socket.create_connection(("127.0.0.1", self.port), timeout=harness.PATIENCE)
        self.addCleanup(client.close)
        return client

    def head(self, path="machines", method="GET", more=""):
        return f"{method} {self.root}{path} HTTP/1.1\r\nHost: localhost\r\n{more}\r\n".encode()

    def read_all(self, client):
        with client, client.makefile("rb") as stream:
            return stream.read().decode()

    def exchange(self, data):
        client = self.connect()
        client.sendall(data)
        return self.read_all(client)


class Page(WebTest):
    def test_the_address_is_announced_with_a_fresh_token(self):
        url = self.server.ready["webUrl"]
        self.assertRegex(url, rf"^http://127\.0\.0\.1:{self.port}/[0-9a-f]{{32}}/$")
        self.assertIn(url, self.server.log)
        self.assertEqual(self.server.ready["machines"],
                         [{"name": "nc100", "gdb": self.server.port}])
        with self.serve(self.card, "--web", "0") as other:
            self.assertNotIn(self.root, other.ready["webUrl"])

    def test_gdb_takes_the_option(self):
        result = self.z80dbg("gdb", self.card, "--web", "0", "--", "-batch", "-nx")
        self.assertRegex(result.stderr, r"the screen is at http://127\.0\.0\.1:\d+/\w{32}/")

    def test_a_port_in_use_is_reported(self):
        result = self.z80dbg("serve", self.card, "--gdb", "0", "--web", self.port, status=2)
        self.assertIn("web: cannot listen", result.stderr)

    def test_every_file_that_the_page_needs_is_the_extensions_own(self):
        wanted, seen = [""], set()
        while wanted:
            seen.add(name := wanted.pop())
            text = self.ask(name)
            source = harness.SOURCE / "dap/vscode/page" / (name or "browser.html")
            self.assertEqual(text, source.read_text())
            wanted += re.findall(r'(?:href=|src=)"(\w+\.\w+)"', text)
            wanted += re.findall(r'^import .* "\./(.*)"', text, re.MULTILINE)
        self.assertLessEqual({"panel.css", "screen_page.mjs", "keyboard.mjs"}, seen)

    def test_keys_are_echoed_and_only_a_new_picture_is_sent(self):
        self.assertEqual(json.loads(self.ask("machines")), ["nc100"])
        blank = self.screen()
        self.assertEqual(base64.b64decode(blank["png"])[1:4], b"PNG")
        self.assertNotIn("png", self.screen(f"?hash={blank['hash']}"))
        self.ask("machines/0/keys", '<b>"£'.encode())
        self.server.connect().send("c")
        harness.wait_for(lambda: '<b>"£' in self.screen()["text"], "the echo")
        self.assertNotEqual(self.screen(f"?hash={blank['hash']}")["png"], blank["png"])

    def test_wrong_requests_say_what_is_wrong(self):
        self.assertIn("no key named 'warp'", self.ask("machines/0/keys", "{warp}", 400))
        self.assertIn("byte 1 is a NUL", self.ask("machines/0/keys", "a\0b", 400))
        self.assertIn("hash=NUMBER", self.ask("machines/0/screen?hash=old", status=400))
        self.assertIn("takes POST", self.ask("machines/0/keys", status=405))
        self.assertEqual(self.response.headers["Allow"], "POST")
        self.assertIn("takes GET", self.ask("", "a", 405))
        for path in ("machines/1/screen", "machines//screen", "machines/0", "../program.asm"):
            self.ask(path, status=404)

    def test_a_connection_carries_many_requests_however_they_are_cut(self):
        requests = (self.head() + self.head("machines/0/keys", "POST", "Content-Length: 2\r\n")
                    + b"ab" + self.head("", "HEAD") + self.head(more="Connection: close\r\n"))
        whole = self.exchange(requests)
        self.assertEqual(re.findall(r"HTTP/1.1 (\d+)", whole), ["200"] * 4)
        self.assertNotIn("<html", whole)
        generator = random.Random(1)
        for longest in (1, 7, 60):
            client, rest = self.connect(), requests
            client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            while rest:
                rest = rest[client.send(rest[:generator.randint(1, longest)]):]
                time.sleep(0.001)
            self.assertEqual(self.read_all(client), whole)


class Guards(WebTest):
    def test_nothing_is_served_without_the_whole_token(self):
        token = self.root.strip("/")
        near_misses = [token[:i] + "x" + token[i + 1:] for i in range(len(token))]
        for wrong in ("", token[:-1], token + "0", *near_misses):
            self.assertIn("token", self.ask(f"/{wrong}/machines", status=403))
        self.assertIn("token", self.ask("/", status=403))

    def test_the_host_must_be_this_computer(self):
        for host in ("localhost", "LocalHost:9000", f"127.0.0.1:{self.port}", "[::1]:80"):
            self.ask("machines", Host=host)
        for host in ("site.example", "localhost.example", "127.0.0.1.example", "192.0.2.1", "",
                     "localhost:80@site.example", "[::1", "[::1]x", "[localhost]", "a" * 99):
            self.assertIn("Host", self.ask("machines", status=403, Host=host))
        self.assertRegex(self.exchange(f"GET {self.root} HTTP/1.0\r\n\r\n".encode()), r"^\S+ 403")
        self.assertIn("twice", self.exchange(self.head(more="host: localhost\r\n")))

    def test_another_sites_page_types_nothing(self):
        own = f"http://127.0.0.1:{self.port}"
        for origin in ("http://site.example", "null", "", own + "0", "http://127.0.0.1"):
            self.assertIn("Origin", self.ask("machines/0/keys", "no", 403, Origin=origin))
        self.ask("machines/0/keys", "yes", Origin=own)
        self.server.connect().send("c")
        harness.wait_for(lambda: "yes" in self.screen()["text"], "the echo")
        self.assertEqual(self.screen()["text"].strip(), "yes")

    def test_every_response_forbids_caching_and_foreign_content(self):
        for path, status in (("", 200), ("machines", 200), ("absent", 404), ("/", 403)):
            self.ask(path, status=status)
            headers = self.response.headers
            self.assertEqual(headers["Cache-Control"], "no-store")
            self.assertEqual(headers["X-Content-Type-Options"], "nosniff")
            self.assertRegex(headers["Content-Security-Policy"],
                             r"^default-src 'none'; script-src 'self';.*frame-ancestors 'none'")

    def test_sizes_are_limited(self):
        self.ask("machines", Cookie="a" * (MAX_HEADERS - 200))
        for size in (MAX_HEADERS, 20 * MAX_HEADERS):
            self.assertIn(str(MAX_HEADERS), self.ask("machines", status=431, Cookie="a" * size))
        self.ask("a" * MAX_HEADERS, status=431)
        self.ask("machines", "a" * MAX_BODY, method="GET")
        self.assertIn(str(MAX_BODY), self.ask("machines/0/keys", "a" * (MAX_BODY + 1), 413))
        self.ask("machines/0/keys", iter([b"a" * MAX_BODY, b"a"]), 413)  # Sent in chunks.

    def test_another_protocol_is_told_so(self):
        self.assertRegex(self.exchange(harness.rsp_frame("g")), r"(?s)^\S+ 400.*not HTTP")

    def test_connections_are_limited_and_idle_ones_make_room(self):
        answered, unfinished, *silent = [self.connect() for _ in range(MAX_CONNECTIONS)]
        answered.sendall(self.head())
        unfinished.sendall(self.head()[:-2])
        self.assertIn("24 connections", self.ask("machines", status=503))
        self.assertEqual(re.findall(r"HTTP/1.1 (\d+)", self.read_all(answered)), ["200"])
        for client in (unfinished, *silent):
            self.assertRegex(self.read_all(client), r"(?s)^\S+ 408.*10 seconds")
        self.ask("machines")
