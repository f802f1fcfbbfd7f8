"""The `cil` command."""

import signal
import sys

from . import _native


def main() -> None:
    # Python's own handler would only note a Ctrl-C for later.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(_native.main(["cil", *sys.argv[1:]]))


if __name__ == "__main__":
    main()
