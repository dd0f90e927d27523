"""Input that is still being written: pipes, FIFOs and the loopback interface."""
import json
import os
import select
import shutil
import signal
import socket
import struct
import subprocess
import time
from dataclasses import replace

from harness import BUILD, TEXT, WORDS, Case, store
from pwslab import bench_soak, carriers, content, network, pcapng
from pwslab.rrc import CMAS, dci, segments, si, sib1
from pwslab.tshark import NOBODY

PATIENCE = 60  # seconds; no test waits this long unless it fails
WARNING = [si("nr", sib) for sib in segments(TEXT, 2)]
OTHER = si("nr", *segments(content.gsm7("Another text"), identifier=4370))


def as_pcap(pdus):
    frames = [carriers.carry(pdu) for pdu in pdus]
    return struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 65535, carriers.EXPORTED) + b"".join(
        struct.pack("<IIII", pcapng.START + index, 0, len(frame.data), len(frame.data)) + frame.data
        for index, frame in enumerate(frames))


class Running(Case):
    def start(self, *arguments, feed=b"", **options):
        """pws-check, with a standard input that stays open."""
        self.place = self.folder()
        self.place.chmod(0o755)
        self.job = subprocess.Popen([BUILD / "pws-check", "--json", self.place / "report", *arguments], bufsize=0,
                                    stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                                    env={**os.environ, "TMPDIR": str(self.place)}, **options)
        self.enterContext(self.job)
        self.addCleanup(self.job.kill)
        self.job.stdin.write(feed)

    def line(self, stream=None):
        stream = stream or self.job.stdout
        self.assertTrue(select.select([stream], [], [], PATIENCE)[0], "nothing was printed")
        return stream.readline().decode()

    def finish(self, status=0):
        """The report's entry. Nothing else may be left in the temporary folder."""
        self.assertEqual(self.job.wait(PATIENCE), status, self.job.stdout.read() + self.job.stderr.read())
        self.assertEqual(os.listdir(self.place), ["report"])
        return json.loads((self.place / "report").read_text())["inputs"][0]

    def wait_for_temporary_folder(self):
        deadline = time.monotonic() + PATIENCE
        while not os.listdir(self.place) and time.monotonic() < deadline:
            time.sleep(0.01)


