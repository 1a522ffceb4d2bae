//! Delimited text → rows of trimmed cells that remember their line.

use super::nodes::is_name_heading;
use super::number::{is_number, is_text};
use super::{File, text};
use crate::error::{Problem, Result, counted, quoted};
use csv::StringRecord;
use std::collections::BTreeMap;

/// In order of preference: a comma may also be a decimal mark, and a space part of a name.
const SEPARATORS: [u8; 5] = *b"\t;,| ";
const SAMPLED_LINES: usize = 60;

#[derive(Clone, Copy, PartialEq)]
pub enum Content {
    Numbers,
    Text,
}

struct Row {
    line: usize,
    cells: StringRecord,
}

pub struct Table {
    pub file: String,
    rows: Vec<Row>,
    /// The file's columns that hold anything.
    columns: Vec<usize>,
    separator: u8,
}

impl Table {
    pub fn read(file: File, content: Content, notes: &mut Vec<String>) -> Result<Self> {
        let text = text::decode(file, notes)?;
        let (stated, text) = stated_separator(&text);
        let separator = stated.unwrap_or_else(|| guess_separator(text, content));
        let mut rows = split(text, separator);
        if let Some(row) = rows.iter().find(|row| row.cells.iter().any(swallowed_lines)) {
            return Err(Problem::new(
                format!("{}, line {}", file.name, row.line),
                "A quotation mark opens here and runs on over several lines.",
                "Close it or remove it.",
            ));
        }
        drop_asides(&mut rows, separator, file.name, notes);
        if rows.is_empty() {
            return Err(Problem::new(
                file.name,
                "The file holds no data.",
                "Check that it was saved completely.",
            ));
        }
        let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        let used = |column: &usize| {
            rows.iter().any(|row| row.cells.get(*column).is_some_and(|cell| !cell.is_empty()))
        };
        let first = (0..width).find(used).unwrap_or(0);
        let last = (0..width).rfind(used).unwrap_or(0);
        Ok(Self { file: file.name.into(), columns: (first..=last).collect(), rows, separator })
    }

    pub fn height(&self) -> usize {
        self.rows.len()
    }

    pub fn width(&self) -> usize {
        self.columns.len()
    }

    /// How many cells a row has, empty ones included.
    pub fn length(&self, row: usize) -> usize {
        self.columns.partition_point(|&column| column < self.rows[row].cells.len())
    }

    /// The length that most rows have.
    pub fn usual_length(&self) -> usize {
        commonest((0..self.height()).map(|row| self.length(row)))
    }

    /// Empty beyond the end of a row.
    pub fn cell(&self, row: usize, column: usize) -> &str {
        let cell = || self.rows.get(row)?.cells.get(*self.columns.get(column)?);
        cell().unwrap_or_default()
    }

    pub fn row(&self, row: usize) -> impl Iterator<Item = &str> + Clone {
        (0..self.length(row)).map(move |column| self.cell(row, column))
    }

    pub fn column(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        (0..self.height()).map(move |row| self.cell(row, column))
    }

    pub fn line(&self, row: usize) -> usize {
        self.rows[row].line
    }

    pub fn row_place(&self, row: usize) -> String {
        format!("{}, line {}", self.file, self.line(row))
    }

    pub fn place(&self, row: usize, column: usize) -> String {
        format!("{}, column {}", self.row_place(row), self.columns[0] + column + 1)
    }

    pub fn has_semicolons(&self) -> bool {
        self.separator == b';'
    }

    pub fn wrong_length(&self, row: usize, expected: usize) -> Problem {
        Problem::new(
            self.row_place(row),
            format!("This row has {}, where {expected} were expected.", counted(self.length(row), "cell")),
            "Add what is lost or remove what is extra, and put quotes around names that hold the separator.",
        )
    }
}

/// A header cell may be wrapped once or twice; more line ends mean a lost closing quote.
fn swallowed_lines(cell: &str) -> bool {
    cell.matches('\n').count() > 2
}

/// Excel's `sep=;` line. Its line end stays, so that lines keep their numbers.
fn stated_separator(text: &str) -> (Option<u8>, &str) {
    match text.as_bytes() {
        [b's', b'e', b'p', b'=', separator, b'\n', ..] => (Some(*separator), &text[5..]),
        _ => (None, text),
    }
}

fn is_comment(line: &str) -> bool {
    let rest = line.trim_start().strip_prefix(['#', '%']);
    rest.is_some_and(|rest| rest.is_empty() || rest.starts_with([' ', '#', '%']))
}

