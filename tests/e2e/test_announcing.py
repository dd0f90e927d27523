"""Paging and SIB1, for each broadcast in each cell: what is a fault, and what a capture cannot show."""
from dataclasses import replace

from harness import TEXT
from pwslab import rrc
from pwslab.judge import Record
from pwslab.network import cancel, write
from scenes import OTHER_TEXT, Broadcast, Scenes, between, cell, merged, moved, paging, sent, sib1

SIDES = {"lte": "s1ap", "nr": "ngap"}
SECOND = {"serial": 0x4020, "text": OTHER_TEXT}
ETWS = {"identifier": 4354, "serial": 0x3000}


class NotPaged(Scenes):
    def test_each_broadcast_needs_its_own(self):
        for rat in SIDES:
            self.legal(cell(rat, Broadcast(10, 20), Broadcast(40, 55, **SECOND)))
            self.expect("not_paged", cell(rat, Broadcast(10, 20), Broadcast(40, 55, paged=False, **SECOND)))
            self.expect("not_paged", cell(rat, Broadcast(10, 20, paged=False), Broadcast(40, 55, **SECOND)))
            self.expect("not_paged not_paged",
                        cell(rat, Broadcast(10, 20, paged=False), Broadcast(40, 55, paged=False, **SECOND)))

    def test_each_cell_needs_its_own(self):
        for rat in SIDES:
            document = self.expect("not_paged", cell(rat, Broadcast(10, 50)),
                                   cell(rat, Broadcast(10, 50, paged=False), number=0x22))
            self.assertEqual(self.named_cells(document, "not_paged"), [0x22])
            self.assertEqual(self.outcomes(document), ["alert", "lost"])

    def test_a_concurrent_warning_is_shown_by_its_request(self):
        for rat, hop in SIDES.items():
            requests = sent(9.5, write(hop, TEXT)) + sent(29.5, write(hop, OTHER_TEXT, serial=0x4020))
            self.legal(requests, cell(rat, Broadcast(10, 60), Broadcast(31, 60, **SECOND)))
            self.expect("not_paged", requests, cell(rat, Broadcast(10, 60), Broadcast(31, 60, paged=False, **SECOND)))

    def test_an_update_needs_paging_too(self):
        for rat, hop in SIDES.items():
            requests = (sent(9.5, write(hop, TEXT, count=99, concurrent=False))
                        + sent(17.5, write(hop, OTHER_TEXT, serial=0x4011, count=99, concurrent=False)))
            update = Broadcast(18, 60, serial=0x4011, text=OTHER_TEXT)
            self.legal(requests, cell(rat, Broadcast(10, 17), update))
            self.expect("not_paged", requests, cell(rat, Broadcast(10, 17), replace(update, paged=False)))

    def test_the_other_flag_does_not_count(self):
        self.expect("not_paged paged_without_warning", cell("lte", Broadcast(10, 50, paged=False)),
                    [Record(9.8, paging("lte", rrc.PRIMARY), pci=0x11)])

    def test_primary_and_secondary_share_one_paging(self):
        for rat in SIDES:
            self.legal(cell(rat, Broadcast(10, 50, kind=rrc.PRIMARY, **ETWS),
                            Broadcast(12, 50, kind=rrc.SECONDARY, paged=False, **ETWS)))

    def test_a_capture_that_joins_late_or_ends_early_shows_nothing(self):
        for rat in SIDES:
            whole = cell(rat, Broadcast(10, 50))
            for start in (9.9, 11.2, 12.1, 13, 30):
                self.legal(between(start, 60, whole))
            self.legal(between(0, 11, cell(rat, Broadcast(10, 50, paged=False))))

    def test_a_radio_capture_that_starts_after_the_request(self):
        self.legal(sent(9.5, write("s1ap", TEXT)), cell("lte", Broadcast(10, 50), start=12.5))
        self.expect("not_paged?", sent(9.5, write("s1ap", TEXT)),
                    cell("lte", Broadcast(10.5, 60, paged=False), start=9.7))

    def test_a_recorder_that_resumes_after_the_paging(self):
        whole = cell("nr", Broadcast(30, 60))
        self.legal(sent(29.5, write("ngap", TEXT)), between(0, 20, whole), [Record(33, paging("nr"), pci=0x11)],
                   between(33.1, 60, whole))

    def test_paging_that_is_not_captured(self):
        for rat in SIDES:
            self.legal(cell(rat, Broadcast(10, 50), pages=False))
            self.legal(cell(rat, Broadcast(10, 50), pages=False), cell(rat, number=0x22))

    def test_a_frame_that_was_not_read_may_be_the_paging(self):
        self.expect("unread", cell("nr", Broadcast(10, 50, paged=False)), [Record(9.8, rrc.Pdu("unread", b""))])
        self.expect("not_paged unread", cell("nr", Broadcast(10, 50, paged=False)),
                    [Record(55, rrc.Pdu("unread", b""))])

    def test_paging_that_names_no_cell_counts_for_all(self):
        cells = [cell("nr", Broadcast(10, 50), number=number, pages=False) for number in (1, 2)]
        self.legal(*cells, [Record(1, paging("nr")), Record(9.8, paging("nr", rrc.CMAS)), Record(30, paging("nr"))])
        self.expect("not_paged not_paged", *cells, [Record(time, paging("nr")) for time in (1, 9.8, 30)])

    def test_a_phone_that_moves_into_a_running_warning(self):
        first, second = between(0, 20, cell("lte", number=1)), between(21, 60, cell("lte", Broadcast(10, 60), number=2))
        self.legal([replace(record, pci=-1) for record in merged(first, second)])
        away = between(0, 5, cell("lte", Broadcast(7, 60))) + between(5.1, 9, cell("lte", number=2))
        back = between(9.5, 60, cell("lte", Broadcast(7, 60)))
        self.legal([replace(record, pci=-1) for record in merged(away, back)])


