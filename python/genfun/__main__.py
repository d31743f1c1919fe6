"""The `genfun` command."""

import os
import signal
import sys

from . import _core


def main() -> int:
    """Run the command in a process that is set up as a Rust program's is."""
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    if sys.platform != "win32":
        signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
    # Else the output file could take the place of a closed standard stream.
    while (descriptor := os.open(os.devnull, os.O_RDWR)) <= 2:
        pass
    os.close(descriptor)
    return _core.command(["genfun", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
