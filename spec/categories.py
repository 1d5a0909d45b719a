"""The kinds and the order of the categories in the indexed-fields section."""

from __future__ import annotations

import math
import re
from datetime import date
from typing import NamedTuple

KINDS = range(7)
NULL, BOOLEAN, NUMBER, NUMBER_TEXT, TIME_TEXT, OTHER_TEXT, UNORDERED = KINDS
NUMBER_PATTERN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,3})?", re.ASCII)
TIME_PATTERN = re.compile(
    r"(\d{4}|[-+]\d{4,9})-(\d\d)-(\d\d)"
    r"(?:[T ]([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d|60)(?:\.(\d{1,9}))?)?"
    r"(?:Z|([-+])([01]\d|2[0-3])(?::?([0-5]\d))?)?)?",
    re.ASCII,
)
DAYS_IN_400_YEARS = 146097


class Category(NamedTuple):
    """Categories compare as the section orders them, and are equal for values that share a rank."""

    kind: int
    # Python compares an int with a float exactly.
    magnitude: int | float = 0
    tie_break: tuple[int, ...] = ()


def category_of(value: object, is_of_time_field: bool = False) -> Category:
    if value is None:
        return Category(NULL)
    if isinstance(value, bool):
        return Category(BOOLEAN, value)
    if isinstance(value, int):
        return Category(NUMBER, value)
    if isinstance(value, float) and not math.isnan(value):
        return Category(NUMBER, value, (int(math.copysign(1, value)),))
    if not isinstance(value, str):
        return Category(UNORDERED)
    utf8 = tuple(value.encode("utf-8"))
    if len(utf8) <= 64 and NUMBER_PATTERN.fullmatch(value):
        fits_i64 = value.lstrip("-+").isdigit() and -(2**63) <= int(value) < 2**63
        return Category(NUMBER_TEXT, int(value) if fits_i64 else float(value), utf8)
    nanoseconds = instant(value) if is_of_time_field or value[:1].isdigit() else None
    return Category(OTHER_TEXT, 0, utf8) if nanoseconds is None else Category(TIME_TEXT, nanoseconds, utf8)


def instant(text: str) -> int | None:
    """Nanoseconds in UTC from a fixed day, or None if the text is not a time."""
    match = TIME_PATTERN.fullmatch(text)
    if not match:
        return None
    *clock, fraction, sign, offset_hours, offset_minutes = match.groups("0")
    year, month, day, hour, minute, second = map(int, clock)
    try:
        # Python has no year 0, but the calendar repeats every 400 years.
        days = date(400 + year % 400, month, day).toordinal() + year // 400 * DAYS_IN_400_YEARS
    except ValueError:
        return None
    offset = (int(offset_hours) * 60 + int(offset_minutes)) * (-1 if sign == "-" else 1)
    return (((days * 24 + hour) * 60 + minute - offset) * 60 + second) * 10**9 + int(fraction.ljust(9, "0"))
