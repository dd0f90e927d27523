"""A phone's own log: alone, against a capture, and in Wireshark. And the model of stock Android."""
import json
from dataclasses import replace

from harness import TEXT, TSHARK, WORDS, Case, store
from pwslab import content, handset, network, pcapng, rrc
from pwslab.handset import APP, HANDLER, OUTSIDE, PRIVATE, Line, chatter, dispatched, logcat, message
from pwslab.judge import Record
from pwslab.pcapng import START, at
from scenes import Broadcast, Scenes, cell, moved, sent

STARTS, STOPS = "The log starts or goes on", "The log ends or has a gap"
LOCAL = STARTS + ", in an unknown time zone"
SWITCHED_OFF = "ignoring alert of type 4371 by user preference"
FIRST, SECOND = Broadcast(10, 20), Broadcast(30, 40, serial=0x4020)
AIR = cell("lte", FIRST)
BOTH = cell("lte", FIRST, SECOND)
CORNERS = (48.1, 11.5), (48.2, 11.5), (48.2, 11.7)
GEO = "polygon|48.1,11.5|48.2,11.5|48.2,11.7"
HOUR, DAY = 3600, 86400


def got(time, text=WORDS, app=handset.SHOW, **details):
    return dispatched(time, message(0, text, **details), app)


def log(*lines, start=0, end=60, mark=STARTS, kind="logcat"):
    """As the log's reader passes it on."""
    texts = [(start, mark), *((line.when, f"{line.tag}: {line.text}" if line.tag else line.text) for line in lines)]
    return [Record(time, rrc.Pdu(kind, text.encode()), 9) for time, text in [*texts, (end, STOPS)]]


def once(text, area=None, dcs=1):
    return [Record(10, rrc.si("lte", rrc.segments(text, 1, area, dcs)[0]))]


