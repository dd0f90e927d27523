"""Requests and their answers, and each hop against the one before: TS 23.041 9.1.3."""
from harness import AREA, TEXT
from pwslab import rrc
from pwslab.network import (NR, PLAIN, Node, area_list, cancel, cell_list, error, f1_write, f1_write_without_sib,
                            outage, report, response, write)
from scenes import OTHER_TEXT, Broadcast, Scenes, answered, cell, idle, sent

ETWS = {"identifier": 4354, "serial": 0x3000}
HOPS = ("sbcap", "s1ap", "ngap")
PAIRS = {"s1ap": {}, "ngap": {"places": NR}}  # the hop after SBc-AP, and what sends a request there


class Requests(Scenes):
    def test_void(self):
        for hop in HOPS:
            for period, count, concurrent, void in ((5, 0, True, False), (5, 0, False, True), (0, 1, False, False),
                                                    (0, 1, True, False), (0, 0, True, True), (0, 5, True, True),
                                                    (5, 3, False, False)):
                self.expect("request_void" * void,
                            sent(1, write(hop, TEXT, period=period, count=count, concurrent=concurrent)))
            self.legal(sent(1, write(hop, None, warning_type=0x0580, period=0, count=0, **ETWS)))

    def test_a_cell_that_sends_a_void_request_anyway(self):
        self.expect("request_void", sent(9.5, write("s1ap", TEXT, count=0, concurrent=False)),
                    cell("lte", Broadcast(10, 60)))

    def test_invalid(self):
        for hop in HOPS:
            for name in ("identifier", "serial", "period", "count"):
                self.expect("request_invalid", sent(9.5, write(hop, TEXT, without=[name])), cell("lte"),
                            cell("nr", number=2))

    def test_f1ap_without_notification_information(self):
        unnamed = sent(9.5, f1_write(rrc.segments(TEXT, 2), named=False))
        self.expect("request_invalid", unnamed, cell("nr"))
        self.expect("request_invalid?", unnamed, answered(9.6, response("f1ap", cells=[0x11])),
                    cell("nr", Broadcast(10, 60)))

    def test_an_invalid_write_and_then_what_would_end_it(self):
        """The invalid one costs the later ones nothing."""
        invalid = [(hop, write(hop, TEXT, without=[name])) for hop in HOPS
                   for name in ("identifier", "serial", "period", "count")]
        invalid += [("f1ap", f1_write_without_sib(kind=kind)) for kind in (rrc.PRIMARY, rrc.SECONDARY, rrc.CMAS, None)]
        for hop, first in invalid:
            replacing = f1_write([rrc.primary()]) if hop == "f1ap" else write(hop, TEXT, **ETWS)
            for later in (replacing, cancel(hop), cancel(hop, everything=True)):
                self.expect("request_invalid", sent(1, first), sent(9, later))


class Answers(Scenes):
    def test_failures(self):
        for hop in HOPS:
            asked = sent(1, write(hop, TEXT))
            self.expect("request_failed", asked, answered(1.1, error(hop)))
            self.expect("request_failed", asked, answered(9, outage(hop, "failure", [0x11])))
            self.legal(asked, answered(9, outage(hop, "restart", [0x11])), sent(9.1, write(hop, TEXT)))
        self.expect("request_failed", sent(1, write("sbcap", TEXT)), answered(1.1, response("sbcap", cause=4)))
        self.legal(sent(1, write("s1ap", TEXT)), answered(1.1, error("s1ap", 99)))
        self.legal(sent(1, write("sbcap", TEXT)), answered(1.1, response("sbcap")), answered(2, report(cells=[1])))

    def test_a_response_that_lists_no_cell(self):
        for rat, hop in (("lte", "s1ap"), ("nr", "ngap")):
            asked = sent(9.5, write(hop, TEXT)) + answered(9.6, response(hop))
            self.expect("request_failed", asked)
            self.expect("request_failed?", asked, cell(rat, Broadcast(10, 60)))
            self.legal(sent(1, cancel(hop)), answered(1.1, response(hop, "cancel")))

    def test_each_answer_finds_its_request(self):
        first, second = (write("sbcap", TEXT, serial=serial) for serial in (1, 2))
        document = self.expect("request_failed", sent(1, first), sent(1.1, second),
                               answered(1.2, response("sbcap", serial=2)), answered(1.3,
                                                                                    response("sbcap", serial=1,
                                                                                             cause=4)))
        self.assertEqual([request["path"]["state"] for request in document["requests"]], ["stopped", "unknown"])


