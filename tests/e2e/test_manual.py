"""That the manual's commands print what it shows, and that its links and options exist."""
import re
import shlex
import shutil
import subprocess

from harness import BUILD, DATA, ROOT, TSHARK, Case

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def examples(page):
    """Each "$ command" of the page's console blocks, with the output below it."""
    for block in re.findall(r"^```console\n(.*?)^```", page.read_text(), re.M | re.S):
        for example in re.split(r"^\$ ", block.replace("\\\n", ""), flags=re.M)[1:]:
            yield example.split("\n", 1)


def pattern_of(shown):
    """A line of three dots stands for any lines."""
    return "".join(r"(?:.*\n)*?" if line == "...\n" else re.escape(line) for line in shown.splitlines(keepends=True))


def anchors(page):
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-")
            for heading in re.findall(r"^#+ (.*)", page.read_text(), re.M)}


class Manual(Case):
    def output_of(self, command):
        """In tshark's own folder, so that it can read what an earlier command wrote."""
        program, *arguments = shlex.split(command)
        if program == "tshark":
            for path in TSHARK.home.iterdir():
                TSHARK.own(path)
            return TSHARK.output(arguments)
        program = BUILD / "pws-check" if program in ("pws-check", "./run") else program
        done = subprocess.run([program, *arguments], cwd=TSHARK.home, capture_output=True, encoding="utf-8")
        self.assertEqual((done.returncode, done.stderr), (int(done.stdout.startswith("FAIL")), ""))
        return done.stdout

    def test_commands_print_what_is_shown(self):
        shutil.copytree(DATA, TSHARK.home / "testdata",
                        ignore=lambda _, names: [name for name in names if (DATA / name).is_dir()])
        cases = [(page, *example) for page in PAGES for example in examples(page)]
        self.assertLessEqual({"README", "wireshark", "no-alert", "ci", "ticket"}, {page.stem for page, *_ in cases})
        for page, command, shown in cases:
            with self.subTest(page=page.name, command=command):
                printed = self.output_of(command).expandtabs()
                if not re.fullmatch(pattern_of(shown), printed):
                    self.assertEqual(shown, printed)

    def test_links_lead_somewhere(self):
        for page in PAGES:
            for name, anchor in re.findall(r"\]\((?!https?:)([^#)]*)#?([^)]*)\)", page.read_text()):
                with self.subTest(page=page.name, link=f"{name}#{anchor}"):
                    target = page.parent / name if name else page
                    self.assertTrue(target.exists())
                    if anchor:
                        self.assertIn(anchor, anchors(target))

    def test_options_exist(self):
        """Also those of commands that cannot run here, such as a live capture."""
        known = set(re.findall(r"--[a-z-]+", self.check("--help").stdout.decode()))
        for page in PAGES:
            for line in re.findall(r"(?:pws-check|/run) --[^`|\n]*", page.read_text().replace("\\\n", "")):
                self.assertLessEqual(set(re.findall(r"--[a-z-]+", line)), known, page.name)
