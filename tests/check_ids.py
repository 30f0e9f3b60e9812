#!/usr/bin/env python3
"""Runs IDS files of other authors on real exports.

    check_ids.py IFC FOLDER EXPORTS

IFC is the `ifc` command. FOLDER has buildingSMART's `examples/`, and `bench.ids` with the counts on
which two other checkers agree. EXPORTS has the models.
"""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

HOUSE = "archicad-AC20-FZK-Haus.ifc"
MODELS = [HOUSE, "revit-duplex.ifc", "revit-wall_door_columnt_rgb4x3.ifc"]


def validate(ifc: str, specifications: list[Path], model: Path) -> Any:
    options = [f"--ids={path}" for path in specifications]
    command = [ifc, "validate", "--no-schema", "--format=json", *options, str(model)]
    return json.loads(subprocess.run(command, capture_output=True, check=False).stdout)


def faults_of_counts(ifc: str, folder: Path, model: Path) -> list[str]:
    lines = (folder / "bench-expected.jsonl").read_text().splitlines()
    rows = validate(ifc, [folder / "bench.ids"], model)["specifications"]
    pairs = zip(map(json.loads, lines), rows, strict=True)
    return [f"{row} is not {right}" for right, row in pairs if row | right != row]


def faults_of_examples(ifc: str, folder: Path, model: Path) -> list[str]:
    """Each example must be read without an error, and each failure must say what was found."""
    verdict = validate(ifc, sorted(folder.glob("examples/*.ids")), model)
    if "error" in verdict:
        return [verdict["error"]]
    errors = [finding for finding in verdict["findings"] if finding["kind"] == "ids" and finding["severity"] == "error"]
    faults = [f"{model.name}: {finding}" for finding in errors if not finding["notes"]]
    for row in verdict["specifications"]:
        own = [finding for finding in errors if finding["rule"].startswith(row["code"] + ".")]
        failing = {finding["id"] for finding in own} - {None}
        if (row["failed"], row["passed"]) != (len(failing), not own):
            faults.append(f"{model.name}: {row} disagrees with its findings")
    return faults


def main() -> int:
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    ifc, folder, exports = sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3])
    faults = faults_of_counts(ifc, folder, exports / HOUSE)
    for model in MODELS:
        faults += faults_of_examples(ifc, folder, exports / model)
    print(*faults, f"{len(faults)} faults", sep="\n")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
