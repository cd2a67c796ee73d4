"""Draws the paper's nine-vertex tree on its way to a rank. The model supplies every number."""

import sys
from pathlib import Path

import reference
from svg import BLUE, GREEN, GREY, ORANGE, Picture, coordinates

TREE = [-1, 0, 1, 6, 0, 0, 1, 6, 3]
CODE = reference.theta_inverse(TREE)
LEAVES = [v for v, degree in enumerate(reference.degrees_of(TREE)) if degree == 1]
# The path from 8 to 0 runs along the top.
GRID = {8: 0, 3: 1, 6: 2, 1: 3, 0: 4, 7: 2 + 1j, 2: 3 + 1j, 4: 3.65 + 1j, 5: 4.35 + 1j}
SPACING = 72
RADIUS = 15
WIDTH = 880


def draw_arrow(picture: Picture, tail: complex, head: complex, colour: str) -> None:
    unit = (head - tail) / abs(head - tail)
    tip = head - unit * (RADIUS + 2)
    picture.line(tail, tip - 8 * unit, colour, 2)
    picture.arrowhead(tip, unit, colour)


def draw_arch(picture: Picture, tail: complex, head: complex) -> None:
    """The arrow that closes a cycle, above the path."""
    loop = tail == head
    heading = 0.5 + 0.87j if loop else -0.5 + 0.87j
    reach = 62 if loop else 48
    tip = head - heading * (RADIUS + 2)
    bends = (tail + reach * heading.conjugate(), head - reach * heading, tip - 8 * heading)
    picture.path(f"M{coordinates(tail)}C{' '.join(map(coordinates, bends))}", ORANGE, 2)
    picture.arrowhead(tip, heading, ORANGE)


def draw_graph(picture: Picture, origin: complex, targets: list[int], others: list[int]) -> None:
    """An arrow from each v to targets[v], highlighted where others[v] differs."""
    place = {v: origin + SPACING * cell for v, cell in GRID.items()}
    for v, target in enumerate(targets):
        if target < 0:
            continue
        if target == others[v]:
            draw_arrow(picture, place[v], place[target], GREY)
        elif place[target].real > place[v].real:
            draw_arrow(picture, place[v], place[target], ORANGE)
        else:
            draw_arch(picture, place[v], place[target])
    for v, centre in place.items():
        picture.disc(centre, RADIUS, GREEN if v in LEAVES else BLUE)
        picture.text(centre, str(v), "white", bold=True)


def draw_digits(picture: Picture, source: complex) -> None:
    by_first_use = list(dict.fromkeys(CODE))
    order = [by_first_use.index(v) for v in sorted(by_first_use)]
    blocks = [by_first_use.index(v) for v in CODE]
    subsets = reference.Subsets(len(TREE), len(LEAVES))
    orders = reference.Permutations(len(order))
    partitions = reference.SetPartitions(len(CODE), len(order))
    high, middle, low = subsets.rank(LEAVES), orders.rank(order), partitions.rank(blocks)
    digits = [
        ("subset: the leaves", LEAVES, GREEN, high, subsets.count),
        ("permutation: each inner vertex's block", order, BLUE, middle, orders.count),
        ("partition: each position's block", blocks, BLUE, low, partitions.count),
    ]
    bar = source + 22j
    picture.line(source, bar, GREY, 1.5)
    for column, (name, items, colour, rank, count) in enumerate(digits):
        top = complex(140 + 295 * column, bar.imag)
        picture.line(bar, top, GREY, 1.5)
        picture.line(top, top + 14j, GREY, 1.5)
        picture.arrowhead(top + 22j, 1j, GREY)
        picture.text(top + 40j, name, size=15)
        picture.text(top + 68j, str(items), colour, 20, bold=True)
        picture.text(top + 96j, f"rank {rank} of {count}")
    rank = reference.TreesWithLeafCount(len(TREE), len(LEAVES)).rank(TREE)
    formula = f"({high} × {orders.count} + {middle}) × {partitions.count} + {low} = {rank}"
    picture.text(complex(WIDTH / 2, bar.imag + 148), formula, ORANGE, 22, bold=True)


def main() -> None:
    picture = Picture(
        WIDTH, 420, "A tree, its code, and the subset, permutation and partition that give its rank"
    )
    function = [-1, *CODE, -1]
    draw_graph(picture, 40 + 92j, TREE, function)
    draw_graph(picture, 525 + 92j, function, TREE)
    picture.text(195 + 18j, "the tree", size=18, bold=True)
    picture.text(680 + 18j, "its code, as a function", size=18, bold=True)
    picture.text(195 + 206j, f"parents {TREE}")
    picture.text(680 + 206j, f"f(1), …, f({len(CODE)}) = {CODE}")
    draw_arrow(picture, 405 + 116j, 495 + 116j, GREY)
    draw_arrow(picture, 478 + 136j, 388 + 136j, GREY)
    picture.text(440 + 98j, "inverse", size=15)
    picture.text(440 + 156j, "Θ", size=18)
    draw_digits(picture, 680 + 224j)
    picture.save(Path(sys.argv[1]))


if __name__ == "__main__":
    main()
