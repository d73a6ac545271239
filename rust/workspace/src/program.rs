//! Runs other programs: without a console window, and stopped along with their children on cancellation.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::ControlFlow;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use crate::{Cancelled, Task};

/// How much of the end of a program's output is kept.
const OUTPUT_BYTES: u64 = 64 << 10;

/// Why a program gave no exit status.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// It could not be started or waited for.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// It was killed on request.
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

/// What a program left behind.
#[derive(Debug)]
pub struct Finished {
    /// How it ended.
    pub status: ExitStatus,
    /// The end of its standard output.
    pub stdout: Vec<u8>,
    /// The end of its standard error.
    pub stderr: Vec<u8>,
}

/// Runs a program to its end.
pub fn run(command: &mut Command, task: &Task) -> Result<Finished, Error> {
    run_within(command, task, Duration::MAX)
}

/// Like [`run`], but one that takes longer than `limit` is killed.
pub fn run_within(command: &mut Command, task: &Task, limit: Duration) -> Result<Finished, Error> {
    run_keeping(command, task, limit, OUTPUT_BYTES)
}

/// Like [`run`], for a program whose standard output is data: all of it is kept.
pub fn run_for_output(command: &mut Command, task: &Task) -> Result<Finished, Error> {
    run_keeping(command, task, Duration::MAX, u64::MAX)
}

fn run_keeping(command: &mut Command, task: &Task, limit: Duration, stdout_bytes: u64) -> Result<Finished, Error> {
    task.check()?;
    // Files, not pipes: nothing has to drain them, and a lingering grandchild cannot hold them open against us.
    let (stdout, stderr) = (tempfile::tempfile()?, tempfile::tempfile()?);
    system::isolate(command);
    let mut child = command.stdin(Stdio::null()).stdout(stdout.try_clone()?).stderr(stderr.try_clone()?).spawn()?;
    let started = Instant::now();
    let status = wait(&mut child, task, || {
        if started.elapsed() > limit {
            return Err(io::Error::new(io::ErrorKind::TimedOut, format!("it took over {} s", limit.as_secs())));
        }
        Ok(())
    })?;
    Ok(Finished { status, stdout: tail(stdout, stdout_bytes)?, stderr: tail(stderr, OUTPUT_BYTES)? })
}

/// Runs a program, and calls `look` many times a second with what it has printed since, on either stream.
///
/// If `look` breaks, the program is killed, and the error is of the kind `TimedOut`.
pub fn watch(
    command: &mut Command,
    task: &Task,
    mut look: impl FnMut(&[u8]) -> ControlFlow<()>,
) -> Result<ExitStatus, Error> {
    task.check()?;
    let output = tempfile::NamedTempFile::new()?;
    // A handle with a position of its own.
    let mut reader = output.reopen()?;
    system::isolate(command);
    let writer = output.as_file();
    let mut child = command.stdin(Stdio::null()).stdout(writer.try_clone()?).stderr(writer.try_clone()?).spawn()?;
    let mut catch_up = || {
        let mut new = Vec::new();
        reader.read_to_end(&mut new)?;
        io::Result::Ok(look(&new))
    };
    let status = wait(&mut child, task, || catch_up()?.continue_value().ok_or(io::ErrorKind::TimedOut.into()))?;
    let _ = catch_up()?;
    Ok(status)
}

/// A command that hands `line` to the system's shell as written.
pub fn shell(line: &str) -> Command {
    system::shell(line)
}

/// Gives a program no console window, and a process group of its own.
pub fn isolate(command: &mut Command) {
    system::isolate(command);
}

/// An error from `may_go_on` kills the program.
fn wait(child: &mut Child, task: &Task, mut may_go_on: impl FnMut() -> io::Result<()>) -> Result<ExitStatus, Error> {
    let started = Instant::now();
    loop {
        if let Some(status) = child.try_wait()? {
            return Ok(status);
        }
        if let Err(reason) = task.check().map_err(Error::from).and_then(|()| Ok(may_go_on()?)) {
            system::kill_descendants(child);
            let _ = child.kill();
            child.wait()?;
            return Err(reason);
        }
        std::thread::sleep((started.elapsed() / 20).clamp(Duration::from_micros(200), Duration::from_millis(20)));
    }
}

fn tail(mut file: File, length: u64) -> io::Result<Vec<u8>> {
    file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(length)))?;
    let mut bytes = Vec::new();
    file.take(length).read_to_end(&mut bytes)?;
    Ok(bytes)
}

#[cfg(unix)]
mod system {
    use std::os::unix::process::CommandExt;
    use std::process::{Child, Command};

    use rustix::process::{Pid, Signal, kill_process_group};

    pub fn shell(line: &str) -> Command {
        let mut command = Command::new("/bin/sh");
        command.args(["-c", line]);
        command
    }

    pub fn isolate(command: &mut Command) {
        command.process_group(0);
    }

    pub fn kill_descendants(child: &Child) {
        let _ = kill_process_group(Pid::from_child(child), Signal::KILL);
    }
}

#[cfg(windows)]
mod system {
    use std::os::windows::process::CommandExt;
    use std::process::{Child, Command};

    const CREATE_NO_WINDOW: u32 = 0x0800_0000;

    pub fn shell(line: &str) -> Command {
        let mut command = Command::new("cmd.exe");
        command.raw_arg(format!("/d /v:off /s /c \"{line}\""));
        command
    }

    pub fn isolate(command: &mut Command) {
        command.creation_flags(CREATE_NO_WINDOW);
    }

    pub fn kill_descendants(child: &Child) {
        let mut command = Command::new("taskkill.exe");
        isolate(&mut command);
        let _ = command.args(["/f", "/t", "/pid", &child.id().to_string()]).output();
    }
}
