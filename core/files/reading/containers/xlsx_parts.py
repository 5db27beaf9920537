"""The parts that an xlsx workbook's sheets share, and mending a workbook that another program laid out."""

import io
import posixpath
import re
import zipfile
from dataclasses import dataclass
from xml.sax.saxutils import quoteattr

from core.files.reading.containers.archive import chunks, workbook_part
from core.files.reading.containers.number_formats import BUILT_IN_FORMATS, NumberFormat, number_format
from core.files.reading.containers.survey import walk

BOOK, LINKS = "xl/workbook.xml", "xl/_rels/workbook.xml.rels"

_SHARED = {"styles": "xl/styles.xml", "sharedStrings": "xl/sharedStrings.xml"}
_RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_PACKAGE = "http://schemas.openxmlformats.org/package/2006/relationships"
_LONGEST_AMENDED = 1000

Element = tuple[str, dict[str, str]]


def elements(archive: zipfile.ZipFile, part: str | None) -> list[Element]:
    found: list[Element] = []
    if part in archive.namelist():
        walk(chunks(archive, part), lambda tag, values: found.append((tag.split(":")[-1], values)), _skip)
    return found


def _skip(text: str) -> None:
    """Only attributes matter here."""


def link_of(sheet: dict[str, str]) -> str:
    return next((value for name, value in sheet.items() if name.endswith(":id")), "")


def is_on(attributes: dict[str, str], name: str, default: str = "0") -> bool:
    return attributes.get(name, default) in ("1", "true")


def styles(archive: zipfile.ZipFile) -> tuple[dict[str, NumberFormat], set[str]]:
    """The styles whose number format says something, and those that strike a cell through."""
    found = elements(archive, _SHARED["styles"])
    codes = {str(number): code for number, code in BUILT_IN_FORMATS.items()}
    struck_fonts, font, style, section = set(), -1, -1, ""
    formats, struck = {}, set()
    for tag, element in found:
        if tag in ("numFmts", "fonts", "cellStyleXfs", "cellXfs", "dxfs"):
            section = tag
        elif (section, tag) == ("numFmts", "numFmt"):
            codes[element.get("numFmtId", "")] = element.get("formatCode", "")
        elif (section, tag) == ("fonts", "font"):
            font += 1
        elif (section, tag) == ("fonts", "strike") and is_on(element, "val", "1"):
            struck_fonts.add(str(font))
        elif (section, tag) == ("cellXfs", "xf"):
            style += 1
            if (shown := number_format(codes.get(element.get("numFmtId", ""), ""))) != NumberFormat():
                formats[str(style)] = shown
            if element.get("fontId") in struck_fonts:
                struck.add(str(style))
    return formats, struck


@dataclass(slots=True)
class Text:
    """A cell's text as it is walked, which may be in runs that each have their own font."""

    size: int = 0
    has_struck_run: bool = False
    kept: str = ""  # what is not struck through
    unstruck_run: bool = False  # one with a font of its own, which overrides the cell's
    plain: str = ""  # what comes before the first such run
    _struck: bool = False
    _own_font: bool = False
    _phonetic: bool = False

    def on_start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in ("r", "rPh"):
            self._struck, self._own_font, self._phonetic = False, False, tag == "rPh"
        elif tag == "rPr":
            self._own_font = True
        elif tag == "strike" and is_on(attributes, "val", "1"):
            self._struck = self.has_struck_run = True

    def on_text(self, text: str) -> None:
        self.size += len(text)
        if self._own_font and not self._struck and text.strip():
            if not self.unstruck_run:
                self.plain = self.kept
            self.unstruck_run = True
        if not (self._struck or self._phonetic) and len(self.kept) < _LONGEST_AMENDED:
            self.kept += text

    def left(self, cell_struck: bool) -> str | None:
        """What is not struck through, or None if nothing is."""
        if cell_struck:
            return self.kept.removeprefix(self.plain) if self.unstruck_run else ""
        return self.kept if self.has_struck_run else None


