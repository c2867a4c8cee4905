"""Stands in for pip as a module, by handing over to the stand-in for the command."""

import os
import subprocess
import sys


def main(arguments=None):  # type: (list[str] | None) -> int
    # Python 2 must be able to read this file, so the types are in a comment.
    added = os.path.abspath(__file__).rsplit(os.sep + "python" + os.sep + "pip" + os.sep, 1)[0]
    return subprocess.call([os.path.join(added, "bin", "pip")] + (sys.argv[1:] if arguments is None else arguments))


if __name__ == "__main__":
    sys.exit(main())
