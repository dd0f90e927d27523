"""./run on a system whose Wireshark is too old. Scripts stand in for the system's package tools."""
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CANDIDATE = 'printf "libwireshark-dev:\\n  Installed: (none)\\n  Candidate: %s\\n"'


class OldWireshark(unittest.TestCase):
    def run_with(self, **scripts):
        """Returns what ./run says, and what it asked of apt-get."""
        with tempfile.TemporaryDirectory() as folder:
            scripts = {"pkg_config": "exit 1", "apt_cache": "", "dpkg_query": "exit 1", "id": "echo 0",
                       "apt_get": 'echo "$2" >>"$HOME/asked"; [ "$2" = update ]', **scripts}
            for name, text in scripts.items():
                path = Path(folder, name.replace("_", "-"))
                path.write_text(f"#!/bin/sh\n{text}\n")
                path.chmod(0o755)
            asked = Path(folder, "asked")
            asked.touch()
            done = subprocess.run([ROOT / "run"], env={"PATH": f"{folder}:/usr/bin:/bin", "HOME": folder},
                                  capture_output=True, text=True)
            self.assertEqual(done.returncode, 2)
            return done.stderr, asked.read_text().split()

    def assert_refused(self, expected, **scripts):
        said, asked = self.run_with(**scripts)
        self.assertIn("needs Wireshark 4.0 or later, and this system has 3.6.2.", said)
        self.assertIn("ppa:wireshark-dev/stable", said)
        self.assertEqual(asked, expected)

    def test_installed(self):
        self.assert_refused([], pkg_config="echo 3.6.2")

    def test_offered_by_apt(self):
        self.assert_refused([], apt_cache=CANDIDATE % "3.6.2-2")

    def test_known_only_after_an_update(self):
        self.assert_refused(["update"], apt_cache='[ -s "$HOME/asked" ] && ' + CANDIDATE % "3.6.2-2")

    def test_a_later_one_is_installed(self):
        for version in ("4.2.2-1.1build3", "10.0.0-1"):
            said, asked = self.run_with(apt_cache=CANDIDATE % version)
            self.assertNotIn("needs Wireshark", said)
            self.assertEqual(asked, ["update", "install"])
