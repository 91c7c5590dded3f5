import re
from pathlib import Path

import pytest

from trussrel_gui.model.loads import DeckLoad, LoadCase, Roadway, Vehicle
from trussrel_gui.model.project import Job, Project
from trussrel_gui.model.scatter import Scatter
from trussrel_gui.model.structure import Material, Member, Node, Section
from trussrel_gui.model.tendons import Tendon
from trussrel_gui.studies.catalogue import study_for, types_by_topic

ROOT = Path(__file__).parent.parent
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]
TYPES = [kind for kinds in types_by_topic().values() for kind in kinds]


def text_of(path):
    return path.read_text(encoding="utf-8")


def leads_somewhere(link, page):
    name, _, anchor = link.partition("#")
    target = page.parent / name if name else page
    if not (anchor and target.is_file()):
        return target.exists()
    headings = re.findall(r"^#+ (.*)", text_of(target), re.MULTILINE)
    return anchor in (re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings)


def test_every_link_leads_somewhere():
    links = [(link, page) for page in PAGES for link in re.findall(r"\]\((?!https?:)([^)\s]+)\)", text_of(page))]
    assert len(links) > 100
    assert [(page.name, link) for link, page in links if not leads_somewhere(link, page)] == []


def test_f1_finds_every_page_that_the_window_names():
    source = "".join(map(text_of, (ROOT / "trussrel_gui").rglob("*.py")))
    named = set(re.findall(r'"([\w/-]+\.md(?:#[\w-]+)?)"', source)) | {study_for(kind).manual for kind in TYPES}
    assert [link for link in sorted(named - {"README.md"}) if not leads_somewhere(link, DOCS / "window.md")] == []


def test_the_readme_lists_every_page():
    readme = text_of(ROOT / "README.md")
    assert [page.name for page in PAGES[1:] if page.relative_to(ROOT).as_posix() not in readme] == []


@pytest.mark.parametrize("kind", TYPES)
def test_a_study_is_in_the_file_format(kind):
    assert f"`{kind}`" in text_of(DOCS / "file-format.md")


def test_every_key_of_the_file_is_described():
    records = (Project, Job, Node, Member, Material, Section, Tendon, LoadCase, DeckLoad, Vehicle, Roadway, Scatter)
    page = text_of(DOCS / "file-format.md")
    assert [key for record in records for key in record.model_fields if f"`{key}`" not in page] == []
