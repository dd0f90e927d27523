"""--baseline: what is new, fixed, unchanged and slower since an earlier run."""
import json
from dataclasses import replace

from campaign import CELLS, FIRE, FLOOD, STORM, THREE, Campaign, air, changed, lab
from harness import DATA
from pwslab import content
from scenes import idle, merged, moved

PLAN = f"step,identifier,text,cells\nflood,4371,{FLOOD},257 258\nstorm,4372,{STORM},257 258\nfire,4373,{FIRE},257 258"
STRICT = "--fail-on=warning"


class Baseline(Campaign):
    def stored(self, capture, *options, status=0):
        return self.file("baseline.json", json.dumps(self.verdict(capture, STRICT, *options, status=status), indent=1))

    def changes(self, capture, baseline, *options, status):
        self.last = self.verdict(capture, STRICT, "--baseline", baseline, *options, status=status)
        return {each["name"]: each["change"] for each in self.last["baseline"]["changes"]}

    def test_step_by_step(self):
        plan = ["--plan", self.file("plan.csv", PLAN)]
        faulty = changed(1, changed(0, paged=False), paged=False)
        for options in (plan, []):
            baseline = self.stored(lab(second=faulty), *options, status=1)
            again = tuple(replace(each, serial=each.serial + 1) for each in THREE)
            second = changed(2, changed(0, again, paged=False), start=74)
            better = merged(idle("s1ap", 999), moved(1000, lab(again, second=second)))
            self.assertEqual(self.changes(better, baseline, *plan, status=0),
                             {"flood": "unchanged", "storm": "fixed", "fire": "slower"})
            self.assertRegex(self.last["summary"], "^PASS with findings: 2 of 3 .* as in the baseline: not_paged")
            self.assertEqual(self.changes(lab(second=faulty[:2]), baseline, *plan, status=1),
                             {"flood": "unchanged", "storm": "unchanged", "fire": "new"})

    def test_a_known_failure_hides_no_other(self):
        plan = ["--plan", self.file("plan.csv", PLAN)]
        baseline = self.stored(lab(second=changed(0, paged=False)), *plan, status=1)
        for worse in (lab(first=changed(0, paged=False)), lab(second=changed(0, paged=False, text=content.gsm7(FIRE)))):
            self.assertEqual(self.changes(worse, baseline, *plan, status=1)["flood"], "new")

    def test_warning_by_warning(self):
        baseline = self.stored(lab())
        self.assertEqual(set(self.changes(moved(500, lab()), baseline, status=0).values()), {"unchanged"})
        for capture, says in ((lab(THREE[:2]), "it is missing"),
                              (lab(changed(2, text=content.gsm7("x"))), "another text"),
                              (merged(air(THREE), air(THREE[:2], CELLS[1])), "0x102 no longer sends it")):
            self.assertEqual(self.changes(capture, baseline, status=1),
                             {"4371:0x4010": "unchanged", "4372:0x4020": "unchanged", "4373:0x4030": "new"})
            self.assertIn(says, self.last["baseline"]["changes"][2]["detail"])

    def test_finding_by_finding(self):
        baseline = self.stored(lab(second=changed(0, paged=False)), status=1)
        name = "4371:0x4010: not_paged in cell 0x102"
        self.assertEqual(self.changes(lab(second=changed(0, paged=False)), baseline, status=0)[name], "unchanged")
        found = self.changes(lab(second=changed(1, paged=False)), baseline, status=1)
        self.assertEqual((found[name], found["4372:0x4020: not_paged in cell 0x102"]), ("fixed", "new"))

    def test_a_report_of_each_release(self):
        plan = ["--plan", self.file("plan.csv", "identifier,cells\n4371,1")]
        for path in sorted((DATA / "baselines").glob("*.json")):
            for options in ([], plan):
                report = json.loads(self.check("--baseline", path, *options, "--json=-", DATA / "sample.pcapng").stdout)
                self.assertEqual({each["change"] for each in report["baseline"]["changes"]}, {"unchanged"})
            self.assertIn("new", self.changes(lab(), path, status=1).values())
        self.assertEqual(path.name, "0.2.0.json")

    def test_a_file_that_is_no_report(self):
        whole = self.stored(lab()).read_text()
        self.changes(lab(), self.file("baseline.json", whole.encode("utf-16")), status=0)
        for text, says in ((whole[:200], r"line \d+: .*damaged"), ("", "no JSON"), ('{"inputs": [1]}', "no report"),
                           (whole.replace('"format": 1', '"format": 2'), "format 1"),
                           ('{"format": 1, "inputs": [{"problems": ["No such file"]}]}', "read nothing")):
            self.assertRegex(self.verdict(air(()), "--baseline", self.file("baseline.json", text), status=2), says)
