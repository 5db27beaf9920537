"""The catalogues agree with the source, and the tools that keep them so notice what they should."""

import pytest

from core.language import catalogues
from core.language.tools import areas, messages, upkeep
from core.language.tools.unmarked import unmarked

SOURCES = areas.sources()


@pytest.mark.parametrize("name", SOURCES)
def test_every_message_has_a_translation_with_its_fields(name):
    area = upkeep.Area(name, SOURCES[name], "zh")
    assert list(area.faults()) == []


def test_the_catalogues_agree_and_each_has_an_area():
    assert list(upkeep.clashes("zh")) == []
    assert {path.stem for path in catalogues.files("zh")} <= SOURCES.keys()


@pytest.fixture
def source(tmp_path, monkeypatch):
    monkeypatch.setattr(messages, "ROOT", tmp_path)
    monkeypatch.setattr(catalogues, "FOLDER", tmp_path)
    (tmp_path / "zh").mkdir()

    def write(code):
        (path := tmp_path / "tugs.py").write_text(f"from core.language import *\n{code}", encoding="utf-8")
        return path

    return write


@pytest.mark.parametrize(
    ("code", "slip"),
    [
        ("def f(x): return _(f'Tug {x}')", "must be written out"),
        ("def f(x): return _('Tug {id}', name=x)", "has the fields ['id']"),
        ("def f(x): return _('Tug {x.id}', x=x)", "has the fields ['x.id']"),
        ("def f(x):\n a, _ = x\n return _('Tug')", "hides"),
        ("def f(x): return [_('Tug') for _ in x]", "hides"),
        ("class A:\n title = _('Tug')", "lazy"),
    ],
)
def test_slips_in_the_source_are_noticed(source, code, slip):
    (found,) = messages.read(source(code))[1]
    assert slip in found


def test_a_catalogue_is_faulted_until_it_is_whole_and_right(source):
    file = source("A = lazy('Tug', 'boat')\ndef f(n): return plural('A tug', '{count:,} tugs', n)")

    def faults_after(translations):
        area = upkeep.Area("tugs", [file], "zh")
        area.translations |= translations
        area.write()
        return list(upkeep.Area("tugs", [file], "zh").faults())

    assert faults_after({("boat", "Tug"): ("拖轮",)}) == ["tugs.po: no translation of 'A tug'"]
    for wrong in ("{count} 艘", "拖轮", "{count:, 艘"):
        assert faults_after({(None, "A tug"): (wrong,)}) == [
            f"tugs.po: {wrong!r} has other fields than 'A tug'"
        ]
    assert faults_after({(None, "A tug"): ("{count:,} 艘拖轮",)}) == []

    other = upkeep.Area("other", [file], "zh")
    other.translations["boat", "Tug"] = ("拖船",)
    other.write()
    assert list(upkeep.clashes("zh")) == ["'Tug' is '拖船' in other.po but '拖轮' in tugs.po"]


def test_unmarked_english_is_listed(source):
    code = '''"""A docstring."""
show("Save", key="save-plan", help=_("Keeps the {thing}.", thing="whole plan"))
show(f"{n} tugs", f"{day:%a}", "SELECT id FROM plans", "teu_per_hour")
HEADER = "Content type"  # English
'''
    assert [text for _, text in unmarked(source(code))] == ["Save", "whole plan", "{} tugs", "%a"]
