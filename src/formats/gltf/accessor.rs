//! Numbers out of buffers: packed or strided, whole or quantised, dense or sparse.

use ::gltf::json::accessor::ComponentType;
use ::gltf::json::accessor::sparse::Sparse;
use ::gltf::json::validation::Checked::Valid;
use ::gltf::json::{Index, buffer::View};

use super::buffers::Buffers;
use super::document::{Fault, damaged, item};

/// An accessor with no view is all zeros, so nothing in the file bounds its count.
const MOST_ZEROS: u64 = 1 << 22;

#[derive(Clone, Copy)]
struct Encoding {
    component: ComponentType,
    is_normalised: bool,
}

impl Encoding {
    /// The number at the start of `bytes`. An `f64` holds each type exactly.
    fn decode(self, bytes: &[u8]) -> f64 {
        let (two, four) = (|| [bytes[0], bytes[1]], || [bytes[0], bytes[1], bytes[2], bytes[3]]);
        let (number, largest): (f64, f64) = match self.component {
            ComponentType::I8 => (bytes[0].cast_signed().into(), i8::MAX.into()),
            ComponentType::U8 => (bytes[0].into(), u8::MAX.into()),
            ComponentType::I16 => (i16::from_le_bytes(two()).into(), i16::MAX.into()),
            ComponentType::U16 => (u16::from_le_bytes(two()).into(), u16::MAX.into()),
            ComponentType::U32 => (u32::from_le_bytes(four()).into(), u32::MAX.into()),
            ComponentType::F32 => return f32::from_le_bytes(four()).into(),
        };
        if self.is_normalised { (number / largest).max(-1.0) } else { number }
    }
}

/// The elements of an accessor, which must have `N` numbers each.
pub(super) fn read<const N: usize>(
    buffers: &Buffers,
    number: usize,
) -> Result<Vec<[f64; N]>, Fault> {
    let accessor = item(&buffers.document.accessors, "accessor", number)?;
    let fault = |cause: &str| damaged(format!("accessor {number} {cause}"));
    let (Valid(component), Valid(kind)) = (accessor.component_type, accessor.type_) else {
        return Err(fault("has a type that glTF does not have"));
    };
    if kind.multiplicity() != N {
        return Err(fault(&format!("has {} numbers to an element, not {N}", kind.multiplicity())));
    }
    let encoding = Encoding { component: component.0, is_normalised: accessor.normalized };
    let (offset, count) = (accessor.byte_offset.unwrap_or_default().0, accessor.count.0);
    let mut all = match accessor.buffer_view {
        Some(view) => elements(buffers, view, offset, count, encoding)?,
        None if count <= MOST_ZEROS => vec![[0.0; N]; count as usize],
        None => return Err(fault(&format!("has {count} elements and no data"))),
    };
    if let Some(Sparse { count, indices, values, .. }) = &accessor.sparse {
        let Valid(component) = indices.component_type else {
            return Err(fault("has sparse indices of a type that glTF does not have"));
        };
        let whole = Encoding { component: component.0, is_normalised: false };
        let places = elements(buffers, indices.buffer_view, indices.byte_offset.0, count.0, whole)?;
        let values =
            elements(buffers, values.buffer_view, values.byte_offset.0, count.0, encoding)?;
        for ([place], value) in places.into_iter().zip(values) {
            let beyond = || fault(&format!("sets element {place}, which it does not have"));
            let place = index_below(place, all.len()).ok_or_else(beyond)?;
            all[place] = value;
        }
    }
    Ok(all)
}

/// `number` as an index into a list of `count` items, if it is one.
pub(super) fn index_below(number: f64, count: usize) -> Option<usize> {
    Some(number as usize).filter(|&index| index < count && index as f64 == number)
}

fn elements<const N: usize>(
    buffers: &Buffers,
    view: Index<View>,
    offset: u64,
    count: u64,
    encoding: Encoding,
) -> Result<Vec<[f64; N]>, Fault> {
    let (bytes, stride) = buffers.view(view)?;
    let size = encoding.component.size();
    let stride = stride.unwrap_or(N * size);
    let rest = usize::try_from(offset).ok().and_then(|offset| bytes.get(offset..));
    // The last element need not fill its stride.
    let elements = rest.unwrap_or_default().chunks(stride).map_while(|each| each.get(..N * size));
    let decoded = elements.map(|each| std::array::from_fn(|i| encoding.decode(&each[i * size..])));
    let all: Vec<_> = decoded.take(count.try_into().unwrap_or(usize::MAX)).collect();
    if all.len() as u64 != count {
        let held = all.len();
        return Err(damaged(format!("buffer view {view} holds {held} of its {count} elements")));
    }
    Ok(all)
}
