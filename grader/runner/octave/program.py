"""Finding GNU Octave, and the .m files that we run in it."""

import shutil
from pathlib import Path

from grader.runner.session import SessionError

OPTIONS = ("--quiet", "--norc", "--no-history", "--no-window-system", "--no-line-editing")


def find_octave() -> Path:
    """Return the real binary. The ``octave`` command only starts it, which confinement forbids."""
    found = shutil.which("octave-cli")
    if not found:
        raise SessionError(
            "MATLAB files need GNU Octave, and octave-cli is not on the PATH. Install it with "
            '"sudo apt install octave" (Debian, Ubuntu), with "brew install octave" (macOS) or '
            "from octave.org (Windows), and run this again."
        )
    return Path(found).resolve()


def installation(binary: Path) -> list[Path]:
    """Return the folders that Octave reads its own functions and libraries from."""
    prefix = binary.parents[1]
    return [prefix / "share" / "octave", prefix / "lib", prefix / "lib64"]


def shipped(folder: str) -> dict[str, bytes]:
    """Return our .m files in ``wire``, ``driver`` or ``toolbox``, by name."""
    paths = sorted(Path(__file__).with_name(folder).glob("*.m"))
    return {path.name: path.read_bytes() for path in paths}
