import numpy as np

from spacy_depconst.doc.words import distinct, join_rows


def test_distinct_values_come_in_their_order_even_if_their_hashes_collide():
    rng = np.random.default_rng(0)
    for size in (0, 1, 7, 300):
        hashes = rng.integers(40, size=size).astype(np.uint64) << np.uint64(58)
        keys, positions = distinct(hashes)
        assert keys.tolist() == list(dict.fromkeys(hashes.tolist()))
        assert np.array_equal(keys[positions], hashes)


def test_rows_are_joined_with_no_copy_only_if_they_are_a_whole_array_in_order():
    whole = np.random.default_rng(0).random((6, 4), np.float32)
    assert join_rows([whole[:2], whole[2:2], whole[2:]]) is whole
    for parts in (
        [whole[2:], whole[:2]],
        [whole[:2], whole[2:5]],
        [whole[:3], whole[:3]],
        [whole[:3], whole[3:].copy()],
        [whole[:3, :2], whole[3:, :2]],
        [whole.reshape(4, 6)],
    ):
        assert np.array_equal(join_rows(parts), np.concatenate(parts))
