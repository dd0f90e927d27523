"""Each radio-side finding: an input that raises it, and a near miss that does not."""
from dataclasses import replace

from harness import AREA, TEXT, Case
from pwslab import carriers, content
from pwslab.pcapng import at
from pwslab.rrc import CMAS, PRIMARY, SECONDARY, Pdu, Sib, dci, dedicated, paging, primary, segments, si, sib1

WHOLE = segments(TEXT)[0]


def nr(*sibs):
    return [si("nr", sib) for sib in sibs]


def lte(*sibs):
    return [si("lte", sib) for sib in sibs]


class Segments(Case):
    def test_empty_message_segment(self):
        result = self.assert_findings(nr(*segments([TEXT, b"", b""], area=AREA)), empty_message_segment=[2, 3])
        self.assertEqual(result.one("severity"), {2: "2", 3: "2"})
        self.assertIn("167 text octets over all 3 segments, as 2 x 56 + 1 x 55", result.one("advice")[2])
        self.assert_findings(nr(*segments([TEXT[:-1], TEXT[-1:]], area=AREA)))

    def test_empty_text_is_only_a_warning_in_etws(self):
        result = self.assert_findings(lte(*segments([TEXT, b""], identifier=4352, kind=SECONDARY)),
                                      empty_message_segment=[2])
        self.assertEqual(result.one("severity"), {2: "1"})

    def test_all_segments_empty(self):
        result = self.assert_findings(nr(*segments([b"", b""], area=AREA)), empty_message_segment=[1, 2],
                                      cb_data_malformed=[2])
        self.assertEqual(result.frames("area"), [2])

    def test_empty_area_segment(self):
        self.assert_findings(lte(*segments(TEXT, 2, [AREA, b""])), empty_area_segment=[2])
        self.assert_findings(nr(primary(area=b"")), empty_area_segment=[1])
        self.assert_findings(lte(*segments(TEXT, 2, [AREA[:-1], AREA[-1:]])))

    def test_area_release_risk(self):
        self.assert_findings(nr(*segments(TEXT, 3, [AREA])), area_release_risk=[2, 3])
        self.assert_findings(nr(*segments(TEXT, 3, [None, None, AREA]) * 2))

    def test_dcs(self):
        first, second = segments(TEXT, 2)
        result = self.assert_findings(nr(replace(first, dcs=None), replace(second, dcs=1)), dcs_missing=[1],
                                      dcs_unexpected=[2])
        self.assertEqual(result.frames("text"), [])
        self.assert_findings(nr(replace(first, dcs=0), second, primary()))

    def test_segment_changed(self):
        other = content.gsm7("Other words, and enough of them to fill more than one page of the message. " * 2)
        for rat, pieces in (("nr", 3), ("lte", 2), ("lte", 3)):
            sibs = segments(TEXT, 2) + segments(other, pieces)
            result = self.assert_findings([si(rat, sib) for sib in sibs], segment_changed=[3])
            self.assertEqual(result.one("severity"), {3: "2"})
            self.assertEqual(result.frames("complete"), [2, len(sibs)])
        self.assert_findings(nr(primary(), primary(warning_type=0x0500)), segment_changed=[2])
        self.assert_findings(lte(*segments(TEXT, 2), *segments(other, 3, serial=0x4011)))

    def test_last_segment_conflict(self):
        first, second = segments(TEXT, 2)
        beyond = Sib(b"x", 2, False)
        result = self.assert_findings(nr(first, second, beyond, first, second), last_segment_conflict=[3])
        self.assertEqual(result.frames("complete"), [2])
        self.assert_findings(nr(beyond, first, second), last_segment_conflict=[3])
        self.assert_findings(nr(second, second, first))

    def test_interleaved(self):
        a, b = segments(TEXT, 2), segments(TEXT, 2, serial=0x4020)
        self.assert_findings(lte(a[0], b[0], a[1], b[1]), interleaved=[3, 4])
        self.assert_findings(nr(a[0], b[0], a[1], b[1]))
        self.assert_findings(lte(a[0], *b, *a))
        self.assert_findings(lte(a[0], primary(), a[1]))

    def test_incomplete(self):
        sibs = segments(TEXT, 8)
        result = self.assert_findings(nr(sibs[1], sibs[5], sibs[1]), incomplete=[3])
        self.assertIn("0, 2-4, 6 and any after it", result.message("incomplete"))
        self.assert_findings(nr(*segments(TEXT, 64)[1::2]), incomplete=[32])
        self.assert_findings(nr(*sibs[4:], *sibs[:6]))

    def test_wrong_sib(self):
        self.assert_findings(nr(replace(WHOLE, identifier=4412), replace(WHOLE, kind=SECONDARY), primary(4370)),
                             wrong_sib=[1, 2, 3])
        self.assert_findings(nr(replace(WHOLE, identifier=4411), primary(4412), replace(WHOLE, identifier=919)),
                             identifier_reserved=[3])

    def test_si_too_large(self):
        """A lone SIB8 with a coding scheme holds 361 octets; a lone SIB12, 263."""
        text = content.gsm7("a" * 93 * 5)
        for rat, fits in (("nr", 361), ("lte", 263)):
            for size, expected in ((fits, {}), (fits + 1, {"si_too_large": [1]})):
                pdus = [si(rat, sib) for sib in segments([text[:size], text[size:]])]
                self.assert_findings([Pdu(pdu.kind, pdu.data + bytes(50)) for pdu in pdus], **expected)
        self.assert_findings([dedicated(*segments(text))])


