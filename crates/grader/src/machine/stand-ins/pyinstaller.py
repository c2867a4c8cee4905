#!/usr/bin/env python3
"""Stands in for PyInstaller: the program that it makes runs the script itself.

A build may start this file with Python 2, so the types are in comments and there is no pathlib.
"""

import argparse
import os
import re
import sys

LAUNCHER = """#!{python}
import sys
__file__ = {script!r}
sys.path[:1] = {folders!r}
exec(compile(open(__file__, "rb").read(), __file__, "exec"))
"""

# The real one packs the Python that runs it.
PYTHON = sys.executable if sys.version_info[0] == 2 else "/usr/bin/env python3"


def options():  # type: () -> argparse.Namespace
    parser = argparse.ArgumentParser()
    parser.add_argument("-F", "--onefile", action="store_true")
    parser.add_argument("-n", "--name")
    parser.add_argument("-p", "--paths", action="append", default=[])
    parser.add_argument("--distpath", default="dist")
    parser.add_argument("--workpath", default="build")
    parser.add_argument("--specpath", default=".")
    known, others = parser.parse_known_args()
    scripts = [word for word in others if word.endswith((".py", ".spec"))]
    files = [word for word in others if os.path.isfile(word)]
    if not scripts and not files:
        sys.exit(0 if "--version" in others else "pyinstaller: error: no script is named")
    known.script = scripts[0] if scripts else files[-1]
    return known


def follow_spec(chosen):  # type: (argparse.Namespace) -> None
    with open(chosen.script) as file:
        spec = file.read()
    names = re.findall(r"name\s*=\s*['\"]([^'\"]+)", spec)
    scripts = re.findall(r"Analysis\(\s*\[\s*['\"]([^'\"]+)", spec)
    chosen.onefile = "COLLECT(" not in spec
    chosen.name = names[0] if names else stem(chosen.script)
    chosen.script = os.path.join(os.path.dirname(chosen.script), scripts[0])


def stem(path):  # type: (str) -> str
    return os.path.splitext(os.path.basename(path))[0]


def main():  # type: () -> None
    chosen = options()
    if not os.path.isfile(chosen.script):
        sys.exit("pyinstaller: error: {}: No such file or directory".format(chosen.script))
    if chosen.script.endswith(".spec"):
        follow_spec(chosen)
    name = os.path.basename(chosen.name or stem(chosen.script))
    script = os.path.realpath(chosen.script)
    home = os.path.dirname(script)
    destination = chosen.distpath if chosen.onefile else os.path.join(chosen.distpath, name)

    # Makefiles remove what the real one leaves, and fail if it is not there.
    for folder in (destination, os.path.join(chosen.workpath, name), chosen.specpath, os.path.join(home, "__pycache__")):
        if not os.path.isdir(folder):
            os.makedirs(folder)
    open(os.path.join(chosen.specpath, name + ".spec"), "a").close()

    program = os.path.join(destination, name)
    folders = [home] + [os.path.realpath(folder) for folder in chosen.paths]
    with open(program, "w") as file:
        file.write(LAUNCHER.format(python=PYTHON, script=script, folders=folders))
    os.chmod(program, 0o755)


if __name__ == "__main__":
    main()
