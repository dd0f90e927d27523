"""Several files as one timeline, and tshark's reports on a capture that it reads in parts."""
import gzip
import json
import os
import resource
import subprocess
from dataclasses import replace

from harness import DATA, TEXT, TSHARK, WORDS, Case, store
from pwslab import carriers, content, network, pcapng
from pwslab.pcapng import at
from pwslab.rrc import segments, si

HALVES = [si("nr", sib) for sib in segments(TEXT, 2)]
CORE = pcapng.encode([at(10, network.write("ngap", TEXT))])


def radio(start):
    return pcapng.encode(at(start + index, half) for index, half in enumerate(HALVES))


def as_pcap(path):
    return subprocess.run(["editcap", "-Fpcap", path, "-"], capture_output=True, check=True).stdout


def dumpcap_runs():
    """Where it may capture, only the members of a group may run it."""
    return TSHARK.execute(["sh", "-c", "dumpcap --version"]).returncode == 0


class Merge(Case):
    def merge(self, files, *arguments, status=0, **run):
        self.place = self.folder()
        for name, data in files.items():
            (self.place / name).write_bytes(data if isinstance(data, bytes) else pcapng.encode(data))
        done = self.check("--merge", "--json=-", *files, *arguments, status=status, cwd=self.place, **run)
        entry, = json.loads(done.stdout)["inputs"]
        return entry

    def test_any_formats_in_time_order(self):
        pcap = as_pcap(store(radio(11)))
        other = pcapng.encode([at(11.5, carriers.udp(53, b"x"))])
        report = self.merge({"radio.pcap.gz": gzip.compress(pcap), "core.pcapng": CORE}, "-", "--write=all", feed=other)
        self.assertEqual(report["warnings"][0]["request_to_complete"], 2)
        origins = TSHARK.output(["-r", store(self.place / "all"), "-Tfields", "-eframe.comment"])
        self.assertEqual(origins.splitlines(), ["pws origin: 1 core.pcapng", "pws origin: 1 radio.pcap.gz",
                                                "pws origin: 1 -", "pws origin: 2 radio.pcap.gz"])

    def test_shift(self):
        files = {"core.pcapng": CORE, "a=b.pcapng": radio(3611.25)}
        self.assertRegex(self.merge(files)["remarks"][0], "^a=b.pcapng begins 3601 s after core.pcapng ends.*--shift")
        report = self.merge(files, "--shift=./a=b.pcapng=-3600.25")
        self.assertEqual((report["warnings"][0]["request_to_complete"], report.get("remarks")), (2, None))
        self.assertIn("before 1970", self.merge(files, "--shift=a=b.pcapng=-2000000000", status=2)["problems"][0])

    def test_a_ring_buffer_shares_its_cells(self):
        for first, second in (("r_00009_20260101000000.pcap", "r_00010_20260101000001.pcap"), ("r.pcap", "r.pcap1")):
            report = self.merge({second: [at(12, HALVES[1])], "core": CORE, first: [at(11, HALVES[0])]})
            self.assertEqual(([each["text"] for each in report["warnings"]], report["cells"]), ([WORDS], 1))
            self.assertIn(f"2 files from {first} to {second}", report["remarks"][0])

    def test_ring_files_may_number_their_interfaces_anew(self):
        """Each describes only those that it has a packet of."""
        request = at(10, network.write("ngap", TEXT))
        other_cell = replace(at(11.5, HALVES[1]), interface=1)
        report = self.merge({"r0": [request, at(11, HALVES[0]), other_cell], "r1": [at(12, HALVES[1])]})
        self.assertEqual(([each["request_to_complete"] for each in report["warnings"]], report["cells"]), ([2], 2))

    def test_other_files_never_share_a_cell(self):
        """Neither those of other names, nor those that were written at the same time."""
        report = self.merge({"north": [at(1, HALVES[0])], "south": [at(2, HALVES[1])],
                             "gnb1": [at(1, HALVES[0]), at(3, HALVES[0])], "gnb2": [at(2, HALVES[1])]})
        self.assertEqual((report["warnings"], report["cells"]), ([], 4))

    def test_a_bad_file_costs_no_other_its_result(self):
        report = self.merge({"good": radio(11), "cut": CORE[:-9], "words": b"some words", "empty": []}, "missing",
                            "--write=all", status=2)
        self.assertIn("No packet was read from empty.", report["remarks"])
        self.assertEqual([problem.split(":")[0] for problem in report["problems"]],
                         ["words", "missing", "all was not written", "cut"])
        self.assertEqual(report["warnings"][0]["text"], WORDS)

    def test_frames_are_named_by_their_file(self):
        """A hex log that names each line's kind needs no option."""
        log = "# comment\n" + "".join(f"{11 + index} nr-bcch {half.data.hex()}\n" for index, half in enumerate(HALVES))
        core = [carriers.udp(53, b"x"), at(10, network.write("ngap", content.gsm7("Another text")))]
        report = self.merge({"gnb.log": log.encode(), "core": core}, f"--shift=gnb.log={pcapng.START}", status=1)
        self.assertEqual(report["warnings"][0]["request_to_complete"], 2)
        self.assertIn("frame 2 of core", report["findings"][0]["message"])
        said = self.check("--merge", "gnb.log", "core", f"--shift=gnb.log={pcapng.START}", "--follow",
                          "--expect-within=5", status=1, cwd=self.place).stdout.decode()
        self.assertRegex(said, "(?s)^Frame 2 of core: request.*\nLine 3 of gnb.log: broadcast")
        self.assertIn("in line 3 of gnb.log took 2 s from its request in frame 2 of core", said)

    def test_a_file_without_times_keeps_its_place(self):
        report = self.merge({"core": CORE, "log": "".join(f"nr-bcch {half.data.hex()}\n" for half in HALVES).encode()})
        self.assertEqual([report["warnings"][0].get(key) for key in ("request_in", "request_to_complete")], [1, None])
        self.assertIn("log has no timestamps", report["remarks"][0])

    def test_a_link_type_that_pcapng_lacks(self):
        """A Catapult DCT2000 log. Each line has the PDU's length, its cell and channel, and the PDU."""
        log = "Session Transcript (format 3.1, release 10.6 on 3.1)\nJanuary 1, 2026     00:00:00.0000\n"
        for index, sib in enumerate(segments(TEXT, 2)):
            pdu = si("lte", sib).data
            log += (f"enb.1/rrc_r15_lte/1/// s tm {11 + index}.0000 l "
                    f"$02{len(pdu) + 9:02x}1a050001020002aa{len(pdu):02x}{pdu.hex()}\n")
        report = self.merge({"core": [at(10, network.write("s1ap", TEXT))], "enb.out": log.encode()},
                            env={**os.environ, "TZ": "UTC"})
        self.assertEqual(report["warnings"][0]["request_to_complete"], 2)

    def test_a_3gpp_transcript(self):
        """pcapng lacks its link type too."""
        log = "3GPP protocols transcript\nJanuary 1, 2026     00:00:00.0000\n"
        log += f"12.0000 LTE-RRC.BCCH.DL.SCH d ${si('lte', *segments(TEXT)).data.hex()}\n"
        report = self.merge({"core": [at(10, network.write("s1ap", TEXT))], "phone.log": log.encode()},
                            env={**os.environ, "TZ": "UTC"})
        self.assertEqual(report["warnings"][0]["request_to_complete"], 2)

    def test_a_hex_log_beside_a_capture(self):
        log = "".join(f"{11 + index} nr-bcch {half.data.hex()}\n" for index, half in enumerate(HALVES)).encode()
        report = self.merge({"core": CORE, "log": log}, "--hex", f"--shift=log={pcapng.START}")
        self.assertEqual(report["warnings"][0]["request_to_complete"], 2)

    def test_a_full_temporary_disk_is_named(self):
        def small_files():
            resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))

        problems = self.merge({"long": HALVES * 100}, status=2, preexec_fn=small_files)["problems"]
        self.assertRegex(problems[0], "temporary file.*File too large")

    def test_bad_usage(self):
        sample = DATA / "sample.pcapng"
        for arguments, says in (([f"--shift={sample}=1"], "needs --merge"), (["--merge", sample], "twice"),
                                (["--merge", "--shift=other=1"], "none of the inputs"),
                                (["--merge", f"--shift={sample}=1,5"], "FILE=SECONDS")):
            self.assertIn(says, self.check(*arguments, sample, status=2).stderr)


class Parts(Case):
    def test_each_part_of_a_run_with_resets_is_reported(self):
        texts = ["First text", "Second text", "Third text"]
        capture = store([si("nr", *segments(content.gsm7(text), serial=serial))
                         for serial, text in enumerate(texts) for _ in range(3)])
        runs = [["-r", capture, "-M3"], *[["-i-", "-bpackets:3", "-wring"]] * dumpcap_runs()]
        for options in runs:
            output = TSHARK.execute(["tshark", "-q", *options, "-z", "pws,report"], as_pcap(capture)).stdout.decode()
            for number, text in enumerate(texts, 1):
                self.assertIn(text, output)
                self.assertIn(f"this is part {number} of the capture", output)
        self.assertNotIn("this is part", TSHARK.output(["-q", "-r", capture, "-z", "pws,report"]))
        document = json.loads(TSHARK.output(["-q", "-r", capture, "-z", "pws,document"]))
        self.assertEqual([each["text"] for each in document["warnings"]], texts)
