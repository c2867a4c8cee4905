//! Each student's result, kept so that a later run need not test the same work again.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::assignment::Work;
use crate::error::At;
use crate::intake::HandIn;
use crate::machine::Repair;
use crate::running::Executor;
use crate::{GradeError, Submission, files};

/// The folder, within the output, that holds each student's result as soon as it is known.
pub(crate) const STATE: &str = ".state";

/// It goes up when the same answers would get other marks or other feedback.
const REVISION: u32 = 3;

#[derive(Serialize, Deserialize)]
struct Saved {
    version: u32,
    fingerprint: String,
    submission: Submission,
}

fn hex(hasher: Sha256) -> String {
    hasher.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
}

fn absorb(hasher: &mut Sha256, bytes: impl AsRef<[u8]>) {
    hasher.update((bytes.as_ref().len() as u64).to_le_bytes());
    hasher.update(bytes);
}

/// Everything but the submission that its marks and feedback depend on.
pub(crate) fn digest(executor: &Executor<'_>, protection: &str) -> Sha256 {
    let (mut hasher, assignment) = (Sha256::new(), executor.assignment);
    let mut table = assignment.table.clone();
    table.remove("late");
    absorb(&mut hasher, format!("{:?}", executor.packages.provided));
    let language = &assignment.language;
    absorb(
        &mut hasher,
        format!(
            "{} {protection} {} {:?} {:?}",
            env!("CARGO_PKG_VERSION"),
            table,
            language.settings,
            language.notation
        ),
    );
    match &assignment.work {
        Work::Interpreter(exam) => exam.questions().iter().for_each(|question| {
            absorb(
                &mut hasher,
                format!(
                    "{} {:?} {} {} {:?}",
                    question.name, question.tags, question.is_open, question.input, question.expected
                ),
            );
        }),
        // The assignment's table says all there is to say about it.
        Work::Derivation(_) | Work::Proof(_) => {}
        Work::Program(homework) => absorb(&mut hasher, format!("{} {:?}", homework.solution, homework.cases)),
    }
    hasher
}

/// The place of one student's result.
pub(crate) struct Slot {
    path: PathBuf,
    fingerprint: String,
}

impl Slot {
    pub(crate) fn new(
        out: &Path,
        digest: &Sha256,
        hand_in: &HandIn,
        instructions: &[Repair],
    ) -> Result<Slot, GradeError> {
        let path = out.join(STATE).join(files::file_stem(&hand_in.student.name) + ".json");
        let mut hasher = digest.clone();
        absorb(&mut hasher, format!("{instructions:?}"));
        Ok(Slot { path, fingerprint: fingerprint(hasher, hand_in)? })
    }

    /// The result, unless the work or the assignment has changed since.
    pub(crate) fn load(&self) -> Option<Submission> {
        let saved: Saved = serde_json::from_slice(&fs::read(&self.path).ok()?).ok()?;
        (saved.version == REVISION && saved.fingerprint == self.fingerprint).then_some(saved.submission)
    }

    pub(crate) fn save(self, submission: Submission) -> Result<(), GradeError> {
        let saved = Saved { version: REVISION, fingerprint: self.fingerprint, submission };
        files::write_whole(&self.path, &serde_json::to_vec(&saved).at("write", &self.path)?)
    }
}

fn fingerprint(mut hasher: Sha256, hand_in: &HandIn) -> Result<String, GradeError> {
    absorb(&mut hasher, hand_in.notes().concat());
    for file in files::files_in(hand_in.folder()) {
        let path = hand_in.folder().join(&file);
        let (mut reader, mut block) = (File::open(&path).at("read", &path)?, [0; 1 << 16]);
        absorb(&mut hasher, format!("{} {}", file.display(), path.metadata().at("read", &path)?.len()));
        while let length @ 1.. = std::io::Read::read(&mut reader, &mut block).at("read", &path)? {
            hasher.update(&block[..length]);
        }
    }
    Ok(hex(hasher))
}
