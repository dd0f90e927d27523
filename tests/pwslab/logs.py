"""Writes logs as Amarisoft, srsRAN, OCUDU and QCAT do, and hex dumps; and reads the frames that they become."""
import json
import struct
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta, timezone

from . import content, rrc

START = datetime(2025, 12, 31, 23, 59, 59, 600000, timezone.utc)  # the third record is in the next year
STEP = timedelta(milliseconds=250)


@dataclass(frozen=True)
class Bits:
    value: int
    size: int


@dataclass(frozen=True)
class Choice:
    name: str
    value: "Value"


Value = int | str | bytes | Bits | Choice | Sequence["Value"] | dict[str, "Value"]


@dataclass(frozen=True)
class Message:
    pdu: rrc.Pdu
    value: Choice

    @property
    def rat(self) -> str:
        return self.pdu.kind.split("-")[0]

    @property
    def is_paging(self) -> bool:
        return self.pdu.kind.endswith("pcch")


def sib_value(rat: str, sib: rrc.Sib) -> Choice:
    cmas = sib.kind == rrc.CMAS
    release = "-r19" if rat == "nb" else "-r9" if rat == "lte" and cmas else ""
    fields: dict[str, Value] = {"messageIdentifier": Bits(sib.identifier, 16), "serialNumber": Bits(sib.serial, 16)}
    if sib.kind == rrc.PRIMARY:
        fields["warningType"] = sib.warning_type.to_bytes(2, "big")
    else:
        fields |= {"warningMessageSegmentType": "lastSegment" if sib.last else "notLastSegment",
                   "warningMessageSegmentNumber": sib.number, "warningMessageSegment": sib.text}
    if sib.dcs is not None:
        fields["dataCodingScheme"] = bytes([sib.dcs])
    fields = {name + release: value for name, value in fields.items()}
    if sib.area is not None:
        suffix = "-r19" if rat == "nb" or not cmas else "-r15" if rat == "lte" else ""
        fields["warningAreaCoordinatesSegment" + suffix] = sib.area
    suffix = "-v1900" if rat == "nb" else "-v920" if rat == "lte" and cmas else ""
    return Choice(f"sib{(6 if rat == 'nr' else 10) + sib.kind}{suffix}", fields)


def si(rat: str, *sibs: rrc.Sib) -> Message:
    inner = Choice("systemInformation" + {"nr": "", "lte": "-r8", "nb": "-r13"}[rat],
                   {"sib-TypeAndInfo": [sib_value(rat, sib) for sib in sibs]})
    return Message(rrc.si(rat, *sibs), Choice("systemInformation", {"criticalExtensions": inner}))


def sib1(rat: str, scheduled: Sequence[int] = (), cell: int = 1) -> Message:
    """With the values that rrc.sib1 encodes."""
    plmn: Value = {"mcc": [0, 0, 1], "mnc": [0, 1]}
    fields: dict[str, Value]
    if rat == "nr":
        fields = {"cellAccessRelatedInfo": {"plmn-IdentityInfoList": [
            {"plmn-IdentityList": [plmn], "trackingAreaCode": Bits(7, 24), "cellIdentity": Bits(cell, 36),
             "cellReservedForOperatorUse": "notReserved"}]}}
        if scheduled:
            mappings: list[Value] = [{"type": f"sibType{6 + kind}"} for kind in scheduled]
            fields["si-SchedulingInfo"] = {"schedulingInfoList": [
                {"si-BroadcastStatus": "broadcasting", "si-Periodicity": "rf16", "sib-MappingInfo": mappings}],
                "si-WindowLength": "s20"}
    else:
        names = ["sibType10", "sibType11", "sibType12-v920"] if rat == "lte" else [
            f"sibType{number}-NB-r19" for number in (10, 11, 12)]
        fields = {"cellAccessRelatedInfo": {
            "plmn-IdentityList": [{"plmn-Identity": plmn, "cellReservedForOperatorUse": "notReserved"}],
            "trackingAreaCode": Bits(7, 16), "cellIdentity": Bits(cell, 28), "cellBarred": "notBarred",
            "intraFreqReselection": "allowed", "csg-Indication": False},
            "cellSelectionInfo": {"q-RxLevMin": -65}, "freqBandIndicator": 3,
            "schedulingInfoList": [{"si-Periodicity": "rf16", "sib-MappingInfo": [names[kind] for kind in scheduled]}],
            "si-WindowLength": "ms20", "systemInfoValueTag": 0}
    return Message(rrc.sib1(rat, scheduled, cell), Choice("systemInformationBlockType1", fields))


