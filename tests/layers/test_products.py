"""The integer products against NumPy's."""

import os
import re
import subprocess
import sys

import llvmlite.binding as llvm
import numpy as np
import pytest
from llvmlite import ir
from thinc.api import Adam, Model

from spacy_depconst import DepconstError, jit
from spacy_depconst.layers.products import (
    Packed,
    matrices,
    outer,
    product,
)

needs_avx2 = pytest.mark.skipif(not jit.has_feature("avx2"), reason="needs AVX2")
either_bits = pytest.mark.parametrize("bits", [7, 8, 16])


def floats(rng, *shape):
    return rng.normal(size=shape).astype(np.float32)


@either_bits
def test_any_shapes_rows_and_runs_give_numpys_result_nearly(bits, interpreted):
    rng = np.random.default_rng(0)
    cases = []
    for _ in range(100):
        n_rows, depth, width, n_runs = rng.integers(1, (12, 220, 70, 4))
        left, stack = floats(rng, n_rows, depth), floats(rng, n_runs, depth, width)
        left *= 10 ** rng.uniform(-6, 6, (n_rows, 1))
        run_of = np.sort(rng.integers(n_runs, size=rng.integers(120)))
        rows = rng.integers(n_rows, size=len(run_of), dtype=np.int32)
        bounds = run_of.searchsorted(np.arange(n_runs + 1)).astype(np.int32)
        wanted = np.einsum("ik,ikj->ij", left[rows], stack[run_of])
        sizes = np.abs(left[rows]).max(axis=1, keepdims=True) * np.abs(stack[run_of]).max(axis=1)
        allowed = sizes * depth**0.5 * {7: 4e-2, 8: 2e-2, 16: 5e-4}[bits]
        for right in (stack, Packed(stack, bits)):
            found = product(left, right, rows, bounds)
            assert found.shape == wanted.shape
            assert (np.abs(found - wanted) <= allowed).all()
        cases.append(((left, right, rows, bounds), found))
    interpreted()
    assert all(np.array_equal(product(*arguments), found) for arguments, found in cases)


def test_the_products_of_training_are_good_to_two_digits():
    rng = np.random.default_rng(0)
    for _ in range(30):
        depth, n_rows, width = rng.integers((0, 1, 1), 90)
        left, right = floats(rng, depth, n_rows), floats(rng, depth, width)
        wanted = pytest.approx(left.T @ right, abs=0.06 * depth**0.5)
        assert outer(Model("layer", None, attrs={"bits": 8}), left, right) == wanted


def test_without_bounds_the_runs_are_equal():
    left, stack = np.ones((6, 3)), np.arange(3, dtype=np.float32)[:, None, None] * np.ones((3, 1))
    for right in (stack, Packed(stack)):
        assert product(left, right).ravel() == pytest.approx([0, 0, 3, 3, 6, 6], abs=1e-3)
    with pytest.raises(ValueError, match="bounds"):
        product(left[:5], Packed(stack))


@either_bits
@pytest.mark.parametrize("depth", [1, 2, 17, 5000])
@pytest.mark.parametrize("value", [0, -3, 1e-30, 1e15])
def test_no_sum_overflows(depth, value, bits, interpreted):
    left, stack = np.full((5, depth), value, np.float32), np.ones((1, depth, 2), np.float32)
    found = product(left, Packed(stack, bits))
    assert found == pytest.approx(left @ stack[0], rel=0.1 if bits == 7 else 0.01, abs=1e-18)
    interpreted()
    assert np.array_equal(product(left, Packed(stack, bits)), found)


def test_a_rows_result_is_the_same_in_any_batch():
    rng = np.random.default_rng(0)
    left, right = floats(rng, 11, 40), Packed(floats(rng, 1, 40, 50))
    assert (product(left, right) == np.vstack([product(row[None], right) for row in left])).all()


def test_vectors_of_another_width_are_refused():
    with pytest.raises(DepconstError, match=r"width 4.*has 5"):
        product(np.ones((1, 5), np.float32), Packed(np.ones((1, 4, 1), np.float32)))


def test_packed_weights_follow_the_parameter_and_are_not_saved():
    model = Model("layer", None, params={"W": np.ones((2, 2), np.float32)})
    saved = model.to_bytes()

    def total():
        return product(np.ones((1, 2), np.float32), matrices(model, "W", is_train=False)).sum()

    assert total() == pytest.approx(4, abs=1e-3)
    assert model.to_bytes() == saved
    model.set_grad("W", np.ones((2, 2), np.float32))
    model.finish_update(Adam(0.5, L2=0))
    assert total() == pytest.approx(2, abs=1e-2)
    assert model.from_bytes(saved) and total() == pytest.approx(4, abs=1e-3)


