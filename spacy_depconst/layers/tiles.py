"""The integer product as LLVM vector code, which numba cannot derive.

It names the x86 instructions that multiply and add codes. Other processors never compile it:
their products are NumPy's. It takes a moment to compile, so each process makes it for its own
processor, and kernels call it by its address. That lets one kernel serve a family of processors.
"""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import product
from typing import Any

import llvmlite.binding as llvm
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from ..jit.compiler import FEATURES, PROCESSOR
from .rounding import PANEL, SPAN

#: A group is 32 bits of codes. Its products are summed as two of 16 bits, as four bytes by VNNI,
#: or as four bytes in two halves of 16 bits, which are added to the 32-bit sum after each span.
PAIRS, FOURS, HALVES = "pairs", "fours", "halves"
#: A panel serves so many rows while it is in the first cache.
_BLOCK = 48
_I32, _I64 = ir.IntType(32), ir.IntType(64)
_POINTER = _I32.as_pointer()
#: Codes, steps, rows, panels, output; the numbers of rows, of panels, and of a row's groups.
_SIGNATURE = ir.FunctionType(ir.VoidType(), [_POINTER] * 5 + [_I64] * 3)


@intrinsic
def call_product(typing, address, codes, steps, rows, panels, out):  # type: ignore[no-untyped-def]
    """Set out[i] to row rows[i] of a rounded matrix times one that is laid out.

    The arrays are C-contiguous, as `panels` makes them. No bound is checked.
    """

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        kinds = zip(signature.args[1:], values[1:])
        arrays = [context.make_array(kind)(context, builder, value) for kind, value in kinds]
        shapes = [cgutils.unpack_tuple(builder, array.shape) for array in arrays]
        pointers = [builder.bitcast(array.data, _POINTER) for array in arrays]
        function = builder.inttoptr(values[0], _SIGNATURE.as_pointer())
        builder.call(function, [*pointers, shapes[2][0], shapes[3][0], shapes[0][1]])

    return types.void(types.intp, codes, steps, rows, panels, out), generate


@cache
def address_of(method: str) -> int:
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    machine = llvm.Target.from_triple(llvm.get_process_triple()).create_target_machine(
        *PROCESSOR, codemodel="jitdefault", jit=True
    )
    source = write_module(method, 16 if "avx512bw" in FEATURES else 8)
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(source), machine)
    engine.finalize_object()
    address = engine.get_function_address("multiply")
    engine.detach()  # The code is never freed.
    return address


def write_module(method: str, n_lanes: int) -> str:
    module = ir.Module()
    _Writer(ir.Function(module, _SIGNATURE, "multiply"), method, n_lanes).write()
    return str(module)


