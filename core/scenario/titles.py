"""What tables, choices and units are called in the language spoken. The reader takes each of these back."""

from core.language import ENGLISH, LANGUAGES, in_language, lazy, said

# The headers of the settings table.
SETTING, VALUE = lazy("Setting", "column"), lazy("Value", "column")

TABLE_TITLES = {
    "settings": lazy("Settings", "table"),
    "ports": lazy("Ports", "table"),
    "sources": lazy("Sources", "table"),
    "vessels": lazy("Vessels", "table"),
    "sailing": lazy("Sailing", "table"),
    "trucking": lazy("Trucking", "table"),
    "calendar": lazy("Calendar", "table"),
}
_TABLES_IN_A_SENTENCE = {
    "settings": lazy("settings", "the table"),
    "ports": lazy("ports", "the table"),
    "sources": lazy("sources", "the table"),
    "vessels": lazy("vessels", "the table"),
    "sailing": lazy("sailing", "the table"),
    "trucking": lazy("trucking", "the table"),
    "calendar": lazy("calendar", "the table"),
}
CHOICE_TITLES: dict[str | bool, str] = {
    "hub": lazy("hub", "choice"),
    "feeder": lazy("feeder", "choice"),
    "round": lazy("round", "choice"),
    "week": lazy("week", "choice"),
    "export": lazy("export", "choice"),
    "import": lazy("import", "choice"),
    True: lazy("yes", "choice"),
    False: lazy("no", "choice"),
}
_UNIT_TITLES = {
    "h": lazy("h", "unit"),
    "t": lazy("t", "unit"),
    "nm": lazy("nm", "unit"),
    "knots": lazy("knots", "unit"),
    "km/h": lazy("km/h", "unit"),
    "TEU/h": lazy("TEU/h", "unit"),
    "per nm": lazy("per nm", "unit"),
    "per TEU": lazy("per TEU", "unit"),
    "per TEU-km": lazy("per TEU-km", "unit"),
}


def table_title(table: str) -> str:
    return said(TABLE_TITLES[table])


def table_in_words(table: str) -> str:
    """As in "Replace the ports"."""
    return said(_TABLES_IN_A_SENTENCE.get(table, table))


def choice_title(choice: str | bool) -> str:
    return said(CHOICE_TITLES[choice])


def unit_title(unit: str) -> str:
    """TEU, % and ° are the same in any language."""
    return said(_UNIT_TITLES.get(unit, unit))


def translations(title: str) -> list[str]:
    """In every language but English. The first call reads the catalogues."""
    return [in_language(language, title) for language in LANGUAGES if language != ENGLISH]
