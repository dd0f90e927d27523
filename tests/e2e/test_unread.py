"""Whatever may hold signalling is read or named, and nothing else is."""
import itertools
from collections import defaultdict

from harness import ROOT, TSHARK, Case, store
from pwslab import carriers, rrc, scenes
from pwslab.carriers import Frame
from pwslab.scenes import CUT, LTE, NGAP, NR, UNREAD, Scene

PROFILE = [*(f"--enable-heuristic={row.removesuffix(',1')}"
             for row in (ROOT / "profiles/PWS/heuristic_protos").read_text().split()),
           *(f"-ouat:user_dlts:{row}" for row in (ROOT / "profiles/PWS/user_dlts").read_text().splitlines()[1:]),
           "-dudp.port==8472,vxlan"]
HTTP2 = f"-dtcp.port=={scenes.HTTP2_PORTS[0]}-{scenes.HTTP2_PORTS[-1]},http2"
FIELDS = ["pws.complete", "pws.request.protocol", "pws.response.protocol", "pws.finding.truncated",
          "pws.finding.unread", "pws.finding.undecodable", "_ws.expert.message"]


class Accounting(Case):
    def assert_scenes(self, played, *options):
        shown = TSHARK.output(["-n", "-2", "-r", store(scenes.encode(played)), "-Tfields", "-Eaggregator=|",
                               *(f"-e{field}" for field in FIELDS), *options])
        self.assertNotIn("\x1b", shown)
        lines = iter(shown.split("\n"))
        for scene in played:
            seen = defaultdict(list)
            for line in itertools.islice(lines, len(scene.frames)):
                for field, values in zip(FIELDS, line.split("\t")):
                    seen[field.removeprefix("pws.")] += filter(None, values.split("|"))
            findings = {name.removeprefix("finding.") for name in seen if name.startswith("finding.") and seen[name]}
            with self.subTest(scene.name):
                self.assertEqual(findings, set(scene.problem[:1] if scene.problem else ()), seen["_ws.expert.message"])
                self.assertIn(scene.problem[1] if scene.problem else "", " ".join(seen["_ws.expert.message"]))
                self.assertEqual((len(seen["request.protocol"]), len(seen["response.protocol"])),
                                 (scene.requests, scene.responses))
                if not scene.requests:
                    self.assertEqual(len(seen["complete"]), scene.warnings)

    def test_with_the_profile(self):
        self.assert_scenes(scenes.all_scenes(), *PROFILE, HTTP2)

    def test_without_the_profile(self):
        self.assert_scenes([
            *(scene for scene in scenes.harmless() if scene.frames[0].link_type != 147),
            Scene("MAC needs no heuristic", [scenes.srsran(carriers.mac(NR)), carriers.udp(9999, carriers.mac(LTE))],
                  2),
            Scene("one that Wireshark lacks", [Frame(1000, NR.data)], problem=(UNREAD, "link type of interface")),
            *(Scene(f"link type {link_type}", [Frame(link_type, NR.data)], problem=(UNREAD, f"link type {link_type}"))
              for link_type in range(147, 163))])

    def test_disabled_dissectors(self):
        def disabled(name, frame):
            return Scene(name, [frame], problem=(UNREAD, f"{name} is disabled"))

        framed = Frame(147, carriers.mac_context(LTE))
        self.assert_scenes([
            Scene("read all the same",
                  [carriers.gsmtap(LTE), carriers.carry(NR), carriers.udp(9999, carriers.mac(LTE))], 3),
            Scene("SCTP too", [carriers.sctp(NGAP)], requests=1), disabled("lte_rrc", framed),
            disabled("nr-rrc", carriers.carry(scenes.DEDICATED)),
            disabled("nr-rrc", carriers.gsmtap_v3(scenes.DEDICATED)),
            Scene("link type 152", [Frame(152, NGAP.data)], problem=(UNREAD, "152"))],
            *PROFILE, *(f"--disable-protocol={name}" for name in ("gsmtap", "lte_rrc", "nr-rrc", "ngap")))
        self.assert_scenes([
            disabled("sctp", carriers.sctp(NGAP)), disabled("mac-nr", carriers.exported("mac-nr-framed", bytes(30))),
            Scene("DNS", [carriers.udp(53, scenes.DNS)]),
            Scene("no RRC", [framed], problem=(UNREAD, "attempt_rrc_decode"))],
            *PROFILE, "--disable-protocol=sctp", "--disable-protocol=mac-nr", "-omac-lte.attempt_rrc_decode:FALSE")

    def test_pws_check_needs_no_set_up_and_names_the_frames(self):
        played = [*scenes.recorders(), *scenes.harmless(), *(scene for scene in scenes.tunnels() if not scene.problem)]
        count = sum(len(scene.frames) for scene in played)
        report = self.report(scenes.encode([*played, Scene("unknown", [Frame(161, NR.data)] * 2),
                                            Scene("cut", [scenes.cut(carriers.carry(rrc.sib1("nr")), 10)])]), status=2)
        self.assertEqual([each["text"] for each in report["warnings"]],
                         [scenes.WORDS] * sum(s.warnings for s in played))
        self.assertEqual(len(report["requests"]), sum(scene.requests for scene in played))
        self.assertEqual([(each["name"], each["frames"]) for each in report["findings"]
                          if each["name"] in (CUT, UNREAD, "undecodable")],
                         [(UNREAD, [count + 1, count + 2]), (CUT, [count + 3])])
