"""Fault, fine or inconclusive: what each absence needs of the recording."""
import json
from dataclasses import replace

from harness import AREA, TEXT, TSHARK, Case, store
from pwslab import content, lab, rrc
from pwslab.judge import ACKNOWLEDGED, FOLLOWS_GAP, NUMBERED, Record
from pwslab.network import cancel, cell_list, f1_write, response, write
from scenes import OTHER_TEXT, Broadcast, Scenes, answered, between, cell, idle, merged, paging, sent, sib1, times

SIDES = {"lte": "s1ap", "nr": "ngap"}
ON = Broadcast(10, 60)


def numbered(records, more=0):
    return [replace(record, transport=NUMBERED | ACKNOWLEDGED | more) for record in records]


def losing(every, records):
    return [record for index, record in enumerate(records) if index % every != 3]


class Radio(Scenes):
    def test_an_inconclusive_note_blames_no_box(self):
        asked = sent(9.5, write("s1ap", TEXT))
        (note,) = self.expect("not_broadcast?", asked, cell("lte", end=12))["findings"]
        self.assertTrue(note["inconclusive"])
        self.assertRegex(note["advice"], "^Inconclusive, since .*Record")
        self.assertNotIn("eNB", json.dumps(note))
        (fault,) = self.expect("not_broadcast", asked, cell("lte"))["findings"]
        self.assertEqual((fault["inconclusive"], fault["severity"], fault["box"]), (False, "error", "eNB"))

    def test_sib1_alone_does_not_show_that_warning_sibs_are_recorded(self):
        asked = sent(9.5, write("s1ap", TEXT))
        listing = [Record(time, sib1("lte", (rrc.CMAS,) * (time > 10))) for time in times(0, 60, 0.64)]
        self.expect("not_broadcast?", asked, listing)
        self.expect("not_broadcast", asked, listing, complete=True)

    def test_a_sib1_that_lacks_the_sib_needs_no_coverage(self):
        self.expect("not_broadcast", sent(9.5, write("s1ap", TEXT)), [Record(300, sib1("lte"))])
        self.expect("not_broadcast?", sent(9.5, write("s1ap", TEXT)), [Record(10, sib1("lte"))])

    def test_the_ends_of_a_capture(self):
        for rat in SIDES:
            whole = cell(rat, Broadcast(10, 10, pieces=3))
            for start, end in ((0, 10.2), (10.1, 60)):
                self.expect("incomplete?", between(start, end, whole))
                self.expect("incomplete?", between(start, end, whole), complete=True)

    def test_a_segment_that_is_absent_from_three_cycles(self):
        def without_second(records):
            return [record for record in records if record.pdu != rrc.si("lte", Broadcast(0, 0, pieces=3).sibs()[1])]

        self.expect("incomplete?", without_second(cell("lte", Broadcast(10, 12, pieces=3))))
        self.expect("incomplete", without_second(cell("lte", Broadcast(10, 12, pieces=3))), complete=True)
        self.expect("incomplete", without_second(cell("lte", Broadcast(10, 14, pieces=3))))
        self.expect("incomplete", losing(10, without_second(cell("lte", Broadcast(10, 40, pieces=3)))))

    def test_a_phone_that_looks_in_may_catch_the_same_segment_each_time(self):
        segment = rrc.si("lte", ON.sibs()[1])
        again = [Record(time + 0.16, segment) for time in times(0, 60, 6.4)]
        self.expect("incomplete?", again, [Record(time, sib1("lte", (rrc.CMAS,))) for time in times(0, 60, 6.4)])
        self.expect("incomplete", again, [Record(0, sib1("lte", (rrc.CMAS,)))])

    def test_one_missing_page_is_no_fault_where_frames_are_lost(self):
        unpaged = cell("nr", Broadcast(10, 50, paged=False))
        self.expect("not_paged", unpaged)
        self.expect("not_paged?", losing(10, unpaged))
        self.expect("not_paged", losing(10, unpaged), complete=True)

    def test_the_users_word_does_not_stand_for_a_stream_that_is_not_recorded(self):
        self.assertEqual(self.legal(cell("nr", ON, pages=False), complete=True)["findings"], [])

    def test_a_phone_that_reads_sib1_again(self):
        logged = between(9, 10.5, cell("lte", ON)) + [Record(time, sib1("lte", (rrc.CMAS,), 0x11), pci=0x11)
                                                      for time in times(12, 90, 5.12)]
        self.expect("broadcast_stopped?", sent(9.5, write("s1ap", TEXT)), logged)

    def test_a_phone_may_have_changed_cell_unseen(self):
        cells = [Record(time, sib1("lte", (rrc.CMAS,), number)) for time, number in ((0, 1), (20, 2))]
        for late, found in ((21, "broadcast_after_cancel"), (30, "broadcast_after_cancel?")):
            self.expect(found, sent(5, cancel("s1ap", targets=cell_list("s1ap", [2]))), cells,
                        [Record(late, rrc.si("lte", sib)) for sib in ON.sibs()])

    def test_a_cell_that_falls_silent(self):
        asked = sent(9.5, write("s1ap", TEXT)) + idle("s1ap", *range(0, 90, 5))
        self.expect("cell_silent?", asked, cell("lte", ON, end=30))
        self.assertEqual(self.legal(asked, sent(31, cancel("s1ap")), cell("lte", ON, end=30))["findings"], [])

    def test_a_single_broadcast_may_start_late(self):
        self.legal(sent(9.5, write("s1ap", TEXT, period=0, count=1)), cell("lte", Broadcast(40, 40)))

    def test_nb_iot_gets_its_si_period(self):
        """This SIB1-NB has rf128 (TS 36.331 6.7.2), and so 1.28 s. A paging cycle and the clocks come on top."""
        asked = sent(1, write("s1ap", TEXT, targets=cell_list("s1ap", [1])))
        self.expect("not_broadcast?", asked, [Record(6.5, sib1("nb"))], grace=1)
        self.expect("not_broadcast", asked, [Record(7.2, sib1("nb"))], grace=1)

    def test_nb_iot_may_leave_the_coordinates_out(self):
        asked = sent(1, write("s1ap", TEXT, AREA, targets=cell_list("s1ap", [1])))
        radio = [Record(1.5, sib1("nb", (rrc.CMAS,)))]
        radio += [Record(2, rrc.si("nb", sib)) for sib in rrc.segments(TEXT, 4)]
        self.expect("differs_from_request?", asked, radio)

    def test_count_0_on_f1ap_is_endless_for_sib8_only(self):
        """TS 38.473 8.5.1.2"""
        for kind, identifier, found in ((rrc.SECONDARY, 4352, ""), (rrc.CMAS, 4371, "broadcast_stopped")):
            broadcast = Broadcast(10, 14, kind=kind, identifier=identifier)
            self.expect(found, sent(9.5, f1_write(broadcast.sibs(), count=0)), cell("nr", broadcast))

    def test_a_flag_in_one_paging_occasion(self):
        self.expect("partly_paged?", cell("nr", ON), [Record(10.3, paging("nr"), pci=0x11)])
        self.assertEqual(self.legal(cell("nr", ON))["findings"], [])


