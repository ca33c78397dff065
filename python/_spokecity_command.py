"""Starts the package's `spokecity` program, without the cost of importing the package."""

import os
import signal
import sys


def main() -> None:
    folder = os.path.join(os.path.dirname(os.path.abspath(__file__)), "spokecity")
    if not os.path.exists("/proc/self/exe"):
        # The loader finds a wheel's libraries from the program's folder, which /proc would tell it.
        os.environ["LD_ORIGIN_PATH"] = folder
    for ignored_by_python in signal.SIGPIPE, signal.SIGXFSZ:
        signal.signal(ignored_by_python, signal.SIG_DFL)
    os.execv(os.path.join(folder, "spokecity"), sys.argv)