def paging(etws: bool = False, cmas: bool = False, rat: str = "lte") -> Message:
    identity = Choice("s-TMSI", {"mmec": Bits(0x12, 8), "m-TMSI": Bits(0x3456789A, 32)})
    fields: dict[str, Value] = {"pagingRecordList": [{"ue-Identity": identity, "cn-Domain": "ps"}]}
    if etws:
        fields["etws-Indication"] = "true"
    if cmas:
        fields["nonCriticalExtension"] = {"nonCriticalExtension": {"cmas-Indication-r9": "true"}}
    return Message((rrc.paging if rat == "lte" else rrc.nb_paging)(etws, cmas), Choice("paging", fields))


def notation(value: Value, qcat: bool = False, indent: str = "") -> str:
    """ASN.1 value notation. QCAT gives each brace a line, and bit strings in octets."""
    if isinstance(value, Choice):
        return f"{value.name}{' :' if qcat else ':'} {notation(value.value, qcat, indent)}"
    if isinstance(value, Bits):
        digits = f"{value.value:0{value.size}b}"
        if qcat or value.size % 4:
            return "'" + " ".join(digits[at:at + 8] for at in range(0, value.size, 8)) + "'B"
        return f"'{value.value:0{value.size // 4}X}'H"
    if isinstance(value, bytes):
        return f"'{value.hex().upper()}'H"
    if isinstance(value, (int, str)):
        return str(value).upper() if isinstance(value, bool) else str(value)
    inner = indent + "  "
    items = ([f"{name} {notation(each, qcat, inner)}" for name, each in value.items()] if isinstance(value, dict)
             else [notation(each, qcat, inner).lstrip() for each in value])
    return (f"\n{indent}" if qcat else "") + "{" + ",".join(f"\n{inner}{item}" for item in items) + f"\n{indent}}}"


def plain(value: Value) -> object:
    """As srsRAN's JSON has it."""
    if isinstance(value, Choice):
        return {value.name: plain(value.value)}
    if isinstance(value, Bits):
        return f"{value.value:0{value.size}b}"
    if isinstance(value, bytes):
        return value.hex()
    if isinstance(value, (int, str)):
        return value
    return {name: plain(each) for name, each in value.items()} if isinstance(value, dict) else list(map(plain, value))


def rows(data: bytes, width: int = 16) -> Iterator[tuple[int, bytes]]:
    return ((at, data[at:at + width]) for at in range(0, len(data), width))


def characters(row: bytes) -> str:
    return "".join(chr(octet) if 32 <= octet < 127 else "." for octet in row)


def halves(row: bytes) -> str:
    return f"{row[:8].hex(' ')}  {row[8:].hex(' ')}".ljust(48)


def folded(data: bytes, line: Callable[[int, bytes], str], end: str) -> str:
    """With "*" for lines that repeat, and the length at the end."""
    lines: list[str] = []
    before = b""
    for at, row in rows(data):
        if row != before or lines[-1:] != ["*"]:
            lines.append("*" if row == before else line(at, row))
        before = row
    return "\n".join([*lines, format(len(data), end)]) + "\n"


def lined(data: bytes, line: Callable[[int, bytes], str], width: int = 16) -> str:
    return "".join(line(at, row) + "\n" for at, row in rows(data, width))


DUMPS: dict[str, Callable[[bytes], str]] = {
    "wireshark": lambda data: lined(data, lambda at, row: f"{at:04x}   {row.hex(' '):47}   {characters(row)}"),
    "xxd": lambda data: lined(data, lambda at, row: f"{at:08x}: {row.hex(' ', -2):39}  {characters(row)}"),
    "xxd -g1 -c8": lambda data: lined(data, lambda at, row: f"{at:08x}: {row.hex(' '):23}  {characters(row)}", 8),
    "hexdump -C": lambda data: folded(data, lambda at, row: f"{at:08x}  {halves(row)}  |{characters(row)}|", "08x"),
    "od -Ax -tx1": lambda data: folded(data, lambda at, row: f"{at:06x} {row.hex(' ')}", "06x"),
    "od -tx1": lambda data: folded(data, lambda at, row: f"{at:07o} {row.hex(' ')}", "07o"),
    "amarisoft": lambda data: lined(data, lambda at, row: f"        {at:04x}:  {halves(row)}  {characters(row)}"),
    "short offsets": lambda data: lined(data, lambda at, row: f"{at:02x}: {row.hex(' ')}"),
    "offsets with 0x": lambda data: lined(data, lambda at, row: f"{at:#06x}  {row.hex(' ')}"),
    "mediatek": lambda data: lined(data, lambda at, row: f"{at:04X} - {at + 15:04X}  {row.hex(' ')}"),
    "srsran": lambda data: lined(data, lambda at, row: f"    {at:04x}: {row.hex(' ')}"),
}
WRAPPINGS: dict[str, Callable[[bytes], str]] = {
    "xxd -p": lambda data: lined(data, lambda _, row: row.hex(), 30),
    "xxd -i": lambda data: lined(data, lambda _, row: "  " + " ".join(f"0x{octet:02x}," for octet in row), 12),
    "od -An -tx1 -v": lambda data: lined(data, lambda _, row: " " + row.hex(" ")),
}


