//! Cells → numbers, under one decimal mark for the whole file.

use super::table::Table;
use super::{Blanks, Decimal};
use crate::error::{Problem, Result, quoted};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cell {
    Blank,
    Missing,
    Number(f64),
    Text,
}

const MISSING: [&str; 7] = ["nan", "-nan", "na", "n/a", "#n/a", "<na>", "null"];
const GROUPING_SPACES: [char; 3] = [' ', '\'', '’'];

pub fn parse(cell: &str, decimal: Decimal) -> Cell {
    if cell.is_empty() {
        return Cell::Blank;
    }
    let is = |word: &str| cell.eq_ignore_ascii_case(word);
    let (mark, grouping) = match decimal {
        Decimal::Point => ('.', ','),
        Decimal::Comma => (',', '.'),
    };
    if !cell.contains(grouping)
        && let Ok(value) = cell.parse::<f64>()
    {
        return if value.is_nan() { Cell::Missing } else { Cell::Number(value) };
    }
    if MISSING.into_iter().any(is) {
        return Cell::Missing;
    }
    if is("true") || is("false") {
        return Cell::Number(f64::from(is("true")));
    }
    let signed = cell.replace('−', "-");
    let (whole, fraction) = signed.split_once(mark).unwrap_or((&signed, ""));
    let separator = GROUPING_SPACES.into_iter().find(|&space| whole.contains(space));
    let separator = separator.unwrap_or(grouping);
    if whole.contains(separator) && !is_grouped(whole, separator) {
        return Cell::Text;
    }
    let point = if signed.contains(mark) { "." } else { "" };
    let plain = format!("{}{point}{fraction}", whole.replace(separator, ""));
    plain.parse().map_or(Cell::Text, Cell::Number)
}

/// The cell under whichever decimal mark makes it a number, for telling names from values.
pub fn parse_leniently(cell: &str) -> Cell {
    match parse(cell, Decimal::Point) {
        Cell::Text => parse(cell, Decimal::Comma),
        other => other,
    }
}

pub fn is_text(cell: &str) -> bool {
    parse_leniently(cell) == Cell::Text
}

pub fn is_absent(cell: &str) -> bool {
    matches!(parse_leniently(cell), Cell::Blank | Cell::Missing)
}

pub fn is_number(cell: &str) -> bool {
    matches!(parse_leniently(cell), Cell::Number(_))
}

/// Whether digits stand in groups of three, as in 12,345,678.
fn is_grouped(whole: &str, separator: char) -> bool {
    let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let mut groups = whole.trim_start_matches(['-', '+']).split(separator);
    let first = groups.next().unwrap_or_default();
    (1..=3).contains(&first.len())
        && digits(first)
        && !first.starts_with('0')
        && groups.all(|group| group.len() == 3 && digits(group))
}

/// The decimal mark that the cells at `places` (row, column) agree on. "1,234" alone settles nothing.
pub(super) fn decimal_mark(
    table: &Table,
    places: impl Iterator<Item = (usize, usize)>,
    chosen: Option<Decimal>,
) -> Result<Decimal> {
    if let Some(decimal) = chosen {
        return Ok(decimal);
    }
    let mut doubt = None;
    for (row, column) in places {
        let cell = table.cell(row, column);
        if !cell.contains([',', '.']) {
            continue;
        }
        match (parse(cell, Decimal::Point), parse(cell, Decimal::Comma)) {
            (Cell::Number(_), Cell::Text) => return Ok(Decimal::Point),
            (Cell::Text, Cell::Number(_)) => return Ok(Decimal::Comma),
            // Files with semicolons come from places where 1.234 is over a thousand.
            (Cell::Number(_), Cell::Number(_)) if cell.contains(',') || table.has_semicolons() => {
                doubt.get_or_insert((row, column));
            }
            _ => {}
        }
    }
    let Some((row, column)) = doubt else {
        return Ok(Decimal::Point);
    };
    Err(Problem::new(
        table.place(row, column),
        format!("{} could have decimals or thousands.", quoted(table.cell(row, column))),
        "Say which mark comes before the decimals.",
    )
    .or_choose("A comma: 0,5", |set| set.decimal = Some(Decimal::Comma))
    .or_choose("A point: 0.5", |set| set.decimal = Some(Decimal::Point)))
}

/// A weight, with NaN for a missing one, or `None` for a blank cell.
pub(super) fn weight(table: &Table, row: usize, column: usize, decimal: Decimal) -> Result<Option<f64>> {
    let cell = table.cell(row, column);
    let refuse = |fault: &str| {
        Err(Problem::new(
            table.place(row, column),
            format!("{} {fault}.", quoted(cell)),
            "Write a number there: 0 for no edge, or NA if it was not measured.",
        ))
    };
    match parse(cell, decimal) {
        Cell::Blank => Ok(None),
        Cell::Missing => Ok(Some(f64::NAN)),
        Cell::Number(value) if value.is_finite() => Ok(Some(value)),
        Cell::Number(_) => refuse("is not a finite number"),
        Cell::Text if is_number(cell) => refuse("has another decimal mark than the rest"),
        Cell::Text => refuse("is not a number"),
    }
}

/// The weight of an empty cell.
pub fn blank(meaning: Option<Blanks>, place: impl FnOnce() -> String) -> Result<f64> {
    match meaning {
        Some(Blanks::Zero) => Ok(0.0),
        Some(Blanks::Missing) => Ok(f64::NAN),
        None => Err(Problem::new(place(), "This cell is empty.", "Fill it, or say what empty cells mean.")
            .or_choose("No edge", |set| set.blanks = Some(Blanks::Zero))
            .or_choose("Not measured", |set| set.blanks = Some(Blanks::Missing))),
    }
}
