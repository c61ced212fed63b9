use serde::{Deserialize, Serialize};

/// How calibration changed a profile, from Λ(t) to c Λ(t / s) / s.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Calibration {
    /// c. Each total is multiplied by c, and each rate of contact by c / s.
    pub infectivity_scale: f64,
    /// s. Each delay is multiplied by it.
    pub time_scale: f64,
}

impl Calibration {
    /// Both scales at 1.
    pub const UNCHANGED: Self = Self { infectivity_scale: 1.0, time_scale: 1.0 };

    /// The change from Λ(t) to `infectivity_scale` Λ(t / `time_scale`) / `time_scale`.
    pub fn new(infectivity_scale: f64, time_scale: f64) -> Self {
        Self { infectivity_scale, time_scale }
    }

    /// The scales from the profile as first written, if these follow an `earlier` calibration.
    #[must_use]
    pub fn after(self, earlier: Option<Self>) -> Self {
        let earlier = earlier.unwrap_or(Self::UNCHANGED);
        Self {
            infectivity_scale: earlier.infectivity_scale * self.infectivity_scale,
            time_scale: earlier.time_scale * self.time_scale,
        }
    }
}