class Rules(Scenes):
    def detail(self, expected, *parts):
        name = expected.rstrip("?")
        return next(each["message"] for each in self.expect(expected, *parts)["findings"] if each["name"] == name)

    def quiet(self, *parts):
        document = self.legal(*parts)
        self.assertEqual([each["message"] for each in document["findings"] if each["name"].startswith(
            ("not_received", "not_shown", "differs_in_phone"))], [])
        return document

    def test_the_chain_runs_from_the_request_to_the_screen(self):
        document = self.quiet(sent(9, network.write("s1ap", TEXT)), cell("lte", Broadcast(10, 60)), log(*got(10.5)))
        self.assertEqual([step["step"] for step in document["warnings"][0]["chain"]][::-1][:4],
                         ["on the screen", "alert", "received", "complete"])
        self.assertAlmostEqual(document["warnings"][0]["chain"][-1]["seconds"], 1.7)

    def test_not_received_needs_the_log_at_that_time(self):
        self.expect("not_received", AIR, log())
        self.expect("not_received", BOTH, log(*got(10.5)))
        self.expect("not_received?", AIR, log(end=12))
        self.expect("not_received?", AIR, log(start=13))
        self.expect("not_received?", AIR, log(end=11), log(start=12))
        self.expect("not_received?", cell("lte", FIRST, start=11), log())
        for absent in (log(end=8), log(start=30)):
            self.assertIn({"what": "phone", "why": "the log does not cover that time"},
                          self.quiet(AIR, absent)["by_warning"][0]["unchecked"])
        self.quiet(AIR, log(*got(18.5)))
        trigger = content.pages([(bytes.fromhex("10C011134010"), 6)])
        self.quiet(cell("lte", replace(FIRST, identifier=4400, text=trigger)), log())

    def test_not_received_gives_the_cause(self):
        off = handset.channels(1, (4370, 4370, True), (4371, 4372, False))
        self.assertRegex(self.detail("not_received", AIR, log(*off)), 'channel off. Turn on "Extreme threats"')
        on = handset.channels(2, (4371, 4371, True))
        self.assertNotIn("channel off", self.detail("not_received", AIR, log(*off, *on)))
        page = Line(10.5, "", handset.cbm(handset.pages(TEXT)[0]).strip().replace("\r", ""))
        self.assertIn("only 1 of its 2 pages", self.detail("not_received", AIR, log(page, kind="at")))
        self.assertIn("only before", self.detail("not_received?", AIR, log(*got(1))))
        self.assertIn("does not name", self.detail("not_received?", AIR, log(Line(10.5, APP, handset.SHOW))))

    def test_the_phone_may_be_in_another_cell(self):
        self.expect("not_received", AIR, cell("lte", FIRST, number=0x12), log())
        self.expect("not_received?", AIR, cell("lte", number=0x12), log())
        elsewhere = cell("lte", number=0x12, plmn="26201")
        self.expect("not_received", BOTH, elsewhere, log(*got(10.5)))
        self.expect("not_received?", AIR, elsewhere, log(*got(1, serial=1, location="26201,-1,-1")))

    def test_another_text(self):
        self.assertIn(f"only 14 of the text's {len(WORDS)}",
                      self.detail("differs_in_phone", AIR, log(*got(10.5, WORDS[:14]))))
        self.assertIn("character 6 on",
                      self.detail("differs_in_phone", AIR, log(*got(10.5, WORDS.replace(" ", "", 1)))))
        self.expect("differs_in_phone?", AIR, log(*got(1, "Old"), *got(10.5)))
        self.expect("differs_in_phone", sent(9, network.write("s1ap", TEXT)), log(*got(10.5, "Other")))
        self.quiet(once(content.ucs2("Flüt \r\n\r\nJetzt "), dcs=0x48), log(*got(10.5, "Flüt\n\nJetzt")))
        other = cell("lte", replace(FIRST, text=content.gsm7("Other")), number=0x12)
        self.assertNotIn("differs_in_phone", str(self.document(AIR, other, log(*got(10.5, "Other")))["findings"]))

    def test_another_area(self):
        air = once(TEXT, content.wait(5) + content.polygon(*CORNERS))
        self.quiet(air, log(*got(10.5, geo=GEO)))
        self.assertIn("no area", self.detail("differs_in_phone", air, log(*got(10.5))))
        self.assertIn("shape 1", self.detail("differs_in_phone", air, log(*got(10.5, geo=GEO + "1"))))
        self.assertIn("shape 2", self.detail("differs_in_phone", air, log(*got(10.5, geo=GEO + ";circle|1,2|500.0"))))
        self.assertIn("not sent", self.detail("differs_in_phone", AIR, log(*got(10.5, geo=GEO))))

    def test_a_primary_notification_has_the_phones_own_words(self):
        air = cell("lte", Broadcast(10, 20, identifier=4354, serial=0x3000, kind=rrc.PRIMARY))
        self.quiet(air, log(*got(10.5, "Earthquake", identifier=4354, serial=0x3000, language="null")))
        self.quiet(air, log(Line(10.5, "", '+CPNERU: "1102","3000","0580"'), kind="at"))
        self.expect("differs_in_phone", air, log(Line(10.5, "", '+CPNERU: "1102","3000","0180"'), kind="at"))

    def test_not_shown(self):
        self.assertRegex(self.detail("not_shown", AIR, log(*got(10.5, app=SWITCHED_OFF))),
                         f'"{SWITCHED_OFF}". Turn on "Extreme threats"')
        self.expect("not_shown", log(Line(1, APP, SWITCHED_OFF)))
        self.expect("not_shown", log(*got(1, identifier=4380, location="26201,-1,-1",
                                          app=SWITCHED_OFF.replace("71", "80"))))
        self.expect("not_shown?", log(*handset.duplicate(1, message(0, WORDS))))
        outside = [*handset.checked(1, message(0, WORDS, geo=GEO)), Line(2, HANDLER, OUTSIDE)]
        self.expect("not_shown?", log(*outside))
        self.quiet(log(*outside, *got(30, geo=GEO)[1:]))
        self.quiet(log(*got(1, "Cell name", identifier=50, app=SWITCHED_OFF.replace("4371", "50"))))

    def clock(self, *parts):
        clock = self.document(*parts)["handset_logs"][0]["clock"]
        return round(clock["date_shift"] / DAY), round(clock["shift"], 2)

    def test_the_clock_follows_the_receptions(self):
        one, two = log(*got(10.5)), log(*got(10.5), *got(31, serial=0x4020))
        for phone, seconds, shift in ((two, 0, 0), (log(*got(18.5)), 0, 0), (two, 8, -8.36), (one, -40, 39.64),
                                      (one, 40, -40.36), (two, -300 * DAY - 77, 300 * DAY + 76.64),
                                      (two, 5.5 * HOUR, -5.5 * HOUR), (log(*got(-DAY), start=-DAY - 5), 0, 0)):
            self.assertEqual(self.clock(BOTH, moved(seconds, phone)), (0, shift))

    def test_without_receptions_only_the_zone_is_guessed(self):
        to_1971 = 365 * DAY - START
        self.assertEqual(self.clock(AIR, moved(to_1971 + 3 * HOUR, log(mark=LOCAL))), (-to_1971 / DAY, -3 * HOUR))
        self.assertEqual(self.clock(AIR, moved(3 * HOUR, log())), (0, 0))
        self.assertEqual(self.clock(AIR, moved(-10 * 60, log(mark=LOCAL))), (0, 0))

    def android(self, *parts):
        return [[phone["outcome"] for phone in warning["phones"] if phone["model"] == "android"][-1]
                for warning in self.document(*parts)["warnings"]]

    def test_the_android_model(self):
        broadcasts = [Broadcast(5 + 10 * number, 7 + 10 * number, identifier=each)
                      for number, each in enumerate((4370, 4371, 4380, 4396))]
        self.assertEqual(self.android(cell("lte", *broadcasts, plmn="26201")), ["alert", "ignored", "ignored", "alert"])
        self.assertEqual(self.android(cell("nr", *broadcasts, plmn="99970")), ["alert", "alert", "ignored", "ignored"])
        for plmn, later in (("21401", "alert"), ("26201", "duplicate")):
            first, second = (cell("lte", broadcasts[0], number=number, plmn=plmn, end=10) for number in (1, 2))
            self.assertEqual(self.android(first, moved(2 * HOUR, second)), ["alert", later])

    def test_the_log_overrules_the_model(self):
        self.assertEqual(self.android(AIR, log(*got(10.5, app=SWITCHED_OFF))), ["ignored"])
        self.assertEqual(self.android(AIR, log(*handset.channels(1, (4370, 4370, True)))), ["ignored"])
        self.assertEqual(self.android(cell("lte", FIRST, plmn="26201"), log(*got(10.5))), ["alert"])


