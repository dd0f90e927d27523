"""Short captures that try the reading of frames: each with what is sent in it, and what it lacks.

A scene's `warnings` and `requests` are those that its frames carry whole, each once. Its `problem` is the finding on
the input that must be raised, and words of its message.
"""
import itertools
import struct
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from . import carriers, content, network, pcapng, rrc
from .bits import pack, with_length
from .carriers import Frame, conversation, data_chunk, exported, fragments, gsmtap, gsmtap_v3, mac, sctp_packet, udp

WORDS = "Storm warning. Stay indoors and keep away from windows."
TEXT = content.gsm7(WORDS)
SIB, = rrc.segments(TEXT)
NR, LTE, NB, DEDICATED = rrc.si("nr", SIB), rrc.si("lte", SIB), rrc.si("nb", SIB), rrc.dedicated(SIB)
NGAP, S1AP = network.write("ngap", TEXT), network.write("s1ap", TEXT)
NAS_TRANSPORT = network.message("ngap", 4, [bytes(120)])
DNS = bytes.fromhex("123401000001000000000000") + b"\3www\7example\3org\0\0\1\0\1"
ESP = struct.pack(">II", 256, 1) + bytes(range(100))
HTTP2_PORTS = range(7000, 7100)
CUT, UNREAD = "truncated", "unread"


@dataclass
class Scene:
    name: str
    frames: Sequence[Frame]
    warnings: int = 0
    requests: int = 0
    problem: tuple[str, str] | None = None
    responses: int = 0


def cut(frame: Frame, size: int) -> Frame:
    return replace(frame, snap=size)


def srsran(payload: bytes) -> Frame:
    return Frame(149, carriers.udp_header(0xDEAD, payload, 0xBEEF))


def vxlan(packet: Frame, port: int = 4789, source: int = 49152) -> Frame:
    return carriers.ip(17, carriers.udp_header(port, b"\x08" + bytes(7) + carriers.ethernet(packet).data, source))


def esp(host: int) -> Frame:
    return carriers.ip(50, ESP, host)


