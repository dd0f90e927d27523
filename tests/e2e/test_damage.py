"""Damaged captures through real tshark: no crash, no hang, no exception in our code, and no harm to the frames."""
import re
import subprocess
from dataclasses import replace

from harness import AREA, DATA, STRIDE, TEXT, TSHARK, WITHOUT_PLUGIN, Case, store
from pwslab import carriers, network, pcapng, scenes
from pwslab.rrc import dedicated, segments, si

COMMON = ["-n", "-P", "--enable-heuristic", "mac_nr_udp", "--enable-heuristic", "mac_lte_udp",
          "-dtcp.port==7000-7099,http2",
          '-ogui.column.format:"No.","%m","Source","%s","Protocol","%p","Info","%i"', "-Ttabs"]
OURS = ["-zpws,report", "-zpws,stat", "-opws.ue_location:48,11", "-opws.coreset0_width:48"]
# Without the plugin, Wireshark has no dissector for these frames.
OWN_DISSECTORS = re.compile(rb"pws\.|mac-nr-framed")
# What only the plugin passes to Wireshark's RRC dissector would change how that joins later segments.
ONLY_WITH_PLUGIN = b"mac-nr-framed"
OWN_TABS = ("PWS message", "CB data", "Warning area")
SUMMARY = re.compile(r"^ *(\d+)\t(.*)\t(.*)\t(.*)$", re.M)
TAB = re.compile(r"^(\S.*) \(\d+ bytes?\):$", re.M)


def sample_frames():
    inside = dedicated(*segments(TEXT, 1, AREA))
    return [*(frame for path in sorted(DATA.rglob("*.pcapng")) for frame in pcapng.decode(path.read_bytes())),
            *(frame for scene in scenes.all_scenes() for frame in scene.frames if frame.snap is None),
            carriers.exported("mac-nr-framed", carriers.mac_context(inside)),
            carriers.sctp(network.write("s1ap", TEXT, targets=network.cell_list("s1ap", [1, 2])))]


def frames_of(shown):
    """Each frame's columns, and the names of its byte tabs."""
    starts = list(SUMMARY.finditer(shown))
    ends = [start.start() for start in starts[1:]] + [len(shown)]
    return {int(start[1]): (start.groups()[1:], [name for name in TAB.findall(shown, start.end(), end)
                                                 if not name.startswith(("Frame", "Packet", *OWN_TABS))])
            for start, end in zip(starts, ends)}


class Damage(Case):
    @classmethod
    def setUpClass(cls):
        # Frames of one length and start count once.
        cls.frames = list({(len(frame.data), frame.data[:36]): frame for frame in sample_frames()}.values())

    def survive(self, capture, *options, ours=()):
        """The plugin may put its words before the Info column, and add tabs. All else is as without it."""
        path = store(capture)
        shown = TSHARK.output(["-r", path, *COMMON, *OURS, *options, *ours])
        for mark in ("Malformed Packet: PWS", "during capture: PWS", "Unreassembled Packet: PWS"):
            self.assertFalse(mark in shown, mark)
        self.assertRegex(shown, r"\d+ messages read")
        # Some dissectors read further when there is a tree, as there is with the plugin. A filter makes one.
        expected = frames_of(WITHOUT_PLUGIN.output(["-r", path, "-Yframe", *COMMON, *options]))
        found = frames_of(shown)
        for number, frame in enumerate(pcapng.decode(path.read_bytes()), 1):
            (source, protocol, info), tabs = found[number]
            if OWN_DISSECTORS.search(frame.data) or protocol.startswith(("PWS", "nFAPI", "nvIPC")):
                continue
            before = expected[number][0][2]
            self.assertEqual(((source, protocol, before if info.endswith(before) else info), tabs), expected[number],
                             f"frame {number}: {frame.data.hex()}")

    def test_every_sample_cut(self):
        """By the snap length and at the sender: at every length of its headers, and then at every seventh."""
        starts = {frame.data[:2] + frame.data[4:12] + frame.data[20:24] + frame.data[26:36]: frame
                  for frame in self.frames}
        for apart in (False, True):
            frames = [frame for frame in starts.values() if (ONLY_WITH_PLUGIN in frame.data) == apart]
            self.survive([each for index, frame in enumerate(frames)
                          for size in range(1 + index % STRIDE, len(frame.data) + 1, STRIDE)
                          if size < 100 or size % 7 == 0
                          for each in (replace(frame, snap=size), replace(frame, data=frame.data[:size]))],
                         "-2", ours=["-Yframe || pws.text"])

    def test_a_cut_reconfiguration_keeps_its_columns_and_tabs(self):
        """We call Wireshark's dissector on these ourselves, and it throws."""
        inside = dedicated(*segments(TEXT, 1, AREA))
        whole = (carriers.gsmtap_v3(inside), carriers.udp(47928, carriers.qcsuper_payload(inside)))
        self.survive([replace(frame, snap=size) for frame in whole for size in range(50, len(frame.data) + 1)], "-x")

    def test_a_reconfiguration_changes_no_later_frame(self):
        """Wireshark cannot see this first segment, so it must not join the second to it."""
        first, second = segments(TEXT, 2)
        self.survive([carriers.gsmtap_v3(dedicated(first)), si("nr", second)], "-x")

    def test_random_errors(self):
        original = store([frame for frame in self.frames[::STRIDE] if ONLY_WITH_PLUGIN not in frame.data])
        damaged = b"".join(subprocess.run(["editcap", "-E", rate, "--seed", str(seed), original, "-"], check=True,
                                          capture_output=True).stdout
                           for seed, rate in enumerate(("0.002", "0.005", "0.02", "0.1")))
        self.survive(damaged, "-2", "-x", ours=["-V"])
