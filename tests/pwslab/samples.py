"""Writes the samples in testdata/: python3 -m pwslab.samples FOLDER"""
import sys
from pathlib import Path

from . import carriers, content, handset, network, pcapng, rrc
from .carriers import Frame
from .pcapng import at

TEST = "TEST ONLY. No action is needed."
FLOOD = content.gsm7("Flood warning for the river valley until 9 PM. Move to higher ground now.")
AREA = (content.wait(30)
        + content.polygon((48.12, 11.54), (48.15, 11.55), (48.17, 11.60), (48.19, 11.61), (48.19, 11.64),
                          (48.15, 11.62), (48.13, 11.58), (48.10, 11.57))
        + content.circle((48.09, 11.55), 1500))


def empty_segments() -> bytes:
    """The coordinates outlast the text, and the cell fills the gap with empty text segments."""
    sibs = rrc.segments([FLOOD[:42], FLOOD[42:], b"", b""], area=AREA)
    return pcapng.encode([rrc.sib1("nr"), rrc.dci(), rrc.sib1("nr", [rrc.CMAS]), *(rrc.si("nr", s) for s in sibs * 2)])


def core_to_air() -> bytes:
    """The MME leaves the coordinates out."""
    air = [rrc.paging(cmas=True), rrc.sib1("lte", [rrc.CMAS]), *(rrc.si("lte", s) for s in rrc.segments(FLOOD, 2) * 2)]
    return pcapng.encode([at(0, network.write("sbcap", FLOOD, AREA)), at(0.02, network.write("s1ap", FLOOD)), *air])


def lte_cell(cell: int, sibs: list[rrc.Sib]) -> list[Frame]:
    """Twenty seconds from a sniffer. The cell sends these SIBs every five seconds, from the third on."""
    pdus = [(2.5, rrc.paging(cmas=bool(sibs)))]
    pdus += [(time, rrc.sib1("lte", [rrc.CMAS] if sibs and time > 2 else [], cell, "310260")) for time in range(21)]
    pdus += [(time + 0.16 * index, rrc.si("lte", sib)) for time in (3.2, 8.2, 13.2, 18.2)
             for index, sib in enumerate(sibs)]
    return [at(time, carriers.gsmtap(pdu, 1300 + cell)) for time, pdu in pdus]


def in_order(frames: list[Frame]) -> bytes:
    frames = sorted(frames, key=lambda frame: frame.time or 0)
    return pcapng.encode(frames)


def dark_cell() -> bytes:
    """A request is for two cells, and only one of them sends it."""
    request = network.write("s1ap", FLOOD, targets=network.cell_list("s1ap", [1, 2], network.Places(plmn="310260")))
    return in_order([at(2.2, request), *lte_cell(1, rrc.segments(FLOOD, 2)), *lte_cell(2, [])])


def test_alert() -> bytes:
    """A faultless broadcast of a State/Local Test, which Android has switched off."""
    return in_order(lte_cell(1, rrc.segments(content.gsm7(TEST), 2, identifier=4398)))


def phone_log() -> bytes:
    """What a phone logs during test_alert."""
    time = pcapng.START + 3.5
    received = handset.dispatched(time, handset.message(time, TEST, 4398, location="310260,-1,-1"),
                                  "ignoring alert of type 4398 by user preference")
    return handset.logcat([*handset.chatter(pcapng.START, pcapng.START + 20), *received]).encode()


def hex_log() -> bytes:
    pdus = [rrc.dci(), rrc.sib1("nr", [rrc.CMAS]), *(rrc.si("nr", sib) for sib in rrc.segments(FLOOD, 4, AREA))]
    lines = [f"{0.16 * index:.2f} {pdu.kind} {pdu.data.hex(' ')}\n" for index, pdu in enumerate(pdus)]
    return ("# A legal broadcast: paging, SIB1, and four segments of SIB8.\n" + "".join(lines)).encode()


SAMPLES = {"sample.pcapng": empty_segments, "core-to-air.pcapng": core_to_air, "sample.hex": hex_log,
           "dark-cell.pcapng": dark_cell, "test-alert.pcapng": test_alert, "phone.txt": phone_log}

if __name__ == "__main__":
    for name, make in SAMPLES.items():
        Path(sys.argv[1], name).write_bytes(make())
