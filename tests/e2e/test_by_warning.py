"""Reports by warning: what the document says of each warning's requests and cells, and how people are shown it."""
import json
import re
from dataclasses import replace
from datetime import datetime
from xml.etree import ElementTree

from harness import AREA, BUILD, TEXT, TSHARK, WORDS, Case, store
from pwslab import carriers, content, logs, network, pcapng
from pwslab.judge import Record, judge
from pwslab.rrc import CMAS, paging, primary, segments, si, sib1
from test_reports import Page

CBC, MME, ENB = 1, 2, 3
OTHER_TEXT = content.gsm7("Another text.")


def requests(time, cells, listed=None, **more):
    """From the CBC to the eNB in 20 ms, with both responses."""
    names = {key: more[key] for key in ("identifier", "serial") if key in more}
    for delay, protocol, ends, answer in ((0, "sbcap", (CBC, MME), ()),
                                          (0.02, "s1ap", (MME, ENB), cells if listed is None else listed)):
        targets = network.cell_list(protocol, cells) if cells else None
        yield Record(time + delay, network.write(protocol, TEXT, targets=targets, **more), ends=ends)
        yield Record(time + delay + 0.01, network.response(protocol, cells=answer, **names), ends=ends[::-1])


def cancels(time):
    return [Record(time, network.cancel("sbcap"), ends=(CBC, MME)),
            Record(time + 0.02, network.cancel("s1ap"), ends=(MME, ENB))]


