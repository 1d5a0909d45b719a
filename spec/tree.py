"""The nodes, and the entries and interior lists of the leaves."""

from __future__ import annotations

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from cursor import Cursor, require
from exact_geometry import Box, Segment
from features import VERTEX_MASK, Features
from sections import LISTS, NODES, SUB_ROOTS, Sections
from vertices import Vertices

POINT_LEAF, HAS_RECORD, HOLE_STARTS_HERE, SOLE_PART = (1 << bit for bit in (4, 5, 6, 7))
RING, CORNER_INSIDE, STARTS_HOLE = (1 << bit for bit in (48, 50, 51))
LONG_COUNTS = 1 << 31

# An entry as a record holds it: the ordinal, the run, the box in steps, and whether it is clipped.
StoredEntry = tuple[int, int, tuple[int, ...], bool]


class Node(NamedTuple):
    x: Fraction
    y: Fraction
    size: Fraction
    link: int
    first: int
    end: int

    def target(self) -> int:
        """The index of the first child, or the offset of the record. Bit 63 is a flag, and no part of it."""
        return self.link >> 8 & (1 << 55) - 1

    def closed_cell(self) -> Box:
        return Box(self.x, self.y, self.x + self.size, self.y + self.size)

    def cell_meets(self, box: Box) -> bool:
        return self.closed_cell().meets(box) and box.west < self.x + self.size and box.south < self.y + self.size

    def cell_is_strictly_within(self, box: Box) -> bool:
        cell = self.closed_cell()
        return box.west < cell.west and box.south < cell.south and cell.east <= box.east and cell.north <= box.north

    def parts_at_home(self) -> range:
        """Starts at `first` even when it is empty, because marks are found by that."""
        return range(self.first, self.first if self.link & SOLE_PART else self.end)


class Entry(NamedTuple):
    ordinal: int
    run: int
    box: Box
    clipped: bool


def plain_entries(record: Cursor) -> Iterator[StoredEntry]:
    """Version 1."""
    clipped, whole, uncertain = record.unpack("4xIII")
    boxes = [record.unpack("BBBB") for _ in range(clipped + whole + uncertain)]
    for position, box in enumerate(boxes):
        ordinal, run = record.unpack("IQ")
        yield ordinal, run, box, position < clipped


def packed_entries(record: Cursor) -> Iterator[StoredEntry]:
    """Version 2."""
    base_ordinal, layout, counts = record.unpack("4xIQI")
    base_vertex, widths = layout & VERTEX_MASK, [layout >> shift & 255 for shift in (40, 48, 56)]
    require(widths[0] <= 32 and widths[1] <= 40 and widths[2] <= 12, "a leaf's entries are too wide")
    short_counts = [counts >> shift & 1023 for shift in (0, 10, 20)]
    clipped, whole, uncertain = record.unpack("III") if counts & LONG_COUNTS else short_counts
    sides = [record.take(clipped + whole + uncertain) for _ in range(4)]
    for position, box in enumerate(zip(*sides)):
        ordinal, vertex, rest = record.bits(position * sum(widths), *widths)
        require(base_vertex + vertex <= VERTEX_MASK, "a run's first vertex is impossible")
        yield base_ordinal + ordinal, rest << 40 | base_vertex + vertex, box, position < clipped


class Tree:
    def __init__(self, sections: Sections, features: Features, vertices: Vertices) -> None:
        self._sections, self._features, self._vertices = sections, features, vertices
        self._stored_entries = plain_entries if sections.version == 1 else packed_entries
        self.sub_roots = []
        for x, y, size, index in sections.at(SUB_ROOTS).records("dddQ"):
            require(all(map(math.isfinite, (x, y, size))), "a sub-root's cell is not finite")
            self.sub_roots.append(self._node(Fraction(x), Fraction(y), Fraction(size), index))
        require(1 <= len(self.sub_roots) <= 4, "there must be one to four sub-roots")

    def _node(self, x: Fraction, y: Fraction, size: Fraction, index: int) -> Node:
        require(size >= 2.0**-900, "a cell is too small")
        return Node(x, y, size, *self._sections.at(NODES, 16 * index).unpack("QII"))

    def children(self, node: Node) -> Iterator[Node]:
        half = node.size / 2
        quadrants = [quadrant for quadrant in range(4) if node.link >> quadrant & 1]
        for index, quadrant in enumerate(quadrants, start=node.target()):
            yield self._node(node.x + half * (quadrant & 1), node.y + half * (quadrant >> 1), half, index)

    def entries(self, node: Node) -> Iterator[Entry]:
        """A node's entries, with one made up for each point of a point leaf so that callers treat both alike."""
        if node.link & POINT_LEAF:
            for ordinal in node.parts_at_home():
                yield Entry(ordinal, self._features.first_vertex(ordinal), node.closed_cell(), clipped=False)
        if node.link & HAS_RECORD:
            stored = self._stored_entries(self._sections.at(LISTS, node.target()))
            x, y, step = node.x, node.y, node.size / 256
            for ordinal, run, (west, south, east, north), clipped in stored:
                box = Box(x + west * step, y + south * step, x + (east + 1) * step, y + (north + 1) * step)
                yield Entry(ordinal, run, box, clipped)

    def segments(self, entry: Entry) -> list[Segment]:
        """The run's segments. A point counts as one segment of no length."""
        first, segment_count = entry.run & VERTEX_MASK, entry.run >> 40 & 63
        vertices = [self._vertices[first + i] for i in range(segment_count + 1)]
        return list(zip(vertices, vertices[1:] or vertices))

    def interior_list(self, node: Node) -> Iterator[int]:
        offset = node.target()
        while node.link & HAS_RECORD and (link := self._sections.at(LISTS, offset).integer("I")):
            offset -= 4 * link
            block = self._sections.at(LISTS, offset + 4)
            yield from (block.integer("I") for _ in range(block.integer("I")))
