"""Draws trees that the library samples, from few leaves to many."""

import cmath
import ctypes
import math
import sys
from pathlib import Path

from svg import BLUE, GREEN, GREY, Picture
from tree_layout import lay_out, neighbours_of

VERTICES = 120
LEAF_COUNTS = (8, 44, 80, 108)
SEED = 1
PANEL = complex(240, 280)
MARGIN = 14


def sample(library: ctypes.CDLL, leaves: int) -> list[int]:
    def check(status: int) -> None:
        if status != 0:
            library.treerank_last_error.restype = ctypes.c_char_p
            raise RuntimeError(library.treerank_last_error().decode())

    size, word = ctypes.c_size_t, ctypes.c_uint64
    family, sampler = ctypes.c_void_p(), ctypes.c_void_p()
    parents = (ctypes.c_int32 * VERTICES)()
    check(
        library.treerank_trees_with_leaf_count(size(VERTICES), size(leaves), ctypes.byref(family))
    )
    check(library.treerank_sampler_new(family, word(SEED), word(0), ctypes.byref(sampler)))
    check(library.treerank_sampler_next(sampler, parents, size(VERTICES), size(1)))
    library.treerank_sampler_free(sampler)
    library.treerank_family_free(family)
    return list(parents)


def fit(points: list[complex], centre: complex) -> list[complex]:
    """Turns, scales and moves a drawing so that it fills a panel as well as it can."""

    def framed(degrees: int) -> tuple[float, list[complex]]:
        turned = [point * cmath.rect(1, math.radians(degrees)) for point in points]
        xs, ys = [point.real for point in turned], [point.imag for point in turned]
        low, high = complex(min(xs), min(ys)), complex(max(xs), max(ys))
        scale = min(
            (PANEL.real - 2 * MARGIN) / (high - low).real,
            (PANEL.imag - 2 * MARGIN) / (high - low).imag,
        )
        return scale, [centre + scale * (point - (low + high) / 2) for point in turned]

    return max(map(framed, range(0, 180, 5)), key=lambda option: option[0])[1]


def draw_tree(picture: Picture, parents: list[int], centre: complex) -> None:
    points = fit(lay_out(parents), centre)
    is_leaf = [len(adjacent) == 1 for adjacent in neighbours_of(parents)]
    for v, parent in enumerate(parents[1:], start=1):
        picture.line(points[v], points[parent], GREY, 0.9 if is_leaf[v] or is_leaf[parent] else 1.6)
    for point, leaf in zip(points, is_leaf, strict=True):
        picture.disc(point, 3.2 if leaf else 2.0, GREEN if leaf else BLUE)


def main() -> None:
    library = ctypes.CDLL(str(Path(sys.argv[1]).resolve()))
    title = f"Uniformly sampled trees on {VERTICES} vertices, from few leaves to many"
    picture = Picture(int(PANEL.real) * len(LEAF_COUNTS), int(PANEL.imag) + 36, title)
    for column, leaves in enumerate(LEAF_COUNTS):
        centre = PANEL / 2 + column * PANEL.real
        draw_tree(picture, sample(library, leaves), centre)
        picture.text(complex(centre.real, PANEL.imag + 14), f"{VERTICES} vertices, {leaves} leaves")
    picture.save(Path(sys.argv[2]))


if __name__ == "__main__":
    main()
