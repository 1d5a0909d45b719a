"""Writes the tables of coordinate systems and datums from PROJ's database.

Usage: make_tables.py [PROJ.DB]

Angles are written in degrees and lengths in metres. Registry.java describes the columns.
"""

import math
import re
import sqlite3
import sys
from collections import defaultdict
from decimal import Decimal
from pathlib import Path
from typing import Any, Iterable, Iterator

OUTPUT = Path(__file__).parent / "../src/main/resources/io/gptree/io/crs"
WGS_84 = "EPSG:6326"
SEXAGESIMAL = "9110"
COORDINATE_FRAME = {"1032", "9607", "9636"}
FIXED_IN_TIME = COORDINATE_FRAME | {"1031", "1033", "1061", "1063", "9603", "9606"}
LONGITUDE_ROTATION = "9601"
UNKNOWN_ACCURACY = 999.0
PARAMETERS = {
    "lat_0": "8801 8811 8821",
    "lon_0": "8802 8812 8822 8833",
    "k": "8805 8815 8819 1038",
    "x_0": "8806 8816 8826",
    "y_0": "8807 8817 8827",
    "lat_1": "8818 8823 8832",
    "lat_2": "8824",
    "alpha": "8813 1036",
    "gamma": "8814",
    "h_0": "1039",
}
KEY_OF_PARAMETER = {code: key for key, codes in PARAMETERS.items() for code in codes.split()}

Row = dict[str, Any]

database = sqlite3.connect(f"file:{sys.argv[1] if len(sys.argv) > 1 else '/usr/share/proj/proj.db'}?mode=ro", uri=True)
database.row_factory = sqlite3.Row


def rows(table: str) -> list[Row]:
    return [dict(row) for row in database.execute(f"SELECT * FROM {table}")]


def code(row: Row, prefix: str = "") -> str:
    return f"{row[prefix + 'auth_name']}:{row[prefix + 'code']}"


def by_code(table: str) -> dict[str, Row]:
    return {code(row): row for row in rows(table) if row["auth_name"] in ("EPSG", "ESRI", "PROJ")}


units = by_code("unit_of_measure")
datums = by_code("geodetic_datum")
geodetic = by_code("geodetic_crs")
meridians = by_code("prime_meridian")


def text(number: float) -> str:
    return f"{number + 0.0:.15g}"


def measure(row: Row, column: str, unit_prefix: str) -> float:
    """In degrees, metres or as a plain ratio."""
    if row[column] is None:
        return 0
    unit = units[code(row, unit_prefix)]
    if str(unit["code"]) == SEXAGESIMAL:
        packed = abs(Decimal(f"{row[column]:.12f}"))
        degrees = int(packed) + int(packed * 100 % 100) / 60 + float(packed * 10000 % 10000 % 100) / 3600
        return math.copysign(degrees, row[column])
    return float(row[column] * size_of(unit))


def size_of(unit: Row) -> float:
    factor = unit["conv_factor"]
    if unit["type"] == "angle":
        return 1 if factor is None else float(f"{math.degrees(factor):.13g}")
    return float(factor)


def datum_of(system: str) -> str:
    return code(geodetic[system], "datum_") if system in geodetic else ""


def on_greenwich() -> dict[str, str]:
    """A datum that only counts from another meridian is the same datum."""
    pairs = (
        (datum_of(code(row, "source_crs_")), datum_of(code(row, "target_crs_")))
        for row in rows("other_transformation")
        if str(row["method_code"]) == LONGITUDE_ROTATION and row["auth_name"] == "EPSG" and not row["deprecated"]
    )
    return {
        source: target for source, target in pairs if datums[source]["name"].startswith(datums[target]["name"] + " (")
    }


base_of = on_greenwich()


def base(datum: str) -> str:
    return base_of.get(datum, datum)


axes = defaultdict(list)
for each in sorted(rows("axis"), key=lambda axis: int(axis["coordinate_system_order"])):
    axes[code(each, "coordinate_system_")].append(each)


