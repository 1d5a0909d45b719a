"""A reference reader for GP-Tree files, written from the specification alone. It is exact and plain, not fast."""

from __future__ import annotations

import bisect
import heapq
import itertools
from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property

from categories import category_of
from cursor import Corrupt, Data, require, signed
from exact_geometry import (
    Box,
    Point,
    crosses_ray_east,
    crosses_way,
    query_box,
    root_rounded_up,
    squared_distance_to_segment,
)
from features import Features
from field_types import NO_FIELD, FieldTypes, spelling
from indexed_field import IndexedField, is_marked, read_indexed_fields
from packed_array import PackedArray, packed_arrays
from properties import Value, read_properties
from sections import HISTOGRAM, KEYS, METADATA, SUMMARY, NotAnIndex, TooNew, read_sections
from tree import CORNER_INSIDE, HOLE_STARTS_HERE, RING, STARTS_HOLE, Entry, Node, Tree
from vertices import Vertices

__all__ = ["Corrupt", "NotAnIndex", "Reader", "TooNew", "Value"]


def hashed(key: str) -> tuple[int, bytes]:
    """What orders the features' keys."""
    utf8, fnv = key.encode("utf-8"), 0xCBF29CE484222325
    for byte in utf8:
        fnv = (fnv ^ byte) * 0x100000001B3 % 2**64
    return signed(fnv), utf8