class Links(Scenes):
    def test_beyond_its_tap_a_request_may_have_ended(self):
        for rat, hop in SIDES.items():
            asked = sent(4.5, write(hop, TEXT))
            radio = cell(rat, Broadcast(5, 24), Broadcast(45, 60, text=OTHER_TEXT))
            self.expect("broadcast_stopped segment_changed differs_from_request", asked, radio,
                        idle(hop, *range(0, 61, 5)))
            document = self.expect("broadcast_stopped? segment_changed? differs_from_request?", asked, radio,
                                   idle(hop, *range(0, 21, 5)))
            self.assertNotIn("changed between", json.dumps(document))

    def test_a_gap_in_the_numbers(self):
        asked = sent(25, write("sbcap", TEXT))
        before = numbered(idle("s1ap", 0, 10, 20))
        self.expect("not_forwarded", asked, before, numbered(idle("s1ap", 40, 50)))
        self.expect("not_forwarded?", asked, before, numbered(idle("s1ap", 40), FOLLOWS_GAP),
                    numbered(idle("s1ap", 50)))

    def test_a_request_that_gets_no_response(self):
        requests = {"sbcap": write("sbcap", TEXT), "s1ap": write("s1ap", TEXT), "ngap": cancel("ngap"),
                    "f1ap": f1_write(rrc.segments(TEXT, 2))}
        for hop, request in requests.items():
            def back(*moments):
                return [replace(record, ends=record.ends[::-1]) for record in idle(hop, *moments)]

            asked = numbered(sent(5, request))
            self.expect("request_unanswered", asked, back(0, 10, 20))
            self.expect("request_unanswered?", asked, back(0, 6))
            self.assertEqual(self.legal(sent(5, request), idle(hop, 0, 10, 20))["findings"], [])

    def test_a_spoilt_copy_replaces_nothing(self):
        document = self.expect("changed_in_network", sent(9.4, write("sbcap", TEXT)),
                               sent(9.5, write("s1ap", TEXT, serial=0x1040, count=99, concurrent=False)),
                               idle("s1ap", 0, 30))
        self.assertIn("0x1040 for 4371/0x4010", document["findings"][0]["message"])

    def test_a_cmas_request_without_the_concurrent_indicator(self):
        first = sent(1, write("s1ap", TEXT))
        self.expect("warning_replaced?", first, sent(9, write("s1ap", TEXT, serial=0x4020, count=9, concurrent=False)))
        update = sent(9, write("s1ap", OTHER_TEXT, serial=0x4011, count=9, concurrent=False))
        self.assertEqual(self.legal(first, update)["findings"], [])

    def test_no_listed_area_is_known(self):
        asked = sent(1, write("sbcap", TEXT, tais=[7, 8]))
        self.expect("request_failed", asked, answered(1.1, response("sbcap", unknown=[7, 8])))
        self.expect("request_failed?", asked, answered(1.1, response("sbcap", unknown=[7])))

    def test_a_text_of_padding(self):
        blank = content.gsm7("\r" * 93)
        self.expect("text_empty", sent(1, write("s1ap", blank)))
        self.assertEqual(self.outcomes(self.expect("text_empty", cell("nr", replace(ON, text=blank)))), ["lost"])

    def test_a_bound_flips_no_verdict(self):
        """Paging marks the end of a warning with a long period, among requests for another cell."""
        for count in (200, 300):
            others = [record for index in range(count) for record in
                      sent(60 + index / 100, write("s1ap", TEXT, serial=index, targets=cell_list("s1ap", [9])))]
            self.legal(sent(9.5, write("s1ap", TEXT, period=300)), others,
                       cell("lte", Broadcast(10, 10), flags=[70], end=90))
            self.expect("paged_without_warning" + "?" * (count > 256), others, cell("lte", flags=[65], end=90))


