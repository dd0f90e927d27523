"""Writes and reads little-endian pcapng."""
import struct
from collections.abc import Iterable, Iterator
from dataclasses import replace

from .carriers import Frame, carry
from .rrc import Pdu

START = 1_767_225_600  # 2026-01-01


def at(time: float, item: Frame | Pdu) -> Frame:
    return replace(carry(item, round(time * 1000)) if isinstance(item, Pdu) else item, time=time)


def block(kind: int, body: bytes) -> bytes:
    body += bytes(-len(body) % 4)
    return struct.pack("<II", kind, len(body) + 12) + body + struct.pack("<I", len(body) + 12)


def renumbered(data: bytes, numbers: dict[bytes, dict[bytes, int]]) -> bytes:
    """The chunks of each pair of ports and tag are numbered without a gap. A copy keeps its number."""
    seen = numbers.setdefault(data[20:28], {})
    return data[:36] + struct.pack(">I", seen.setdefault(data[32:], len(seen))) + data[40:]


def encode(items: Iterable[Frame | Pdu], start: int = START) -> bytes:
    """One section, whose times count from `start`."""
    interfaces: dict[tuple[int, int], int] = {}
    numbers: dict[bytes, dict[bytes, int]] = {}
    packets = []
    time = -0.16
    for sequence, item in enumerate(items):
        frame = carry(item, sequence) if isinstance(item, Pdu) else item
        time = time + 0.16 if frame.time is None else frame.time
        ticks = start * 10**6 + round(time * 10**6)
        data = (renumbered(frame.data, numbers) if frame.renumber else frame.data)[:frame.snap]
        number = interfaces.setdefault((frame.link_type, frame.interface), len(interfaces))
        header = struct.pack("<IIIII", number, ticks >> 32, ticks & 0xFFFFFFFF, len(data), len(frame.data))
        packets.append(block(6, header + data))
    section = block(0x0A0D0D0A, struct.pack("<IHHq", 0x1A2B3C4D, 1, 0, -1))
    return section + b"".join(block(1, struct.pack("<HHI", link, 0, 0)) for link, _ in interfaces) + b"".join(packets)


def statistics(interface: int, dropped: int) -> bytes:
    """An Interface Statistics Block with isb_ifdrop, as dumpcap appends it."""
    return block(5, struct.pack("<I8xHHQ4x", interface, 5, 8, dropped))


def decode(capture: bytes) -> Iterator[Frame]:
    """Without the times."""
    link_types = []
    offset = 0
    while offset < len(capture):
        kind, size, first = struct.unpack_from("<III", capture, offset)
        if kind == 1:
            link_types.append(first & 0xFFFF)
        elif kind == 3:  # a Simple Packet Block, which newer wiretaps write for a frame without a time
            yield Frame(link_types[0], capture[offset + 12:offset + 12 + first])
        elif kind == 6:
            (length,) = struct.unpack_from("<I", capture, offset + 20)
            yield Frame(link_types[first], capture[offset + 28:offset + 28 + length], interface=first)
        offset += size
