//! The one table that holds every result of a [`Solution`](super::Solution).

use epigrowth_system::{Error, Population};

use crate::estimate::Estimate;
use crate::output::Output;
use crate::quantity::{Block, GroupSolution, LayerSolution, Quantity};

/// Results in the order of the JSON.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Table(Vec<(Output, Estimate)>);

/// The results of one block, or of one group or layer in it.
#[derive(Clone, Copy)]
pub(crate) struct Section<'a>(pub(super) &'a [(Output, Estimate)]);

impl Table {
    /// The `value` of each output. One that only some layers have is left out if it has none.
    pub(crate) fn of(
        outputs: impl Iterator<Item = Output>,
        mut value: impl FnMut(&Output) -> Result<Option<f64>, Error>,
    ) -> Result<Self, Error> {
        let mut rows = Vec::new();
        for output in outputs {
            let value = value(&output)?;
            if value.is_some() || output.quantity().about().exists_where.is_none() {
                rows.push((output, Estimate::new(value, None)));
            }
        }
        Ok(Self(rows))
    }

    /// Gives each result its standard error. The costliest come first, since they find the others on their way.
    pub(crate) fn add_errors(&mut self, mut error: impl FnMut(&Output) -> Option<f64>) {
        self.0.iter_mut().rev().for_each(|(output, own)| own.standard_error = error(output));
    }

    pub(crate) fn append(&mut self, other: Self) {
        self.0.extend(other.0);
    }

    /// One result, which is empty if the table lacks it.
    pub(crate) fn get(&self, wanted: &Output) -> Estimate {
        self.0.iter().find(|(output, _)| output == wanted).map(|&(_, own)| own).unwrap_or_default()
    }

    /// The sections of a block, with the intervention or without.
    pub(crate) fn sections(
        &self,
        is_intervened: bool,
        block: Block,
    ) -> impl Iterator<Item = Section<'_>> {
        let kind = |output: &Output| (output.is_intervened(), output.quantity().block());
        let all =
            self.0.chunk_by(move |(a, _), (b, _)| kind(a) == kind(b) && a.owner() == b.owner());
        all.filter(move |rows| kind(&rows[0].0) == (is_intervened, block)).map(Section)
    }

    /// The one section of a block that is about everyone, if the table has it.
    pub(crate) fn section(&self, is_intervened: bool, block: Block) -> Option<Section<'_>> {
        self.sections(is_intervened, block).next()
    }

    pub(crate) fn groups(
        &self,
        is_intervened: bool,
        population: &Population,
    ) -> Vec<GroupSolution> {
        let groups = self.sections(is_intervened, Block::Groups).zip(population.sizes());
        groups
            .map(|(own, size)| GroupSolution::read(own.owner().into(), size, own.values()))
            .collect()
    }

    pub(crate) fn layers(&self, is_intervened: bool) -> Vec<LayerSolution> {
        let layers = self.sections(is_intervened, Block::Layers);
        layers.map(|own| LayerSolution::read(own.owner().into(), own.values())).collect()
    }
}

impl<'a> Section<'a> {
    /// The name of the group or the layer, which is empty for any other section.
    pub(crate) fn owner(self) -> &'a str {
        self.0[0].0.owner().unwrap_or_default()
    }

    pub(crate) fn get(self, wanted: Quantity) -> Option<Estimate> {
        self.0.iter().find(|(output, _)| output.quantity() == wanted).map(|&(_, own)| own)
    }

    pub(crate) fn values(self) -> impl Fn(Quantity) -> Option<f64> {
        move |quantity| self.get(quantity)?.value
    }
}