class Pipes(Running):
    def test_a_signal_reports_all_that_was_read(self):
        """To the whole group, as a terminal sends it. The warning is printed with no packet behind it."""
        for number, capture in ((signal.SIGINT, pcapng.encode(WARNING)), (signal.SIGTERM, as_pcap(WARNING)),
                                (signal.SIGHUP, as_pcap([si("nr", *segments(TEXT))]))):
            self.start("--follow", "-", feed=capture, start_new_session=True)
            self.assertRegex(self.line(), f"^Frame .: broadcast 4371:0x4010 .*: {WORDS}\n")
            os.killpg(self.job.pid, number)
            report = self.finish()
            self.assertEqual((report["warnings"][0]["text"], report["ended_by"]), (WORDS, "signal"))

    def test_the_report_files_are_rewritten_while_it_runs(self):
        self.start("-", feed=as_pcap(WARNING))
        deadline, report = time.monotonic() + PATIENCE, {"inputs": [{"warnings": []}]}
        while not report["inputs"][0]["warnings"] and time.monotonic() < deadline:
            self.job.stdin.write(as_pcap(WARNING)[24:])
            time.sleep(0.05)
            if (self.place / "report").exists():
                report = json.loads((self.place / "report").read_text())
        entry = report["inputs"][0]
        self.assertEqual((report["result"], entry["running"], entry["warnings"][0]["text"]), ("unchecked", True, WORDS))
        self.job.stdin.close()
        self.assertNotIn("running", self.finish())

    def test_follow_prints_news_once(self):
        hostile = si("nr", *segments(content.ucs2("a\x1b[2J\nb"), dcs=0x48, identifier=4370))
        empty = [si("nr", sib) for sib in segments([TEXT, b""], serial=1)]
        capture = [network.write("ngap", TEXT), *WARNING * 3, hostile, *empty * 3]
        output = self.check("--follow", "-", feed=pcapng.encode(capture), status=1).stdout.decode()
        news = [line for line in output.splitlines() if line.startswith("Frame ")]
        self.assertEqual([line.split()[:4] for line in news if " finding " not in line],
                         [["Frame", "1:", "request", "4371:0x4010"], ["Frame", "3:", "broadcast", "4371:0x4010"],
                          ["Frame", "8:", "broadcast", "4370:0x4010"], ["Frame", "10:", "broadcast", "4371:0x0001"]])
        self.assertEqual(sum("finding empty_message_segment of severity error" in line for line in news), 1)
        self.assertNotIn("\x1b", output)

    def test_until_expected_waits_for_every_expectation(self):
        whole, first = pcapng.encode([OTHER, *WARNING]), pcapng.encode([OTHER])
        self.start("--follow", "--until-expected", "--expect=4370", "--expect-text", WORDS, "-", feed=first)
        self.assertIn("broadcast 4370", self.line())
        self.assertRaises(subprocess.TimeoutExpired, self.job.wait, 0.5)
        self.job.stdin.write(whole[len(first):] + whole[len(first):][:20])
        report = self.finish()
        self.assertEqual((len(report["warnings"]), report["ended_by"]), (2, "expectations"))

    def test_until_expected_lets_a_begun_warning_finish(self):
        whole, first = pcapng.encode([WARNING[0], OTHER, WARNING[1]]), pcapng.encode([WARNING[0], OTHER])
        self.start("--follow", "--until-expected", "--expect=4370", "--fail-on=warning", "-o",
                   "pws.start_grace:600", "-", feed=first)
        self.assertIn("broadcast 4370", self.line())
        self.assertRaises(subprocess.TimeoutExpired, self.job.wait, 0.5)
        self.job.stdin.write(whole[len(first):])
        self.assertEqual(len(self.finish()["warnings"]), 2)

    def test_until_expected_waits_for_the_other_cells(self):
        def cell(pci):
            return [carriers.gsmtap_v3(pdu, pci=pci) for pdu in [sib1("nr", [CMAS], pci), *WARNING]]

        whole, first = (pcapng.encode([cell(2)[0], *cell(1), *rest]) for rest in (cell(2), []))
        self.start("--follow", "--until-expected", "--expect=4371", "-o", "pws.start_grace:600", "-", feed=first)
        self.assertIn("broadcast 4371", self.line())
        self.assertRaises(subprocess.TimeoutExpired, self.job.wait, 0.5)
        self.job.stdin.write(whole[len(first):])
        self.assertEqual(len(self.finish()["warnings"]), 2)

    def test_a_request_settles_only_without_a_radio_side(self):
        options = ["--until-expected", "--expect=4371", "-o", "pws.start_grace:1", "-"]
        self.start(*options, feed=pcapng.encode([network.write("ngap", TEXT)]))
        self.assertEqual(self.finish()["ended_by"], "expectations")
        self.start("--follow", *options, feed=pcapng.encode([network.write("ngap", TEXT), sib1("nr")]))
        self.assertIn("request 4371", self.line())
        self.assertRaises(subprocess.TimeoutExpired, self.job.wait, 1.6)
        self.job.terminate()
        self.finish(status=1)

    def test_timeout_on_a_fifo(self):
        fifo = self.folder() / "fifo"
        os.mkfifo(fifo)
        self.start("--timeout=0.2", fifo)
        self.assertEqual(self.finish(status=2)["problems"], ["nothing arrived"])
        with open(fifo, "r+b", buffering=0) as writer:
            writer.write(pcapng.encode([sib1("nr")]))
            self.start("--timeout=1", "--until-expected", "--expect-none", fifo)
            self.assertEqual(self.finish()["ended_by"], "timeout")

    def test_half_a_packet_at_the_timeout(self):
        half = pcapng.encode([*WARNING, OTHER])[:-20]
        self.start("--timeout=0.2", "-", feed=half)
        self.assertIn("last packet is cut short", self.finish(status=2)["problems"][0])
        self.start("--timeout=0.2", "--ignore=truncated", "-", feed=half)
        self.assertEqual(self.finish()["ended_by"], "timeout")

    def test_a_writer_that_flushes_on_the_signal(self):
        whole = pcapng.encode([OTHER, *WARNING])
        self.start("--follow", "-", feed=whole[:-20])
        self.assertIn("broadcast 4370", self.line())
        self.job.terminate()
        time.sleep(0.2)
        self.job.stdin.write(whole[-20:])
        self.job.stdin.close()
        self.assertEqual(len(self.finish()["warnings"]), 2)

    def test_a_file_that_shrinks_does_not_pass(self):
        """It is cut between two packets, where no reader would notice."""
        start = pcapng.encode(WARNING)
        cycle = pcapng.encode(WARNING * 2)[len(start):]
        path = store(start + cycle * 150_000)
        self.start("--follow", path)
        self.assertIn("broadcast 4371", self.line())
        os.truncate(path, len(start) + len(cycle) * 100_000)
        self.assertRegex(*self.finish(status=2)["problems"], "shrank while it was read")

    def test_a_writer_that_leaves_early_is_remarked(self):
        done = self.check("--timeout=600", "--expect-none", "-", feed=pcapng.encode([sib1("nr")]))
        self.assertRegex(done.stdout.decode(), r"ended by itself, \d+.\d s before --timeout")

    def test_a_signal_while_a_fifo_has_no_other_end(self):
        fifo = self.folder() / "fifo"
        os.mkfifo(fifo)
        for options in ([], ["--hex"], ["--merge"]):
            self.start(*options, fifo)
            self.wait_for_temporary_folder()
            self.job.send_signal(signal.SIGHUP)
            self.assertIn("nothing arrived", self.finish(status=2)["problems"][0])
        self.start("--html", fifo, store(WARNING))
        self.assertIn("PASS", self.line())
        while self.job.poll() is None:
            self.job.terminate()
            time.sleep(0.1)
        self.finish(status=2)

    def test_an_interrupted_file_does_not_pass(self):
        start = pcapng.encode(WARNING)
        self.start("--follow", store(start + pcapng.encode(WARNING * 2)[len(start):] * 300_000), store(WARNING))
        self.assertIn("broadcast 4371", self.line())
        self.job.terminate()
        report = self.finish(status=2)
        self.assertEqual((len(report["warnings"]), report["problems"]), (1, ["interrupted before all of it was read"]))


