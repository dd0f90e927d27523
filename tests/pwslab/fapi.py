"""FAPI for NR, as OpenAirInterface's nFAPI and NVIDIA Aerial's nvIPC write it."""
import struct
from collections.abc import Sequence
from dataclasses import dataclass

from .carriers import Frame, udp
from .rrc import Pdu

P_RNTI, SI_RNTI, C_RNTI = 0xFFFE, 0xFFFF, 0x4601
DL_TTI, SLOT_INDICATION, TX_DATA = 0x80, 0x82, 0x84
DCI_BITS = 39

Block = tuple[int, bytes]  # an RNTI and a transport block


@dataclass(frozen=True)
class Writer:
    """The sizes are struct's letters."""
    aerial: bool
    message_length: str = "I"
    pdu_length: str = "I"
    tlv_length: str = "I"
    codeword: str = ""
    test_mode: str = ""
    counts_by_type: bool = False
    first_bit_first: bool = False  # in a DCI of OAI's

    def pack(self, layout: str, *values: int) -> bytes:
        return struct.pack(("<" if self.aerial else ">") + layout, *values)

    def dci(self, rnti: int, payload: bytes) -> bytes:
        if not self.aerial and not self.first_bit_first:
            payload = (int.from_bytes(payload, "big") >> -DCI_BITS % 8).to_bytes(len(payload), "little")
        return self.pack("H4xBB HHB3H 2xH", rnti, 0, 4, 1, 48, 2, 0, 1, 2, DCI_BITS) + payload

    def schedule(self, slot: int, dcis: Sequence[Block], blocks: Sequence[Block]) -> bytes:
        """The body of a DL_TTI.request."""
        pdus = [(3, self.pack("H18x", 1))]
        if dcis:
            pdus.append((0, self.pack("H19xH", 48, len(dcis)) + b"".join(self.dci(*dci) for dci in dcis)))
        pdus += [(1, self.pack("3H80x", 0, rnti, index)) for index, (rnti, _) in enumerate(blocks)]
        counts = (self.pack("6H", len(pdus), bool(dcis), len(blocks), 0, 1, len(dcis)) if self.counts_by_type
                  else self.pack("B", len(pdus)))
        return self.pack(f"HH{self.test_mode}", *divmod(slot, 20)) + counts + b"\0" + b"".join(
            self.pack("HH", kind, 4 + len(body)) + body for kind, body in pdus)

    def blocks(self, slot: int, blocks: Sequence[Block]) -> tuple[bytes, bytes]:
        """The body of a TX_Data.request, and the data behind it."""
        body, data = self.pack("3H", *divmod(slot, 20), len(blocks)), b""
        for index, (_, block) in enumerate(blocks):
            body += self.pack(f"{self.pdu_length}H{self.codeword}IH{self.tlv_length}", len(block), index, 1,
                              2 * self.aerial, len(block))
            padded = block + bytes(-len(block) % 4)
            if self.aerial:
                body, data = body + self.pack("I", len(data)), data + padded
            else:
                body += b"".join(padded[start:start + 4][::-1] for start in range(0, len(padded), 4))
        return body, data

    def payloads(self, kind: int, cell: int, body: bytes, data: bytes = b"", segment: int = 65000) -> list[bytes]:
        if self.aerial:
            return [self.pack("BBHI", 1, cell, kind, len(body)) + body + data]
        layout = f"HH{self.message_length}BB8x"
        pieces = [body[start:start + segment] for start in range(0, len(body), segment)]
        return [self.pack(layout, cell, kind, struct.calcsize(">" + layout) + len(piece),
                          128 * (number < len(pieces) - 1) + number, sum(body[:4]) % 256) + piece
                for number, piece in enumerate(pieces)]

    def slot(self, slot: int, dcis: Sequence[Block] = (), blocks: Sequence[Block] = (), cell: int = 1,
             segment: int = 65000) -> list[bytes]:
        """The UDP payloads of one slot, which counts from SFN 0 at 20 a frame."""
        payloads = self.payloads(DL_TTI, cell, self.schedule(slot, dcis, blocks), segment=segment)
        return payloads + (self.payloads(TX_DATA, cell, *self.blocks(slot, blocks), segment) if blocks else [])

    def send(self, pdus: Sequence[Pdu], cell: int = 1, segment: int = 65000) -> list[bytes]:
        """A slot for each paging DCI or SI message, behind a phone's own traffic."""
        payloads = []
        for slot, pdu in enumerate(pdus):
            dcis, blocks = [(C_RNTI, b"\x90\0\0\0\0")], [(C_RNTI, bytes(range(50)))]
            if pdu.kind == "nr-dci":
                dcis.append((P_RNTI, pdu.data))
            else:
                blocks.append((SI_RNTI, pdu.data))
            payloads += self.slot(slot, dcis, blocks, cell, segment)
        return payloads

    def frames(self, payloads: Sequence[bytes]) -> list[Frame]:
        return [udp(9000 if self.aerial else 50610, payload) for payload in payloads]


OAI = Writer(aerial=False)
AERIAL = Writer(aerial=True, tlv_length="H")
OAI_2_1 = Writer(False, "H", "H", "H", first_bit_first=True)
AERIAL_26_2 = Writer(True, codeword="x", counts_by_type=True)
WRITERS = [OAI, Writer(False, "H", "H", "H"), Writer(False, "H", "I", "H"),
           AERIAL, Writer(True, codeword="x", test_mode="x"), Writer(True, pdu_length="H", tlv_length="H"),
           OAI_2_1, AERIAL_26_2, Writer(True, test_mode="x", codeword="x", counts_by_type=True)]
