"""A reference reader for GP-Tree files, written from format.md alone. It is exact and plain, not fast."""

from __future__ import annotations

import heapq
import itertools
import math
import struct
from collections.abc import Iterator
from fractions import Fraction
from typing import Any, NamedTuple, Union

from indexed_field import IndexedField, is_marked
from key_order import Key, key_of

MAGIC = b"\x89GPT\r\n\x1a\n"
VERSION = 1
VERTICES, PARTS, HOLES, IDS, FEATURES, SHAPES, PROPERTY_INDEX, PROPERTIES = range(1, 9)
LISTS, NODES, SUB_ROOTS, HISTOGRAM, METADATA, SUMMARY, INDEXED_FIELDS = range(9, 16)
REQUIRED_SECTIONS = range(VERTICES, SUMMARY + 1)
KNOWN_SECTIONS = range(VERTICES, INDEXED_FIELDS + 1)
MISSING, POINT, LINE_STRING, POLYGON, MULTI_POINT, MULTI_LINE_STRING, MULTI_POLYGON, COLLECTION = range(8)
WKT_NAMES = "- POINT LINESTRING POLYGON MULTIPOINT MULTILINESTRING MULTIPOLYGON GEOMETRYCOLLECTION".split()
POINT_LEAF, HAS_RECORD, HOLE_STARTS_HERE, SOLE_PART = (1 << bit for bit in (4, 5, 6, 7))
RING, CORNER_INSIDE, STARTS_HOLE = (1 << bit for bit in (48, 50, 51))
EMPTY_TOKEN = 1 << 3
VERTEX_MASK = (1 << 40) - 1

Point = tuple[Fraction, Fraction]
Segment = tuple[Point, Point]
Value = Union[None, bool, int, float, str, bytes]


class NotAnIndex(Exception):
    """The file does not start with the magic."""


class TooNew(Exception):
    """The file needs a later reader."""


class Corrupt(Exception):
    """The file breaks the format."""


def require(condition: bool, breach: str) -> None:
    if not condition:
        raise Corrupt(breach)


def crc32c(data: bytes) -> int:
    crc = 0xFFFFFFFF
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ (0x82F63B78 if crc & 1 else 0)
    return crc ^ 0xFFFFFFFF


class Cursor:
    """Reads consecutive little-endian values, and never beyond its bytes."""

    def __init__(self, data: bytes, offset: int = 0) -> None:
        self.data, self.offset = data, offset

    def take(self, length: int) -> bytes:
        require(0 <= self.offset <= len(self.data) - length, "a record lies outside its section or the file")
        self.offset += length
        return self.data[self.offset - length : self.offset]

    def unpack(self, layout: str) -> tuple[Any, ...]:
        return struct.unpack("<" + layout, self.take(struct.calcsize("<" + layout)))

    def integer(self, layout: str) -> int:
        return int(self.unpack(layout)[0])

    def string(self) -> str:
        try:
            return self.take(self.integer("I")).decode("utf-8")
        except UnicodeDecodeError as error:
            raise Corrupt("a string is not UTF-8") from error

    def strings(self) -> list[str]:
        return [self.string() for _ in range(self.integer("I"))]

    def tagged_value(self) -> Value:
        tag = self.integer("B")
        require(tag <= 6, f"unknown property tag {tag}")
        if tag <= 2:
            return (None, False, True)[tag]
        if tag <= 4:
            return self.integer("q") if tag == 3 else float(self.unpack("d")[0])
        return self.string() if tag == 5 else self.take(self.integer("I"))


