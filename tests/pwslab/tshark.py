"""Runs tshark with a built plugin and none of the user's settings, as root or not."""
import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

NOBODY = 65534


class Tshark:
    """Without a plugin it is plain tshark, run in the same way.

    `quick` is for runs that fail by themselves without the plugin. It skips the check that the plugin
    loads, and hides Wireshark's data folder as pws-check does: reading that takes a third of tshark's start.
    """

    def __init__(self, plugin: Path | None, quick: bool = False) -> None:
        self.folder = tempfile.TemporaryDirectory(prefix="pws-", dir="/tmp")
        self.home = Path(self.folder.name)
        # mergecap has tshark's version, and starts thirty times faster.
        banner = subprocess.run(["mergecap", "--version"], capture_output=True, text=True, check=True).stdout
        self.version = re.findall(r"\d+\.\d+", banner)[0]
        plugins = self.home / "plugins" / self.version / "epan"
        plugins.mkdir(parents=True)
        if plugin:
            shutil.copy(plugin, plugins)
            (plugins.parent / "wiretap").mkdir()
            for reader in plugin.parent.glob("pws-logs.so"):
                shutil.copy(reader, plugins.parent / "wiretap")
        # Root loads no plugin from a private folder, so it becomes nobody.
        self.user = NOBODY if os.geteuid() == 0 else None
        for path in [self.home, *self.home.rglob("*")]:
            self.own(path)
        self.environment = {"PATH": os.environ["PATH"], "HOME": str(self.home), "LC_ALL": "C.UTF-8",
                            "WIRESHARK_PLUGIN_DIR": str(self.home / "plugins")}
        if quick:
            self.environment["WIRESHARK_DATA_DIR"] = str(self.home)
        elif plugin and plugin.name not in self.output(["-G", "plugins"]):
            raise RuntimeError(f"tshark {self.version} did not load {plugin}")

    def own(self, path: Path) -> Path:
        if self.user:
            os.chown(path, self.user, self.user)
        return path

    def store(self, data: bytes, suffix: str = ".pcapng") -> Path:
        """A file that tshark can read."""
        with tempfile.NamedTemporaryFile(dir=self.home, suffix=suffix, delete=False) as file:
            file.write(data)
        return self.own(Path(file.name))

    def execute(self, command: Sequence[str | Path], feed: bytes = b"") -> subprocess.CompletedProcess[bytes]:
        """Runs any command as tshark's user."""
        return subprocess.run(command, input=feed, capture_output=True, env=self.environment, cwd=self.home,
                              user=self.user, group=self.user, extra_groups=[] if self.user else None, timeout=1800)

    def output(self, arguments: Sequence[str | Path]) -> str:
        done = self.execute(["tshark", *arguments])
        if done.returncode or b"Dissector bug, protocol PWS" in done.stdout + done.stderr:
            raise RuntimeError(f"tshark exit {done.returncode}: {done.stderr.decode(errors='replace')[-2000:]}")
        return done.stdout.decode(errors="replace")
