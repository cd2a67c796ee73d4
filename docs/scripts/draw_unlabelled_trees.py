"""Draws the 23 unlabelled trees on 8 vertices, in their order."""

import sys
from pathlib import Path

from families import open_family
from svg import BLUE, GREEN, GREY, Picture

N, PANELS_ACROSS, PANEL = 8, 6, complex(146, 150)
STEP, RADIUS = complex(19, 29), 5


def lay_out(parents: list[int], has_middle_edge: bool) -> list[complex]:
    """Each level is a row, with the leaves in preorder and each parent above its children."""
    tops = [0, N // 2] if has_middle_edge else [0]
    depths = [0] * N
    for vertex in range(N):
        depths[vertex] = 0 if vertex in tops else depths[parents[vertex]] + 1
    below = [[c for c in range(N) if parents[c] == v and c not in tops] for v in range(N)]
    leaves = [vertex for vertex in range(N) if not below[vertex]]
    across = [0.0] * N
    for vertex in reversed(range(N)):
        if children := below[vertex]:
            across[vertex] = (across[children[0]] + across[children[-1]]) / 2
        else:
            across[vertex] = leaves.index(vertex) - (len(leaves) - 1) / 2
    # Fewer leaves get more room.
    width = STEP.real * min(1.7, 6 / (len(leaves) - 1))
    return [complex(width * x, STEP.imag * y) for x, y in zip(across, depths, strict=True)]


def main() -> None:
    family = open_family(f"unlabelled_trees n={N}")
    rows = -(-family.count // PANELS_ACROSS)
    width, height = int(PANELS_ACROSS * PANEL.real), int(rows * PANEL.imag)
    picture = Picture(width, height, "The 23 unlabelled trees on 8 vertices, by rank")
    for rank in range(family.count):
        row, column = divmod(rank, PANELS_ACROSS)
        top = complex((column + 0.5) * PANEL.real, 42 + row * PANEL.imag)
        parents = family.unrank(rank)
        has_middle_edge = parents[N // 2] == 0 and 0 not in parents[N // 2 + 1 :]
        middle = [0, N // 2] if has_middle_edge else [0]
        points = [top + point for point in lay_out(parents, has_middle_edge)]
        for vertex in range(1, N):
            colour, thickness = (GREEN, 4.0) if vertex in middle else (GREY, 2.2)
            picture.line(points[vertex], points[parents[vertex]], colour, thickness)
        for vertex, point in enumerate(points):
            picture.disc(point, RADIUS, GREEN if vertex in middle else BLUE)
        picture.text(top - 24j, str(rank), size=16, bold=True)
    picture.save(Path(sys.argv[1]))


if __name__ == "__main__":
    main()
