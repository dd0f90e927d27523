"""The verdict on each step of a plan. test_plan_files.py has the forms of a plan's file."""
import itertools
import json
import os
import random
import subprocess
from collections import Counter
from datetime import datetime, timezone
from xml.etree import ElementTree

from campaign import CELLS, END, FIRE, FLOOD, STORM, THREE, Campaign, air, broadcast, changed, core, lab
from harness import BUILD, STRIDE, store
from pwslab import content, network, pcapng, rrc
from pwslab.judge import judge
from pwslab.lab import frames, simulate
from scenes import Broadcast, between, merged, sent
from test_handset import SWITCHED_OFF, got, log
from test_live import Running

PLAN = f"""step,identifier,serial,text,language,cells,within
flood,4371,0x4010,{FLOOD},en,0x101 0x102,3
storm,4372,0x4020,{STORM},en,257 258,3
fire,4373,0x4030,{FIRE},en,0x101 0x102,3
"""


class Matching(Campaign):
    def test_a_good_campaign(self):
        self.steps(lab(), PLAN, "pass pass pass", "--fail-on=warning")
        self.assertEqual([(step["name"], step["serial"], round(step["seconds"], 3)) for step in self.last["steps"]],
                         [("flood", 0x4010, 1.16), ("storm", 0x4020, 1.16), ("fire", 0x4030, 1.16)])

    def test_all_columns_hold_for_one_warning(self):
        good = self.document(lab())
        reasons = self.steps(good, f"identifier,text\n4371,{FIRE}\n4372,{STORM}\n4373,{FLOOD}", "fail pass fail")
        self.assertIn("Its identifier is 4373, not 4371", reasons[0])
        self.assertIn("is 0x4010, not 0x4020", self.steps(good, "identifier,serial\n4371,0x4020", "fail")[0])
        self.assertIn("language is en, not de", self.steps(good, "identifier,language\n4371,de-AT", "fail")[0])

    def test_one_warning_serves_one_step(self):
        reasons = self.steps(lab(), "step,identifier\na,4371\nb,4371", "pass fail")
        self.assertIn('4371:0x4010 in frame', reasons[1])
        self.assertIn('serves the step "a"', reasons[1])
        self.assertEqual([each["message_id"] for each in self.last["unplanned"]], [4372, 4373])

    def test_no_step_costs_another_its_warning(self):
        same = self.document(lab(tuple(broadcast(10 + 30 * i, text, serial=0x4010 + 16 * i)
                                       for i, text in enumerate((FLOOD, STORM, FIRE)))))
        rows = {"4371,,": "pass", f"4371,,{FLOOD}": "pass", f"4371,,{STORM}!": "fail"}
        for order in itertools.permutations(rows):
            self.steps(same, "identifier,serial,text\n" + "\n".join(order), " ".join(map(rows.get, order)))
            self.assertEqual({row: step["serial"] for row, step in zip(order, self.last["steps"])},
                             dict(zip(rows, (0x4030, 0x4010, 0x4020))))

    def test_a_plan_passes_if_any_assignment_does(self):
        """Each row is made from a warning of its own, and leaves columns out by chance."""
        chance = random.Random(20)
        facts = [(4371 + i % 2, 0x4010 + 16 * i, (FLOOD, STORM, FIRE)[i % 3]) for i in range(6)]
        broadcasts = tuple(broadcast(4 + 16 * i, text, identifier, serial)
                           for i, (identifier, serial, text) in enumerate(facts))
        document = self.document(merged(core(broadcasts, end=110), air(broadcasts, end=110)))
        for _ in range(60):
            rows = [",".join(["step", *(str(value) * (chance.random() < share)
                                        for value, share in zip(fact, (0.6, 0.2, 0.5)))])
                    for fact in chance.sample(facts, len(facts))]
            self.steps(document, "step,identifier,serial,text\n" + "\n".join(rows), "pass " * len(rows))

    def test_the_nearest_may_be_a_request_that_never_reached_the_air(self):
        dark = self.document(lab(first=THREE[:2]))
        self.assertIn("has not sent it", self.steps(dark, PLAN, "pass pass fail")[2])
        self.assertRegex(self.last["steps"][2]["warning"], "^4373:0x4030 .* requested, and is not seen on the air")
        self.steps(dark, f"text\n{FIRE}!", "fail")
        self.assertEqual(self.last["steps"][0]["message_id"], 4373)
        missed = self.verdict(dark, "--expect-text", FIRE, status=1)["expected"][0]["message"]
        self.assertRegex(missed, "nearest is 4373:0x4030 .* requested")

    def test_an_etws_warning_is_one_step(self):
        parts = (Broadcast(11, 25, identifier=4352, serial=0x3000, kind=rrc.PRIMARY),
                 Broadcast(12, 25, text=content.gsm7(FLOOD), identifier=4352, serial=0x3000, kind=rrc.SECONDARY))
        self.steps(air(parts), f"identifier,text\n4352,{FLOOD}\n4352,", "pass fail")
        self.steps(air(parts[:1]), "identifier\n4352", "pass")
        self.assertIn("no text", self.steps(air(parts[:1]), f"identifier,text\n4352,{FLOOD}", "fail")[0])

    def test_without_a_radio_side_the_requests_count(self):
        self.steps(core(THREE), f"text,expect\n{FLOOD},\n{STORM},cancelled\n{FIRE},none", "pass pass fail")
        self.assertIn("no radio side", self.last["steps"][0]["warning"])
        self.steps(core(THREE), PLAN, "inconclusive " * 3)

    def test_options_are_steps_too(self):
        self.steps(lab(), PLAN, "pass fail pass pass pass", "--expect=4371", "--expect=4380")
        self.assertEqual([each["met"] for each in self.last["expected"]], [True, False])