class Loopback(Running):
    def setUp(self):
        self.socket = self.enterContext(socket.socket(socket.AF_INET, socket.SOCK_DGRAM))
        self.socket.bind(("127.0.0.1", 0))
        port = self.socket.getsockname()[1]
        self.options = ["--interface=lo", f"--capture-filter=udp and host 127.0.0.1 and port {port}"]
        self.decoding = ["-d", f"udp.port=={port},gsmtap"]

    def start_and_trigger(self, *arguments):
        self.start(*self.options, *self.decoding, "--expect-text", WORDS, *arguments, start_new_session=True)
        said = self.line(self.job.stderr)
        if said != "pws-check: lo: capturing\n":
            self.assertRegex(said, "cannot (capture|run dumpcap)|dumpcap says")
            self.skipTest(said)
        for sib in segments(TEXT, 2):
            self.socket.sendto(carriers.gsmtap(si("lte", sib)).data[28:], self.socket.getsockname())

    def test_a_signal_to_the_group_keeps_the_last_packets(self):
        """As a terminal and GNU timeout send them."""
        for number in (signal.SIGINT, signal.SIGTERM):
            self.start_and_trigger()
            os.killpg(self.job.pid, number)
            self.assertEqual(self.finish()["ended_by"], "signal")

    def test_start_trigger_verdict(self):
        saved = self.folder() / "saved.pcapng"
        self.start_and_trigger("--until-expected", "--write", saved)
        self.assertEqual(self.finish()["ended_by"], "expectations")
        self.assertEqual(len(list(pcapng.decode(saved.read_bytes()))), 2)

    def test_what_is_missing_is_named(self):
        self.assertIn("cannot run dumpcap", self.check(*self.options, status=2, env={"PATH": "/nonexistent"}).stderr)
        folder = self.folder()
        self.assertIn("folder does not exist", self.check(*self.options, "--html", folder / "a/b", status=2).stderr)
        folder.chmod(0o755)
        for name in ("pws-check", "pws.so"):
            shutil.copy(BUILD / name, folder)
        if os.geteuid() == 0:
            done = self.check(*self.options, "--timeout=30", status=2, program=folder / "pws-check", user=NOBODY,
                              group=NOBODY, extra_groups=[], env={"PATH": os.environ["PATH"]})
            self.assertIn("Capturing needs root, or a user whom dumpcap allows", done.stderr)


class Soak(Case):
    def test_memory_is_bounded_and_every_warning_is_printed(self):
        """tools/benchmark runs it with a million frames, and times it."""
        result = bench_soak.soak(BUILD / "pws-check", 50_000)
        self.assertIn("50000 messages read", result.report)
        self.assertLess(result.octets_per_frame(), bench_soak.OCTETS_PER_FRAME)


class Repeats(Case):
    def test_forgetting_them_changes_no_report(self):
        """The short cut turns that on. One warning has an empty segment, and the other outlives its cancel."""
        sibs = [*segments(TEXT, 2, serial=1), *segments(TEXT, 2), replace(segments(TEXT, 3)[2], text=b"", serial=2)]
        pdus = [dci(), dci(0x80), sib1("nr", [CMAS]), *(si("nr", sib) for sib in sibs)]
        cycle = [carriers.carry(pdu) for pdu in pdus]
        frames = [carriers.carry(network.write("ngap", TEXT)), *cycle * 1000,
                  carriers.carry(network.cancel("ngap"), 1), *cycle * 2000]
        capture = store([pcapng.at(0.1 * index, frame) for index, frame in enumerate(frames)])
        short, whole = (json.loads(self.check("--json=-", *options, capture, status=1).stdout)["inputs"][0]
                        for options in ([], ["-o", "pws.shortcut:FALSE"]))
        self.assertEqual(short["findings"], whole["findings"])
        self.assertEqual(short["warnings"], whole["warnings"])
        self.assertEqual({finding["name"]: finding["count"] for finding in short["findings"]}["empty_message_segment"],
                         3000)
