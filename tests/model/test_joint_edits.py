"""No edit loses a joint or leaves one dangling."""

import pytest

from tests.bridges import triangle
from tests.joints import connection, gusset, joined_triangle, warren
from trussrel_gui.errors import InputError
from trussrel_gui.importers.options import Options
from trussrel_gui.importers.table_export import csv_paths, export_csv, export_workbook
from trussrel_gui.importers.table_import import import_tables, read_tables
from trussrel_gui.model import edits
from trussrel_gui.model.integrity import check_integrity
from trussrel_gui.model.project import by_id
from trussrel_gui.model.project_file import project_data, project_from_data


@pytest.fixture
def project():
    return edits.set_connection(warren(connections=[connection()]), "J", ["EB"])


def test_a_file_keeps_its_joints_and_refuses_an_unknown_one(project):
    assert project_from_data(project_data(project)) == project
    with pytest.raises(InputError, match='Member "AB" refers to connection "J"'):
        joined_triangle(connections=[])
    with pytest.raises(InputError, match='Node "B" refers to gusset "G"'):
        warren(gussets=[])


def test_renames_are_followed(project):
    for key, old in (("connections", "J"), ("gussets", "G"), ("materials", "plate"), ("nodes", "B")):
        project = edits.rename(project, key, old, f"new {old}")
    check_integrity(project)
    assert by_id(project.members)["EB"].connections == ("new J", "new J")
    assert by_id(project.nodes)["new B"].gusset == "new G"


@pytest.mark.parametrize(("key", "name"), [("connections", "J"), ("gussets", "G"), ("materials", "plate")])
def test_what_is_in_use_is_not_deleted(project, key, name):
    with pytest.raises(InputError, match="is used by"):
        edits.delete_items(project, **{key: [name]})


def test_a_split_leaves_the_connections_at_the_old_ends(project):
    pieces = [one for one in edits.split_member(project, "EB", (0.3, 0.6)).members if one.id == "EB" or "M" in one.id]
    assert [one.connections for one in pieces] == [("J", None), (None, None), (None, "J")]


def test_a_merge_hands_the_gusset_over_but_never_chooses_between_two(project):
    project = edits.add_items(project, "nodes", {"id": "near", "x": 8.001, "y": 0.0})
    assert by_id(edits.merge_nodes(project, {"B": "near"}).nodes)["near"].gusset == "G"
    project = edits.set_gusset(edits.add_items(project, "gussets", gusset(id="H")), "H", ["near"])
    with pytest.raises(InputError, match="different gussets"):
        edits.merge_nodes(project, {"B": "near"})


def test_a_copy_brings_its_joints_under_new_names_where_they_clash(project):
    after = edits.paste(joined_triangle(), edits.copy_part(project, members=["EB"]), (0.0, 0.0, 0.0))
    check_integrity(after)
    after = edits.paste(after, edits.copy_part(project, members=["EB"]), (50.0, 0.0, 0.0))
    assert by_id(after.connections)[after.members[-1].start_connection].rows == 5
    assert by_id(after.members)["AB"].connections == (None, "J")
    assert [node.gusset for node in after.nodes].count("G") == 2


def test_an_exported_workbook_brings_the_joints_back_and_bare_tables_say_that_they_cannot(project, tmp_path):
    export_workbook(project, tmp_path / "bridge.xlsx")
    assert import_tables(read_tables([tmp_path / "bridge.xlsx"]), Options()).project == project
    export_csv(project, tmp_path / "bridge.csv")
    imported = import_tables(read_tables(list(csv_paths(project, tmp_path / "bridge.csv").values())), Options())
    assert any("does not define the joint J and G" in note for note in imported.notes)
    export_csv(triangle(), tmp_path / "plain.csv")
    assert "onnection" not in (tmp_path / "plain-members.csv").read_text(encoding="utf-8-sig")
