"""Dialogs around a form or one field. They stay open on a refusal and say why, so that nothing typed is lost."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QScrollArea, QVBoxLayout, QWidget

from trussrel_gui.errors import InputError
from trussrel_gui.model.fields import FieldSpec
from trussrel_gui.ui.forms.cells import Context, file_form
from trussrel_gui.ui.forms.editors import editor_for
from trussrel_gui.ui.forms.notice import Notice
from trussrel_gui.ui.widgets import column, fit_to_screen, holding, label, scrolling


def scrolled(content: QWidget) -> QScrollArea:
    """The content at the top of an area that scrolls when it must."""
    page = holding(column(content, None))
    page.setContentsMargins(0, 0, 4, 0)
    return scrolling(page)


class FormDialog(QDialog):
    """OK calls `apply`, and closes unless that raises `InputError`. It deletes itself when closed."""

    def __init__(
        self, title: str, content: QWidget, apply: Callable[[], Any], parent: QWidget | None = None, about: str = ""
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.content, self._apply = content, apply
        self.notice = Notice()
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        self._about = label(about, "muted", wrap=True)
        if about:
            layout.addWidget(self._about)
        layout.addWidget(scrolled(content), 1)
        layout.addWidget(self.notice)
        layout.addWidget(self.buttons)
        # Qt would ignore a size hint, because the label wraps.
        content.ensurePolished()
        wanted = content.sizeHint()
        width = min(max(wanted.width() + 60, 520), 900)
        height = wanted.height() + 100 + max(self._about.heightForWidth(width - 24), 0)
        fit_to_screen(self, width, min(max(height, 280), 640))

    def accept(self) -> None:
        try:
            self._apply()
        except InputError as error:
            self.notice.say(str(error))
        else:
            super().accept()


class FieldDialog(FormDialog):
    def __init__(
        self,
        title: str,
        spec: FieldSpec,
        value: Any,
        context: Context,
        store: Callable[[Any], Any],
        parent: QWidget | None = None,
    ) -> None:
        editor = editor_for(spec, context)
        editor.set_value(file_form(value))
        super().__init__(title, editor, lambda: store(editor.value()), parent, spec.meta.help)
        self.editor = editor
