//! `whilst fmt`: canonical layout.

use clap::Args;
use whilst_api::fmt::{Report, Request};
use whilst_api::{Answer, Exit, Render};

use crate::console::{close, present, write_whole};
use crate::messages::{tell, warn};
use crate::program::{ProgramArgs, is_stdin};

#[derive(Args)]
#[command(after_help = "Example:\n  whilst fmt -e 'while x<3 do x=x+1; y=y+x od'")]
pub(crate) struct Fmt {
    /// Rewrite the file, as UTF-8, and print nothing
    #[arg(long, requires = "file", conflicts_with_all = ["check", "output", "text"])]
    write: bool,

    /// Print nothing, and fail if the layout is not canonical
    #[arg(long)]
    check: bool,

    #[command(flatten)]
    program: ProgramArgs,
}

impl Fmt {
    pub(super) fn execute(&self) -> Exit {
        let mut request = Request::default();
        request.check = self.check;
        self.program.execute_on_source(Report::FORMATS, |source, setup, format, out| {
            let report = request.on_source(source, setup)?;
            let path = match &self.program.file {
                Some(path) if self.write && !is_stdin(path) => path,
                _ => return present(&report, format, out),
            };
            tell(report.introduction());
            if !report.is_canonical && report.refusal.is_none() {
                // The guess is about to become the file.
                if let Some(warning) = whilst_languages::encoding_warning(path) {
                    warn(&warning);
                }
                write_whole(path, |file| Ok(file.write_all(report.text.as_bytes())?))?;
            }
            close(&report, out)
        })
    }
}