def heard(cell, end, *runs, paged=True, text=TEXT):
    """A SIB1 every 4 s. For each run, from one time to another, paging and then the warning every 4 s."""
    for time in range(0, end + 1, 4):
        yield Record(time, sib1("lte", [CMAS] * any(a - 0.2 < time <= b for a, b in runs), cell), cell, cell)
    for start, stop in runs:
        yield Record(start - 0.2, paging(cmas=paged), cell, cell)
        yield Record(start - 0.1, sib1("lte", [CMAS], cell), cell, cell)
        for repeat in range(int((stop - start) // 4) + 1):
            yield from (Record(start + 4 * repeat, si("lte", sib), cell, cell) for sib in segments(text, 2))


def in_order(*parts):
    return sorted((record for part in parts for record in part), key=lambda record: record.time)


def lab(count):
    """Cell 1 stays dark, 2 is not paged, 3 is late, 4 is heard only before, and one more is never heard."""
    cells = range(1, count + 1)
    odd = {1: heard(1, 36), 2: heard(2, 36, (2.5, 20), paged=False), 3: heard(3, 36, (6.5, 20)), 4: heard(4, 4)}
    return in_order(requests(2, [*cells, 999], cells[1:]), cancels(20),
                    *(odd.get(cell) or heard(cell, 36, (2.4 + cell % 5 / 10, 20)) for cell in cells))


def encode(records):
    return pcapng.encode(pcapng.at(record.time, carriers.gsmtap_v3(record.pdu, 1300, record.pci) if record.pci > 0
                                   else carriers.carry(record.pdu, index)) for index, record in enumerate(records))


def documents(*captures):
    return judge(BUILD / "tests" / "judge", captures)


def warnings_of(*parts):
    return documents(in_order(*parts))[0]["by_warning"]


def gaps(holder):
    return {gap["what"]: gap["why"] for gap in holder["unchecked"]}


class Document(Case):
    def test_each_cell_at_its_own_time(self):
        warning, = warnings_of(lab(6))
        cells = {cell["cell_label"]: cell for cell in warning["cells"]}
        outcomes = {label: (cell["outcome"], cell["confirmed"], cell.get("delay")) for label, cell in cells.items()}
        self.assertEqual(outcomes, {
            "cell 0x1": ("not sent", False, None), "cell 0x2": ("sent", True, 0.5), "cell 0x3": ("sent", True, 4.5),
            "cell 0x4": ("unknown", True, None), "cell 0x5": ("sent", True, 0.4), "cell 0x6": ("sent", True, 0.5)})
        late = cells["cell 0x3"]
        self.assertEqual([late[key] for key in ("owed", "paged", "sent", "heard")],
                         [[[2.02, 20]], [[6.3, 6.3]], [[6.5, 18.5]], [[2, 30]]])
        self.assertEqual((late["ended"]["by"], late["ended"]["time"], cells["cell 0x2"]["paged"]), ("cancel", 20, []))
        self.assertEqual(gaps(cells["cell 0x4"]), {})
        self.assertIn("0x3E7", gaps(warning)["broadcast"])
        self.assertEqual(gaps(late), {})

    def test_targets_and_responses(self):
        document, = documents([*requests(0, range(1, 41), [7]),
                               Record(1, network.write("sbcap", TEXT, serial=1), ends=(CBC, MME)),
                               Record(1.25, network.response("sbcap", serial=1, cause=4), ends=(MME, CBC)),
                               Record(2, network.outage("s1ap", "restart", [7]), ends=(ENB, MME))])
        _, forwarded, refused = document["requests"]
        self.assertEqual((forwarded["targets"]["count"], len(forwarded["targets"]["names"])), (40, 32))
        self.assertEqual(forwarded["responses"][0]["cells"],
                         {"kind": "cell", "count": 1, "names": ["LTE cell 001-01 0x7"]})
        self.assertNotIn("targets", refused)
        self.assertEqual([(each["refused"], each["delay"]) for each in refused["responses"]], [(True, 0.25)])
        self.assertEqual([each["procedure"] for each in document["indications"]], ["PWS Restart Indication"])
        self.assertIn("no system information", gaps(document)["broadcasts"])

    def test_a_serial_number_that_comes_back_is_another_warning(self):
        warnings = warnings_of(requests(2, [1]), cancels(10), requests(30, [1]), heard(1, 40, (2.5, 10), (31, 40)))
        self.assertEqual([(len(each["requests"]), [cell["delay"] for cell in each["cells"]]) for each in warnings],
                         [(4, [0.5]), (2, [1])])

    def test_what_belongs_to_one_warning(self):
        etws = [Record(1, si("lte", sib))
                for sib in [primary(), *segments(TEXT, kind=1, identifier=4354, serial=0x3000)]]
        for name, parts, count, cells in (
                ("a request that is repeated", [requests(2, [1]), requests(12, [1]), heard(1, 20, (2.5, 20))], 4, 1),
                ("a request for each cell", [requests(2, [1]), requests(12, [2]), heard(1, 20, (2.5, 20)),
                                             heard(2, 20, (12.5, 20))], 4, 2),
                ("a cell that nobody asked", [requests(2, [1]), heard(1, 9, (2.5, 9)), heard(2, 9, (2.5, 9))], 2, 2),
                ("a cancel after a late start", [heard(1, 20, (0.5, 9)), cancels(10)], 2, 1),
                ("both parts of ETWS", [etws], 0, 1)):
            with self.subTest(name):
                self.assertEqual([(len(each["requests"]), len(each["cells"])) for each in warnings_of(*parts)],
                                 [(count, cells)])

    def test_a_cancel_excuses_only_a_warning_that_had_no_time(self):
        half = [each for each in heard(1, 20, (2.5, 3)) if each.pdu != si("lte", segments(TEXT, 2)[1])]
        self.assertEqual([warnings_of(requests(2, [1]), cancels(time), half)[0]["cells"][0]["outcome"]
                          for time in (2.6, 18)], ["ended early", "incomplete"])

    def test_what_could_not_be_checked(self):
        without_paging = [record for record in heard(1, 12, (2.5, 11)) if record.pdu.kind != "lte-pcch"]
        untimed = [replace(record, time=None) for record in in_order(requests(2, [1]), heard(1, 12, (2.5, 11)))]
        first, second = documents(in_order(requests(2, [1]), cancels(11), without_paging), untimed)
        self.assertEqual(set(gaps(first["by_warning"][0]["cells"][0])), {"paging", "end"})
        nameless = [replace(record, interface=0, pci=-1) if record.pdu.kind == "lte-pcch" else record
                    for cell in (1, 2) for record in heard(cell, 12, (2.5, 11))]
        self.assertIn("names no cell", gaps(warnings_of(nameless)[0]["cells"][1])["paging"])
        paging_only, = documents([Record(0, paging()), Record(1, paging(cmas=True))])
        self.assertRegex(gaps(paging_only)["broadcasts"], "no system information; paging announces .* frame 2")
        self.assertIn("no timestamps", gaps(second)["timing"])
        self.assertFalse({"delay", "sent", "owed"} & set(second["by_warning"][0]["cells"][0]))

    def test_silent_cells_do_not_grow_with_requests_times_cells(self):
        count = 160
        writes = [Record(1, network.write("s1ap", TEXT, serial=serial), ends=(MME, ENB)) for serial in range(count)]
        warnings = warnings_of(writes, *(heard(cell, 4) for cell in range(1, count + 1)))
        self.assertEqual(sum(len(each["cells"]) for each in warnings), 20000)
        self.assertEqual(["cells" in gaps(each) for each in warnings],
                         [len(each["cells"]) < count for each in warnings])


class Shown(Case):
    def all_formats(self, capture, *arguments, status=0):
        folder = self.folder()
        done = self.check(*(f"--{name}={folder / name}" for name in ("json", "junit", "html")), *arguments, *capture,
                          status=status)
        return done.stdout.decode(), *((folder / name).read_text() for name in ("json", "junit", "html"))

    def test_many_cells(self):
        text, _, _, html = self.all_formats([store(encode(lab(30)))], status=1)
        self.assertEqual((text.count(WORDS), html.count(WORDS)), (1, 1))
        self.assertLess(len(text[:text.index("  Finding")].splitlines()), 50)
        self.assertEqual(re.findall(r"^  Cells? +(?:LTE, PLMN 001-01, cell (\w+)|.* and (\d+) more)", text, re.M),
                         [("0x2", ""), ("0x1", ""), ("0x3", ""), ("0x4", ""), ("", "22")])
        self.assertIn("sent in SIB12, 0.400 to 0.800 s after the request; listed in a response", text)
        self.assertNotRegex(text, r"(?m)^ *warning")
        # The key has one of each.
        page = Page(html)
        self.assertEqual([page.count(name) - 1 for name in ("required", "sent", "paged", "ended", "write", "cancel")],
                         [30, 28, 27, 29, 2, 2])
        self.assertEqual((page.count("lane"), html.count("<details>")), (2 + 30, 1))
        # Cell 3 sends from 4.5 s to 16.5 s of the 28 s that the axis has.
        self.assertIn('class="sent" style="left:16.07%;width:42.86%"', html)

    def test_each_content_stands_once(self):
        capture = in_order(heard(1, 4, (1, 4)), heard(2, 4, (1, 4), text=OTHER_TEXT), heard(3, 4, (1, 4)))
        text = self.check(store(encode(capture))).stdout.decode()
        self.assertEqual(re.findall(r"Text (\d) +(.*)", text), [("1", WORDS), ("2", "Another text.")])
        self.assertRegex(text, r"cell 0x2, .*\n +sent in SIB12; text 2\n"
                               r".* cell 0x1, cell 0x3\n +sent in SIB12; text 1\n")

    def test_a_line_says_which_cell_or_request_it_is_about(self):
        capture = in_order(requests(2, [1]), requests(3, [2]), heard(1, 12, (2.5, 12)), heard(2, 12))
        text = self.check(store(encode(capture)), status=1).stdout.decode()
        self.assertEqual(re.findall(r"^ +for LTE cell 001-01 (\w+)", text, re.M), ["0x1", "0x2"] * 2)
        self.assertRegex(text, r"Timing +cell 0x1: ")
        self.assertRegex(text, r"unchanged \[cell 0x1\]\n.* not carried out .* \[2 x request, from frame \d")
        self.assertRegex(text, r"Phones +alert: .* \[cell 0x1\]")

    def test_what_differs_between_hops_is_shown(self):
        capture = [network.write(protocol, content.pages([(bytes([octet]), 1)]), dcs=0x44, identifier=4352,
                                 warning_type=kind)
                   for protocol, octet, kind in (("sbcap", 0x91, 0x0180), ("s1ap", 0xA2, None))]
        text = self.check(store(capture), status=1).stdout.decode()
        self.assertEqual(re.findall(r"Text (\d) .* starts with (\w{4})", text), [("1", "0191"), ("2", "01a2")])
        self.assertRegex(text, r"(?s)for all LTE cells, [^\n]*; text 1\n.*for all cells, [^\n]*; no type; text 2\n")

    def test_case_names_stay_from_run_to_run(self):
        def names(capture):
            root = ElementTree.fromstring(self.check("--junit=-", "-", feed=encode(in_order(capture)),
                                                     status=1).stdout)
            return [case.get("name") for case in root.iter("testcase")]

        steps = [*lab(4), *requests(30, [1, 2])]
        first = names(steps)
        self.assertEqual(first, names([*steps, *[Record(0, paging(), 1)] * 7]))
        self.assertEqual(len(set(first)), len(first))
        self.assertIn("not_paged in cell 0x2: 4371 Extreme alert, serial 0x4010", first)

    def test_frames_name_their_file(self):
        core, radio = self.folder() / "core.pcapng", self.folder() / "radio.pcapng"
        core.write_bytes(encode(in_order(requests(2, [1]))))
        radio.write_bytes(encode(in_order(heard(1, 12, (2.5, 12), paged=False))))
        text, document, junit, html = self.all_formats([core, radio], "--merge", status=1)
        for shown in (text, junit, html):
            self.assertIn("Request, frame 3 of core.pcapng", shown)
            self.assertIn("complete in frame 5 of radio.pcapng", shown)
            self.assertEqual(re.findall(r"(?:frames? | #)\d+\b(?! of)", re.sub("(?s)<style>.*</style>", "", shown)), [])
        finding, = json.loads(document)["inputs"][0]["findings"]
        self.assertEqual((finding["frame"], finding["frame_origin"]["frame"]), (9, 5))
        self.assertTrue(finding["frame_origin"]["file"].endswith("radio.pcapng"))

    def test_a_configured_warning_gives_way_to_its_broadcast(self):
        def configured(serial, text):
            data = si("lte", *segments(text, serial=serial)).data
            return logs.record(start, "RRC", f"Tx Broadcast PDU - systemInformation ({len(data)} B)", data)

        start = datetime(2026, 1, 1)
        log = configured(1, TEXT) + configured(2, OTHER_TEXT) + configured(3, TEXT)
        for serial in (1, 2):
            data = si("lte", *segments(TEXT, serial=serial)).data
            log += logs.record(start, "RRC", f"BCCH-DLSCH - Rx systemInformation ({len(data)} B)", data)
        text, document, _, _ = self.all_formats([store(log.encode())])
        warnings = json.loads(document)["inputs"][0]["warnings"]
        self.assertEqual([(each["serial"], each["configured"]) for each in warnings],
                         [(2, True), (3, True), (1, False), (2, False)])
        self.assertIn("serial 0x0003: only configured in 1 cell", text)
        self.assertEqual(text.count("configured, not that it was sent"), 2)
        self.assertIn(f"complete in frame 5 (line {log.count(chr(10), 0, log.rindex('BCCH')) + 1})", text)

    def test_the_expected_area_is_drawn_over_the_broadcast_one(self):
        cap = self.folder() / "alert.xml"
        cap.write_text('<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2"><info>'
                       f'<description>{WORDS}</description><area><polygon>48,11 49,11 49,12.2 48,12 48,11</polygon>'
                       '</area></info></alert>')
        capture = store([si("lte", sib) for sib in segments(TEXT, 2, AREA)])
        html = self.check("--html=-", "--expect-cap", cap, capture, status=1).stdout.decode()
        self.assertRegex(html, r'<path class="shape"[^>]*/><path class="expected"')

    def test_statistics_start_new_rows_after_a_reset(self):
        capture = store([si("lte", *segments(TEXT, serial=serial)) for serial in range(12)])
        shown = TSHARK.output(["-q", "-r", capture, "-M", "2", "-zpws,stat"])
        rows = [[cell.strip() for cell in line.split("|")] for line in shown.splitlines() if "4371/" in line]
        self.assertEqual([(row[1][5:11], row[2]) for row in rows], [(f"0x{serial:04X}", "1") for serial in range(12)])
