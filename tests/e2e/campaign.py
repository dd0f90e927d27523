"""Test campaigns, and pws-check's verdict on them without tshark."""
import json
import subprocess
from dataclasses import replace
from functools import cache

from harness import BUILD, Case
from pwslab import content, network
from pwslab.judge import judge
from scenes import Broadcast, answered, cell, idle, merged, sent, times

FLOOD, STORM, FIRE = "Flood in the north.", "Storm at the coast.", "Fire near the school."
CELLS = (0x101, 0x102)
END = 100


def broadcast(start, text, identifier=4371, serial=0x4010, **more):
    """A warning that is asked for at `start`, is complete 1.16 s later, and is cancelled after 15 s."""
    return Broadcast(start + 1, start + 15, text=content.gsm7(text), identifier=identifier, serial=serial, **more)


THREE = (broadcast(10, FLOOD), broadcast(40, STORM, 4372, 0x4020), broadcast(70, FIRE, 4373, 0x4030))


def core(broadcasts, cancelled=True, end=END):
    records = idle("s1ap", *times(0, end, 4))
    for each in broadcasts:
        names = {"identifier": each.identifier, "serial": each.serial}
        records += sent(each.start - 1, network.write("s1ap", each.text, period=2, count=0, concurrent=True, **names))
        records += answered(each.start - 0.99, network.response("s1ap", cells=CELLS, **names))
        if cancelled:
            records += sent(each.end, network.cancel("s1ap", **names))
            records += answered(each.end + 0.01, network.response("s1ap", "cancel", cells=CELLS, **names))
    return merged(records)


@cache
def air(broadcasts, number=CELLS[0], start=0, end=END):
    return cell("lte", *broadcasts, number=number, start=start, end=end)


def lab(asked=THREE, first=None, second=None):
    """By default each cell sends what is asked."""
    first = asked if first is None else first
    return merged(core(asked), air(first), air(first if second is None else second, CELLS[1]))


def changed(index, broadcasts=THREE, **values):
    return tuple(replace(each, **values) if at == index else each for at, each in enumerate(broadcasts))


class Campaign(Case):
    def setUp(self):
        self.place = self.folder()

    def file(self, name, data):
        (self.place / name).write_bytes(data if isinstance(data, bytes) else data.encode())
        return self.place / name

    def document(self, records):
        return judge(BUILD / "tests/judge", [records])[0]

    def verdict(self, capture, *options, status):
        """`capture` is a list of records, or their document. A `status` of None is any. Returns the report, or
        else the message."""
        document = capture if isinstance(capture, dict) else self.document(capture)
        done = subprocess.run([BUILD / "tests/verdict", *options, self.file("input", json.dumps(document))],
                              capture_output=True, text=True, timeout=60)
        report = json.loads(done.stdout) if done.stdout else {}
        self.assertIn(done.returncode, (0, 1, 2) if status is None else (status,),
                      (done.stderr, *map(report.get, ("summary", "steps", "baseline"))))
        return report or done.stderr

    def steps(self, capture, plan, verdicts, *options, status=None):
        """`verdicts` has a word for each step. Returns the reasons of each, as one string."""
        verdicts = verdicts.split()
        if status is None:
            status = 1 if "fail" in verdicts else 2 if "inconclusive" in verdicts else 0
        self.last = self.verdict(capture, "--plan", self.file("plan.csv", plan), *options, status=status)
        self.assertEqual([step["verdict"] for step in self.last["steps"]], verdicts, self.last["steps"])
        return [" ".join(step["reasons"]) for step in self.last["steps"]]
