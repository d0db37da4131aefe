"""Compiling the functions of `lanes` to LLVM's vectors, for any processor."""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable

from . import lanes
from .lanes import LANES

_I32 = ir.IntType(32)
_FLOATS, _INTEGERS = ir.VectorType(ir.FloatType(), LANES), ir.VectorType(_I32, LANES)


class _Vector(types.Type):
    def __init__(self) -> None:
        super().__init__("depconst_lanes")


@register_model(_Vector)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _FLOATS)


_VECTOR = _Vector()


def _define(function: Callable, result: Any, *kinds: Any, spare: Any = None) -> Callable:
    """Give a function its code. `spare` is the kind of a last argument that may be left out."""

    def fits(given: tuple[Any, ...]) -> bool:
        wanted = (*kinds, spare) if spare and len(given) > len(kinds) else kinds
        return len(given) == len(wanted) and all(map(isinstance, given, wanted))

    def typer(one: Any, two: Any = None, three: Any = None, four: Any = None) -> Any:
        return result if fits(tuple(filter(None, (one, two, three, four)))) else None

    def define(generate: Callable) -> Callable:
        type_callable(function)(lambda context: _with_arity(typer, len(kinds)))
        lower_builtin(function, *kinds)(generate)
        if spare:
            type_callable(function)(lambda context: _with_arity(typer, len(kinds) + 1))
            lower_builtin(function, *kinds, spare)(generate)
        return generate

    return define


def _with_arity(typer: Callable, n_arguments: int) -> Callable:
    """numba reads a typer's signature, and would pass on the defaults."""
    return (
        lambda a: typer(a),
        lambda a, b: typer(a, b),
        lambda a, b, c: typer(a, b, c),
        lambda a, b, c, d: typer(a, b, c, d),
    )[n_arguments - 1]


def _call(builder: Any, name: str, result: Any, *arguments: Any) -> Any:
    kind = ir.FunctionType(result, [argument.type for argument in arguments])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), arguments)


def _pick(builder: Any, vector: Any, places: list[int]) -> Any:
    return builder.shuffle_vector(vector, vector, _INTEGERS(places))


def _splat(builder: Any, value: Any) -> Any:
    empty = ir.Constant(ir.VectorType(value.type, LANES), None)
    return _pick(builder, builder.insert_element(empty, value, _I32(0)), [0] * LANES)


def _address(context: Any, builder: Any, kinds: Any, values: Any) -> Any:
    data = context.make_array(kinds[0])(context, builder, values[0]).data
    place = builder.gep(data, [context.cast(builder, values[1], kinds[1], types.intp)])
    element = context.get_data_type(kinds[0].dtype)
    return builder.bitcast(place, ir.VectorType(element, LANES).as_pointer())


def _count(context: Any, builder: Any, kinds: Any, values: Any, place: int) -> tuple[Any, Any]:
    """Return whether the count at a place among the arguments is all lanes, and its mask."""
    count = _I32(LANES)
    if len(values) > place:
        count = context.cast(builder, values[place], kinds[place], types.int32)
    mask = builder.icmp_signed("<", _INTEGERS(list(range(LANES))), _splat(builder, count))
    return builder.icmp_signed(">=", count, _I32(LANES)), mask


@_define(lanes.load, _VECTOR, types.Array, types.Integer, spare=types.Integer)
def _load(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    address = _address(context, builder, signature.args, values)
    is_whole, mask = _count(context, builder, signature.args, values, 2)
    result = cgutils.alloca_once(builder, _FLOATS)
    with builder.if_else(is_whole, likely=True) as (whole, part):
        with whole:
            builder.store(builder.load(address, align=1), result)
        with part:
            name = f"llvm.masked.load.v{LANES}f32.p0"
            some = _call(builder, name, _FLOATS, address, _I32(1), mask, _FLOATS(None))
            builder.store(some, result)
    return builder.load(result)


@_define(lanes.store, types.none, types.Array, types.Integer, _Vector, spare=types.Integer)
def _store(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    address, vector = _address(context, builder, signature.args, values), values[2]
    kind, name = signature.args[0].dtype, "f32"
    if kind != types.float32:
        vector = builder.fptosi(vector, _INTEGERS)
        vector = builder.add(vector, _INTEGERS([128 * (kind == types.uint8)] * LANES))
        vector = builder.trunc(vector, ir.VectorType(ir.IntType(kind.bitwidth), LANES))
        name = f"i{kind.bitwidth}"
    is_whole, mask = _count(context, builder, signature.args, values, 3)
    with builder.if_else(is_whole, likely=True) as (whole, part):
        with whole:
            builder.store(vector, address, align=1)
        with part:
            name = f"llvm.masked.store.v{LANES}{name}.p0"
            _call(builder, name, ir.VoidType(), vector, address, _I32(1), mask)
    return context.get_dummy_value()


@_define(lanes.repeat, _VECTOR, types.Number)
def _repeat(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return _splat(builder, context.cast(builder, values[0], signature.args[0], types.float32))


def _choose(builder: Any, comparison: str, one: Any, other: Any) -> Any:
    return builder.select(builder.fcmp_ordered(comparison, one, other), one, other)


@_define(lanes.largest, types.float32, _Vector)
def _largest(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    (vector,) = values
    for gap in (8, 4, 2, 1):
        vector = _choose(
            builder, ">", vector, _pick(builder, vector, [i ^ gap for i in range(LANES)])
        )
    return builder.extract_element(vector, _I32(0))


@_define(lanes.swapped, _VECTOR, _Vector, types.Integer)
def _swapped(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    """LLVM makes one shuffle of these moves."""
    vector, gap = values[0], context.cast(builder, values[1], signature.args[1], types.int32)
    result = vector
    for lane in map(_I32, range(LANES)):
        value = builder.extract_element(vector, builder.xor(lane, gap))
        result = builder.insert_element(result, value, lane)
    return result


def _define_binary(function: Callable, make: Callable) -> None:
    _define(function, _VECTOR, _Vector, _Vector)(lambda _, builder, __, pair: make(builder, *pair))


_define_binary(lanes.larger, lambda builder, *pair: _choose(builder, ">", *pair))
_define_binary(lanes.smaller, lambda builder, *pair: _choose(builder, "<", *pair))
_define_binary(operator.add, ir.IRBuilder.fadd)
_define_binary(operator.sub, ir.IRBuilder.fsub)
_define_binary(operator.mul, ir.IRBuilder.fmul)
_define_binary(operator.truediv, ir.IRBuilder.fdiv)
