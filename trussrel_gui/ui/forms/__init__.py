"""Editors that are made from a record's fields. They work on values in the file's form, in stored units."""

from trussrel_gui.ui.forms.cells import Context, file_form
from trussrel_gui.ui.forms.dialogs import FormDialog
from trussrel_gui.ui.forms.line_editors import QuantityEdit
from trussrel_gui.ui.forms.notice import Notice
from trussrel_gui.ui.forms.record_form import RecordForm

__all__ = ["Context", "FormDialog", "Notice", "QuantityEdit", "RecordForm", "file_form"]
