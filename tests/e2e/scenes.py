"""Captures of whole test steps, written by what each cell and hop does, and judged without tshark."""
import re
import traceback
import unittest
from dataclasses import dataclass, replace
from functools import cache

from harness import BUILD, TEXT
from pwslab import content, rrc
from pwslab.judge import Record, judge

OTHER_TEXT = content.gsm7("Flood in the south district. Move to higher ground.")
INTERFACES = {"sbcap": 1, "s1ap": 2, "ngap": 3, "f1ap": 4}
ENDS = {"sbcap": (1, 2), "s1ap": (3, 4), "ngap": (5, 6), "f1ap": (7, 8)}


def times(start, end, step):
    return [start + step * index for index in range(int((end - start) / step + 1e-9) + 1)]


@dataclass(frozen=True)
class Broadcast:
    """A warning that a cell sends from `start` to `end`."""
    start: float
    end: float
    every: float = 2
    text: bytes = TEXT
    serial: int = 0x4010
    identifier: int = 4371
    kind: int = rrc.CMAS
    paged: bool = True
    scheduled: bool = True
    pieces: int = 2
    sent: int = 64  # of those pieces

    def sibs(self):
        if self.kind == rrc.PRIMARY:
            return [rrc.primary(self.identifier, self.serial)]
        return rrc.segments(self.text, self.pieces, None, 1, self.identifier, self.serial, self.kind)[:self.sent]


@cache
def paging(rat, kind=None):
    """With the flag of that kind of SIB, or with none."""
    if rat == "nr":
        return rrc.dci(0x80 if kind is None else 0x40)
    return rrc.paging(kind in (rrc.PRIMARY, rrc.SECONDARY), kind == rrc.CMAS)


sib1 = cache(rrc.sib1)
si = cache(rrc.si)


def cell(rat, *broadcasts, number=0x11, tac=7, start=0, end=60, pages=True, flags=(), plmn="00101", interface=0):
    """A sniffer's view, whose framing names the cell. `flags` are the times of further paging for CMAS."""
    items = [(time, paging(rat, rrc.CMAS)) for time in flags]
    for time in times(0, end, 0.64):
        kinds = {each.kind for each in broadcasts if each.scheduled and each.start - 0.1 <= time <= each.end + 0.5}
        items.append((time, sib1(rat, tuple(sorted(kinds)), number, plmn, tac)))
    items += [(time + 0.01, paging(rat)) for time in times(0, end, 2.56)
              if pages and not any(each.paged and -0.3 < time - each.start < 1.1 for each in broadcasts)]
    for broadcast in broadcasts:
        items += [(broadcast.start + delay, paging(rat, broadcast.kind))
                  for delay in (-0.2, 1.08) if pages and broadcast.paged]
        items += [(time + 0.16 * index, si(rat, sib))
                  for time in times(broadcast.start, broadcast.end, broadcast.every)
                  for index, sib in enumerate(broadcast.sibs())]
    return merged([Record(time, pdu, interface, number & 0xFF) for time, pdu in items if start <= time <= end])


def sent(time, pdu, ends=None):
    return [Record(time, pdu, INTERFACES[pdu.kind], ends=ends or ENDS[pdu.kind])]


def answered(time, pdu, ends=None):
    return sent(time, pdu, (ends or ENDS[pdu.kind])[::-1])


def idle(protocol, *moments, ends=None):
    """Other traffic, which shows that a hop is captured."""
    return [record for time in moments for record in sent(time, rrc.Pdu(protocol, bytes([0, 99, 0, 3, 0, 0, 0])), ends)]


def between(start, end, records):
    return [record for record in records if start <= record.time <= end]


def moved(seconds, records):
    return [replace(record, time=record.time + seconds) for record in records]


def merged(*parts):
    return sorted((record for part in parts for record in part), key=lambda record: record.time)


class Scenes(unittest.TestCase):
    def document(self, *parts, **settings):
        """One part keeps its order, and several are merged by time."""
        return judge(BUILD / "tests/judge", [parts[0] if len(parts) == 1 else merged(*parts)], **settings)[0]

    def expect(self, expected, *parts, **settings):
        """`expected` has each finding above a note, as often as the report lists it; and any note, with a "?"."""
        document = self.document(*parts, **settings)
        names = [finding["name"] + "?" * (finding["severity"] == "note") for finding in document["findings"]]
        with self.subTest(line=self.line()):
            self.assertEqual(sorted(name for name in names if "?" not in name or name in expected.split()),
                             sorted(expected.split()),
                             "".join("\n" + finding["message"] for finding in document["findings"]))
            for finding in document["findings"]:
                self.assertLess(len(finding["message"].encode()), 240, "Wireshark cuts it: " + finding["message"])
        return document

    def legal(self, *parts, **settings):
        return self.expect("", *parts, **settings)

    def line(self):
        return next(frame.lineno for frame in reversed(traceback.extract_stack()) if frame.name.startswith("test_"))

    def named_cells(self, document, name):
        return sorted(int(re.search(r"cell 0x(\w+)", finding["message"])[1], 16)
                      for finding in document["findings"] if finding["name"] == name)

    def outcomes(self, document):
        return [[phone["outcome"] for phone in warning["phones"] if phone["model"] == "standard"][-1]
                for warning in document["warnings"]]