class Cells(Campaign):
    def test_each_named_cell_must_send_it(self):
        dark = self.document(lab(second=THREE[:2]))
        self.assertIn("expected in cell 0x102", self.steps(dark, PLAN, "pass pass fail")[2])
        self.steps(dark, "identifier,cells\n4373,0x101", "pass", "--ignore=not_broadcast")
        self.steps(dark, "identifier\n4373", "fail", "--fail-on=warning")

    def test_a_cell_with_another_text(self):
        other = merged(air(THREE), air(changed(0, text=content.gsm7(FIRE)), CELLS[1]))
        self.assertIn("Another content is sent in cell 0x102", self.steps(other, PLAN, "fail pass pass")[0])
        self.steps(other, f"identifier,text,cells\n4371,{FLOOD},0x101\n4371,{FIRE},0x102", "pass pass")

    def test_a_cell_that_is_not_recorded_proves_nothing(self):
        self.assertIn("no cell of the capture", self.steps(lab(), "identifier,cells\n4371,7", "inconclusive")[0])
        self.steps(merged(core(THREE), air(THREE), air(THREE, CELLS[1], end=60)), PLAN, "pass pass inconclusive")
        self.steps(merged(air(THREE), air(THREE, CELLS[1], end=60)), PLAN, "pass pass inconclusive")
        self.steps(merged(air(THREE), air(THREE[:2], CELLS[1])), PLAN, "pass pass fail")

    def test_a_capture_that_ends_inside_a_warning(self):
        self.steps(between(0, 71.1, lab()), PLAN, "pass pass inconclusive")

    def test_within(self):
        late = self.document(lab(second=changed(1, start=44)))
        self.assertIn("(cell 0x102) took 4.16 s", self.steps(late, PLAN, "pass fail pass")[1])
        self.steps(late, "identifier,cells,within\n4372,0x101,3\n4371,,1.16\n4373,,1.15", "pass pass fail")
        untimed = air(changed(0, paged=False))
        self.assertIn("cannot be timed", self.steps(untimed, "identifier,within\n4371,9", "inconclusive",
                                                    "--ignore=not_paged")[0])


