"""pws-check's command line, inputs and exit status."""
import gzip
import json
import os
import pty
import resource
import shutil
import subprocess
from dataclasses import replace

from harness import BUILD, DATA, TEXT, WORDS, Case, store
from pwslab import carriers, content, pcapng
from pwslab.rrc import Pdu, bare, dci, paging, primary, segments, si

SAMPLE = DATA / "sample.pcapng"
CLEAN = pcapng.encode(si("nr", sib) for sib in segments(TEXT, 2))
PRIMARY = "00 10 11 02 30 00 05 80"


class Verdict(Case):
    def test_fail_on_and_ignore(self):
        note, warning = DATA / "cases/core-nr-area-ends-early.pcapng", store([Pdu("nr-dci", bytes(5))])
        for arguments, status in (([SAMPLE], 1), ([SAMPLE, "--ignore", "empty_message_segment"], 0), ([warning], 0),
                                  ([warning, "--fail-on=warning"], 1), ([note, "--fail-on=warning"], 0),
                                  ([note, "--fail-on=note"], 1), ([note, SAMPLE], 1), ([SAMPLE, "missing"], 2)):
            self.check(*arguments, status=status)

    def test_the_last_line_names_what_did_not_fail(self):
        def last_line(*arguments, **run):
            return self.check(*arguments, **run).stdout.decode().splitlines()[-1]

        self.assertEqual(last_line("-", feed=CLEAN), "PASS: 0 findings of severity error")
        cases = [store([Pdu("nr-dci", bytes(5))]), DATA / "cases/core-nr-area-ends-early.pcapng"]
        self.assertRegex(last_line(*cases, SAMPLE, "--ignore=empty_message_segment"),
                         "^PASS with findings: .*--fail-on warning would fail on dci_reserved; "
                         "--fail-on note would fail on .+; ignored: empty_message_segment$")

    def test_input_that_was_not_read_needs_ignore(self):
        whole = si("nr", *segments(TEXT))
        capture = store([whole, replace(carriers.carry(whole), snap=60), Pdu("nr-bcch", whole.data[:32])])
        self.assertRegex(self.check(capture, status=2).stderr, "(?s)--ignore truncated.*--ignore undecodable")
        done = self.check("--ignore=truncated", capture, status=2)
        self.assertNotIn("truncated", done.stderr)
        self.assertNotIn(b"would fail", done.stdout)
        self.check("--ignore=truncated", "--ignore=undecodable", "--fail-on=note", capture)

    def test_expect(self):
        for expected, status in (("4371", 0), ("0x1113:16400", 0), ("4371:0x4011", 1), ("4370", 1)):
            self.check("--expect", expected, "-", feed=CLEAN, status=status)
        self.check("--expect", "4371", store([Pdu("nr-dci", bytes(5))]), status=1)

    def test_bad_usage(self):
        for arguments, says in (([], "no input"), (["--nope"], "--nope"), (["--fail-on=x", SAMPLE], "error, warning"),
                                (["--ignore=x", SAMPLE], "incomplete"), (["--expect=70000", SAMPLE], "ID:SERIAL"),
                                (["--ue-location=95,0", SAMPLE], "LAT,LON"), (["--hex=x", SAMPLE], "nr-bcch"),
                                (["--write=x", SAMPLE], "--hex"), (["--json=-", "--html=-", SAMPLE], "two outputs"),
                                (["--json=-", "--html=/dev/stdout", SAMPLE], "two outputs"),
                                (["--timeout=0", "-"], "above 0"), (["--until-expected", "-"], "needs an expectation"),
                                (["--expect-none", "--expect=1", "-"], "contradicts"),
                                (["--expect-text=", "-"], "empty"),
                                (["--expect-within=1s", "-"], "seconds"), (["-i", "lo", SAMPLE], "no other input"),
                                (["-", "-"], "only once"), (["--json", SAMPLE, SAMPLE], "overwritten"),
                                (["-o", "pws.nope:1", SAMPLE], "unknown preference")):
            self.assertIn(says, self.check(*arguments, status=2).stderr)

    def test_help_and_version(self):
        self.assertIn(b"--fail-on", self.check("--help").stdout)
        self.assertRegex(self.check("--version").stdout.decode(), r"^pws-check \d+\.\d+\.\d+")


