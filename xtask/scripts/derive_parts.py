"""Prints the part of IFC2X3 that each declaration is in, which the address of its page holds.

FOLDER is `util/schema` of IfcOpenShell's Python package, which has those addresses.
Usage: derive_parts.py FOLDER > xtask/schemas/parts/ifc2x3.tsv
"""

import argparse
import json
import re
from pathlib import Path

HEAD = """\
# A declaration, and the part of the schema that it is in. Written by xtask/scripts/derive_parts.py,
# from the addresses of the official pages as IfcOpenShell lists them.
"""


def part(name: str, address: str) -> str:
    found = re.search(rf"/HTML/(\w+)/lexical/{name.lower()}\.htm$", address)
    if found is None:
        raise SystemExit(f"{name} has an address of another form: {address}")
    return found[1]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    rows = [
        f"{name}\t{part(name, page['spec_url'])}"
        for kind in ("entities", "types")
        for name, page in json.loads((folder / f"ifc2x3_{kind}.json").read_bytes()).items()
    ]
    print(HEAD + "\n".join(sorted(rows)))


if __name__ == "__main__":
    main()
