"""Places the vertices of a tree in the plane, with no edge crossing another."""

import cmath
import math

ROUNDS = 60


def neighbours_of(parents: list[int]) -> list[list[int]]:
    neighbours: list[list[int]] = [[] for _ in parents]
    for v, parent in enumerate(parents):
        if parent >= 0:
            neighbours[v].append(parent)
            neighbours[parent].append(v)
    return neighbours


def branch(neighbours: list[list[int]], start: int, away_from: int) -> dict[int, int]:
    """The vertices on start's side of an edge, each with its distance from start."""
    distance = {start: 0}
    queue = [start]
    for v in queue:
        for w in neighbours[v]:
            if w != away_from and w not in distance:
                distance[w] = distance[v] + 1
                queue.append(w)
    return distance


def fan_out(neighbours: list[list[int]], centre: int) -> list[complex]:
    """Gives each branch a wedge of its own, as wide as its share of the vertices."""
    points = [0j] * len(neighbours)
    wedges = [(centre, -1, 0.0, math.tau)]
    for v, previous, angle, width in wedges:
        sizes = {w: len(branch(neighbours, w, v)) for w in neighbours[v] if w != previous}
        for w, size in sizes.items():
            share = width * size / sum(sizes.values())
            points[w] = points[v] + cmath.rect(1, angle + share / 2)
            wedges.append((w, v, angle, share))
            angle += share
    return points


def crosses(a: complex, b: complex, c: complex, d: complex) -> bool:
    def separates(start: complex, end: complex, one: complex, other: complex) -> bool:
        return ((one - start) / (end - start)).imag * ((other - start) / (end - start)).imag < 0

    return separates(a, b, c, d) and separates(c, d, a, b)


def gap_to_edge(point: complex, start: complex, end: complex) -> complex:
    along = ((point - start) / (end - start)).real
    return point - start - min(max(along, 0), 1) * (end - start)


def lay_out(parents: list[int]) -> list[complex]:
    """Starts from wedges, then lets vertices repel and edges pull, refusing moves that cross."""
    neighbours = neighbours_of(parents)
    vertices = range(len(parents))
    centre = min(vertices, key=lambda v: sum(branch(neighbours, v, -1).values()))
    points = fan_out(neighbours, centre)
    edges = [(v, parent) for v, parent in enumerate(parents) if parent >= 0]
    for turn in range(ROUNDS):
        stride = 0.4 * (1 - turn / ROUNDS) + 0.01
        for v in vertices:
            gaps = [points[v] - points[w] for w in vertices if w != v]
            force = sum(gap / abs(gap) ** 3 for gap in gaps)
            nearest = [
                gap_to_edge(points[v], points[a], points[b]) for a, b in edges if v not in (a, b)
            ]
            force += sum(0.5 * gap / abs(gap) ** 3 for gap in nearest if abs(gap) < 1)
            force += sum(
                (points[w] - points[v]) * abs(points[w] - points[v]) for w in neighbours[v]
            )
            moved = points[v] + force * min(0.15, stride / abs(force))
            if not any(
                crosses(moved, points[w], points[a], points[b])
                for w in neighbours[v]
                for a, b in edges
                if a not in (v, w) and b not in (v, w)
            ):
                points[v] = moved
    return points