def axis_text(axis: Row) -> str:
    along = re.fullmatch(r"(\w+) along ([\d.]+)°([EW])", axis["orientation"])
    meridian = text(float(along[2]) * (1 if along[3] == "E" else -1)) if along else ""
    return "|".join([axis["name"], axis["abbrev"], along[1].lower() if along else axis["orientation"], meridian])


def axes_lines() -> Iterator[list[str]]:
    systems = defaultdict(list)
    for key, row in sorted((geodetic | by_code("projected_crs")).items()):
        if row["coordinate_system_code"] is not None and row.get("type", "geographic").startswith("geographic"):
            systems[";".join(map(axis_text, axes[code(row, "coordinate_system_")]))].append(key)
    return ([described, f" {' '.join(keys)} "] for described, keys in systems.items())


def base_lines() -> Iterator[list[str]]:
    systems = defaultdict(list)
    for key, row in sorted(by_code("projected_crs").items()):
        if code(row, "geodetic_crs_") in geodetic:
            systems[code(row, "geodetic_crs_")].append(key)
    return ([geographic, f" {' '.join(keys)} "] for geographic, keys in systems.items())


def meridian_lines() -> Iterator[list[str]]:
    for row in meridians.values():
        if row["auth_name"] == "EPSG":
            yield [row["name"], text(measure(row, "longitude", "uom_"))]


def system_lines() -> Iterator[list[str]]:
    conversions = by_code("conversion")

    def start(row: Row, system: str) -> list[str]:
        datum = datum_of(system)
        meridian = measure(meridians[code(datums[datum], "prime_meridian_")], "longitude", "uom_")
        unit = size_of(units[code(axes[code(row, "coordinate_system_")][0], "uom_")])
        return [code(row), row["name"], base(datum), text(meridian), text(unit)]

    for key, row in geodetic.items():
        if row["type"].startswith("geographic") and datum_of(key) in datums:
            yield start(row, key)
    for key, row in by_code("projected_crs").items():
        if row["text_definition"]:
            yield [key, row["name"], row["text_definition"]]
        elif datum_of(code(row, "geodetic_crs_")) in datums:
            conversion = conversions[code(row, "conversion_")]
            westward = any(axis["orientation"] == "west" for axis in axes[code(row, "coordinate_system_")])
            method = [conversion["method_name"], "west" if westward else "", " ".join(parameters(conversion))]
            yield start(row, code(row, "geodetic_crs_")) + method
    for key, row in by_code("compound_crs").items():
        yield [key, row["name"], code(row, "horiz_crs_")]


def parameters(conversion: Row) -> Iterator[str]:
    for prefix in (f"param{number}_" for number in range(1, 8)):
        if conversion[prefix + "code"] is not None:
            name = re.sub("[^a-z0-9]", "", conversion[prefix + "name"].lower())
            key = KEY_OF_PARAMETER.get(str(conversion[prefix + "code"]), name)
            yield f"{key}={text(measure(conversion, prefix + 'value', prefix + 'uom_'))}"


def helmert(row: Row) -> list[float]:
    """Metres, seconds of arc as a position vector, and parts in a million, about the centre of the Earth."""
    sign = -1 if str(row["method_code"]) in COORDINATE_FRAME else 1
    tx, ty, tz = (measure(row, name, "translation_uom_") for name in ("tx", "ty", "tz"))
    rx, ry, rz = (sign * math.radians(measure(row, name, "rotation_uom_")) for name in ("rx", "ry", "rz"))
    px, py, pz = (measure(row, name, "pivot_uom_") for name in ("px", "py", "pz"))
    scale = measure(row, "scale_difference", "scale_difference_uom_")
    turned = (px - rz * py + ry * pz, rz * px + py - rx * pz, -ry * px + rx * py + pz)
    moves = [t + p - (1 + scale) * q for t, p, q in zip((tx, ty, tz), (px, py, pz), turned)]
    return moves + [math.degrees(angle) * 3600 for angle in (rx, ry, rz)] + [scale * 1e6]


