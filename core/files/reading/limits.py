"""How much input is read. Past a limit, reading stops at once."""

from core.errors import Fault, InputError
from core.language import _

MB = 1024 * 1024
MOST_FILE_BYTES = 25 * MB
MOST_UNPACKED_BYTES = 200 * MB
MOST_CELLS = 5_000_000
MOST_FILES = 1000
MOST_JSON_DEPTH = 20
MOST_FAULTS = 1000


class OverLimit(InputError):
    def __init__(self, fault: Fault) -> None:
        super().__init__([fault])


class Budget:
    """What the files of one reading have used between them."""

    def __init__(self) -> None:
        self.unpacked_bytes = 0
        self.cells = 0

    def unpack(self, size: int, file: str) -> None:
        self.unpacked_bytes += size
        if self.unpacked_bytes > MOST_UNPACKED_BYTES:
            message = _("unpacks to more than the limit of {most} MB", most=MOST_UNPACKED_BYTES // MB)
            raise OverLimit(Fault(message, file=file))

    def take_cells(self, cells: int, file: str, sheet: str | None = None, advice: str = "") -> None:
        self.expect_cells(cells, file, sheet, advice)
        self.cells += cells

    def expect_cells(self, cells: int, file: str, sheet: str | None = None, advice: str = "") -> None:
        if self.cells + cells > MOST_CELLS:
            message = _("has more than the limit of {most:,} cells", most=MOST_CELLS)
            message = _("{fault}: {advice}", fault=message, advice=advice) if advice else message
            raise OverLimit(Fault(message, file=file, sheet=sheet))


def check_file_size(size: int, file: str) -> None:
    if size > MOST_FILE_BYTES:
        message = _(
            "is {size:,.1f} MB, over the limit of {most} MB for a file",
            size=size / MB,
            most=MOST_FILE_BYTES // MB,
        )
        raise OverLimit(Fault(message, file=file))


def check_file_count(count: int, file: str | None) -> None:
    if count > MOST_FILES:
        raise OverLimit(Fault(_("holds more than the limit of {most:,} files", most=MOST_FILES), file=file))
