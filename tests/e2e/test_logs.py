"""Text logs. Most cases go through mergecap, which loads the reader and starts quickly."""
import gzip
import json
import random
import re
import struct
import subprocess
from dataclasses import replace

from harness import DATA, STRIDE, TEXT, TSHARK, WITHOUT_PLUGIN, Case, store
from pwslab import logs, network, pcapng, rrc
from pwslab.logs import START, record

NR, LTE, NB = (logs.story(rat) for rat in ("nr", "lte", "nb"))
REBUILT, CONFIGURED, UNTIMED, STAND_IN = 1, 2, 4, 8
# Each with its story, and whether it has only decoded text.
FORMATS = {
    "amarisoft": (logs.amarisoft(NR), NR, False),
    "amarisoft, hex alone": (logs.amarisoft(NB, text=False), NB, False),
    "amarisoft, max_size=1": (logs.amarisoft(LTE, 1), LTE, True),
    "srsue": (logs.srsue(LTE), LTE, False),
    "srsue, undated": (logs.srsue(LTE, dated=False), LTE, False),
    "srsue, rlc alone": (logs.srsue(LTE, rrc_layer=False), LTE, False),
    "srsue, json": (logs.srsue(NR, 0), NR, True),
    "ocudu": (logs.ocudu(NR), NR, False),
    "qcat": (logs.qcat(NR), NR, True),
    "qcat, hex": (logs.qcat(LTE, True), LTE, False),
    "hex": (logs.hex_log(NR), NR, False),
}


def convert(log, pipe=False):
    data = log.encode() if isinstance(log, str) else log
    return TSHARK.execute(["mergecap", "-F", "pcap", "-w", "-", "-" if pipe else TSHARK.store(data, ".log")], data)


def read(log, pipe=False):
    done = convert(log, pipe)
    assert done.returncode == 0, done.stderr
    return list(logs.entries(done.stdout))


def pdus(entries):
    return [rrc.Pdu(entry.kind, entry.data) for entry in entries]


def sent(story):
    return [message.pdu for message in story]


