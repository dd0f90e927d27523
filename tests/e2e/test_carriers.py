"""Our own dissectors, what a frame says of its cell and time, and the frames that the plugin must leave alone.

test_unread.py has the recorders' framings.
"""
import struct
import subprocess
from dataclasses import replace

from harness import AREA, TEXT, TSHARK, WITHOUT_PLUGIN, WORDS, Case, store
from pwslab import carriers, network, pcapng
from pwslab.carriers import Frame
from pwslab.rrc import CMAS, bare, dci, dedicated, direct, later_sib, nb_paging, paging, primary, segments, si, sib1

SIBS = segments(TEXT, 4, AREA)
HALVES = segments(TEXT, 2, AREA)
NR = [si("nr", sib) for sib in HALVES]
LTE = [si("lte", sib) for sib in HALVES]

# Stands in for SCAT's script: it takes the port over, and calls Wireshark's dissector.
LUA = b'''
local proto = Proto("gsmtap_extra", "GSMTAP v3")
local version = ProtoField.uint8("gsmtapv3.version", "Version")
proto.fields = {version}
function proto.dissector(tvb, pinfo, tree)
    tree:add(proto, tvb()):add(version, tvb(0, 1))
    Dissector.get("nr-rrc.bcch.dl.sch"):call(tvb(40):tvb(), pinfo, tree)
end
DissectorTable.get("udp.port"):add(4729, proto)
'''


def apart(groups):
    """Each group of frames on an interface of its own."""
    return [replace(frame, interface=number) for number, frames in enumerate(groups) for frame in frames]


def dct2000(*records):
    """A log of LTE BCCH messages, each with its context and cell."""
    lines = ["Session Transcript (format 3.1, release 10.6 on 3.1)", "June 15, 2025     15:06:40.0000"]
    for number, (context, cell, pdu) in enumerate(records):
        body = bytes([0x1A, 5]) + struct.pack(">HBH", cell, 2, 2) + bytes([0xAA, len(pdu.data)]) + pdu.data
        lines.append(f"{context}.1/rrc_r15_lte/1/// s tm {number + 1}.0000 l $02{len(body):02x}{body.hex()}")
    return "\n".join(lines).encode() + b"\n"


class Carriers(Case):
    def test_own_dissectors(self):
        """As an exported PDU, as a user link type, and by Decode As."""
        cases = [("pws.nr.bcch.dl.sch", NR, "text"), ("pws.lte.bcch.dl.sch", LTE, "text"),
                 ("pws.nr.sib8", [bare(sib) for sib in HALVES], "text"),
                 ("pws.lte.bcch.dl.sch.br", [si("lte", sib) for sib in SIBS], "text"),
                 ("pws.nb.bcch.dl.sch", [si("nb", sib) for sib in SIBS], "text"),
                 ("pws.nr.dci", [dci()], "short_message.etws_cmas"),
                 ("pws.lte.pcch", [paging(cmas=True)], "paging.cmas"),
                 ("pws.nb.pcch", [nb_paging(cmas=True)], "paging.cmas"),
                 ("pws.lte.direct", [direct(cmas=True)], "paging.cmas")]
        groups, options, expected = [], [], {}
        for number, (name, pdus, field) in enumerate(cases):
            options += [f'-ouat:user_dlts:"User {number} (DLT={147 + number})","{name}","0","","0",""',
                        f"-dudp.port=={5000 + number},{name}"]
            for frames in ([carriers.exported(name, pdu.data) for pdu in pdus],
                           [Frame(147 + number, pdu.data) for pdu in pdus],
                           [carriers.udp(5000 + number, pdu.data) for pdu in pdus]):
                groups.append(frames)
                expected.setdefault(field, {})[sum(map(len, groups))] = WORDS if field == "text" else "1"
        result = self.dissect(apart(groups), *options)
        self.assertEqual({field: result.one(field) for field in expected}, expected)
        self.assertEqual(len(result.frames("direct_indication")), 3)

    def test_text2pcap_recipe(self):
        made = subprocess.run(["text2pcap", "-q", "-P", "pws.nr.dci", "-", "-"], input=b"0000 90 00 00 00 00\n",
                              capture_output=True, check=True)
        self.assertEqual(TSHARK.output(["-r", store(made.stdout), "-Ypws.short_message.etws_cmas == 1"]).count("\n"), 1)

    def test_gsmtap_v3_counts_once_under_a_script(self):
        result = self.assert_findings([carriers.gsmtap_v3(pdu) for pdu in NR],
                                      f"-Xlua_script:{TSHARK.store(LUA, '.lua')}")
        self.assertEqual(result.values("text"), {2: [WORDS]})
        self.assertEqual(sorted(result.items["gsmtapv3.version"]), [1, 2])
        self.assertEqual(result.one("cell.pci"), {1: "425", 2: "425"})

    def test_unknown_extensions_and_sibs_are_stepped_over(self):
        later = (b"\1", b"\1\2", b"\1\2\3", bytes(200))
        capture = [si(rat, later_sib(40, b"\xff"), replace(primary(), later=later), later_sib(1, bytes(5)),
                      replace(segments(TEXT, 1, AREA)[0], later=later), later_sib(63, b"\0")) for rat in ("nr", "lte")]
        self.assertEqual(self.dissect(capture).one("text"), {1: WORDS, 2: WORDS})

    def test_other_frames_look_as_without_the_plugin(self):
        other = [sib1("nr"), sib1("lte"), paging(), si("nr", later_sib(0, b"\0\0")), carriers.gsmtap_v3(sib1("nr")),
                 *(carriers.gsmtap_v3(dedicated(later_sib(number, b"\0\0"))) for number in (0, 60)),
                 carriers.udp(53, b"junk"),
                 carriers.udp(47928, carriers.qcsuper_payload(sib1("nr"))), network.message("ngap", 21, []),
                 carriers.udp(9999, carriers.mac(sib1("nr"))), carriers.tcp(network.message("ngap", 21, []).data),
                 *carriers.fragments(carriers.gsmtap(sib1("lte")), 1, 32)]
        for options in (["-V", "-P", "-x", "-zexpert"], ["-2", "-V", "-P", "-x"]):
            command = ["-n", "-r", store(other), *options]
            self.assertEqual(TSHARK.output(command), WITHOUT_PLUGIN.output(command))


