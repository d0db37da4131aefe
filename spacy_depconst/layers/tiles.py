"""The innermost loop of the integer product, as LLVM vector code, which numba cannot derive.

It names the x86 instructions that multiply and add pairs of 16-bit codes (AVX2) or fours of
bytes (VNNI). Other processors never compile it: their products are NumPy's.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from ..jit.compiler import FEATURES
from .rounding import PANEL

_IS_WIDE = "avx512bw" in FEATURES
#: The lanes of a vector of sums, and the rows whose sums fit the registers.
_LANES, ROWS = (16, 8) if _IS_WIDE else (8, 2)
_PAIRS = "llvm.x86.avx512.pmaddw.d.512" if _IS_WIDE else "llvm.x86.avx2.pmadd.wd"
_FOURS = f"llvm.x86.avx512.vpdpbusd.{32 * _LANES}"
_COLUMNS = range(0, PANEL, _LANES)
_I32 = ir.IntType(32)
_SUMS, _FLOATS = ir.VectorType(_I32, _LANES), ir.VectorType(ir.FloatType(), _LANES)


class _Builder:
    """Codes are handled in groups of 32 bits, whether those hold two or four."""

    def __init__(self, builder: Any, has_bytes: bool) -> None:
        self.ir, self._has_bytes = builder, has_bytes

    def at(self, data: Any, index: Any, stride: Any = None) -> Any:
        index = ir.Constant(cgutils.intp_t, index) if isinstance(index, int) else index
        return self.ir.gep(data, [index if stride is None else self.ir.mul(index, stride)])

    def groups(self, array: Any) -> Any:
        return self.ir.bitcast(array.data, _I32.as_pointer())

    def load(self, pointer: Any, kind: Any) -> Any:
        return self.ir.load(self.ir.bitcast(pointer, kind.as_pointer()), align=4)

    def repeat(self, value: Any) -> Any:
        vector = ir.Constant(ir.VectorType(value.type, _LANES), None)
        vector = self.ir.insert_element(vector, value, _I32(0))
        return self.ir.shuffle_vector(vector, vector, _SUMS([0] * _LANES))

    def _call(self, name: str, *vectors: Any) -> Any:
        kind = ir.FunctionType(_SUMS, [vector.type for vector in vectors])
        return self.ir.call(cgutils.get_or_insert_function(self.ir.module, kind, name), vectors)

    def add_groups(self, total: Any, left: Any, right: Any) -> None:
        """Add to each lane of a total the products of that lane's codes."""
        if self._has_bytes:
            self.ir.store(self._call(_FOURS, self.ir.load(total), left, right), total)
        else:
            pairs = ir.VectorType(ir.IntType(16), 2 * _LANES)
            sums = self._call(_PAIRS, self.ir.bitcast(left, pairs), self.ir.bitcast(right, pairs))
            self.ir.store(self.ir.add(self.ir.load(total), sums), total)


def _fill_tile(b: _Builder, lefts: list[tuple[Any, Any, Any]], panel: Any, n_groups: Any) -> None:
    """Multiply rows, each given as (codes, step, output), by one panel."""
    steps, starts, codes = panel, b.at(panel, PANEL), b.at(panel, 2 * PANEL)
    sums = [
        [cgutils.alloca_once_value(b.ir, b.load(b.at(starts, j), _SUMS)) for j in _COLUMNS]
        for _ in lefts
    ]
    with cgutils.for_range(b.ir, n_groups) as loop:
        weights = b.at(codes, loop.index, n_groups.type(PANEL))
        parts = [b.load(b.at(weights, column), _SUMS) for column in _COLUMNS]
        for (inputs, _, _), totals in zip(lefts, sums):
            group = b.repeat(b.load(b.at(inputs, loop.index), _I32))
            for total, part in zip(totals, parts):
                b.add_groups(total, group, part)
    for (_, step, output), totals in zip(lefts, sums):
        for column, total in zip(_COLUMNS, totals):
            values = b.ir.sitofp(b.ir.load(total), _FLOATS)
            values = b.ir.fmul(values, b.load(b.at(steps, column), _FLOATS))
            values = b.ir.fmul(values, b.repeat(step))
            place = b.ir.bitcast(b.at(output, column), _FLOATS.as_pointer())
            b.ir.store(values, place, align=4)


def _make_tile(n_rows: int) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        b, (*arrays, at) = _Builder(builder, signature.args[0].dtype == types.uint8), values
        codes, steps, rows, panels, out = (
            context.make_array(kind)(context, builder, array)
            for kind, array in zip(signature.args, arrays)
        )
        n_panels, height, _ = cgutils.unpack_tuple(builder, panels.shape)
        width, n_groups = builder.mul(n_panels, at.type(PANEL)), builder.sub(height, at.type(2))
        last = builder.sub(rows.nitems, at.type(1))
        places = [builder.add(at, at.type(i)) for i in range(n_rows)]
        places = [builder.select(builder.icmp_signed("<", i, last), i, last) for i in places]
        sources = [builder.sext(builder.load(b.at(rows.data, i)), at.type) for i in places]
        with cgutils.for_range(builder, n_panels) as loop:
            column = builder.mul(loop.index, at.type(PANEL))
            lefts = [
                (
                    b.at(b.groups(codes), source, n_groups),
                    builder.load(b.at(steps.data, source)),
                    b.at(b.at(out.data, place, width), column),
                )
                for source, place in zip(sources, places)
            ]
            _fill_tile(b, lefts, b.at(panels.data, column, height), n_groups)

    def tile(typing, codes, steps, rows, panels, out, at):  # type: ignore[no-untyped-def]
        """Set out[i] to row rows[i] of the left times all panels, for some i from `at` on.

        A tile that would pass the last of `rows` repeats it. The arrays are C-contiguous, as
        `panels` makes them. No bound is checked.
        """
        return types.void(codes, steps, rows, panels, out, types.intp), generate

    return intrinsic(tile)


full_tile, row_tile = _make_tile(ROWS), _make_tile(1)