class Formats(Case):
    def test_each_pdu_becomes_one_frame(self):
        for name, (log, story, rebuilt) in FORMATS.items():
            with self.subTest(name):
                entries, lines = read(log), log.split("\n")
                start = START.timestamp() % 86400 if "undated" in name else START.timestamp()
                self.assertEqual(pdus(entries), sent(story))
                self.assertEqual({entry.flags for entry in entries}, {REBUILT if rebuilt else 0})
                for index, entry in enumerate(entries):
                    self.assertAlmostEqual(entry.time, start + index / 4, 5)
                    self.assertRegex(lines[entry.line - 1], r"BCCH|bcch|PDSCH: rnti=0xffff")
                self.assertEqual(len({entry.line for entry in entries}), len(story))

    def test_as_people_save_them(self):
        for name, (log, _, _) in FORMATS.items():
            expected, windows = read(log), log.replace("\n", "\r\n")
            coloured = "".join(f"\x1b[1;32m{line}\x1b[0m\n" for line in log.splitlines())
            forms = [windows.encode("utf-8-sig"), log.replace("\n", "\r"), windows.encode("utf-16"), coloured,
                     log.encode("utf-16-be"), log.encode("utf-32"), gzip.compress(log.encode()), log.rstrip(),
                     gzip.compress(windows.encode("utf-16")), log.replace("  ", " \xa0"),
                     log.replace("\n", "\0\n", 1) if name != "hex" else log]
            for index, form in enumerate(forms):
                self.assertEqual(read(form), expected, (name, index))
            for form in (log, windows.encode("utf-16")):
                self.assertEqual(read(form, pipe=True), expected, name)

    def test_console_output(self):
        noise = ["Stopping ..", "RF status: O=1, U=0, L=2", "(enb) t", " pci rnti  cqi | 1 4601 15", "Press t", "",
                 "4601   15   1   27  3.4k", "[INFO] [B200] Operating over USB 3", "*"]
        choose = random.Random(1)
        for name, (log, story, _) in FORMATS.items():
            mixed = "--== srsRAN ==--\n" + "".join(line + "\n" + (choose.choice(noise) + "\n") * (choose.random() < 0.3)
                                                   for line in log.splitlines())
            if name.startswith(("amarisoft", "srsue", "ocudu")):
                self.assertEqual(pdus(read(mixed)), sent(story), name)
                self.assertEqual(pdus(read(re.sub("(?m)^", "gnb-1  | ", log))), sent(story), name)
                self.assertEqual(pdus(read(log + re.sub(r"(?m)^(?=\d)", "(enb) ", log))), sent(story) * 2, name)
            else:
                self.assertEqual([each for each in pdus(read(mixed)) if each.kind != "unread"], sent(story), name)

    def test_a_cut_never_changes_a_pdu(self):
        """Whole records are read, and what is left of another is read rightly, reported, or has no warning."""
        choose = random.Random(2)
        for name, (log, story, _) in FORMATS.items():
            starts = [entry.line for entry in read(log)]
            for at in choose.sample(range(log.index("\n", 150), len(log) - 500), 6 // STRIDE):
                line = log.count("\n", 0, at) + 1
                if name != "hex":
                    begun = sum(start < line for start in starts)
                    head = pdus(read(log[:at]))
                    self.assertEqual(head[:max(begun - 1, 0)], sent(story)[:max(begun - 1, 0)], (name, at))
                    self.assertGreaterEqual(len(head), begun, (name, at))
                    for got, whole in zip(head, sent(story)):
                        self.assertTrue(got.kind in ("lost", "unread") or whole.data.startswith(got.data), (name, at))
                        self.assertTrue(got.kind in ("lost", "unread") or got == whole or whole == story[0].pdu)
                later = sent(story)[sum(start <= line for start in starts):]
                if later:
                    tail = [each for each in pdus(read(log[at:])) if each.kind not in ("lost", "unread")]
                    self.assertIn(tail, (later, sent(story)[-len(later) - 1:]), (name, at))

    def test_a_cut_inside_the_first_time(self):
        """What is left of it is no time of 1970."""
        for log, rest in ((logs.amarisoft(NR, text=False), "59.600"), (logs.srsue(LTE, rrc_layer=False), "T23:59")):
            first, second, *_ = read(log[log.index(rest):])
            self.assertEqual((first.line, first.time), (1, second.time))

    def test_a_warning_without_its_heading_is_reported(self):
        for log in (logs.amarisoft(NR, 1), logs.amarisoft(NR, text=False)):
            lines = log.split("\n")
            del lines[read(log)[2].line - 1]
            self.assertEqual([entry.kind for entry in read("\n".join(lines))],
                             ["nr-bcch"] * 2 + ["unread"] + ["nr-bcch"] * 2)
        log = logs.srsue(NR[3:], 0)
        self.assertEqual(pdus(read(log[log.index("PDSCH"):])), sent(NR[3:]))

    def test_channels(self):
        """Those that cannot carry a warning are skipped, and one that is not known is reported."""
        for log, known, skipped in ((logs.amarisoft(NR[:2], text=False), "BCCH-NR", ["BCCH-BCH-NR", "PCCH-NR", "CCCH"]),
                                    (logs.qcat(NR[:2], True, False), "--  BCCH_DL_SCH", ["--  BCCH_BCH", "--  PCCH"])):
            for name in skipped:
                self.assertEqual(pdus(read(log.replace(known, name, 1))), [NR[1].pdu], name)
            self.assertEqual([entry.kind for entry in read(log.replace(known, known + "X", 1))], ["unread", "nr-bcch"])

    def test_days(self):
        times = ["23:59:59.999", "00:00:00.001", "23:59:59.998", "00:00:00.002", "20:00:00.000", "09:00:00.000",
                 "08:00:00.000", "2026-03-01 01:00:00.000"]
        log = "".join(f"{time} [RRC] DL - 01 BCCH-NR: SIB1\n{logs.amarisoft_dump(NR[0].pdu.data, None)}"
                      for time in times)
        self.assertEqual([round(entry.time, 3) for entry in read(log)],
                         [86399.999, 86400.001, 86399.998, 86400.002, 86400 + 72000, 2 * 86400 + 32400,
                          2 * 86400 + 28800, 1772326800])

    def test_cells(self):
        log = logs.amarisoft(LTE[:1]) + logs.amarisoft(LTE[:1], cell=0x1A) + logs.amarisoft(LTE[:1], cell=0xD001)
        self.assertEqual([entry.cell for entry in read(log + logs.qcat(LTE[:1]) + logs.ocudu(NR[:1]))],
                         [(3350, 7, 1), (-1, -1, 26), (3350, 7, 0xD001), (3350, 7, -1), (-1, 1, -1)])

    def test_a_log_without_pdus_names_the_setting(self):
        cases = [("12:00:00.000 [PHY] DL 0001 01 4601 1.0 PDSCH: harq=0\n", "bcch=1"),
                 (record(START, "MAC", "text"), "rrc_level"), (record(START, "MAC     ", "text"), "broadcast_enabled"),
                 ("2026 Jan  1  00:00:01.600  [37]  0xB193  LTE ML1\n", "0xB0C0"),
                 (logs.amarisoft(NR[1:2], 0, False), "rrc.max_size"),
                 (logs.amarisoft(NR[1:2], 32, False), "rrc.max_size"),
                 (logs.srsue(LTE[1:2], 32, False), "all_hex_limit"),
                 (logs.srsue(LTE[1:2], 32, False, False), "all_hex_limit"),
                 (logs.ocudu_slot(START, 1, NR[1].pdu, phy=-1), "broadcast_enabled"),
                 (logs.ocudu_slot(START, 1, NR[1].pdu, phy=0), "hex_max_size"),
                 (logs.ocudu_slot(START, 1, NR[1].pdu, None, 64), "hex_max_size"),
                 (logs.ocudu_slot(START, 1, rrc.dci(), None, 0), "hex_max_size"),
                 (logs.qcat(NR[1:2], text=False), "parsed text")]
        for log, setting in cases:
            entry, = read(log)
            self.assertIn(entry.kind, ("lost", "unread"), log)
            self.assertIn(setting, entry.advice)
            self.assertLessEqual(len(entry.problem + entry.advice), 190)

    def test_other_files_are_left_alone(self):
        line = record(START, "RRC", "PCCH - Rx paging (2 B)", b"\x0b\0")
        files = [b"iptrace 2.0\0\0\n" + line.encode(),
                 pcapng.encode([rrc.Pdu("nr-bcch", b"\n" + line.encode())]), b'{"log": "' + line[:60].encode() + b'"}',
                 b"__CURSOR=s=1\n__REALTIME_TIMESTAMP=1\n__MONOTONIC_TIMESTAMP=1\nMESSAGE=" + line.encode() + b"\n",
                 b"12-31 23:59:59.600  1  1 I tag: " + line.encode()[:60] + b"\n", b"(1.000000) can0 123#00\n",
                 b"3GPP protocols transcript\nJanuary 1, 2026     00:00:00.0000\n0.2000 LTE-RRC.PCCH d $0b00\n",
                 b"+---------+---------------+----------+\n00:00:00,000,000   ETHER\n|0   |00|01|\n",
                 b"ngap\n", b"", b"\n"]
        forms = ['{"log": "gnb-1  | %s"}', '{\n "lines": [\n  "%s"\n ]\n}', "D/RILJ( 1234): %s\n", "D/RILJ: %s\n",
                 "[ 06-15 15:06:40.123  1234: 1250 D/RILJ     ]\n%s\n\n",
                 "Session Transcript (format 3.1)\nJune 15, 2025     15:06:40.0000\n%s\n"]
        files += [(form % text).encode() for form in forms for text in (line.split("\n")[0], "1.5 nr-dci 90 00")]
        answers = []
        for each in (TSHARK, WITHOUT_PLUGIN):
            paths = [str(each.store(data, ".log")) for data in files]
            rows = each.execute(["capinfos", "-Trt", *paths]).stdout.decode().splitlines()
            types = dict(row.split("\t") for row in rows)
            answers.append({data: types.get(path) for data, path in zip(files, paths)})
        self.assertEqual(*answers)
        self.assertLess({"json", "logcat-long", "dct2000"}, set(answers[0].values()))


class DecodedText(Case):
    def test_every_dialect_gives_the_octets_that_were_sent(self):
        for story in (NR, LTE, NB[1:]):
            for log in (logs.amarisoft(story, 0), logs.qcat(story), *([logs.srsue(story, 0)] * (story[0].rat != "nb"))):
                self.assertEqual(pdus(read(log)), sent(story))

    def test_whole_hex_is_preferred(self):
        differing = [replace(NR[3], value=NR[4].value)]
        for log in (logs.amarisoft(differing), logs.srsue(differing), logs.qcat(differing, True)):
            self.assertEqual(pdus(read(log)), [NR[3].pdu])
        self.assertEqual(pdus(read(logs.srsue(differing, 32))), [NR[4].pdu])

    def test_a_wrapped_string(self):
        self.assertEqual(pdus(read(re.sub(r"([0-9A-F]{60})(?=[0-9A-F])", "\\1\n    ", logs.qcat(LTE)))), sent(LTE))

    def test_a_damaged_field_costs_only_its_record(self):
        log = logs.amarisoft(NR[3:], 0)
        for old, new in (("Number 0", "Number 64"), ("Number 0", "Number"), ("'1113'H", "'113'H"), ("'01'H", "'01"),
                         ("notLastSegment", "first"), ("sib8:", "sip8:"), ("Segment '03", "Segment '03..."),
                         ("serialNumber", "x"), ("'01'H", "'0101'H"), ("          }\n", ""), ("sib8:", "")):
            first, second = read(log.replace(old, new, 1))
            self.assertIn(first.kind, ("lost", "unread"), new)
            self.assertEqual((first.line, pdus([second])), (4, [NR[4].pdu]))

    def test_other_sibs_are_no_warnings(self):
        """LTE's SIB8 and NR's SIB12 have the numbers of the other's warnings."""
        for rat, sibs, name in (("lte", "sib-TypeAndInfo", "sib8"), ("nr", "sib-TypeAndInfo", "sib12-v1610"),
                                ("nr", "posSIB-TypeAndInfo-r16", "posSib1-1-r16")):
            value = logs.Choice("systemInformation", {sibs: [logs.Choice(name, {"field": 1})]})
            entry, = read(logs.amarisoft([replace(logs.story(rat)[1], value=value)], 0))
            self.assertEqual((entry.kind, entry.flags), (f"{rat}-bcch", REBUILT | STAND_IN))

    def test_sib1_needs_only_its_identity_and_schedule(self):
        log = re.sub(r"(?m)^ *(si-[PBW]|cell[RB]|intra|q-Rx|freq|systemInfoV).*\n", "",
                     logs.amarisoft([logs.sib1("nr", [rrc.CMAS], 5), logs.sib1("lte", [rrc.PRIMARY], 6)], 0))
        self.assertEqual([entry.flags for entry in read(log)], [REBUILT | STAND_IN] * 2)
        result = self.dissect(log.encode())
        self.assertEqual(result.one("scheduled_sib"), {1: "8", 2: "10"})
        self.assertEqual([int(cell, 0) for cell in result.one("cell.id").values()], [5, 6])
        self.assertEqual([entry.kind for entry in read(log.replace("cellIdentity", "x"))], ["unread"] * 2)

    def test_dedicated_delivery(self):
        heading = "12:00:00.000 [RRC] DL 0001 01 DCCH-NR: RRC reconfiguration\n"
        octets = rrc.pack(rrc.si_bits("nr", rrc.segments(TEXT)))
        for value, flags in ((octets, 0), (logs.si("nr", *rrc.segments(TEXT)).value.value, REBUILT)):
            entry, = read(heading + logs.notation({"next": {"dedicatedSystemInformationDelivery": value, "more": 1}}))
            self.assertEqual((entry.kind, entry.data, entry.flags), ("nr-dedicated", octets, flags))


class Layers(Case):
    def test_rrc_gives_the_length_of_what_rlc_dumps(self):
        data = LTE[3].pdu.data
        log = record(START, "RLC", "BCCH TXSCH message received.", data) * 2
        log += record(START, "RRC", f"BCCH-DLSCH - Rx systemInformation ({len(data)} B)") * 2
        self.assertEqual(pdus(read(log)), [LTE[3].pdu] * 2)

    def test_srsenb_logs_sibs_when_they_are_configured(self):
        si, paging = LTE[3].pdu.data, rrc.paging(cmas=True).data
        cases = [(f"Tx Broadcast PDU - systemInformation-r8, cc=2, idx=1 ({len(si)} B)", CONFIGURED, si),
                 (f"CC2 SIB payload - Tx systemInformation ({len(si)} B)", CONFIGURED, si),
                 (f"Tx Broadcast PDU - paging ({len(paging)} B)", 0, paging),
                 (f"PCCH-Message - Tx paging ({len(paging)} B)", 0, paging)]
        for heading, flags, data in cases:
            entry, = read(record(START, "RRC", heading, data))
            self.assertEqual((entry.data, entry.flags, entry.cell[2]), (data, flags, 2 if flags else -1))

    def test_the_gnb_of_srsran_4g_logs_them_so_too(self):
        data = NR[3].pdu.data
        entry, = read(record(START, "RRC-NR", f"BCCH - Tx SI message=2 payload ({len(data)} B)", data)
                      + record(START, "RRC-NR", "Content:" + logs.as_json(NR[3])))
        self.assertEqual((entry.kind, entry.data, entry.flags), ("nr-bcch", data, CONFIGURED))

    def test_what_srsue_cannot_unpack_is_a_frame(self):
        si, paging = LTE[3].pdu.data[:40], b"\x40"
        failures = (record(START, "RRC", "Could not unpack BCCH DL-SCH message (40 B).", si)
                    + record(START, "RRC", "Failed to unpack PCCH message (1 B)", paging))
        for rlc in ("", record(START, "RLC", "BCCH TXSCH message received.", si)):
            self.assertEqual(pdus(read(rlc + failures)), [rrc.Pdu("lte-bcch", si), rrc.Pdu("lte-pcch", paging)])

    def test_srsenb_prints_other_sibs_than_it_sends(self):
        """Its JSON lacks SIB11 and SIB12, and has what else is mapped to their SI message."""
        sib3 = logs.Choice("systemInformation", {"sib-TypeAndInfo": [logs.Choice("sib3", {"field": 1})]})
        for message, printed in ((LTE[3], sib3), (LTE[2], logs.si("lte", rrc.primary()).value)):
            data = message.pdu.data
            title = f"Tx Broadcast PDU - systemInformation-r8, cc=0 ({len(data)} B)"
            entry, = read(record(START, "RRC", title, data[:32])
                          + record(START, "RRC", "Content:\n" + logs.as_json(replace(message, value=printed))))
            self.assertEqual(entry.kind, "lost")
            self.assertIn("all_hex_limit", entry.advice)

    def test_the_scheduler_and_the_phy_log_one_dci(self):
        dci = rrc.dci(0xC0)
        log = "".join(logs.ocudu_slot(START, slot, dci, pci, phy)
                      for slot, (pci, phy) in enumerate([(1, None), (2, 0), (3, -1), (None, None)]))
        self.assertEqual([(entry.data, entry.flags, entry.cell[1]) for entry in read(log)],
                         [(dci.data, 0, 1), (b"\xb0\0", REBUILT, 2), (b"\xb0\0", REBUILT, 3), (dci.data, 0, -1)])

    def test_ocudu_configures_one_cell(self):
        sib1 = json.dumps(logs.plain(NR[0].value.value), indent=2)
        log = (record(START, "DU-MNG  ", f"SIB1 cell=0: {sib1}", b"\1\2")
               + record(START, "DU-MNG  ", 'SI message #1 cell=0: len=1B sib_mapping=[8]: "dormant"', b"\0")
               + record(START, "DU-MNG  ", "SI message #2 cell=0: len=200B sib_mapping=[8]: " + logs.as_json(NR[3]))
               + logs.ocudu(NR[3:4]))
        self.assertEqual([(entry.data, entry.flags, entry.cell) for entry in read(log)],
                         [(NR[index].pdu.data, flags, (-1, -1, 0)) for index, flags in ((0, 3), (3, 3), (3, 0))])

    def test_the_scheduler_names_a_message_that_was_configured(self):
        """It is missed unless the start-up records have the content under its own number."""
        def configured(number, content=logs.as_json(NR[3])):
            return record(START, "DU-MNG  ", f"SI message #{number} cell=0: len=200B sib_mapping=[8]: {content}")

        scheduled = logs.ocudu_slot(START, 1, NR[3].pdu, phy=-1)
        self.assertEqual(pdus(read(configured(1) + configured(2, '"dormant"') + scheduled)), [NR[3].pdu])
        for log in (configured(2), configured(1, '"dormant"') + configured(2)):
            self.assertEqual([entry.kind for entry in read(log + scheduled)], ["nr-bcch", "unread"])

    def test_the_scheduler_at_info_level(self):
        sib1, si = sent(NR[:2])
        decisions = record(START, "SCHED   ", "[     1.0] Slot decisions pci=5 t=4us (2 PDSCHs, 0 PUSCHs, 0 PUCCHs): "
                           f"SIB1: rb=[0..8) tbs={len(sib1.data)}, SI-1: rb=[8..24) tbs={len(si.data)}")
        phy = "".join(logs.ocudu_slot(START, 1, pdu, None) for pdu in (si, sib1))
        self.assertEqual([(entry.data, entry.cell[1]) for entry in read(decisions + phy)],
                         [(si.data, 5), (sib1.data, 5)])
        self.assertIn("mentions NR system information", read(decisions)[0].problem)

    def test_cells_that_the_phy_does_not_tell_apart(self):
        """One cell repeats its SIB1 for each beam, and may change it."""
        one, two = (rrc.sib1("nr", cell=cell) for cell in (1, 2))
        for pcis, slots, second, kinds in (((None, None), (1, 1), two, ["unread"]), ((1, 2), (1, 1), two, []),
                                           ((None, None), (1, 1), one, []), ((None, None), (1, 2), two, [])):
            log = "".join(logs.ocudu_slot(START, *each) for each in zip(slots, (one, second), pcis))
            self.assertEqual([entry.kind for entry in read(log)], ["nr-bcch"] * 2 + kinds)

    def test_requests(self):
        write, call = network.write("s1ap", TEXT), network.message("s1ap", 11, [])
        log = (logs.amarisoft_request(write, "Unknown title") + logs.amarisoft_request(call, "Downlink nas transport")
               + logs.amarisoft_request(call, "Downlink nas transport", 1)
               + logs.amarisoft_request(network.response("s1ap"), "Write replace warning response", way="TO")
               + logs.amarisoft_request(network.cancel("ngap"), "PWS cancel request", 1)
               + record(START, "CU-CP-F1", "Tx PDU du=1 tid=0: WriteReplaceWarningRequest")
               + record(START, "DU-F1   ", "Rx PDU du=1 tid=0: WriteReplaceWarningRequest"))
        request, response, cancel, f1 = read(log)
        self.assertEqual(pdus([request, response]), [write, network.response("s1ap")])
        self.assertEqual((request.tags[-16:-8], response.tags[-8:]),
                         (struct.pack(">HH4B", 20, 4, 127, 0, 1, 100), struct.pack(">HH4B", 21, 4, 127, 0, 1, 100)))
        self.assertEqual((cancel.kind, f1.kind), ("lost", "unread"))
        self.assertIn("ngap.max_size=-1", cancel.advice)

    def test_requests_to_amarisofts_core(self):
        write, stop = network.write("sbcap", TEXT), network.cancel("sbcap")
        request, cut = read(logs.amarisoft_request(write, "Write replace warning request").replace(":36412", "")
                            + logs.amarisoft_request(stop, "Stop warning request", 1))
        self.assertEqual((pdus([request]), request.tags[-12:-8], cut.kind), ([write], bytes([127, 0, 1, 100]), "lost"))
        self.assertIn("sbcap.max_size=-1", cut.advice)


class Dumps(Case):
    def test_every_form(self):
        """The octets are ones whose characters look like hex, and padding that folds."""
        tricky = [NR[3].pdu.data + b"ab cd ef 01 23 # ngap 45 67"[:size] + bytes(pad)
                  for size in range(0, 28, 3) for pad in (0, 70)] + [b"00 11 22", b"ab" * 8, bytes(16) * 3]
        for name, form in logs.DUMPS.items():
            entries = read("".join(f"nr-bcch\n{form(data)}" for data in tricky))
            entries = [entry for entry in entries if "no padding" not in entry.problem]
            self.assertEqual([entry.data for entry in entries], tricky, name)
            self.assertEqual({(entry.kind, entry.flags) for entry in entries}, {("nr-bcch", UNTIMED)})

    def test_what_od_writes(self):
        data = NR[3].pdu.data + bytes(100)

        def od(*options):
            return read(b"nr-bcch\n" + subprocess.run(["od", *options], input=data, capture_output=True).stdout)

        for options in (["-tx1"], ["-Ax", "-tx1z"], ["-Ad", "-tx1"], ["-Ax", "-tx1", "-w8"], ["-An", "-v", "-tx1"]):
            self.assertEqual(pdus(od(*options)), [rrc.Pdu("nr-bcch", data)], options)
        for options in ([], ["-x"], ["-Ax", "-tx4"], ["-b"]):
            entry, = od(*options)
            self.assertIn("swapped", entry.problem)
        self.assertIn("option -v", od("-An", "-tx1")[-1].problem)

    def test_a_dump_without_the_option_gets_a_hint(self):
        self.assertIn("--hex=KIND", self.check(store(b"0000  00 05 08 89\n"), status=2).stderr)
        self.assertNotIn("--hex", self.check(store(b"Dear diary\n"), status=2).stderr)

    def test_damaged_dumps_are_refused(self):
        lines = logs.DUMPS["hexdump -C"](NR[3].pdu.data).splitlines(True)
        swapped = logs.lined(NR[3].pdu.data[:32],
                             lambda at, row: f"{at:08x}: {row[::-1].hex(' ', 4)}  {logs.characters(row)}")
        for dump, says in ((lines[1:], "offset 0"), (lines[:2] + lines[3:], "does not follow"), ([swapped], "swapped"),
                           (lines[:2] + ["*\n"], "without its length"), ([lines[0].replace(" 1", " g", 1)], "damaged")):
            entry, good = read(f"nr-bcch\n{''.join(dump)}nr-bcch {NR[4].pdu.data.hex()}\n")
            self.assertEqual((entry.kind, entry.line, good.data), ("unread", 2, NR[4].pdu.data))
            self.assertIn(says, entry.problem)

    def test_a_dci_as_binary_digits(self):
        bits = "1001" + "0" * 35
        for typed, says in ((bits, "binary"), (" ".join(bits), "binary"), ("10 01000000 0", "binary"), ("900", "odd")):
            self.assertIn(says, read(f"nr-dci 90 00\nnr-dci {typed}\n")[1].problem)

    def test_wrapped_hex_is_joined(self):
        for name, form in logs.WRAPPINGS.items():
            expected = [*sent(NR), *sent(LTE), replace(NR[3].pdu, data=NR[3].pdu.data + bytes(50)),
                        network.write("ngap", TEXT)]
            for gap in ("\n", " "):
                log = "".join(pdu.kind + gap + form(pdu.data) for pdu in expected)
                self.assertEqual(pdus(read(log)), expected, name)
            self.assertEqual(pdus(read("nr-bcch\n" + "".join(form(pdu.data) for pdu in sent(NR[1:])))), sent(NR[1:]))

    def test_a_pdu_that_fills_its_last_line_hides_no_other(self):
        """SIB1 is not read to its end, so what follows it is in doubt. A bare SIB is."""
        def wrapped(kind, *each):
            return read(f"{kind}\n" + "".join(logs.WRAPPINGS["xxd -p"](data) for data in each))

        for story in (NR, LTE, NB):
            for size in (30, 60):
                entry, = wrapped(story[0].pdu.kind, story[0].pdu.data.ljust(size, b"\0"), story[3].pdu.data)
                self.assertIn("one PDU or several", entry.problem)
        first, second = (rrc.bare(sib).data for sib in rrc.segments(TEXT, 2))
        first += bytes(-len(first) % 30)
        self.assertEqual([entry.data for entry in wrapped("nr-sib8", first, second)], [first, second])

    def test_lines_that_are_no_wrapping_are_not_joined(self):
        equal = [rrc.si("nr", sib) for sib in rrc.segments([bytes([index]) * 7 for index in range(1, 6)])]
        self.assertEqual({len(pdu.data) for pdu in equal[1:]}, {16})
        equal = equal[1:]
        self.assertEqual(pdus(read("nr-bcch\n" + "".join(pdu.data.hex() + "\n" for pdu in equal))), equal)
        wrapped = logs.WRAPPINGS["xxd -p"](NR[3].pdu.data).splitlines(True)
        cut = [pdu.data[:32].hex() + "\n" for pdu in sent(NR[3:]) * 4]
        for lines, says in ((wrapped[:1] + wrapped[2:], "line missing"), (cut, "one PDU or several")):
            entry, = read("nr-bcch\n" + "".join(lines))
            self.assertIn(says, entry.problem)


class InWireshark(Case):
    def test_fields_in_one_pass_and_two_and_after_saving(self):
        story = [logs.paging(cmas=True), logs.paging(etws=True), *LTE[:1], *LTE[3:]]
        log = re.sub("(?m)(?=^23:59:59.600)", logs.amarisoft_request(network.write("s1ap", TEXT), "Write"),
                     logs.amarisoft(story, 1))
        log += logs.amarisoft([logs.paging(True, False, "nb"), logs.sib1("nb", [rrc.CMAS], 9), *NR], 0, cell=2)
        result = self.dissect(log.encode())
        shown = {name: {frame: items[0].get("show") for frame, items in frames.items()}
                 for name, frames in result.items.items()}
        self.assertNotIn("_ws.malformed", shown)
        self.assertEqual(shown["s1ap.MessageIdentifier"], {1: "4371"})
        self.assertEqual((list(shown["lte-rrc.cmas_Indication_r9"]), list(shown["lte-rrc.etws_Indication"])),
                         ([2], [3]))
        self.assertEqual(shown["lte-rrc.warningMessageSegmentNumber_r9"], {5: "0", 6: "1"})
        self.assertEqual(shown["nr-rrc.si_WindowLength"], {9: "2"})
        self.assertEqual([int(line) for line in shown["pws_log.line"].values()], [entry.line for entry in read(log)])
        self.assertEqual(result.one("paged_in"), {6: "2"})
        # The log ends too soon after its ETWS paging to tell whether a warning follows.
        self.assertEqual(result.findings(), {"differs_from_request": [6], "paged_without_warning": [3, 7]})
        self.assertEqual(result.frames("inconclusive"), [3, 7])
        saved = TSHARK.execute(["mergecap", "-w", "-", TSHARK.store(log.encode(), ".log")]).stdout
        self.assertEqual(self.dissect(saved).values("text"), result.values("text"))
        self.assertEqual(list(result.values("text")), [1, 6, 11, 13])

    def test_pws_check(self):
        report = self.report(gzip.compress(logs.amarisoft([logs.paging(True, True, "nb"), *NB], 0).encode()))
        self.assertEqual({finding["name"] for finding in report["findings"]}, {"si_too_large"})
        self.assertEqual([warning["sib"] for warning in report["warnings"]], [10, 11, 12])
        self.assertEqual((report["messages"]["paging"], report["messages"]["sib1"]), (1, 1))
        self.assertIn(b"all_hex_limit", self.check("-", feed=logs.srsue(LTE, 32, False).encode(), status=2).stdout)

    def test_what_write_saves_needs_no_plugin(self):
        written = self.folder() / "log.pcapng"
        dumps = "".join(logs.DUMPS["xxd"](pdu.data) for pdu in sent(NR[3:]))
        report = self.report(gzip.compress(dumps.encode()), "--hex=nr-bcch", "--write", written)
        self.assertEqual(len(report["warnings"]), 1)
        self.assertEqual([frame.data for frame in pcapng.decode(written.read_bytes())],
                         [b"\0\x0c\0\x14nr-rrc.bcch.dl.sch\0\0" + bytes(4) + pdu.data for pdu in sent(NR[3:])])

    def test_modem_logs(self):
        def hdlc(body):
            crc = 0xFFFF
            for bit in (octet >> shift & 1 for octet in body for shift in range(8)):
                crc = crc >> 1 ^ (0x8408 if (crc ^ bit) & 1 else 0)
            return (body + struct.pack("<H", crc ^ 0xFFFF)).replace(b"}", b"}]").replace(b"~", b"}^") + b"~"

        packet, folder = struct.pack("<HHQ", 16, 0xB0C0, 1) + b"~}\1\2", self.folder()
        files = {"a.bin": (b"cut~" + hdlc(b"\x10\0\x10\0" + packet) * 3, "-t qc -d '.*a.bin.qmdl'"),
                 "b": (packet * 2, "-t qc -d '.*b.dlf'"), "c d.SDM": (b"\x7f\1", "-t sec -d '.*c d.SDM' -F"),
                 "e.mi2log": (b"\1", "-t qc")}
        for name, (data, says) in files.items():
            (folder / name).write_bytes(data)
            self.assertRegex(self.check(folder / name, status=2).stderr, "scat " + says)
        (folder / "f.isf").write_bytes(b"\1")
        self.assertIn("with QCAT", self.check(folder / "f.isf", status=2).stderr)
        (folder / "capture.qmdl").write_bytes((DATA / "core-to-air.pcapng").read_bytes())
        self.check(folder / "capture.qmdl", status=1)
