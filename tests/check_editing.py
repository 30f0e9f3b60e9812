#!/usr/bin/env python3
"""Extracts from, removes from and merges public models, and looks for new schema errors.

    check_editing.py IFC CORPUS [QUERY...]

IFC is the `ifc` command. Each query divides each model into what `extract` and what `remove` leave. The
first of these is merged into a model in inches, and the second takes it back. No result may have more
errors under a rule or an attribute than the models that it was made from.
"""

import json
import re
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

IFC, CORPUS = sys.argv[1], Path(sys.argv[2])
# About half of the products, of all kinds.
QUERIES = sys.argv[3:] or ["IfcProduct, ! IfcSite, ! IfcBuilding, ! IfcBuildingStorey, GlobalId=/.*[A-Z0-4].{7}$/"]

REFUSALS = (
    # The model has a unit without a factor, or two units for one measure.
    "cannot be converted from",
    # An element that stays is placed on a grid that is to go.
    "which is not valid without it",
    # The contents of a space are in both halves: in that space, and in its storey.
    "): its container is ",
)
MOST_REFUSED: float = 0.05
LEAST_READ: float = 0.9

Errors = Counter[tuple[str, str]]


class Outcome(NamedTuple):
    faults: list[str]
    refusals: list[str]


# The owner history is there for IFC2X3.
IN_INCHES = """ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');
{schema}ENDSEC;DATA;
#1=IFCPROJECT('0000000000000000000001',#10,'Inches',$,$,$,$,(#2),#5);
#2=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,0.0004,#3,$);
#3=IFCAXIS2PLACEMENT3D(#4,$,$);#4=IFCCARTESIANPOINT((0.,0.,0.));#5=IFCUNITASSIGNMENT((#6));
#6=IFCCONVERSIONBASEDUNIT(#7,.LENGTHUNIT.,'inch',#8);#7=IFCDIMENSIONALEXPONENTS(1,0,0,0,0,0,0);
#8=IFCMEASUREWITHUNIT(IFCLENGTHMEASURE(0.0254),#9);#9=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);
#10=IFCOWNERHISTORY(#11,#14,$,.NOCHANGE.,$,$,$,0);#11=IFCPERSONANDORGANIZATION(#12,#13,$);
#12=IFCPERSON($,'Unknown',$,$,$,$,$,$);#13=IFCORGANIZATION($,'Unknown',$,$,$);
#14=IFCAPPLICATION(#13,'1','A test','test');
ENDSEC;END-ISO-10303-21;
"""


def run(*arguments: str | Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run([IFC, *arguments], check=False, capture_output=True, text=True, errors="replace")


def validate(paths: list[Path]) -> list[dict[str, Any]]:
    return [json.loads(line) for line in run("validate", *paths, "--format", "json").stdout.split("\n") if line]


def errors(verdict: dict[str, Any]) -> Errors:
    found = (finding for finding in verdict["findings"] if finding["severity"] == "error")
    return Counter((finding["kind"], finding["rule"] or finding["attribute"] or "") for finding in found)


def check(source: Path, query: str) -> Outcome | None:
    """`None` if the model is of no version that can be read."""
    outcome = Outcome([], [])
    with tempfile.TemporaryDirectory() as folder:
        saved, inches, part, rest, converted, whole = (
            Path(folder) / f"{name}.ifc" for name in ("saved", "inches", "part", "rest", "converted", "whole")
        )
        # A value that could not be read from ifcXML is an error of another kind once it is saved.
        if run("convert", source, saved, "--allow-loss").returncode:
            return None
        if validate([saved])[0]["schema"] is None:
            return None
        schema = re.search(r"^FILE_SCHEMA.*", saved.read_text(errors="replace"), re.MULTILINE)
        inches.write_text(IN_INCHES.format(schema=schema and schema[0]))

        def does(job: str, *arguments: str | Path) -> bool:
            done = run(job, *arguments, "--allow-loss")
            if done.returncode:
                is_refusal = any(reason in done.stderr for reason in REFUSALS)
                message = f"{source}: {job}: {done.stderr.strip()[-300:]}"
                (outcome.refusals if is_refusal else outcome.faults).append(message)
            return not done.returncode

        has_part = does("extract", source, part, "--select", query)
        has_rest = does("remove", source, rest, "--select", query)
        if has_part:
            does("merge", inches, part, "--output", converted)
        if has_part and has_rest:
            does("merge", rest, part, "--output", whole)

        before, *results = validate([path for path in (saved, part, rest, converted, whole) if path.exists()])
        for result in results:
            # What both halves use is in the last model twice, with its errors.
            allowed = errors(before) + errors(before) if result["file"] == str(whole) else errors(before)
            if new := errors(result) - allowed:
                outcome.faults.append(f"{source}: {Path(result['file']).stem} has new errors: {dict(new)}")
    return outcome


def main() -> int:
    paths = sorted(path for path in CORPUS.rglob("*") if ".ifc" in path.suffix.lower())
    with ThreadPoolExecutor(2) as pool:
        checked = pool.map(lambda case: check(*case), product(paths, QUERIES))
        outcomes = [outcome for outcome in checked if outcome is not None]
    faults = [fault for outcome in outcomes for fault in outcome.faults]
    refusals = [refusal for outcome in outcomes for refusal in outcome.refusals]
    if len(outcomes) < LEAST_READ * len(paths) * len(QUERIES) or not outcomes:
        faults.append("too few models could be read")
    if len(refusals) > MOST_REFUSED * len(outcomes):
        faults.append("too many jobs were refused")
    print(*refusals, *faults, f"{len(outcomes)} cases, {len(refusals)} refusals, {len(faults)} faults", sep="\n")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
