"""--extract and --only: the same findings, nothing of any subscriber, and a reader that trusts nothing."""
import base64
import json
from dataclasses import replace

from harness import BUILD, TEXT, WORDS, Case, store
from pwslab import carriers, extract, handset, logs, network, pcapng, rrc
from pwslab.extract import Packet, declaration, findings, item, packets, run_judge, shows, start
from pwslab.judge import Record
from pwslab.pcapng import START, at
from pwslab.tshark import Tshark
from scenes import OTHER_TEXT, Broadcast, cell, merged, sent

JUDGE = BUILD / "tests" / "judge"
IDENTITY = bytes.fromhex("5ac3e1970b")
FIRST = Broadcast(10, 25, paged=False)
SECOND = Broadcast(35, 50, text=OTHER_TEXT, identifier=4372, serial=0x4020, sent=1)
TWO_WARNINGS = cell("lte", FIRST, SECOND)


def round_trip(records, only=""):
    """The capture's document, its extract, and that one's document."""
    (whole,) = run_judge(JUDGE, [(f"extract {only}\n", records)])
    made = base64.b64decode(whole["extract"])
    return whole, made, run_judge(JUDGE, [("", packets(made))])[0]


def names(document):
    return sorted(finding["name"] for finding in document["findings"])


class Properties(Case):
    def test_random_labs_keep_their_findings_and_lose_their_identities(self):
        outcomes = extract.try_seeds(JUDGE, range(50))
        self.assertEqual([error for outcome in outcomes if (error := outcome.error())], [])
        planted = [any(shows(record.pdu.data, outcome.identity) for record in outcome.records if record.pdu.data)
                   for outcome in outcomes[:20]]
        self.assertGreater(sum(planted), 15)
        kinds = {(finding["name"], finding["inconclusive"]) for each in outcomes for finding in each.whole["findings"]}
        self.assertGreater(len(kinds), 15)
        self.assertEqual({inconclusive for _, inconclusive in kinds}, {False, True})

    def test_an_hour_of_one_warning(self):
        whole, made, again = round_trip(extract.hour(sib1_period=0.16, pages=5, loss=0.02, jitter=0.002))
        self.assertLess(len(made), 100_000)
        self.assertEqual((findings(again), again["messages"]), (findings(whole), whole["messages"]))
        self.assertAlmostEqual(again["warnings"][0]["repetition_period"], 2.56, 1)

    def test_what_may_name_a_subscriber_stays_out(self):
        cause, diagnostics = network.numbered({15: b"\x68", 19: bytes([0x70, 51, 0])})
        error = network.message("ngap", 9, [*network.numbered({26: IDENTITY}), cause, diagnostics])
        write = network.write("ngap", TEXT)
        pdus = [replace(write, data=write.data + IDENTITY), error, rrc.Pdu("nr-bcch", b"\0\x18" + IDENTITY),
                rrc.Pdu("ngap", write.data[:20] + IDENTITY), rrc.Pdu("lte-pcch", b"\x47\x80" + IDENTITY),
                rrc.Pdu("nr-bcch", b"\x80" + IDENTITY), rrc.nb_paging(True), rrc.nb_paging(cmas=True)]
        whole, made, again = round_trip([Record(time, pdu) for time, pdu in enumerate(pdus)])
        self.assertEqual([each["message"] for each in again["findings"] if each["name"] == "undecodable"],
                         [each["message"] for each in whole["findings"] if each["name"] == "undecodable"])
        self.assertEqual((findings(again), names(again).count("request_failed")), (findings(whole), 1))
        self.assertIn("undecodable", names(again))
        self.assertFalse(shows(made, IDENTITY) or shows(made, bytes.fromhex("3456789a")))
        self.assertIn(network.message("ngap", 9, [cause, diagnostics]).data, made)

    def test_only_leaves_other_warnings_out(self):
        whole, made, again = round_trip(TWO_WARNINGS, "4371")
        self.assertEqual((names(whole), names(again)), (["incomplete", "not_paged"], ["not_paged"]))
        self.assertEqual([shows(made, text[1:20]) for text in (TEXT, OTHER_TEXT)], [True, False])

    def test_only_leaves_out_the_pages_that_a_modem_has_of_another(self):
        pages = [handset.cbm(page).replace("\r", "").strip().encode() for page in handset.pages(TEXT, identifier=4372)]
        records = merged(TWO_WARNINGS, [Record(36, rrc.Pdu("at", page), 9) for page in pages])
        self.assertEqual([[page in round_trip(records, only)[1] for page in pages] for only in ("", "4371")],
                         [[True, True], [False, False]])

    def test_only_keeps_the_request_that_ended_the_warning(self):
        air = cell("lte", Broadcast(10, 25), Broadcast(26, 60, text=OTHER_TEXT, identifier=4372))
        records = merged(air, sent(9, network.write("s1ap", TEXT, period=2)),
                         sent(25.5, network.write("s1ap", OTHER_TEXT, identifier=4372, concurrent=False)))
        whole, _, again = round_trip(records, "4371:0x4010")
        self.assertNotIn("broadcast_stopped", names(whole))
        self.assertEqual((names(again), len(again["requests"]), len(again["warnings"])), ([], 2, 1))


