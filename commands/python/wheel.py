"""The step of a build that installs `top.py` as `feederplan/__init__.py`, which a checkout does not have."""

from setuptools.command.build_py import build_py


class WithTop(build_py):  # type: ignore[misc]
    def find_package_modules(self, package: str, package_dir: str) -> list[tuple[str, str, str]]:
        top = package, "__init__", "commands/python/top.py"
        return [*super().find_package_modules(package, package_dir), top]