class NotScheduled(Scenes):
    def test_each_broadcast_in_each_cell(self):
        for rat in SIDES:
            self.expect("not_scheduled", cell(rat, Broadcast(10, 20), Broadcast(40, 55, scheduled=False, **SECOND)))
            self.expect("not_scheduled", cell(rat, Broadcast(10, 20, scheduled=False), Broadcast(40, 55, **SECOND)))
            document = self.expect("not_scheduled", cell(rat, Broadcast(10, 50)),
                                   cell(rat, Broadcast(10, 50, scheduled=False), number=0x22))
            self.assertEqual(self.named_cells(document, "not_scheduled"), [0x22])
            self.assertEqual(self.outcomes(document), ["alert", "lost"])

    def test_its_evidence_is_the_sib1_just_before_the_broadcast(self):
        capture = cell("lte", Broadcast(10, 50, scheduled=False))
        frame = max(number for number, record in enumerate(capture, 1)
                    if record.time < 10 and record.pdu == sib1("lte", (), 0x11, "00101", 7))
        (warning,) = self.expect("not_scheduled", capture)["warnings"]
        self.assertEqual({phone["cause_in"] for phone in warning["phones"]}, {frame})

    def test_each_sib_of_etws(self):
        self.expect("not_scheduled", cell("lte", Broadcast(10, 50, kind=rrc.PRIMARY, **ETWS),
                                          Broadcast(10.5, 50, kind=rrc.SECONDARY, scheduled=False, **ETWS)))

    def test_a_single_transmission(self):
        self.expect("not_scheduled", cell("nr", Broadcast(10, 10, scheduled=False, pieces=1)))

    def test_a_sib1_that_is_logged_only_at_start_up(self):
        for rat in SIDES:
            broadcast = [Record(time, rrc.si(rat, *Broadcast(0, 0, pieces=1).sibs())) for time in range(3, 30)]
            self.legal([Record(0, rrc.sib1(rat)), *broadcast])
            self.legal([*broadcast, Record(300, rrc.sib1(rat))])
            self.legal([Record(0, rrc.sib1(rat)), *moved(100, broadcast), Record(300, rrc.sib1(rat))])


class PagedWithoutWarning(Scenes):
    def test_each_step(self):
        for rat in SIDES:
            self.expect("paged_without_warning", cell(rat, flags=[10, 11, 12]))
            self.expect("paged_without_warning", cell(rat, Broadcast(40, 55), flags=[10]))
            self.expect("paged_without_warning", cell(rat, Broadcast(5, 15), flags=[45]))
            self.expect("paged_without_warning", cell(rat, flags=[10]), cell(rat, Broadcast(10, 50), number=0x22))

    def test_the_grace(self):
        for rat in SIDES:
            self.legal(cell(rat, flags=[10], end=15))
            self.legal(cell(rat, Broadcast(15, 50, paged=False), flags=[10]))

    def test_paging_during_and_at_the_end_of_a_warning(self):
        for rat, hop in SIDES.items():
            self.legal(cell(rat, Broadcast(10, 50), flags=range(12, 50, 5)))
            self.legal(cell(rat, Broadcast(10, 30), flags=[31]))
            self.legal(cell(rat, Broadcast(10, 170, every=80), flags=[89.5, 130, 169.5], end=200))
            self.legal(sent(2, cancel(hop)), cell(rat, flags=[2.5]))
            self.legal(between(30.5, 60, cell(rat, Broadcast(10, 30.5), flags=[31.5])))

    def test_paging_while_a_warning_with_a_long_period_is_owed(self):
        for rat, hop in SIDES.items():
            twice = sent(9.5, write(hop, TEXT, count=2, period=20))
            self.legal(twice, cell(rat, Broadcast(10, 30, every=20), flags=[50], end=90))
            self.expect("paged_without_warning", twice, cell(rat, Broadcast(10, 30, every=20), flags=[75], end=90))
            rarely = sent(9.5, write(hop, TEXT, period=300))
            self.legal(rarely, cell(rat, Broadcast(10, 10), flags=[70], end=90))
            self.expect("paged_without_warning", rarely, sent(20, cancel(hop)),
                        cell(rat, Broadcast(10, 10), flags=[70], end=90))

    def test_a_phone_that_logs_only_paging(self):
        self.legal([Record(time, paging("lte", rrc.CMAS)) for time in range(0, 4000, 100)])


