"""The captures in testdata/cases, against the values beside them. testdata/README.md explains the JSON."""
import json

from harness import TSHARK, Case, store


class Cases(Case):
    def assert_value(self, field, expected, shown):
        if field in ("cb_data", "area"):
            self.assertEqual(shown.replace(":", ""), expected)
        elif isinstance(expected, float):
            self.assertAlmostEqual(float(shown), expected, places=6)
        else:
            self.assertEqual(shown if isinstance(expected, str) else int(shown, 0), expected)

    def texts(self, capture, options):
        """PDML cannot hold a line break, and JSON can."""
        packets = json.loads(TSHARK.output(["-n", "-r", store(capture), "-Tjson", "-epws.text", *options]))
        return {frame: packet["_source"]["layers"].get("pws.text", []) for frame, packet in enumerate(packets, 1)}

    def assert_case(self, path, case):
        capture, options = path.with_suffix(".pcapng"), case.get("options", [])
        result = self.dissect(capture, *options)
        findings = {name: frames for name, frames in result.findings().items() if name not in case.get("may", [])}
        self.assertEqual(findings, case.get("findings", {}))
        for field, frames in case.get("only_in", {}).items():
            self.assertEqual(result.frames(field[4:]), frames, field)
        for frame, fields in case.get("values", {}).items():
            for field, expected in fields.items():
                multiline = field == "pws.text" and any("\n" in text for text in expected)
                shown = (self.texts(capture, options) if multiline else result.values(field[4:])).get(int(frame), [])
                self.assertEqual(len(shown), len(expected), f"{field} in frame {frame}")
                for pair in zip(expected, shown):
                    self.assert_value(field[4:], *pair)

    def test_all(self):
        self.assert_each_case("cases", self.assert_case)
