"""What is requested of each cell, against what it sent: TS 36.413 8.12 and TS 38.413 8.9."""
from dataclasses import replace

from harness import TEXT
from pwslab import rrc
from pwslab.judge import Record
from pwslab.network import (NR, Node, Places, area_list, cancel, cell_list, emergency_list, error, f1_write, outage,
                            response, write)
from scenes import OTHER_TEXT, Broadcast, Scenes, answered, between, cell, idle, merged, moved, sent

SIDES = {"lte": "s1ap", "nr": "ngap"}
ETWS = {"identifier": 4354, "serial": 0x3000}
ON = Broadcast(10, 60)


class NotBroadcast(Scenes):
    def test_once_for_each_cell_that_sends_nothing(self):
        for rat, hop in SIDES.items():
            cells = [cell(rat, ON, number=1), cell(rat, number=2), cell(rat, number=3), cell(rat, number=4, tac=8)]
            for targets, missing in ((None, [2, 3, 4]), (cell_list(hop, [1, 3, 9]), [3]),
                                     (area_list(hop, [7]), [2, 3]), (emergency_list(hop, [1]), [])):
                document = self.expect("not_broadcast " * len(missing), sent(9.5, write(hop, TEXT, targets=targets)),
                                       *cells)
                self.assertEqual(self.named_cells(document, "not_broadcast"), missing)

    def test_once_although_each_hop_asks(self):
        requests = (sent(9.3, write("sbcap", TEXT, places=NR)) + sent(9.4, write("ngap", TEXT))
                    + sent(9.5, f1_write(rrc.segments(TEXT, 2), cells=[0x11])))
        self.expect("not_broadcast", requests, cell("nr"))
        self.expect("not_broadcast", sent(9, write("s1ap", TEXT)), sent(9.1, write("s1ap", TEXT), (9, 4)), cell("lte"))

    def test_a_cell_that_is_shown_to_be_in_an_emergency_area(self):
        for rat, hop in SIDES.items():
            area, other = emergency_list(hop, [8, 9]), emergency_list(hop, [7])
            asked = sent(9.5, write(hop, TEXT, targets=area))
            self.expect("not_broadcast", asked, answered(9.6, response(hop, cells=[1])), cell(rat, number=1),
                        cell(rat, number=2))
            self.expect("broadcast_stopped", asked, cell(rat, Broadcast(10, 20)))
            self.expect("broadcast_after_cancel", asked, sent(21, cancel(hop, targets=area)), cell(rat, ON))
            self.legal(asked, sent(21, cancel(hop, targets=other)), cell(rat, ON))
            self.legal(asked, sent(21, cancel(hop, targets=other)), cell(rat, Broadcast(10, 20)))
            self.legal(sent(9.4, write(hop, TEXT, targets=other)), asked, sent(21, cancel(hop, targets=area)),
                       cell(rat, ON))

    def test_sbcap_targets(self):
        def asked(**more):
            return sent(9.5, write("sbcap", TEXT, **more))

        self.expect("not_broadcast", asked(tais=[7]), cell("lte"), cell("nr", number=2))
        self.legal(asked(tais=[8]), cell("lte"))
        self.expect("not_broadcast", asked(node=Node("lte", 1, 20)), cell("lte", number=0x111),
                    cell("lte", number=0x222))
        self.expect("not_broadcast", asked(places=NR), cell("lte"), cell("nr", number=2))
        self.expect("not_broadcast", asked(places=NR, targets=cell_list("sbcap", [2], NR)), cell("nr"),
                    cell("nr", number=2))
        self.legal(asked(test=True), cell("lte"))
        self.expect("unrequested", idle("sbcap", 0), asked(test=True), cell("lte", ON))

    def test_another_network_has_the_same_cell_identity(self):
        self.legal(sent(9.5, write("s1ap", TEXT, targets=cell_list("s1ap", [0x11]))), cell("lte", plmn="26201"))

    def test_an_lte_cell_behind_an_amf(self):
        listed = cell_list("ngap", [0x11], Places("lte"))
        self.expect("not_broadcast", sent(9.5, write("ngap", TEXT, targets=listed)), cell("lte"))
        self.legal(sent(9.5, write("ngap", TEXT)), cell("lte"))

    def test_the_cell_must_be_heard_after_the_grace(self):
        for rat, hop in SIDES.items():
            asked = sent(9.5, write(hop, TEXT))
            self.legal(asked, cell(rat, end=15))
            self.expect("not_broadcast", asked, cell(rat, end=17))
            self.expect("not_broadcast", asked, cell(rat, start=30))
            self.legal(asked, cell(rat, Broadcast(14.5, 60)))
            self.legal(sent(9.5, write(hop, TEXT, count=2)), cell(rat, start=30))
            self.legal(sent(9.5, write(hop, TEXT, period=60)), cell(rat, start=30))

    def test_each_part_of_etws(self):
        for rat, hop in SIDES.items():
            asked = sent(9.5, write(hop, TEXT, warning_type=0x0580, **ETWS))
            primary = Broadcast(10, 12, kind=rrc.PRIMARY, **ETWS)
            secondary = Broadcast(10.5, 60, kind=rrc.SECONDARY, **ETWS)
            self.legal(asked, cell(rat, primary, secondary))
            self.expect("not_broadcast", asked, cell(rat, primary))
            self.expect("not_broadcast", asked, cell(rat, secondary))

    def test_a_void_request_still_asks_for_its_primary_notification(self):
        asked = sent(9.5, write("s1ap", TEXT, warning_type=0x0580, count=0, **ETWS))
        self.expect("request_void", asked, cell("lte", Broadcast(10, 12, kind=rrc.PRIMARY, **ETWS)))
        self.expect("request_void not_broadcast", asked, cell("lte"))

    def test_each_step(self):
        for rat, hop in SIDES.items():
            steps = sent(4.5, write(hop, TEXT)) + sent(15, cancel(hop)) + sent(39.5, write(hop, TEXT))
            self.legal(steps, cell(rat, Broadcast(5, 14), Broadcast(40, 60)))
            self.expect("not_broadcast", steps, cell(rat, Broadcast(5, 14)))
            self.expect("not_broadcast", steps, cell(rat, Broadcast(40, 60)))

    def test_a_request_that_was_refused_or_ended_is_not_required(self):
        for rat, hop in SIDES.items():
            asked = sent(9.5, write(hop, TEXT))
            self.expect("request_failed", asked, answered(9.6, error(hop)), cell(rat))
            document = self.legal(asked, sent(11, cancel(hop)), cell(rat))
            self.assertIn("cancelled or replaced", document["requests"][0]["path"]["summary"])
            self.expect("not_broadcast", asked, sent(30, cancel(hop)), cell(rat))
            self.expect("not_broadcast", asked, sent(11, cancel(hop, targets=cell_list(hop, [2]))), cell(rat))

    def test_each_base_station_answers_for_its_own_cells(self):
        setup = idle("s1ap", 0) + idle("s1ap", 0, ends=(3, 9))
        cells = cell("lte", ON, number=0x101), cell("lte", number=0x202)
        to_first = sent(9.5, write("s1ap", TEXT)) + answered(9.6, response("s1ap", cells=[0x101]))
        self.legal(setup, to_first, *cells)
        self.expect("not_broadcast", setup, to_first, sent(9.5, write("s1ap", TEXT), (3, 9)), *cells)


