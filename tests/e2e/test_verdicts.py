"""The inputs in testdata/verdicts, against the verdicts beside them. testdata/README.md explains the JSON."""
import json

from harness import Case


class Verdicts(Case):
    def assert_findings_of(self, case, findings, problems):
        serious = {finding["name"] for finding in findings if finding["severity"] != "note"}
        self.assertLessEqual(set(case["findings"]), {finding["name"] for finding in findings})
        self.assertLessEqual(serious, {*case["findings"], *case.get("may", [])})
        for name, word in case.get("names", {}).items():
            self.assertIn(word, " ".join(finding["message"] for finding in findings if finding["name"] == name))
        for word in case.get("says", []):
            self.assertIn(word.lower(), " ".join(problems + [finding["message"] for finding in findings]).lower())

    def assert_warnings_of(self, case, warnings):
        if "texts" in case:
            self.assertEqual({warning["text"] for warning in warnings if warning.get("text") is not None},
                             set(case["texts"]))
        if "warnings" in case:
            self.assertEqual(len(warnings), case["warnings"])
        if "standard" in case:
            self.assertEqual([[phone["outcome"] for phone in warning["phones"] if phone["model"] == "standard"][-1]
                              for warning in warnings], case["standard"])
        for key, (low, high) in case.get("seconds", {}).items():
            for seconds in (warning[key] for warning in warnings if warning.get(key) is not None):
                self.assertTrue(low <= seconds <= high, f"{key} is {seconds}")

    def assert_case(self, path, case):
        done = self.check("--fail-on", "warning", "--json", "-", *case.get("options", []), *case["inputs"],
                          status=case["exit"], cwd=path.parent)
        inputs = json.loads(done.stdout)["inputs"]
        findings, problems, warnings = ([item for one in inputs for item in one.get(key, [])]
                                        for key in ("findings", "problems", "warnings"))
        self.assert_findings_of(case, findings, problems)
        self.assert_warnings_of(case, warnings)
        for kind, count in case.get("messages", {}).items():
            self.assertEqual(sum(one["messages"][kind] for one in inputs), count, kind)

    def test_all(self):
        self.assert_each_case("verdicts", self.assert_case)
