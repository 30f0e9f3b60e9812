#!/usr/bin/env python3
"""Migrates public models between the versions.

    check_migration.py IFC CORPUS [--all]

IFC is the `ifc` command. Every model that can be read must get a report. A valid one must stay valid
and keep its GlobalIds, or be refused with its losses. Each step between two versions is taken, and
with `--all` each of the six directions.
"""

import json
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

IFC, CORPUS = sys.argv[1], Path(sys.argv[2])
NEWEST = "IFC4X3_ADD2"

# For each direction, the least share of the valid models that must lose nothing.
LEAST_LOSSLESS: dict[tuple[str, str], float] = {
    ("IFC2X3", NEWEST): 0.95,
    ("IFC4", NEWEST): 0.95,
    ("IFC4", "IFC2X3"): 0.6,
    (NEWEST, "IFC4"): 0.6,
}
if "--all" in sys.argv[3:]:
    LEAST_LOSSLESS |= {("IFC2X3", "IFC4"): 0.95, (NEWEST, "IFC2X3"): 0.4}


class Job(NamedTuple):
    source: str
    is_valid: bool
    direction: tuple[str, str]


class Outcome(NamedTuple):
    is_lossless: bool
    fault: str | None = None


def run(*arguments: str | Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run([IFC, *arguments], check=False, capture_output=True, text=True, errors="replace")


def global_ids(text: str) -> set[tuple[str, str]]:
    """Each with its instance's number."""
    return set(re.findall(r"^#(\d+)=\w+\('([0-3][\w$]{21})',[#$]", text, re.MULTILINE))


def check(job: Job) -> Outcome:
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder) / "out.ifc"
        result = run("convert", job.source, out, "--to", job.direction[1], "--format", "json")
        if not result.stdout:
            is_refused = not job.is_valid and "--allow-loss" in result.stderr
            return Outcome(False, None if is_refused else f"gets no report: {result.stderr[:300]}")
        report = json.loads(result.stdout)
        is_lossless = all(change["kind"] != "lost" for change in report["changes"])
        if not is_lossless == report["written"] == out.exists():
            return Outcome(is_lossless, "is written with losses, or refused without")
        if is_lossless and job.is_valid:
            if run("validate", out).returncode:
                return Outcome(True, "is no longer valid")
            reported = {str(change["id"]) for change in report["changes"] if change["attribute"] is None}
            gone = global_ids(run("convert", job.source, "-").stdout) - global_ids(out.read_text())
            if any(number not in reported for number, _ in gone):
                return Outcome(True, "loses a GlobalId without a word")
        return Outcome(is_lossless)


def main() -> int:
    paths = sorted(path for path in CORPUS.rglob("*") if ".ifc" in path.suffix.lower())
    verdicts = [json.loads(line) for line in run("validate", *paths, "--format", "json").stdout.split("\n") if line]
    faults = []
    for direction, least in sorted(LEAST_LOSSLESS.items()):
        models = [row for row in verdicts if row.get("schema") == direction[0] and "error" not in row]
        jobs = [Job(row["file"], row["valid"], direction) for row in models]
        with ThreadPoolExecutor(2) as pool:
            outcomes = dict(zip(jobs, pool.map(check, jobs), strict=True))
        name = " to ".join(direction)
        faults += [f"{job.source}, {name}: {outcome.fault}" for job, outcome in outcomes.items() if outcome.fault]
        valid = [outcomes[job].is_lossless for job in jobs if job.is_valid]
        others = [outcomes[job].is_lossless for job in jobs if not job.is_valid]
        print(f"{name}: {sum(valid)} of {len(valid)} valid models lose nothing, {sum(others)} of {len(others)} others")
        if not valid or sum(valid) < least * len(valid):
            faults.append(f"{name}: too few models migrate without loss")
    print(*faults, f"{len(faults)} faults", sep="\n")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