def recorders() -> Iterator[Scene]:
    frames = {
        "srsRAN 4G": srsran(mac(LTE)), "srsRAN Project": srsran(mac(NR)), "srsUE NR": srsran(mac(NR, 3)),
        "LTESniffer": Frame(147, carriers.mac_context(LTE)),
        "srsRAN Project, dlt": Frame(157, carriers.mac_context(NR)),
        "OCUDU": exported("udp", srsran(mac(NR)).data),
        "OCUDU, dlt": exported("mac-nr-framed", carriers.mac_context(NR)),
        "OAI LTE": udp(9999, mac(LTE)), "OAI NR": udp(9999, mac(NR)), "MAC on the port of DNS": udp(53, mac(LTE)),
        "MAC with PHY and SR tags": udp(9999, mac(LTE, tags=b"\x0b\2ab\x11\0\1abcd")),
        "RLC-LTE": udp(9999, b"rlc-lte\1\3\1\6\0\6\1" + LTE.data),
        "RLC-NR": udp(9999, b"rlc-nr\1\0\2\1\4\6\1" + NR.data),
        "PDCP-LTE": udp(9999, b"pdcp-lte\1\1\0\3\1\4\2\5\2\1" + LTE.data),
        "PDCP-NR": udp(9999, b"pdcp-nr\1\2\0\3\1\4\3\1" + NR.data),
        "exported SystemInformation": exported("nr-rrc.sysinfo", pack(rrc.si_bits("nr", [SIB]))),
        "QCSuper LTE": gsmtap(LTE, 0), "QCSuper dedicated": udp(47928, carriers.qcsuper_payload(DEDICATED)),
        **{f"QCSuper NR {version}": udp(47928, carriers.qcsuper_payload(NR, version)) for version in (9, 14, 17)},
        "SCAT": gsmtap_v3(NR), "SCAT, bare": gsmtap_v3(rrc.bare(SIB)), "SCAT, dedicated": gsmtap_v3(DEDICATED),
        "SCAT 1.4": carriers.old_gsmtap_v3(NR), "SCAT 1.4, LTE": carriers.old_gsmtap_v3(LTE),
        "GSMTAP with a longer header": udp(4729, b"\3\7" + gsmtap(LTE).data[30:44] + bytes(12) + LTE.data),
        "GSMTAP on another port": udp(4999, gsmtap(LTE).data[28:]),
        "GSMTAP on IPv6": carriers.ipv6(17, gsmtap(LTE).data[20:]),
        "GSMTAP with a trailer": carriers.ethernet(gsmtap(LTE), b"\xff" * 20),
        "GSMTAP in a tunnel": udp(2152, carriers.gtp_u(gsmtap(LTE))),
        "exported bare SIB, which 4.0 lacks": exported("nr-rrc.sib8", rrc.bare(SIB).data),
        "exported dedicated": carriers.carry(DEDICATED),
        "exported, other name": exported("lte-rrc.bcch.dl.sch", LTE.data),
    }
    for pdu in (NB, rrc.reduced(LTE)):
        frames |= {f"{pdu.kind}, {name}": frame for name, frame in (
            ("exported", carriers.carry(pdu)), ("GSMTAP", gsmtap(pdu)), ("GSMTAP v3", gsmtap_v3(pdu)),
            ("MAC", srsran(mac(pdu))), ("MAC framed", Frame(147, carriers.mac_context(pdu))))}
    yield from (Scene(name, [frame], warnings=1) for name, frame in frames.items())
    nested = udp(2152, carriers.gtp_u(vxlan(carriers.sctp(NGAP, sequence=99))))
    yield Scene("a tunnel in a tunnel", [nested], requests=1)
    for link_type, pdu in ((150, S1AP), (152, NGAP), (154, network.f1_write([SIB]))):
        yield Scene(f"link type {link_type}", [Frame(link_type, pdu.data)], requests=1)
        yield Scene(f"exported {pdu.kind}", [exported(pdu.kind, pdu.data)], requests=1)
        table = struct.pack(">HH8sHHII", 14, 8, b"sctp.ppi", 32, 4, carriers.SCTP[pdu.kind][1], 0)
        yield Scene(f"exported {pdu.kind}, by a table", [Frame(carriers.EXPORTED, table + pdu.data)], requests=1)


def harmless() -> Iterator[Scene]:
    user = udp(53, DNS)
    procedure = network.message("ngap", 3, []).data
    plain_reconfiguration = rrc.Pdu("nr-dcch", bytes.fromhex("0080") + bytes(40))
    frames = {
        "NAS of EPS": Frame(148, b"\x07\x55\x01"), "NAS of 5GS": Frame(151, b"\x7e\0\x5b\1"),
        "E1AP": Frame(153, procedure), "E2AP": Frame(155, procedure), "GTP-U": Frame(156, carriers.gtp_u(user)),
        "RLC": srsran(b"rlc-nr\1\0\1" + bytes(9)), "user plane": udp(2152, carriers.gtp_u(user)),
        "a user's download": udp(2152, carriers.gtp_u(carriers.tcp(b'"pwsContainer"', port=80))),
        "DNS": user, "DNS, cut": cut(user, 40), "TCP, cut": cut(carriers.tcp(bytes(200), port=443), 64),
        "ARP": Frame(1, bytes(12) + b"\x08\x06\0\1\x08\0\6\4\0\1" + bytes(20)),
        "other traffic on QCSuper's port": udp(47928, bytes(range(128, 200))),
        "RTP on QCSuper's port": udp(47928, b"\x80\0\x12\0" + bytes(60)),
        "DNS that answers GSMTAP's port": carriers.ip(17, carriers.udp_header(4729, DNS, 53)),
        "a user's IPsec": udp(2152, carriers.gtp_u(esp(6))), "IPsec's keepalive": udp(4500, b"\xff"),
        "TLS": carriers.tcp(b"\x17\3\3\0\x40" + bytes(64), port=8443),
        "a fragment of other traffic": fragments(udp(5001, bytes(range(200))), 1)[0],
        "Diameter, cut": cut(sctp_packet(3868, data_chunk(bytes(200), 1, 46)), 80),
        "a failed CRC": srsran(mac(replace(LTE, data=b"\x3f" * 9), tags=b"\7\0")),
        "a failed CRC, framed": Frame(147, carriers.mac_context(replace(LTE, data=b"\x3f" * 9), tags=b"\7\0")),
        "a phone's block with an unknown tag": srsran(b"mac-lte\1\1\3\2\0\x46\x55\1" + bytes(9)),
        "GSM": udp(4729, b"\2\4\1" + bytes(13) + b"\x2b" * 23),
        "a cut RRCReconfiguration without extensions": cut(gsmtap_v3(plain_reconfiguration), 80),
        "an ICMP quote": carriers.ip(1, b"\3\3" + bytes(6) + gsmtap(LTE).data[:60]),
    }
    yield from (Scene(name, [frame]) for name, frame in frames.items())


