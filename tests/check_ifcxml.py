#!/usr/bin/env python3
"""Checks ifcXML against buildingSMART's XSD and public models. It needs xmllint.

    check_ifcxml.py IFC XSD CORPUS

IFC is the `ifc` command, XSD is IFC4_ADD2.xsd, and CORPUS has models, those in ifcXML in `xml/`.
"""

import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

IFC, OFFICIAL, CORPUS = sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3])

# The declarations that ADD2 TC1 changed; docs/ifcxml.md says how.
CHANGED: set[str] = {"IfcCurveOnSurface"}

# The elements that the official XSD has no room for; docs/ifcxml.md says why.
NO_ROOM: set[str] = {"PartOfProductDefinitionShape"}

# What a file that cannot be read must be told.
REFUSED: dict[str, str] = {"COD.1.ifcxml": "IFC4X1 was withdrawn", "invalid.ifcxml": "root element `IfcProject`"}


def run(*arguments: str | Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run(arguments, check=False, capture_output=True, text=True, errors="replace")


def rows(*arguments: str | Path) -> list[Any]:
    return [json.loads(line) for line in run(IFC, *arguments, "--format", "json").stdout.split("\n") if line]


def canonical(node: ElementTree.Element) -> tuple[Any, ...]:
    """Without what has no meaning: occurrences of one, and the order of a choice."""
    attributes = sorted(it for it in node.attrib.items() if it not in [("minOccurs", "1"), ("maxOccurs", "1")])
    children = [canonical(child) for child in node]
    return node.tag, attributes, sorted(children) if node.tag.endswith("choice") else children


def declarations(xsd: Path) -> dict[tuple[str, str], tuple[Any, ...]]:
    return {(it.tag, it.attrib["name"]): canonical(it) for it in ElementTree.parse(xsd).getroot()}


def compare_xsd(own: Path) -> list[str]:
    ours, theirs = declarations(own), declarations(OFFICIAL)
    differing = [key for key in ours.keys() | theirs.keys() if ours.get(key) != theirs.get(key)]
    print(f"{len(theirs)} official declarations; {len(differing)} differ")
    return [f"the XSD: {name} differs, or no longer does" for name in sorted({key[1] for key in differing} ^ CHANGED)]


def data(path: Path) -> str:
    return path.read_text().split("\nDATA;\n", 1)[1]


def round_trips(folder: Path, schemas: dict[str, Path]) -> list[str]:
    verdicts = rows("validate", *sorted(path for path in CORPUS.rglob("*") if ".ifc" in path.suffix.lower()))
    faults: list[str] = []
    written: dict[str, list[Path]] = {name: [] for name in schemas}
    for verdict in (it for it in verdicts if it.get("valid") and it["schema"] in schemas):
        source = Path(verdict["file"])
        plain, xml, back = (
            folder / "plain.ifc",
            folder / f"{source.parent.name}-{source.name}.ifcxml",
            folder / "back.ifc",
        )
        errors = "".join(run(IFC, "convert", *pair).stderr for pair in [(source, plain), (source, xml), (xml, back)])
        if errors or data(plain) != data(back):
            faults.append(f"{source} does not come back the same {errors}")
        else:
            written[verdict["schema"]].append(xml)
    for name, files in written.items():
        lines = run("xmllint", "--noout", "--schema", schemas[name], *files).stderr.splitlines()
        accepted = sum(line.endswith(" validates") for line in lines)
        print(f"{name}: {len(files)} clean models come back the same; xmllint accepts {accepted}")
        for line in (it for it in lines if not it.endswith((" validates", " fails to validate"))):
            element = re.search(r"Element '\{.*?\}(\w+)': This element is not expected", line)
            if not (name == "IFC4" and element and element[1] in NO_ROOM):
                faults.append(line[:300])
        if not accepted:
            faults.append(f"xmllint accepts no {name} file")
    return faults


def public_files() -> list[str]:
    faults: list[str] = []
    paths = sorted(path for path in (CORPUS / "xml").iterdir() if path.suffix != ".ifc")
    for path, verdict in zip(paths, rows("validate", *paths), strict=True):
        if not (REFUSED[path.name] in verdict.get("error", "") if path.name in REFUSED else verdict.get("instances")):
            faults.append(f"{path.name}: {verdict.get('error')}")

    def products(path: Path) -> dict[str, Any]:
        return {it["global_id"]: (it["entity"], it["name"], it["sets"]) for it in rows("props", path)}

    twins = [CORPUS / "xml" / f"4walls1floorSite.{extension}" for extension in ["ifc", "ifcxml"]]
    counts = [rows("info", path)[0]["entities"] for path in twins]
    if not products(twins[0]) or products(twins[0]) != products(twins[1]) or counts[0] != counts[1]:
        faults.append("4walls1floorSite.ifcxml differs from its twin")
    print(f"{len(paths)} public ifcXML files; {len(REFUSED)} are refused with their cause")
    return faults


def main() -> int:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for version in ["IFC4", "IFC4X3"]:
            (folder / f"{version}.xsd").write_text(run(IFC, "xsd", version).stdout)
        schemas = {"IFC4": OFFICIAL, "IFC4X3_ADD2": folder / "IFC4X3.xsd"}
        faults = compare_xsd(folder / "IFC4.xsd") + public_files() + round_trips(folder, schemas)
    print(*faults, f"{len(faults)} faults", sep="\n")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
