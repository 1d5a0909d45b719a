"""Predicates and distances in exact arithmetic. Nothing here knows of the file."""

from __future__ import annotations

import itertools
import math
from fractions import Fraction
from typing import NamedTuple

Point = tuple[Fraction, Fraction]
Segment = tuple[Point, Point]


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
