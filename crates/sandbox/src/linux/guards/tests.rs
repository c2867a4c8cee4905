//! A choice of guards that this machine would not make by itself.

use std::process::Command;
use std::time::Duration;

use super::{Guards, SignalGuard};
use crate::{Bounds, Policy, Protection, Sandbox};

/// As on Ubuntu 24.04, whose Landlock does not cover signals.
#[test]
fn with_seccomp_alone_a_command_signals_its_own_processes_and_no_others() {
    let scratch = tempfile::tempdir().unwrap();
    let folder = scratch.path().join("cell");
    let probed = Guards::probe(&Policy { workshop: scratch.path().into(), ..Policy::default() }).unwrap();
    let mut guards = Guards { protection: Protection::default(), covered: Vec::new(), ..probed };
    assert!(guards.try_seccomp(&folder, SignalGuard::Supervisor).unwrap());

    let mut bystander = Command::new("sleep").arg("60").spawn().unwrap();
    let script = format!("sleep 60 & kill $!; wait $!; echo $?; kill {}; echo $?", bystander.id());
    let minute = Duration::from_secs(60);
    let bounds = Bounds {
        cpu: minute,
        wall: minute,
        memory_bytes: 1 << 30,
        processes: 16,
        output_bytes: 1 << 10,
        file_bytes: 0,
    };
    std::fs::create_dir(&folder).unwrap();
    let cell = Sandbox(guards).cell(&folder).unwrap();
    let capture = cell.run(&["/bin/sh", "-c", &script].map(Into::into), b"", &bounds, &|| false);
    let has_survived = bystander.try_wait().unwrap().is_none();
    bystander.kill().and_then(|()| bystander.wait()).unwrap();

    // The shell gives 128 more than the number of the signal.
    assert_eq!(String::from_utf8(capture.unwrap().stdout).unwrap(), "143\n1\n");
    assert!(has_survived);
}
