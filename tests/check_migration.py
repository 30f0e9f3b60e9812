#!/usr/bin/env python3
"""Migrates public models to IFC4 and IFC4X3.

    check_migration.py IFC CORPUS

IFC is the `ifc` command. Every model that can be read must get a report. One that is valid in an
older version must keep its GlobalIds and stay valid, or be refused with its losses.
"""

import json
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

IFC, CORPUS = sys.argv[1], Path(sys.argv[2])

NEWEST: str = "IFC4X3_ADD2"
LEAST_LOSSLESS: float = 0.9


def run(*arguments: str | Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run([IFC, *arguments], check=False, capture_output=True, text=True, errors="replace")


def global_ids(text: str) -> set[tuple[str, str]]:
    """Each with its instance's number."""
    return set(re.findall(r"^#(\d+)=\w+\('([0-3][\w$]{21})',[#$]", text, re.MULTILINE))


def check(verdict: dict[str, Any]) -> tuple[str | None, bool]:
    """A fault, if any, and whether nothing was lost."""
    source, is_newest = verdict["file"], verdict["schema"] == NEWEST
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder) / "out.ifc"
        result = run("convert", source, out, "--to", "IFC4" if is_newest else NEWEST, "--format", "json")
        if not result.stdout:
            is_refused = not verdict["valid"] and "--allow-loss" in result.stderr
            return None if is_refused else f"{source} gets no report: {result.stderr[:300]}", False
        report = json.loads(result.stdout)
        is_lossless = all(it["kind"] != "lost" for it in report["changes"])
        if not is_lossless == report["written"] == out.exists():
            return f"{source} is written with losses, or refused without", is_lossless
        if is_lossless and verdict["valid"]:
            if run("validate", out).returncode:
                return f"{source} is no longer valid", True
            if not global_ids(run("convert", source, "-").stdout) <= global_ids(out.read_text()):
                return f"{source} loses a GlobalId", True
        return None, is_lossless


def main() -> int:
    paths = sorted(path for path in CORPUS.rglob("*") if ".ifc" in path.suffix.lower())
    rows = [json.loads(line) for line in run("validate", *paths, "--format", "json").stdout.split("\n") if line]
    verdicts = [it for it in rows if it.get("schema") and "error" not in it]
    with ThreadPoolExecutor(2) as pool:
        outcomes = list(pool.map(check, verdicts))
    faults = [fault for fault, _ in outcomes if fault]
    upward = [
        outcome[1] for it, outcome in zip(verdicts, outcomes, strict=False) if it["valid"] and it["schema"] != NEWEST
    ]
    print(f"{len(verdicts)} models; of {len(upward)} valid older ones, {sum(upward)} lose nothing")
    if not upward or sum(upward) < LEAST_LOSSLESS * len(upward):
        faults.append("too few models migrate without loss")
    print(*faults, f"{len(faults)} faults", sep="\n")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
