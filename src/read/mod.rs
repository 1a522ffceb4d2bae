//! Bytes → a validated network. Whatever is assumed goes into the notes; what is in doubt is asked.

mod edges;
mod layout;
mod matrix;
mod names;
mod nodes;
mod number;
mod options;
mod table;
mod text;

pub use options::*;

use crate::error::Result;
use crate::network::{Network, prepare};
use layout::Form;
use table::{Content, Table};

#[derive(Clone, Copy)]
pub struct File<'a> {
    pub name: &'a str,
    pub bytes: &'a [u8],
}

/// Where a network's node names came from, which decides how a node table is joined.
#[derive(Clone, Copy, PartialEq)]
enum Naming {
    /// A matrix without names.
    Numbered,
    /// A matrix with names.
    Named,
    /// An edge list, which cannot name its isolated nodes.
    Listed,
}

pub fn read_network(file: File, nodes: Option<File>, options: &ReadOptions) -> Result<Network> {
    prepare::check(options)?;
    let mut notes = Vec::new();
    let table = Table::read(file, Content::Numbers, &mut notes)?;
    let (mut network, naming) = match layout::recognise(&table, options)? {
        Form::Matrix(frame) => matrix::read(&table, frame, options, notes)?,
        Form::Edges => (edges::read(&table, options, notes)?, Naming::Listed),
    };
    if let Some(file) = nodes {
        let table = Table::read(file, Content::Text, &mut network.notes)?;
        nodes::join(&mut network, naming, &table)?;
    }
    prepare::apply(&mut network, options)?;
    Ok(network)
}

/// Whether a file reads better as a node table than as a network, for files dropped together.
pub fn looks_like_node_table(file: File) -> bool {
    Table::read(file, Content::Text, &mut Vec::new()).is_ok_and(|table| nodes::is_likely(&table))
}
