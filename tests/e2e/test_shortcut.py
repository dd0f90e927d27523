"""The short cut changes no report."""
import json
import subprocess

from harness import DATA, ROOT, TSHARK, Case, store
from pwslab import carriers, scenes

HTTP2 = ["-d", "tcp.port==7000-7099,http2", "-d", "tcp.port==7777,http2"]
# Recordings of others, which are no part of the project.
RECORDINGS = ROOT.parent / "shared"


def joined(*folders):
    """One file, with a section or an interface for each capture."""
    classic = sorted(path for folder in folders for path in folder.rglob("*.pcap"))
    rest = [subprocess.run(["mergecap", "-a", "-Inone", "-w-", *classic], capture_output=True, check=True).stdout
            ] if classic else []
    return b"".join([*(path.read_bytes() for folder in folders for path in sorted(folder.rglob("*.pcapng"))), *rest])


class Shortcut(Case):
    def assert_same(self, capture, least):
        path = store(capture)
        quick, slow = (json.loads(self.check("--json", "-", *HTTP2, *option, path, status=2).stdout)["inputs"][0]
                       for option in ([], ["-o", "pws.shortcut:FALSE"]))
        self.assertGreater(len(slow["warnings"]), least)
        for key in quick | slow:
            self.assertTrue(quick.get(key) == slow.get(key), key)

    def test_every_case_and_scene(self):
        self.assert_same(scenes.encode(scenes.all_scenes()) + joined(DATA), 200)

    def test_damaged_scenes(self):
        whole = [scene for scene in scenes.all_scenes() if all(frame.snap is None for frame in scene.frames)]
        self.assert_same(subprocess.run(["editcap", "-E0.01", "--seed=1", store(scenes.encode(whole * 10)), "-"],
                                        capture_output=True, check=True).stdout, 100)

    def test_recordings(self):
        if not (RECORDINGS / "real").is_dir():
            self.skipTest("no recordings lie beside the project")
        self.assert_same(joined(RECORDINGS / "real", RECORDINGS / "cases"), 50)

    def test_decode_as_wins_and_tshark_has_nothing_to_say(self):
        """The payload protocol identifier is NGAP's."""
        frame = carriers.sctp_packet(5555, carriers.data_chunk(scenes.S1AP.data, 1, 60))
        done = TSHARK.execute(["tshark", "-r", store([frame]), "-opws.shortcut:TRUE", "-dsctp.port==5555,s1ap",
                               "-Tfields", "-epws.request.protocol"])
        self.assertEqual((done.stdout, done.stderr), (b"S1AP\n", b""))

    def test_a_port_that_another_dissector_has_is_left_to_it(self):
        payload = carriers.gsmtap(scenes.LTE).data[28:]
        command = ["-r", store([carriers.udp(port, payload) for port in (4729, 53, 4999)]),
                   "-opws.shortcut:TRUE", "-Tfields", "-eudp.dstport"]
        self.assertEqual(TSHARK.output(command).split(), ["53"])
        self.assertEqual(TSHARK.output([*command, "-dudp.port==4729,dns"]).split(), ["4729", "53"])

    def test_it_skips_the_dissection(self):
        played = [scene for scene in (*scenes.recorders(), *scenes.harmless(), *scenes.associations())
                  if scene.name in ("QCSuper LTE", "OAI NR", "exported, other name", "user plane", "bundled")]
        command = ["-r", store(scenes.encode(played)), "--enable-heuristic=mac_nr_udp",
                   "-Ylte_rrc || nr-rrc || dns || ngap"]
        self.assertEqual([TSHARK.output([*command, f"-opws.shortcut:{value}"]).count("\n")
                          for value in ("FALSE", "TRUE")],
                         [5, 0])
