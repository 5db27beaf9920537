import socket

import pytest

from pages.parts.hosts import is_answered


@pytest.mark.parametrize(
    "host",
    ["127.0.0.1:8501", "LocalHost:8501", "localhost.:8501", "[::1]:8501", "192.168.1.9:8501",
     "a.localhost:8501", "plans.example.com", "plans.example.com:8443"],
)  # fmt: skip
def test_this_computer_and_a_reverse_proxy_are_answered(host):
    assert is_answered(host, 8501)


@pytest.mark.parametrize(
    "host",
    ["other.example:8501", "other.example.:8501", "other.example:08501", "localhost.other.example:8501",
     "127.0.0.1.other.example:8501", "notlocalhost:8501", "localhost@other.example:8501", "a:b:8501", ""],
)  # fmt: skip
def test_a_foreign_name_at_the_dashboard_s_port_is_not(host):
    assert not is_answered(host, 8501)


def test_port_80_goes_without_saying():
    assert (is_answered("other.example", 80), is_answered("localhost", 80)) == (False, True)


def test_one_s_own_names_are_answered(monkeypatch):
    monkeypatch.setenv("FEEDERPLAN_HOSTS", "Plans.example.com, http://barges:8501/")
    monkeypatch.setattr(socket, "gethostname", lambda: "DESK-7")
    names = ("plans.example.com", "barges", "desk-7", "example.com")
    assert [is_answered(f"{name}:8501", 8501) for name in names] == [True, True, True, False]
