"""What a report gives a vendor: how it was made, and each finding with its evidence."""
import hashlib
import json
import re
from dataclasses import replace
from xml.etree import ElementTree

from harness import AREA, BUILD, DATA, TEXT, Case
from pwslab import network, rrc
from pwslab.judge import Record, judge
from pwslab.rrc import segments, si
from test_by_warning import encode, in_order, lab
from test_reports import Page


def evidence(*pdus, name):
    document, = judge(BUILD / "tests" / "judge", [[Record(time, pdu) for time, pdu in enumerate(pdus)]])
    return next(each["evidence"] for each in document["findings"] if each["name"] == name)


class Tickets(Case):
    def test_every_format_has_what_a_vendor_needs(self):
        """Cell 1 stays dark for certain, cell 4 is not recorded for long enough, and 5 to 30 send no coding scheme."""
        bare = si("lte", replace(segments(TEXT, serial=9)[0], dcs=None))
        others = [Record(1, each, cell, cell) for cell in range(5, 31) for each in (rrc.sib1("lte", [], cell), bare)]
        records = in_order(lab(4), others)
        request = next(each.pdu.data.hex() for each in records if each.pdu.kind == "s1ap")
        folder, capture = self.folder(), encode(records)
        (folder / "a b.pcapng").write_bytes(capture)
        arguments = "--json=json --junit=junit --html=html"
        text = self.check(*arguments.split(), "a b.pcapng", status=1, cwd=folder).stdout.decode()
        report = json.loads((folder / "json").read_text())
        junit = ElementTree.parse(folder / "junit").getroot()
        page = Page((folder / "html").read_text().partition("<body>")[2].replace("</span>", "\n")).text
        self.assertEqual((text.splitlines()[0], text.splitlines()[-1]), (report["summary"],) * 2)
        self.assertTrue(page.lstrip().startswith(report["summary"]))
        for shown in (text, page, str([each.attrib for each in junit.iter("property")]), str(report)):
            self.assertIn(hashlib.sha256(capture).hexdigest(), shown)
            self.assertIn(f"pws-check {arguments} 'a b.pcapng'", shown)
            self.assertIn(report["version"], shown)
        for shown in (text, page, "".join(junit.itertext())):
            blocks = re.findall(r"(?s)(?:Summary|Unproven) .*?(?:Fix|Next step) [^\n]*", shown)
            dark, unproven = (next(each for each in blocks if f"The request is for cell {cell}," in each)
                              for cell in ("0x1", "0x4"))
            self.assertRegex(dark, r"(?s)Warning +4371.*Time +2026-01-01 00:00:02.020 UTC.*Cell +LTE, .* cell 0x1,.*"
                                   rf"At fault +eNB.*Octets +{request}\s.*Clause +TS 36.413 8.12.1.2.*Fix +The eNB")
            self.assertRegex(unproven, "(?s)^Unproven.*Next step Inconclusive")
            self.assertNotIn("eNB", unproven)
            missing = "".join(each for each in blocks if "No coding scheme" in each)
            self.assertEqual({int(cell, 16) for cell in re.findall(r"cell (0x\w+)", missing)}, set(range(5, 31)))

    def test_each_input_is_hashed_however_it_comes(self):
        data, other = (DATA / "sample.pcapng").read_bytes(), DATA / "core-to-air.pcapng"
        piped = json.loads(self.check("--json=-", "--merge", "-", other, feed=data, status=1).stdout)["inputs"][0]
        self.assertEqual([(each["file"], each["sha256"]) for each in piped["files"]],
                         [("-", hashlib.sha256(data).hexdigest()),
                          (str(other), hashlib.sha256(other.read_bytes()).hexdigest())])

    def test_the_command_has_no_keys(self):
        done = self.check("--json=-", "-o", 'uat:pdcp_lte_ue_keys:"1","00112233"', "--option=pws.start_grace:9",
                          "missing", status=2)
        self.assertEqual(json.loads(done.stdout)["command"],
                         "pws-check --json=- -o uat:pdcp_lte_ue_keys:WITHHELD --option=pws.start_grace:9 missing")

    def test_a_lone_sib_is_given_as_its_whole_message(self):
        sibs = [*(replace(segments(TEXT, 1, area, identifier=4352)[0], dcs=dcs) for area in (None, AREA)
                  for dcs in (None, 1)), segments(TEXT, kind=1)[0], rrc.primary(4371)]
        for pdu in (si(rat, sib) for rat in ("nr", "lte", "nb") for sib in sibs):
            self.assertEqual(evidence(pdu, name="wrong_sib")["octets"], pdu.data.hex(), pdu.kind)

    def test_octets_hold_nothing_of_a_subscriber(self):
        secret = bytes.fromhex("123456789a")  # the S-TMSI that rrc.paging has
        neighbour, sib = rrc.later_sib(4, secret), segments(TEXT, identifier=4352)[0]
        for sibs in ((neighbour, sib), (sib, neighbour)):
            pdu = si("lte", *sibs)
            octets = evidence(replace(pdu, data=pdu.data + secret), name="wrong_sib")["octets"]
            shown = f"{int(octets, 16):b}"
            self.assertNotIn(f"{int.from_bytes(secret[:3], 'big'):b}", shown)
            self.assertIn(f"{int.from_bytes(TEXT, 'big'):b}", shown)
        paged = evidence(*[rrc.sib1("lte"), rrc.paging(cmas=True)] * 40, name="paged_without_warning")
        self.assertEqual(paged["message"], "Paging with etws-Indication 0, cmas-Indication 1")
        refused = evidence(network.write("s1ap", TEXT), network.error("s1ap"), name="request_failed")
        unreadable = evidence(rrc.Pdu("lte-pcch", rrc.paging().data[:5]), name="undecodable")
        self.assertEqual(["octets" in each for each in (paged, refused, unreadable)], [False] * 3)