class Expectations(Campaign):
    def test_cancelled(self):
        plan = "identifier,expect\n4371,cancelled"
        self.steps(lab(), plan + "\n4371,broadcast", "pass pass")
        self.assertIn("0x102", self.steps(lab(second=changed(0, end=38)), plan, "fail")[0])
        endless = (Broadcast(11, END, text=content.gsm7(FLOOD)),)
        self.assertIn("not cancelled", self.steps(merged(core(endless, False), air(endless)), plan, "fail")[0])
        self.steps(air(THREE), plan, "inconclusive")
        self.steps(between(0, 25.5, lab()), plan, "inconclusive")

    def test_none(self):
        good = self.document(lab())
        self.steps(good, "identifier,from,until,expect\n4381,,,none\n4373,,,none\n,28,38,none\n,20,38,none",
                   "pass fail pass fail")
        self.steps(good, "from,until,cells,expect\n95,130,,none\n28,38,7,none", "inconclusive inconclusive")
        hole = between(0, 26, lab()) + between(39, END, lab())
        self.steps(hole, "from,until,expect\n28,38,none", "inconclusive")

    def test_a_request_that_must_not_reach_the_air(self):
        plan = "identifier,expect,findings\n4373,none,not_broadcast"
        self.steps(lab(first=THREE[:2]), plan, "pass", "--fail-on=warning")
        self.steps(lab(), plan, "fail")

    def test_from_and_until(self):
        def date(seconds):
            return datetime.fromtimestamp(pcapng.START + seconds, timezone.utc).strftime("%Y-%m-%d %H:%M:%SZ")

        good = self.document(lab())
        self.steps(good, f"from,until\n60,80\n{date(30)},{date(50)}\n,20", "pass pass pass")
        self.assertEqual([step["message_id"] for step in self.last["steps"]], [4373, 4372, 4371])
        self.assertIn("outside the step's time", self.steps(good, "identifier,from,until\n4371,30,60", "fail")[0])
        self.steps(good, "identifier,from,until\n4371,90,200", "inconclusive")

    def test_findings(self):
        faulty = self.document(lab(first=changed(1, paged=False)))
        plan = "identifier,findings\n4371,{}\n4372,{}"
        self.assertIn("not_paged", self.steps(faulty, PLAN, "pass fail pass", "--fail-on=warning")[1])
        self.steps(faulty, plan.format("", "not_paged"), "pass pass", "--fail-on=warning")
        self.assertIn("not raised", self.steps(faulty, plan.format("not_paged", "not_paged"), "fail pass")[0])
        self.steps(faulty, "identifier\n4371", "pass", "--fail-on=warning", status=1)

    def test_a_message_that_is_broken_on_purpose(self):
        broken = self.document(merged(lab(), sent(5, rrc.Pdu("s1ap", network.write("s1ap", b"\1").data[:-9]))))
        self.steps(broken, "identifier\n4371", "pass", status=2)
        self.steps(broken, "identifier,expect,findings\n4380,none,undecodable", "pass")

    def test_phone(self):
        plan = "serial,phone\n0x4010,"
        flood = merged(core(THREE[:1]), air(THREE[:1]))
        shown, dropped = got(11.5, FLOOD), got(11.5, FLOOD, SWITCHED_OFF)
        for records, wanted, verdict in (([], "alert", "inconclusive"), (log(*shown), "alert", "pass"),
                                         (log(*shown), "received", "pass"), (log(*shown), "ignored", "fail"),
                                         (log(*dropped), "ignored", "pass"), (log(*dropped), "alert", "fail"),
                                         (log(*shown[:-2]), "alert", "inconclusive"),
                                         (log(*got(1, serial=0x4990), end=5), "alert", "inconclusive"),
                                         (log(*got(1, serial=0x4990)), "alert", "fail")):
            with self.subTest(wanted=wanted, verdict=verdict):
                self.steps(merged(flood, records), plan + wanted, verdict)

    def test_a_reception_does_not_stand_in_for_the_air(self):
        both = self.document(merged(air(()), log(*got(10, FLOOD))))
        self.steps(both, f"text,expect\n{FLOOD},\n{FLOOD},none", "fail inconclusive fail", "--expect=4371")

    def test_a_phone_s_log_alone(self):
        alone = self.document(log(*got(10, FLOOD)))
        self.steps(alone, f"text,phone,expect\n{FLOOD},alert\n{FIRE}\n{FLOOD},,none", "pass fail fail")
        self.verdict(alone, "--expect-text", FLOOD, "--write-plan", self.place / "written", status=0)
        self.steps(alone, (self.place / "written").read_bytes(), "pass")


class Reports(Campaign):
    def test_each_starts_with_the_steps(self):
        plan = self.file("site 1.v2.csv", PLAN.replace("storm", "<b>storm\x1b").replace(FIRE, FIRE + "!"))
        capture = store(pcapng.encode(frames(lab())))
        text = self.check("--plan", plan.name, "--junit=junit", "--html=page", capture, status=1, cwd=self.place).stdout
        self.assertRegex(text.decode(), r"^FAIL.*\n.*\n.*\n\nSteps of site 1.v2.csv\n"
                                        r"  pass +flood +4371.*\n  pass +<b>storm\\u001B .*\n"
                                        r'  fail +fire .*\n +Its text ends after character 21, without "!"\n')
        self.assertRegex(text.decode(), "\nFAIL: 2 of 3 steps passed, 1 failed, .*\n$")
        cases = list(ElementTree.parse(self.place / "junit").iter("testcase"))
        self.assertEqual([(case.get("classname"), case.find("failure") is None) for case in cases],
                         [("pws-check.site 1_v2_csv", passes) for passes in (True, True, False)])
        page = (self.place / "page").read_text()
        self.assertLess(page.index("&lt;b&gt;storm"), page.rindex(capture.name))

    def test_merged_files(self):
        parts = [store(pcapng.encode(frames(part))) for part in (core(THREE), air(THREE), air(THREE[:2], CELLS[1]))]
        done = self.check("--plan", self.file("plan", PLAN), "--merge", "--json=-", *parts, status=1)
        self.assertEqual([step["verdict"] for step in json.loads(done.stdout)["steps"]], ["pass", "pass", "fail"])


