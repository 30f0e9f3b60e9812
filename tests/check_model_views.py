#!/usr/bin/env python3
"""Runs buildingSMART's mvdXML files on models that pass and models that fail.

    check_model_views.py IFC FOLDER

IFC is the `ifc` command, and FOLDER has the examples of mvdXML 1.1 and the Reference View.
"""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

HEAD = (
    "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');"
    "FILE_SCHEMA(('IFC4'));ENDSEC;DATA;"
)

SLAB = """#1=IFCSLABSTANDARDCASE();#2=IFCRELASSOCIATESMATERIAL($,$,$,$,(#1),#3);
#3=IFCMATERIALLAYERSETUSAGE($,.AXIS3.,.POSITIVE.);"""

PROJECT = """#1=IFCPROJECT($,$,$,$,$,$,$,(#2));#2=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model');
#3=IFCGEOMETRICREPRESENTATIONSUBCONTEXT('Body','Model',*,*,*,*,#2);"""

DOOR = """#1=IFCDOOR($,$,$,$,$,$,$,'D1',2.1,0.9);#2=IFCDOORTYPE();#3=IFCRELDEFINESBYTYPE($,$,$,$,(#1),#2);
#4=IFCPROPERTYSET($,$,'Pset_DoorCommon');#5=IFCRELDEFINESBYPROPERTIES($,$,$,$,(#1),#4);
#6=IFCELEMENTQUANTITY($,$,'Qto_DoorBaseQuantities');#7=IFCRELDEFINESBYPROPERTIES($,$,$,$,(#1),#6);"""

WINDOW = DOOR.replace("DOOR", "WINDOW").replace("Door", "Window")
VIEW = "ReferenceView_V1-2.mvdxml"

# The view, the concept, a model that meets it, and the change that makes it fail.
CASES: list[tuple[str, str, str, tuple[str, str]]] = [
    ("Example-CV100.mvdxml", "IfcSlabStandardCase.", SLAB, ("AXIS3", "AXIS2")),
    ("Example-CV106.mvdxml", "IfcProject.Project Context", PROJECT, ("'Body'", "'Axis'")),
    *[
        (VIEW, f"Ifc{word}.{concept}", model, change)
        for word, model in [("Door", DOOR), ("Window", WINDOW)]
        for concept, change in [
            ("Object Typing", (f"IFC{word.upper()}TYPE", "IFCWALLTYPE")),
            ("Property Sets for Objects", ("Common", "Other")),
            ("Quantity Sets", ("Base", "Other")),
        ]
    ],
    # These also hold through a type object, so the models have none.
    *[
        (VIEW, f"Ifc{word}.{word} Attributes", model.split("#2=")[0], ("'D1',2.1,0.9", "$,$,$"))
        for word, model in [("Door", DOOR), ("Window", WINDOW)]
    ],
]


def findings(view: Path, data: str) -> list[dict[str, Any]]:
    command = [sys.argv[1], "validate", "--format", "json", "--mvd", str(view), "-"]
    text = f"{HEAD}{data}ENDSEC;END-ISO-10303-21;"
    done = subprocess.run(command, input=text, check=False, capture_output=True, text=True)
    return [row for row in json.loads(done.stdout)["findings"] if row["kind"] in ("concept", "unevaluated")]


def main() -> int:
    folder, faults = Path(sys.argv[2]), []
    for view, concept, model, change in CASES:
        for data, should_fail in [(model, False), (model.replace(*change), True)]:
            found = [row for row in findings(folder / view, data) if (row["rule"] or "").startswith(concept)]
            if [row["id"] for row in found] != ([1] if should_fail else []):
                faults.append(f"{view}: {concept} should {'fail' if should_fail else 'hold'}: {found}")
    if not any("has no attribute" in row["message"] for row in findings(folder / "Example-CV104.mvdxml", DOOR)):
        faults.append("Example-CV104.mvdxml names an attribute that does not exist, and that is not reported")
    views = sorted(folder.glob("*.mvdxml"))
    for path in views:
        findings(path, DOOR)
    print(*faults, f"{len(views)} views run; {len(CASES)} concepts tried both ways; {len(faults)} faults", sep="\n")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
