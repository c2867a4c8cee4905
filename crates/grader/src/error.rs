//! What stops a whole run. Whatever is one submission's fault is a verdict instead.

use std::io;
use std::path::{Path, PathBuf};

use whilst_sandbox::SandboxError;

/// Why no marks can be given.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum GradeError {
    #[error("the assignment `{name}`: {fault}")]
    Assignment { name: String, fault: String },
    #[error("`{command}` does not work here, and this assignment needs it: {detail}\n{advice}")]
    MissingToolchain { command: String, detail: String, advice: String },
    #[error(
        "this system offers no way to keep submissions from each other's files or from yours; to grade all the same, pass `--no-sandbox`"
    )]
    NoProtection,
    #[error(transparent)]
    Sandbox(#[from] SandboxError),
    #[error("cannot {action} `{}`: {cause}", path.display())]
    File { action: &'static str, path: PathBuf, cause: String },
    #[error("{0}")]
    Usage(String),
    #[error("the solution {0}")]
    Solution(String),
    #[error("interrupted")]
    Interrupted,
}

/// Names the file in an I/O error: `.at("read", path)` gives "cannot read `path`: …".
pub(crate) trait At<T> {
    fn at(self, action: &'static str, path: &Path) -> Result<T, GradeError>;
}

impl<T, E: Into<io::Error>> At<T> for Result<T, E> {
    fn at(self, action: &'static str, path: &Path) -> Result<T, GradeError> {
        self.map_err(|error| {
            let message = error.into().to_string();
            // The crate `tempfile` adds the name of its own file, which would only confuse.
            let cause = message.split(" at path").next().unwrap_or_default().to_owned();
            GradeError::File { action, path: path.to_owned(), cause }
        })
    }
}