def timed(messages: Sequence[Message]) -> Iterator[tuple[datetime, Message]]:
    return ((START + index * STEP, message) for index, message in enumerate(messages))


def amarisoft_dump(data: bytes, limit: int | None) -> str:
    return DUMPS["amarisoft"](data[:limit]) + ("        ...\n" if limit and limit < len(data) else "")


def amarisoft(messages: Sequence[Message], limit: int | None = None, text: bool = True, cell: int = 1) -> str:
    """`limit` is max_size, in octets."""
    log = ("# lteenb version 2025-01-01\n# Cell 0x01: earfcn=3350 ul_earfcn=21350 pci=7\n"
           "# Started on 2025-12-31 23:50:00\n")
    for time, message in timed(messages):
        channel = ("PCCH" if message.is_paging else "BCCH") + {"nr": "-NR", "lte": "", "nb": "-NB"}[message.rat]
        log += f"{time:%H:%M:%S.%f}"[:-3] + f" [RRC] DL    - {cell:02x} {channel}: SIB\n"
        log += amarisoft_dump(message.pdu.data, limit)
        if text:
            log += " " * 8 + notation({"message": Choice("c1", message.value)}, indent=" " * 8) + "\n\n"
    return log


def amarisoft_request(pdu: rrc.Pdu, title: str, limit: int | None = None, way: str = "FROM") -> str:
    return f"23:59:59.000 [{pdu.kind.upper()}] {way} 127.0.1.100:36412 {title}\n{amarisoft_dump(pdu.data, limit)}\n"


def record(time: datetime, layer: str, text: str, data: bytes = b"", dated: bool = True) -> str:
    """A record of srsRAN or OCUDU."""
    stamp = f"{time:%Y-%m-%dT%H:%M:%S.%f} [{layer:7}]" if dated else f"{time:%H:%M:%S.%f} [{layer:4}]"
    return f"{stamp} [D] {text}\n{DUMPS['srsran'](data)}"


def as_json(message: Message) -> str:
    name = "PCCH-Message" if message.is_paging else "BCCH-DL-SCH-Message"
    return json.dumps([{name: {"message": {"c1": plain(message.value)}}}], indent=2)


def srsue(messages: Sequence[Message], limit: int | None = None, text: bool = True, rrc_layer: bool = True,
          dated: bool = True) -> str:
    """`limit` is all_hex_limit."""
    log = ""
    for time, message in timed(messages):
        data, suffix = message.pdu.data, "-NR" if message.rat == "nr" else ""
        rlc, name = ("PCCH", "PCCH") if message.is_paging else ("BCCH TXSCH", "BCCH-DLSCH")
        log += record(time, "RLC" + suffix, f"{rlc} message received.", data[:limit], dated)
        if rrc_layer:
            title = f"{name} - Rx {message.value.name} ({len(data)} B)"
            log += record(time, "RRC" + suffix, title, data[:limit], dated)
            log += record(time, "PHY0", "[ 1234] PDSCH: cc=0, rnti=0x46, nof_prb=3", b"\1\2", dated)
        if rrc_layer and text:
            log += record(time, "RRC" + suffix, "Content:\n" + as_json(message), dated=dated)
    return log


