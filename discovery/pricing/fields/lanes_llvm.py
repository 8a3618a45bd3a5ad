"""The functions of `lanes` as LLVM's vector instructions, through numba's low-level interface.

LLVM maps the vectors onto whatever registers the processor has.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable

from discovery.core.blocks import WIDTH
from discovery.core.kernels import uses_internals
from discovery.pricing.fields import lanes

_VECTOR = ir.VectorType(ir.FloatType(), WIDTH)
_FUSE = ("contract",)
"""Lets LLVM fuse a product and a sum into one instruction."""


class _LanesType(types.Type):  # type: ignore[misc]
    pass


_LANES = _LanesType("lanes")
register_model(_LanesType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR))


def _define(function: Any, result: Any, takes: tuple[Any, ...], emit: Callable[..., Any]) -> None:
    """Tell numba a function's types, and that `emit` writes its LLVM code."""

    def typer(a: Any, b: Any = None, c: Any = None) -> Any:
        given = [argument for argument in (a, b, c) if argument is not None]
        fits = len(given) == len(takes) and all(map(isinstance, given, takes))
        return result if fits and uses_internals() else None

    # numba reads the number of arguments from the signature.
    exact = [lambda a: typer(a), lambda a, b: typer(a, b), lambda a, b, c: typer(a, b, c)]
    type_callable(function)(lambda _: exact[len(takes) - 1])
    lower_builtin(function, *takes)(emit)


def _lanewise(function: Any, arity: int, emit: Callable[..., Any]) -> None:
    """Define a function of lanes whose code needs only LLVM's builder and the arguments."""

    def emit_call(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return emit(builder, *args)

    _define(function, _LANES, (_LanesType,) * arity, emit_call)


def _call(builder: Any, name: str, result: Any, *args: Any, flags: tuple[str, ...] = ()) -> Any:
    kind = ir.FunctionType(result, [argument.type for argument in args])
    function = cgutils.get_or_insert_function(builder.module, kind, f"llvm.{name}.v{WIDTH}f32")
    return builder.call(function, args, fastmath=flags)


def _address(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    kind = signature.args[0]
    array = context.make_array(kind)(context, builder, args[0])
    row = context.cast(builder, args[1], signature.args[1], types.intp)
    rows = builder.bitcast(array.data, _VECTOR.as_pointer())
    return builder.gep(rows, [row], source_etype=_VECTOR)


def _emit_load(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    return builder.load(_address(context, builder, signature, args), align=4, typ=_VECTOR)


def _emit_store(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    builder.store(args[2], _address(context, builder, signature, args), align=4)
    return context.get_dummy_value()


def _emit_broadcast(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    number = context.cast(builder, args[0], signature.args[0], types.float32)
    first = builder.insert_element(_VECTOR(None), number, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), WIDTH)(None))


def _emit_total(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    zero = ir.FloatType()(-0.0)
    return _call(builder, "vector.reduce.fadd", zero.type, zero, args[0], flags=("reassoc",))


_PLACE = (types.Array, types.Integer)
_define(lanes.load, _LANES, _PLACE, _emit_load)
_define(lanes.store, types.none, (*_PLACE, _LanesType), _emit_store)
_define(lanes.broadcast, _LANES, (types.Number,), _emit_broadcast)
_define(lanes.total, types.float32, (_LanesType,), _emit_total)
_lanewise(operator.add, 2, lambda b, x, y: b.fadd(x, y, flags=_FUSE))
_lanewise(operator.iadd, 2, lambda b, x, y: b.fadd(x, y, flags=_FUSE))
_lanewise(operator.sub, 2, lambda b, x, y: b.fsub(x, y, flags=_FUSE))
_lanewise(operator.mul, 2, lambda b, x, y: b.fmul(x, y, flags=_FUSE))
_lanewise(lanes.maximum, 2, lambda b, x, y: b.select(b.fcmp_ordered(">", x, y), x, y))
_lanewise(lanes.minimum, 2, lambda b, x, y: b.select(b.fcmp_ordered("<", x, y), x, y))
_lanewise(lanes.absolute, 1, lambda b, x: _call(b, "fabs", _VECTOR, x))
_lanewise(
    lanes.where_positive,
    3,
    lambda b, t, x, y: b.select(b.fcmp_ordered(">", t, _VECTOR(None)), x, y),
)