def story(start):
    return [*chatter(start, start + 60), *dispatched(start + 10.5, message(start + 10.5, WORDS))]


CAPTURE = pcapng.encode(at(each.time, each.pdu) for each in BOTH)


class Files(Case):
    def merge(self, text, *arguments, status):
        self.place = self.folder()
        (self.place / "phone.txt").write_text(text)
        done = self.check("--merge", "--fail-on=warning", "--json=-", "phone.txt", store(CAPTURE), *arguments,
                          status=status, cwd=self.place)
        return json.loads(done.stdout)["inputs"][0]

    def lacking(self, report):
        return [each["serial"] for each in report["findings"] if each["name"] == "not_received"]

    def test_a_plan_counts_from_the_capture_s_first_frame(self):
        plan = store(b"serial,from,until,expect\n0x4010,5,15,\n0x4999,,,none")
        text = handset.bug_report([*chatter(START - 40, START), *story(START)], 0)
        report = self.merge(text, "--shift=phone.txt=0", "--plan", plan, "--write=all", status=1)
        self.assertAlmostEqual(report["start_time"] + report["first_frame_time"], START, 3)
        self.assertLess(report["start_time"], START - 30)
        self.check("--plan", plan, self.place / "all", status=0)

    def test_a_slow_clock_and_nothing_private(self):
        text = handset.bug_report(story(START - 300 * DAY - 77), 2 * HOUR)
        report = self.merge(text, "--write=all", "--html=page", status=1)
        self.assertEqual(self.lacking(report), [0x4020])
        self.assertRegex(report["remarks"][0], r"^phone.txt is shifted by \+25920076.640 s: its quickest")
        self.assertIn("on the screen", (self.place / "page").read_text())
        self.assertIn(WORDS.encode(), (self.place / "all").read_bytes())
        for written in (json.dumps(report).encode(), *((self.place / name).read_bytes() for name in ("all", "page"))):
            self.assertNotIn(PRIVATE.encode(), written)

    def test_a_log_without_receptions_and_shift(self):
        text = logcat(chatter(START, START + 60), zone=-5 * HOUR)
        self.assertIn("time zone is a guess", self.merge(text, status=1)["remarks"][1])
        self.assertEqual(self.lacking(self.merge(text, "--shift=phone.txt=0", status=0)), [])

    def test_a_pipe_is_followed(self):
        shown = self.check("--follow", "-", feed=logcat(story(START)).encode()).stdout.decode()
        self.assertIn(f"phone 4371:0x4010 alert: {WORDS}", shown)

    def test_modem_reports_and_pages(self):
        pages = handset.pages(TEXT)
        paths = [TSHARK.store(text.encode(), ".txt")
                 for text in ("".join(map(handset.cbm, pages)), handset.cbm_text(WORDS))]
        inputs = json.loads(self.check("--json=-", *paths).stdout)["inputs"]
        inputs.append(self.report("\n".join(page.hex() for page in pages).encode(), "--hex=cbs-page"))
        self.assertEqual([[(each["text"], each["outcome"]) for each in one["handset"]] for one in inputs],
                         [[(WORDS, "received")]] * 3)

    def test_what_is_not_read_does_not_pass(self):
        brief = f"D/{HANDLER}( 3360): Not a duplicate message. {message(START, WORDS)}\n"
        paths = [TSHARK.store(text.encode(), ".txt")
                 for text in (logcat(chatter(START, START + 9)), brief, "+CBM: 88\r\n4010\r\n")]
        for one, words in zip(json.loads(self.check("--json=-", *paths, status=2).stdout)["inputs"],
                              ("no line about cell broadcast", "-v threadtime", "announces 88 octets"), strict=True):
            self.assertIn(words, json.dumps(one))
        self.assertIn("MCC-MNC", self.check("--sim=49", paths[0], status=2).stderr)

    def test_the_sim_picks_the_settings(self):
        phones = self.report(CAPTURE, "--sim=262-01")["warnings"][0]["phones"]
        self.assertIn("not listed for a SIM of MCC 262", phones[-1]["reason"])

    def test_wireshark_keeps_every_line(self):
        lines = [*chatter(START, START + 2), *dispatched(START + 3, message(START + 3, "One\ntwo"), SWITCHED_OFF)]
        result = self.dissect(logcat(lines).encode())
        self.assertEqual(len(result.items["logcat_text"]), 8)
        self.assertEqual(result.frames("handset.text"), [5, 7])
        self.assertRegex(result.one("handset.text")[5], "^One.+two$")
        self.assertEqual(result.one("handset.outcome"), {5: "received", 7: "received", 8: "ignored"})
        self.assertEqual((result.one("handset.decided_in"), result.findings()), ({5: "8", 7: "8"}, {"not_shown": [8]}))
