//! What files hold, whatever their format: named tables, arrays, lists of text and graphs.

use super::array::{Array, Numbers, Sparse};
use super::document::Document;
use super::table::Table;

pub enum Value {
    Table(Table),
    Array(Array),
    Sparse(Sparse),
    Strings(Vec<String>),
    Graph(Box<Document>),
    /// Matrices, one for each subject.
    Stack(Vec<Value>),
    /// What it is, and how to save it so that it can be read.
    Unread(&'static str),
}

pub struct Item {
    /// A variable, a dotted path into a struct, or a sheet; empty if the file has no parts.
    pub name: String,
    pub value: Value,
}

impl Item {
    pub fn whole(value: Value) -> Vec<Self> {
        vec![Self { name: String::new(), value }]
    }
}

impl Value {
    /// Empty for what is not numbers.
    pub fn shape(&self) -> &[usize] {
        match self {
            Self::Array(array) => &array.shape,
            Self::Sparse(sparse) => &sparse.shape,
            _ => &[],
        }
    }

    pub fn describe(&self) -> String {
        match self {
            Self::Table(table) => format!("{} × {}", table.height(), table.width()),
            Self::Strings(_) => "text".into(),
            Self::Graph(_) => "a graph".into(),
            Self::Stack(layers) => format!("{} matrices", layers.len()),
            Self::Unread(_) => "not read".into(),
            _ if self.shape().is_empty() => "a number".into(),
            _ => self.shape().iter().map(usize::to_string).collect::<Vec<_>>().join(" × "),
        }
    }
}

/// The nested values of MATLAB and HDF5. A struct array is a struct of cells.
pub enum Tree {
    Leaf(Value),
    Cell(Vec<Tree>),
    Struct(Vec<(String, Tree)>),
}

impl Tree {
    /// A cell of like things becomes one list, vector or stack; any other is taken apart.
    pub fn flatten(self, name: String, items: &mut Vec<Item>) {
        let value = match self {
            Self::Leaf(value) => value,
            Self::Struct(fields) => {
                let path =
                    |field: &str| if name.is_empty() { field.into() } else { format!("{name}.{field}") };
                return fields.into_iter().for_each(|(field, tree)| tree.flatten(path(&field), items));
            }
            Self::Cell(mut cells) if cells.len() == 1 => return cells.remove(0).flatten(name, items),
            Self::Cell(cells) => match Self::gather(cells) {
                Ok(value) => value,
                Err(cells) => {
                    let each =
                        |(tree, index): (Self, usize)| tree.flatten(format!("{name}{{{index}}}"), items);
                    return cells.into_iter().zip(1..).for_each(each);
                }
            },
        };
        items.push(Item { name, value });
    }

    fn gather(cells: Vec<Self>) -> Result<Value, Vec<Self>> {
        let leaves =
            || cells.iter().map(|cell| if let Self::Leaf(value) = cell { Some(value) } else { None });
        let text = |value: Option<&Value>| match value? {
            Value::Strings(strings) if strings.len() == 1 => Some(strings[0].clone()),
            Value::Array(array) if array.shape == [0] => Some(String::new()),
            _ => None,
        };
        let number = |value: Option<&Value>| match value? {
            Value::Array(array) if array.shape.is_empty() => Some(array.at(&[])),
            Value::Array(array) if array.shape == [0] => Some(f64::NAN),
            _ => None,
        };
        if let Some(strings) = leaves().map(text).collect() {
            return Ok(Value::Strings(strings));
        }
        if let Some(numbers) = leaves().map(number).collect::<Option<Vec<_>>>()
            && let Some(vector) = Array::new(&[numbers.len()], true, Numbers::of(numbers.into_iter()))
        {
            return Ok(Value::Array(vector));
        }
        if !leaves().all(|value| value.is_some_and(|value| value.shape().len() == 2)) {
            return Err(cells);
        }
        let layers = cells
            .into_iter()
            .filter_map(|cell| if let Self::Leaf(value) = cell { Some(value) } else { None });
        Ok(Value::Stack(layers.collect()))
    }
}
