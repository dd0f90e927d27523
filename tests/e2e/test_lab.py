"""Simulated labs, seen through imperfect recorders: a legal one gets no more than a note, and a fault is named."""
import json

from harness import BUILD, STRIDE, Case, store
from pwslab import lab
from pwslab.contradictions import contradictions
from pwslab.judge import judge
from pwslab.lab_faults import FAULTS

JUDGE = BUILD / "tests" / "judge"


def with_fault(fault, count, loss=0):
    trials = (lab.simulate(seed, fault, loss) for seed in range(1000 * list(FAULTS).index(fault), 10**5))
    return [next(trial for trial in trials if trial) for _ in range(count)]


class Lab(Case):
    def test_legal_labs_pass(self):
        self.assertEqual(lab.errors(JUDGE, [lab.simulate(seed) for seed in range(0, 250, STRIDE)]), [])

    def test_each_fault_is_found_and_nothing_else(self):
        """A segment that a single transmission lacks may be inconclusive. Every other fault is proven."""
        trials = [trial for fault in FAULTS for trial in with_fault(fault, 6 // STRIDE)]
        for trial, document in zip(trials, judge(JUDGE, [trial.records for trial in trials])):
            with self.subTest(trial.fault, seed=trial.seed):
                self.assertIsNone(trial.error(document))
                self.assertTrue(trial.outcome(document) == "proven" or trial.fault == "loses-segment")

    def test_faults_are_named_through_loss(self):
        """A fault is lost with the only frame that shows it, so about one in ten may be missed."""
        trials = [trial for fault in FAULTS for trial in with_fault(fault, 4, 0.1)]
        outcomes = [trial.outcome(document)
                    for trial, document in zip(trials, judge(JUDGE, [trial.records for trial in trials]))]
        self.assertLess(outcomes.count("missed"), len(trials) * 0.15)
        self.assertGreater(outcomes.count("proven"), len(trials) * 0.6)

    def test_a_longer_grace_fails_nothing_more(self):
        trials = [lab.simulate(seed) for seed in range(0, 60, STRIDE)]
        trials += [with_fault(fault, 1)[0] for fault in FAULTS]
        short, long = ([{finding["name"] for finding in document["findings"] if finding["severity"] != "note"}
                        for document in judge(JUDGE, [trial.records for trial in trials], grace)] for grace in (6, 30))
        for trial, before, after in zip(trials, short, long):
            self.assertLessEqual(after, before, trial.seed)

    def test_rare_coincidences(self):
        trials = [lab.simulate(seed) for seed in (309, 318, 418, 554, 566, 572, 689, 1532, 1656, 1857)]
        trials += [lab.simulate(*case) for case in ((161, "dark"), (19, "swallowed"), (403, "empty-paging"),
                                                    (160, "unscheduled"), (659, "error"), (1760, "fails"))]
        self.assertEqual(lab.errors(JUDGE, trials), [])

    def test_pws_check_agrees(self):
        """Through tshark, with all hops of the network."""
        trials = [trial for seed in range(40) if len((trial := lab.simulate(seed, loss=0)).lab.plan.recorded) > 3][:3]
        trials += [trial for fault in ("dark", "other-text", "refused") for trial in with_fault(fault, 1)]
        captures = [store(list(lab.frames(trial.records))) for trial in trials]
        done = self.check("--json", "-", "-d", "tcp.port==7777,http2", *captures, status=1)
        for trial, document in zip(trials, json.loads(done.stdout)["inputs"], strict=True):
            self.assertIsNone(trial.error(document))
            self.assertEqual(document["messages"]["read"], len(list(lab.frames(trial.records))), trial.seed)

    def test_statements_about_one_warning_agree(self):
        trials = [trial for seed in (*range(0, 40, STRIDE), 50, 63, 159, 204)
                  for trial in lab.trials_of(seed) if trial]
        for trial, document in zip(trials, judge(JUDGE, [trial.records for trial in trials])):
            self.assertEqual(list(contradictions(document)), [], (trial.seed, trial.fault))
