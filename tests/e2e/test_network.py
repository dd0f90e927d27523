"""Requests on SBc-AP, S1AP, NGAP and F1AP, and their way to the air."""
from dataclasses import replace

from harness import AREA, TEXT, TSHARK, WORDS, Case, store
from pwslab import carriers, content
from pwslab.network import NR, area_list, cancel, cell_list, f1_write, field, message, outage, response, write
from pwslab.pcapng import at
from pwslab.rrc import SECONDARY, Pdu, primary, segments, si, sib1

RATS = {"sbcap": "lte", "s1ap": "lte", "ngap": "nr", "f1ap": "nr"}


def request(protocol, text=TEXT, area=AREA, **more):
    return f1_write(segments(text, 3, area, **more)) if protocol == "f1ap" else write(protocol, text, area, **more)


def air(rat, text=TEXT, area=AREA, **more):
    return [si(rat, sib) for sib in segments(text, 2, area, **more)]


class Requests(Case):
    def test_each_protocol_links_both_ways(self):
        for protocol, rat in RATS.items():
            with self.subTest(protocol):
                result = self.assert_findings([request(protocol), *air(rat) * 2])
                self.assertEqual(result.one("text"), {1: WORDS, 3: WORDS, 5: WORDS})
                self.assertEqual(result.one("area.radius")[1], "2000")
                self.assertEqual(result.one("message_id")[1], "4371")
                self.assertEqual(result.frames("complete"), [3])
                self.assertEqual((result.one("request_in"), result.one("broadcast_in")), ({3: "1"}, {1: "3"}))
                self.assertEqual(result.one("request.to_first_segment")[3], "0.160000000")
                self.assertEqual(result.one("request.to_complete")[1], "0.320000000")
                self.assertEqual((result.one("request.period")[1], result.one("repetition_period")[1]),
                                 ("5", "0.320000000"))

    def test_content_findings(self):
        for protocol in RATS:
            self.assert_findings([request(protocol, b"hello", AREA[:-1]), request(protocol, serial=1, dcs=None)],
                                 cb_data_malformed=[1], area_malformed=[1], dcs_missing=[2])

    def test_long_periods(self):
        capture = [write("s1ap", TEXT, period=5000), write("sbcap", TEXT, period=131071, serial=1),
                   write("ngap", TEXT, period=70000, serial=2), f1_write(segments(TEXT, serial=3), 70000)]
        self.assertEqual(self.dissect(capture).one("request.period"), {1: "5000", 2: "131071", 3: "70000", 4: "70000"})

    def test_requests_in_one_packet_stay_apart(self):
        for protocol in RATS:
            both = carriers.sctp(request(protocol, content.gsm7("One"), None), request(protocol, serial=1))
            result = self.assert_findings([both])
            self.assertEqual(result.values("text"), {1: ["One", WORDS]})
            self.assertEqual(result.values("serial"), {1: ["0x4010", "0x0001"]})

    def test_malformed_request_leaves_the_radio_alone(self):
        for protocol, rat in RATS.items():
            whole = request(protocol)
            self.assert_findings([Pdu(protocol, whole.data[:-9]), message(protocol, whole.data[1], []), *air(rat)],
                                 undecodable=[1], request_invalid=[2])
        self.assert_findings([replace(carriers.exported("ngap", request("ngap").data), snap=120)], truncated=[1])
        self.assert_findings([message("ngap", 51, [field(35, b"\x11"), field(95, b"\0\0")])], undecodable=[1])

    def test_a_cut_sctp_packet_is_never_taken_as_checked(self):
        report = self.report([replace(carriers.sctp(request("ngap")), snap=120), *air("nr")], status=2)
        self.assertIn("snap length", report["findings"][0]["message"])

    def test_f1ap_gets_the_segment_checks(self):
        self.assert_findings([f1_write(segments([TEXT, b""], area=[AREA, b""]))], empty_message_segment=[1],
                             empty_area_segment=[1])
        self.assert_findings([f1_write(segments(TEXT, 3)[::2])], incomplete=[1])
        result = self.assert_findings([f1_write([sib]) for sib in segments(TEXT, 2)] + [f1_write([primary()])])
        self.assertEqual((result.one("text"), result.one("warning_type")), ({2: WORDS}, {3: "2"}))
        self.assertEqual(self.dissect([f1_write(segments(TEXT, 64))]).one("text"), {1: WORDS})


