//! `whilst generate`: shell completions and man pages.

use std::path::{Path, PathBuf};

use clap::Subcommand;
use clap_complete::Shell;
use whilst_api::{Error, Exit};

use crate::console;

/// Write shell completions or man pages
#[derive(Subcommand)]
#[command(after_help = "Example:\n  whilst generate completions bash")]
pub(crate) enum Generate {
    /// Print the completion script for a shell
    #[command(after_help = "Example:\n  whilst generate completions bash")]
    Completions {
        #[arg(value_enum)]
        shell: Shell,
    },

    /// Write a man page for each command
    #[command(after_help = "Example:\n  whilst generate man man1")]
    Man {
        /// The folder for the pages
        folder: PathBuf,
    },
}

impl Generate {
    pub(super) fn execute(&self, mut cli: clap::Command) -> Exit {
        let written = match self {
            Generate::Completions { shell } => {
                // Through memory, since the generator panics if it cannot write.
                let mut script: Vec<u8> = Vec::new();
                clap_complete::generate(*shell, &mut cli, "whilst", &mut script);
                console::to_stdout(|out| Ok(out.write_all(&script)?))
            }
            Generate::Man { folder } => write_man_pages(cli, folder),
        };
        console::conclude(written.map(|()| Exit::Success))
    }
}

fn write_man_pages(mut cli: clap::Command, folder: &Path) -> Result<(), Error> {
    std::fs::create_dir_all(folder)
        .map_err(|cause| Error::usage(format!("cannot make `{}`: {cause}", folder.display())))?;
    cli = cli.disable_help_subcommand(true);
    cli.build();
    let mut pending = vec![cli];
    while let Some(command) = pending.pop() {
        pending.extend(command.get_subcommands().filter(|inner| !inner.is_hide_set()).cloned());
        let page = clap_mangen::Man::new(command).source(concat!("whilst ", env!("CARGO_PKG_VERSION")));
        console::write_whole(&folder.join(page.get_filename()), |out| Ok(page.render(out)?))?;
    }
    Ok(())
}