class StoppedAndOverrun(Scenes):
    def test_stopped(self):
        for rat, hop in SIDES.items():
            asked = sent(9.5, write(hop, TEXT))
            self.expect("broadcast_stopped", asked, cell(rat, Broadcast(10, 30)))
            self.expect("broadcast_stopped", asked, cell(rat, Broadcast(10, 20), Broadcast(50, 60)))
            self.expect("broadcast_stopped", asked, cell(rat, ON), cell(rat, Broadcast(10, 30), number=2))
            self.expect("broadcast_stopped", asked, sent(55, cancel(hop)), cell(rat, Broadcast(10, 20)))
            self.expect("broadcast_stopped", sent(9.5, write(hop, TEXT, count=8)),
                        cell(rat, Broadcast(10, 15, every=5)))

    def test_legal_ends(self):
        for rat, hop in SIDES.items():
            asked = sent(9.5, write(hop, TEXT))
            self.legal(asked, cell(rat, Broadcast(10, 30), end=38))
            self.legal(asked, sent(31, cancel(hop)), cell(rat, Broadcast(10, 30)))
            self.legal(asked, sent(31, cancel(hop, serial=1, everything=True)), cell(rat, Broadcast(10, 30)))
            self.legal(sent(9.5, write(hop, TEXT, count=4)), cell(rat, Broadcast(10, 25, every=5)))
            self.legal(sent(9.5, write(hop, TEXT, period=20)), cell(rat, Broadcast(10, 60, every=20)))
            self.legal(asked, answered(31, outage(hop, "restart", [0x11])), cell(rat, Broadcast(10, 30)))
            self.legal(asked, between(0, 20, cell(rat, ON)), between(50, 60, cell(rat, ON)))

    def test_overrun(self):
        for rat, hop in SIDES.items():
            asked = sent(9.5, write(hop, TEXT, count=2))
            self.legal(asked, cell(rat, Broadcast(10, 28)))
            self.expect("broadcast_overrun", asked, cell(rat, Broadcast(10, 34)))
            self.expect("broadcast_overrun", sent(9.5, write(hop, TEXT, period=0)), cell(rat, Broadcast(10, 30)))
            self.legal(asked, sent(30, write(hop, TEXT, count=2)),
                       cell(rat, Broadcast(10, 15, every=5), Broadcast(30.5, 36, every=5)))
            self.legal(asked, sent(19.7, write(hop, TEXT, count=8)), cell(rat, Broadcast(10, 55, every=5)))

    def test_the_first_request_wins_while_it_runs(self):
        twice = sent(9.5, write("s1ap", TEXT, count=3)) + sent(12, write("s1ap", TEXT))
        self.legal(twice, cell("lte", Broadcast(10, 20, every=5)))
        self.expect("broadcast_overrun", twice, cell("lte", ON))


