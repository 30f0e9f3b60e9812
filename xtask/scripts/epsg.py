#!/usr/bin/env python3
"""Prints the facts of the EPSG dataset that the rules on georeferencing need.

    pip install pyproj
    xtask/scripts/epsg.py > ifc-schema/src/ifc/check/normative/tables/epsg.tsv

They come from the database of PROJ, which pyproj includes.
"""

import sqlite3
import textwrap
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from pyproj.datadir import get_data_dir

NOTICE: str = """\
# Written by xtask/scripts/epsg.py. Change the script, not this file.
#
# A subset of the EPSG Geodetic Parameter Dataset {version}, which is owned by the International
# Association of Oil and Gas Producers (IOGP) and is provided as is, without any warranty.
# Its terms of use, and not this project's licence, hold for this file:
# https://epsg.org/terms-of-use.html
# It describes no coordinate reference system completely.
#
# A line says what its codes are, whether they are deprecated, and how many metres the unit of
# their projected axes has. The codes come last."""

# The unit of a compound system is that of its horizontal part.
SYSTEMS: str = """
    SELECT system.code, system.type, system.deprecated, unit.conv_factor
    FROM crs_view AS system
    LEFT JOIN compound_crs AS compound
        ON (compound.auth_name, compound.code) = (system.auth_name, system.code)
    LEFT JOIN projected_crs AS projected
        ON projected.auth_name = 'EPSG' AND projected.code = COALESCE(compound.horiz_crs_code, system.code)
    LEFT JOIN axis
        ON axis.coordinate_system_auth_name = projected.coordinate_system_auth_name
        AND axis.coordinate_system_code = projected.coordinate_system_code
        AND axis.coordinate_system_order = 1
    LEFT JOIN unit_of_measure AS unit ON (unit.auth_name, unit.code) = (axis.uom_auth_name, axis.uom_code)
    WHERE system.auth_name = 'EPSG'
"""


def runs(codes: set[int]) -> Iterator[str]:
    """Consecutive codes are written as `first-last`."""
    firsts = sorted(code for code in codes if code - 1 not in codes)
    lasts = sorted(code for code in codes if code + 1 not in codes)
    for first, last in zip(firsts, lasts, strict=True):
        yield str(first) if first == last else f"{first}-{last}"


def main() -> None:
    database = sqlite3.connect((Path(get_data_dir()) / "proj.db").as_uri() + "?mode=ro", uri=True)
    (version,) = database.execute("SELECT value FROM metadata WHERE key = 'EPSG.VERSION'").fetchone()
    classes: defaultdict[str, set[int]] = defaultdict(set)
    for code, kind, is_deprecated, unit in database.execute(SYSTEMS):
        name = kind if kind in ("vertical", "compound") else "system"
        classes[f"{name}\t{'deprecated' if is_deprecated else 'current'}\t{unit or ''}"].add(int(code))
    for table in "geodetic_datum", "vertical_datum":
        for (code,) in database.execute(f"SELECT code FROM {table} WHERE auth_name = 'EPSG' AND NOT deprecated"):
            classes[f"{table}\tcurrent\t"].add(int(code))

    print(NOTICE.format(version=version))
    for facts, codes in sorted(classes.items()):
        for line in textwrap.wrap(" ".join(runs(codes)), width=100, break_on_hyphens=False):
            print(f"{facts}\t{line}")


if __name__ == "__main__":
    main()