def unreadable() -> Iterator[Scene]:
    v3 = gsmtap_v3(NR).data[28:]
    for name, frame, finding, words in (
            ("an unknown link type", Frame(161, NR.data), UNREAD, "link type 161"),
            ("link type 149 without UDP", Frame(149, NR.data), UNREAD, "link type 149"),
            ("link type 147 without MAC", Frame(147, b"\1\1\4\x77" + LTE.data), UNREAD, "link type 147"),
            ("link type 150 without S1AP", Frame(150, LTE.data), UNREAD, "S1AP"),
            ("a request whose first octet is damaged", Frame(152, b"\xff" + NGAP.data[1:]), UNREAD, "NGAP"),
            ("the same, exported", exported("ngap", b"\xff" + NGAP.data[1:]), UNREAD, "NGAP"),
            ("NGAP of one octet", Frame(152, b"\0"), "undecodable", "procedure code"),
            ("IPsec", carriers.ip(50, ESP), UNREAD, "IPsec"), ("IPsec behind a NAT", udp(4500, ESP), UNREAD, "IPsec"),
            ("GSMTAP 4", udp(4729, b"\4" + v3[1:]), UNREAD, "version 4"),
            ("a GSMTAP type", udp(4729, b"\2\4\x40" + bytes(13) + NR.data), UNREAD, "type 64"),
            ("a modem's raw log", udp(4729, b"\2\4\x11" + bytes(40)), UNREAD, "type 17"),
            ("a GSMTAP subtype", udp(4729, v3[:6] + b"\x07\0" + v3[8:]), UNREAD, "subtype 1792"),
            ("damaged GSMTAP tags", udp(4729, v3[:10] + b"\xff" + v3[11:]), UNREAD, "GSMTAP header"),
            ("a packet shorter than its datagram", carriers.ip(17, gsmtap(LTE).data[20:70]), CUT, "cut"),
            ("a QCSuper version", udp(47928, b"\x63" + bytes(60)), UNREAD, "version 99"),
            ("a large QCSuper version", udp(47928, b"\xe7\3" + bytes(60)), UNREAD, "version 999"),
            ("MAC in GSMTAP", udp(4729, b"\2\4\x0f" + bytes(13) + carriers.mac_context(LTE)), UNREAD, "type 15"),
            ("a GSMTAP subtype on another port", udp(4999, v3[:6] + b"\x07\0" + v3[8:]), UNREAD, "subtype 1792"),
            ("an RNTI type", udp(9999, mac(LTE, 99)), UNREAD, "RNTI type 99"),
            ("exported without a name", Frame(carriers.EXPORTED, bytes(4) + NR.data), UNREAD, "no dissector"),
            ("exported as data", exported("data", NR.data), UNREAD, "does not read it"),
            ("exported MAC without its context", exported("mac-lte", LTE.data), UNREAD, "does not read it"),
            ("cut inside a tunnel", cut(vxlan(carriers.sctp(NGAP)), 60), CUT, "snap length"),
            ("a MAC-LTE tag", srsran(mac(LTE, tags=b"\x55")), UNREAD, "MAC-LTE header"),
            ("a MAC-NR tag", udp(9999, mac(NR, tags=b"\x55")), UNREAD, "MAC-NR header"),
            ("MBMS", exported("lte_rrc.bcch_dl_sch.mbms", bytes(9)), UNREAD, "MBMS"),
            ("a missing dissector", exported("nr-rrc.later\x1b[2J", NR.data), UNREAD, "nr-rrc.later"),
            ("a short RRCReconfiguration", gsmtap_v3(replace(DEDICATED, data=DEDICATED.data[:30])), UNREAD, "RRCRec"),
            ("a short one, exported", exported("nr-rrc.dl.dcch", DEDICATED.data[:30]), UNREAD, "RRCReconfiguration")):
        yield Scene(name, [frame], problem=(finding, words))
    whole = {"GSMTAP": gsmtap(LTE), "GSMTAP v3": gsmtap_v3(NR), "dedicated": gsmtap_v3(DEDICATED),
             "exported": carriers.carry(NR), "exported dedicated": carriers.carry(DEDICATED), "MAC": srsran(mac(NR)),
             "MAC over IP": udp(9999, mac(LTE)), "MAC framed": Frame(147, carriers.mac_context(LTE)),
             "MAC-NR framed": Frame(157, carriers.mac_context(NR)), "QCSuper": udp(47928, carriers.qcsuper_payload(NR)),
             "exported MAC-NR": exported("mac-nr-framed", carriers.mac_context(NR)),
             "Ethernet": carriers.ethernet(gsmtap(LTE)), "link type 152": Frame(152, NGAP.data)}
    for name, frame in whole.items():
        yield from (Scene(f"{name}, cut at {size}", [cut(frame, size)], problem=(CUT, "snap length"))
                    for size in range(1, 80))