class _Writer:
    """A tile is a panel's columns by as many rows as the registers can hold sums for."""

    def __init__(self, function: Any, method: str, n_lanes: int) -> None:
        self.b, self.arguments = ir.IRBuilder(function.append_basic_block()), function.args
        self.method, self.n_lanes = method, n_lanes
        self.heights = (8, 4, 2, 1) if n_lanes == 16 else (2, 1)
        self.columns = range(0, PANEL, n_lanes)
        self.sums, self.halves, self.bytes = (
            ir.VectorType(ir.IntType(bits), n_lanes * 32 // bits) for bits in (32, 16, 8)
        )
        self.floats = ir.VectorType(ir.FloatType(), n_lanes)

    def write(self) -> None:
        b, (*_, panels, _, n_rows, n_panels, n_groups) = self.b, self.arguments
        n_spans = b.udiv(b.add(n_groups, _I64(SPAN // 4 - 1)), _I64(SPAN // 4))
        depth = b.add(b.add(n_groups, _I64(2)), n_spans if self.method == HALVES else _I64(0))

        def block(first: Any) -> None:
            end = self.least(b.add(first, _I64(_BLOCK)), n_rows)
            self.loop(_I64(0), b.mul(n_panels, _I64(PANEL)), PANEL, lambda j: strip(first, end, j))

        def strip(first: Any, end: Any, column: Any) -> None:
            panel = self.at(panels, b.mul(column, depth))
            for height in self.heights:
                stop = b.sub(end, b.urem(b.sub(end, first), _I64(height)))
                self.loop(first, stop, height, lambda i, h=height: self.tile(i, h, panel, column))
                first = stop

        self.loop(_I64(0), n_rows, _BLOCK, block)
        b.ret_void()

    def tile(self, first: Any, height: int, panel: Any, column: Any) -> None:
        b, (codes, steps, rows, _, out, _, n_panels, n_groups) = self.b, self.arguments
        places = [b.add(first, _I64(i)) for i in range(height)]
        sources = [b.sext(self.load(rows, place, _I32), _I64) for place in places]
        lefts = [self.at(codes, b.mul(source, n_groups)) for source in sources]
        for total, (i, j) in zip(self.totals(lefts, panel), product(range(height), self.columns)):
            values = b.fmul(b.sitofp(total, self.floats), self.load(panel, j, self.floats))
            values = b.fmul(values, self.repeat(self.load(steps, sources[i], ir.FloatType())))
            row = self.at(out, b.add(b.mul(places[i], b.mul(n_panels, _I64(PANEL))), column))
            b.store(values, b.bitcast(self.at(row, j), self.floats.as_pointer()), align=4)

    def totals(self, lefts: list[Any], panel: Any) -> list[Any]:
        """Return the 32-bit sums of a tile, row by row."""
        b, n_groups = self.b, self.arguments[-1]

        def starts(row: Any, kind: Any) -> list[Any]:
            return [self.load(row, j, kind) for j in self.columns] * len(lefts)

        def run(first: Any, end: Any, weights: Any, sums: list[Any]) -> list[Any]:
            def add_group(k: Any, row: Any, *sums: Any) -> list[Any]:
                parts = [self.load(row, j, self.sums) for j in self.columns]
                groups = [self.repeat(self.load(left, k, _I32)) for left in lefts]
                pairs = product(groups, parts)
                return [self.at(row, PANEL), *(self.add(s, *p) for s, p in zip(sums, pairs))]

            return self.loop(first, end, 1, add_group, [weights, *sums])

        def add_span(first: Any, row: Any, *totals: Any) -> list[Any]:
            end = self.least(b.add(first, _I64(SPAN // 4)), n_groups)
            row, *halves = run(first, end, self.at(row, PANEL), starts(row, self.halves))
            ones = self.halves([1] * self.halves.count)
            return [row, *(b.add(t, self.pairs(h, ones)) for t, h in zip(totals, halves))]

        weights, sums = self.at(panel, 2 * PANEL), starts(self.at(panel, PANEL), self.sums)
        if self.method == HALVES:
            return self.loop(_I64(0), n_groups, SPAN // 4, add_span, [weights, *sums])[1:]
        return run(_I64(0), n_groups, weights, sums)[1:]

    def add(self, total: Any, left: Any, right: Any) -> Any:
        """Add to each lane of a total the products of that lane's codes."""
        if self.method == FOURS:
            return self.call(f"avx512.vpdpbusd.{32 * self.n_lanes}", self.sums, total, left, right)
        kind = self.halves if self.method == PAIRS else self.bytes
        left, right = self.b.bitcast(left, kind), self.b.bitcast(right, kind)
        if self.method == PAIRS:
            return self.b.add(total, self.pairs(left, right))
        name = "avx2.pmadd.ub.sw" if self.n_lanes == 8 else "avx512.pmaddubs.w.512"
        return self.b.add(total, self.call(name, self.halves, left, right))

    def pairs(self, left: Any, right: Any) -> Any:
        name = "avx2.pmadd.wd" if self.n_lanes == 8 else "avx512.pmaddw.d.512"
        return self.call(name, self.sums, left, right)

    def call(self, name: str, result: Any, *vectors: Any) -> Any:
        kind = ir.FunctionType(result, [vector.type for vector in vectors])
        function = cgutils.get_or_insert_function(self.b.module, kind, f"llvm.x86.{name}")
        return self.b.call(function, vectors)

    def loop(self, first: Any, end: Any, step: int, body: Callable, values: Sequence = ()) -> list:
        """Write a loop whose body takes the index and some values, and returns their next ones."""
        b, before = self.b, self.b.block
        inside, after = b.append_basic_block(), b.append_basic_block()
        b.cbranch(b.icmp_signed("<", first, end), inside, after)
        b.position_at_end(inside)
        phis = [b.phi(value.type) for value in (first, *values)]
        following = body(*phis) or []
        following, last = [b.add(phis[0], _I64(step)), *following], b.block
        b.cbranch(b.icmp_signed("<", following[0], end), inside, after)
        b.position_at_end(after)
        results = [b.phi(phi.type) for phi in phis]
        for phi, result, old, new in zip(phis, results, (first, *values), following):
            for node in (phi, result):
                node.add_incoming(old, before)
                node.add_incoming(new, last)
        return results[1:]

    def least(self, one: Any, other: Any) -> Any:
        return self.b.select(self.b.icmp_signed("<", one, other), one, other)

    def at(self, data: Any, index: Any) -> Any:
        return self.b.gep(data, [_I64(index) if isinstance(index, int) else index])

    def load(self, data: Any, index: Any, kind: Any) -> Any:
        return self.b.load(self.b.bitcast(self.at(data, index), kind.as_pointer()), align=4)

    def repeat(self, value: Any) -> Any:
        vector = ir.VectorType(value.type, self.n_lanes)(None)
        vector = self.b.insert_element(vector, value, _I32(0))
        return self.b.shuffle_vector(vector, vector, self.sums([0] * self.n_lanes))
