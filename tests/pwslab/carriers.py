"""The framings that recorders put around a PDU."""
import struct
from dataclasses import dataclass, replace

from .rrc import Pdu

ETHERNET, RAW_IP, RAW_IPV6, EXPORTED = 1, 228, 229, 252
DISSECTORS = {"nr-bcch": "nr-rrc.bcch.dl.sch", "nr-dcch": "nr-rrc.dl.dcch", "nr-dci": "pws.nr.dci",
              "nr-sib6": "pws.nr.sib6", "nr-sib7": "pws.nr.sib7", "nr-sib8": "pws.nr.sib8",
              "lte-bcch": "lte_rrc.bcch_dl_sch", "lte-pcch": "lte_rrc.pcch", "lte-bcch-br": "lte_rrc.bcch_dl_sch_br",
              "lte-direct": "pws.lte.direct", "nb-bcch": "lte_rrc.bcch_dl_sch.nb", "nb-pcch": "lte_rrc.pcch.nb"}
SCTP = {"sbcap": (29168, 24), "s1ap": (36412, 18), "ngap": (38412, 60), "f1ap": (38472, 62)}  # port, protocol
GSMTAP_V3 = {"nr-bcch": (0x503, 2), "nr-dcch": (0x503, 4), "nr-sib6": (0x503, 0x20C), "nr-sib7": (0x503, 0x20D),
             "nr-sib8": (0x503, 0x20E), "lte-bcch": (0x403, 3), "lte-pcch": (0x403, 7), "lte-bcch-br": (0x403, 4),
             "nb-bcch": (0x403, 0x203), "nb-pcch": (0x403, 0x204)}


@dataclass(frozen=True)
class Frame:
    link_type: int
    data: bytes
    time: float | None = None  # without one, 0.16 s after the frame before
    interface: int = 0  # frames of one link type and number share an interface
    snap: int | None = None
    renumber: bool = False  # its one SCTP chunk takes the next number of its direction when the capture is written


def exported(dissector: str, data: bytes) -> Frame:
    name = dissector.encode() + b"\0" * (-len(dissector) % 4)
    return Frame(EXPORTED, struct.pack(">HH", 12, len(name)) + name + bytes(4) + data)


def ip(protocol: int, data: bytes, host: int = 1, fragment: int = 0) -> Frame:
    """`fragment` is the header's second word: identification, flags and offset."""
    header = struct.pack(">BBHIBBH", 0x45, 0, 20 + len(data), fragment, 64, protocol, 0)
    return Frame(RAW_IP, header + bytes([127, 0, 0, 1, 127, 0, 0, host]) + data)


def ipv6(protocol: int, data: bytes) -> Frame:
    addresses = bytes(15) + b"\1" + bytes(15) + b"\2"
    return Frame(RAW_IPV6, struct.pack(">IHBB", 6 << 28, len(data), protocol, 64) + addresses + data)


