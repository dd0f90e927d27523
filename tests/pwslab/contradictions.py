"""Finds statements about one warning that contradict each other, in an input's entry of a JSON report.

    python3 -m pwslab.contradictions JUDGE FIRST COUNT    in the labs of so many seeds
    python3 -m pwslab.contradictions REPORT.json...
"""
import json
import re
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from . import lab
from .judge import judge

Node = dict[str, Any]
ON_AIR = {"sent", "incomplete", "sent elsewhere"}


def in_cell(cell: Node, versions: list[Node], findings: list[Node]) -> Iterator[str]:
    proven = {each["name"] for each in findings if not each["inconclusive"]}
    unchecked = {each["what"] for each in cell["unchecked"]}
    if (cell["outcome"] == "not sent") != ("not_broadcast" in proven) and not (versions and "not_broadcast" in proven):
        yield f"not_broadcast disagrees with the outcome {cell['outcome']}"
    if cell["outcome"] == "sent" and any(each["name"] == "not_broadcast" for each in findings):
        yield "the outcome is sent, beside not_broadcast"
    if cell["outcome"] == "sent" and "broadcast" in unchecked and not any(each["configured"] for each in versions):
        yield "the outcome is sent, and the broadcast is unchecked"
    if "incomplete" in proven and all(each["complete"] for each in versions):
        yield "all is complete, and incomplete is proven"
    if len(versions) != 1:
        return
    version, = versions
    for name, what, step in (("not_paged", "paging", "paged"), ("not_scheduled", "scheduling", "SIB1")):
        if name in proven and (what in unchecked or step in [each["step"] for each in version["chain"]]):
            yield f"{name} is proven, but that step is unchecked or in the chain"
        if name in proven and any(each["outcome"] == "alert" for each in version["phones"]):
            yield f"{name} is proven, and a phone alerts"
    if not version["complete"] and not proven and any(each["model"] == "standard" for each in version["phones"]):
        yield "a standard phone has an outcome, though nothing proves that the warning was incomplete"
    if "request_in" in version and "request_in" not in cell:
        yield "the broadcast has a request, and its cell has none"
    if "unrequested" in proven and cell.get("asked_certainly"):
        yield "unrequested is proven, and the cell was requested"
    if version.get("path", {}).get("state") == "intact" and any(
            each["name"] == "differs_from_request" and each["severity"] != "note" for each in findings):
        yield "the path is intact, and differs_from_request is proven"


def in_warning(warning: Node, entries: dict[int, Node], findings: list[Node]) -> Iterator[str]:
    is_on_air = any(cell["outcome"] in ON_AIR for cell in warning["cells"])
    for request in (entries[number] for number in warning["requests"]):
        verdict = request.get("path", {}).get("verdict", "")
        if is_on_air and re.match("stopped|last seen", verdict) and "this request" not in verdict:
            yield f"a cell sends it, and a path says of the whole warning: {verdict}"
        if re.match("stopped|last seen", verdict) and any(
                each.get("request_in") == request["frame"] and "sib" in each for each in entries.values()):
            yield f"a broadcast follows from a request whose path says: {verdict}"
        if re.match("reached the air|on the air", verdict) and not is_on_air and not any(
                cell["entries"] for cell in warning["cells"]):
            yield f"no cell sends it, and a path says: {re.sub('[0-9]+', 'N', verdict)}"
        if request["responses"] and any(each["name"] == "request_unanswered" and each["entry"] == request["entry"]
                                        for each in findings):
            yield "request_unanswered, and it has a response"
    for cell in warning["cells"]:
        yield from in_cell(cell, [entries[number] for number in cell["entries"]],
                           [each for each in findings if each.get("cell") == cell["cell"]])


def contradictions(document: Node) -> Iterator[str]:
    entries = {each["entry"]: each for key in ("warnings", "incomplete", "requests") for each in document[key]}
    for finding in document["findings"]:
        if finding["inconclusive"] and (finding["box"] or " must " in finding["advice"]):
            yield f"{finding['name']} is inconclusive, and names a box"
    for warning in document.get("by_warning", []):
        own = {*warning["requests"], *(number for cell in warning["cells"] for number in cell["entries"])}
        yield from in_warning(warning, entries, [each for each in document["findings"] if each["entry"] in own])


def main(arguments: list[str]) -> bool:
    named: list[tuple[str, Node]] = []
    if arguments[0].endswith(".json"):
        reports = (json.loads(Path(path).read_text()) for path in arguments)
        named = [(each["file"], each) for report in reports for each in report["inputs"]]
    else:
        seeds = range(int(arguments[1]), int(arguments[1]) + int(arguments[2]))
        trials = [trial for seed in seeds for trial in lab.trials_of(seed) if trial]
        documents = judge(Path(arguments[0]), (trial.records for trial in trials))
        named = [(f"seed {trial.seed} {trial.fault} {trial.lab.plan.loss}", each)
                 for trial, each in zip(trials, documents)]
    found = [(text, name) for name, document in named for text in set(contradictions(document))]
    for text, count in Counter(text for text, _ in found).most_common():
        print(f"{count:5} {text}; in {', '.join([name for other, name in found if other == text][:3])}")
    print(f"{len(found)} contradictions in {len(named)} inputs")
    return bool(found)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
