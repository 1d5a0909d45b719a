"""The types section: each field's type, and the spellings of its values."""

from __future__ import annotations

import math
from decimal import Decimal

from cursor import require
from sections import TYPES, Sections

NAMES = "none text integer double decimal boolean date timestamp timestamptz binary json".split()
NOTATIONS = ("", ":point", ":comma", ":dmy", ":mdy")
NO_FIELD = -1
FIRST_PLACE = 0xE000


class FieldTypes:
    """In version 1, no field has a type."""

    def __init__(self, sections: Sections, named_count: int) -> None:
        records: list[tuple[int, ...]] = [(0, 0, 0, 0, NO_FIELD)] * (named_count + 1)
        if sections.version > 1:
            records = list(sections.at(TYPES).records("BBBBi"))
        require(len(records) == named_count + 1, "the types and the metadata differ in their number of fields")
        *self._records, (*_, self.key_field) = records
        self.spelling_fields = [record[-1] for record in self._records]
        self.field_count = named_count + sum(record[-1] != NO_FIELD for record in records)

    def name_of(self, field: int) -> str:
        kind, notation, digits, scale, _ = self._records[field]
        require(kind < len(NAMES) and notation < len(NOTATIONS), f"field {field} has an unknown type")
        name = NAMES[kind]
        if name == "decimal":
            name += f"({digits},{scale})"
        elif name.startswith("timestamp") and scale != 6:
            name += f"({scale})"
        return name + NOTATIONS[notation]

    def holds_times(self, field: int) -> bool:
        return self.name_of(field).startswith(("date", "timestamp"))


def spelling(pattern: str, value: object) -> str:
    return pattern.translate({FIRST_PLACE + i: character for i, character in enumerate(own_text(value)[:64])})


def own_text(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, bytes):
        return value.hex()
    if isinstance(value, float):
        return double_text(value)
    return "" if value is None else str(value)


def double_text(value: float) -> str:
    if value == 0 or not math.isfinite(value):
        return str(value).replace("inf", "Infinity").replace("nan", "NaN")
    rounded = next(text for text in (f"{value:.{places}e}" for places in (14, 15, 16)) if float(text) == value)
    digits, exponent = rounded.split("e")
    is_plain = 1e-9 <= abs(value) < 1e17
    whole, _, fraction = (f"{Decimal(rounded):f}" if is_plain else digits).partition(".")
    return f"{whole}.{fraction.rstrip('0') or '0'}" + ("" if is_plain else f"E{int(exponent)}")
