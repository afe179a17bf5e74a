//! Stretches of a line, and values that change evenly along it.

use smallvec::SmallVec;

/// From and to. It is empty unless the first is the lesser.
pub(crate) type Span = (f64, f64);

#[inline]
pub(crate) fn common(a: Span, b: Span) -> Span {
    (if a.0 > b.0 { a.0 } else { b.0 }, if a.1 < b.1 { a.1 } else { b.1 })
}

/// A value that changes evenly along a line.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Linear {
    pub at_zero: f64,
    pub slope: f64,
}

impl Linear {
    /// From two pairs of a place and a value.
    #[inline]
    pub(crate) fn through(a: (f64, f64), b: (f64, f64)) -> Self {
        let slope = (b.1 - a.1) / (b.0 - a.0);
        Self { at_zero: a.1 - slope * a.0, slope }
    }

    #[inline]
    pub(crate) fn at(self, along: f64) -> f64 {
        self.at_zero + self.slope * along
    }

    #[inline]
    pub(crate) fn minus(self, other: Self) -> Self {
        Self { at_zero: self.at_zero - other.at_zero, slope: self.slope - other.slope }
    }

    #[inline]
    pub(crate) fn raised(self, rise: f64) -> Self {
        Self { at_zero: self.at_zero + rise, ..self }
    }

    /// The part of `span` in which it is from `least` to `most`.
    #[inline]
    pub(crate) fn within(self, span: Span, least: f64, most: f64) -> Span {
        let (first, last) = (self.at(span.0), self.at(span.1));
        let (low, high) = if first < last { (first, last) } else { (last, first) };
        if least <= low && high <= most {
            span
        } else if high < least || most < low || most < least {
            (span.0, span.0)
        } else {
            let [a, b] = [least, most].map(|limit| (limit - self.at_zero) / self.slope);
            common(span, if a < b { (a, b) } else { (b, a) })
        }
    }
}

/// Spans that do not overlap, in order.
#[derive(Clone, Debug, Default)]
pub(crate) struct Spans(SmallVec<[Span; 2]>);

impl Spans {
    #[inline]
    pub(crate) fn of(span: Span) -> Self {
        let mut spans = Self::default();
        spans.push(span);
        spans
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub(crate) fn iter(&self) -> impl Iterator<Item = Span> {
        self.0.iter().copied()
    }

    /// From the start of the first to the end of the last.
    #[inline]
    pub(crate) fn extent(&self) -> Option<Span> {
        Some((self.0.first()?.0, self.0.last()?.1))
    }

    /// Those that are longer than `least`.
    #[inline]
    pub(crate) fn longer_than(&self, least: f64) -> impl Iterator<Item = Span> {
        self.iter().filter(move |span| span.1 - span.0 > least)
    }

    #[inline]
    pub(crate) fn any_longer_than(&self, least: f64) -> bool {
        self.longer_than(least).next().is_some()
    }

    #[inline]
    pub(crate) fn remove(&mut self, (from, to): Span) {
        if from >= to {
            return;
        }
        for index in (0..self.0.len()).rev() {
            let (start, end) = self.0[index];
            if end <= from || to <= start {
                continue;
            }
            match (start < from, to < end) {
                (true, true) => {
                    self.0[index].1 = from;
                    self.0.insert(index + 1, (to, end));
                }
                (true, false) => self.0[index].1 = from,
                (false, true) => self.0[index].0 = to,
                (false, false) => _ = self.0.remove(index),
            }
        }
    }

    pub(crate) fn remove_all(&mut self, other: &Self) {
        other.iter().for_each(|span| self.remove(span));
    }

    /// The parts that are in `span`.
    #[inline]
    pub(crate) fn within(&self, span: Span) -> Self {
        let mut parts = Self::default();
        self.iter().for_each(|own| parts.push(common(own, span)));
        parts
    }

    /// The parts that are in both `other` and `span`.
    #[inline]
    pub(crate) fn shared_with(&self, other: &Self, span: Span) -> Self {
        let mut parts = Self::default();
        for own in self.iter().map(|own| common(own, span)).filter(|own| own.0 < own.1) {
            other.iter().for_each(|other| parts.push(common(own, other)));
        }
        parts
    }

    #[inline]
    fn push(&mut self, span: Span) {
        if span.0 < span.1 {
            self.0.push(span);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn removing_spans_agrees_with_marking_points() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let (mut spans, mut marks) = (Spans::of((0.0, 12.0)), [true; 12]);
            for _ in 0..4 {
                let (from, to) = (random.u8(..13), random.u8(..13));
                spans.remove((from.into(), to.into()));
                (from..to).for_each(|point| marks[usize::from(point)] = false);
            }
            let holds = |at: f64| spans.iter().any(|(from, to)| from < at && at < to);
            assert!((0..12).zip(marks).all(|(point, mark)| holds(f64::from(point) + 0.5) == mark));
        }
    }
}
