"""clang-tidy on the files that have changed since they last passed: python3 -m pwslab.tidy BUILD-FOLDER FILE...

A file has changed if its text, any header that it includes, its compile command, clang-tidy or its checks have.
"""
import hashlib
import json
import os
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

CONFIG = Path(__file__).resolve().parents[2] / ".clang-tidy"


def inputs_of(entry: dict[str, str]) -> list[Path]:
    """The source file and headers of an entry in compile_commands.json, as the compiler lists them."""
    command = shlex.split(entry["command"])
    command[command.index("-o") + 1] = "-"
    done = subprocess.run([*command, "-M"], cwd=entry["directory"], stdout=subprocess.PIPE, text=True, check=True)
    return [Path(entry["directory"], name) for name in shlex.split(done.stdout.replace("\\\n", " "))[1:]]


class Tidy:
    def __init__(self, build: Path) -> None:
        self.command = ["clang-tidy", f"--config-file={CONFIG}", "-p", str(build), "--quiet"]
        self.settings = subprocess.check_output(["clang-tidy", "--version"]) + CONFIG.read_bytes()
        self.entries: list[dict[str, str]] = json.loads((build / "compile_commands.json").read_text())
        self.passed = build / "tidy-passed"
        self.passed.mkdir(exist_ok=True)

    def stamp_of(self, source: Path) -> Path | None:
        """None for a file that this build does not compile, since its headers are unknown."""
        entries = [entry for entry in self.entries if source.samefile(entry["file"])]
        digest = hashlib.sha256(self.settings)
        for entry in entries:
            digest.update(entry["command"].encode() + b"".join(path.read_bytes() for path in inputs_of(entry)))
        return self.passed / digest.hexdigest() if entries else None

    def passes(self, source: Path) -> bool:
        stamp = self.stamp_of(source)
        if stamp and stamp.exists():
            return True
        # One file a process: in any file but its first, clang-tidy 14 misses va_start and calls the va_list
        # uninitialized.
        done = subprocess.run([*self.command, str(source)], capture_output=True, text=True)
        if done.returncode:
            print(done.stdout + done.stderr, end="", flush=True)
        elif stamp:
            stamp.touch()
        return done.returncode == 0


if __name__ == "__main__":
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        sys.exit(not all(list(pool.map(Tidy(Path(sys.argv[1])).passes, map(Path, sys.argv[2:])))))