def associations() -> Iterator[Scene]:
    tags = itertools.count(100)

    def packets(*chunks: bytes, port: int = 38412) -> list[Frame]:
        tag = next(tags)
        return [sctp_packet(port, chunk, tag) for chunk in chunks]

    def thirds(data: bytes, first: int = 1) -> list[bytes]:
        return [data_chunk(part, (first + index) % 2**32, 60, flags)
                for index, (part, flags) in enumerate(((data[:40], 2), (data[40:80], 0), (data[80:], 1)))]

    def interleaved(part: bytes, flags: int, word: int, number: int) -> bytes:
        return struct.pack(">BBHIHxxII", 64, flags, 20 + len(part), number, 0, 7, word) + part + bytes(-len(part) % 4)

    whole, other = data_chunk(NGAP.data, 1, 60), data_chunk(NAS_TRANSPORT.data, 2, 60)
    parts = thirds(NGAP.data)
    lost = (CUT, "fragment")
    yield Scene("a retransmission", packets(whole, whole), requests=1)
    yield Scene("a request that is sent again", packets(whole, data_chunk(NGAP.data, 2, 60)), requests=2)
    yield Scene("one number, two messages", packets(data_chunk(NAS_TRANSPORT.data, 1, 60), whole), requests=1)
    yield Scene("bundled", packets(other + whole), requests=1)
    yield Scene("a trailer", [carriers.ethernet(packets(whole)[0], b"\0\3\1\0" * 8)], requests=1)
    yield Scene("known by its port", packets(data_chunk(NGAP.data, 1, 0)), requests=1)
    yield Scene("known by nothing", packets(data_chunk(NGAP.data, 1, 0), port=5555), problem=(UNREAD, "port==5555"))
    record = b"\x17\xfe\xfd\0\1" + bytes(6) + b"\0\x40" + bytes(64)
    yield Scene("DTLS, by its port", packets(data_chunk(record, 1, 0), port=36412), problem=(UNREAD, "DTLS"))
    yield Scene("DTLS, by its identifier", packets(data_chunk(record, 1, 66), port=5555), problem=(UNREAD, "DTLS"))
    yield from (Scene(f"fragments {order}", packets(*(parts[index] for index in order)), requests=1)
                for order in [*itertools.permutations(range(3)), (0, 0, 1, 1, 2, 2)])
    yield from (Scene(f"only fragments {kept}", packets(*(parts[index] for index in kept)), problem=lost)
                for kept in ((0,), (1,), (2,), (0, 1), (0, 2), (1, 2)))
    yield Scene("numbers that wrap", packets(*thirds(NGAP.data, 2**32 - 1)), requests=1)
    yield Scene("another procedure lacks its end", packets(*thirds(NAS_TRANSPORT.data)[1::-1]))
    yield Scene("another procedure is cut", [cut(packets(other)[0], 60)])
    yield Scene("a cut may hide a bundled request", [cut(packets(other + whole)[0], 60)], problem=(CUT, "SCTP"))
    halves = interleaved(NGAP.data[:40], 2, 60, 1), interleaved(NGAP.data[40:], 1, 1, 3)
    yield Scene("I-DATA", packets(*halves), requests=1)
    yield Scene("I-DATA lacks its end", packets(halves[0]), problem=lost)
    yield from (Scene(f"SCTP, cut at {size}", [cut(packets(whole)[0], size)], problem=(CUT, "snap length"))
                for size in range(20, 60))
    for version in (4, 6):
        for name, (warnings, requests) in {"UDP": (1, 0), "SCTP": (0, 1)}.items():
            for kept, is_whole in (((0, 1), True), ((1, 0), True), ((0, 0, 1, 1), True), ((0,), False)):
                pieces = fragments(gsmtap(LTE) if warnings else packets(whole)[0], next(tags), 96, version)
                yield Scene(f"{name} in IPv{version} fragments {kept}", [pieces[index] for index in kept],
                            warnings * is_whole, requests * is_whole, None if is_whole else (CUT, "IP fragment"))