class Reader(Case):
    def read(self, *frames):
        return run_judge(JUDGE, [("", [Packet((START + time) * 10**9, data) for time, data in enumerate(frames)])])[0]

    def test_runs_are_replayed(self):
        document = self.read(start(), item(2, rrc.sib1("nr")), declaration(3, (2, 100, 0, 15840), (2, 1, 20000, 0)))
        self.assertEqual((document["messages"]["sib1"], document["duration"], names(document)), (102, 21, []))

    def test_what_cannot_be_trusted_is_unread(self):
        sib1, other = item(2, rrc.sib1("nr")), item(2, rrc.Pdu("nr-bcch", rrc.si("nr", *[rrc.primary()] * 32).data))
        cases = [("later version", [start(version=2)]), ("filtered", [sib1]), ("damaged", [start()[:9]]),
                 ("filtered", [start(), item(3, rrc.sib1("nr"))]),
                 ("that it lacks", [start(), sib1, declaration(3, (9, 1, 0, 0))]),
                 ("cannot have any", [start(), item(2, network.write("ngap", TEXT)), declaration(3, (2, 9, 0, 1))]),
                 ("damaged", [start(), sib1, declaration(3, (2, 16384, 0, 1), (2, 1, 0, 0))]),
                 ("damaged", [start(), sib1, declaration(3, (2, 2, 0, 2**60))]),
                 ("damaged", [start(), sib1, declaration(3, (2, 2, 0, 1), unit=0)]),
                 ("than the limit", [start(), other, *(declaration(number, (2, 16383, 0, 1), (1, 1, 0, 0))
                                                       for number in range(3, 19)), declaration(19, (2, 99, 0, 1))]),
                 ("\\u001B[2J", [start(), item(2, rrc.Pdu("unread", b""), problem=b"\x1b[2J")])]
        for words, frames in cases:
            with self.subTest(words):
                unread = [each["message"] for each in self.read(*frames)["findings"] if each["name"] == "unread"]
                self.assertIn(words.lower(), " ".join(unread).lower())