class NeverPassesByAccident(Case):
    def test_unreadable_inputs(self):
        for path, says in (("missing", "No such file"), (DATA, "folder"), (store(b"some text"), "known format"),
                           (store(b""), "empty"), (store([carriers.udp(53, b"x")]), "no cellular signalling"),
                           (store([Pdu("nr-bcch", b"\0\x18")]), "could be decoded")):
            self.assertIn(says, self.check(path, status=2).stderr)

    def test_a_last_packet_that_is_cut_short(self):
        """It hides no finding, though it may have held what was expected."""
        cut = CLEAN + pcapng.block(6, bytes(80))[:40]
        for data, options in ((cut, []), (gzip.compress(cut + bytes(40), 0)[:-40], []), (cut, ["--merge"])):
            report = self.report(data, *options, status=2)
            self.assertEqual(len(report["warnings"]), 1)
            self.assertRegex(report["problems"][0], "last packet is cut short.*--ignore truncated")
            self.assertIn("cut short", self.report(data, *options, "--ignore=truncated")["remarks"][0])
        self.report(cut, "--expect=4370", status=2)
        self.assertIn("cut short", self.report(SAMPLE.read_bytes()[:-10], status=1)["problems"][0])
        self.report(SAMPLE.read_bytes()[:-10], "--ignore=truncated", status=1)

    def test_packets_that_the_recorder_dropped(self):
        lossy = CLEAN + pcapng.statistics(0, 3) + pcapng.statistics(0, 7)
        for data, options in ((lossy, []), (gzip.compress(lossy), ["--merge"])):
            self.assertRegex(self.report(data, *options, status=2)["problems"][0], "dropped packets: 7;")
        self.assertRegex(self.report(lossy, "--ignore=truncated")["remarks"][0], "dropped: 7")
        self.check(store(CLEAN + pcapng.statistics(0, 0)))

    def test_dropped_packets_raise_the_proof_that_an_absence_needs(self):
        first, _, last = (si("nr", sib) for sib in segments(TEXT, 3))
        thrice = pcapng.encode([first, last] * 3)
        self.check("--ignore=truncated", store(thrice), status=1)
        for options in ([], ["--merge"]):
            self.check("--ignore=truncated", *options, store(thrice + pcapng.statistics(0, 7)))

    def test_no_tshark(self):
        self.assertIn("cannot run tshark", self.check(SAMPLE, status=2, env={"PATH": "/nonexistent"}).stderr)

    def test_plugin_not_loaded(self):
        folder = self.folder()
        shutil.copy(BUILD / "pws-check", folder)
        (folder / "pws.so").write_bytes(b"not a library")
        done = self.check("--ue-location=0,0", SAMPLE, status=2, program=folder / "pws-check")
        self.assertIn("plugin is not loaded", done.stderr)
        self.assertIn("plugin is not loaded", self.check("--plugin=missing", SAMPLE, status=2).stderr)

    def test_a_report_is_written_whole_or_not_at_all(self):
        folder = self.folder()
        (folder / "old.json").write_text("old")
        room = (BUILD / "pws.so").stat().st_size  # Root may need a temporary copy of the plugin, which must fit.

        def small_files():
            resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))

        circles = content.circle((48, 11), 1000) * 100
        serials = range(room // 150_000 + 1)  # Each warning takes about 200 KB of GeoJSON.
        many = store([si("nr", sib) for serial in serials for sib in segments(TEXT, 8, circles, serial=serial)])
        done = self.check("--geojson", folder / "old.json", many, status=2, preexec_fn=small_files)
        self.assertIn("cannot write the report", done.stderr)
        self.assertEqual((folder / "old.json").read_text(), "old")
        for path in (folder / "no/such.json", "/dev/full", folder):
            self.assertIn("cannot write the report", self.check("--json", path, "-", feed=CLEAN, status=2).stderr)
        self.assertEqual([path.name for path in folder.iterdir()], ["old.json"])


class WritingReports(Case):
    def test_a_log_is_added_to(self):
        log = self.folder() / "ci.log"
        log.write_text("earlier\n")
        for name in ("/dev/stdout", "/dev/stderr", log):
            with log.open("a") as stream:
                output, errors = (subprocess.DEVNULL, stream) if name == "/dev/stderr" else (stream, None)
                subprocess.run([BUILD / "pws-check", "--junit", name, "-"], input=CLEAN, stdout=output, stderr=errors)
        self.assertRegex(log.read_text(), r"(?s)^earlier\n(<\?xml .*?</testsuites>\n){3}$")

    def test_a_replaced_report_keeps_its_mode_and_its_link(self):
        folder = self.folder()
        for name, mode in (("private", 0o600), ("shared", 0o666)):
            (folder / name).write_text("old")
            (folder / name).chmod(mode)
        (folder / "link").symlink_to("shared")
        self.check("--json=private", "--html=link", "--junit=new", "-", feed=CLEAN, cwd=folder, umask=0o027)
        self.assertEqual({path.name: path.stat().st_mode & 0o777 for path in folder.iterdir()},
                         {"private": 0o600, "shared": 0o666, "link": 0o666, "new": 0o640})
        self.assertIn(WORDS, (folder / "shared").read_text())

    def test_a_full_temporary_disk_is_named(self):
        """Only root has the plugin copied there, if the user nobody cannot read it."""
        def no_room():
            resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))

        plugin = shutil.copy(BUILD / "pws.so", self.folder())
        runs = [(["--hex=nr-bcch"], PRIMARY.encode()), *[(["--plugin", plugin], CLEAN)] * (os.geteuid() == 0)]
        for options, feed in runs:
            said = self.check(*options, "-", feed=feed, status=2, preexec_fn=no_room).stderr
            self.assertRegex(said, "temporary file.*File too large")
            self.assertNotIn("not loaded", said)