class Contents(Case):
    def test_cb_data_malformed(self):
        broken = [b"hello", TEXT[1:], TEXT[:-1], TEXT[:-1] + b"\x53", content.pages([(b"text", 0)])]
        self.assert_findings(nr(*(segments(data, serial=n)[0] for n, data in enumerate(broken))),
                             cb_data_malformed=[1, 2, 3, 4, 5])
        self.assert_findings(nr(*segments(content.gsm7("a" * 93 * 15), 5)))

    def test_cb_data_trailing(self):
        result = self.assert_findings(nr(*segments(TEXT + b"\0"), *segments(TEXT + b"\0\1", serial=1),
                                         replace(WHOLE, serial=2)), cb_data_trailing=[1, 2])
        self.assertEqual(result.one("severity"), {1: "0", 2: "1"})

    def test_area_malformed(self):
        self.assert_findings(nr(*segments(TEXT, 1, AREA[:-1]), *segments(TEXT, 8, AREA * 28, serial=1)),
                             area_malformed=[1, 9])
        self.assert_findings(nr(*segments(TEXT, 1, content.element(9, b"new") + AREA)))

    def test_truncated_and_undecodable(self):
        whole = si("nr", WHOLE)
        size = len(carriers.carry(whole).data)
        padded = carriers.carry(Pdu(whole.kind, whole.data + bytes(9)))
        self.assert_findings([replace(padded, snap=size - 1), Pdu(whole.kind, whole.data[:-1]),
                              replace(padded, snap=size)], truncated=[1], undecodable=[2])
        self.assert_findings([replace(carriers.gsmtap(si("lte", WHOLE)), snap=90),
                              replace(carriers.gsmtap_v3(whole), snap=90), Pdu("nr-dci", b"\x90")],
                             truncated=[1, 2], undecodable=[3])


class Paging(Case):
    def test_dci_reserved(self):
        result = self.assert_findings([dci(0x40, 0), dci(0x40, 1), sib1("nr")], dci_reserved=[1])
        self.assertEqual(result.frames("short_message"), [])

    def test_dci_mistyped(self):
        """The DCI with a warning and paging of 39 bits, as TS 38.212 orders it and as OAI stores it."""
        value = int("D00A808800", 16)
        typed = [value.to_bytes(5, "big"), *((value >> 1 | last).to_bytes(5, "little") for last in (0, 0x80))]
        self.assert_findings([Pdu("nr-dci", octets) for octets in typed], dci_reserved=[2], dci_mistyped=[3])

    def test_not_paged(self):
        later = at(9, sib1("nr", [CMAS]))
        start = [sib1("nr"), dci(0x80), dci(0x40, 1), sib1("nr", [CMAS])]
        result = self.assert_findings([*start, *nr(WHOLE), later], not_paged=[5])
        self.assertEqual((result.frames("inconclusive"), result.one("related_frame")), ([5], {5: "1"}))
        self.assert_findings([*start, dedicated(WHOLE), later])
        self.assert_findings([*start, Pdu("nr-dci", b"\x90"), *nr(WHOLE), later], undecodable=[5], not_paged=[6])

    def test_not_scheduled(self):
        others = sib1("lte", [PRIMARY, SECONDARY])
        self.assert_findings([others, *lte(WHOLE), others], not_scheduled=[2])
        self.assert_findings([others, *lte(WHOLE), sib1("lte", [CMAS])])

    def test_paged_without_warning(self):
        self.assert_findings([dci(), dci(), at(9, sib1("nr"))], paged_without_warning=[1])
        self.assert_findings([paging(True, True), *lte(WHOLE), at(9, sib1("lte", [CMAS]))], paged_without_warning=[1])
        self.assert_findings([dci(), *nr(WHOLE), dci(), at(9, sib1("nr", [CMAS]))])

    def test_chain(self):
        sibs = segments(TEXT, 2)
        result = self.dissect([dci(), dci(), sib1("nr", [CMAS]), *nr(*sibs * 2), dci(), *nr(replace(WHOLE, serial=1))])
        self.assertEqual(result.one("paged_in"), {5: "1", 9: "8"})
        self.assertEqual(result.one("latency"), {5: "0.640000000", 9: "0.160000000"})
        self.assertEqual(result.one("scheduled_in"), {5: "3", 9: "3"})
        self.assertEqual(result.one("warning_in"), {1: "5", 3: "5", 8: "9"})
        self.assertEqual(result.one("reassembled_in"), {4: "5", 6: "5", 7: "5"})
        self.assertEqual(result.one("repetition_period"), {6: "0.320000000", 7: "0.320000000"})
        self.assertEqual(result.frames("text"), [5, 7, 9])

    def test_scheduling_fields(self):
        capture = [Pdu("nr-dci", bytes.fromhex("D00A808860")), dci()]
        self.assertEqual(self.dissect(capture).frames("dci.mcs"), [])
        result = self.dissect(capture, "-opws.coreset0_width:48", "-opws.trs_bits:3")
        self.assertEqual([result.one("dci." + name) for name in ("frequency", "time", "mcs")],
                         [{1: "336"}, {1: "1"}, {1: "4"}])
        self.assertEqual(result.one("dci.trs"), {1: "0x06", 2: "0x00"})