def acknowledgements() -> Iterator[Scene]:
    """A number is that of a chunk. In brackets, it is acknowledged."""
    ports = itertools.count(50000)

    def exchange(*steps: int | list[int], protocol: int = 60) -> list[Frame]:
        port = next(ports)
        return [sctp_packet(port, data_chunk(NAS_TRANSPORT.data, step, protocol)) if isinstance(step, int)
                else carriers.swapped(sctp_packet(port, struct.pack(">BxHIII", 3, 16, step[0], 65535, 0), 2))
                for step in steps]

    lost = (CUT, "acknowledges")
    yield Scene("all that is acknowledged", exchange([6], 7, 8, [7], 8, [8], [8]))
    yield Scene("a gap that is not acknowledged", exchange(7, 9, [7]))
    yield Scene("a gap that is filled", exchange(7, 9, 10, [7], 8, [10], 11, [11]))
    yield Scene("an acknowledgement before its chunk", exchange(7, [8], 8, 9, [9]))
    yield Scene("acknowledged numbers that wrap", exchange(2**32 - 1, [2**32 - 1], 0, [0]))
    yield Scene("a packet is missing", exchange(7, 9, [9]), problem=lost)
    yield Scene("the last packet is missing", exchange(2**32 - 1, [0]), problem=lost)
    yield Scene("a packet of Diameter is missing", exchange(7, 9, [9], protocol=46))


