"""Fails if a summary has eight words in a row that an official page has, or only spells its name.

Each PAGES is a folder, in which the Markdown and JSON files are read at any depth.
"""

import argparse
import json
import re
import sys
import tomllib
from collections.abc import Iterator
from pathlib import Path

RUN = 8
FILLERS = {"a", "an", "enum", "ifc", "its", "of", "the", "this"}


def words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", text.lower())


def runs(text: str) -> Iterator[str]:
    found = words(text)
    for start in range(len(found) - RUN + 1):
        yield " ".join(found[start : start + RUN])


def texts(data: object, path: str = "") -> Iterator[tuple[str, str]]:
    """Each text within nested tables, with the keys that lead to it."""
    if isinstance(data, str):
        yield path, data
    elif isinstance(data, dict):
        for key, value in data.items():
            yield from texts(value, f"{path}.{key}" if path else key)


def pages(folder: Path) -> Iterator[tuple[Path, str]]:
    for path in sorted(folder.rglob("*.md")):
        yield path, path.read_text(encoding="utf-8", errors="replace")
    for path in sorted(folder.rglob("*.json")):
        for _, text in texts(json.loads(path.read_bytes())):
            yield path, text


def spells_name(key: str, summary: str) -> bool:
    steps = key.split(".")
    name = steps[0] if steps[-1] == "summary" else steps[-1]

    def letters(text: str) -> str:
        return "".join(word for word in words(text) if word not in FILLERS)

    return letters(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)) == letters(summary)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("summaries", type=Path)
    parser.add_argument("pages", type=Path, nargs="+")
    arguments = parser.parse_args()

    summaries = {
        key: text
        for path in sorted(arguments.summaries.glob("*.toml"))
        for key, text in texts(tomllib.loads(path.read_text(encoding="utf-8")))
    }
    if not summaries:
        parser.error(f"{arguments.summaries} has no summaries")
    faults = {f"{key} only spells its name" for key, text in summaries.items() if spells_name(key, text)}
    owners = {run: key for key, text in summaries.items() for run in runs(text)}
    for folder in arguments.pages:
        official = list(pages(folder))
        if not official:
            parser.error(f"{folder} has no pages")
        for path, text in official:
            for run in owners.keys() & runs(text):
                faults.add(f'{owners[run]} has "{run}", as {path.name} does')
    print(*sorted(faults), f"{len(summaries)} summaries, {len(faults)} faults", sep="\n")
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main())
