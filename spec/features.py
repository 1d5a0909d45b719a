"""The features' ids, rows and geometries, and the parts that those are made of."""

from __future__ import annotations

import bisect
from collections.abc import Iterator, Sequence

from cursor import require
from packed_array import PackedArray, packed_arrays
from sections import FEATURES, HOLES, IDS, PARTS, SHAPES, Sections
from vertices import Vertices

MISSING, POINT, LINE_STRING, POLYGON, MULTI_POINT, MULTI_LINE_STRING, MULTI_POLYGON, COLLECTION = range(8)
WKT_NAMES = "- POINT LINESTRING POLYGON MULTIPOINT MULTILINESTRING MULTIPOLYGON GEOMETRYCOLLECTION".split()
EMPTY_TOKEN = 1 << 3
VERTEX_MASK = (1 << 40) - 1


def element(array: Sequence[int], index: int) -> int:
    require(0 <= index < len(array), "an index lies outside its array")
    return array[index]


class Features:
    """Holds both versions as the arrays of version 2."""

    ids: Sequence[int]
    row_ids: Sequence[int]
    _rows: Sequence[int]
    _tokens: Sequence[int]
    _shapes: Sequence[int]
    _traits: Sequence[int]
    _first_vertices: Sequence[int]
    _holes: Sequence[int]

    def __init__(self, sections: Sections, vertices: Vertices) -> None:
        self._vertices = vertices
        if sections.version == 1:
            self._read_records(sections)
        else:
            self._read_packed_arrays(sections)
        self.part_count = len(self._traits)
        require(len(self._first_vertices) == self.part_count + 1, "the parts and their first vertices differ in count")

    def _read_records(self, sections: Sections) -> None:
        def column(section: int, layout: str) -> list[int]:
            return [value for (value,) in sections.at(section).records(layout)]

        self.ids, self._tokens = column(FEATURES, "q8x"), column(FEATURES, "8xQ")
        self._rows = list(range(len(self.ids)))
        self.row_ids, self._holes, self._shapes = column(IDS, "q"), column(HOLES, "Q"), column(SHAPES, "Q")
        # An empty section stands for points alone, each at the vertex of its ordinal.
        parts = column(PARTS, "Q") or list(range(len(self.row_ids) + 1))
        self._first_vertices = [part & VERTEX_MASK for part in parts]
        self._traits = [part >> 40 for part in parts[:-1]]

    def _read_packed_arrays(self, sections: Sections) -> None:
        self.ids, self._rows, self._tokens = packed_arrays(sections.at(FEATURES), 3)
        self._first_vertices, self._traits = packed_arrays(sections.at(PARTS), 2)
        self.row_ids, self._holes, self._shapes = (PackedArray(sections.at(each)) for each in (IDS, HOLES, SHAPES))
        require(len(self._shapes) <= 8 * len(sections.bodies[SHAPES]), "shapes has too many tokens for its length")

    def row_of(self, feature_id: int) -> int:
        """An unknown id raises KeyError."""
        place = bisect.bisect_left(self.ids, feature_id)
        if place == len(self.ids) or self.ids[place] != feature_id:
            raise KeyError(feature_id)
        return element(self._rows, place)

    def id_of_part(self, ordinal: int) -> int:
        require(ordinal < self.part_count, "an ordinal has no part")
        return element(self.row_ids, ordinal)

    def first_vertex(self, ordinal: int) -> int:
        return element(self._first_vertices, ordinal)

    def wkt(self, row: int) -> str | None:
        token = element(self._tokens, row)
        if token == 0:
            # The feature is just the part with the row's ordinal, and a geometry type is one above that part's kind.
            kind = element(self._traits, row) & 3
            require(kind <= 2, "a part is of no known kind")
            token = row << 8 | kind + POINT
        if token & 7 == MISSING:
            return None
        shapes = self._shapes_from(token >> 8)
        if token & 7 >= MULTI_POINT:
            token = next(shapes)
        return f"{WKT_NAMES[token & 7]} {self._wkt_body(token, shapes, 0)}"

    def _shapes_from(self, index: int) -> Iterator[int]:
        while True:
            yield element(self._shapes, index)
            index += 1

    def _wkt_body(self, token: int, shapes: Iterator[int], depth: int) -> str:
        geometry_type, value = token & 7, token >> 8
        require(geometry_type != MISSING and depth <= 65, "a member is missing or nested too deeply")
        pieces = []
        if geometry_type >= MULTI_POINT:
            for _ in range(value):
                member = next(shapes)
                name = WKT_NAMES[member & 7] + " " if geometry_type == COLLECTION else ""
                pieces.append(name + self._wkt_body(member, shapes, depth + 1))
        elif not token & EMPTY_TOKEN:
            first, end = self.first_vertex(value), self.first_vertex(value + 1)
            holes = self._holes[bisect.bisect_right(self._holes, first) : bisect.bisect_left(self._holes, end)]
            bounds = [first, *holes, end]
            for start, stop in zip(bounds, bounds[1:]):
                points = (self._vertices[number] for number in range(start, stop))
                path = ", ".join(f"{float(x)} {float(y)}" for x, y in points)
                pieces.append(f"({path})" if geometry_type == POLYGON else path)
        return f"({', '.join(pieces)})" if pieces else "EMPTY"
