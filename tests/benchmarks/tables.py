"""The Members table with 50,000 rows, beside Qt's own table widget holding the same cells.

Run as `python -m tests.benchmarks.tables`. Times are CPU time, and include painting.
"""

import os
import time

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

from types import SimpleNamespace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QTableWidget, QTableWidgetItem

from trussrel_gui.model.templates import Template, make_bridge
from trussrel_gui.ui.document import Document, Selection
from trussrel_gui.ui.grid.inspector import Inspector
from trussrel_gui.ui.grid.page import GridPage
from trussrel_gui.ui.grid.tables.items import Members

SPANS, SCROLLS = 782, 30


def milliseconds(work):
    start = time.process_time()
    work()
    QApplication.processEvents()
    return 1000 * (time.process_time() - start)


def scroll(view):
    for step in range(SCROLLS):
        view.verticalScrollBar().setValue(1500 * step)
        view.viewport().repaint()


def shown(widget):
    widget.resize(1100, 300)
    widget.show()
    return widget


def main():
    _application = QApplication([])
    template = Template(span=64.0, panels=16, depth=8.0, spans=SPANS)
    document, made = Document(), SimpleNamespace()
    print(f"Template: {milliseconds(lambda: document.reset(make_bridge(template))):.0f} ms")
    print(f"{len(document.project.members):,} members")
    _inspector = shown(Inspector(document))
    opening = milliseconds(lambda: setattr(made, "page", shown(GridPage(Members, SimpleNamespace(document=document)))))
    page, grid = made.page, made.page.grid
    texts = [[grid.text(row, column) for column in range(grid.columnCount())] for row in range(grid.rowCount())]
    peer = QTableWidget(len(texts), len(texts[0]))

    def fill_peer():
        for row, line in enumerate(texts):
            for column, text in enumerate(line):
                peer.setItem(row, column, QTableWidgetItem(text))
        shown(peer)

    print(f"Open: {opening:.0f} ms; QTableWidget {milliseconds(fill_peer):.0f} ms")
    frames = [milliseconds(lambda view=view: scroll(view)) / SCROLLS for view in (page.view, peer)]
    print(f"Scroll, a frame: {frames[0]:.1f} ms; QTableWidget {frames[1]:.1f} ms")
    down = Qt.SortOrder.DescendingOrder
    sorts = [milliseconds(lambda view=view: view.sortByColumn(0, down)) for view in (page.view, peer)]
    print(f"Sort by name: {sorts[0]:.0f} ms; QTableWidget {sorts[1]:.0f} ms")
    peer.hide()
    factor = [spec.key for spec in grid.specs].index("K")
    every_other = frozenset(member.id for member in document.project.members[::2])
    for name, work in {
        "Select one": lambda: page.view.setCurrentIndex(grid.index(5, factor)),
        "Edit one cell": lambda: grid.put_texts({(5, factor): "0.9"}),
        "Filter": lambda: grid.set_filter("diagonals", None),
        "Clear the filter": lambda: grid.set_filter("", None),
        "Select every other member on the drawing": lambda: document.select(Selection(members=every_other)),
        "Select all": page.view.selectAll,
        "Edit a column in all rows": lambda: grid.put_texts({(row, factor): "0.8" for row in range(len(texts))}),
        "Undo": document.undo_stack.undo,
        "Copy all": page.view.copy,
        "Paste all": page.view.paste,
    }.items():
        print(f"{name}: {milliseconds(work):.0f} ms", flush=True)


if __name__ == "__main__":
    main()
