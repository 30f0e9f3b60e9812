#!/usr/bin/env python3
"""Compares two validators' verdicts on the witnesses of the rules.

    cargo run --release --example witnesses -- FOLDER
    compare_witnesses.py FOLDER IFC ORACLE...

IFC is the `ifc` command. ORACLE is a command that takes files and prints a JSON line for each,
with `file`, `rules` and `rule_errors`, the last two as lists of objects with a `rule`. Prints each
witness on whose own rule the two differ.
"""

import json
import subprocess
import sys
from pathlib import Path


def verdicts(command: list[str], files: list[str], folder: Path) -> dict[str, dict[str, list[dict[str, str]]]]:
    output = subprocess.run([*command, *files], cwd=folder, check=False, capture_output=True, text=True).stdout
    return {row["file"]: row for row in map(json.loads, output.splitlines())}


def main() -> int:
    folder = Path(sys.argv[1])
    files = sorted(path.name for path in folder.glob("*.ifc"))
    ours = verdicts([str(Path(sys.argv[2]).resolve()), "validate", "--format", "json"], files, folder)
    theirs = verdicts(sys.argv[3:], files, folder)
    differences = 0
    for file in files:
        rule = file.split("-")[1]
        names = {rule, rule.partition(".")[0]}
        we_fail = any(row["rule"] == rule for row in ours[file]["findings"])
        they_fail = any(row["rule"] in names for row in theirs[file]["rules"])
        they_give_up = any(row["rule"] in names for row in theirs[file]["rule_errors"])
        if they_give_up or we_fail != they_fail:
            differences += 1
            print(file, "raises" if they_give_up else "fails" if they_fail else "holds", sep="\t")
    print(f"{len(files) - differences} of {len(files)} witnesses agree")
    return 0


if __name__ == "__main__":
    sys.exit(main())
