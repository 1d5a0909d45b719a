"""Runs the reference reader on every golden file, and compares its answers with the expected ones."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterator
from pathlib import Path

from gptree_reader import Corrupt, NotAnIndex, Reader, TooNew, Value
from categories import KINDS, category_of
from patch import PatchedReader, WrongBase, open_index
from sections import NEWEST_VERSION

GOLDEN = Path(__file__).resolve().parent / "golden"
FAILURES = (NotAnIndex, TooNew, Corrupt, WrongBase, OSError, LookupError, ValueError)


def normal_wkt(wkt: str) -> str:
    """One f64 has many spellings, so each number is respelled in Python's."""
    return re.sub(r"-?\d[\d.]*([eE][-+]?\d+)?", lambda number: repr(float(number[0])), wkt)


def normal_result(kind: str, result: str) -> str:
    if kind == "geometry":
        return normal_wkt(result)
    if kind in ("property", "written") and result.startswith("double:"):
        return describe(float(result.removeprefix("double:")))
    if kind == "nearest":
        pairs = (pair.split(":") for pair in result.split())
        return " ".join(f"{feature_id}:{float(distance)}" for feature_id, distance in pairs)
    return result


def describe(value: Value) -> str:
    if value is None:
        return "null"
    if isinstance(value, bool):
        return "boolean:true" if value else "boolean:false"
    if isinstance(value, bytes):
        return f"binary:{value.hex()}"
    if isinstance(value, str):
        return f"text:{value}"
    return f"integer:{value}" if isinstance(value, int) else f"double:{value}"


def answer(reader: Reader, kind: str, arguments: str) -> str:
    if kind == "count":
        return str(reader.count)
    if kind == "crs":
        return reader.crs
    if kind == "metadata":
        return reader.metadata[arguments]
    if kind == "geometry":
        return reader.geometry(int(arguments)) or "none"
    if kind == "property":
        feature_id, field = arguments.split(" ", 1)
        return describe(reader.properties(int(feature_id)).get(field))
    if kind == "written":
        feature_id, field = arguments.split(" ", 1)
        return describe(reader.property_as_written(int(feature_id), field))
    if kind == "type":
        return reader.types.name_of(reader.field_names.index(arguments))
    if kind == "key":
        return reader.key(int(arguments))
    if kind == "id":
        return str(reader.id_of(arguments)).lower()
    if kind == "point":
        x, y = map(float, arguments.split())
        return " ".join(map(str, reader.point(x, y)))
    if kind == "box":
        west, south, east, north = map(float, arguments.split())
        return " ".join(map(str, reader.box(west, south, east, north)))
    if kind == "box-where":
        *sides, field, word = arguments.split()
        west, south, east, north = map(float, sides)
        return " ".join(map(str, reader.box_where(west, south, east, north, field=field, text=word)))
    if kind == "within":
        x, y, limit = map(float, arguments.split())
        return " ".join(map(str, reader.within(x, y, limit)))
    if kind == "nearest":
        x, y, k = map(float, arguments.split())
        return " ".join(f"{found}:{distance}" for found, distance in reader.nearest(x, y, int(k)))
    raise ValueError(f"unknown kind of check: {kind}")


def line_mismatch(reader: Reader, line: str) -> str | None:
    try:
        kind, arguments, expected = line.split("\t")
        actual = answer(reader, kind, arguments)
        return None if actual == normal_result(kind, expected) else f"{line!r}: got {actual!r}"
    except FAILURES as error:
        return f"{line!r}: {error!r}"


def histogram_mismatch(reader: Reader) -> str | None:
    *_, counts = reader.histogram()
    total, expected = sum(counts.values()), reader.count - reader.features_without_part
    return None if total == expected else f"the histogram counts {total} features, but {expected} have a part"


def categories_mismatch(reader: Reader, field: str) -> str | None:
    index = reader.indexed_fields[field]
    categories = sorted(
        {category_of(reader.properties(feature_id).get(field), index.holds_times) for feature_id in reader.part_ids}
    )
    if index.categories != categories:
        return f"the categories are {index.categories}, but the parts' values in order are {categories}"
    kind_ends = [sum(category.kind <= kind for category in categories) for kind in KINDS]
    return None if index.kind_ends == kind_ends else f"the kinds end at {index.kind_ends}, not at {kind_ends}"


def ranks_mismatch(reader: Reader, field: str) -> str | None:
    index = reader.indexed_fields[field]
    for ordinal, (feature_id, rank) in enumerate(zip(reader.part_ids, index.ranks)):
        value = reader.properties(feature_id).get(field)
        if rank != index.rank_of(category_of(value, index.holds_times)):
            return f"part {ordinal} has rank {rank}, which is not that of {describe(value)}"
    return None


def refusals(data: bytes) -> Iterator[tuple[str, bytes, type[Exception]]]:
    """Changed copies of a sound file, and how each must fail."""
    yield "without its magic", data[1:], NotAnIndex
    yield "with a damaged last byte", data[:-1] + bytes([data[-1] ^ 1]), Corrupt
    yield "cut short", data[:-1], Corrupt
    yield "with a damaged section table", data[:32] + bytes([data[32] ^ 64]) + data[33:], Corrupt
    # The checksum is left wrong, because the version is to be judged first.
    for version, failure in ((0, Corrupt), (NEWEST_VERSION + 1, TooNew), (2**32 - 1, TooNew)):
        yield f"as version {version}", data[:8] + version.to_bytes(4, "little") + data[12:], failure


def refusal_mismatch(data: bytes, expected: type[Exception]) -> str | None:
    try:
        Reader(data, verify=True)
    except FAILURES as error:
        return None if isinstance(error, expected) else f"got {error!r}, not {expected.__name__}"
    return f"it opened, but should raise {expected.__name__}"


def wrong_base_mismatch(data: bytes) -> str | None:
    try:
        PatchedReader(data, lambda *_: (GOLDEN / "v2-decimal.gpt").read_bytes())
    except WrongBase:
        return None
    return "it opened"


def check_file(name: str) -> Iterator[tuple[str, str | None]]:
    """The place of each check, and its mismatch or None."""
    try:
        data = (GOLDEN / f"{name}.gpt").read_bytes()
        reader, whole = Reader(data), open_index(GOLDEN / f"{name}.gpt", verify=True)
        lines = (GOLDEN / f"{name}.tsv").read_text(encoding="utf-8").removesuffix("\n").split("\n")
        for number, line in enumerate(lines, start=1):
            yield f"{name}.tsv:{number}", line_mismatch(whole, line)
        if isinstance(whole, PatchedReader):
            yield f"{name}.gpt on another base", wrong_base_mismatch(data)
        yield f"{name}.gpt", histogram_mismatch(reader)
        for field in reader.indexed_fields:
            yield f"{name}.gpt, categories of {field}", categories_mismatch(reader, field)
            yield f"{name}.gpt, ranks of {field}", ranks_mismatch(reader, field)
        for change, changed, failure in refusals(data):
            yield f"{name}.gpt {change}", refusal_mismatch(changed, failure)
    except FAILURES as error:
        yield name, repr(error)


def main() -> int:
    passed = failed = 0
    # Both suffixes, so that a file that has lost its partner fails instead of being skipped.
    for name in sorted({path.stem for path in GOLDEN.glob("*") if path.suffix in (".gpt", ".tsv")}):
        for place, mismatch in check_file(name):
            if mismatch is None:
                passed += 1
            else:
                failed += 1
                print(f"{place}: {mismatch}")
    print(f"golden: {passed} passed, {failed} failed")
    return 0 if passed and not failed else 1


if __name__ == "__main__":
    sys.exit(main())
