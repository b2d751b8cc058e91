import re
import shlex
import shutil

from support import ROOT, ProgramTest


class Docs(ProgramTest):
    def test_the_tutorial_prints_what_it_says(self):
        shutil.copytree(ROOT / "examples", self.folder, dirs_exist_ok=True)
        steps = re.findall(r"^\$ stoa (.*)\n((?:[^$`\n].*\n)*)", (ROOT / "docs/tutorial.md").read_text(),
                           re.MULTILINE)
        self.assertGreater(len(steps), 5)
        for command, output in steps:
            words = [*shlex.split(command), "--threads", 1]
            fails = output.startswith("this fact is neither")
            printed = self.refusal(1, *words) if fails else self.stoa(*words)
            self.assertEqual(printed.replace("\r", ""), output)

    def test_links_lead_somewhere(self):
        for page in [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]:
            for path, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text()):
                target = page.parent / path if path else page
                self.assertTrue(target.exists(), (page.name, path))
                if anchor:
                    headings = re.findall(r"^#+ (.*)", target.read_text().lower(), re.MULTILINE)
                    self.assertIn(anchor, [re.sub(r"[^\w -]", "",
                                                  text).replace(" ", "-") for text in headings], page.name)
