"""The `feederplan` command."""

import sys
from pathlib import Path


def main() -> None:
    # Installed, this file is `feederplan.cli`, while imports are flat: `core`, `models`, `commands`.
    sys.path.insert(0, str(Path(__file__).parent))
    from commands.app import run

    run()


if __name__ == "__main__":
    main()
