/// A moment in the course of an infection, from which a delay may run.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Onset {
    /// The infection itself.
    #[default]
    Infection,
    /// The end of the latent period.
    Latent,
    /// The first entry into the stage or the state with this name. Some cases may never come to it.
    Stage(String),
}

/// When one drawn case comes to each [`Onset`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Onsets<'a> {
    /// The end of the latent period.
    latent: f64,
    /// The name of each stage that the case enters, in order, with the time since the first.
    entries: &'a [(&'a str, f64)],
    /// When the case enters its first stage.
    first_entry: f64,
    /// What the times of `entries` are multiplied by.
    time_scale: f64,
}

impl<'a> Onsets<'a> {
    pub(crate) fn new(entries: &'a [(&'a str, f64)]) -> Self {
        Self { latent: 0.0, entries, first_entry: 0.0, time_scale: 1.0 }
    }

    pub(crate) fn delayed(self, delay: f64) -> Self {
        Self { latent: delay, first_entry: self.first_entry + delay, ..self }
    }

    pub(crate) fn stretched(self, factor: f64) -> Self {
        Self {
            latent: self.latent * factor,
            first_entry: self.first_entry * factor,
            time_scale: self.time_scale * factor,
            ..self
        }
    }

    pub(crate) fn time_of(self, onset: &Onset) -> Option<f64> {
        match onset {
            Onset::Infection => Some(0.0),
            Onset::Latent => Some(self.latent),
            Onset::Stage(stage) => {
                let (_, time) = self.entries.iter().find(|(name, _)| name == stage)?;
                Some(self.first_entry + self.time_scale * time)
            }
        }
    }
}
