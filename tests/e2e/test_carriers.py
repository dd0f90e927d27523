"""Every way for a PDU to reach the plugin, and the frames that it must leave alone."""
import subprocess
from dataclasses import replace

from harness import AREA, TEXT, TSHARK, WORDS, Case, store
from pwslab import carriers, network
from pwslab.carriers import Frame
from pwslab.rrc import CMAS, Pdu, bare, dci, dedicated, later_sib, paging, primary, segments, si, sib1
from pwslab.tshark import Tshark

SIBS = segments(TEXT, 2, AREA)
NR = [si("nr", sib) for sib in SIBS]
LTE = [si("lte", sib) for sib in SIBS]

# Stands in for SCAT's script: it takes the port over, and calls the stock dissector.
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


def user_link(dissector):
    return f'-ouat:user_dlts:"User 1 (DLT=148)","{dissector}","0","","0",""'


class Carriers(Case):
    def assert_read(self, capture, *options):
        result = self.assert_findings(capture, *options)
        self.assertEqual(result.values("text"), {len(capture): [WORDS]})
        self.assertEqual(result.one("area.radius"), {len(capture): "2000"})
        return result

    def test_own_dissectors(self):
        for name, pdus in (("pws.nr.bcch.dl.sch", NR), ("pws.lte.bcch.dl.sch", LTE), ("pws.nr.sib8", map(bare, SIBS))):
            payloads = [pdu.data for pdu in pdus]
            self.assert_read([carriers.exported(name, data) for data in payloads])
            self.assert_read([Frame(148, data) for data in payloads], user_link(name))
            self.assert_read([carriers.udp(5000, data) for data in payloads], f"-dudp.port==5000,{name}")

    def test_own_paging_dissectors(self):
        for name, pdu, field in (("pws.nr.dci", dci(), "short_message.etws_cmas"),
                                 ("pws.lte.pcch", paging(cmas=True), "paging.cmas")):
            capture = [carriers.exported(name, pdu.data), Frame(148, pdu.data), carriers.udp(5000, pdu.data)]
            result = self.dissect(capture, user_link(name), f"-dudp.port==5000,{name}")
            self.assertEqual(result.one(field), {1: "1", 2: "1", 3: "1"})

    def test_text2pcap_recipe(self):
        made = subprocess.run(["text2pcap", "-q", "-P", "pws.nr.dci", "-", "-"], input=b"0000 90 00 00 00 00\n",
                              capture_output=True, check=True)
        self.assertEqual(self.dissect(made.stdout).one("short_message.etws_cmas"), {1: "1"})

    def test_stock_names(self):
        for name in ("lte-rrc.bcch.dl.sch", "lte_rrc.bcch_dl_sch_br"):
            self.assert_read([carriers.exported(name, pdu.data) for pdu in LTE])
        if TSHARK.version >= "4.4":
            self.assert_read([carriers.exported("nr-rrc.sib8", bare(sib).data) for sib in SIBS])

    def test_gsmtap_v3(self):
        self.assertEqual(self.assert_read([carriers.gsmtap_v3(bare(sib)) for sib in SIBS]).one("cell.pci")[1], "425")
        self.assert_read([carriers.gsmtap_v3(dedicated(sib)) for sib in SIBS])

    def test_gsmtap_v3_counts_once_under_a_script(self):
        result = self.assert_read([carriers.gsmtap_v3(pdu) for pdu in NR], f"-Xlua_script:{TSHARK.store(LUA, '.lua')}")
        self.assertEqual(sorted(result.items["gsmtapv3.version"]), [1, 2])
        self.assertEqual(result.one("cell.pci"), {1: "425", 2: "425"})

    def test_every_recorder_needs_no_set_up_in_pws_check(self):
        recorders = {
            "srsRAN 4G": [Frame(149, carriers.udp_header(0xDEAD, carriers.mac(pdu), 0xBEEF)) for pdu in LTE],
            "LTESniffer": [Frame(147, carriers.mac_context(pdu)) for pdu in LTE],
            "srsRAN Project": [Frame(149, carriers.udp_header(0xDEAD, carriers.mac(pdu), 0xBEEF)) for pdu in NR],
            "srsRAN Project, dlt": [Frame(157, carriers.mac_context(pdu)) for pdu in NR],
            "OCUDU": [carriers.exported("udp", carriers.udp_header(0xDEAD, carriers.mac(pdu), 0xBEEF)) for pdu in NR],
            "OCUDU, dlt": [carriers.exported("mac-nr-framed", carriers.mac_context(pdu)) for pdu in NR],
            "srsUE NR": [Frame(149, carriers.udp_header(0xDEAD, carriers.mac(pdu, 3), 0xBEEF)) for pdu in NR],
            "OAI LTE": [carriers.udp(9999, carriers.mac(pdu)) for pdu in LTE],
            "OAI NR": [carriers.udp(9999, carriers.mac(pdu)) for pdu in NR],
            "QCSuper LTE": [carriers.gsmtap(pdu, 0) for pdu in LTE],
            "QCSuper dedicated": [carriers.udp(47928, carriers.qcsuper_payload(dedicated(sib))) for sib in SIBS],
            **{f"QCSuper NR {version}": [carriers.udp(47928, carriers.qcsuper_payload(pdu, version)) for pdu in NR]
               for version in (9, 14, 17)},
            "SCAT": [carriers.gsmtap_v3(pdu) for pdu in NR],
        }
        for name, capture in recorders.items():
            with self.subTest(name):
                report = self.report(capture, "--fail-on", "note")
                self.assertEqual([(each["frame"], each["text"]) for each in report["warnings"]], [(2, WORDS)])
                self.assertEqual(report["messages"]["read"], 2)

    def test_unknown_extensions_and_sibs_are_stepped_over(self):
        later = (b"\1", b"\1\2", b"\1\2\3", bytes(200))
        for rat in ("nr", "lte"):
            self.assertEqual(self.dissect([
                si(rat, later_sib(40, b"\xff"), replace(primary(), later=later), later_sib(1, bytes(5)),
                   replace(segments(TEXT, 1, AREA)[0], later=later), later_sib(63, b"\0"))]).one("text"), {1: WORDS})

    def test_icmp_quotes_are_no_broadcasts(self):
        frames = [carriers.gsmtap(pdu) for pdu in LTE]
        self.assert_read([frames[0], carriers.ip(1, b"\3\3" + bytes(6) + frames[0].data[:100]), frames[1]])

    def test_other_frames_look_as_without_the_plugin(self):
        other = [sib1("nr"), sib1("lte"), paging(), si("nr", later_sib(0, b"\0\0")), carriers.gsmtap_v3(sib1("nr")),
                 carriers.gsmtap_v3(dedicated(later_sib(0, b"\0\0"))), carriers.udp(53, b"junk"),
                 carriers.udp(47928, carriers.qcsuper_payload(sib1("nr"))), network.message("ngap", 21, [])]
        stock = Tshark(None)
        self.addCleanup(stock.folder.cleanup)
        for options in ([], ["-V", "-P"], ["-2", "-V", "-P", "-x"]):
            command = ["-n", "-r", store(other), *options]
            self.assertEqual(TSHARK.output(command), stock.output(command))


