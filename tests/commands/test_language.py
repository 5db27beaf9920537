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
        ("--lang zh solve", "错误：缺少参数 'SCENARIO'。"),
        ("--lang zh solv", "没有命令 'solv'。"),
        ("--lang zh --port 0", "'--port' 的值无效：不能小于 1"),
        ("--lang zh solve x --secnds 1", "没有选项 --secnds。"),
        ("--lang zh solve x --seed", "选项 '--seed' 需要一个值。"),
        ("--lang zh solve x --seed 1.5", "整数"),
        ("--lang zh solve x --solver z", "'z' 不是 'cg', 'mip', 'two-stage' 之一"),
        ("--lang zh study sweep x", "缺少选项 '--lever'。"),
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