needs_vnni = pytest.mark.skipif(not jit.has_feature("avx512vnni"), reason="needs AVX-512 VNNI")


@pytest.mark.parametrize(
    "features",
    [
        "",
        pytest.param("+avx2", marks=needs_avx2),
        pytest.param("+avx2,+avx512f,+avx512bw", marks=needs_vnni),
    ],
)
def test_a_processor_with_narrower_vectors_gets_the_same_result(features, tmp_path):
    code = (
        "import numpy as np; from spacy_depconst.layers.products import Packed, jit, product;"
        "jit.start_compiling(); x = np.sin(np.arange(700, dtype='f')).reshape(7, 100);"
        "print(*np.ravel([product(x, Packed(x.T[None], bits)) for bits in (7, 8, 16)]).tolist())"
    )
    env = {**os.environ, "NUMBA_CPU_NAME": "generic", "NUMBA_CACHE_DIR": str(tmp_path)}
    env["NUMBA_CPU_FEATURES"] = features
    found = subprocess.check_output([sys.executable, "-c", code], env=env).split()
    x = np.sin(np.arange(700, dtype="f")).reshape(7, 100)
    wanted = [product(x, Packed(x.T[None], bits)) for bits in (7, 8, 16)]
    assert list(map(float, found)) == np.ravel(wanted).tolist()


def test_no_sum_of_16_bits_overflows_for_inputs_that_match_the_weights(interpreted):
    rng = np.random.default_rng(0)
    stack = floats(rng, 2, 200, 40) * (rng.random((2, 200, 40)) < np.linspace(0.02, 1, 40))
    stack[1] = np.sign(stack[1])
    left = np.vstack([*stack.transpose(0, 2, 1), *np.sign(stack).transpose(0, 2, 1)])
    left = np.vstack((left, -left))
    found = product(left, Packed(stack, 7))
    interpreted()
    assert np.array_equal(product(left, Packed(stack, 7)), found)


def in_plain_vectors(writer, name, result, *vectors):
    """Write one of the instructions as Intel defines it, so that any processor can run it."""
    b, is_vnni = writer.b, "vpdpbusd" in name
    n_terms, bits = (4, 8) if is_vnni else (2, result.element.width // 2)
    narrow = ir.VectorType(ir.IntType(bits), n_terms * result.count)
    wide = ir.VectorType(result.element, narrow.count)
    left, right = (b.bitcast(vector, narrow) for vector in vectors[-2:])
    products = b.mul((b.zext if bits == 8 else b.sext)(left, wide), b.sext(right, wide))
    total = vectors[0] if is_vnni else result(None)
    for k in range(n_terms):
        lanes = ir.VectorType(ir.IntType(32), result.count)([*range(k, narrow.count, n_terms)])
        total = b.add(total, b.shuffle_vector(products, products, lanes))
    return total


@needs_avx2
@pytest.mark.parametrize(
    ("features", "bits", "instruction"),
    [
        ("avxvnni", 7, "vpdpbusd.*ymm"),
        ("avx512bw", 7, "vpmaddubsw.*zmm"),
        ("avx512bw", 16, "vpmaddwd.*zmm"),
        ("avx512bw avx512vnni", 7, "vpdpbusd.*zmm"),
        ("avx512bw avx512vnni", 8, "vpdpbusd.*zmm"),
    ],
)
def test_the_product_for_other_processors(features, bits, instruction, monkeypatch):
    from spacy_depconst.layers import panels, tiles

    rng = np.random.default_rng(0)
    left, stack = floats(rng, 63, 205), floats(rng, 1, 205, 45)
    wanted, flags = product(left, Packed(stack, bits)), features.split()
    method = tiles.FOURS if "vnni" in features else tiles.HALVES if bits == 7 else tiles.PAIRS
    module = llvm.parse_assembly(tiles.write_module(method, 16 if "512" in features else 8))
    machine = llvm.Target.from_default_triple().create_target_machine("", "+" + ",+".join(flags))
    assert re.search(instruction, machine.emit_assembly(module))
    for user in (panels, tiles):
        monkeypatch.setattr(user, "FEATURES", {*flags, *["vnni"] * ("vnni" in features)})
    monkeypatch.setattr(panels, "address_of", tiles.address_of.__wrapped__)
    monkeypatch.setattr(tiles._Writer, "call", in_plain_vectors)
    assert np.array_equal(product(left, Packed(stack, bits)), wanted)