class Cancels(Scenes):
    def test_each_cell(self):
        for rat, hop in SIDES.items():
            asked = sent(9.5, write(hop, TEXT))
            stops, goes_on = cell(rat, Broadcast(10, 20), number=1), cell(rat, ON, number=2)
            self.legal(asked, sent(21, cancel(hop, targets=cell_list(hop, [1]))), stops, goes_on)
            document = self.expect("broadcast_after_cancel", asked, sent(21, cancel(hop)), stops, goes_on)
            self.assertEqual(self.named_cells(document, "broadcast_after_cancel"), [2])
            self.expect("broadcast_after_cancel broadcast_stopped", asked,
                        sent(21, cancel(hop, targets=cell_list(hop, [2]))), stops, goes_on)

    def test_the_grace(self):
        asked = sent(9.5, write("s1ap", TEXT)) + sent(21, cancel("s1ap"))
        self.legal(asked, cell("lte", Broadcast(10, 30)))
        self.expect("broadcast_after_cancel", asked, cell("lte", Broadcast(10, 32)))

    def test_a_warning_from_before_the_capture(self):
        for rat, hop in SIDES.items():
            self.expect("broadcast_after_cancel", sent(21, cancel(hop)), cell(rat, ON, start=15))
            self.expect("broadcast_after_cancel", sent(21, cancel(hop, serial=1, everything=True)),
                        cell(rat, ON, start=15))
            self.legal(sent(21, cancel(hop, serial=1)), cell(rat, ON, start=15))
            self.legal(sent(1, cancel(hop, serial=1, everything=True)), cell(rat, ON, start=15))

    def test_replacement(self):
        for rat, hop in SIDES.items():
            first = sent(9.5, write(hop, TEXT))
            update = Broadcast(21.5, 60, serial=0x4020, text=OTHER_TEXT)
            replacing = write(hop, OTHER_TEXT, serial=0x4020, count=99, concurrent=False)
            self.legal(first, sent(21, replacing), cell(rat, Broadcast(10, 20), update))
            self.expect("broadcast_after_cancel", first, sent(21, replacing), cell(rat, Broadcast(10, 60), update))
            self.expect("broadcast_stopped", first, sent(21, write(hop, OTHER_TEXT, serial=0x4020)),
                        cell(rat, Broadcast(10, 20), update))
            elsewhere = write(hop, OTHER_TEXT, serial=0x4020, count=99, concurrent=False, targets=cell_list(hop, [2]))
            self.legal(first, sent(21, elsewhere), cell(rat, ON), cell(rat, replace(ON, end=20), update, number=2))

    def test_an_ending_excuses_only_the_transmission_that_it_cuts(self):
        asked = sent(9.5, write("s1ap", TEXT))
        self.legal(asked, sent(10.1, cancel("s1ap")), cell("lte", Broadcast(10, 10, sent=1)))
        self.expect("incomplete", asked, sent(30, cancel("s1ap")), cell("lte", Broadcast(10, 29, sent=1)))

    def test_a_refused_cancel_ends_nothing(self):
        self.expect("request_failed", sent(9.5, write("sbcap", TEXT)), sent(21, cancel("sbcap")),
                    answered(21.1, response("sbcap", "cancel", cause=10)), cell("lte", ON))