class Cells(Case):
    def assert_never_joined(self, capture, count, *options):
        result = self.assert_findings(capture, *options, incomplete=list(range(1, count + 1)))
        self.assertEqual(result.one("cell"), {frame: str(frame) for frame in range(1, count + 1)})

    def test_what_tells_cells_apart(self):
        def ueid(number):
            return struct.pack(">BH", 3, number + 1)

        pairs = [(carriers.gsmtap(LTE[0], 1), carriers.gsmtap(LTE[1], 2)),
                 (carriers.gsmtap_v3(NR[0], pci=1), carriers.gsmtap_v3(NR[1], pci=2)),
                 [carriers.udp(47928, carriers.qcsuper_payload(pdu, pci=number)) for number, pdu in enumerate(NR)],
                 (carriers.udp(9999, carriers.mac(NR[0]), 1), carriers.udp(9999, carriers.mac(NR[1]), 2)),
                 [carriers.udp(9999, carriers.mac(pdu, carrier=number)) for number, pdu in enumerate(LTE)],
                 [carriers.udp(9999, carriers.mac(pdu, tags=ueid(number))) for number, pdu in enumerate(NR)],
                 [Frame(147, carriers.mac_context(pdu, carrier=number)) for number, pdu in enumerate(LTE)],
                 [Frame(147, carriers.mac_context(pdu, tags=ueid(number))) for number, pdu in enumerate(LTE)],
                 [carriers.carry(NR[0])], [carriers.carry(NR[1])], (carriers.carry(NR[0]), carriers.carry(LTE[1]))]
        sections = pcapng.encode(apart(pairs)) + pcapng.encode([carriers.gsmtap(LTE[1], 1)], pcapng.START + 4)
        self.assert_never_joined(sections, 21, '-ouat:user_dlts:"User 0 (DLT=147)","mac-lte-framed","0","","0",""')

    def test_dct2000_names_the_node_and_its_cell(self):
        first, *_, last = (si("lte", sib) for sib in SIBS)
        self.assert_never_joined(dct2000(("enb", 1, first), ("enb", 2, last), ("other", 1, last)), 3)

    def test_frames_before_the_first_sib1(self):
        result = self.assert_findings([NR[0], sib1("nr", [CMAS], 0x912345678, "310410"), NR[1]])
        self.assertEqual(result.frames("complete"), [3])
        self.assertEqual((result.one("cell.plmn")[3], int(result.one("cell.id")[3], 0)), ("310-410", 0x912345678))

    def test_sib1_can_be_left_out(self):
        capture = store([sib1("lte", [CMAS], 1), LTE[0], sib1("lte", [CMAS], 2), LTE[1]])
        for value, frames in (("TRUE", ""), ("FALSE", "4\n")):
            self.assertEqual(TSHARK.output(["-r", capture, f"-opws.cell_from_sib1:{value}", "-Ypws.complete",
                                            "-Tfields",
                                            "-eframe.number"]), frames)


class Records(Case):
    def test_frames_without_a_time_give_no_durations(self):
        frames = [carriers.carry(pdu) for pdu in (dci(), *NR, *NR)]
        simple = pcapng.encode(frames[:1])[:48] + b"".join(
            pcapng.block(3, struct.pack("<I", len(frame.data)) + frame.data) for frame in frames)
        zeros = pcapng.encode([replace(frame, time=0) for frame in frames], start=0)
        for capture in (simple, zeros):
            warning, = self.report(capture, "--fail-on", "warning")["warnings"]
            self.assertEqual((warning["text"], warning.get("latency"), warning.get("repetition_period")),
                             (WORDS, None, None))

    def test_a_comment_names_the_origin(self):
        """The second of two segments with one number names the frame of the first."""
        comments = {"7 radio side.pcap": "frame 7 of radio side.pcap", "x": "frame 3", "99999999999 a": "frame 5",
                    "5": "frame 7"}
        pair = [carriers.carry(si("nr", sib)) for sib in (SIBS[1], replace(SIBS[2], number=1))]
        options = [f"-a{2 * index + 1}:pws origin: {comment}" for index, comment in enumerate(comments)]
        made = subprocess.run(["editcap", *options, store(apart([pair] * 4)), "-"], capture_output=True, check=True)
        lines = TSHARK.output(["-r", store(made.stdout), "-Tfields", "-e_ws.expert.message"]).splitlines()
        for line, name in zip(lines[1::2], comments.values(), strict=True):
            self.assertRegex(line, name + r"\b(?! of)")

    def test_a_packet_that_is_captured_twice_is_one_message(self):
        first, second = (carriers.gsmtap(sib1("lte", [CMAS], cell)) for cell in (1, 2))
        warning = carriers.gsmtap(si("lte", *segments(TEXT)))
        frames = (first, first, warning, warning, second, warning)
        report = self.report([replace(frame, time=12e-6 * index) for index, frame in enumerate(frames)])
        self.assertEqual((report["messages"]["sib1"], report["messages"]["si"], report["cells"]), (2, 2, 2))
