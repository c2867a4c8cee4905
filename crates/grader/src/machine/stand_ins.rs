//! The commands that a build finds in place of `sudo`, the package managers and the packagers.

use std::io;
use std::path::{Path, PathBuf};

use whilst_sandbox::Cell;

use crate::files;

/// Within the copy of a student's work, the folder of all that is added to it.
pub(crate) const FOLDER: &str = ".whilst";

/// Within that, the file in which the stand-ins note what they were asked to install.
pub(crate) const ASKED: &str = ".whilst/asked";

/// A script, and the names under which it is called.
const SCRIPTS: &[(&str, &str)] = &[
    (
        include_str!("stand-ins/install.sh"),
        "sudo apt apt-get yum dnf brew pip pip2 pip3 pipenv poetry conda npm yarn pnpm gem opam",
    ),
    (include_str!("stand-ins/haskell.sh"), "stack cabal"),
    (include_str!("stand-ins/pkg.sh"), "pkg nexe"),
    (PYINSTALLER, "pyinstaller"),
];

const PYINSTALLER: &str = include_str!("stand-ins/pyinstaller.py");
const PIP: &str = include_str!("stand-ins/pip.py");

/// For `python -m`, and for the `pip` of a virtual environment.
const MODULES: &[(&str, &str)] = &[
    ("PyInstaller/__init__.py", ""),
    ("PyInstaller/__main__.py", PYINSTALLER),
    ("pip/__init__.py", PIP),
    ("pip/__main__.py", PIP),
    ("pip/_internal/cli/main.py", PIP),
];

pub(super) fn commands(work: &Path) -> PathBuf {
    work.join(FOLDER).join("bin")
}

fn modules(work: &Path) -> PathBuf {
    work.join(FOLDER).join("python")
}

pub(super) fn plant(work: &Path) -> io::Result<()> {
    files::remove_folder(&work.join(FOLDER));
    let _ = std::fs::remove_file(work.join(FOLDER));
    for (script, names) in SCRIPTS {
        names.split(' ').try_for_each(|name| files::write_new(&commands(work).join(name), script, 0o755))?;
    }
    MODULES.iter().try_for_each(|(name, text)| files::write_new(&modules(work).join(name), text, 0o644))
}

pub(super) fn offer(cell: Cell, work: &Path) -> Cell {
    cell.searching_first("PATH", vec![commands(work)]).searching_first("PYTHONPATH", vec![modules(work)])
}
