"""Prints the table of concept usage, from the folder of buildingSMART's CSV files.

Usage: derive_concepts.py FOLDER > xtask/schemas/concepts/ifc4x3.tsv
"""

import argparse
import csv
import re
from pathlib import Path

HEAD = """\
# Concept usage: an entity, a concept, and the parameters of one use. Written by
# xtask/scripts/derive_concepts.py, from tables that are copyright buildingSMART International Limited.
"""

# The templates of property sets say which entities they are for, and are more exact.
SET_PARAMETER = "PsetName"


def title(stem: str) -> str:
    """`PropertySetsforObjects` is `Property Sets for Objects`."""
    text = re.sub(r"(?<=[a-z])(for|to|and|with)(?=[A-Z])", r" \1 ", stem)
    text = re.sub(r"(?<=[a-z])(?=[A-Z\d])|(?<=[A-Z])(?=[A-Z][a-z])", " ", text)
    text = text.replace("-", " - ").replace(",", ", ")
    return text.replace("Co G ", "CoG ").replace("Foot Print", "FootPrint")


def rows(path: Path) -> list[tuple[str, ...]]:
    found: list[tuple[str, ...]] = []
    with path.open(encoding="utf-8-sig", newline="") as file:
        for row in csv.DictReader(file):
            entity = row.pop("ApplicableEntity").strip()
            values = {} if SET_PARAMETER in row else row
            cells = [f"{name}={text.strip()}" for name, text in values.items() if text.strip()]
            found.append((entity, title(path.stem), *cells))
    return list(dict.fromkeys(found))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    paths = sorted(parser.parse_args().folder.glob("*.csv"))
    if not paths:
        parser.error("the folder has no CSV file")
    table = [row for path in paths for row in rows(path)]
    # The uses of one concept keep their order.
    table.sort(key=lambda row: row[:2])
    print(HEAD + "\n".join("\t".join(row) for row in table))


if __name__ == "__main__":
    main()
