"""That the docs, the samples and the layout say what the code does."""
import re

from harness import DATA, ROOT, TSHARK, Case
from pwslab import samples

# Each may include only itself and those before it.
LAYERS = ["plugin/base", "asn1", "reassembly", "plugin/content", "plugin/capture", "plugin/fapi", "plugin/handset",
          "plugin/logs", "plugin/timeline", "plugin/coverage", "plugin/rules", "plugin/phone",
          "plugin/extract", "plugin/report",
          "plugin/view", "plugin/taps", "cli"]
NEED_EPAN = {"reassembly", "plugin/capture", "plugin/fapi", "plugin/logs", "plugin/view", "plugin/taps"}


def first_column(page, pattern):
    rows = [line.split("|")[1] for line in (ROOT / "docs" / page).read_text().splitlines() if line.startswith("|")]
    return {name for row in rows for name in re.findall(f"`({pattern})`", row)}


class Project(Case):
    def test_docs_list_the_registered_names(self):
        fields = set(re.findall(r"^F\t[^\t]*\t(pws\.[^\t]*)", TSHARK.output(["-G", "fields"]), re.M))
        findings = {name.removeprefix("pws.finding.") for name in fields if name.startswith("pws.finding.")}
        preferences = set(re.findall(r"^#?(pws\.\w+):", TSHARK.output(["-G", "defaultprefs"]), re.M))
        dissectors = set(re.findall(r"\t(pws\.[\w.]+)(?:\t|$)", TSHARK.output(["-G", "protocols"]), re.M))
        self.assertEqual(first_column("findings.md", r"\w+"), findings)
        self.assertEqual({name for page in (ROOT / "docs").glob("*.md") for name in first_column(page, r"pws\.[\w.]+")},
                         {name for name in fields if ".finding." not in name} | preferences | dissectors)

    def test_the_manual_page_has_every_option(self):
        manual = (ROOT / "docs/pws-check.1").read_text().replace("\\-", "-")
        self.assertEqual(set(re.findall(r"--[a-z-]+", manual)),
                         set(re.findall(r"--[a-z-]+", self.check("--help").stdout.decode())))

    def test_samples_come_from_their_generator(self):
        for name, make in samples.SAMPLES.items():
            self.assertEqual((DATA / name).read_bytes(), make(), name)

    def test_includes_follow_the_flow(self):
        for rank, layer in enumerate(LAYERS):
            for path in (ROOT / layer).rglob("*.[ch]"):
                for name in re.findall(r'#include "(.*)"', path.read_text()):
                    if name == "plugin/compat.h":
                        self.assertIn(layer, NEED_EPAN, path)
                    else:
                        self.assertTrue(name.startswith(tuple(f"{each}/" for each in LAYERS[:rank + 1])), (path, name))
