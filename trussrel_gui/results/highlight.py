"""Which cells of a table are marked as failing, on the screen and in the workbook alike."""

from trussrel_gui.results.result import Column, Value

_BAD_ANSWERS = {"converged": False, "stable": False, "collapsed": True}


def fails(value: Value, column: Column) -> bool:
    if isinstance(value, bool):
        return value is _BAD_ANSWERS.get(column.key)
    if not isinstance(value, int | float):
        return False
    too_low = column.at_least is not None and value < column.at_least
    return too_low or (column.at_most is not None and value > column.at_most)
