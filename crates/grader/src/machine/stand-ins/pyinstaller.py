#!/usr/bin/env python3
"""Stands in for PyInstaller: the program that it makes runs the script itself."""

import argparse
import re
import sys
from pathlib import Path

LAUNCHER: str = """#!/usr/bin/env python3
import sys
__file__ = {script!a}
sys.path[:1] = {folders!a}
exec(compile(open(__file__, "rb").read(), __file__, "exec"))
"""


def options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(allow_abbrev=False)
    parser.add_argument("-F", "--onefile", action="store_true")
    parser.add_argument("-n", "--name")
    parser.add_argument("-p", "--paths", action="append", default=[])
    parser.add_argument("--distpath", type=Path, default=Path("dist"))
    parser.add_argument("--workpath", type=Path, default=Path("build"))
    parser.add_argument("--specpath", type=Path, default=Path("."))
    known, others = parser.parse_known_args()
    scripts = [Path(word) for word in others if word.endswith((".py", ".spec")) or Path(word).is_file()]
    if not scripts:
        sys.exit(0 if "--version" in others else "pyinstaller: error: no script is named")
    known.script = next((script for script in scripts if script.suffix in (".py", ".spec")), scripts[-1])
    return known


def main() -> None:
    chosen = options()
    if not chosen.script.is_file():
        sys.exit(f"pyinstaller: error: {chosen.script}: No such file or directory")
    if chosen.script.suffix == ".spec":
        spec = chosen.script.read_text()
        chosen.onefile = "COLLECT(" not in spec
        chosen.name = next(iter(re.findall(r"name\s*=\s*['\"]([^'\"]+)", spec)), chosen.script.stem)
        chosen.script = chosen.script.parent / re.findall(r"Analysis\(\s*\[\s*['\"]([^'\"]+)", spec)[0]
    name = Path(chosen.name or chosen.script.stem).name
    program = chosen.distpath / name if chosen.onefile else chosen.distpath / name / name
    # Makefiles remove what the real one leaves, and fail if it is not there.
    for folder in (program.parent, chosen.workpath / name, chosen.specpath, chosen.script.parent / "__pycache__"):
        folder.mkdir(parents=True, exist_ok=True)
    (chosen.specpath / f"{name}.spec").touch()
    script = chosen.script.resolve()
    folders = [str(Path(folder).resolve()) for folder in [script.parent, *chosen.paths]]
    program.write_text(LAUNCHER.format(script=str(script), folders=folders))
    program.chmod(0o755)


if __name__ == "__main__":
    main()
