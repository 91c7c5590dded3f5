"""Hands a named tuple of numbers and arrays to the kernels as a single pointer.

numba would pass each array as seven arguments and count references to it at every call. Here the tuple becomes a
table of addresses, and `w.force[i]` compiles to two loads, which is several times faster to compile and to run.
"""

import operator
from typing import Any

import numpy as np
from numba import from_dtype, types
from numba.core.typing.templates import AttributeTemplate
from numba.extending import infer_getattr, intrinsic, lower_getattr_generic, models, register_model

from trussrel_gui.arrays import Floats, Ints
from trussrel_gui.mechanics.nonlinear.kernels.layout import STATE

_POINTER: Any = types.CPointer  # type: ignore[attr-defined, unused-ignore]
_KINDS = {
    Any: from_dtype(STATE),
    bool: types.boolean,
    int: types.int64,
    float: types.float64,
    Floats: _POINTER(types.float64),
    Ints: _POINTER(types.int64),
}


def packed(record: Any) -> Ints:
    """The table, which is valid only while `record` lives."""
    table = np.zeros(len(record), np.int64)
    for place, ((name, kind), value) in enumerate(zip(record.__annotations__.items(), record, strict=True)):
        if kind is float:
            table.view(np.float64)[place] = value
        elif kind is int or kind is bool:
            table[place] = operator.index(value)
        elif kind is Any:
            table[place] = value.base.ctypes.data
        elif value.dtype == (np.float64 if kind is Floats else np.int64) and value.flags.c_contiguous:
            table[place] = value.ctypes.data
        else:
            raise TypeError(f"{name} is not laid out as the kernels expect")
    return table


class _Table(types.Type):
    def __init__(self, layout: Any) -> None:
        super().__init__(f"{layout.__name__}Table")
        self.fields = {name: (place, _KINDS[kind]) for place, (name, kind) in enumerate(layout.__annotations__.items())}


register_model(_Table)(models.OpaqueModel)


@infer_getattr
class _Fields(AttributeTemplate):
    key = _Table

    def generic_resolve(self, table: _Table, name: str) -> Any:
        return table.fields[name][1] if name in table.fields else None


@lower_getattr_generic(_Table)
def _load_field(context: Any, builder: Any, table: _Table, value: Any, name: str) -> Any:
    place, kind = table.fields[name]
    word = context.get_value_type(types.int64)
    stored = word if kind == types.boolean else context.get_value_type(kind)
    address = builder.gep(builder.bitcast(value, word.as_pointer()), [word(place)], inbounds=True)
    field = builder.load(builder.bitcast(address, stored.as_pointer()))
    field.set_metadata("invariant.load", builder.module.add_metadata([]))
    return builder.icmp_signed("!=", field, word(0)) if kind == types.boolean else field


def _unpacked(_typing: Any, table: Any, layout: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(table)(context, builder, arguments[0]).data
        return builder.bitcast(data, context.get_value_type(signature.return_type))

    return _Table(layout.instance_class)(table, layout), generate


# In compiled code, `unpacked(table, Work)` reads like the `Work` that was packed.
unpacked: Any = intrinsic(_unpacked)