def shared_texts(archive: zipfile.ZipFile) -> list[Text]:
    texts: list[Text] = []

    def on_start(tag: str, attributes: dict[str, str]) -> None:
        if (tag := tag.rpartition(":")[2]) == "si":
            texts.append(Text())
        elif texts:
            texts[-1].on_start(tag, attributes)

    def on_text(text: str) -> None:
        if texts:
            texts[-1].on_text(text)

    for part in archive.namelist():
        if part.lower() == _SHARED["sharedStrings"].lower():
            walk(chunks(archive, part), on_start, on_text)
    return texts


def relaid(archive: zipfile.ZipFile) -> bytes | None:
    """A copy laid out as Excel lays it out, if it is not so already.

    Other programs write backslashes in names, keep the workbook at the root, or list a macro module
    as a sheet that has no part.
    """
    book = workbook_part(archive)
    if book is None:
        return None
    names = {name.replace("\\", "/").lstrip("/").lower(): name for name in archive.namelist()}
    folder, file = posixpath.split(book.replace("\\", "/").lstrip("/"))
    links_part = names.get(posixpath.join(folder, "_rels", f"{file}.rels").lower())
    links = {}
    for _, link in elements(archive, links_part):
        path = posixpath.normpath(posixpath.join("/", folder, link.get("Target", "").replace("\\", "/")))
        links[link.get("Id")] = link.get("Type", "").rpartition("/")[2], path[1:], names.get(path[1:].lower())
    sheets = [element for tag, element in elements(archive, book) if tag == "sheet"]
    # A sheet whose part is named and missing is damage, and stays so.
    real = [sheet for sheet in sheets if links.get(link_of(sheet), ("",))[0] == "worksheet"]
    used = {kind: links[key] for key, (kind, *_) in links.items() if kind in _SHARED and links[key][2]}
    usual = all(path == part == _SHARED[kind] for kind, path, part in used.values()) and all(
        path == part and path.startswith("xl/") for _, path, part in (links[link_of(s)] for s in real)
    )
    if usual and (book, links_part) == (BOOK, LINKS) and len(real) == len(sheets):
        return None

    parts = {_SHARED[kind]: names.get(posixpath.join(folder, f"{kind}.xml").lower()) for kind in _SHARED}
    parts |= {_SHARED[kind]: part for kind, _, part in used.values()}
    parts |= {f"xl/worksheets/sheet{at}.xml": links[link_of(s)][2] for at, s in enumerate(real)}
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as copy:
        copy.writestr(BOOK, _book(b"".join(chunks(archive, book)), real))
        copy.writestr(LINKS, _links({f"r{at}": f"worksheets/sheet{at}.xml" for at in range(len(real))}))
        copy.writestr("_rels/.rels", _links({"book": BOOK}, "officeDocument"))
        for name, part in parts.items():
            if part:
                copy.writestr(name, b"".join(chunks(archive, part)))
    return packed.getvalue()


def _book(former: bytes, sheets: list[dict[str, str]]) -> str:
    from_1904 = int(bool(re.search(rb"date1904=.(?:1|true)", former)))
    redo = int(bool(re.search(rb"fullCalcOnLoad=.(?:1|true)", former)))
    listed = "".join(
        f'<sheet name={quoteattr(sheet["name"])} sheetId="{at + 1}" '
        f'state={quoteattr(sheet.get("state", "visible"))} r:id="r{at}"/>'
        for at, sheet in enumerate(sheets)
    )
    return (
        f'<workbook xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main" xmlns:r="{_RELATIONS}">'
        f'<workbookPr date1904="{from_1904}"/><sheets>{listed}</sheets>'
        f'<calcPr fullCalcOnLoad="{redo}"/></workbook>'
    )


def _links(targets: dict[str, str], kind: str = "worksheet") -> str:
    links = (
        f'<Relationship Id="{key}" Type="{_RELATIONS}/{kind}" Target="{target}"/>'
        for key, target in targets.items()
    )
    return f'<Relationships xmlns="{_PACKAGE}">{"".join(links)}</Relationships>'
