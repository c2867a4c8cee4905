use std::io::Write;
use std::path::Path;
use std::process::Command;

use whilst_host::{Arrangement, Course, HostError, Plan, Source, Unarranged, arrange};

/// A course in which `«solution¦starter»` marks what differs. `«solution»` is left for students to write.
pub(crate) struct Sample {
    pub(crate) starter: Vec<Source>,
    pub(crate) solution: Vec<Source>,
}

impl Sample {
    pub(crate) fn new(files: &[(&str, &str)]) -> Sample {
        let version = |is_solution| files.iter().map(|file| one_version(file, is_solution)).collect();
        Sample { starter: version(false), solution: version(true) }
    }

    /// Without asking a compiler for types.
    pub(crate) fn plan(&self, entry: Option<&str>) -> Result<Plan, HostError> {
        Course::new(self.starter.clone(), self.solution.clone())?.plan(entry, "")
    }

    pub(crate) fn arrange(&self, handed_in: &[Source]) -> Result<Arrangement, Unarranged> {
        self.arrange_by(&self.plan(None).unwrap(), handed_in)
    }

    fn arrange_by(&self, plan: &Plan, handed_in: &[Source]) -> Result<Arrangement, Unarranged> {
        arrange(plan.language, &self.starter, &plan.student_files, handed_in, &plan.driver, &plan.build)
    }

    /// The solution with one piece of text replaced.
    pub(crate) fn edited(&self, old: &str, new: &str) -> Vec<Source> {
        assert!(self.solution.iter().any(|file| file.text.contains(old)), "no {old}");
        self.solution.iter().map(|file| Source::new(&file.path, file.text.replace(old, new))).collect()
    }

    #[track_caller]
    pub(crate) fn answers(&self, cases: &[(&str, &str)]) {
        self.answers_of(&self.solution, cases);
    }

    /// Builds a submission and runs `cases`. Each is the words of a program and its input, with what should follow
    /// its header: the output, and the answer after `=> `.
    #[track_caller]
    pub(crate) fn answers_of(&self, handed_in: &[Source], cases: &[(&str, &str)]) {
        let course = Course::new(self.starter.clone(), self.solution.clone()).unwrap();
        let script = course.inference_script();
        if !installed(if script.is_some() { "ocamlc" } else { "ghc" }) {
            return;
        }
        let inferred = script.map(|script| shell(&course.files(), &script)).unwrap_or_default();
        let plan = course.plan(None, &inferred).unwrap_or_else(|error| panic!("{error}"));
        let Arrangement { mut files, build, .. } = self.arrange_by(&plan, handed_in).unwrap();
        let input =
            cases.iter().map(|(words, _)| format!("case 1\nx y\n{}\nend\n", words.replace(' ', "\n")));
        files.push(Source::new("cases", input.collect::<String>()));
        let printed = shell(&files, &format!("{build} && {} < cases", plan.run));
        let answers = printed.split("\ncase 1\n").skip(1);
        let answers: Vec<String> = answers.map(|all| all.trim_end().replace("\ncase 1: ", "=> ")).collect();
        assert_eq!(answers.len(), cases.len(), "{printed}\n{}", plan.driver);
        for (answer, (words, expected)) in answers.iter().zip(cases) {
            let agrees =
                expected.strip_suffix('…').map_or(answer == expected, |start| answer.starts_with(start));
            assert!(agrees, "{words} gives\n{answer}\nand not\n{expected}\n\n{}", plan.driver);
        }
    }
}

fn one_version((path, text): &(&str, &str), is_solution: bool) -> Source {
    let unwritten = if path.ends_with("hs") { "undefined" } else { "failwith \"todo\"" };
    let mut pieces = text.split('«');
    let mut version = pieces.next().unwrap().to_owned();
    for piece in pieces {
        let (differing, rest) = piece.split_once('»').unwrap();
        let (solution, starter) = differing.split_once('¦').unwrap_or((differing, unwritten));
        version += if is_solution { solution } else { starter };
        version += rest;
    }
    Source::new(*path, version)
}

/// All that `command` prints, in a new folder that holds `files`.
fn shell(files: &[Source], command: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    for file in files {
        let path = folder.path().join(&file.path);
        std::fs::create_dir_all(path.parent().unwrap_or(Path::new("."))).unwrap();
        std::fs::write(path, &file.text).unwrap();
    }
    let output = Command::new("sh").args(["-c", command]).current_dir(&folder).output().unwrap();
    String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned()
}

/// Whether `tool` is installed. If not, says that the test is skipped, unless `WHILST_NO_SKIP` forbids that.
fn installed(tool: &str) -> bool {
    let found = which::which(tool).is_ok();
    assert!(found || std::env::var_os("WHILST_NO_SKIP").is_none(), "{tool} is not installed");
    if !found {
        // Not `eprintln!`, whose output the harness hides.
        let test = std::thread::current().name().unwrap_or("a test").to_owned();
        std::io::stderr().write_all(format!("skipped {test}: {tool} is not installed\n").as_bytes()).unwrap();
    }
    found
}
