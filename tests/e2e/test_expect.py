"""The --expect options on whole inputs. tests/unit/test_expect.c has the comparison of texts and shapes."""
import json
from dataclasses import replace

from harness import AREA, TEXT, WORDS, Case, store
from pwslab import content, network
from pwslab.judge import Record
from pwslab.pcapng import at
from pwslab.rrc import dci, segments, si, sib1
from test_by_warning import OTHER_TEXT, encode, heard, in_order, requests

HALVES = [si("nr", sib) for sib in segments(TEXT, 2, AREA)]
REQUEST = network.write("ngap", TEXT, AREA)


def alert(radius):
    return store(f"""<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2"><info><description>{WORDS}</description>
        <area><polygon>48,11 49,11 49,12 48,12 48,11</polygon><circle>50,8 {radius}</circle></area></info></alert>
        """.encode())


class Expect(Case):
    def expected(self, captures, *arguments, status):
        done = self.check("--json=-", *arguments, *map(store, captures), status=status)
        return json.loads(done.stdout)["expected"]

    def test_each_kind_against_broadcasts_or_else_requests(self):
        options = ["--expect=4371", "--expect-text", WORDS, "--expect-cap", alert(2)]
        for captures, against, met in (([HALVES], "broadcasts", True), ([[REQUEST]], "requests", True),
                                       ([[REQUEST], [sib1("nr")]], "broadcasts", False),
                                       ([HALVES[:1]], "broadcasts", False),
                                       ([[network.cancel("ngap")]], "requests", False)):
            self.assertEqual([(each["against"], each["met"]) for each in
                              self.expected(captures, *options, status=0 if met else 1)], [(against, met)] * 3)

    def test_a_miss_shows_the_nearest(self):
        other = si("nr", *segments(content.gsm7("Something else"), identifier=4370))
        text, cap = self.expected([[other, *HALVES]], "--expect-text", WORDS + " END", "--expect-cap", alert(20),
                                  status=1)
        self.assertRegex(text["message"], f'nearest is 4371:0x4010 in frame 3.* after character {len(WORDS)}, .*" END"')
        self.assertEqual((cap["frame"], cap["distance"], len(cap["area"]["shapes"])), (3, 18000, 2))

    def test_within(self):
        sent = [at(1, dci()), at(2, HALVES[0]), at(3.25, HALVES[1])]
        for capture, limit, seconds, status in (([at(0, REQUEST), *sent], "3.25", 3.25, 0),
                                                ([at(0, REQUEST), *sent], "3.2", 3.25, 1), (sent, "3", 2.25, 0),
                                                (sent[1:], "60", None, 1)):
            within, = self.expected([capture], "--expect-within", limit, status=status)
            self.assertEqual(within.get("seconds"), seconds)

    def within(self, parts, *arguments, status):
        return self.expected([encode(in_order(*parts))], "--expect-within=4", *arguments, status=status)[-1]

    def test_within_fails_on_a_cell_that_never_completes(self):
        first = [*requests(2, [1, 2]), *heard(1, 20, (2.5, 20))]
        half = [each for each in heard(2, 20, (2.5, 20)) if each.pdu != si("lte", segments(TEXT, 2)[1])]
        self.assertIn("(cell 0x2) is not seen to complete",
                      self.within([first, half], "--expect-text", WORDS, status=2)["message"])
        self.assertIn("never completes; see not_broadcast",
                      self.within([first, heard(2, 20)], "--expect=4371", status=1)["message"])
        self.within([first, heard(2, 20)], "--ignore=not_broadcast", status=0)
        other = [[*requests(3, [1], identifier=4370)], first]
        self.within(other, "--expect=4371", status=0)
        self.within(other, status=2)

    def test_within_counts_from_a_request_that_was_lost(self):
        later = [requests(12, [1]), heard(1, 20, (12.5, 20))]
        self.assertEqual(self.within([[*requests(2, [1])][:2], *later], status=1)["seconds"], 10.5)

    def test_within_holds_for_requests(self):
        asked = [*requests(2, [1])]
        slow = [*asked[:2], *(replace(each, time=each.time + 5) for each in asked[2:])]
        for capture, seconds, status in ((asked, 0.03, 0), (slow[:3], 5.02, 1), ([Record(0, REQUEST)], None, 1)):
            self.assertEqual(self.within([capture], status=status).get("seconds"), seconds)

    def test_a_cell_with_other_content_is_named(self):
        capture = encode(in_order(heard(1, 4, (1, 4)), heard(2, 4, (1, 4), text=OTHER_TEXT)))
        message = self.expected([capture], "--expect-text", WORDS + "\r", status=0)[0]["message"]
        self.assertRegex(message, r"\(cell 0x1\)\. BUT .*\(cell 0x2\) has other content")
        both = self.expected([capture], "--expect-text", WORDS, "--expect-text=Another text.", status=0)
        self.assertNotIn("BUT", str(both))

    def test_a_warning_that_was_only_configured(self):
        pdu = si("lte", *segments(content.gsm7("Flood"))).data
        log = (f"2026-01-01T00:00:00.000000 [RRC    ] [I] Tx Broadcast PDU - systemInformation ({len(pdu)} B)\n"
               + "".join(f"    {at:04x}: {pdu[at:at + 16].hex(' ')}\n" for at in range(0, len(pdu), 16))).encode()
        self.assertIn("configured, not", self.expected([log], "--expect=4371", status=1)[0]["message"])
        self.assertEqual(self.expected([log, HALVES], "--expect=4371", status=0)[0]["input"], 1)

    def test_none(self):
        self.expected([[sib1("nr")]], "--expect-none", status=0)
        self.expected([[dci(0x80)]], "--expect-none", status=0)
        self.assertIn("paging announces", self.expected([[dci()]], "--expect-none", status=1)[0]["message"])
        self.assertIn("incomplete", self.expected([HALVES[:1]], "--expect-none", status=1)[0]["message"])

    def test_a_file_that_cannot_be_used(self):
        for path, says in ((store(b"<html/>"), "not CAP"), ("missing", "No such file")):
            self.assertIn(says, self.check("--expect-cap", path, store(HALVES), status=2).stderr)
        cap = alert(2)
        self.assertIn("overwritten", self.check("--expect-cap", cap, "--html", cap, "-", status=2).stderr)