def fragments(packet: Frame, identification: int, size: int = 64, version: int = 4) -> list[Frame]:
    """The payload of an IPv4 packet, in fragments."""
    protocol, host, data = packet.data[9], packet.data[19], packet.data[20:]
    parts = [(offset, offset + size < len(data), data[offset:offset + size]) for offset in range(0, len(data), size)]
    if version == 6:
        return [ipv6(44, struct.pack(">BxHI", protocol, offset | more, identification) + part)
                for offset, more, part in parts]
    return [ip(protocol, part, host, identification << 16 | more << 13 | offset // 8) for offset, more, part in parts]


def ethernet(packet: Frame, trailer: bytes = b"") -> Frame:
    return Frame(ETHERNET, bytes([2, 0, 0, 0, 0, 1, 2, 0, 0, 0, 0, 2, 8, 0]) + packet.data + trailer)


def gtp_u(packet: Frame) -> bytes:
    """With the PDU session container of N3."""
    return struct.pack(">BBHI3xB4B", 0x34, 255, 8 + len(packet.data), 1, 0x85, 1, 0, 9, 0) + packet.data


def udp_header(port: int, data: bytes, source: int = 49152) -> bytes:
    return struct.pack(">HHHH", source, port, 8 + len(data), 0) + data


def udp(port: int, data: bytes, host: int = 1) -> Frame:
    return ip(17, udp_header(port, data), host)


def data_chunk(data: bytes, number: int, protocol: int, flags: int = 3) -> bytes:
    """Flag 2 marks a message's first fragment, and 1 its last."""
    return struct.pack(">BBHIHHI", 0, flags, 16 + len(data), number, 0, 0, protocol) + data + bytes(-len(data) % 4)


def sctp_packet(port: int, chunks: bytes, tag: int = 1) -> Frame:
    return ip(132, struct.pack(">HHII", port, port, tag, 0) + chunks, host=2)


def sctp(*pdus: Pdu, sequence: int = 0) -> Frame:
    port, protocol = SCTP[pdus[0].kind]
    return sctp_packet(port, b"".join(data_chunk(pdu.data, 16 * sequence + index, protocol)
                                      for index, pdu in enumerate(pdus)))


def gsmtap(pdu: Pdu, arfcn: int = 1300) -> Frame:
    subtype = {"lte-bcch": 5, "lte-pcch": 6, "lte-bcch-br": 9, "nb-bcch": 20, "nb-pcch": 21}[pdu.kind]
    return udp(4729, struct.pack(">BBBBHHIBBBB", 2, 4, 0x0D, 0, arfcn, 0, 0, subtype, 0, 0, 0) + pdu.data)


def gsmtap_v3_payload(pdu: Pdu, arfcn: int = 431070, pci: int = 425) -> bytes:
    tags = struct.pack(">HH12x HHI HHH H", 0, 12, 2, 4, arfcn, 5, 2, pci, 0xFFFE)
    return struct.pack(">BBHHH", 3, 0, 10, *GSMTAP_V3[pdu.kind]) + tags + pdu.data


def old_gsmtap_v3(pdu: Pdu) -> Frame:
    """As SCAT wrote it before 2.0."""
    return udp(4729, struct.pack(">BBHHH", 3, 0, 2, *GSMTAP_V3[pdu.kind]) + pdu.data)


def gsmtap_v3(pdu: Pdu, arfcn: int = 431070, pci: int = 425) -> Frame:
    return udp(4729, gsmtap_v3_payload(pdu, arfcn, pci))


def qcsuper_payload(pdu: Pdu, version: int = 9, pci: int = 425) -> bytes:
    """Log versions 9, 14 and 17."""
    layout = {9: "<I3xHI4xB4xH", 14: "<I3xHI3xB4xH", 17: "<I3xH8xI3xB4xH"}[version]
    return struct.pack(layout, version, pci, 431070, {"nr-bcch": 2, "nr-dcch": 4}[pdu.kind], len(pdu.data)) + pdu.data


def mac_context(pdu: Pdu, rnti_type: int | None = None, carrier: int | None = None, tags: bytes = b"") -> bytes:
    """What follows the signature "mac-lte" or "mac-nr", with transport-block padding."""
    paging = pdu.kind.endswith("pcch")
    context = bytes([1, 1, rnti_type or (1 if paging else 4), 2, 0xFF, 0xFE if paging else 0xFF, 3, 0, 0])
    mode = {"lte-bcch-br": b"\x0e\1", "nb-bcch": b"\x0f\1", "nb-pcch": b"\x0f\1"}.get(pdu.kind, b"")
    return context + (b"" if carrier is None else bytes([0x0A, carrier])) + mode + tags + b"\1" + pdu.data + bytes(5)


def mac(pdu: Pdu, rnti_type: int | None = None, carrier: int | None = None, tags: bytes = b"") -> bytes:
    return (b"mac-nr" if pdu.kind.startswith("nr") else b"mac-lte") + mac_context(pdu, rnti_type, carrier, tags)


def carry(pdu: Pdu, sequence: int = 0) -> Frame:
    """In the plainest framing that its kind has."""
    if pdu.kind in SCTP:
        return replace(sctp(pdu, sequence=sequence), renumber=True)
    return exported(DISSECTORS[pdu.kind], pdu.data)


def tcp(data: bytes, sequence: int = 1, port: int = 7777, reply: bool = False, acknowledged: int = 1) -> Frame:
    """Between a client at 127.0.0.1 and a server at 127.0.0.3."""
    ports = (port, 40000) if reply else (40000, port)
    frame = ip(6, struct.pack(">HHIIBBHI", *ports, sequence, acknowledged, 0x50, 0x18, 65535, 0) + data, host=3)
    return swapped(frame) if reply else frame


def swapped(frame: Frame) -> Frame:
    """An IP packet with its addresses exchanged."""
    return replace(frame, data=frame.data[:12] + frame.data[16:20] + frame.data[12:16] + frame.data[20:])


def http2(kind: int, flags: int, stream: int, payload: bytes) -> bytes:
    return len(payload).to_bytes(3, "big") + struct.pack(">BBI", kind, flags, stream) + payload


def http2_headers(stream: int, headers: dict[str, str], ends: bool = False) -> bytes:
    """RFC 7541 6.2.2: literals without indexing."""
    block = b"".join(b"\0" + bytes([len(name)]) + name.encode() + bytes([len(value)]) + value.encode()
                     for name, value in headers.items())
    return http2(1, 4 | ends, stream, block)


def multipart(json: bytes, container: bytes) -> bytes:
    return (b"--B\r\nContent-Type: application/json\r\n\r\n" + json + b"\r\n--B\r\nContent-Id: n2\r\n"
            b"Content-Type: application/vnd.3gpp.ngap\r\n\r\n" + container + b"\r\n--B--\r\n")


def namf_request(json: bytes, container: bytes, stream: int = 1) -> bytes:
    """The HTTP/2 frames of a NonUeN2MessageTransfer. Wireshark needs -d tcp.port==7777,http2."""
    headers = {":method": "POST", ":scheme": "http", ":path": "/namf-comm/v1/non-ue-n2-messages/transfer",
               "content-type": "multipart/related; boundary=B"}
    return http2_headers(stream, headers) + http2(0, 1, stream, multipart(json, container))


def namf_response(status: int, json: bytes = b"", stream: int = 1) -> bytes:
    headers = http2_headers(stream, {":status": str(status), "content-type": "application/json"}, ends=not json)
    return headers + (http2(0, 1, stream, json) if json else b"")


def conversation(*messages: tuple[bool, bytes], port: int = 7777) -> list[Frame]:
    """TCP segments that follow each other. Each message says whether it is a reply."""
    sequences = [1, 1]
    frames = []
    for reply, data in messages:
        frames.append(tcp(data, sequences[reply], port, reply, sequences[not reply]))
        sequences[reply] += len(data)
    return frames
