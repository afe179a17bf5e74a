//! Copies on the GPU of levels and batches.

use std::sync::Weak;

use three_d::{Context, InstanceBuffer, VertexBuffer};

use crate::app::picture::{Batch, Faces, Figures, LevelModel, Shared, Strokes};

/// Keeps the buffers made from each source for as long as that source lives.
pub struct Cache<Source, Buffers>(Vec<(Weak<Source>, Buffers)>);

impl<Source, Buffers> Default for Cache<Source, Buffers> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<Source, Buffers> Cache<Source, Buffers> {
    /// The buffers of each source in turn, uploading only those not seen before.
    pub fn fetch<'a>(
        &mut self,
        sources: impl IntoIterator<Item = &'a Shared<Source>>,
        upload: impl Fn(&Source) -> Buffers,
    ) -> Vec<&Buffers>
    where
        Source: 'a,
    {
        self.0.retain(|(source, _)| source.strong_count() > 0);
        let find_or_upload = |source: &Shared<Source>| {
            let key = source.downgrade();
            self.0.iter().position(|(known, _)| known.ptr_eq(&key)).unwrap_or_else(|| {
                puffin::profile_scope!("upload");
                self.0.push((key, upload(source)));
                self.0.len() - 1
            })
        };
        let places: Vec<usize> = sources.into_iter().map(find_or_upload).collect();
        places.into_iter().map(|place| &self.0[place].1).collect()
    }
}

pub struct LevelBuffers {
    pub positions: VertexBuffer<[f32; 3]>,
    pub normals: VertexBuffer<[f32; 3]>,
}

impl LevelBuffers {
    pub fn new(context: &Context, model: &LevelModel) -> Self {
        let per_corner = |values: &dyn Fn(usize) -> [glam::Vec3; 3]| {
            let triangles = 0..model.level.triangles().len();
            let values = Vec::from_iter(triangles.map(|triangle| values(triangle).map(Into::into)));
            VertexBuffer::<[f32; 3]>::new_with_data(context, values.as_flattened())
        };
        Self {
            positions: per_corner(&|triangle| model.level.corners(triangle)),
            normals: per_corner(&|triangle| [model.normal(triangle); 3]),
        }
    }
}

/// A part is `None` when it is empty.
pub struct BatchBuffers {
    pub solid: Option<FaceBuffers>,
    pub translucent: Option<FaceBuffers>,
    pub strokes: Option<StrokeBuffers>,
    pub prominent: Option<StrokeBuffers>,
    pub figures: Option<FigureBuffers>,
}

impl BatchBuffers {
    pub fn new(context: &Context, batch: &Batch) -> Self {
        Self {
            solid: FaceBuffers::new(context, &batch.solid),
            translucent: FaceBuffers::new(context, &batch.translucent),
            strokes: StrokeBuffers::new(context, &batch.strokes),
            prominent: StrokeBuffers::new(context, &batch.prominent),
            figures: FigureBuffers::new(context, &batch.figures),
        }
    }
}

pub struct FaceBuffers {
    pub positions: VertexBuffer<[f32; 3]>,
    pub colours: VertexBuffer<[u8; 4]>,
}

impl FaceBuffers {
    fn new(context: &Context, faces: &Faces) -> Option<Self> {
        (!faces.positions.is_empty()).then(|| Self {
            positions: VertexBuffer::new_with_data(context, &faces.positions),
            colours: VertexBuffer::new_with_data(context, &faces.colours),
        })
    }
}

pub struct StrokeBuffers {
    pub starts: InstanceBuffer<[f32; 3]>,
    pub ends: InstanceBuffer<[f32; 3]>,
    pub colours: InstanceBuffer<[u8; 4]>,
    pub widths: InstanceBuffer<f32>,
}

impl StrokeBuffers {
    fn new(context: &Context, strokes: &Strokes) -> Option<Self> {
        (!strokes.starts.is_empty()).then(|| Self {
            starts: InstanceBuffer::new_with_data(context, &strokes.starts),
            ends: InstanceBuffer::new_with_data(context, &strokes.ends),
            colours: InstanceBuffer::new_with_data(context, &strokes.colours),
            widths: InstanceBuffer::new_with_data(context, &strokes.widths),
        })
    }
}

pub struct FigureBuffers {
    pub feet: InstanceBuffer<[f32; 3]>,
    pub builds: InstanceBuffer<[f32; 4]>,
    pub colours: InstanceBuffer<[u8; 4]>,
    pub widest_radius: f32,
}

impl FigureBuffers {
    fn new(context: &Context, figures: &Figures) -> Option<Self> {
        (!figures.feet.is_empty()).then(|| Self {
            feet: InstanceBuffer::new_with_data(context, &figures.feet),
            builds: InstanceBuffer::new_with_data(context, &figures.builds),
            colours: InstanceBuffer::new_with_data(context, &figures.colours),
            widest_radius: figures.widest_radius,
        })
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;

    #[test]
    fn a_source_is_uploaded_once_and_forgotten_when_it_is_dropped() {
        let uploads = Cell::new(0);
        let upload = |source: &i32| {
            uploads.set(uploads.get() + 1);
            source * 10
        };
        let (mut cache, one, two) = (Cache::default(), Shared::new(1), Shared::new(2));
        assert_eq!(cache.fetch([&one, &two], upload), [&10, &20]);
        assert_eq!(cache.fetch([&two], upload), [&20]);
        assert_eq!(cache.fetch([&two, &one], upload), [&20, &10]);
        assert_eq!(uploads.get(), 2);
        drop(one);
        cache.fetch([&two], upload);
        assert_eq!(cache.0.len(), 1);
    }
}