class Changed(Scenes):
    def test_each_field(self):
        for hop, side in PAIRS.items():
            asked = sent(1, write("sbcap", TEXT, AREA, count=9, **side))
            self.legal(asked, sent(1.1, write(hop, TEXT, AREA, count=9)))
            for change in ({"period": 6}, {"count": 8}, {"concurrent": False}, {"dcs": 0}, {"area": None},
                           {"contents": OTHER_TEXT}):
                passed = write(hop, **{"contents": TEXT, "area": AREA, "count": 9, **change})
                document = self.expect("changed_in_network", asked, sent(1.1, passed))
                self.assertIn("MME" if hop == "s1ap" else "AMF", document["findings"][0]["message"])

    def test_f1ap(self):
        asked = sent(1, write("ngap", TEXT, count=9))
        self.legal(asked, sent(1.1, f1_write(rrc.segments(TEXT, 2), count=9)))
        self.expect("changed_in_network", asked, sent(1.1, f1_write(rrc.segments(TEXT, 2), count=1)))
        self.expect("changed_in_network", asked, sent(1.1, f1_write(rrc.segments(OTHER_TEXT, 2), count=9)))

    def test_each_area_has_its_own_text(self):
        def asked(time, hop, text, number):
            return sent(time, write(hop, text, serial=0x0010, targets=cell_list(hop, [number])))

        core = asked(1, "sbcap", TEXT, 1) + asked(1.1, "sbcap", OTHER_TEXT, 2)
        self.legal(core, asked(1.2, "s1ap", TEXT, 1), asked(1.3, "s1ap", OTHER_TEXT, 2))
        self.expect("changed_in_network changed_in_network", core, asked(1.2, "s1ap", OTHER_TEXT, 1),
                    asked(1.3, "s1ap", TEXT, 2))

    def test_each_base_station_gets_its_copy(self):
        asked = sent(1, write("sbcap", TEXT)) + sent(1.1, write("s1ap", TEXT))
        self.legal(asked, sent(1.1, write("s1ap", TEXT), (3, 9)))
        self.expect("changed_in_network", asked, sent(1.1, write("s1ap", OTHER_TEXT), (3, 9)))

    def test_each_step_has_its_own_request(self):
        def step(time, asked, passed):
            return (sent(time, write("sbcap", asked)) + sent(time + 0.1, write("s1ap", passed))
                    + sent(time + 10, cancel("sbcap")) + sent(time + 10.1, cancel("s1ap")))

        self.legal(step(1, TEXT, TEXT), step(30, OTHER_TEXT, OTHER_TEXT))
        self.expect("changed_in_network", step(1, TEXT, TEXT), step(30, OTHER_TEXT, TEXT))


