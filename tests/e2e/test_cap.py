"""A CAP alert against a broadcast, and as an input of its own. tests/unit/test_expect.c has texts and shapes."""
import json

from campaign import FLOOD, Campaign
from pwslab import content, rrc
from pwslab.judge import Record

ENGLISH, GERMAN, UNSPECIFIED = 0x01, 0x00, 0x0F  # TS 23.038 5


def alert(status="Actual", grades="Extreme Immediate Observed", text=FLOOD, more="<language>en-CA</language>",
          namespace="urn:oasis:names:tc:emergency:cap:1.2"):
    words = "".join(f"<{key}>{word}</{key}>" for key, word in zip(("severity", "urgency", "certainty"), grades.split()))
    return (f'<alert xmlns="{namespace}"><status>{status}</status><info>{words}<description>{text}</description>{more}'
            '</info><Signature xmlns="http://www.w3.org/2000/09/xmldsig#"><status>Draft</status></Signature></alert>')


def parameter(name, value):
    return f"<parameter><valueName>{name}</valueName><value>{value}</value></parameter>"


def polygon(count):
    return "<area><polygon>" + " ".join(f"{48 + at / 1000},{11 + at % 2}" for at in range(count)) + "</polygon></area>"


class Broadcast(Campaign):
    def meets(self, xml, identifier=4371, dcs=ENGLISH):
        capture = [Record(0, rrc.si("nr", *rrc.segments(content.gsm7(FLOOD), dcs=dcs, identifier=identifier)))]
        return self.document(capture), self.file("alert.xml", xml)

    def assert_met(self, met, *arguments, **more):
        document, path = self.meets(*arguments, **more)
        with self.subTest((arguments, more)):
            self.verdict(document, "--expect-cap", path, status=0 if met else 1)
            return self.steps(document, "cap\nalert.xml", "pass" if met else "fail")[0]

    def test_status_and_class(self):
        """TS 23.041 9.4.1.2.2"""
        for xml, allowed, refused in (
                (alert(), (4370, 4371, 4384), (4372, 4373, 4375, 4379, 4380, 4381, 4382, 4394, 4396, 4398, 4355)),
                (alert(grades="Severe Expected Likely"), (4378, 4391), (4371, 4377)),
                (alert(grades="Minor Future Possible"), (4396,), (4378, 4381)),
                (alert("Exercise"), (4381, 4394), (4370, 4371, 4380, 4352)),
                (alert("Test"), (4380, 4398, 4355, 4371), (4381, 4375)),
                (alert(more=parameter("WEAHandling", "Amber")), (4379, 4392), (4370, 4371))):
            for identifier in allowed + refused:
                self.assert_met(identifier in allowed, xml, identifier)
        self.assertRegex(self.assert_met(False, alert(), 4381), "(?i)exercise.*status is Actual")
        self.assert_met(True, alert("Test"))
        self.assertIn("phones show it as a real one", self.last["steps"][0]["warning"])

    def test_language(self):
        self.assertIn("marked de", self.assert_met(False, alert(), dcs=GERMAN))
        self.assert_met(True, alert(), dcs=UNSPECIFIED)
        self.assert_met(True, alert(more=""), dcs=GERMAN)

    def test_canada_and_cap_1_0(self):
        self.assert_met(True, alert(text="For radio.", more=parameter("layer:SOREM:2.0:WirelessText", FLOOD)), 4370)
        self.assert_met(True, alert(text="For radio.", more=f"<parameter>CMAMtext={FLOOD}</parameter>",
                                    namespace="http://www.incident.com/cap/1.0"))


class Alone(Campaign):
    def test_what_it_needs_on_the_air(self):
        """A page holds 93 septets or 41 characters of UCS-2 (TS 23.038 6.1.2.2, 6.2.3), and a point takes 44 bits."""
        cases = [("a" * 93, "", "GSM 7-bit", 1, 0, [0, 0]), ("a" * 92 + "€", "", "GSM 7-bit", 2, 0, [0, 0]),
                 ("é" * 1395, "", "GSM 7-bit", 15, 0, [0, 0]), ("é" * 1396, "", "GSM 7-bit", 16, 0, []),
                 ("ê" * 615, "", "UCS-2", 15, 0, [0, 0]), ("ê" * 616, "", "UCS-2", 16, 0, []),
                 ("a", polygon(40), "GSM 7-bit", 1, 222, [0, 1]), ("a", polygon(185), "GSM 7-bit", 1, 1020, [3, 4]),
                 ("a", polygon(186), "GSM 7-bit", 1, 1025, [])]
        files = [self.file(f"{at}.xml", alert(text=case[0], more=case[1]).encode("utf-16" if at % 2 else "utf-8"))
                 for at, case in enumerate(cases)]
        report = json.loads(self.check("--json=-", *files, status=1).stdout)
        for case, entry, step in zip(cases, report["inputs"], report["steps"], strict=True):
            text, = entry["cap"]["texts"]
            self.assertEqual((text["coding"], text["pages"], text["area_octets"],
                              [cut["empty_message_segments"] for cut in text["cuts"]]), case[2:])
            self.assertEqual(step["verdict"], "pass" if case[-1] else "fail")
        self.assertIn("leaves 1 with an empty text segment", self.check(files[6]).stdout.decode())

    def test_a_file_that_cannot_be_used(self):
        self.assertIn("damaged", self.check(self.file("cut.xml", alert()[:-20]), status=2).stderr)
        self.assertIn("--expect-cap", self.check("--merge", self.file("alert.xml", alert()), status=2).stderr)
