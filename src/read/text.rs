//! Bytes → text with `\n` line ends, whatever the encoding.

use super::File;
use crate::error::{Problem, Result};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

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
        notes.push(format!(
            "{} is not UTF-8 and was read as Windows-1252. If names look wrong, save it as UTF-8.",
            file.name
        ));
    }
    // DOS programs end a file with Ctrl-Z.
    Ok(text.trim_end_matches('\u{1a}').replace("\r\n", "\n").replace('\r', "\n"))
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
