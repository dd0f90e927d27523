"""What Wireshark shows beside the fields: columns, highlighted octets, statistics, exports and the profile."""
import json
import re
import shutil
import unittest

from harness import AREA, DATA, ROOT, TEXT, TSHARK, WORDS, Case, store
from pwslab import carriers, content, network
from pwslab.rrc import CMAS, dci, segments, si, sib1

CAPTURE = [si("nr", sib) for sib in segments([TEXT, b""], area=AREA) * 2]


def tshark(capture, *options):
    return TSHARK.output(["-n", "-r", store(capture), *options])


class View(Case):
    def test_info_column(self):
        lines = tshark(CAPTURE).splitlines()
        self.assertIn("4371/0x4010 Extreme alert, segment 0 |", lines[0])
        self.assertIn('segment 1 (last), EMPTY text, complete: "Storm warning. Stay', lines[1])
        self.assertIn("segment 0, repeat", lines[2])

    def test_info_column_keeps_text_as_text(self):
        shown = tshark([si("nr", sib) for sib in segments(content.ucs2("a\x1b[2J\n%n\u202e"), dcs=0x48)])
        self.assertIn(r'"a\u001B[2J\n%n\u202E"', shown)

    def test_fields_highlight_their_octets(self):
        result = self.dissect(CAPTURE)

        def span(field, frame=2, index=0):
            item = result.items["pws." + field][frame][index]
            return int(item.get("pos")), int(item.get("size"))

        # In the frame, behind 28 octets of tags and 18 bits of RRC.
        self.assertEqual([span("message_id"), span("serial"), span("segment.message_length", 1)],
                         [(30, 3), (32, 3), (37, 168)])
        # In the joined CB data and area.
        self.assertEqual([span("page.text", index=1), span("page.length"), span("area.latitude", index=1)],
                         [(84, 9), (83, 1), (10, 4)])
        self.assertEqual(result.values("fragment"), {2: ["1", "2"]})
        self.assertEqual(result.values("area_fragment"), {2: ["1", "2"]})

    def test_byte_tabs(self):
        shown = tshark(CAPTURE, "-V", "-x")
        self.assertEqual((shown.count("CB data (167 bytes)"), shown.count("Warning area (37 bytes)")), (2, 2))

    def test_filters_need_no_visible_tree(self):
        for condition, frames in (("pws.finding.empty_message_segment", "2 4"), ("pws.complete", "2"),
                                  ('_ws.expert.message contains "0 octets of text"', "2 4")):
            lines = tshark(CAPTURE, "-Y", condition).splitlines()
            self.assertEqual(" ".join(line.split()[0] for line in lines), frames)
        self.assertIn("0 octets of text", tshark(CAPTURE, "-q", "-zexpert"))

    def test_a_read_filter_leaves_no_trace_on_the_next_frame(self):
        shown = tshark([CAPTURE[0], sib1("nr"), CAPTURE[1]], "-2", "-R", "!(pws.segment.number == 0)").splitlines()
        self.assertEqual(["4371/" in line for line in shown], [False, True])

    def test_disabled_protocol(self):
        self.assertNotIn("4371/", tshark(CAPTURE, "--disable-protocol", "pws"))
        done = TSHARK.execute(["tshark", "-r", store(CAPTURE), "--disable-protocol", "pws", "-q", "-zpws,report"])
        self.assertIn(b"disabled", done.stderr)

    def test_report_has_whole_capture_findings_in_one_pass(self):
        capture = store([dci(0x80), sib1("nr"), *CAPTURE, si("nr", segments(TEXT, 2, serial=1)[0]), sib1("nr")])
        shown = tshark(capture, "-q", "-zpws,report")
        for name in ("not_scheduled", "incomplete", "empty_message_segment, 2 times, frames 4, 6", WORDS):
            self.assertIn(name, shown)
        # Under the first line, tshark names its version, and pws-check the file's hash.
        self.assertIn(re.sub(r"  Version .*\n", "", shown),
                      re.sub(r"  SHA-256 .*\n", "", self.check(capture, status=1).stdout.decode()))
        self.assertEqual(shown, tshark(capture, "-2", "-q", "-zpws,report"))

    def test_statistics(self):
        capture = [network.write("ngap", TEXT), dci(0, 0), *CAPTURE, carriers.gsmtap(si("lte", segments(TEXT, 2)[0]))]
        rows = [[cell.strip() for cell in line.split("|")]
                for line in tshark(capture, "-2", "-q", "-zpws,stat").splitlines() if line.count("|") == 10]
        self.assertEqual([row[2:8] for row in rows[1:]], [
            ["1", "", "0", "0", "0", ""], ["1", "", "0", "1", "0", "dci_reserved"],
            ["4", "4", "3", "0", "1", "empty_message_segment, not_paged, differs_from_request"],
            ["1", "never", "0", "0", "1", "incomplete"]])
        self.assertIn("changed between NGAP and air", rows[1][8])

    def test_export_objects(self):
        tshark(CAPTURE, "-q", "--export-objects", "pws,objects")
        files = {path.suffix: path.read_bytes() for path in (TSHARK.home / "objects").glob("pws-4371-4010-frame2.*")}
        self.assertEqual((files[".txt"], files[".cbdata"]), (WORDS.encode(), TEXT))
        self.assertEqual(len(json.loads(files[".geojson"])["features"]), 2)
        self.assertEqual(len(list((TSHARK.home / "objects").iterdir())), 3)

    def test_profile(self):
        shutil.copytree(ROOT / "profiles", TSHARK.home / ".config/wireshark/profiles")
        for path in (TSHARK.home / ".config").glob("**/*"):
            path.chmod(0o755)
        capture = [carriers.Frame(149, carriers.udp_header(0xDEAD, carriers.mac(pdu), 0xBEEF))
                   for pdu in [sib1("nr", [CMAS]), *CAPTURE]]
        done = TSHARK.execute(["tshark", "-C", "PWS", "-r", store(capture), "--color", "-Tfields",
                               "-eframe.coloring_rule.name"])
        self.assertEqual(done.stderr, b"")
        self.assertEqual(done.stdout.decode().splitlines()[:4],
                         ["PWS paging and SIB1", "PWS segment", "PWS error", "PWS repeat"])
        self.assertRegex(tshark(capture, "-C", "PWS").splitlines()[1], r" 1 8 0 167 18 4371/")
        for line in (ROOT / "profiles/PWS/dfilter_buttons").read_text().splitlines()[1:]:
            self.assertNotEqual(tshark(capture, "-C", "PWS", "-Y", json.loads(f"[{line}]")[2]), "")

    @unittest.skipUnless(shutil.which("sharkd"), "this Wireshark has no sharkd")
    def test_no_state_outlives_its_capture(self):
        """sharkd opens one file after another in one process, as the GUI does."""
        def load(capture):
            return "load", {"file": str(store(capture))}

        def frames(condition):
            return "frames", {"filter": condition}

        steps = [load(CAPTURE[:1]), load(CAPTURE[1:2]), frames("pws.complete || pws.cell > 1"),
                 ("setconf", {"name": "pws.ue_location", "value": "0,0"}), load(DATA / "sample.pcapng"),
                 frames('pws.ue.standard == "outside area"')]
        lines = [json.dumps({"jsonrpc": "2.0", "id": number, "method": method, "params": parameters}) + "\n"
                 for number, (method, parameters) in enumerate(steps, 1)]
        done = TSHARK.execute(["sharkd", "-"], "".join(lines).encode())
        answers = {each["id"]: each["result"] for each in map(json.loads, filter(None, done.stdout.splitlines()))}
        self.assertEqual((answers[3], [frame["num"] for frame in answers[6]]), ([], [7]))
