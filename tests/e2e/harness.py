"""What the end-to-end tests share: real tshark with the built plugin, and pws-check."""
import atexit
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

from dissection import Dissection, TwoPasses, one_pass_differences, packets
from pwslab import content, pcapng
from pwslab.tshark import Tshark

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("PWS_BUILD", ROOT / "build"))
DATA = ROOT / "testdata"
# Seeded and exhaustive tests try one input in so many. ./test --long has them try all.
STRIDE = 1 if "PWS_LONG" in os.environ else 5
TSHARK, WITHOUT_PLUGIN = Tshark(BUILD / "pws.so", quick=True), Tshark(None, quick=True)
atexit.register(TSHARK.folder.cleanup)
atexit.register(WITHOUT_PLUGIN.folder.cleanup)

WORDS = "Storm warning. Stay indoors and keep away from windows until the all clear is given by the authorities."
TEXT = content.gsm7(WORDS)
AREA = content.wait(10) + content.polygon((48, 11), (49, 11), (49, 12), (48, 12)) + content.circle((50, 8), 2000)


def store(capture):
    """`capture` is a path, a file's bytes, or a list of frames and PDUs."""
    if isinstance(capture, Path):
        capture = capture.read_bytes()
    return TSHARK.store(capture if isinstance(capture, bytes) else pcapng.encode(capture))


class Case(unittest.TestCase):
    maxDiff = None
    dissected = []  # since the class's first test

    @classmethod
    def tearDownClass(cls):
        captures, Case.dissected = Case.dissected, []
        if differences := one_pass_differences(TSHARK, captures):
            raise AssertionError("\n".join(differences))

    def dissect(self, capture, *options):
        """In two passes. That one pass agrees is checked after the class's last test, for all captures at once."""
        path = store(capture)
        two = Dissection(packets(TSHARK, path, "-2", *options))
        Case.dissected.append(TwoPasses(f"{self.id()}, {getattr(capture, 'name', 'its capture')}", path, options, two))
        for name in two.findings():
            self.assertRegex(two.message(name), r"\. .*\(.+\)$", "a message must fit whole, with fix and clause")
        return two

    def assert_findings(self, capture, *options, **expected):
        result = self.dissect(capture, *options)
        self.assertEqual(result.findings(), expected)
        return result

    def assert_each_case(self, folder, assert_case):
        """Calls `assert_case` with the path and the content of each JSON file in that folder of testdata."""
        paths = sorted((DATA / folder).glob("*.json"))
        self.assertGreater(len(paths), 0)
        for path in paths:
            with self.subTest(path.stem):
                assert_case(path, json.loads(path.read_text(encoding="utf-8")))

    def folder(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        return Path(folder.name)

    def check(self, *arguments, status=0, feed=b"", program=BUILD / "pws-check", **run):
        """Runs pws-check."""
        done = subprocess.run([program, *arguments], input=feed, capture_output=True, timeout=300, **run)
        done.stderr = done.stderr.decode()
        self.assertEqual(done.returncode, status, done.stdout.decode(errors="replace")[-2000:] + done.stderr)
        return done

    def report(self, capture, *arguments, status=0):
        """The JSON report's entry for one input."""
        return json.loads(self.check("--json", "-", *arguments, store(capture), status=status).stdout)["inputs"][0]
