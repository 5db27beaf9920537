"""Which catalogue holds the messages of each source file."""

from collections import defaultdict
from pathlib import Path

ROOT = Path(__file__).parents[3]
_PACKAGES = ("commands", "core", "models", "pages")

# A file belongs to the longest of these that starts its path, or else to its folder, two deep.
_AREAS = {
    "words": "core/errors core/language/",
    "names": "core/language/names core/geo/",
    "workspace-file": "core/workspace/backup core/workspace/database core/workspace/errors",
    "workers": "models/jobs/worker models/studies/background models/studies/executors",
    "console": "commands/app commands/backup commands/console commands/dashboard commands/progress",
    "shell": "pages/shell pages/parts/hosts pages/parts/language pages/parts/library",
    "core-columns": "core/scenario/columns",
    "core-files-reading": "core/files/reading/",
    "core-files-plans": "core/files/reading/plans/",
    "core-files-writing": "core/files/writing/",
    "pages-compare": "pages/compare pages/parts/compare/",
    "pages-downloads": "pages/parts/downloads pages/parts/orders",
    "pages-network": "pages/network pages/parts/network/",
    "pages-plan": "pages/plan pages/parts/plan/",
    "pages-starters": "pages/parts/network/starters",
    "pages-studies": "pages/studies pages/parts/studies/",
    "pages-whatif": "pages/what_if pages/parts/whatif/",
    "pages-map": "pages/parts/map/",
    "pages-charts": "pages/parts/charts/",
}
_STARTS = {start: area for area, starts in _AREAS.items() for start in starts.split()}


def area_of(path: Path) -> str:
    relative = path.resolve().relative_to(ROOT.resolve())
    starts = [start for start in _STARTS if relative.as_posix().startswith(start)]
    return _STARTS[max(starts, key=len)] if starts else "-".join(relative.parent.parts[:2])


def sources() -> dict[str, list[Path]]:
    """The Python files and page templates of each area."""
    areas = defaultdict(list)
    for package in _PACKAGES:
        for path in sorted((ROOT / package).rglob("*")):
            if path.suffix in (".py", ".html"):
                areas[area_of(path)].append(path)
    return dict(sorted(areas.items()))
