#!/usr/bin/env python3
"""Holds the reports against the schemas of their formats, and against `--format json`.

    check_reports.py IFC SCHEMAS CORPUS

IFC is the `ifc` command. SCHEMAS has `bcf-2.1/*.xsd` and `sarif-schema-2.1.0.json`. CORPUS has models
in `exports/`, `syntax/` and `xml/`. It needs `xmllint` and the package jsonschema.
"""

import base64
import csv
import hashlib
import json
import re
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from html.parser import HTMLParser
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlparse
from xml.etree import ElementTree
from zipfile import ZipFile

import jsonschema

SAMPLES = Path(__file__).resolve().parent / "samples"
MISTAKES = SAMPLES / "house-with-mistakes.ifc"
CHECKS = ["--check=all,normative", f"--ids={SAMPLES / 'house.ids'}"]
LARGEST_MODEL = 1_500_000
XSDS = {"bcf.version": "version.xsd", "markup.bcf": "markup.xsd", "viewpoint.bcfv": "visinfo.xsd"}
# Short enough that no report cuts them.
MARKUP = "</script><img src=x onerror=a()>&lt;]]><!--"
FORMULA = "=1+1,[link](x){0}"

Faults = Iterator[str]


@dataclass
class Run:
    """The reports of one run, in its folder, and its verdicts in JSON."""

    folder: Path
    verdicts: list[Any]

    def findings(self) -> list[tuple[str, Any]]:
        return [(verdict["file"], finding) for verdict in self.verdicts for finding in verdict.get("findings", [])]

    def unread(self) -> list[str]:
        return [verdict["file"] for verdict in self.verdicts if "error" in verdict]

    def rows(self) -> list[dict[str, str]]:
        with (self.folder / "report.csv").open(encoding="utf-8-sig", newline="") as table:
            return list(csv.DictReader(table, strict=True))

    def sarif(self) -> Any:
        return json.loads((self.folder / "report.sarif").read_bytes())

    def markups(self) -> list[ElementTree.Element]:
        return [ElementTree.parse(path).getroot() for path in sorted(self.folder.glob("bcf/*/markup.bcf"))]

    def page(self) -> "Page":
        page = Page()
        page.feed((self.folder / "report.html").read_text(encoding="utf-8"))
        return page


class Page(HTMLParser):
    """Each element with its attributes, and the text that follows each start tag."""

    def __init__(self) -> None:
        super().__init__()
        self.elements: list[tuple[str, dict[str, str | None], list[str]]] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.elements.append((tag, dict(attrs), []))

    def handle_endtag(self, tag: str) -> None:
        self.elements.append((f"/{tag}", {}, []))

    def handle_data(self, data: str) -> None:
        if self.elements:
            self.elements[-1][2].append(data)

    def texts(self, tag: str, kind: str | None = None) -> list[str]:
        return ["".join(text) for name, fields, text in self.elements if (name, fields.get("type")) == (tag, kind)]

    def rows(self) -> list[Any]:
        return [row for block in self.texts("script", "application/json") for row in json.loads(block)["rows"]]


def validate(ifc: str, folder: Path, models: list[Path]) -> Run:
    folder.mkdir()
    reports = [f"--report={folder}/report.{extension}" for extension in ["html", "bcf", "sarif", "csv"]]
    command = [ifc, "validate", "--format=json", *CHECKS, *reports, *map(str, models)]
    output = subprocess.run(command, stdout=subprocess.PIPE, check=False).stdout
    verdicts = [json.loads(line) for line in output.splitlines()]
    if len(verdicts) != len(models):
        sys.exit(f"{len(models)} models gave {len(verdicts)} verdicts")
    with ZipFile(folder / "report.bcf") as archive:
        archive.extractall(folder / "bcf")
    return Run(folder, verdicts)


def unless_equal(what: str, found: object, expected: object) -> Faults:
    if found != expected:
        yield f"{what}: {found!r:.300} is not {expected!r:.300}"


def faults_of_bcf(run: Run, schemas: Path) -> Faults:
    for name, xsd in XSDS.items():
        files = list(run.folder.glob(f"bcf/**/{name}"))
        command = ["xmllint", "--noout", "--nonet", "--schema", str(schemas / "bcf-2.1" / xsd), *map(str, files)]
        result = subprocess.run(command, capture_output=True, text=True, check=False)
        if result.returncode != 0:
            yield from (line for line in result.stderr.splitlines() if not line.endswith(" validates"))
    total = 0
    for markup in run.markups():
        folder = run.folder / "bcf" / markup.findall("Topic")[0].attrib["Guid"]
        named = {"markup.bcf", *(file.text for file in markup.findall("Viewpoints/*"))}
        yield from unless_equal("the files of a topic", {path.name for path in folder.iterdir()}, named)
        if count := re.search(r"^([\d,]+) findings?\.", markup.findtext("Topic/Description", ""), re.MULTILINE):
            total += int(count[1].replace(",", ""))
    yield from unless_equal("the findings in BCF", total, len(run.findings()))


def faults_of_sarif(run: Run, schemas: Path) -> Faults:
    log = run.sarif()
    schema = json.loads((schemas / "sarif-schema-2.1.0.json").read_bytes())
    validator = jsonschema.validators.validator_for(schema)(schema)
    yield from (f"{error.json_path}: {error.message:.200}" for error in validator.iter_errors(log))

    (only,) = log["runs"]
    found: Counter[tuple[str, str, str, int | None]] = Counter()
    for result in only["results"]:
        place = result["locations"][0]["physicalLocation"]
        file = unquote(urlparse(place["artifactLocation"]["uri"]).path)
        rule = only["tool"]["driver"]["rules"][result["ruleIndex"]]["id"]
        found[file, rule, result["level"], place.get("region", {}).get("startLine")] += 1
    expected = Counter(
        (file, finding["rule"] or finding["kind"], finding["severity"], finding["line"])
        for file, finding in run.findings()
    )
    yield from unless_equal("the results", (found - expected, expected - found), (Counter(), Counter()))
    fingerprints = {json.dumps(result["partialFingerprints"]) for result in only["results"]}
    yield from unless_equal("the different fingerprints", len(fingerprints), len(only["results"]))
    notifications = only["invocations"][0]["toolExecutionNotifications"]
    yield from unless_equal("the notifications", len(notifications), len(run.unread()))


