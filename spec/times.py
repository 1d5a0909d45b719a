"""The text of a packed date or time."""

from __future__ import annotations

import datetime

from cursor import require

DAYS_IN_400_YEARS = 146_097


def date_text(days: int) -> str:
    """Python has no year 0, but the calendar repeats every 400 years."""
    cycles, rest = divmod(days, DAYS_IN_400_YEARS)
    date = datetime.date(1970, 1, 1) + datetime.timedelta(rest)
    year = date.year + 400 * cycles
    require(0 <= year <= 9999, "a packed time is out of range")
    return f"{year:04}-{date:%m-%d}"


def time_text(layout: int, ticks: int) -> str:
    precision, zone, minutes = layout & 15, layout >> 5 & 7, layout >> 9
    require(precision <= 11 and zone <= 4 and minutes < 1440 and (precision > 0 or layout == 0), "not a layout")
    if precision == 0:
        return date_text(ticks)
    digits = max(0, precision - 2)
    seconds, fraction = divmod(ticks, 10**digits)
    days, of_day = divmod(seconds, 86_400)
    clock = f"{of_day // 3600:02}:{of_day // 60 % 60:02}"
    clock += f":{of_day % 60:02}" if precision >= 2 else ""
    clock += f".{fraction:0{digits}}" if digits else ""
    hours = f"{'-' if layout & 256 else '+'}{minutes // 60:02}"
    offsets = ("", "Z", hours, f"{hours}{minutes % 60:02}", f"{hours}:{minutes % 60:02}")
    return date_text(days) + (" " if layout & 16 else "T") + clock + offsets[zone]