/// The separator that splits most lines, and among those the one that leaves most numbers whole.
fn guess_separator(text: &str, content: Content) -> u8 {
    let lines = text.lines().filter(|line| !line.trim().is_empty() && !is_comment(line));
    let sample = lines.take(SAMPLED_LINES).collect::<Vec<_>>().join("\n");
    let mut best = (b',', -1.0);
    for separator in SEPARATORS {
        let rows = split(&sample, separator);
        let widths = rows.iter().map(|row| row.cells.len());
        let splits = match (content, separator) {
            // One column of names such as "Left insula" must not be cut in two.
            (Content::Text, b' ') => {
                let first = rows.first().map_or("", |row| &row.cells[0]);
                let is_table = sample.starts_with('"') || is_number(first) || is_name_heading(first);
                is_table && widths.clone().max() > Some(1) && widths.clone().skip(1).min() == widths.max()
            }
            _ => widths.filter(|&width| width > 1).count() * 2 >= rows.len().max(1),
        };
        if !splits {
            continue;
        }
        let cells = rows.iter().flat_map(|row| row.cells.iter().take(50));
        let numbers = cells.clone().filter(|cell| !is_text(cell)).count();
        let share = numbers as f64 / cells.count() as f64;
        // A later separator must leave nearly all cells numbers, not just cut "Area 1" in two.
        if best.1 < 0.0 || (content == Content::Numbers && share > 0.8 && share > best.1 + 0.15) {
            best = (separator, share);
        }
    }
    best.0
}

fn split(text: &str, separator: u8) -> Vec<Row> {
    let spaced = separator == b' ';
    let mut cleaned = String::with_capacity(text.len() + 1);
    for line in text.lines() {
        if is_comment(line) {
        } else if spaced {
            cleaned.extend(line.trim().chars().map(|c| if c == '\t' { ' ' } else { c }));
        } else if line.contains(" \"") {
            // The csv crate sees a quote only right after the separator.
            let separator = char::from(separator);
            cleaned.push_str(&line.replace(&format!("{separator} \""), &format!("{separator}\"")));
        } else {
            cleaned.push_str(line);
        }
        cleaned.push('\n');
    }
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(cleaned.as_bytes());
    let mut rows = Vec::new();
    let mut record = StringRecord::new();
    // Valid text split at an ASCII separator into rows of any length cannot fail.
    while reader.read_record(&mut record).unwrap_or(false) {
        // A record's position lies before the empty lines that were skipped to reach it.
        let start = record.position().expect("a reader sets positions");
        let skipped = cleaned.bytes().skip(start.byte() as usize).take_while(|&byte| byte == b'\n');
        let line = start.line() as usize + skipped.count();
        let trimmed = record.iter().map(|cell| {
            cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'))
        });
        let cells: StringRecord = trimmed.filter(|cell| !(spaced && cell.is_empty())).collect();
        if !cells.as_slice().is_empty() {
            rows.push(Row { line, cells });
        }
    }
    rows
}

/// Removes titles above the table, and comments such as `#made by` that a name could be taken for.
fn drop_asides(rows: &mut Vec<Row>, separator: u8, file: &str, notes: &mut Vec<String>) {
    let filled = |row: &Row| row.cells.iter().filter(|cell| !cell.is_empty()).count();
    let usual = commonest(rows.iter().map(|row| row.cells.len()));
    rows.retain(|row| row.cells.len() == usual || !row.cells[0].starts_with(['#', '%']));
    if commonest(rows.iter().map(filled)) < 2 {
        return;
    }
    let is_title = |(row, next): (&Row, &Row)| {
        let first = row.cells.iter().find(|cell| !cell.is_empty()).unwrap_or_default();
        let length = row.cells.len();
        let set_apart = separator == b' ' || next.line > row.line + 1;
        let misfit = length + 1 < usual || (length > usual && separator == b' ');
        !is_number(first) && (filled(row) == 1 || (set_apart && misfit))
    };
    let titles = rows.iter().zip(rows.iter().skip(1)).take(5).take_while(|&pair| is_title(pair)).count();
    for row in rows.drain(..titles) {
        let words: Vec<_> = row.cells.iter().filter(|cell| !cell.is_empty()).collect();
        notes.push(format!(
            "Line {} of {file}, {}, was skipped as a title.",
            row.line,
            quoted(&words.join(" "))
        ));
    }
}

/// The most frequent value, and the largest of those in a tie.
fn commonest(values: impl Iterator<Item = usize>) -> usize {
    let mut counts = BTreeMap::new();
    values.for_each(|value| *counts.entry(value).or_insert(0) += 1);
    counts.into_iter().max_by_key(|&(_, count)| count).map_or(0, |(value, _)| value)
}
