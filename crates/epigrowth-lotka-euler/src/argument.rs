/// The argument z of a transform, held as an anchor plus an offset.
///
/// A root can lie 10⁻¹⁰⁰ to the right of an abscissa, where one `f64` cannot tell the two apart
/// and the transform depends on nothing but their difference. Anchoring z at the abscissa keeps it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Argument {
    anchor: f64,
    offset: f64,
}

impl Argument {
    /// z = 0, where a transform gives its measure's mass and mean.
    pub const ZERO: Self = Self::anchored(0.0, 0.0);

    /// z = `anchor` + `offset`, without rounding the sum.
    pub const fn anchored(anchor: f64, offset: f64) -> Self {
        Self { anchor, offset }
    }

    /// z, rounded to one number.
    #[inline]
    pub fn value(self) -> f64 {
        self.anchor + self.offset
    }

    /// z - `boundary`, which is exact when z is anchored at `boundary`.
    #[inline]
    pub fn above(self, boundary: f64) -> f64 {
        (self.anchor - boundary) + self.offset
    }
}

impl From<f64> for Argument {
    #[inline]
    fn from(z: f64) -> Self {
        Self::anchored(0.0, z)
    }
}
