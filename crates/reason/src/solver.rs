//! The Z3 process: starting it, giving it a script, and ending it when its time is up.

use std::io::{self, Read, Write};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use whilst_core::Monitor;

use crate::Obstacle;

/// How often the wait for a reply is broken off, to see whether the user has stopped the work.
const POLL_INTERVAL: Duration = Duration::from_millis(20);

/// A program that is not Z3 may print without end.
const MOST_REPLY_BYTES: u64 = 16 << 20;

/// Z3 gives up when it has used so many megabytes.
const MEMORY_FLAG: &str = "-memory:2048";

/// Z3's own time limit is this much later than ours, so that ours is normally the one that is met.
const GRACE_SECONDS: u64 = 2;

/// A longer time limit is as good as none, and need not fit the number that Z3 keeps it in.
const MOST_SECONDS: u64 = 1_000_000;

/// All that the solver printed, which arrives once it has ended.
type Reply = Receiver<io::Result<String>>;

/// How to start Z3. Each query gets a process of its own.
#[derive(Clone, Debug)]
pub struct Solver {
    executable: PathBuf,
    timeout: Option<Duration>,
}

impl Solver {
    /// The given executable, or else the `z3` beside this program or on the PATH, with a time limit for each query.
    pub fn new(executable: Option<PathBuf>, timeout: Option<Duration>) -> Solver {
        let executable = executable.or_else(z3_beside_this_program).unwrap_or_else(|| PathBuf::from("z3"));
        Solver { executable, timeout }
    }

    /// Fails unless it can be started and answers two easy questions as a solver would.
    pub fn probe(&self, monitor: &Monitor) -> Result<(), Obstacle> {
        let reply = self.ask("(check-sat)\n(assert false)\n(check-sat)\n".to_owned(), monitor)?;
        if reply.split_whitespace().eq(["sat", "unsat"]) {
            Ok(())
        } else {
            Err(Obstacle::SolverFailed("it does not answer in SMT-LIB".to_owned()))
        }
    }

    /// All that the solver prints for `script`.
    #[doc(hidden)]
    pub fn ask(&self, script: String, monitor: &Monitor) -> Result<String, Obstacle> {
        monitor.check().map_err(Obstacle::Stopped)?;
        let mut child = self.start()?;
        let reply = match send(&mut child, script) {
            Ok(reply) => self.wait_for(&reply, monitor),
            Err(error) => Err(failed(error)),
        };

        // These fail only if it has ended already.
        let _ = child.kill();
        let _ = child.wait();
        reply
    }

    fn start(&self) -> Result<Child, Obstacle> {
        let mut command = Command::new(&self.executable);
        command.args(["-smt2", "-in", MEMORY_FLAG]);
        if let Some(timeout) = self.timeout {
            // With a limit of its own, Z3 ends even if this process is killed first.
            let seconds = timeout.as_secs().min(MOST_SECONDS) + GRACE_SECONDS;
            command.arg(format!("-T:{seconds}"));
        }
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());

        command.spawn().map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => Obstacle::NoSolver,
            _ => failed(error),
        })
    }

    fn wait_for(&self, reply: &Reply, monitor: &Monitor) -> Result<String, Obstacle> {
        let start = Instant::now();
        loop {
            match reply.recv_timeout(POLL_INTERVAL) {
                Ok(reply) => return reply.map_err(failed),
                Err(RecvTimeoutError::Disconnected) => return Ok(String::new()),
                Err(RecvTimeoutError::Timeout) => monitor.check().map_err(Obstacle::Stopped)?,
            }
            if self.timeout.is_some_and(|timeout| start.elapsed() >= timeout) {
                return Err(Obstacle::SolverTimedOut);
            }
        }
    }
}

/// pip installs `z3` in the same folder as `whilst`, and that folder need not be on the PATH.
fn z3_beside_this_program() -> Option<PathBuf> {
    let name = format!("z3{}", std::env::consts::EXE_SUFFIX);
    let path = std::env::current_exe().ok()?.with_file_name(name);
    if path.is_file() { Some(path) } else { None }
}

/// Writes the script and reads the reply on threads of their own, since either can block for as long as the solver likes.
fn send(child: &mut Child, script: String) -> io::Result<Reply> {
    let mut input = child.stdin.take().ok_or(io::ErrorKind::BrokenPipe)?;
    let output = child.stdout.take().ok_or(io::ErrorKind::BrokenPipe)?;
    let (sender, reply) = mpsc::channel();

    let write = move || input.write_all(script.as_bytes());
    let read = move || sender.send(io::read_to_string(output.take(MOST_REPLY_BYTES)));
    std::thread::Builder::new().spawn(write)?;
    std::thread::Builder::new().spawn(read)?;
    Ok(reply)
}

fn failed(error: io::Error) -> Obstacle {
    Obstacle::SolverFailed(error.to_string())
}
