"""The fields that tshark shows, and the check that one pass shows the same as two."""
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

from pwslab import carriers, pcapng

# Findings that need later frames, and so a second pass.
NEED_WHOLE_CAPTURE = {"incomplete", "not_paged", "not_scheduled", "paged_without_warning", "not_broadcast",
                      "broadcast_stopped", "unrequested", "not_forwarded",
                      "not_received", "differs_in_phone", "cell_silent", "request_unanswered"}
LOOK_FORWARD = {"reassembled_in", "warning_in", "advice", "forwarded_in", "broadcast_in", "path", "severity",
                "request.to_first_segment", "request.to_complete", "repetition_period", "burst_period",
                "response_in", "ended_in", "related_frame", "handset.decided_in", "handset.received_in",
                "inconclusive", *("finding." + name for name in NEED_WHOLE_CAPTURE)}
PCAPNG_MAGIC = b"\n\r\r\n"
DISCARD_PORT = 9


def packets(tshark, path, *options):
    return list(ElementTree.fromstring(tshark.output(["-n", "-r", path, "-T", "pdml", *options])))


class Dissection:
    """Every field of a capture, as {field: {frame: [PDML element]}}."""

    def __init__(self, shown):
        self.count = len(shown)
        self.items = defaultdict(dict)
        for frame, packet in enumerate(shown, 1):
            for item in packet.iter():
                self.items[item.get("name", "")].setdefault(frame, []).append(item)

    def frames(self, field):
        return sorted(self.items["pws." + field])

    def values(self, field):
        """Booleans read as 1 and 0 in every version of Wireshark."""
        return {frame: [{"True": "1", "False": "0"}.get(item.get("show"), item.get("show")) for item in items]
                for frame, items in self.items["pws." + field].items()}

    def one(self, field):
        return {frame: ",".join(values) for frame, values in self.values(field).items()}

    def fields(self):
        return {name.removeprefix("pws.") for name, frames in self.items.items() if name.startswith("pws.") and frames}

    def findings(self):
        return {field.removeprefix("finding."): self.frames(field) for field in self.fields()
                if field.startswith("finding.")}

    def message(self, finding):
        return self.items["pws.finding." + finding][self.frames("finding." + finding)[0]][0].get("showname")


@dataclass
class TwoPasses:
    """What a test saw with tshark -2."""
    test: str
    path: Path
    options: tuple
    result: Dissection

    def may_differ(self, field):
        found = self.result.findings()
        return (field in LOOK_FORWARD
                or (field.startswith("ue.") and ("not_paged" in found or "not_scheduled" in found))
                or ((field == "request_in" or field.startswith("cell")) and "not_broadcast" in found))

    def differences(self, one_pass):
        early = [f"{self.test}: one pass cannot know of {name}" for name in one_pass.findings()
                 if name in NEED_WHOLE_CAPTURE]
        return early + [f"{self.test}: pws.{field} is {one_pass.values(field)} in one pass, "
                        f"and {self.result.values(field)} in two"
                        for field in sorted(one_pass.fields() | self.result.fields())
                        if not self.may_differ(field) and one_pass.values(field) != self.result.values(field)]


def read_together(tshark, captures):
    """One pass over pcapng files that have the same options, with one start of tshark.

    tshark -M begins a new session after a fixed number of frames, so each capture is padded to that number.
    """
    size = max(each.result.count for each in captures) + 1
    padding = [carriers.udp(DISCARD_PORT, b"")]
    joined = b"".join(each.path.read_bytes() + pcapng.encode(padding * (size - each.result.count)) for each in captures)
    shown = iter(packets(tshark, tshark.store(joined), f"-M{size}", f"-Y!(udp.dstport == {DISCARD_PORT})", "-Jpws",
                         *captures[0].options))
    return [Dissection([next(shown) for _ in range(each.result.count)]) for each in captures]


def one_pass_differences(tshark, captures):
    """Where one pass disagrees with two. A capture that seems to is read again by itself, and that decides."""
    groups, alone = defaultdict(list), []
    for each in captures:
        (groups[each.options] if each.path.read_bytes().startswith(PCAPNG_MAGIC) else alone).append(each)
    for group in groups.values():
        alone += [each for each, one_pass in zip(group, read_together(tshark, group)) if each.differences(one_pass)]
    return [difference for each in alone
            for difference in each.differences(Dissection(packets(tshark, each.path, *each.options)))]