class Serials(Scenes):
    def test_other_content_while_it_runs(self):
        for hop in ("sbcap", "s1ap", "ngap"):
            first = sent(1, write(hop, TEXT))
            self.expect("serial_reused", first, sent(20, write(hop, OTHER_TEXT)))
            self.legal(first, sent(20, write(hop, TEXT)))
            self.legal(first, sent(10, cancel(hop)), sent(20, write(hop, OTHER_TEXT)))
            self.legal(first, sent(20, write(hop, OTHER_TEXT, identifier=4372)))
            self.legal(sent(1, write(hop, TEXT, count=2)), sent(20, write(hop, OTHER_TEXT)))
            self.expect("request_failed", first, answered(1.1, error(hop)), sent(20, write(hop, OTHER_TEXT)))

    def test_only_within_one_area(self):
        def asked(time, text, cells):
            return sent(time, write("s1ap", text, serial=0x0010, targets=cell_list("s1ap", cells)))

        self.legal(asked(1, TEXT, [1, 2]), asked(2, OTHER_TEXT, [3, 4]))
        self.expect("serial_reused", asked(1, TEXT, [1, 2]), asked(2, OTHER_TEXT, [2, 3]))
        self.expect("serial_reused", asked(1, TEXT, range(1, 40)), asked(2, OTHER_TEXT, range(39, 80)))

    def test_a_cancel_for_some_cells_frees_only_those(self):
        def asked(time, text, cells):
            return sent(time, write("s1ap", text, targets=cell_list("s1ap", cells)))

        before = asked(1, TEXT, [1, 2]) + sent(5, cancel("s1ap", targets=cell_list("s1ap", [1])))
        self.legal(before, asked(20, OTHER_TEXT, [1]))
        self.expect("serial_reused", before, asked(20, OTHER_TEXT, [2]))
        self.expect("serial_reused", before, asked(20, OTHER_TEXT, [1, 2]))
        self.expect("serial_reused", before, sent(20, write("s1ap", OTHER_TEXT)))
        self.legal(before, sent(6, cancel("s1ap", targets=cell_list("s1ap", [2]))), asked(20, OTHER_TEXT, [1, 2]))

    def test_a_response_or_the_air_shows_where_it_still_runs(self):
        for rat, hop in SIDES.items():
            steps = (sent(9.5, write(hop, TEXT)) + sent(20, cancel(hop, targets=cell_list(hop, [2])))
                     + sent(30, write(hop, OTHER_TEXT)))
            self.legal(steps)
            self.legal(steps, answered(9.6, response(hop, cells=[2])))
            self.expect("serial_reused", steps, answered(9.6, response(hop, cells=[1, 2])))
            self.expect("serial_reused", steps, cell(rat, ON))
            by_area = sent(9.5, write(hop, TEXT, targets=area_list(hop, [7])))
            by_cell = sent(30, write(hop, OTHER_TEXT, targets=cell_list(hop, [0x11])))
            self.expect("serial_reused", by_area, by_cell, cell(rat, ON))
            self.legal(by_area, by_cell, cell(rat, Broadcast(30.5, 60, text=OTHER_TEXT), tac=8))

    def test_a_serial_number_comes_back(self):
        for rat, hop in SIDES.items():
            steps = sent(4.5, write(hop, TEXT)) + sent(15, cancel(hop)) + sent(39.5, write(hop, OTHER_TEXT))
            document = self.legal(steps, cell(rat, Broadcast(5, 14), Broadcast(40, 60, text=OTHER_TEXT)))
            self.assertEqual(self.outcomes(document), ["alert", "duplicate"])
            self.expect("differs_from_request", steps, cell(rat, Broadcast(5, 14), Broadcast(40, 60)))
            changed = Broadcast(40, 60, text=TEXT[:1] + b"T" + TEXT[2:])
            self.expect("segment_changed?", cell(rat, Broadcast(5, 14), changed))
            self.expect("segment_changed", cell(rat, Broadcast(5, 14), replace(changed, paged=False)))
            self.expect("segment_changed", cell(rat, Broadcast(5, 38), changed))
            next_day = moved(90000, cell(rat, Broadcast(10, 60, text=OTHER_TEXT)))
            self.assertEqual(self.outcomes(self.legal(cell(rat, ON), next_day)), ["alert", "alert"])

    def test_a_capture_that_pauses_for_a_day_may_have_missed_the_cancel(self):
        for rat, hop in SIDES.items():
            first = merged(sent(9.5, write(hop, TEXT)), cell(rat, ON))
            second = merged(sent(9.5, write(hop, OTHER_TEXT)), cell(rat, Broadcast(10, 60, text=OTHER_TEXT)))
            self.assertEqual(self.outcomes(self.legal(first, moved(90000, second))), ["alert", "alert"])
            self.legal(first, moved(90000, cell(rat)))
            self.expect("broadcast_stopped", first, moved(80000, cell(rat)))
            self.expect("not_broadcast", first, moved(90000, merged(sent(9.5, write(hop, TEXT)), cell(rat))))
            self.expect("serial_reused", sent(0, write(hop, TEXT)), idle(hop, 50000),
                        sent(90000, write(hop, OTHER_TEXT)))