class Inputs(Case):
    def test_formats_and_standard_input(self):
        pcap = subprocess.run(["editcap", "-Fpcap", store(CLEAN), "-"], capture_output=True, check=True).stdout
        for data in (CLEAN, pcap, gzip.compress(CLEAN)):
            self.assertEqual(self.report(data)["warnings"][0]["text"], WORDS)
            self.assertIn(WORDS.encode(), self.check("-", feed=data).stdout)

    def test_private_files_and_odd_names(self):
        folder = self.folder()
        for name in ("-r $(touch x); `y` \x1b[2J\n.pcapng", os.fsdecode(b"caf\xe9")):
            (folder / name).write_bytes(CLEAN)
            (folder / name).chmod(0o600)
            done = self.check("--json", "report", "--", name, cwd=folder, env={**os.environ, "TMPDIR": str(folder)})
            self.assertNotIn(b"\x1b", done.stdout)
            self.assertEqual(json.loads((folder / "report").read_text())["inputs"][0]["file"],
                             name.replace("\udce9", "\ufffd"))
        self.assertEqual(len(list(folder.iterdir())), 3)

    def test_colour_only_on_a_terminal(self):
        self.assertNotIn(b"\x1b", self.check(SAMPLE, status=1).stdout)
        try:
            ours, theirs = pty.openpty()
        except OSError:
            self.skipTest("there are no terminals here")
        subprocess.run([BUILD / "pws-check", SAMPLE], stdout=theirs, env={"PATH": os.environ["PATH"]})
        self.assertIn(b"\x1b[1", os.read(ours, 4096))
        os.close(ours)
        os.close(theirs)


class HexLogs(Case):
    def test_as_people_paste_them(self):
        octets = PRIMARY.split()
        forms = [PRIMARY, "".join(octets), ":".join(octets), "0x" + "".join(octets), "0010 1102\t3000 0580",
                 "{" + ", ".join(hex(int(octet, 16)).upper() for octet in octets) + "}", "\u00a0".join(octets),
                 f"\x1b[1;32m{PRIMARY}\x1b[0m"]
        log = "# comment, café\n\n" + "".join(f"  {n}.5 NR-BCCH {form} # why\n" for n, form in enumerate(forms))
        for data in (log.encode(), log.replace("\n", "\r\n").encode("utf-8-sig"), log.replace("\n", "\r").encode(),
                     log.encode("utf-16"), log.encode("utf-16-be"), log.rstrip().encode("utf-16-le")):
            warning, = self.report(data, "--hex")["warnings"]
            self.assertEqual((warning["message_id"], warning["receptions"], warning["repetition_period"]),
                             (4354, len(forms), 1))

    def test_every_kind_and_write(self):
        etws = segments(TEXT, identifier=4352, kind=1)[0]
        pdus = [dci(), bare(primary()), bare(etws), bare(segments(TEXT)[0]), paging(cmas=True)]
        log = "".join(f"{pdu.kind} {pdu.data.hex()}\n" for pdu in pdus) + si("lte", *segments(TEXT)).data.hex()
        written = self.folder() / "log.pcapng"
        report = self.report(log.encode(), "--hex=lte-bcch", "--write", written, "--fail-on=note")
        self.assertEqual([each["sib"] for each in report["warnings"]], [6, 7, 8, 12])
        self.assertEqual(self.dissect(written).one("paged_in"), {2: "1", 3: "1", 4: "1", 6: "5"})

    def test_bad_lines(self):
        lines = [("nr-bcch 00 1", "odd number"), ("nr-bcch 0g", "not hex"), ("nr-bch 00", '"nr-bch"'),
                 ("00 10", "names no KIND"), ("1.5 00 10", "needs a KIND"), ("-1 nr-dci 9000", "no time"),
                 ("nr-bcch", "no hex"), ("nr-bcch 000000 1000 0211", "swapped"), ("nr-bcch 0010: 00 10", "offset"),
                 ("nr-bcch " + "00" * 40000, "limit"), ("nr-bcch 00\0", "NUL"), ("1,234.5 nr-dci 9000", "no time")]
        log = f"nr-bcch {PRIMARY}\n" + "".join(line + "\r\n" for line, _ in lines)
        written = self.folder() / "log.pcapng"
        report = self.report(log.encode(), "--hex", "--write", written, status=2)
        for number, (_, says) in enumerate(lines, 2):
            self.assertRegex(report["problems"][number - 2], f"^line {number}: .*{says}")
        self.assertEqual(len(report["warnings"]), 1)
        self.assertFalse(written.exists())
        self.check("--hex", "-", feed=b"# nothing\n", status=2)