def tunnels() -> Iterator[Scene]:
    """The source port 5000 is that of another protocol, to which Wireshark gives the datagram."""
    numbers = itertools.count(1000)
    sbcap = network.write("sbcap", TEXT).data

    def request() -> Frame:
        return carriers.sctp(NGAP, sequence=next(numbers))

    def over_udp(packet: Frame, port: int, source: int = 49152) -> Frame:
        return carriers.ip(17, carriers.udp_header(port, packet.data[20:], source))

    def over_tcp(data: bytes, port: int) -> list[Frame]:
        return conversation((False, data), port=port)

    yield Scene("VXLAN on Linux's port", [vxlan(request(), 8472), vxlan(request(), 8472, 44818)], requests=2)
    yield Scene("VXLAN from NTP's port", [vxlan(request(), 4789, 123)], problem=(UNREAD, "==123,vxlan"))
    yield from (Scene(f"{name} in VXLAN on another port", [vxlan(packet, 48879)], problem=(UNREAD, "==48879,vxlan"))
                for name, packet in (("SCTP", request()), ("GSMTAP", gsmtap(LTE)),
                                     ("HTTP/2", carriers.tcp(b'"pwsContainer"'))))
    yield Scene("other traffic in it", [vxlan(udp(53, DNS), 48879), vxlan(carriers.tcp(bytes(99)), 48879)])
    yield Scene("SCTP over UDP", [over_udp(request(), *ports) for ports in ((9899,), (9899, 5000), (9900,))]
                + [udp(2152, carriers.gtp_u(over_udp(request(), 9900)))], requests=4)
    yield Scene("SCTP over UDP, cut", [cut(over_udp(request(), 9900), 80)], problem=(CUT, "snap length"))
    yield Scene("SCTP over UDP, half", fragments(over_udp(request(), 9900), 77)[:1], problem=(CUT, "IP fragment"))
    yield Scene("RRC in F1AP over UDP", [over_udp(sctp_packet(38472, data_chunk(
        network.message("f1ap", 12, [bytes(9)]).data, 1, 62), 77), 9900)], problem=(UNREAD, "==9900,sctp"))
    yield Scene("Diameter over UDP", [over_udp(sctp_packet(3868, data_chunk(bytes(200), 1, 46)), 9900)])
    yield from (Scene(f"SBc-AP over TCP, port {port}", over_tcp(data, port), problem=(UNREAD, "TCP carries SBc-AP"))
                for port, data in ((29168, sbcap[:30]), (29169, sbcap), (29170, len(sbcap).to_bytes(4, "big") + sbcap)))
    yield Scene("SBc-AP across TCP segments", conversation((False, sbcap[:30]), (False, sbcap[30:]), port=29172),
                problem=(UNREAD, "TCP carries SBc-AP"))
    yield Scene("a length before half a message", over_tcp(struct.pack(">I", 100) + bytes(range(50)), 29173))
    yield Scene("other TCP", [*over_tcp(bytes(200), 38412), *over_tcp(struct.pack(">IIII", 12, 256, 0, 0), 29171),
                              carriers.ethernet(carriers.tcp(b"", 31, 29168), bytes(6))])
    body = carriers.multipart(b'{"n2SmInfo":{"contentId":"n2"},"n2SmInfoType":"PDU_RES_SETUP_RSP"}', b"\0\3\xe0" * 5)
    yield Scene("an N2 SM container in HTTP/1.1", over_tcp(
        b"POST /nsmf-pdusession/v1/sm-contexts/1/modify HTTP/1.1\r\nContent-Type: multipart/related; boundary=B\r\n"
        b"Content-Length: %d\r\n\r\n%s" % (len(body), body), 80))
    yield Scene("a phone's IPsec", [udp(2152, carriers.gtp_u(esp(7))), esp(7), carriers.swapped(esp(7))])
    yield Scene("the same, towards the phone", [esp(8), udp(2152, carriers.gtp_u(esp(8)))])
    yield Scene("other IPsec beside it", [udp(2152, carriers.gtp_u(esp(9))), esp(10)], problem=(UNREAD, "IPsec"))


def deliveries() -> Iterator[Scene]:
    """An RRCReconfiguration on its way down, in PDCP without a cipher."""
    pdcp = bytes(2) + DEDICATED.data + bytes(4)
    transfer = network.message("f1ap", 12, network.numbered({40: b"\0\1", 41: b"\0\1", 64: b"\x20",
                                                             50: with_length(pdcp)})).data

    def block(channel: int, number: int) -> Frame:
        """An RLC PDU in acknowledged mode. `number` is the phone's."""
        return udp(9999, b"mac-nr\1\1\3\2\x46\1\3\0" + bytes([number, 1, channel, 2 + len(pdcp), 0xC0, 0]) + pdcp)

    def on_f1(data: bytes, tag: int, flags: int = 3) -> Frame:
        return sctp_packet(38472, data_chunk(data, 1, 62, flags), tag)

    yield Scene("a delivery in F1AP", [on_f1(transfer, 1)], warnings=1)
    yield Scene("the same, cut", [cut(on_f1(transfer, 2), 110)], problem=(CUT, "F1AP"))
    yield Scene("the same, cut in link type 154", [cut(Frame(154, transfer), 60)], problem=(CUT, "F1AP"))
    yield Scene("the same, without its end", [on_f1(transfer[:60], 3, 2)], problem=(CUT, "fragment"))
    yield Scene("RRC from a phone, cut", [cut(Frame(154, b"\0\x0d" + transfer[2:]), 60)])
    yield Scene("a delivery in MAC", [block(1, 1)], warnings=1)
    yield Scene("a delivery in MAC, cut", [cut(block(1, 2), 90)], problem=(CUT, "one phone"))
    yield Scene("a user's data in MAC, cut", [cut(block(4, 3), 90)])


