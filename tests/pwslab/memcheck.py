"""Valgrind on all sample captures at once: python3 -m pwslab.memcheck BUILD-FOLDER

tshark has leaks and errors of its own, so only those with one of our source files on their stack count.
"""
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

from .tshark import Tshark

ROOT = Path(__file__).resolve().parents[2]
VALGRIND = ["valgrind", "--leak-check=full", "--show-leak-kinds=definite,indirect", "--num-callers=40",
            "--keep-debuginfo=yes", "--child-silent-after-fork=yes", "--xml=yes"]


def our_faults(log: Path) -> list[str]:
    faults = []
    for error in ElementTree.parse(log).iter("error"):
        ours = [frame for frame in error.iter("frame")
                if Path(frame.findtext("obj", "")).name in ("pws.so", "pws-logs.so", "pws-check")]
        # Exported objects hang from a list that tshark never frees, whatever the protocol.
        if not ours or (error.findtext("kind"), ours[0].findtext("file")) == ("Leak_IndirectlyLost", "export.c"):
            continue
        stack = " < ".join(f"{frame.findtext('file')}:{frame.findtext('line')}" for frame in ours)
        faults.append(f"{error.findtext('what') or error.findtext('xwhat/text')}, in {stack}")
    return faults


def main(build: Path) -> int:
    tshark = Tshark(build / "pws.so", quick=True)
    captures = sorted((ROOT / "testdata").rglob("*.pcapng"))
    merged = tshark.store(subprocess.run(["mergecap", "-a", "-I", "none", "-w", "-", *captures], check=True,
                                         capture_output=True).stdout)
    # Make every allocation of Wireshark's and GLib's pools visible.
    tshark.environment |= {"WIRESHARK_DEBUG_WMEM_OVERRIDE": "simple", "G_SLICE": "always-malloc"}
    logs = [tshark.home / "tshark.xml", tshark.home / "pws-check.xml"]
    done = tshark.execute([*VALGRIND, f"--xml-file={logs[0]}", "tshark", "-n", "-r", merged, "-2", "-V", "-P", "-x",
                           "-o", "pws.ue_location:40.1,-74.9", "-o", "pws.coreset0_width:48", "-z", "pws,report",
                           "-z", "pws,stat", "--enable-heuristic", "mac_nr_udp", "--enable-heuristic", "mac_lte_udp",
                           "--export-objects", "pws,objects"])
    reports = [f"--{name}={tshark.home}/report.{name}" for name in ("json", "junit", "html", "geojson")]
    # To merge the text logs, pws-check reads them itself. Some of the inputs cannot be read whole, hence exit 2.
    texts = sorted((ROOT / "testdata").rglob("*.log"))
    checked = subprocess.run([*VALGRIND, f"--xml-file={logs[1]}", build / "pws-check", *reports, "--merge", merged,
                              *texts], capture_output=True)
    if done.returncode != 0 or checked.returncode != 2 or b"SIB8" not in checked.stdout:
        sys.exit(f"A run failed: {(done.stderr + checked.stderr).decode(errors='replace')}")
    faults = [fault for log in logs for fault in our_faults(log)]
    print(*faults, f"{len(faults)} errors or leaks of ours in {len(captures)} captures and {len(texts)} logs", sep="\n")
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