class Chain(Scenes):
    def test_each_broadcast_has_its_own(self):
        for rat, hop in SIDES.items():
            requests = sent(9.5, write(hop, TEXT)) + sent(10.9, write(hop, OTHER_TEXT, serial=0x4020))
            document = self.legal(requests, cell(rat, Broadcast(10, 60), Broadcast(11.5, 60, **SECOND)))
            for warning in document["warnings"]:
                steps = [step["step"] for step in warning["chain"]]
                self.assertEqual((steps[0], steps[1], steps[-1]), (hop.upper(), "paged", "complete"))

    def test_a_warning_that_is_not_paged_has_no_paging(self):
        (warning,) = self.expect("not_paged", cell("lte", Broadcast(20, 60, paged=False), flags=[9]))["warnings"]
        self.assertIsNone(warning.get("paged_in"))

    def test_warnings_that_start_together_share_their_paging(self):
        document = self.legal(cell("nr", Broadcast(10, 60), Broadcast(10.9, 60, paged=False, **SECOND)))
        self.assertEqual(len({warning["paged_in"] for warning in document["warnings"]}), 1)

    def test_each_cell_of_a_sniffer_has_its_own_phones(self):
        both = self.legal(cell("lte", Broadcast(10, 60)), cell("lte", Broadcast(10.5, 60), number=2))
        self.assertEqual(self.outcomes(both), ["alert", "alert"])
        moving = self.legal(cell("lte", Broadcast(10, 60), end=20), cell("lte", Broadcast(10, 60), number=2, start=21))
        self.assertEqual(self.outcomes(moving), ["alert", "duplicate"])

    def test_copies_in_one_window_are_one_transmission(self):
        whole = rrc.si("lte", *Broadcast(0, 0, pieces=1).sibs())
        (warning,
         ) = self.legal([Record(0.32 * n + copy, whole) for n in range(9) for copy in (0, .01, .027)])["warnings"]
        self.assertAlmostEqual(warning["repetition_period"], 0.32)

    def test_bursts(self):
        whole = rrc.si("nr", *Broadcast(0, 0, pieces=1).sibs())
        (warning,
         ) = self.legal([Record(20 * burst + 0.32 * n, whole) for burst in range(4) for n in range(5)])["warnings"]
        self.assertAlmostEqual(warning["repetition_period"], 0.32)
        self.assertAlmostEqual(warning["burst_period"], 20)


class Clocks(Scenes):
    def test_nothing_expires_and_no_duration_spans_a_clock_that_is_set(self):
        first, second = (rrc.si("nr", sib) for sib in Broadcast(0, 0).sibs())
        for step in (-1e9, -5, 1e9):
            capture = [Record(0, paging("nr", rrc.CMAS)), Record(0.1, first), Record(step, second)]
            (warning,) = self.legal(capture)["warnings"]
            self.assertIsNone(warning.get("latency"))

    def test_a_step_makes_no_fault(self):
        whole = merged(sent(9.5, write("s1ap", TEXT, count=10)), cell("lte", Broadcast(10, 55, every=5)))
        for step in (-3600, -8, 1.4e9):
            for moment in (9.7, 10.1, 30):
                self.legal(between(0, moment, whole) + moved(step, between(moment + 1e-6, 60, whole)))

    def test_faults_are_found_on_either_side_of_a_step(self):
        faulty = cell("lte", Broadcast(10, 20, paged=False), end=30)
        later = cell("lte", Broadcast(10, 20, paged=False, **SECOND), end=30)
        self.expect("not_paged not_paged", faulty + moved(-3600, later))

    def test_no_timestamps_give_no_durations(self):
        capture = [replace(record, time=None)
                   for record in merged(sent(9.5, write("s1ap", TEXT)), cell("lte", Broadcast(10, 50)))]
        (warning,) = self.legal(capture)["warnings"]
        self.assertEqual([warning.get(key) for key in ("latency", "repetition_period", "request_to_complete")],
                         [None] * 3)

    def test_order_alone_does_not_show_when_paging_was_due(self):
        self.expect("not_paged?",
                    [replace(record, time=None) for record in cell("lte", Broadcast(10, 50, paged=False))])
