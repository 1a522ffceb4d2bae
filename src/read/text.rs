//! Bytes → text with `\n` line ends, whatever the encoding.

use super::File;
use crate::error::{Problem, Result};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use unicode_normalization::UnicodeNormalization;

/// Decoding and splitting take a few times a file's size, out of wasm's 4 GB.
const MAX_BYTES: usize = 400_000_000;

const OTHER_FORMATS: [(&[u8], &str); 9] = [
    (b"PK\x03\x04", "a spreadsheet or zip archive"),
    (b"\xD0\xCF\x11\xE0", "an Excel workbook"),
    (b"\x1F\x8B", "a gzip archive"),
    (b"\x93NUMPY", "a NumPy array"),
    (b"MATLAB ", "a MATLAB file"),
    (b"%%MatrixMarket", "a Matrix Market file"),
    (b"<?xml", "an XML file"),
    (b"*Vertices", "a Pajek file"),
    (b"*Network", "a Pajek file"),
];

pub fn decode(file: File, notes: &mut Vec<String>) -> Result<String> {
    let not_text = |kind: &str| {
        Problem::new(
            file.name,
            format!("This is {kind}, not a table of text."),
            "Save the matrix or edge list as CSV or TSV.",
        )
    };
    if file.bytes.len() > MAX_BYTES {
        return Err(Problem::new(
            file.name,
            format!("The file is over the limit of {} MB.", MAX_BYTES / 1_000_000),
            "Save the network as an edge list without its zeros.",
        ));
    }
    if let Some((_, kind)) = OTHER_FORMATS.iter().find(|(mark, _)| file.bytes.starts_with(mark)) {
        return Err(not_text(kind));
    }
    let encoding = guess_encoding(file.bytes);
    let (text, used, damaged) = encoding.decode(file.bytes);
    if text.contains('\0') {
        return Err(not_text("a binary file"));
    }
    if damaged {
        return Err(Problem::new(
            file.name,
            format!("The file is marked as {} but holds other bytes.", used.name()),
            "Save it again as UTF-8.",
        ));
    }
    if used == WINDOWS_1252 {
        if let Some(line) = stray_byte_line(file.bytes) {
            return Err(Problem::new(
                format!("{}, line {line}", file.name),
                "The file is UTF-8, but this line is in another encoding.",
                "Retype the line, and save the file as UTF-8.",
            ));
        }
        notes.push(format!(
            "{} is not UTF-8 and was read as Windows-1252. If names look wrong, save it as UTF-8.",
            file.name
        ));
    }
    // DOS programs end a file with Ctrl-Z.
    let text = text.trim_end_matches('\u{1a}').replace("\r\n", "\n").replace('\r', "\n");
    if text.is_ascii() {
        return Ok(text);
    }
    // Names that look the same must be the same, however their accents and spaces were stored.
    Ok(text.nfc().map(|letter| if matches!(letter, '\u{a0}' | '\u{202f}') { ' ' } else { letter }).collect())
}

/// The first line that is not UTF-8, in a file whose letters beyond ASCII mostly are.
fn stray_byte_line(bytes: &[u8]) -> Option<usize> {
    let letters =
        bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|letter| !letter.is_ascii());
    let strays = bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty());
    let before = bytes.utf8_chunks().next()?.valid();
    (letters.count() >= strays.count()).then(|| before.matches('\n').count() + 1)
}

/// The encoding to assume where there is no byte-order mark.
fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    let head = &bytes[..bytes.len().min(400)];
    let mostly_zero =
        |offset| head.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count() * 4 > head.len();
    if mostly_zero(1) {
        UTF_16LE
    } else if mostly_zero(0) {
        UTF_16BE
    } else if std::str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
}