class DarkCell(Case):
    def setUp(self):
        self.records = merged(numbered(sent(9.5, write("s1ap", TEXT))), cell("lte", ON, number=1, end=30),
                              cell("lte", number=2, end=30))
        self.request = next(number for number, record in enumerate(self.records, 1) if record.ends[0])
        self.capture = list(lab.frames(self.records))

    def test_in_wireshark(self):
        result = self.assert_findings(self.capture, not_broadcast=[self.request])
        links = result.one("related_frame")
        evidence = int(links[self.request])
        self.assertEqual((self.records[evidence - 1].pci, links[evidence]), (2, str(self.request)))
        self.assertEqual(int(result.one("cell.id")[evidence], 0), 2)
        self.assertIn("but not in cell 0x2", result.one("path")[self.request])
        output = TSHARK.output(["-2", "-r", store(self.capture), "-z", "pws,stat"])
        self.assertRegex(output, r"\[not_broadcast\] Request 4371")
        self.assertRegex(output, r"cell 0x2, .*never .*not_broadcast")

    def test_a_monitor_speaks_in_time(self):
        lines = self.check("--follow", store(self.capture), status=1).stdout.decode()
        self.assertRegex(lines, r"Frame \d+, at \d{4}-.* UTC: finding not_broadcast of severity error .* cell 0x2")
        frame = int(lines.split(", at ")[0].split()[-1])
        self.assertAlmostEqual(self.records[frame - 1].time, 9.5 + 6, delta=2)

    def test_the_last_line_counts_what_is_inconclusive(self):
        cut = store(list(lab.frames(between(0, 12, self.records))))
        self.assertRegex(self.check(cut).stdout.decode(), r"PASS.*; 1 inconclusive\n$")
        self.assertEqual(self.dissect(cut).frames("inconclusive"), [self.request])
        self.assertIn("[inconclusive] Request 4371", TSHARK.output(["-2", "-r", cut]))