class Live(Running):
    def test_until_expected_waits_for_every_step(self):
        plan = self.folder() / "plan"
        plan.write_text("identifier\n4371\n4371")
        first, second = (rrc.si("nr", *rrc.segments(content.gsm7(FLOOD), serial=serial)) for serial in (16, 32))
        start, whole = pcapng.encode([first, first]), pcapng.encode([first, first, second])
        self.start("--follow", "--until-expected", "--plan", plan, "-", feed=start)
        self.assertIn("broadcast 4371:0x0010", self.line())
        self.assertRaises(subprocess.TimeoutExpired, self.job.wait, 0.3)
        self.job.stdin.write(whole[len(start):])
        self.assertEqual(self.finish()["ended_by"], "expectations")


class Recorders(Campaign):
    def rows(self, plan):
        """For each warning that nothing interrupts: one step that is true, and one that is not."""
        def date(seconds):
            return datetime.fromtimestamp(pcapng.START + seconds, timezone.utc).isoformat()

        for step in plan.steps:
            others = [other for other in plan.steps if other is not step]
            if step.action == "write" and not step.test and not any(
                    abs(other.time - step.time) < 8 or other.alert.name == step.alert.name for other in others):
                cells = " ".join(str(cell.identity) for cell in step.aim.cells if cell.recorder)
                for expect in ("broadcast", "none") if cells else ():
                    yield (f"{expect},{step.alert.identifier},{step.alert.serial},{step.alert.words or ''},{cells},"
                           f"{date(step.time - 2)},{date(step.time + 8)},{expect}\n")

    def test_a_recorder_that_has_only_sib1(self):
        def sib1s(broadcasts):
            return [each for each in air(broadcasts) if each.pdu.kind == "lte-bcch" and each.pdu.data[0] & 0x40]

        plan = "identifier,expect\n4371,none\n4372,"
        self.steps(sib1s(THREE), plan, "inconclusive inconclusive")
        self.steps(sib1s(()), plan, "pass fail")
        self.steps(sib1s(THREE), "expect\nnone", "inconclusive inconclusive", "--expect-none")
        self.steps(sib1s(()), "expect\nnone", "pass pass", "--expect-none")

    def test_a_log_that_shows_only_a_configuration(self):
        document = self.document(air(())[:1])
        document["messages"]["configured"] = 1
        self.steps(document, "expect\nnone\nbroadcast", "inconclusive " * 3, "--expect-none")

    def test_a_lost_segment_makes_no_warning_late(self):
        lost = next(each for each in air(THREE) if each.time == 11.16)
        document = self.document(merged(core(THREE), [each for each in air(THREE) if each is not lost]))
        for loses_frames, verdict in ((False, "fail"), (True, "inconclusive")):
            document["cells_heard"][0]["loses_frames"] = loses_frames
            self.steps(document, "identifier,within\n4371,2\n4372,0.5", verdict + " fail")

    def test_no_gap_in_a_recording_turns_a_verdict(self):
        """Legal labs, through recorders that lose frames, start late, end early or move."""
        seeds = [216, 324, 395, *range(int(os.environ.get("PWS_PLAN_LABS", 60 // STRIDE)))]
        trials = [trial for seed in seeds if any(self.rows((trial := simulate(seed)).lab.plan))]
        seen = Counter()
        for trial, document in zip(trials, judge(BUILD / "tests/judge", [trial.records for trial in trials])):
            plan = "step,identifier,serial,text,cells,from,until,expect\n" + "".join(self.rows(trial.lab.plan))
            for step in self.verdict(document, "--plan", self.file("plan.csv", plan), status=None)["steps"]:
                seen[step["name"], step["verdict"]] += 1
                with self.subTest(seed=trial.seed, step=step):
                    self.assertNotEqual(step["verdict"], "pass" if step["name"] == "none" else "fail")
        self.assertGreater(min(seen["broadcast", "pass"], seen["none", "fail"]), len(trials) / 3, seen)
