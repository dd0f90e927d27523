"""Writes a log again as labs keep it: behind a prefix, in a container's file, or in another encoding."""
import json
from collections.abc import Callable, Iterator

Form = Callable[[list[str]], list[str]]


def each(prefix: Callable[[int], str]) -> Form:
    """`prefix` gets the number of the line, from 1."""
    return lambda lines: [prefix(number) + line for number, line in enumerate(lines, 1)]


def clock(number: int) -> str:
    return f"15:{number // 180 % 60:02}:{number // 3 % 60:02}"


def docker_time(number: int) -> str:
    return f"2025-06-15T{clock(number)}.{number * 1371:09}Z"


def pieces(line: str, size: int) -> Iterator[tuple[str, bool]]:
    """Each with whether it is the last."""
    return ((line[at:at + size], at + size >= len(line)) for at in range(0, max(len(line), 1), size))


def docker_json(size: int) -> Form:
    return lambda lines: [json.dumps({"log": text + "\r\n" * last, "stream": "stdout", "time": docker_time(0)},
                                     separators=(",", ":")) for line in lines for text, last in pieces(line, size)]


def cri(size: int) -> Form:
    return lambda lines: [f"{docker_time(number)} stdout {'F' if last else 'P'} {text}"
                          for number, line in enumerate(lines) for text, last in pieces(line, size)]


# What a program's output passes through first.
TERMINALS: dict[str, Form] = {
    "plain": list,
    "colours": lambda lines: [f"\x1b[1;32m{line}\x1b[0m" for line in lines],
    "tput": lambda lines: [f"\x1b[32m{line}\x1b(B\x1b[m\x0f" for line in lines],
    "title and cursor": lambda lines: [f"\x1b]0;gnb\a\x1b[?25l\x1b[2K{line}\x1b[?25h" for line in lines],
}
KEEPERS: dict[str, Form] = {
    "file": list,
    "docker logs -t": each(lambda number: docker_time(number) + " "),
    "compose": each(lambda number: "\x1b[36mgnb-1" + " " * (2 + number // 20) + "| \x1b[0m"),
    "compose -t": each(lambda number: f"lab_gnb_1  | {docker_time(number)} "),
    "podman-compose": each(lambda _: "[gnb]  | "),
    "docker's JSON": docker_json(16384),
    "docker's JSON, split": docker_json(37),
    "CRI": cri(16384),
    "CRI, split": cri(37),
    "kubectl": each(lambda number: f"[pod/gnb-0/gnb] {docker_time(number)} "),
    "journal": each(lambda number: f"Jun  5 {clock(number)} lab gnb[812]: "),
    "journal, in French": each(lambda number: f"déc. 05 {clock(number)} lab gnb[812]: "),
    "journal, short-iso": each(lambda number: f"2025-06-15T{clock(number)}+0200 lab.example gnb[812]: "),
    "journal, short-full": each(lambda number: f"Sun 2025-06-15 {clock(number)} CEST lab gnb[812]: "),
    "journal, short-monotonic": each(lambda number: f"[{number * 7.3:12.6f}] lab gnb[812]: "),
    "journal, short-unix": each(lambda number: f"{1750000000 + number / 3:.6f} lab gnb[812]: "),
    "syslog": each(lambda number: f"2025-06-15T{clock(number)}.123456+02:00 lab gnb: "),
    "ts": each(lambda number: f"Jun 15 {clock(number)} "),
}
# What a person then quotes it with.
QUOTERS: dict[str, Form] = {
    "none": list,
    "grep -n": each(lambda number: f"{number}{'-' if number % 3 else ':'}"),
    "grep -Hn": each(lambda number: "logs/gnb-1.log{0}{1}{0}".format("-" if number % 3 else ":", number)),
    "cat -n": each(lambda number: f"{number:6}\t"),
    "blanks": each(lambda _: "    "),
    "a tab": each(lambda _: "\t"),
    "mail": each(lambda _: "> "),
}
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
LINE_ENDS = ["\n", "\r\n", "\r\r\n"]