def faults_of_csv(run: Run) -> Faults:
    rows = run.rows()
    yield from unless_equal("unread", [row["file"] for row in rows if row["kind"] == "unreadable"], run.unread())
    for row, (file, finding) in zip((row for row in rows if row["kind"] != "unreadable"), run.findings(), strict=True):
        for column in ["severity", "kind", "rule", "line", "id", "entity"]:
            yield from unless_equal(file, row[column], "" if finding[column] is None else str(finding[column]))
        start = rf"#0*{finding['id']}\s*=|^<"
        if finding["id"] and finding["kind"] != "syntax" and not re.search(start, row["excerpt"]):
            yield f"{file}: the excerpt of #{finding['id']} is {row['excerpt']!r}"
        yield from (f"a formula: {cell}" for cell in row.values() if cell.lstrip().startswith(("=", "+", "-", "@")))


def faults_of_html(run: Run) -> Faults:
    page = run.page()
    yield from unless_equal("the findings in HTML", len(page.rows()), len(run.findings()))
    policy = next(str(fields["content"]) for _, fields, _ in page.elements if "http-equiv" in fields)
    (style,), (script,) = page.texts("style"), page.texts("script", "module")
    for text in [style, script]:
        if base64.b64encode(hashlib.sha256(text.encode()).digest()).decode() not in policy:
            yield f"the policy forbids {text:.50}"
    for tag, fields, _ in page.elements:
        if "src" in fields or ("href" in fields and tag != "a") or any(name.startswith("on") for name in fields):
            yield f"<{tag}> has {fields}"
    codes = set(page.texts("code"))
    for file in {verdict["file"] for verdict in run.verdicts} - set(run.unread()):
        if hashlib.sha256(Path(file).read_bytes()).hexdigest() not in codes:
            yield f"the hash of {file} is missing"


def faults_of_formats(run: Run, schemas: Path) -> Faults:
    yield from faults_of_bcf(run, schemas)
    yield from faults_of_sarif(run, schemas)
    yield from faults_of_csv(run)
    yield from faults_of_html(run)


def faults_of_hostile_names(ifc: str, schemas: Path, folder: Path) -> Faults:
    text = MISTAKES.read_text().replace("Entrance", MARKUP).replace("Kitchen window", FORMULA)
    text = text.replace("Ground floor", r"\X\00\X\1B\X2\FFFF202E\X0\ ").replace(".WINDWO.", f"'{MARKUP}'")
    model = folder / "<img src=x> & #%41.ifc"
    model.write_text(text.replace("0.1.0',''", f"0.1.0','{MARKUP}'"))
    run = validate(ifc, folder / "hostile", [model, folder / "<img src=y>.ifc"])
    yield from faults_of_formats(run, schemas)

    page, results = run.page(), run.sarif()["runs"][0]["results"]
    written = {
        "HTML": ([row[0][2] or "" for row in page.rows()], [MARKUP, FORMULA]),
        "the facts in HTML": (page.texts("dd") + page.texts("h3"), [MARKUP, model.name]),
        "BCF": (["".join(markup.itertext()) for markup in run.markups()], [MARKUP, FORMULA, model.name]),
        "SARIF": ([result["message"]["text"] for result in results], [MARKUP, r"=1+1,\[link\](x){{0}}"]),
        "CSV": ([row["name"] for row in run.rows()], [MARKUP, f"'{FORMULA}"]),
    }
    for where, (texts, names) in written.items():
        yield from (f"{where} lacks {name}" for name in names if not any(name in text for text in texts))


def faults_of_guids(ifc: str, folder: Path) -> Faults:
    """The next export has another name, other numbers and lines, and one mistake less."""
    text = re.sub(r"#(\d+)", r"#7\1", MISTAKES.read_text()).replace("DATA;", "DATA;\n\n")
    (folder / "next.ifc").write_text(text.replace(".WINDWO.", ".WINDOW."))
    first, second = (
        {
            (topic.attrib["Guid"], topic.findtext("Title", ""))
            for markup in run.markups()
            for topic in markup.iter("Topic")
        }
        for run in [validate(ifc, folder / "first", [MISTAKES]), validate(ifc, folder / "next", [folder / "next.ifc"])]
    )
    yield from unless_equal("new topics", second - first, set())
    gone = [title.split()[0] for _, title in first - second]
    yield from unless_equal("topics that are gone", gone, ["IfcWindow.PredefinedType"])


def main() -> int:
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    ifc, schemas, corpus = sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3]).resolve()
    files = (path for part in ["exports", "syntax", "xml"] for path in sorted((corpus / part).iterdir()))
    models = [path for path in files if path.stat().st_size <= LARGEST_MODEL]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        run = validate(ifc, folder / "corpus", models)
        faults = [
            *faults_of_formats(run, schemas),
            *faults_of_hostile_names(ifc, schemas, folder),
            *faults_of_guids(ifc, folder),
        ]
    print(*faults, f"{len(models)} models, {len(run.findings())} findings, {len(faults)} faults", sep="\n")
    return 1 if faults or not run.findings() else 0


if __name__ == "__main__":
    sys.exit(main())