def ocudu_slot(time: datetime, slot: int, pdu: rrc.Pdu, pci: int | None = 1, phy: int | None = None) -> str:
    """The scheduler's record unless `pci` is None, and the PHY's unless `phy`, its limit on hex, is negative."""
    at, size = f"[{slot:6}.0]", len(pdu.data)
    if pdu.kind == "nr-dci":
        short = (pdu.data[0] << 2 | pdu.data[1] >> 6) & 0xFF
        decision = ("DL PDCCH: rnti=0xfffe type=p-rnti cs_id=0 ss_id=1 format=1_0 cce=0 al=4 dci: paging_ind=no "
                    f"short_msg_ind=yes short_msg={short:#04x} (sysInfoMod=no etwsCmas=yes)")
        sent = "PDCCH: rnti=0xfffe ss_id=1 format=1_0 cce=0 al=4 t=51.4us"
    else:
        decision = f"{'SIB1' if pdu.data[0] >> 6 else 'SI-1'} PDSCH: rb=[0..8) symb=[2..14) tbs={size} mcs=5 rv=0"
        sent = f"PDSCH: rnti=0xffff prb=[0, 9) symb=[2, 14) mod=QPSK rv=0 tbs={size} t=66.2us"
    log = "" if pci is None else record(time, "SCHED   ", f"{at} Slot decisions pci={pci} t=41us:\n- {decision}")
    return log + ("" if phy is not None and phy < 0 else record(time, "PHY     ", f"{at} {sent}", pdu.data[:phy]))


def ocudu(messages: Sequence[Message]) -> str:
    return "".join(ocudu_slot(time, index, message.pdu) for index, (time, message) in enumerate(timed(messages)))


def qcat(messages: Sequence[Message], with_hex: bool = False, text: bool = True) -> str:
    log = ""
    for time, message in timed(messages):
        code, name = (0xB821, "NR5G") if message.rat == "nr" else (0xB0C0, "LTE")
        channel = ("PCCH" if message.is_paging else "BCCH_DL_SCH") + ("_NB" if message.rat == "nb" else "")
        log += f"{time:%Y %b} {time.day:2}  {time:%H:%M:%S.%f}"[:-3]
        log += (f"  [37]  0x{code:X}  {name} RRC OTA Packet  --  {channel} / {message.value.name}\n"
                "Radio Bearer ID = 0, Physical Cell ID = 7\nFreq = 3350\n"
                f"PDU Number = {channel} Message,    Msg Length = {len(message.pdu.data)}\n\n")
        if text:
            value = notation({"message": Choice("c1", message.value)}, True)
            log += f"Interpreted PDU:\n\nvalue Message ::= {value}\n\n"
        if with_hex:
            payload = bytes(range(19)) + message.pdu.data
            log += (f"\tLength:  {12 + len(payload)}\n\tHeader:  {bytes(12).hex(' ')}\n\tPayload: "
                    + "\n\t         ".join(row.hex(" ").upper() for _, row in rows(payload, 12)) + "\n\n")
    return log


def hex_log(messages: Sequence[Message]) -> str:
    return "".join(f"{time.timestamp():.2f} {each.pdu.kind} {each.pdu.data.hex(' ')}\n"
                   for time, each in timed(messages))


def story(rat: str) -> list[Message]:
    """SIB1 and every warning SIB, each with coordinates."""
    text = content.gsm7("Flood warning for the river valley until 9 PM. Move to higher ground now. " * 3)
    area = content.wait(30) + content.circle((48, 11), 5000)
    etws = rrc.segments(text, 2, area, identifier=4354, serial=0x3000, kind=rrc.SECONDARY)
    return [sib1(rat, range(3)), si(rat, rrc.primary(area=area), etws[0]), si(rat, etws[1]),
            *(si(rat, sib) for sib in rrc.segments(text, 2, area))]


@dataclass(frozen=True)
class Entry:
    """A frame of a log, as plugin/logs/frame.h lays it out."""
    kind: str
    data: bytes
    time: float
    line: int
    flags: int  # 1 rebuilt, 2 configured, 4 untimed, 8 stand-in
    cell: tuple[int, int, int]  # ARFCN, PCI and number
    problem: str
    advice: str
    tags: bytes
    program: tuple[int, str] | None  # its number in the file, and its name


def entries(pcap: bytes) -> Iterator[Entry]:
    offset = 24
    while offset < len(pcap):
        seconds, micro, size = struct.unpack_from("<III", pcap, offset)
        frame = pcap[offset + 16:offset + 16 + size]
        offset += 16 + size
        at = 0
        while frame[at + 1]:
            at += 4 + frame[at + 3]
        version, flags, line, arfcn, pci, cell = struct.unpack_from(">BBIiii", frame, at + 4)
        kind, problem, advice, data = frame[at + 22:].split(b"\0", 3)
        program = None
        if version == 2:
            number, (name, data) = int.from_bytes(data[:2], "big"), data[2:].split(b"\0", 1)
            program = number, name.decode()
        yield Entry(kind.decode(), data, seconds + micro / 1e6, line, flags, (arfcn, pci, cell), problem.decode(),
                    advice.decode(), frame[:at], program)
