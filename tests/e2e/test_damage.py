"""Damaged captures through real tshark: no crash, no hang, and no exception or bug in our dissector."""
import subprocess
from dataclasses import replace

from harness import AREA, DATA, TEXT, TSHARK, Case, store
from pwslab import carriers, network, pcapng
from pwslab.rrc import dedicated, segments

OPTIONS = ["-n", "-2", "-V", "-P", "-zpws,report", "-zpws,stat", "-opws.ue_location:48,11", "-opws.coreset0_width:48",
           "--enable-heuristic", "mac_nr_udp", "--enable-heuristic", "mac_lte_udp"]


def sample_frames():
    frames = [frame for path in sorted(DATA.rglob("*.pcapng")) for frame in pcapng.decode(path.read_bytes())]
    inside = dedicated(*segments(TEXT, 1, AREA))
    return frames + [carriers.gsmtap_v3(inside), carriers.udp(47928, carriers.qcsuper_payload(inside)),
                     carriers.exported("mac-nr-framed", carriers.mac_context(inside)),
                     carriers.sctp(network.write("s1ap", TEXT, targets=network.cell_list("s1ap", [1, 2])))]


class Damage(Case):
    def survive(self, path, options):
        shown = TSHARK.output(["-r", path, *options])
        for mark in ("Malformed Packet: PWS", "during capture: PWS", "Unreassembled Packet: PWS"):
            self.assertFalse(mark in shown, mark)
        self.assertRegex(shown, r"\d+ messages read")

    def test_every_sample_cut_at_every_length(self):
        """Once by the snap length, and once at the sender. Frames of one length and start count once."""
        frames = {(len(frame.data), frame.data[:36]): frame for frame in sample_frames()}.values()
        for cut in (lambda frame, size: replace(frame, snap=size),
                    lambda frame, size: replace(frame, data=frame.data[:size])):
            capture = [cut(frame, size) for frame in frames for size in range(1, len(frame.data) + 1)]
            self.survive(store(capture), [*(each for each in OPTIONS if each != "-V"), "-Y", "frame || pws.text"])

    def test_random_errors(self):
        original = store(sample_frames())
        for seed, rate in enumerate(("0.002", "0.005", "0.02", "0.1")):
            damaged = subprocess.run(["editcap", "-E", rate, "--seed", str(seed), original, "-"], check=True,
                                     capture_output=True).stdout
            self.survive(store(damaged), OPTIONS)