def shifts() -> dict[str, list[list[float]]]:
    """For each datum, the ways to WGS 84: accuracy, west, south, east, north and the seven parameters. Best first."""
    extents = by_code("extent")
    areas = {
        code(row, "object_"): code(row, "extent_") for row in rows("usage") if "helmert" in row["object_table_name"]
    }
    superseded = {
        code(row, "superseded_") for row in rows("supersession") if "helmert" in row["replacement_table_name"]
    }
    between = defaultdict(list)
    for key, row in by_code("helmert_transformation").items():
        usable = row["auth_name"] == "EPSG" and not row["deprecated"] and key not in superseded
        if usable and str(row["method_code"]) in FIXED_IN_TIME:
            source, target = (base(datum_of(code(row, end))) for end in ("source_crs_", "target_crs_"))
            area = [extents[areas[key]][side] for side in ("west_lon", "south_lat", "east_lon", "north_lat")]
            head = [UNKNOWN_ACCURACY if row["accuracy"] is None else row["accuracy"]] + area
            between[source, target].append(head + helmert(row))
            between[target, source].append(head + [-value for value in helmert(row)])
    direct = {source: ways for (source, target), ways in between.items() if target == WGS_84}
    # A modern datum that is within a few metres of WGS 84 stands in for it, where there is no direct way.
    near = {
        datum: ways[0][0]
        for datum, ways in direct.items()
        if len(ways) == 1 and not any(ways[0][5:]) and ways[0][0] <= 5
    }
    found = defaultdict(list, direct)
    for (source, target), ways in between.items():
        if source not in direct and source != WGS_84 and target in near:
            found[source] += [[way[0] + near[target]] + way[1:] for way in ways]
    return {
        datum: sorted(ways, key=lambda way: (way[0], (way[3] - way[1]) % 360.001 * (way[4] - way[2])))
        for datum, ways in found.items()
    }


def datum_lines() -> Iterator[list[str]]:
    ellipsoids = by_code("ellipsoid")
    ways = shifts()
    claims = defaultdict(set)
    for key, row in datums.items():
        claims[name_key(row["name"])].add((row["deprecated"], row["auth_name"] != "EPSG", 0, base(key)))
    for row in rows("alias_name"):
        if row["table_name"] == "geodetic_datum" and code(row) in datums:
            rank = (datums[code(row)]["deprecated"], False, 1 if row["source"] == "ESRI" else 2)
            claims[name_key(row["alt_name"])].add(rank + (base(code(row)),))
    names = defaultdict(list)
    for name, claimants in sorted(claims.items()):
        best = [claim[3] for claim in claimants if claim[:3] == min(claimants)[:3]]
        if len(best) == 1:
            names[best[0]].append(name)
    for key, row in datums.items():
        if base(key) == key:
            ellipsoid = ellipsoids[code(row, "ellipsoid_")]
            major = measure(ellipsoid, "semi_major_axis", "uom_")
            minor = measure(ellipsoid, "semi_minor_axis", "uom_")
            inverse = ellipsoid["inv_flattening"] or (major / (major - minor) if 0 < minor < major else 0)
            listed = ";".join(" ".join(f"{value + 0.0:.10g}" for value in way) for way in ways.get(key, []))
            yield [
                key,
                row["name"].removesuffix(" ensemble"),
                text(major),
                text(inverse),
                f" {' '.join(names[key])} ",
                listed,
            ]


def name_key(name: str) -> str:
    """As Names.ofDatum."""
    return re.sub("^d_|[^a-z0-9]|ensemble$", "", name.lower().replace("+", "plus"))


def write(name: str, lines: Iterable[list[str]]) -> None:
    versions = {row["key"]: row["value"] for row in rows("metadata")}
    epsg, esri, proj = (versions[source + ".VERSION"] for source in ("EPSG", "ESRI", "PROJ"))
    credit = f"# From EPSG {epsg} and {esri}, by way of PROJ {proj}. See META-INF/NOTICE."
    (OUTPUT / name).write_text("\n".join([credit] + sorted("\t".join(line) for line in lines)) + "\n", encoding="utf-8")


write("systems.tsv", system_lines())
write("datums.tsv", datum_lines())
write("axes.tsv", axes_lines())
write("meridians.tsv", meridian_lines())
write("bases.tsv", base_lines())
