"""Whole bridges from a few numbers: `make_bridge(Template(kind="pratt", span=64.0, panels=16, depth=8.0))`."""

from trussrel_gui.model.templates.bridge import bare_truss, make_bridge, sized_bridge
from trussrel_gui.model.templates.template import KINDS, Kind, Template

__all__ = ["KINDS", "Kind", "Template", "bare_truss", "make_bridge", "sized_bridge"]