def read_sections(data: bytes) -> dict[int, bytes]:
    if not data.startswith(MAGIC):
        raise NotAnIndex("the file does not start with the GP-Tree magic")
    header = Cursor(data, len(MAGIC))
    version = header.integer("I")
    if version > VERSION:
        raise TooNew(f"format version {version}")
    section_count, file_length, header_checksum = header.unpack("IQ4xI")
    require(version == VERSION and section_count <= 1024, "the version or the number of sections is impossible")
    table = header.take(32 * section_count)
    # A damaged table must not pass for a newer one, so its checksum comes first.
    require(crc32c(data[:28] + table) == header_checksum, "the header's checksum is wrong")
    rows = list(struct.iter_unpack("<IIQQI4x", table))
    for section_type, flags, *_ in rows:
        if section_type not in KNOWN_SECTIONS and flags & 1:
            raise TooNew(f"unknown required section {section_type}")
    require(file_length == len(data), "the file's length is wrong")
    sections: dict[int, bytes] = {}
    end = header.offset
    for section_type, _, offset, length, checksum in rows:
        require(offset == (end + 63) // 64 * 64, f"section {section_type} is misplaced")
        body, end = Cursor(data, offset).take(length), offset + length
        require(crc32c(body) == checksum, f"the checksum of section {section_type} is wrong")
        if section_type in KNOWN_SECTIONS:
            require(section_type not in sections, f"section {section_type} is repeated")
            sections[section_type] = body
    require(end == len(data), "the last section does not end the file")
    require(all(section_type in sections for section_type in REQUIRED_SECTIONS), "a section is missing")
    return sections


class Box(NamedTuple):
    """A closed rectangle."""

    west: Fraction
    south: Fraction
    east: Fraction
    north: Fraction

    def meets(self, other: Box) -> bool:
        meets_in_x = self.west <= other.east and other.west <= self.east
        return meets_in_x and self.south <= other.north and other.south <= self.north

    def meets_segment(self, segment: Segment) -> bool:
        (ax, ay), (bx, by) = segment
        if not self.meets(Box(min(ax, bx), min(ay, by), max(ax, bx), max(ay, by))):
            return False
        corners = itertools.product((self.west, self.east), (self.south, self.north))
        sides = [(bx - ax) * (y - ay) - (by - ay) * (x - ax) for x, y in corners]
        return min(sides) <= 0 <= max(sides)

    def squared_distance(self, point: Point) -> Fraction:
        x, y = point
        return (x - min(max(x, self.west), self.east)) ** 2 + (y - min(max(y, self.south), self.north)) ** 2


def query_box(west: float, south: float, east: float, north: float) -> Box:
    if west > east or south > north:
        raise ValueError("the box's least coordinates are above its greatest")
    return Box(Fraction(west), Fraction(south), Fraction(east), Fraction(north))


def squared_distance_to_segment(point: Point, segment: Segment) -> Fraction:
    (x, y), ((ax, ay), (bx, by)) = point, segment
    dx, dy = bx - ax, by - ay
    along = ((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy) if dx or dy else Fraction(0)
    along = min(max(along, Fraction(0)), Fraction(1))
    return (ax + along * dx - x) ** 2 + (ay + along * dy - y) ** 2


def root_rounded_up(square: Fraction) -> float:
    """The least f64 whose square is not below the argument."""
    # An integer root, scaled past the least subnormal, neither overflows nor underflows as math.sqrt would.
    root = math.isqrt((square.numerator << 2200) // square.denominator) / (1 << 1100)
    return root if Fraction(root) ** 2 >= square else math.nextafter(root, math.inf)


def crosses_ray_east(segment: Segment, start: Point) -> bool:
    """Whether the segment crosses the ray east from the nudged start."""
    (x, y), ((ax, ay), (bx, by)) = start, segment
    return (ay > y) != (by > y) and ax + (y - ay) * (bx - ax) / (by - ay) > x


def crosses_ray_north(segment: Segment, start: Point) -> bool:
    """Whether the segment crosses the ray north from the nudged start."""
    (x, y), ((ax, ay), (bx, by)) = start, segment
    if (ax > x) == (bx > x):
        return False
    slope = (by - ay) / (bx - ax)
    # The nudge east outweighs the nudge north, so the slope settles a tie.
    return (ay + (x - ax) * slope, slope) > (y, 0)


def crosses_way(segment: Segment, corner: Point, point: Point) -> bool:
    """Whether the segment crosses the nudged way, north and then east, from corner to point exactly once."""
    bend = (corner[0], point[1])
    north_leg = crosses_ray_north(segment, corner) != crosses_ray_north(segment, bend)
    east_leg = crosses_ray_east(segment, bend) != crosses_ray_east(segment, point)
    return north_leg != east_leg


class Node(NamedTuple):
    x: Fraction
    y: Fraction
    size: Fraction
    link: int
    first: int
    end: int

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


class Reader:
    """An open index. Damage that the checksums do not show raises Corrupt when it is met."""

    def __init__(self, data: bytes) -> None:
        self._sections = read_sections(data)
        self._decimals, self.features_without_part = self._at(SUMMARY, 0).unpack("32xi20xQ64x")
        require(-1 <= self._decimals <= 9, "the number of decimals is impossible")
        metadata = self._at(METADATA, 0)
        crs, self.field_names, pairs = metadata.strings(), metadata.strings(), metadata.strings()
        require(len(crs) == 1 and len(pairs) % 2 == 0, "a list in the metadata has the wrong length")
        self.crs = crs[0]
        self.metadata = dict(zip(pairs[::2], pairs[1::2]))
        self._features = {id_: (row, token) for row, (id_, token) in enumerate(self._records(FEATURES, "qQ"))}
        self.count = len(self._features)
        self._holes = [vertex for (vertex,) in self._records(HOLES, "Q")]
        self._sub_roots = []
        for x, y, size, index in self._records(SUB_ROOTS, "dddQ"):
            require(all(map(math.isfinite, (x, y, size))), "a sub-root's cell is not finite")
            self._sub_roots.append(self._node(Fraction(x), Fraction(y), Fraction(size), index))
        require(1 <= len(self._sub_roots) <= 4, "there must be one to four sub-roots")
        self.part_ids = [id_ for (id_,) in self._records(IDS, "q")]
        self.indexed_fields = dict(self._indexed_fields()) if INDEXED_FIELDS in self._sections else {}

    def histogram(self) -> tuple[tuple[float, float], float, int, dict[int, int]]:
        """The grid's corner, the side of a square, the level, and the count of features by code."""
        x, y, side, level = self._at(HISTOGRAM, 0).unpack("dddI4x")
        return (x, y), side, level, {code: count for code, count in self._records(HISTOGRAM, "II", start=32)}

    def geometry(self, feature_id: int) -> str | None:
        """The feature's WKT, or None if its geometry is missing. An unknown id raises KeyError."""
        _, token = self._features[feature_id]
        if token & 7 == MISSING:
            return None
        shapes = self._at(SHAPES, 8 * (token >> 8))
        if token & 7 >= MULTI_POINT:
            token = shapes.integer("Q")
        return f"{WKT_NAMES[token & 7]} {self._wkt_body(token, shapes, 0)}"

    def properties(self, feature_id: int) -> dict[str, Value]:
        """The feature's values by field name. An unknown id raises KeyError."""
        row, _ = self._features[feature_id]
        start, end = self._at(PROPERTY_INDEX, 8 * row).unpack("QQ") if self._sections[PROPERTY_INDEX] else (0, 0)
        require(start <= end, "the property index goes backwards")
        packed = Cursor(self._at(PROPERTIES, start).take(end - start))
        values = {}
        while packed.offset < len(packed.data):
            field = packed.integer("H")
            require(field < len(self.field_names), f"field {field} has no name")
            values[self.field_names[field]] = packed.tagged_value()
        return values

    def point(self, x: float, y: float) -> list[int]:
        """The ids of the features that hold the point, ascending."""
        return self.box(x, y, x, y)

    def box(self, west: float, south: float, east: float, north: float) -> list[int]:
        """The ids of the features that meet the closed box, ascending."""
        return sorted({self._id(ordinal) for ordinal in self._parts_meeting(query_box(west, south, east, north))})

    def box_where(self, west: float, south: float, east: float, north: float, *, field: str, text: str) -> list[int]:
        """The ids of the features that meet the closed box and whose field is that text, ascending."""
        index = self.indexed_fields.get(field)
        if index is None:
            return [id_ for id_ in self.box(west, south, east, north) if self.properties(id_).get(field) == text]
        box, rank = query_box(west, south, east, north), index.rank_of(key_of(text))
        if rank is None:
            return []
        ordinals = self._parts_meeting(box, index.marks[rank])
        require(all(ordinal < len(index.ranks) for ordinal in ordinals), "a part has no rank")
        return sorted({self._id(ordinal) for ordinal in ordinals if index.ranks[ordinal] == rank})

    def within(self, x: float, y: float, distance: float) -> list[int]:
        """The ids of the features at most that far from the point, ascending."""
        near = itertools.takewhile(lambda found: found[1] <= distance, self._by_distance((Fraction(x), Fraction(y))))
        return sorted(feature_id for feature_id, _ in near)

    def nearest(self, x: float, y: float, k: int) -> list[tuple[int, float]]:
        """The k nearest features as (id, distance rounded up to an f64), by that distance and then id."""
        return list(itertools.islice(self._by_distance((Fraction(x), Fraction(y))), k))

    def _at(self, section: int, offset: int) -> Cursor:
        return Cursor(self._sections[section], offset)

    def _records(self, section: int, layout: str, start: int = 0) -> Iterator[tuple[Any, ...]]:
        cursor = self._at(section, start)
        while cursor.offset < len(cursor.data):
            yield cursor.unpack(layout)

    def _indexed_fields(self) -> Iterator[tuple[str, IndexedField]]:
        end = len(self._sections[INDEXED_FIELDS]) - 8
        count = self._at(INDEXED_FIELDS, end).integer("Q")
        for offset in range(end - 64 * count, end, 64):
            field, width, marks_at, keys_at, ranks_at, *kind_ends = self._at(INDEXED_FIELDS, offset).unpack("IIQQQ7I")
            require(field < len(self.field_names), f"field {field} has no name")
            key_count = kind_ends[-1]
            rank_width, rank_layout = (1, "B") if key_count <= 256 else (2, "H") if key_count <= 65536 else (4, "I")
            require(width == rank_width, f"the ranks of field {field} have the wrong width")
            rows = list(struct.iter_unpack("<qQ", self._at(INDEXED_FIELDS, keys_at).take(16 * (key_count + 1))))
            keys, marks = [], []
            for (value_at, first), (_, stop) in zip(rows, rows[1:]):
                require(first <= stop <= end // 4, "the index of a key's first mark is impossible")
                keys.append(self._key(field, value_at))
                marks.append(self._at(INDEXED_FIELDS, marks_at + 4 * first).unpack(f"{stop - first}I"))
            ranks = self._at(INDEXED_FIELDS, ranks_at).unpack(f"{len(self.part_ids)}{rank_layout}")
            yield self.field_names[field], IndexedField(keys, marks, ranks, kind_ends)

    def _key(self, field: int, offset: int) -> Key:
        if offset == -1:
            return key_of(None)
        packed = self._at(PROPERTIES, offset)
        require(packed.integer("H") == field, f"a key of field {field} points at another field")
        return key_of(packed.tagged_value())

    def _id(self, ordinal: int) -> int:
        return self._at(IDS, 8 * ordinal).integer("q")

    def _vertex(self, number: int) -> Point:
        if self._decimals == -1:
            x, y = self._at(VERTICES, 16 * number).unpack("dd")
            require(math.isfinite(x) and math.isfinite(y), "a coordinate is not finite")
        else:
            x, y = (scaled / float(10**self._decimals) for scaled in self._at(VERTICES, 8 * number).unpack("ii"))
        return Fraction(x), Fraction(y)

    def _vertex_range(self, ordinal: int) -> tuple[int, int]:
        if not self._sections[PARTS]:
            return ordinal, ordinal + 1
        record, next_record = self._at(PARTS, 8 * ordinal).unpack("QQ")
        return record & VERTEX_MASK, next_record & VERTEX_MASK

    def _wkt_body(self, token: int, shapes: Cursor, depth: int) -> str:
        geometry_type, value = token & 7, token >> 8
        require(geometry_type != MISSING and depth <= 65, "a member is missing or nested too deeply")
        pieces = []
        if geometry_type >= MULTI_POINT:
            for _ in range(value):
                member = shapes.integer("Q")
                name = WKT_NAMES[member & 7] + " " if geometry_type == COLLECTION else ""
                pieces.append(name + self._wkt_body(member, shapes, depth + 1))
        elif not token & EMPTY_TOKEN:
            first, end = self._vertex_range(value)
            bounds = [first, *(hole for hole in self._holes if first < hole < end), end]
            for start, stop in zip(bounds, bounds[1:]):
                path = ", ".join(f"{float(x)} {float(y)}" for x, y in map(self._vertex, range(start, stop)))
                pieces.append(f"({path})" if geometry_type == POLYGON else path)
        return f"({', '.join(pieces)})" if pieces else "EMPTY"

    def _node(self, x: Fraction, y: Fraction, size: Fraction, index: int) -> Node:
        require(size >= 2.0**-900, "a cell is too small")
        return Node(x, y, size, *self._at(NODES, 16 * index).unpack("QII"))

    def _children(self, node: Node) -> Iterator[Node]:
        half = node.size / 2
        quadrants = [quadrant for quadrant in range(4) if node.link >> quadrant & 1]
        for index, quadrant in enumerate(quadrants, start=node.link >> 8):
            yield self._node(node.x + half * (quadrant & 1), node.y + half * (quadrant >> 1), half, index)

    def _entries(self, node: Node) -> Iterator[Entry]:
        """A node's entries, with one made up for each point of a point leaf so that callers treat both alike."""
        if node.link & POINT_LEAF:
            for ordinal in node.parts_at_home():
                yield Entry(ordinal, self._vertex_range(ordinal)[0], node.closed_cell(), clipped=False)
        if node.link & HAS_RECORD:
            record = self._at(LISTS, node.link >> 8)
            clipped, whole, uncertain = record.unpack("4xIII")
            boxes = [record.unpack("BBBB") for _ in range(clipped + whole + uncertain)]
            x, y, step = node.x, node.y, node.size / 256
            for position, (west, south, east, north) in enumerate(boxes):
                ordinal, run = record.unpack("IQ")
                box = Box(x + west * step, y + south * step, x + (east + 1) * step, y + (north + 1) * step)
                yield Entry(ordinal, run, box, clipped=position < clipped)

    def _segments(self, entry: Entry) -> list[Segment]:
        """The run's segments. A point counts as one segment of no length."""
        first, segment_count = entry.run & VERTEX_MASK, entry.run >> 40 & 63
        vertices = [self._vertex(first + i) for i in range(segment_count + 1)]
        return list(zip(vertices, vertices[1:] or vertices))

    def _interior_list(self, node: Node) -> Iterator[int]:
        offset = node.link >> 8
        while node.link & HAS_RECORD and (link := self._at(LISTS, offset).integer("I")):
            offset -= 4 * link
            block = self._at(LISTS, offset + 4)
            yield from (block.integer("I") for _ in range(block.integer("I")))

    def _polygons_around(self, point: Point) -> set[int]:
        """The polygons that hold the nudged point. That leaves out only some whose rings pass through the point."""
        spot, candidates = Box(*point, *point), self._sub_roots
        while leaf := next((node for node in candidates if node.cell_meets(spot)), None):
            candidates = list(self._children(leaf))
            if not candidates:
                break
        if leaf is None:
            return set()
        inside = dict.fromkeys(self._interior_list(leaf), True)
        for entry in self._entries(leaf):
            if entry.run & RING and entry.clipped:
                inside.setdefault(entry.ordinal, bool(entry.run & CORNER_INSIDE))
                for segment in self._segments(entry):
                    inside[entry.ordinal] ^= crosses_way(segment, (leaf.x, leaf.y), point)
            elif entry.run & RING and entry.box.meets(spot):
                crossings = sum(crosses_ray_east(segment, point) for segment in self._segments(entry))
                inside[entry.ordinal] = crossings % 2 == 1
        return {ordinal for ordinal, is_inside in inside.items() if is_inside}

    def _parts_meeting(self, box: Box, marks: tuple[int, ...] | None = None) -> set[int]:
        """The parts that meet the box. With a key's marks, parts with other keys may be left out."""
        # Marks say nothing of interior lists, so this look-up cannot use them.
        ordinals = self._polygons_around((box.west, box.south))
        for root in self._sub_roots:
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
            for entry in self._entries(node):
                if entry.box.meets(box) and any(map(box.meets_segment, self._segments(entry))):
                    yield entry.ordinal
            for child in self._children(node):
                yield from self._boundaries_meeting(child, box, marks)

    def _polygons_with_hole_starting_in(self, node: Node) -> Iterator[int]:
        if node.link & HOLE_STARTS_HERE:
            yield from (entry.ordinal for entry in self._entries(node) if entry.run & STARTS_HOLE)
            for child in self._children(node):
                yield from self._polygons_with_hole_starting_in(child)

    def _by_distance(self, point: Point) -> Iterator[tuple[int, float]]:
        """Every feature that has a part, as (id, distance), by a best-first walk."""
        # At one distance, nodes and entries leave the queue before ids do, so that ties come out in order of id.
        queue: list[tuple[float, bool, int, Node | Entry | None]] = []
        arrival = itertools.count()
        reported: set[int] = set()

        def postpone(item: Node | Entry, bound: Box) -> None:
            heapq.heappush(queue, (root_rounded_up(bound.squared_distance(point)), False, next(arrival), item))

        def offer(ordinal: int, squared_distance: Fraction) -> None:
            heapq.heappush(queue, (root_rounded_up(squared_distance), True, self._id(ordinal), None))

        for ordinal in self._polygons_around(point):
            offer(ordinal, Fraction(0))
        for root in self._sub_roots:
            postpone(root, root.closed_cell())
        while queue:
            distance, _, key, item = heapq.heappop(queue)
            if isinstance(item, Node):
                for child in self._children(item):
                    postpone(child, child.closed_cell())
                for entry in self._entries(item):
                    postpone(entry, entry.box)
            elif isinstance(item, Entry):
                offer(item.ordinal, min(squared_distance_to_segment(point, each) for each in self._segments(item)))
            elif key not in reported:
                reported.add(key)
                yield key, distance