class Cells(Case):
    def test_what_tells_cells_apart(self):
        pairs = [(carriers.gsmtap(LTE[0], 1), carriers.gsmtap(LTE[1], 2)),
                 (carriers.gsmtap_v3(NR[0], pci=1), carriers.gsmtap_v3(NR[1], pci=2)),
                 (carriers.udp(9999, carriers.mac(NR[0]), 1), carriers.udp(9999, carriers.mac(NR[1]), 2)),
                 [carriers.udp(9999, carriers.mac(pdu, carrier=number)) for number, pdu in enumerate(LTE)],
                 (NR[0], replace(carriers.carry(NR[1]), interface=1)), (NR[0], LTE[1])]
        for pair in pairs:
            result = self.assert_findings(list(pair), "--enable-heuristic", "mac_nr_udp", "--enable-heuristic",
                                          "mac_lte_udp", incomplete=[1, 2])
            self.assertEqual(result.one("cell"), {1: "1", 2: "2"})

    def test_frames_before_the_first_sib1(self):
        result = self.assert_findings([NR[0], sib1("nr", [CMAS], 0x912345678, "310410"), NR[1]])
        self.assertEqual(result.frames("complete"), [3])
        self.assertEqual((result.one("cell.plmn")[3], int(result.one("cell.id")[3], 0)), ("310-410", 0x912345678))

    def test_sib1_can_be_left_out(self):
        capture = [sib1("lte", [CMAS], 1), LTE[0], sib1("lte", [CMAS], 2), LTE[1]]
        self.assertEqual(self.dissect(capture).frames("complete"), [])
        self.assertEqual(self.dissect(capture, "-opws.cell_from_sib1:FALSE").frames("complete"), [4])

    def test_nb_iot_is_never_taken_as_checked(self):
        report = self.report([*LTE, carriers.gsmtap(Pdu("nb-bcch", bytes(8)))], status=2)
        self.assertIn("NB-IoT", report["problems"][0])
