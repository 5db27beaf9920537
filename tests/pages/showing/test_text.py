import pytest

from pages.parts import text
from pages.parts.downloads import file_name


@pytest.mark.parametrize(
    ("given", "escaped"),
    [
        ("![a](b)", r"\!\[a\]\(b\)"),
        ("$5 or $6", r"\$5 or \$6"),
        ("a\n\n# b", r"a \# b"),
        (":smile:", "\\:\u2060smile\\:"),
        ("a -> b", "a \\-\u2060\\> b"),
        ("www.a", "www\u2060\\.a"),
        ("容奇 14:30", r"容奇 14\:30"),
    ],
)
def test_markdown(given, escaped):
    assert text.markdown(given) == escaped


def test_plotly():
    assert text.plotly("<b>A&B</b> %{x}") == "&lt;b&gt;A&amp;B&lt;/b&gt; %&#123;x}"


def test_a_long_list_says_how_much_is_left_out():
    assert text.bullets(["a", "b", "c", "d"], most=3) == "- a\n- b\n- and 2 more"


@pytest.mark.parametrize(
    ("name", "file"), [("../a: b?", "a-b.xlsx"), ("南沙 周", "南沙-周.xlsx"), ("***", "scenario.xlsx")]
)
def test_file_names(name, file):
    assert file_name(name, "xlsx") == file
