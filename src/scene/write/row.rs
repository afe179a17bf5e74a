//! What one table of a scene file is to say, and whether a table says that already.

use std::path::{Component, Path, PathBuf};

use glam::{Vec2, Vec3};
use toml_edit::{Array, Item, TableLike, Value};

use crate::Flags;
use crate::formats::text;
use crate::obstacles::Hull;
use crate::scene::NAMED_FLAGS;

/// A list longer than this many characters is broken into lines.
const LINE: usize = 80;

/// Every key that the table may have.
#[derive(Default)]
pub struct Row(pub Vec<(&'static str, Wanted)>);

pub enum Wanted {
    Absent,
    Value(Value),
    /// It need not be written, but may stay.
    Default(Value),
    File(PathBuf),
    /// Any points that have a hull with these corners.
    Hull(Vec<Vec3>),
}

impl Row {
    pub fn with(self, key: &'static str, value: impl Written) -> Self {
        self.maybe(key, Some(value))
    }

    pub fn maybe(mut self, key: &'static str, value: Option<impl Written>) -> Self {
        self.0.push((key, value.map_or(Wanted::Absent, |value| Wanted::Value(value.written()))));
        self
    }

    pub fn unless<T: Written + PartialEq>(mut self, key: &'static str, value: T, usual: T) -> Self {
        let wanted = if value == usual { Wanted::Default } else { Wanted::Value };
        self.0.push((key, wanted(value.written())));
        self
    }

    pub fn file(mut self, key: &'static str, path: Option<&Path>) -> Self {
        self.0.push((key, path.map_or(Wanted::Absent, |path| Wanted::File(path.to_owned()))));
        self
    }

    pub fn hull(mut self, key: &'static str, corners: Option<&[Vec3]>) -> Self {
        self.0.push((key, corners.map_or(Wanted::Absent, |corners| Wanted::Hull(corners.into()))));
        self
    }

    pub fn is_said_by(&self, table: &dyn TableLike, folder: Option<&Path>) -> bool {
        self.0.iter().all(|(key, wanted)| wanted.is_said_by(table.get(key), folder))
    }

    /// How many of its values `table` has. Too many tables share a shape for that to count.
    pub fn likeness(&self, table: &dyn TableLike, folder: Option<&Path>) -> usize {
        let written = self.0.iter().filter(|(key, _)| *key != "shape" && table.contains_key(key));
        written.filter(|(key, wanted)| wanted.is_said_by(table.get(key), folder)).count()
    }
}

impl Wanted {
    pub fn is_said_by(&self, old: Option<&Item>, folder: Option<&Path>) -> bool {
        match (self, old) {
            (_, None) => matches!(self, Self::Absent | Self::Default(_)),
            (Self::Absent, Some(_)) => false,
            (Self::Value(new) | Self::Default(new), Some(Item::Value(old))) => is_same(old, new),
            (Self::Value(new) | Self::Default(new), Some(table)) => {
                table.clone().into_value().is_ok_and(|old| is_same(&old, new))
            }
            (Self::Hull(new), Some(old)) => hull(old).is_some_and(|old| old.vertices() == new),
            (Self::File(new), Some(old)) => {
                folder.zip(old.as_str()).is_some_and(|(folder, old)| {
                    let old = folder.join(old.replace('\\', "/"));
                    old == *new
                        || old.canonicalize().is_ok_and(|old| Some(old) == new.canonicalize().ok())
                })
            }
        }
    }

    pub fn value(&self, folder: Option<&Path>) -> Option<Value> {
        match self {
            Self::Absent => None,
            Self::Value(value) | Self::Default(value) => Some(value.clone()),
            Self::Hull(corners) => Some((&corners[..]).written()),
            Self::File(path) => Some(named_from(folder, path).as_str().written()),
        }
    }
}

/// With `/` on every system. A file on another drive keeps its full path.
fn named_from(folder: Option<&Path>, file: &Path) -> String {
    let folder = folder.unwrap_or(Path::new(""));
    let shared = folder.components().zip(file.components()).take_while(|(a, b)| a == b).count();
    if shared == 0 {
        return file.display().to_string();
    }
    let up = folder.components().skip(shared).map(|_| Component::ParentDir);
    let steps = up.chain(file.components().skip(shared));
    Vec::from_iter(steps.map(|step| step.as_os_str().to_string_lossy())).join("/")
}

fn hull(points: &Item) -> Option<Hull> {
    let point = |point: &Value| {
        let numbers: Vec<_> = point.as_array()?.iter().map(number).collect::<Option<_>>()?;
        numbers.try_into().ok().map(Vec3::from_array)
    };
    Hull::new(&points.as_array()?.iter().map(point).collect::<Option<Vec<_>>>()?).ok()
}

fn number(value: &Value) -> Option<f32> {
    value.as_float().or(value.as_integer().map(|whole| whole as f64)).map(|number| number as f32)
}

/// As the reader would take them, so `1` is `1.0`.
fn is_same(a: &Value, b: &Value) -> bool {
    match (a, b) {
        (Value::Integer(a), Value::Integer(b)) => a.value() == b.value(),
        (Value::String(a), Value::String(b)) => a.value() == b.value(),
        (Value::Boolean(a), Value::Boolean(b)) => a.value() == b.value(),
        (Value::Array(a), Value::Array(b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| is_same(a, b))
        }
        (Value::InlineTable(a), Value::InlineTable(b)) => {
            a.len() == b.len() && a.iter().all(|(key, a)| b.get(key).is_some_and(|b| is_same(a, b)))
        }
        _ => number(a).zip(number(b)).is_some_and(|(a, b)| a == b),
    }
}

/// What can stand after a key.
pub trait Written {
    fn written(&self) -> Value;
}

impl Written for f64 {
    fn written(&self) -> Value {
        if self.fract() == 0.0 && self.abs() < 1e15 {
            (*self as i64).into()
        } else {
            (*self).into()
        }
    }
}

impl Written for f32 {
    /// In the fewest digits that read back as the same number.
    fn written(&self) -> Value {
        let short = self.to_string().parse().ok().filter(|&short: &f64| short as f32 == *self);
        short.unwrap_or(f64::from(*self)).written()
    }
}

impl Written for u64 {
    fn written(&self) -> Value {
        i64::try_from(*self).map_or((*self as f64).into(), Value::from)
    }
}

impl Written for bool {
    fn written(&self) -> Value {
        (*self).into()
    }
}

impl Written for &str {
    /// With an escape for whatever a terminal would obey, or our reader would make plain.
    fn written(&self) -> Value {
        let is_odd = |c: char| c.is_control() || text::plain(c) != Some(c);
        if !self.contains(is_odd) {
            return (*self).into();
        }
        let escaped = |c: char| match c {
            _ if is_odd(c) || c == '"' || c == '\\' => format!("\\u{:04X}", u32::from(c)),
            _ => c.to_string(),
        };
        let inside = String::from_iter(self.chars().map(escaped));
        format!("\"{inside}\"").parse().expect("all that TOML reserves is escaped")
    }
}

impl Written for Vec2 {
    fn written(&self) -> Value {
        self.to_array().iter().map(f32::written).collect()
    }
}

impl Written for Vec3 {
    fn written(&self) -> Value {
        self.to_array().iter().map(f32::written).collect()
    }
}

impl Written for Flags {
    fn written(&self) -> Value {
        let named = NAMED_FLAGS.iter().filter(|(_, flag)| self.intersects(*flag));
        let rest = NAMED_FLAGS.iter().fold(*self, |rest, &(_, flag)| rest & !flag);
        let rest = (rest != Flags::NONE).then(|| format!("{:#x}", rest.0));
        named.map(|(name, _)| (*name).to_owned()).chain(rest).collect()
    }
}

impl Written for Vec<(String, Value)> {
    fn written(&self) -> Value {
        self.iter().cloned().collect()
    }
}

impl<T: Written> Written for &[T] {
    fn written(&self) -> Value {
        let mut list: Array = self.iter().map(T::written).collect();
        let widths = Vec::from_iter(list.iter().map(|entry| entry.to_string().trim().len() + 2));
        if widths.iter().sum::<usize>() > LINE {
            let mut used = LINE;
            for (entry, width) in list.iter_mut().zip(widths) {
                used += width;
                if used > LINE {
                    entry.decor_mut().set_prefix("\n    ");
                    used = width;
                }
            }
            list.set_trailing_comma(true);
            list.set_trailing("\n");
        }
        list.into()
    }
}
