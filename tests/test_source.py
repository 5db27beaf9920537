"""Rules for the source: imports go one way, and nothing assumes POSIX."""

import ast
import re

import pytest

from tests.source import PRODUCT, imported, modules

MAY_NOT_IMPORT = {
    "core": {"app", "cli", "commands", "models", "pages", "streamlit"},
    "models": {"app", "cli", "commands", "pages", "streamlit"},
    "commands": {"app", "pages"},
    "pages": {"cli", "commands"},
}
POSIX_MODULES = {"curses", "fcntl", "grp", "posix", "pty", "pwd", "resource", "syslog", "termios", "tty"}
POSIX_NAMES = {
    "os": "fork forkpty getuid geteuid getgid setsid setpgid getpgid killpg wait wait3 wait4 nice uname "
    "chown mkfifo getloadavg sysconf statvfs sched_getaffinity sched_setaffinity WNOHANG O_NONBLOCK",
    "signal": "SIGKILL SIGHUP SIGQUIT SIGALRM SIGCHLD SIGPIPE SIGSTOP SIGCONT SIGUSR1 SIGUSR2 alarm "
    "setitimer pause pthread_kill pthread_sigmask",
    "socket": "AF_UNIX",
    "select": "poll epoll",
}
POSIX_KEYWORDS = {"preexec_fn", "pass_fds", "process_group"}
POSIX_TEXT = re.compile(r"^/(?:tmp|dev|etc|usr|bin|var)\b|%-[dmHI]|^fork(?:server)?$")
TEXT_CALLS = {"read_text", "write_text", "TextIOWrapper"}


@pytest.mark.parametrize("folder", MAY_NOT_IMPORT)
def test_imports_go_one_way(folder):
    forbidden = MAY_NOT_IMPORT[folder] | {"tests", "benchmarks", "feederplan"}
    assert [(path, name) for path, tree in modules(folder) for name in imported(tree) & forbidden] == []


def unportable(tree):
    """A name may be used in a file that also asks for it by `hasattr`."""
    nodes = list(ast.walk(tree))
    texts = {node.value for node in nodes if isinstance(node, ast.Constant) and isinstance(node.value, str)}
    used = [
        (n.value.id, n.attr) for n in nodes if isinstance(n, ast.Attribute) and isinstance(n.value, ast.Name)
    ]
    used += [(n.module, alias.name) for n in nodes if isinstance(n, ast.ImportFrom) for alias in n.names]
    yield from imported(tree) & POSIX_MODULES
    yield from filter(POSIX_TEXT.search, texts)
    yield from (name for of, name in used if name in POSIX_NAMES.get(of, "").split() and name not in texts)
    for call in (node for node in nodes if isinstance(node, ast.Call)):
        keywords = {keyword.arg for keyword in call.keywords}
        yield from keywords & POSIX_KEYWORDS
        if "encoding" not in keywords and _is_text(call, keywords):
            yield f"no encoding in line {call.lineno}"


def _is_text(call, keywords):
    owner, _, name = ast.unparse(call.func).rpartition(".") if _is_named(call.func) else ("", "", "")
    if name not in ("open", "fdopen") or (name == "open" and owner in ("os", "archive", "webbrowser")):
        return name in TEXT_CALLS or (owner == "subprocess" and "text" in keywords)
    modes = (
        arg.value for arg in (*call.args, *(k.value for k in call.keywords)) if isinstance(arg, ast.Constant)
    )
    return not any(re.fullmatch(r"[rwax+]+b\+?", str(mode)) for mode in modes)


def _is_named(function):
    return getattr(function, "attr", getattr(function, "id", "")) in {
        *TEXT_CALLS,
        "open",
        "fdopen",
        "run",
        "Popen",
    }


def test_nothing_assumes_posix_or_the_systems_encoding():
    assert [(path, found) for path, tree in modules(*PRODUCT) for found in unportable(tree)] == []


@pytest.mark.parametrize(
    "code",
    ["import fcntl", "os.killpg(1, 2)", "from signal import SIGKILL", "Popen(x, preexec_fn=f)", "open(x)",
     "x.open('w')", "x.read_text()", "subprocess.run(x, text=True)", "Path('/tmp/x')", "f'{day:%-d}'"],
)  # fmt: skip
def test_what_would_fail_on_windows_is_noticed(code):
    assert len(list(unportable(ast.parse(code)))) == 1
