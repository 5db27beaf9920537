"""Keeps the catalogues in step with the source. An area is given by its name, or by any path in it."""

import argparse
import sys
from collections.abc import Iterator
from pathlib import Path

from core.language import ENGLISH, LANGUAGES, catalogues
from core.language.tools import areas, upkeep
from core.language.tools.unmarked import unmarked
from core.language.tools.upkeep import Area

_STEPS = """\
status    count the messages of each area, and those that lack a translation
update    rewrite the catalogues from the source, and list what lacks a translation, each with a tag
fill      the same, after reading lines of "TAG translation" from standard input (\\n is a new line)
check     list missing translations, mismatched fields, clashes and slips in the source
unmarked  list the strings of these files or folders that look like English for the planner"""


def main() -> int:
    parser = argparse.ArgumentParser(
        "python -m core.language", None, __doc__, _STEPS, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("step", choices=[line.split()[0] for line in _STEPS.splitlines()])
    parser.add_argument("areas", nargs="*", help="all, if none is given")
    parser.add_argument("--lang", default="zh", choices=sorted(LANGUAGES.keys() - {ENGLISH}))
    asked = parser.parse_args()
    sources = areas.sources()
    files = {name: _files(name, sources) for name in asked.areas or sources}
    if unknown := [name for name, found in files.items() if not found]:
        parser.error(f"no source in {', '.join(unknown)}. The areas are {', '.join(sources)}")
    paths = [path for found in files.values() for path in found]
    if asked.step == "unmarked":
        for path in (path for path in paths if path.suffix == ".py"):
            for line, text in unmarked(path):
                print(f"{path.resolve().relative_to(areas.ROOT)}:{line}: {text[:90]!r}")
        return 0
    chosen = [Area(name, sources[name], asked.lang) for name in sorted(set(map(areas.area_of, paths)))]
    if asked.step == "status":
        for area in chosen:
            print(f"{area.name:24}{len(area.messages):5} messages{len(area.missing):5} to translate")
        return 0
    faults = list(_fill(chosen)) if asked.step == "fill" else []
    if asked.step != "check":
        _update(chosen, asked.lang)
    faults += [fault for area in chosen for fault in (area.faults() if asked.step == "check" else area.slips)]
    for fault in (faults := [*faults, *upkeep.clashes(asked.lang)]):
        print(fault, file=sys.stderr)
    return 1 if faults else 0


def _files(name: str, sources: dict[str, list[Path]]) -> list[Path]:
    within = Path(name).resolve()
    everything = (path for paths in sources.values() for path in paths)
    return sources.get(name) or [path for path in everything if path.resolve().is_relative_to(within)]


def _fill(chosen: list[Area]) -> Iterator[str]:
    tagged = {found.tag: found for area in chosen for found in area.messages.values()}
    for line in filter(str.strip, sys.stdin.buffer.read().decode("utf-8-sig").splitlines()):
        tag, _, translation = line.lstrip().partition(" ")
        translation = translation.replace("\\n", "\n")
        if tag not in tagged:
            yield f"No message has the tag of {line!r}"
        elif not upkeep.has_same_fields(found := tagged[tag], translation):
            yield f"{line!r} has other fields than {found.english!r}"
        else:
            for area in (area for area in chosen if found.key in area.messages):
                area.translations[found.key] = (translation,)


def _update(chosen: list[Area], language: str) -> None:
    known = catalogues.translations(language)  # read before any is rewritten, for a file that has moved
    listed = set()
    for area in chosen:
        area.borrow(known)
        area.write()
        file = None
        for found in (found for found in area.missing if found.tag not in listed):
            if found.file != file:
                print(f"# {(file := found.file)}")
            english = (found.english_plural or found.english).replace("\n", "\\n")
            print(found.tag, english + (f"    ({found.context})" if found.context else ""))
            listed.add(found.tag)


if __name__ == "__main__":
    sys.exit(main())