class Forwarding(Scenes):
    def test_a_request(self):
        for hop, side in PAIRS.items():
            asked = sent(5, write("sbcap", TEXT, **side))
            self.expect("not_forwarded", asked, idle(hop, 0, 20))
            self.legal(asked, idle(hop, 0, 10))
            self.legal(asked, idle(hop, 15, 30))
            self.legal(asked, idle("ngap" if hop == "s1ap" else "s1ap", 0, 20))
            self.expect("request_failed", asked, answered(5.1, response("sbcap", cause=4)), idle(hop, 0, 20))
        self.expect("not_forwarded", sent(5, write("ngap", TEXT)), idle("f1ap", 0, 20))

    def test_the_second_step(self):
        first = sent(1, write("sbcap", TEXT)) + sent(1.1, write("s1ap", TEXT))
        ended = sent(10, cancel("sbcap")) + sent(10.1, cancel("s1ap"))
        self.expect("not_forwarded", first, ended, sent(30, write("sbcap", TEXT)), idle("s1ap", 50))
        self.expect("not_forwarded", first, sent(30, write("sbcap", TEXT, serial=2)), idle("s1ap", 50))

    def test_a_cancel(self):
        running = sent(1, write("sbcap", TEXT)) + sent(1.1, write("s1ap", TEXT)) + idle("s1ap", 50)
        self.expect("not_forwarded", running, sent(10, cancel("sbcap")))
        self.legal(running, sent(10, cancel("sbcap")), sent(10.1, cancel("s1ap")))

    def test_the_captured_link_may_lead_elsewhere(self):
        for more in ({"tais": [8]}, {"node": Node("lte", 9, 20)}, {"targets": area_list("sbcap", [8])}):
            self.legal(sent(5, write("sbcap", TEXT, **more)), idle("s1ap", 0, 20), cell("lte"))
        self.expect("not_forwarded not_broadcast", sent(5, write("sbcap", TEXT, tais=[7])), idle("s1ap", 0, 20),
                    cell("lte"))

    def test_a_warning_area_list_picks_no_base_station(self):
        """TS 29.168 4.3.3.2 and TS 23.041 9.1.3.5.2"""
        for hop, side in PAIRS.items():
            def asked(time, protocol, number):
                places = side.get("places", PLAIN)
                return sent(time, write(protocol, TEXT, targets=cell_list(protocol, [number], places), places=places))

            self.expect("not_forwarded", asked(5, "sbcap", 1), idle(hop, 0, 20))
            first = asked(1, "sbcap", 1) + asked(1.1, hop, 1) + answered(1.2, response(hop, cells=[1])) + idle(hop, 30)
            self.expect("not_forwarded", first, asked(15, "sbcap", 2))
            self.legal(first, asked(15, "sbcap", 0x99999))

    def test_a_pool_of_mmes(self):
        first, second = (sent(5, write("sbcap", TEXT), (1, mme)) for mme in (2, 9))
        pool = idle("sbcap", 0) + idle("sbcap", 0, ends=(1, 9))
        self.legal(pool, first, idle("s1ap", 0, 20))
        self.legal(pool, first, idle("s1ap", 0, 20, ends=(9, 4)))
        self.expect("not_forwarded", pool, first, idle("s1ap", 0, 20, ends=(2, 4)))
        self.expect("not_forwarded not_forwarded", pool, first, second, idle("s1ap", 0, 20))
        self.legal(pool, first, second, sent(5.1, write("s1ap", TEXT), (2, 4)), idle("s1ap", 0, 20, ends=(9, 4)))

    def test_what_the_hop_before_did_not_ask_for(self):
        watched = idle("sbcap", 0, 40)
        running = sent(1, write("sbcap", TEXT)) + sent(1.1, write("s1ap", TEXT))
        self.expect("unrequested?", watched, sent(20, write("s1ap", TEXT)))
        self.expect("unrequested", watched, running, sent(20, cancel("s1ap")))
        self.expect("unrequested", watched, running, sent(10, cancel("sbcap")), sent(10.1, cancel("s1ap")),
                    sent(30, write("s1ap", TEXT)))
        self.expect("unrequested", watched, sent(1, write("sbcap", TEXT, targets=cell_list("sbcap", [1]))),
                    sent(1.1, write("s1ap", TEXT, targets=cell_list("s1ap", [1, 2]))))
        self.expect("unrequested", watched, sent(1, write("sbcap", TEXT, test=True)), sent(1.1, write("s1ap", TEXT)))
        self.assertEqual(self.legal(idle("sbcap", 30), sent(20, write("s1ap", TEXT)))["findings"], [])

    def test_a_hop_that_changes_the_area(self):
        def both(time, procedure, asked, passed):
            return [record for hop, delay, cells in (("sbcap", 0, asked), ("s1ap", 0.1, passed))
                    for record in sent(time + delay, procedure(hop, targets=cells and cell_list(hop, cells)))]

        def text(hop, targets):
            return write(hop, TEXT, targets=targets)

        self.expect("changed_in_network", both(9.4, text, [1], None))
        self.expect("changed_in_network", both(9.4, text, None, [1]))
        self.expect("changed_in_network", both(9.4, text, [1], [2]))
        self.expect("changed_in_network", both(9.4, text, [1, 2], [1]))
        self.legal(both(9.4, text, [0x101, 0x201], [0x101]))
        running = both(9.4, text, None, None)
        self.legal(running, both(20, cancel, [1], [1]))
        self.legal(running, both(20, cancel, [1], [1, 2]), sent(19.9, cancel("sbcap", targets=cell_list("sbcap", [2]))))
        self.expect("unrequested", running, both(20, cancel, [1], [1, 2]))
        self.expect("changed_in_network", running, both(20, cancel, [1], None))
