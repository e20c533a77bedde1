# SPDX-License-Identifier: GPL-2.0-only
"""The manual's links, paths and diagrams match the repository."""

import re
import unittest
from pathlib import Path

from auo_panel.common.datasheets import DATASHEETS
from auo_panel.main import COMMANDS
from dev import sequence_diagram

TOP = Path(__file__).resolve().parents[3]
PAGES = [TOP / "README.md", *sorted(TOP.glob("Documentation/**/*.md"))]


def prose(page):
    return re.sub(r"^```.*?^```", "", page.read_text(), flags=re.MULTILINE | re.DOTALL)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    """Yield the file and the anchor of each link within the repository."""
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose(page)):
        yield (page.parent / file).resolve() if file else page, anchor


class Manual(unittest.TestCase):
    def test_every_link_has_a_target(self):
        broken = [f"{page.relative_to(TOP)}: {target.name}#{anchor}"
                  for page in PAGES for target, anchor in links(page)
                  if not target.exists() or anchor and anchor not in anchors(target)]
        self.assertFalse(broken, "\n".join(["", *broken]))

    def test_the_readme_links_to_every_page(self):
        linked = {target for target, _ in links(PAGES[0])}
        self.assertEqual(set(PAGES[1:]) - linked, set())

    def test_every_script_path_exists(self):
        # scripts/dtc is the kernel's.
        paths = {path for page in PAGES
                 for path in re.findall(r"`(scripts/(?!dtc)[\w./-]+)[` ]", page.read_text())}
        self.assertTrue(paths)
        self.assertEqual([path for path in paths if not (TOP / path).exists()], [])

    def test_the_diagrams_are_up_to_date(self):
        for sheet in DATASHEETS:
            with self.subTest(sheet.model):
                saved = sequence_diagram.path_of(sheet).read_text()
                self.assertEqual(saved, sequence_diagram.draw(sheet))
                self.assertCountEqual(re.findall(r">(T\d+):", saved),
                                      [limit.name for limit in sheet.limits.values()])

    def test_make_help_lists_every_target(self):
        phony = (TOP / "Makefile").read_text().partition(".PHONY:")[2].replace("\\", "").split()
        described = (TOP / "scripts/make-help.txt").read_text().split()
        self.assertIn("kunit", phony)
        self.assertEqual(set(phony) - set(described), {"help"})

    def test_the_manual_page_describes_every_command(self):
        page = (TOP / "scripts/packaging/auo-panel.1").read_text().replace("\\-", "-")
        self.assertCountEqual(re.findall(r"^\.SS (\S+)", page, re.MULTILINE), COMMANDS)