class Unrequested(Scenes):
    def test_a_cell_that_is_not_listed(self):
        for rat, hop in SIDES.items():
            for targets in (cell_list(hop, [1]), area_list(hop, [7])):
                asked = idle(hop, 0) + sent(9.5, write(hop, TEXT, targets=targets))
                document = self.expect("unrequested", asked, cell(rat, ON, number=1), cell(rat, ON, number=2, tac=8))
                self.assertEqual(self.named_cells(document, "unrequested"), [2])
                self.legal(asked, cell(rat, ON, number=1), cell(rat, ON, number=2, tac=8, start=20))

    def test_a_warning_that_no_request_names(self):
        self.expect("unrequested?", idle("s1ap", 0, 30), cell("lte", ON))
        self.assertEqual(self.legal(idle("ngap", 0, 30), cell("lte", ON))["findings"], [])
        self.assertEqual(self.legal(idle("s1ap", 30), cell("lte", ON))["findings"], [])

    def test_a_radio_clock_that_is_a_little_early(self):
        self.legal(idle("s1ap", 0), sent(11, write("s1ap", TEXT)), cell("lte", ON))

    def test_a_phone_logs_once(self):
        logged = [Record(9.8, rrc.paging(cmas=True)), Record(9.9, rrc.sib1("lte", [rrc.CMAS])),
                  *(Record(10 + n, rrc.si("lte", sib)) for n, sib in enumerate(ON.sibs())),
                  *(Record(time, rrc.paging()) for time in range(12, 600, 2)), Record(300, rrc.sib1("lte", [rrc.CMAS]))]
        self.legal(merged(sent(9.5, write("s1ap", TEXT)), logged))