class Commands(Case):
    def extract(self, *arguments, status, again=(), **run):
        """The report, and the extract, which is checked to give the same findings and the same last line."""
        path = self.folder() / "extract.pcapng"
        whole = json.loads(self.check("--json=-", "--extract", path, *arguments, status=status, **run).stdout)
        other = json.loads(self.check("--json=-", path, *again, status=status).stdout)
        self.assertEqual(findings(other["inputs"][0]), findings(whole["inputs"][0]))
        self.assertEqual(other["summary"], whole["summary"])
        self.assertEqual(whole["inputs"][0]["extract"]["size"], path.stat().st_size)
        return whole, path.read_bytes()

    def test_a_pipe_with_subscribers_in_it_and_stock_wireshark(self):
        nas = network.message("s1ap", 13, network.numbered({26: IDENTITY}))
        user = carriers.udp(2152, carriers.gtp_u(carriers.udp(53, IDENTITY)))
        empty = rrc.Sib(b"", dcs=1)
        frames = [at(9, carriers.sctp(nas, network.write("s1ap", TEXT, period=2))), at(9.5, user),
                  *(at(each.time, each.pdu) for each in cell("lte", FIRST)), at(61, extract.paging_of(IDENTITY, True)),
                  *(replace(at(62, each), interface=1) for each in (
                      carriers.gsmtap_v3(rrc.bare(empty)), carriers.gsmtap_v3(rrc.dedicated(rrc.primary()))))]
        capture = pcapng.encode(sorted(frames, key=lambda frame: frame.time))
        whole, made = self.extract("-", feed=capture, status=1)
        self.assertEqual([shows(data, IDENTITY) for data in (capture, made)], [True, False])
        stock = Tshark(None)
        self.addCleanup(stock.folder.cleanup)
        shown = stock.output(["-V", "-r", stock.store(made)])
        for words in ("WriteReplaceWarningRequest", "sib12-v920", "etws-Indication: true", "sib8",
                      "sib6", "repeats of earlier frames", *names(whole["inputs"][0])):
            self.assertIn(words, shown)
        self.assertNotRegex(shown, "Malformed|pagingRecordList")
        self.assertLessEqual(set(self.dissect(made).findings()), set(names(whole["inputs"][0])))

    def test_a_merge_with_a_phone_s_log(self):
        place = self.folder()
        lines = [*handset.chatter(START, START + 60),
                 *handset.dispatched(START + 10.5, handset.message(START + 10.5, WORDS))]
        (place / "alice.txt").write_text(handset.logcat(lines))
        air = cell("lte", Broadcast(10, 20), Broadcast(30, 40, serial=0x4020))
        capture = store([at(each.time, each.pdu) for each in air])
        whole, made = self.extract("--merge", place / "alice.txt", capture, status=0)
        self.assertIn("not_received", names(whole["inputs"][0]))
        self.assertEqual([words.encode() in made for words in (WORDS, handset.PRIVATE, "alice")], [True, False, False])

    def test_a_log_and_counted_drops(self):
        self.extract(store(logs.amarisoft(logs.story("nr")).encode()), status=0)
        capture = pcapng.encode(at(each.time, each.pdu) for each in TWO_WARNINGS) + pcapng.statistics(0, 50)
        self.extract(store(capture), status=2)

    def test_only(self):
        capture = store([at(each.time, each.pdu) for each in TWO_WARNINGS])
        whole, made = self.extract("--only=4372:0x4020", capture, status=1)
        self.assertRegex(whole["summary"], "^FAIL.*; narrowed to only warning 4372 with serial 0x4020$")
        self.assertEqual(names(whole["inputs"][0]), ["incomplete"])
        self.assertFalse("Storm" in json.dumps(whole) or shows(made, TEXT[1:20]))
        shown = self.check("--only=4372", capture, status=1).stdout.decode()
        self.assertRegex(shown, r"(?s)\n4372 .*incomplete.*only warning 4372\n$")

    def test_what_is_refused(self):
        place, capture = self.folder(), store([rrc.si("nr", rrc.primary())])
        for words, arguments in [("write ID or ID:SERIAL", ["--only=4371:", capture]),
                                 ("takes one input", [capture, capture]),
                                 ("lacks the warning that --only names", ["--only=4371", capture]),
                                 ("not all of the input could be read", ["--merge", capture, "missing"])]:
            self.assertIn(words, self.check("--extract=out", *arguments, status=2, cwd=place).stderr)
        self.assertIn("would be overwritten", self.check("--extract", capture, capture, status=2).stderr)
        self.assertIn("it has no warning 4371", self.check("--only=4371", capture, status=2).stderr)
        self.assertEqual(list(place.iterdir()), [])
