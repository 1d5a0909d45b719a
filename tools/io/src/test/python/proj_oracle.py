"""Asks the PROJ library that GDAL brings, many questions to a process. Cells are separated by tabs.

systems    prints each current EPSG projected or 2D geographic system: its code, Esri WKT as GDAL puts it in a .prj,
           GDAL's WKT 1, WKT 2, PROJJSON, the size of its unit, its geographic system's code, and the middle of its
           area: in that system, and then in degrees from Greenwich
transform  reads lines of from, to, x and y, and prints x and y
compare    reads lines of a code and a definition, and prints how far apart the two put a point of the code's area, in
           their own units and order of axes, from WGS 84; or 0 if PROJ cannot use the code
"""

import ctypes
import ctypes.util
import json
import math
import sqlite3
import sys
from functools import cache
from typing import Any

WKT_FORMS = (5, 4, 2)
COMPOUND = 16
EQUIVALENT = 1
Pointer = ctypes.c_void_p


class Coordinate(ctypes.Structure):
    _fields_ = [("values", ctypes.c_double * 4)]


library = ctypes.CDLL(ctypes.util.find_library("proj") or "libproj.so")


def call(name: str, result: Any, *arguments: Any) -> Any:
    function = getattr(library, name)
    function.restype = result
    return function(*arguments)


def create(name: str, *arguments: Any) -> Pointer:
    return Pointer(call(name, Pointer, None, *arguments))


def size(unit: Any) -> float:
    """In metres or degrees."""
    if isinstance(unit, str):
        return 1
    factor = float(unit["conversion_factor"])
    return math.degrees(factor) if unit["type"] == "AngularUnit" else factor


def middle(system: Pointer) -> tuple[float, float]:
    west, south, east, north = sides = [ctypes.c_double() for _ in range(4)]
    call("proj_get_area_of_use", ctypes.c_int, None, system, *map(ctypes.byref, sides), None)
    width = (east.value - west.value) % 360.001
    return math.remainder(west.value + 0.45 * width, 360), 0.55 * south.value + 0.45 * north.value


def describe(code: str) -> list[Any]:
    one_line = (ctypes.c_char_p * 2)(b"MULTILINE=NO", None)
    system = create("proj_create", code.encode())
    texts = [(call("proj_as_wkt", ctypes.c_char_p, None, system, form, one_line) or b"").decode() for form in WKT_FORMS]
    texts.append(call("proj_as_projjson", ctypes.c_char_p, None, system, one_line).decode())
    whole = json.loads(texts[-1])
    base = whole.get("base_crs", whole)
    longitude, latitude = middle(system)
    meridian = base.get("datum", {}).get("prime_meridian", {}).get("longitude", 0)
    meridian = meridian["value"] * size(meridian["unit"]) if isinstance(meridian, dict) else meridian
    unit, base_unit = (size(each["coordinate_system"]["axis"][0]["unit"]) for each in (whole, base))
    in_base = [(longitude - meridian) / base_unit, latitude / base_unit]
    return [code, *texts, unit, f"EPSG:{base['id']['code']}", *in_base, longitude, latitude]


@cache
def way(source: str, target: str) -> Pointer:
    found = create("proj_create_crs_to_crs", source.encode(), target.encode(), None)
    return create("proj_normalize_for_visualization", found) if found else found


def transform(source: str, target: str, x: str, y: str) -> list[Any]:
    if not way(source, target):
        return ["NaN", "NaN"]
    point = Coordinate((float(x), float(y), 0, math.inf))
    moved = call("proj_trans", Coordinate, way(source, target), 1, point).values[:2]
    return [value if math.isfinite(value) else "NaN" for value in moved]


def place(system: Pointer, longitude: float, latitude: float) -> list[float]:
    found = create("proj_create_crs_to_crs_from_pj", create("proj_create", b"OGC:CRS84"), system, None, None)
    point = Coordinate((longitude, latitude, 0, math.inf))
    return list(call("proj_trans", Coordinate, found, 1, point).values[:2]) if found else [math.inf, math.inf]


def compare(code: str, definition: str) -> list[Any]:
    coded, defined = (create("proj_create", text.encode()) for text in (code, definition))
    if call("proj_get_type", ctypes.c_int, coded) == COMPOUND:
        coded = create("proj_crs_get_sub_crs", coded, 0)
    # Finding a way between two systems takes far longer than seeing that they are one.
    if call("proj_is_equivalent_to_with_ctx", ctypes.c_int, None, coded, defined, EQUIVALENT):
        return [0]
    first, second = (place(system, *middle(coded)) for system in (coded, defined))
    distance = 0 if math.isinf(first[0]) else math.dist(first, second)
    return [distance if math.isfinite(distance) else "NaN"]


call("proj_log_level", ctypes.c_int, None, 0)
if sys.argv[1] == "systems":
    path = call("proj_context_get_database_path", ctypes.c_char_p, None).decode()
    current = "WHERE auth_name = 'EPSG' AND NOT deprecated"
    geographic = f"SELECT code FROM geodetic_crs {current} AND type = 'geographic 2D'"
    query = f"{geographic} UNION SELECT code FROM projected_crs {current}"
    answers = [describe(f"EPSG:{code}") for (code,) in sqlite3.connect(f"file:{path}?mode=ro", uri=True).execute(query)]
else:
    asked = sys.stdin.buffer.read().decode().splitlines()
    questions = [line.split("\t") for line in asked]
    answers = [compare(*cells) if sys.argv[1] == "compare" else transform(*cells) for cells in questions]
sys.stdout.buffer.write("".join("\t".join(map(str, cells)) + "\n" for cells in answers).encode())
