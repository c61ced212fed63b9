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
