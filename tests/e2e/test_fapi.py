"""FAPI from OpenAirInterface and NVIDIA Aerial."""
from dataclasses import replace

from harness import TEXT, TSHARK, WORDS, Case, store
from pwslab import fapi, rrc
from pwslab.carriers import udp
from pwslab.fapi import AERIAL, C_RNTI, OAI, P_RNTI, SI_RNTI

STORY = [rrc.dci(), rrc.sib1("nr", [rrc.CMAS]), *(rrc.si("nr", sib) for sib in rrc.segments(TEXT, 2))]
PRIMARY = rrc.si("nr", rrc.primary()).data
OWN = (C_RNTI, bytes(range(40)))


def pair(writer, slot, cell):
    """The two messages of a slot with an ETWS primary notification between two phones' blocks."""
    return writer.frames(writer.slot(slot, blocks=[OWN, (SI_RNTI, PRIMARY), OWN], cell=cell))


def idle(writer, slot, cell):
    return writer.frames(writer.slot(slot, cell=cell))


class Fapi(Case):
    def assert_read(self, frames, sibs, **findings):
        result = self.assert_findings(frames, **findings)
        self.assertEqual(result.frames("sib"), sibs)
        return result

    def test_byte_orders(self):
        """As OAI's packer writes a DCI of 39 bits and a block."""
        schedule, data = OAI.slot(0, [(P_RNTI, rrc.dci().data)], [(SI_RNTI, bytes.fromhex("4800082002"))])
        self.assertIn(bytes.fromhex("0027 0000000048"), schedule)
        self.assertTrue(data.endswith(bytes.fromhex("20080048 00000002")))
        self.assertIn(bytes.fromhex("2700 9000000000"), AERIAL.slot(0, [(P_RNTI, rrc.dci().data)])[0])

    def test_every_layout_with_no_option(self):
        frames = [frame for cell, writer in enumerate(fapi.WRITERS)
                  for frame in writer.frames(writer.send(STORY, cell))]
        frames += OAI.frames(OAI.send(STORY, cell=9, segment=70))
        count = len(fapi.WRITERS) + 1
        report = self.report(frames, "--fail-on", "warning")
        self.assertEqual([report["messages"][kind] for kind in ("paging", "sib1", "si")], [count, count, 2 * count])
        result = self.assert_findings(frames)
        self.assertEqual(list(result.one("text").values()), [WORDS] * count)
        self.assertEqual(len(set(result.one("cell").values())), count)
        self.assertEqual([int(value, 0) for value in result.one("short_message").values()], [0x40] * count)

    def test_the_old_header_has_both_orders_of_a_dci(self):
        """Each indicator: scheduling only, a Short Message only, and both. The reserved one stays a finding."""
        dcis = ["4012345000", "8000000000", "9000000000", "b000000000", "d012345080", "1000000000"]
        frames = [frame for cell, writer in enumerate((fapi.OAI_2_1, fapi.WRITERS[1]))
                  for slot, dci in enumerate(dcis[:5] if writer.first_bit_first else dcis)
                  for frame in writer.frames(writer.slot(slot, [(P_RNTI, bytes.fromhex(dci))], cell=cell))]
        result = self.dissect(frames)
        self.assertEqual([int(value, 0) for value in result.one("short_message").values()], [0, 0x40, 0xC0, 0x40] * 2)
        self.assertEqual(result.findings()["dci_reserved"], [11])

    def test_counts_by_type_are_not_taken_for_a_pdu(self):
        writer = fapi.AERIAL_26_2
        frames = [frame for count in range(9) for frame in writer.frames(
            writer.slot(count, blocks=[*[OWN] * count, (SI_RNTI, PRIMARY)]))]
        self.assert_read([*frames, *idle(writer, 9, 1)], list(range(2, 19, 2)))

    def test_messages_join_by_cell_and_slot_in_any_order(self):
        one, two, late = pair(AERIAL, 1, 1), pair(AERIAL, 2, 1), pair(AERIAL, 3, 1)
        other = AERIAL.frames(AERIAL.slot(1, blocks=[OWN, (C_RNTI, PRIMARY)], cell=2))
        self.assert_read([one[0], *other, one[1], two[1], two[0], late[0], *idle(AERIAL, 4, 1), late[1]], [4, 6, 9])

    def test_capture_that_starts_and_ends_inside_a_slot_and_has_copies(self):
        schedule, data = pair(OAI, 2, 1)
        self.assert_read([pair(OAI, 1, 1)[1], schedule, schedule, data, data, *idle(OAI, 3, 1), pair(OAI, 4, 1)[0]],
                         [4])

    def test_missing_message(self):
        own = OAI.frames(OAI.slot(1, blocks=[OWN], cell=3))
        report = self.report([pair(OAI, 1, 1)[0], *idle(OAI, 2, 1),
                              *pair(OAI, 1, 2), pair(OAI, 2, 2)[1], *idle(OAI, 3, 2),
                              own[0], *idle(OAI, 2, 3)], status=2)
        self.assertEqual([(finding["name"], finding["frame"]) for finding in report["findings"]],
                         [("truncated", 2), ("truncated", 6)])

    def test_cuts(self):
        def cut(frame, octets):
            return replace(frame, snap=len(frame.data) - octets)

        first, second, third = (pair(OAI, 1, cell) for cell in (1, 2, 3))
        schedule, data = AERIAL.slot(1, blocks=[OWN, (SI_RNTI, PRIMARY)], cell=4)
        pieces = OAI.slot(1, blocks=[OWN, (SI_RNTI, PRIMARY)], cell=5, segment=70)
        result = self.assert_read([
            cut(first[0], 60), cut(first[1], 30),  # in a phone's own block
            second[0], cut(second[1], 60), cut(third[0], 150), third[1],
            *AERIAL.frames([schedule, data[:-4]]), *OAI.frames(pieces[:-1]), *idle(OAI, 2, 5)],
            [2, 6], truncated=[4, 5, 8, 8 + len(pieces)])
        self.assertIn("pcap_max_data_size", result.items["pws.finding.truncated"][8][0].get("showname"))

    def test_other_layouts_are_not_passed(self):
        schedule = OAI.schedule(1, [(P_RNTI, rrc.dci().data)], [])
        unknown = fapi.Writer(aerial=False, codeword="3x")
        lte = fapi.WRITERS[1].payloads(fapi.TX_DATA, 1, bytes.fromhex("0010 2022 000a 0001 0004 0000 00000000"))
        frames = OAI.frames([*OAI.payloads(fapi.DL_TTI, 1, schedule[:-2]), *lte]) + pair(unknown, 1, 2)
        self.assert_read(frames, [], unread=[1, 2, 4])
        self.report(frames, status=2)

    def test_what_wireshark_shows(self):
        paging = bytes.fromhex("2000 123456789abc")
        stun_like = OAI.payloads(fapi.DL_TTI, 1, OAI.schedule(7, [], []).ljust(130, b"\0"))
        slot = OAI.slot(47, blocks=[(P_RNTI, paging)])
        frames = OAI.frames(slot + stun_like) + [udp(5555, slot[0] + b"\0"), udp(5555, bytes(64))]
        rows = TSHARK.output(["-2", "-r", store(frames), "-T", "fields", "-e", "frame.protocols", "-e", "_ws.col.Info"])
        rows = rows.splitlines()
        self.assertEqual(["pws.fapi" in row for row in rows], [True, True, True, False, False])
        self.assertIn("DL_TTI.request, cell 1, slot 2.7", rows[0])
        self.assertIn("nr-rrc", rows[1])
