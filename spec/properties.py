"""The features' values: tagged in version 1, and cells of columns or rare fields from version 2 on."""

from __future__ import annotations

import struct
from collections.abc import Iterator
from typing import Union

from cursor import Cursor, require, signed
from features import Features, element
from field_types import FieldTypes
from packed_array import PackedArray
from sections import DICTIONARY, PROPERTIES, PROPERTY_INDEX, RARE_PROPERTIES, Sections
from times import time_text

ABSENT, NULL, FALSE, TRUE, FORM_TEXT, ID, INTEGER, DECIMAL, DOUBLE, NUMBERED_TEXT, LONG_TEXT, BINARY, KEY = range(13)
TIME = 13
BLOCK_ROWS = 256

Value = Union[None, bool, int, float, str, bytes]


class TaggedProperties:
    """Version 1."""

    def __init__(self, sections: Sections) -> None:
        self._sections = sections

    def of_row(self, row: int) -> Iterator[tuple[int, Value]]:
        """The field's number and the value, for each field that the row has."""
        if not self._sections.bodies[PROPERTY_INDEX]:
            return
        start, end = self._sections.at(PROPERTY_INDEX, 8 * row).unpack("QQ")
        require(start <= end, "the property index goes backwards")
        packed = Cursor(self._sections.at(PROPERTIES, start).take(end - start))
        while not packed.at_end():
            yield packed.integer("H"), self._tagged_value(packed)

    def of_category(self, field: int, offset: int) -> Value:
        """The value that a category of an indexed field points at."""
        packed = self._sections.at(PROPERTIES, offset)
        require(packed.integer("H") == field, f"a category of field {field} points at another field")
        return self._tagged_value(packed)

    @staticmethod
    def _tagged_value(packed: Cursor) -> Value:
        tag = packed.integer("B")
        require(tag <= 6, f"unknown property tag {tag}")
        if tag <= 2:
            return (None, False, True)[tag]
        if tag <= 4:
            return packed.integer("q") if tag == 3 else float(packed.unpack("d")[0])
        length = packed.integer("I")
        return packed.text(length) if tag == 5 else packed.take(length)


class CellProperties:
    """Versions 2 and 3, with the methods of TaggedProperties."""

    def __init__(self, sections: Sections, features: Features, types: FieldTypes) -> None:
        self._sections, self._features, self._key_field = sections, features, types.key_field
        dictionary = sections.at(DICTIONARY)
        column_count, field_count = dictionary.unpack("QQ")
        require(field_count == types.field_count, "the dictionary and the types differ in their number of fields")
        self._forms = [dictionary.unpack("4xIQ8x") for _ in range(field_count)]
        self._column_fields = [dictionary.integer("I") for _ in range(column_count)]
        rare = sections.at(RARE_PROPERTIES)
        self._rare_starts, self._rare_cells = PackedArray(rare), rare.data[rare.offset :]

    def of_row(self, row: int) -> Iterator[tuple[int, Value]]:
        forms = dict(self._forms_of_row(row))
        for field, (kind, size, offset, number) in forms.items():
            if kind == KEY:
                require(self._key_field in forms, "a feature has no key")
                kind, size, offset, number = forms[self._key_field]
            yield field, self._value(kind, size, offset, number, row)

    def _forms_of_row(self, row: int) -> Iterator[tuple[int, tuple[int, int, int, int]]]:
        for field, code, number in sorted([*self._cells_in_columns(row), *self._cells_of_rare_fields(row)]):
            require(field < len(self._forms), f"field {field} has no record")
            form_count, forms_at = self._forms[field]
            require(code < form_count, f"field {field} has no form {code}")
            kind, size, offset = self._sections.at(DICTIONARY, forms_at + 8 * code).bits(0, 8, 24, 32)
            if kind != ABSENT:
                yield field, (kind, size, offset, number)

    def of_category(self, field: int, row: int) -> Value:
        values = dict(self.of_row(row))
        require(field in values, f"a category of field {field} points at a row that lacks it")
        return values[field]

    def _cells_in_columns(self, row: int) -> Iterator[tuple[int, int, int]]:
        block, place = divmod(row, BLOCK_ROWS)
        headers = self._sections.at(PROPERTY_INDEX, 24 * block * len(self._column_fields))
        for field in self._column_fields:
            base_number, bits_at, base_code, *widths = headers.unpack("qQIBB2x")
            code, number = self._sections.at(PROPERTIES, bits_at).bits(place * sum(widths), *widths)
            yield field, base_code + code, signed(base_number + number)

    def _cells_of_rare_fields(self, row: int) -> Iterator[tuple[int, int, int]]:
        start, end = self._rare_starts[row], self._rare_starts[row + 1]
        require(start <= end, "the index of rare properties goes backwards")
        cells = Cursor(Cursor(self._rare_cells, start).take(end - start))
        while not cells.at_end():
            field = cells.varint()
            code, has_number = divmod(cells.varint(), 2)
            # A form that uses no number needs none stored.
            folded = cells.varint() if has_number else 0
            yield field, code, signed(folded >> 1 ^ -(folded & 1))

    def _value(self, kind: int, size: int, offset: int, number: int, row: int) -> Value:
        if kind == TIME and self._sections.version >= 3:
            return time_text(size, number)
        require(kind <= BINARY, f"unknown kind of form {kind}")
        if kind in (NULL, FALSE, TRUE):
            return None if kind == NULL else kind == TRUE
        if kind in (FORM_TEXT, NUMBERED_TEXT):
            text = self._sections.at(DICTIONARY, offset).text(size)
            return text if kind == FORM_TEXT else f"{text}{number % 2**64}"
        if kind in (ID, INTEGER):
            return element(self._features.row_ids, row) if kind == ID else number
        if kind == DECIMAL:
            require(size <= 15, "a form has too many decimals")
            return float(number) / float(10**size)
        if kind == DOUBLE:
            return float(struct.unpack("<d", struct.pack("<q", number))[0])
        stored = self._sections.at(PROPERTIES, number)
        length = stored.varint()
        return stored.text(length) if kind == LONG_TEXT else stored.take(length)


Properties = Union[TaggedProperties, CellProperties]


def read_properties(sections: Sections, features: Features, types: FieldTypes) -> Properties:
    return TaggedProperties(sections) if sections.version == 1 else CellProperties(sections, features, types)
