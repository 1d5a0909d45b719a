"""The header and the section table: what kind of file this is, and where its sections lie."""

from __future__ import annotations

import struct
from typing import NamedTuple

from cursor import Cursor, Data, require

MAGIC = b"\x89GPT\r\n\x1a\n"
NEWEST_VERSION = 3
VERTICES, PARTS, HOLES, IDS, FEATURES, SHAPES, PROPERTY_INDEX, PROPERTIES = range(1, 9)
LISTS, NODES, SUB_ROOTS, HISTOGRAM, METADATA, SUMMARY, INDEXED_FIELDS = range(9, 16)
DICTIONARY, RARE_PROPERTIES, OWNERS, TYPES, KEYS, PATCH = range(16, 22)
KNOWN_BY_VERSION = {
    1: range(VERTICES, INDEXED_FIELDS + 1),
    2: range(VERTICES, PATCH + 1),
    3: range(VERTICES, PATCH + 1),
}


class NotAnIndex(Exception):
    """The file does not start with the magic."""


class TooNew(Exception):
    """The file needs a later reader."""


class Sections(NamedTuple):
    version: int
    bodies: dict[int, Data]

    def at(self, section: int, offset: int = 0) -> Cursor:
        return Cursor(self.bodies[section], offset)


def crc32c(data: Data) -> int:
    crc = 0xFFFFFFFF
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ (0x82F63B78 if crc & 1 else 0)
    return crc ^ 0xFFFFFFFF


def read_sections(data: Data, verify: bool = False) -> Sections:
    if data[: len(MAGIC)] != MAGIC:
        raise NotAnIndex("the file does not start with the GP-Tree magic")
    header = Cursor(data, len(MAGIC))
    version = header.integer("I")
    if version > NEWEST_VERSION:
        raise TooNew(f"format version {version}")
    section_count, file_length, header_checksum = header.unpack("IQ4xI")
    require(version > 0 and section_count <= 1024, "the version or the number of sections is impossible")
    table = header.take(32 * section_count)
    # A damaged table must not pass for a newer one, so its checksum comes first.
    require(crc32c(bytes(data[:28]) + table) == header_checksum, "the header's checksum is wrong")
    require(file_length == len(data), "the file's length is wrong")
    known = KNOWN_BY_VERSION[version]
    rows = list(struct.iter_unpack("<IIQQI4x", table))
    for section_type, flags, *_ in rows:
        if section_type not in known and flags & 1:
            raise TooNew(f"unknown required section {section_type}")
    sections: dict[int, Data] = {}
    end = header.offset
    for section_type, _, offset, length, checksum in rows:
        require(offset == (end + 63) // 64 * 64, f"section {section_type} is misplaced")
        body, end = Cursor(data, offset).view(length), offset + length
        require(not verify or crc32c(body) == checksum, f"the checksum of section {section_type} is wrong")
        if section_type in known:
            require(section_type not in sections, f"section {section_type} is repeated")
            sections[section_type] = body
    require(end == len(data), "the last section does not end the file")
    require(set(known) - {INDEXED_FIELDS, PATCH} <= sections.keys(), "a section is missing")
    return Sections(version, sections)
