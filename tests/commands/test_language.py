import sys

import pytest

from commands.app import run


@pytest.mark.parametrize(
    ("arguments", "error"),
    [
        ("--lang zh backup", "错误：{folder} 中没有工作区。"),
        ("backup --lang=zh-CN", "错误：{folder} 中没有工作区。"),
        ("backup", "Error: There is no workspace in {folder}."),
        ("restore -- --lang", "Error: cannot read --lang"),
        ("backup --lang fr", "'fr' is not one of 'en', 'zh'"),
    ],
)
def test_the_flag_alone_picks_the_language(arguments, error, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("FEEDERPLAN_DATA", str(tmp_path))
    monkeypatch.setenv("LANG", "zh_CN.UTF-8")
    monkeypatch.setattr(sys, "argv", ["feederplan", *arguments.split()])
    monkeypatch.delitem(sys.modules, "highspy", raising=False)  # or `run` might end the process itself
    with pytest.raises(SystemExit, match="2"):
        run()
    assert error.format(folder=tmp_path.resolve()) in capsys.readouterr().err