class Reader:
    """One open file; see patch.py for a patch. Damage raises Corrupt when it is met."""

    def __init__(self, data: Data, verify: bool = False) -> None:
        self._sections = sections = read_sections(data, verify)
        self.features_without_part = sections.at(SUMMARY).integer("56xQ64x")
        metadata = sections.at(METADATA)
        crs, self.field_names, pairs = metadata.strings(), metadata.strings(), metadata.strings()
        require(len(crs) == 1 and len(pairs) % 2 == 0, "a list in the metadata has the wrong length")
        self.crs = crs[0]
        self.metadata = dict(zip(pairs[::2], pairs[1::2]))
        vertices = Vertices(sections)
        self._features = Features(sections, vertices)
        self.count = len(self._features.ids)
        self.types = FieldTypes(sections, len(self.field_names))
        self._properties = read_properties(sections, self._features, self.types)
        self._tree = Tree(sections, self._features, vertices)

    @cached_property
    def indexed_fields(self) -> dict[str, IndexedField]:
        parts = self._features.part_count
        return dict(read_indexed_fields(self._sections, self._properties, self.field_names, self.types, parts))

    @property
    def part_ids(self) -> list[int]:
        """The id of each part's feature, by ordinal."""
        return [self._features.id_of_part(ordinal) for ordinal in range(self._features.part_count)]

    def histogram(self) -> tuple[tuple[float, float], float, int, dict[int, int]]:
        """The grid's corner, the side of a square, the level, and the count of features by code."""
        cursor = self._sections.at(HISTOGRAM)
        x, y, side, level = cursor.unpack("dddI4x")
        squares = cursor.records("II") if self._sections.version == 1 else zip(*packed_arrays(cursor, 2))
        return (x, y), side, level, {code: count for code, count in squares}

    def has_id(self, feature_id: int) -> bool:
        place = bisect.bisect_left(self._features.ids, feature_id)
        return place < len(self._features.ids) and self._features.ids[place] == feature_id

    def geometry(self, feature_id: int) -> str | None:
        """The feature's WKT, or None if its geometry is missing. An unknown id raises KeyError."""
        return self._features.wkt(self._features.row_of(feature_id))

    def properties(self, feature_id: int) -> dict[str, Value]:
        """The feature's values by field name. An unknown id raises KeyError."""
        values = self._values(feature_id)
        return {name: values[field] for field, name in enumerate(self.field_names) if field in values}

    def property_as_written(self, feature_id: int, name: str) -> Value:
        """The value, or the text that it was read from if that is not its own."""
        values, field = self._values(feature_id), self.field_names.index(name)
        pattern = values.get(self.types.spelling_fields[field])
        return spelling(pattern, values.get(field)) if isinstance(pattern, str) else values.get(field)

    def key(self, feature_id: int) -> str:
        """The feature's key, in a file that has keys."""
        key = self._values(feature_id).get(self.types.key_field)
        require(isinstance(key, str), "a feature has no key")
        return str(key)

    def id_of(self, key: str) -> int | None:
        """The id of the feature that has this key, or in a file with no keys these digits, if any has."""
        if self.types.key_field == NO_FIELD:
            return int(key) if key.removeprefix("-").isdecimal() and self.has_id(int(key)) else None
        ids = PackedArray(self._sections.at(KEYS))
        place = bisect.bisect_left(range(self.count), hashed(key), key=lambda i: hashed(self.key(ids[i])))
        return ids[place] if place < self.count and self.key(ids[place]) == key else None

    def _values(self, feature_id: int) -> dict[int, Value]:
        values = dict(self._properties.of_row(self._features.row_of(feature_id)))
        require(all(field < self.types.field_count for field in values), "a value is of no field")
        return values

    def point(self, x: float, y: float) -> list[int]:
        """The ids of the features that hold the point, ascending."""
        return self.box(x, y, x, y)

    def box(self, west: float, south: float, east: float, north: float) -> list[int]:
        """The ids of the features that meet the closed box, ascending."""
        return sorted(
            {self._features.id_of_part(ordinal) for ordinal in self._parts_meeting(query_box(west, south, east, north))}
        )

    def box_where(self, west: float, south: float, east: float, north: float, *, field: str, text: str) -> list[int]:
        """The ids of the features that meet the closed box and whose field is that text, ascending."""
        index = self.indexed_fields.get(field)
        if index is None:
            return [id_ for id_ in self.box(west, south, east, north) if self.properties(id_).get(field) == text]
        box, rank = query_box(west, south, east, north), index.rank_of(category_of(text, index.holds_times))
        if rank is None:
            return []
        ordinals = self._parts_meeting(box, index.marks[rank])
        require(all(ordinal < len(index.ranks) for ordinal in ordinals), "a part has no rank")
        return sorted({self._features.id_of_part(ordinal) for ordinal in ordinals if index.ranks[ordinal] == rank})

    def within(self, x: float, y: float, distance: float) -> list[int]:
        """The ids of the features at most that far from the point, ascending."""
        near = itertools.takewhile(lambda found: found[1] <= distance, self.by_distance(x, y))
        return sorted(feature_id for feature_id, _ in near)

    def nearest(self, x: float, y: float, k: int) -> list[tuple[int, float]]:
        """The k nearest features as (id, distance rounded up to an f64), by that distance and then id."""
        return list(itertools.islice(self.by_distance(x, y), k))

    def _polygons_around(self, point: Point) -> set[int]:
        """The polygons that hold the nudged point. That leaves out only some whose rings pass through the point."""
        spot, candidates = Box(*point, *point), self._tree.sub_roots
        while leaf := next((node for node in candidates if node.cell_meets(spot)), None):
            candidates = list(self._tree.children(leaf))
            if not candidates:
                break
        if leaf is None:
            return set()
        inside = dict.fromkeys(self._tree.interior_list(leaf), True)
        for entry in self._tree.entries(leaf):
            if entry.run & RING and entry.clipped:
                inside.setdefault(entry.ordinal, bool(entry.run & CORNER_INSIDE))
                for segment in self._tree.segments(entry):
                    inside[entry.ordinal] ^= crosses_way(segment, (leaf.x, leaf.y), point)
            elif entry.run & RING and entry.box.meets(spot):
                crossings = sum(crosses_ray_east(segment, point) for segment in self._tree.segments(entry))
                inside[entry.ordinal] = crossings % 2 == 1
        return {ordinal for ordinal, is_inside in inside.items() if is_inside}

    def _parts_meeting(self, box: Box, marks: tuple[int, ...] | None = None) -> set[int]:
        """The parts that meet the box. With a category's marks, parts of other categories may be left out."""
        # Marks say nothing of interior lists, so this look-up cannot use them.
        ordinals = self._polygons_around((box.west, box.south))
        for root in self._tree.sub_roots:
            ordinals.update(self._boundaries_meeting(root, box, marks))
        return ordinals

    def _boundaries_meeting(self, node: Node, box: Box, marks: tuple[int, ...] | None) -> Iterator[int]:
        if marks is not None and not is_marked(marks, node.parts_at_home()):
            return
        # Strictly, because a path from outside may touch the box only on a west or south side that the cell shares.
        if node.cell_is_strictly_within(box):
            yield from node.parts_at_home()
            yield from self._polygons_with_hole_starting_in(node)
        elif node.cell_meets(box):
            for entry in self._tree.entries(node):
                if entry.box.meets(box) and any(map(box.meets_segment, self._tree.segments(entry))):
                    yield entry.ordinal
            for child in self._tree.children(node):
                yield from self._boundaries_meeting(child, box, marks)

    def _polygons_with_hole_starting_in(self, node: Node) -> Iterator[int]:
        if node.link & HOLE_STARTS_HERE:
            yield from (entry.ordinal for entry in self._tree.entries(node) if entry.run & STARTS_HOLE)
            for child in self._tree.children(node):
                yield from self._polygons_with_hole_starting_in(child)

    def by_distance(self, x: float, y: float) -> Iterator[tuple[int, float]]:
        """Every feature that has a part, as (id, distance), by a best-first walk."""
        point = Fraction(x), Fraction(y)
        # At one distance, nodes and entries leave the queue before ids do, so that ties come out in order of id.
        queue: list[tuple[float, bool, int, Node | Entry | None]] = []
        arrival = itertools.count()
        reported: set[int] = set()

        def postpone(item: Node | Entry, bound: Box) -> None:
            heapq.heappush(queue, (root_rounded_up(bound.squared_distance(point)), False, next(arrival), item))

        def offer(ordinal: int, squared_distance: Fraction) -> None:
            heapq.heappush(queue, (root_rounded_up(squared_distance), True, self._features.id_of_part(ordinal), None))

        for ordinal in self._polygons_around(point):
            offer(ordinal, Fraction(0))
        for root in self._tree.sub_roots:
            postpone(root, root.closed_cell())
        while queue:
            distance, _, key, item = heapq.heappop(queue)
            if isinstance(item, Node):
                for child in self._tree.children(item):
                    postpone(child, child.closed_cell())
                for entry in self._tree.entries(item):
                    postpone(entry, entry.box)
            elif isinstance(item, Entry):
                segments = self._tree.segments(item)
                offer(item.ordinal, min(squared_distance_to_segment(point, each) for each in segments))
            elif key not in reported:
                reported.add(key)
                yield key, distance