class Paths(Case):
    def test_differs_from_request(self):
        other = TEXT[:90] + b"\x55" + TEXT[91:]
        for broadcast, says in ((air("nr", other), "text differs at octet 90"), (air("nr", dcs=0), "0x00 for 0x01"),
                                (air("nr", area=AREA[:9] + b"\1" + AREA[10:]), "area differs at octet 9"),
                                (air("nr", area=None), "area dropped")):
            result = self.assert_findings([request("ngap"), *broadcast], differs_from_request=[3])
            self.assertIn(says, result.message("differs_from_request"))

    def test_padding_is_no_difference(self):
        self.assert_findings([request("s1ap"), *air("lte", TEXT[:120] + bytes(46) + TEXT[-1:])])
        self.assert_findings([request("s1ap"), *air("lte", TEXT[:-1] + b"\x52")])
        self.assert_findings([request("s1ap"), *air("lte", TEXT + bytes(3))], cb_data_trailing=[3])

    def test_etws_has_two_parts(self):
        asked = write("s1ap", TEXT, AREA, identifier=4354, serial=0x3000, warning_type=0x0580)
        secondary = air("lte", area=None, identifier=4354, serial=0x3000, kind=SECONDARY)
        result = self.assert_findings([asked, si("lte", primary()), *secondary])
        self.assertEqual(result.values("broadcast_in"), {1: ["2", "4"]})
        # The capture ends too soon to show whether the text follows.
        result = self.assert_findings([asked, si("lte", primary(warning_type=0x0500))], differs_from_request=[2],
                                      not_broadcast=[1])
        self.assertEqual(result.frames("inconclusive"), [1])

    def test_a_transmission_under_way_answers_the_earlier_request(self):
        first, second = air("nr")
        result = self.assert_findings([request("ngap"), first, request("ngap", area=None), second], serial_reused=[3])
        self.assertEqual(result.one("request_in"), {4: "1"})

    def test_first_hop_that_changed_it(self):
        for_nr = write("sbcap", TEXT, AREA, places=NR)
        capture = [for_nr, request("ngap"), request("f1ap", area=None), *air("nr", area=None)]
        self.assert_findings(capture, changed_in_network=[3], differs_from_request=[5])
        path = self.report(capture, status=1)["warnings"][0]["path"]
        self.assertEqual([hop["hop"] for hop in path["hops"]], ["SBc-AP", "NGAP", "F1AP", "air"])
        self.assertEqual((path["state"], path["at"]), ("changed", "F1AP"))
        self.assert_findings([for_nr, request("ngap"), request("f1ap")])

    def test_hop_at_which_it_stopped(self):
        for after, state, status in (([], "unknown", 0), ([at(9, sib1("lte"))], "stopped", 1)):
            path = self.report([request("sbcap"), request("s1ap"), *after], status=status)["requests"][0]["path"]
            self.assertEqual((path["state"], path["at"]), (state, "S1AP"))

    def test_only_a_target_cell_is_evidence(self):
        for protocol in ("sbcap", "s1ap", "ngap"):
            lists = [cell_list(protocol, [9, 5]), cell_list(protocol, [6]), area_list(protocol, [3, 7]),
                     area_list(protocol, [5]), cell_list(protocol, range(5, 3000))]
            capture = [write(protocol, TEXT, serial=n, targets=targets) for n, targets in enumerate(lists)]
            result = self.assert_findings([*capture, at(9, sib1(RATS[protocol], cell=5))], not_broadcast=[1, 3, 5])
            self.assertEqual((result.one("target.cell")[1], result.one("target.tac")[3], result.one("target.count")[5]),
                             ("0x0000000000000005,0x0000000000000009", "3,7", "2995"))
        capture = [f1_write(segments(TEXT, serial=n), cells=[9, n]) for n in (5, 6)]
        self.assert_findings([*capture, at(9, sib1("nr", cell=5))], not_broadcast=[1])

    def test_broadcast_after_cancel(self):
        for protocol, rat in RATS.items():
            whole = si(rat, segments(TEXT)[0])
            result = self.assert_findings([whole, at(1, cancel(protocol)), at(11, whole), at(11.1, whole)],
                                          broadcast_after_cancel=[4])
            self.assertEqual(result.one("ended_in"), {1: "2"})

    def test_the_graces_are_preferences(self):
        whole = si("nr", segments(TEXT)[0])
        self.assert_findings([whole, cancel("ngap"), at(60, whole)], "-opws.cancel_grace:60")
        for grace, inconclusive in ((6, []), (10, [1])):
            result = self.assert_findings([request("ngap"), at(9, sib1("nr"))], f"-opws.start_grace:{grace}",
                                          not_broadcast=[1])
            self.assertEqual(result.frames("inconclusive"), inconclusive)


class Answers(Case):
    def test_a_response_and_its_request_link_both_ways(self):
        capture = [write("sbcap", TEXT, test=True), response("sbcap", cause=10), write("s1ap", TEXT, serial=1),
                   response("s1ap", serial=1, cells=[5, 6]), outage("s1ap", "failure", [6])]
        result = self.assert_findings(capture, request_failed=[2, 5], unrequested=[3])
        self.assertEqual((result.one("response_in"), result.one("request_in")), ({1: "2", 3: "4"}, {2: "1", 4: "3"}))
        self.assertEqual(result.one("response.refused"), {2: "1", 4: "0"})
        self.assertEqual(result.one("response.time")[2], "0.160000000")
        self.assertEqual((result.frames("request.test"), result.one("target.count")), ([1], {4: "2", 5: "1"}))
        lines = TSHARK.output(["-n", "-r", store(capture)]).splitlines()
        for line, words in zip(lines, ("Extreme alert, Test Flag", "REFUSED: warning", "Request 4371", "alert, 2 cells",
                                       "PWS Failure Indication, 1 cell")):
            self.assertIn(words, line)