def http2() -> Iterator[Scene]:
    ports = iter(HTTP2_PORTS)
    asked, answered = network.namf(NGAP), network.namf_response()
    request = carriers.namf_request(asked.json, asked.data)
    body = carriers.multipart(asked.json, asked.data)
    headers = request[:-len(body) - 9]
    response = carriers.namf_response(200, answered.json)

    def send(*segments: bytes, reply: Sequence[bytes] = (), port: int = 0) -> list[Frame]:
        return conversation(*((False, each) for each in segments), *((True, each) for each in reply),
                            port=port or next(ports))

    yield Scene("a request and its response", send(request, reply=[response]), requests=1, responses=1)
    yield Scene("a refusal without a body", send(request, reply=[carriers.namf_response(403)]), requests=1, responses=1)
    yield Scene("another stream's response", send(request, reply=[carriers.namf_response(403, stream=3)]), requests=1)
    yield Scene("a response in two segments", send(request, reply=[response[:-len(answered.json) - 9],
                                                                   response[-len(answered.json) - 9:]]), 0, 1,
                responses=1)
    yield Scene("two streams in a segment", send(request + carriers.namf_request(asked.json, asked.data, 3)),
                requests=2)
    yield Scene("three segments", send(headers, request[len(headers):-90], request[-90:]), requests=1)
    yield Scene("two DATA frames",
                send(headers + carriers.http2(0, 0, 1, body[:-90]), carriers.http2(0, 1, 1, body[-90:])),
                requests=1)
    yield Scene("joined after the headers", send(request[len(headers):]), requests=1)
    yield Scene("captured twice", [frame for frame in send(request, reply=[response]) for _ in range(2)], 0, 1,
                responses=1)
    yield Scene("positioning, on the same path",
                send(headers, carriers.http2(0, 1, 1, b'{"n2InformationClass":"NRPPa"}')))
    yield Scene("a response without its request", send(reply=[response]), problem=(CUT, "answers"))
    yield from (Scene(f"a sender's {name}", send(headers + carriers.http2(0, 1, 1, sent)), requests=1)
                for name, sent in (("JSON alone", asked.json),
                                   ("JSON part alone", b"--B\r\n\r\n" + asked.json + b"\r\n--B--\r\n")))
    yield Scene("no body", send(headers), problem=(CUT, "body"))
    yield Scene("half a body", send(request[:-90]), problem=(CUT, "AMF"))
    yield Scene("HTTP/2, cut", [cut(send(request)[0], 100)], problem=(CUT, "HTTP/2"))
    yield Scene("TLS, decoded as HTTP/2", send(b"\x17\3\3\0\x40" + bytes(64)), problem=(UNREAD, "TLS"))
    yield Scene("not decoded as HTTP/2", send(request, port=29518), problem=(UNREAD, "tcp.port==29518,http2"))


def all_scenes() -> list[Scene]:
    return [*recorders(), *harmless(), *unreadable(), *associations(), *acknowledgements(), *tunnels(), *deliveries(),
            *http2()]


def encode(scenes: Sequence[Scene]) -> bytes:
    """Each has an interface of its own, and so its own cells."""
    return pcapng.encode(replace(frame, interface=number) for number, scene in enumerate(scenes)
                         for frame in scene.frames)
