"""What the end-to-end tests share: real tshark with the built plugin, and pws-check."""
import atexit
import json
import os
import subprocess
import tempfile
import unittest
from collections import defaultdict
from pathlib import Path
from xml.etree import ElementTree

from pwslab import content, pcapng
from pwslab.tshark import Tshark

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("PWS_BUILD", ROOT / "build"))
DATA = ROOT / "testdata"
TSHARK = Tshark(BUILD / "pws.so")
atexit.register(TSHARK.folder.cleanup)

NEED_WHOLE_CAPTURE = {"incomplete", "not_paged", "not_scheduled", "paged_without_warning", "not_broadcast",
                      "broadcast_stopped", "unrequested", "not_forwarded",
                      "not_received", "differs_in_phone", "cell_silent", "request_unanswered"}
WORDS = "Storm warning. Stay indoors and keep away from windows until the all clear is given by the authorities."
TEXT = content.gsm7(WORDS)
AREA = content.wait(10) + content.polygon((48, 11), (49, 11), (49, 12), (48, 12)) + content.circle((50, 8), 2000)


def store(capture):
    """`capture` is a path, a file's bytes, or a list of frames and PDUs."""
    if isinstance(capture, Path):
        capture = capture.read_bytes()
    return TSHARK.store(capture if isinstance(capture, bytes) else pcapng.encode(capture))


class Dissection:
    """Every field of a capture, as {field: {frame: [PDML element]}}."""

    def __init__(self, path, options):
        self.items = defaultdict(dict)
        pdml = TSHARK.output(["-n", "-r", path, "-T", "pdml", *options])
        for frame, packet in enumerate(ElementTree.fromstring(pdml), 1):
            for item in packet.iter():
                self.items[item.get("name", "")].setdefault(frame, []).append(item)

    def frames(self, field):
        return sorted(self.items["pws." + field])

    def values(self, field):
        """Booleans read as 1 and 0 in every version of Wireshark."""
        return {frame: [{"True": "1", "False": "0"}.get(item.get("show"), item.get("show")) for item in items]
                for frame, items in self.items["pws." + field].items()}

    def one(self, field):
        return {frame: ",".join(values) for frame, values in self.values(field).items()}

    def findings(self):
        return {name.removeprefix("pws.finding."): sorted(frames) for name, frames in self.items.items()
                if name.startswith("pws.finding.") and frames}

    def message(self, finding):
        return self.items["pws.finding." + finding][self.frames("finding." + finding)[0]][0].get("showname")


class Case(unittest.TestCase):
    maxDiff = None

    def dissect(self, capture, *options):
        """In two passes, after checking that one pass agrees."""
        path = store(capture)
        one, two = Dissection(path, options), Dissection(path, ["-2", *options])
        forward = {"reassembled_in", "warning_in", "advice", "forwarded_in", "broadcast_in", "path", "severity",
                   "request.to_first_segment", "request.to_complete", "repetition_period", "burst_period",
                   "response_in", "ended_in", "related_frame", "handset.decided_in", "handset.received_in",
                   "inconclusive",
                   *("finding." + name for name in NEED_WHOLE_CAPTURE)}
        if {"not_paged", "not_scheduled"} & set(two.findings()):
            forward |= {name[4:] for name in two.items if name.startswith("pws.ue.")}
        if "not_broadcast" in two.findings():
            forward |= {"request_in", *(name[4:] for name in two.items if name.startswith("pws.cell"))}
        for field in {name[4:] for name in [*one.items, *two.items] if name.startswith("pws.")} - forward:
            self.assertEqual(one.values(field), two.values(field), f"one pass and two differ in pws.{field}")
        self.assertFalse(NEED_WHOLE_CAPTURE & set(one.findings()))
        for name in two.findings():
            self.assertRegex(two.message(name), r"\. .*\(.+\)$", "a message must fit whole, with fix and clause")
        return two

    def assert_findings(self, capture, *options, **expected):
        result = self.dissect(capture, *options)
        self.assertEqual(result.findings(), expected)
        return result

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
