"""Logs as labs keep them give the clean log's frames, or a frame that says what was not read."""
import bz2
import gzip
import io
import itertools
import lzma
import os
import random
import re
import tarfile
import zipfile
from dataclasses import replace

from harness import STRIDE, TEXT, TSHARK, Case, store
from pwslab import logs, network, rrc
from pwslab.log_forms import ENCODINGS, KEEPERS, LINE_ENDS, QUOTERS, TERMINALS
from pwslab.logs import START, record
from test_logs import FORMATS, LTE, NR, pdus, read, sent

ROUNDS = int(os.environ.get("PWS_LOG_ROUNDS", 25 // STRIDE))
SAMPLES = {name: log for name, (log, _, _) in FORMATS.items()} | {
    "ocudu, paging": logs.ocudu_slot(START, 9, rrc.dci(), phy=-1) + logs.ocudu_slot(START, 10, rrc.dci(), None)
    + logs.ocudu(NR),
    "dumps": "".join(f"{index}.5 nr-bcch\n{logs.DUMPS['xxd'](pdu.data)}" for index, pdu in enumerate(sent(NR))),
    "hex without times": "".join(f"{pdu.kind} {pdu.data.hex()}\n" for pdu in sent(LTE)),
}


def read_all(files):
    """With one process. A Direct Indication stands between them."""
    between = TSHARK.store(b"lte-direct 5a\n", ".log")
    paths = [TSHARK.store(data.encode() if isinstance(data, str) else data, ".log") for data in files]
    done = TSHARK.execute(["mergecap", "-aF", "pcap", "-w", "-", *(each for path in paths for each in (path, between))])
    assert done.returncode == 0, done.stderr
    results = [[]]
    for entry in logs.entries(done.stdout):
        results.append([]) if entry.kind == "lte-direct" else results[-1].append(entry)
    return results[:-1]


def content(entries):
    return [(entry.kind, entry.data, entry.time, entry.flags, entry.cell, entry.problem) for entry in entries]


def problems(entries):
    return " ".join(f"{entry.problem}. {entry.advice}" for entry in entries if entry.problem)


def without_repeats(entries):
    return [pdu for pdu, _ in itertools.groupby(pdus(entries))]


def split(choose, lines):
    cuts = sorted(choose.sample(range(1, len(lines)), choose.randrange(3)))
    return [lines[start:end] for start, end in zip([0, *cuts], [*cuts, None])]


def save(choose, lines):
    """In parts that are joined again, each with its own encoding and line ends."""
    data = b"".join(bytes(choose.choice([0, 0, 5001]))
                    + "".join(line + end for line in part).encode(choose.choice(ENCODINGS))
                    for part in split(choose, lines) for end in [choose.choice(LINE_ENDS)])
    at = choose.randrange(len(data))
    return choose.choice([data, data, gzip.compress(data[:at]) + gzip.compress(data[at:])])


class Properties(Case):
    def test_wrapped_encoded_split_and_joined(self):
        choose, keepers = random.Random(1), itertools.cycle(KEEPERS)
        for name, log in SAMPLES.items():
            forms, files = [], []
            for keeper in itertools.islice(keepers, ROUNDS):
                terminal = choose.choice(list(TERMINALS))
                quoter = "none" if "JSON" in keeper or "split" in keeper else choose.choice(list(QUOTERS))
                forms.append((name, terminal, keeper, quoter))
                files.append(save(choose, QUOTERS[quoter](KEEPERS[keeper](TERMINALS[terminal](log.splitlines())))))
            clean, *results = read_all([log, *files])
            self.assertEqual(problems(clean), "")
            for form, entries in zip(forms, results, strict=True):
                self.assertEqual(content(entries), content(clean), form)

    def test_files_with_different_prefixes_are_joined(self):
        choose = random.Random(2)
        for name, (log, story, _) in FORMATS.items():
            forms = [choose.sample(list(KEEPERS), 2) for _ in range(ROUNDS // 2)]
            files = ["".join(line + "\n" for keeper in pair for line in KEEPERS[keeper](log.splitlines()))
                     for pair in forms]
            for pair, entries in zip(forms, read_all(files), strict=True):
                self.assertCountEqual(pdus(entries), sent(story) * 2, (name, pair))

    def test_damage_is_never_silent(self):
        """A line is blanked or split, all are wrapped, or the rest is packed. The first PDU stays whole.
        Where a heading is lost, a PDU that two layers log may count twice."""
        choose = random.Random(3)
        for name, log in SAMPLES.items():
            lines, clean = log.splitlines(True), read(log)
            headings = [entry.line - 1 for entry in clean[1:]]
            files = []
            for _ in range(ROUNDS):
                at, any_line = choose.choice(headings), choose.randrange(headings[0] + 1, len(lines))
                column, width = choose.randrange(1, len(lines[at]) - 1), choose.randrange(40, 100)
                head, tail = "".join(lines[:at]), "".join(lines[at + 1:])
                start, rest = ("".join(part).encode() for part in (lines[:any_line], lines[any_line:]))
                files += [head + lines[at][:column] + "\n" + lines[at][column:] + tail,
                          head + re.sub(f"(.{{{width}}})(?=.)", "\\1\n", lines[at] + tail),
                          start + choose.choice([gzip, lzma, bz2]).compress(rest),
                          start.rstrip() + rest.decode().encode("utf-16")]
                if "hex" not in name.split()[:1]:
                    files.append(head + "\n" + tail)
            for data, entries in zip(files, read_all(files), strict=True):
                if not problems(entries):
                    self.assertEqual(without_repeats(entries), without_repeats(clean), (name, data))


class Programs(Case):
    def test_two_containers_are_two_sources(self):
        """Their lines alternate, and both send the same segment numbers with other octets."""
        other = [logs.si("nr", sib) for sib in rrc.segments(TEXT, 2)]
        first, second = (logs.ocudu(story).splitlines(True) for story in (NR[3:], other))
        for prefix in ("gnb-{}  | ", "[pod/gnb-{}/gnb] ", "Jun 15 15:06:40 lab gnb[81{}]: "):
            log = "".join(prefix.format(number) + line
                          for lines in itertools.zip_longest(first, second, ["    0000: 45 00\n", "ready\n"] * 9)
                          for number, line in enumerate(lines) if line)
            entries = read(log)
            for number, story in enumerate((NR[3:], other)):
                self.assertEqual(pdus(each for each in entries if each.program[0] == number), sent(story))
            self.assertEqual(sorted(entry.time for entry in entries), [entry.time for entry in entries])
        self.assertEqual({entry.program[1] for entry in entries}, {"lab gnb[810]", "lab gnb[811]"})
        result = self.dissect(log.encode())
        self.assertEqual((len(result.values("text")), len(set(result.one("cell").values()))), (2, 2))

    def test_other_containers_may_come_first_on_a_pipe(self):
        log = "amf-1  | starting\n" * 1000 + re.sub("(?m)^", "gnb-1  | ", logs.ocudu(NR))
        self.assertEqual(pdus(read(log, pipe=True)), sent(NR))


class Unread(Case):
    def test_loss_markers_have_their_time(self):
        marker = "### Potentially skipped log lines from this point onwards ###\n"
        journal = "Jun 15 15:06:40 lab systemd-journald[3]: Suppressed 812 messages from gnb.service\n"
        log = logs.ocudu(NR[:2])
        for text in (log + marker, re.sub("(?m)^(?=.)", "Jun 15 15:06:40 lab gnb[812]: ", log) + journal):
            _, before, lost = read(text)
            self.assertEqual((lost.kind, lost.time), ("lost", before.time))

    def test_what_follows_a_log(self):
        log, warning = logs.ocudu(NR[:1]).encode(), NR[3].pdu.data
        cases = [(gzip.compress(log), "zcat -f"), (lzma.compress(log), "Binary data"), (b"x" * 70000, "longer than"),
                 (warning.hex().encode(), "heading"), (logs.DUMPS["hexdump -C"](warning).encode(), "heading"),
                 (logs.DUMPS["srsran"](b"\1\2").encode(), "heading"),
                 (record(START, "MAC", "PDU", warning).encode(), "record that is not read"),
                 *((form.encode(), "record that is not read") for form in (
                     "  " + warning.hex(" "), "data: " + warning.hex(), "<gnb> 1.5 nr-bcch " + warning.hex(":"))),
                 (", ".join(map(hex, warning)).encode(), "heading"),
                 (re.sub("(?m)^", "<pc> ", logs.qcat(NR[3:4])).encode(), "heading")]
        for (_, says), entries in zip(cases, read_all(log + rest for rest, _ in cases)):
            self.assertEqual([entry.kind for entry in entries], ["nr-bcch", "unread"], says)
            self.assertIn(says, problems(entries))

    def test_text_that_follows_compressed_data(self):
        """Wireshark 4.4 and later hand on the text whole. Earlier ones mix compressed octets into it."""
        log = logs.ocudu(NR[:1]).encode()
        entries = read(gzip.compress(log) + log)
        if TSHARK.version in ("4.0", "4.2"):
            self.assertIn("Compressed and plain parts are joined", problems(entries))
        else:
            self.assertEqual(content(entries), content(read(log + log)))

    def test_a_dci_without_its_heading(self):
        rest = logs.ocudu(NR[:1]).splitlines()
        skipped = record(START, "MAC     ", "Cell 0 is active").rstrip()
        files = []
        for indicator, before in ((2, []), (3, []), (2, ["text"]), (3, ["text"]), (2, [skipped])):
            dump = "    0000: " + rrc.dci(indicator=indicator).data.hex(" ")
            files += ["\n".join(keeper([*before, dump, *rest])) for keeper in KEEPERS.values()]
            files.append("\n".join(["gnb-1  | " + dump, *rest]))
            files.append("\n".join(KEEPERS["docker's JSON"](["lost", dump, *rest])).replace("lost\\n", "lost"))
        for data, entries in zip(files, read_all(files), strict=True):
            self.assertIn("heading is missing", problems(entries), data)
        other = record(START, "PHY     ", "PDCCH: rnti=0x4601 ss_id=2 format=1_0", rrc.dci().data)
        self.assertEqual(problems(read(other + logs.ocudu(NR[:1]))), "")

    def test_compressed_data_that_end_early(self):
        """All that can be unpacked is read."""
        done = self.check(store(gzip.compress(logs.ocudu(NR).encode())[:-8]), status=2)
        self.assertIn("cut short", done.stderr)
        self.assertIn(b"Move to higher ground", done.stdout)

    def test_formats_follow_each_other(self):
        parts = [logs.ocudu(NR), logs.hex_log(LTE), logs.amarisoft(NR), logs.qcat(LTE), logs.hex_log(NR)]
        self.assertEqual(pdus(read("".join(parts))), sent(NR + LTE + NR + LTE + NR))
        self.assertEqual(pdus(read("".join(parts[::2]).replace("\n2025", "2025"))), sent(NR * 3))

    def test_a_lower_layer_may_dump_what_rrc_logs(self):
        lower = record(START, "MAC", "PDU", LTE[3].pdu.data)
        for limit in (None, 0):
            self.assertEqual(pdus(read(lower + logs.srsue(LTE[3:], limit))), sent(LTE[3:]))

    def test_octets_behind_a_pdu(self):
        sib1, warning, request = LTE[0].pdu, LTE[3].pdu, network.write("s1ap", TEXT)
        pairs = [(sib1, warning.data), (sib1, sib1.data), (sib1, NR[3].pdu.data), (warning, sib1.data),
                 (rrc.paging(), warning.data), (request, request.data), (warning, b"\x0b\0")]
        for form in (bytes.hex, logs.DUMPS["xxd"]):
            results = read_all(f"{pdu.kind} {form(pdu.data + more)}\n" for pdu, more in pairs)
            for (pdu, _), entries in zip(pairs, results):
                self.assertEqual([entry.kind for entry in entries], [pdu.kind, "unread"])
        padded = [replace(warning, data=warning.data + fill * 9) for fill in (b"\0", b"\x2b")]
        self.assertEqual(pdus(read("".join(f"lte-bcch {pdu.data.hex()}\n" for pdu in padded))), padded)

    def test_a_wrong_kind_names_the_right_one(self):
        right = [NR[3].pdu, LTE[3].pdu, logs.story("nb")[3].pdu, rrc.bare(rrc.segments(TEXT, 2)[0]),
                 *(network.write(hop, TEXT) for hop in ("sbcap", "s1ap", "ngap"))]
        kinds = [pdu.kind for pdu in right] + ["lte-pcch", "nr-dci", "f1ap"]
        results = read_all("".join(f"{kind} {pdu.data.hex()}\n" for kind in kinds) for pdu in right)
        for pdu, entries in zip(right, results):
            for kind, entry in zip(kinds, entries, strict=True):
                self.assertRegex(entry.problem, "^$" if kind == pdu.kind else f"those of {pdu.kind};", kind)


class Times(Case):
    def test_clock_times_and_commas(self):
        times = {"0,16": 0.16, "9:06:40": 32800, "[15:06:40,25]": 54400.25, "23:59:59.5": 86399.5, "00:00:01": 86401,
                 "2026-03-01 01:00:00": 1772326800, "2026-03-01T03:00:01.5+02:00": 1772326801.5}
        self.assertEqual([entry.time for entry in read("".join(f"{time} nr-dci 90 00\n" for time in times))],
                         list(times.values()))
        self.assertEqual([entry.time for entry in read("5:nr-dci:9000\n6,nr-dci,9000\n7\tnr-dci 9000\n")], [5, 6, 7])

    def test_qxdm(self):
        log = re.sub(r"(?m)^\d{4} \w+ +\d+ +(\S+) +\[37] +(\w+) .* -- +(.*)",
                     "\\1   LOG   [0xB193]   Meas\n\\1     OTA LOG     [\\2]     \\3\n\\1\n\\1\t[\\2]\t\\3",
                     logs.qcat(NR))
        entries = read(log)
        self.assertEqual((pdus(entries), entries[2].time), (sent(NR), 86400.1))

    def test_logs_without_dates_that_rotate_at_midnight(self):
        log, folder = logs.srsue(LTE[:3], dated=False), self.folder()
        at = log.index("00:00:00.1")
        whole_days = record(START.replace(hour=0, minute=1), "RLC", "PCCH message received.", b"\0\0", False)
        for older, newer, start in (("ue.log.1", "ue.log", ""), ("ue.log", "ue.1.log", ""),
                                    ("a.log.2", "a.log.1", whole_days)):
            (folder / older).write_text(start + log[:at])
            (folder / newer).write_text(log[at:] + log[:log.index("23:59:59.85")] * bool(start))
            shown = self.check("--merge", "--ignore=not_paged", folder / newer, folder / older).stdout.decode()
            self.assertRegex(shown, f"from \\S+{older} to \\S+{newer} are taken for one recording")


class Refusals(Case):
    def test_each_names_its_cause(self):
        log = logs.ocudu(NR).encode()
        zipped, tarred = io.BytesIO(), io.BytesIO()
        with zipfile.ZipFile(zipped, "w") as archive:
            archive.writestr("gnb.log", log)
        with tarfile.open(fileobj=tarred, mode="w:gz") as archive:
            member = tarfile.TarInfo("gnb.log")
            member.size = len(log)
            archive.addfile(member, io.BytesIO(log))
        cases = {"unzip": zipped.getvalue(), "tar -xf": tarred.getvalue(), "xz -d": lzma.compress(log),
                 "bzip2 -d": bz2.compress(log), "wrapped": re.sub(b"(.{30})", b"\\1\n", log),
                 "banner": b"Welcome\n" * 140000 + log, "prefix": re.sub(b"(?m)^", b"<gnb> ", log),
                 "OpenAirInterface": b"[UTIL]   running in SA mode\n[NR_MAC]   Frame.Slot 128.0\n",
                 "Network Signal Guru": b"sib12-v920\n  messageIdentifier : 4371\n",
                 "journalctl": b'{"__CURSOR":"s=1","MESSAGE":"%s"}\n' % log.splitlines()[0],
                 "known format": b"Dear diary\n" * 99}
        done = self.check(*map(store, cases.values()), status=2)
        merged = self.check("--merge", *map(store, cases.values()), status=2)
        for says in cases:
            self.assertIn(says, done.stderr)
            self.assertIn(says, merged.stderr)
        self.assertNotRegex(done.stderr + merged.stderr, "damaged|cut short|tshark says")
        self.assertIn("save it to a file", self.check("-", feed=cases["OpenAirInterface"], status=2).stderr)
        self.assertIn("unzip", self.check("--hex=nr-bcch", store(cases["unzip"]), status=2).stderr)
