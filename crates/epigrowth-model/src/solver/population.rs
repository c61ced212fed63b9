//! The results that go by groups and layers. One network is one layer, with one group.

use epigrowth_branching::{ByGroup, FinalSizeError, Group, Infection, Shares, Structure, Stubs};
use epigrowth_lotka_euler as lotka_euler;
use epigrowth_system::Error;

use super::{Further, Solver, notes};
use crate::mixing::Mixing;
use crate::view::SystemView;

impl Solver<'_> {
    pub(crate) fn shares(&mut self) -> Result<Option<&Shares>, Error> {
        if self.further().shares.is_none() {
            let SystemView { population, infection, .. } = self.view;
            let found = self.root(self.view.own())?.map_or(Ok(None), |root| {
                let shares = population.structure().shares(infection, root);
                shares.map(|shares| shares.map(|shares| population.gathered_shares(shares)))
            });
            match &found {
                Ok(Some(_)) => {}
                Ok(None) => self.note(notes::no_shares()),
                Err(cause) => {
                    self.note(notes::out_of_reach("Each share of the early infections", cause));
                }
            }
            self.further().shares = Some(found.ok().flatten());
        }
        Ok(self.further().shares.iter().flatten().next())
    }

    pub(crate) fn attack_rate(&self, layer: usize) -> Result<Option<f64>, Error> {
        let rate = self.view.population.attack_rate(layer, self.view.infection);
        rate.map_err(|cause| Error::out_of_reach("a secondary attack rate", &cause))
    }

    /// The final sizes of the groups.
    pub(crate) fn final_sizes(&mut self, mixing: Mixing) -> Result<Option<&ByGroup>, Error> {
        if self.further().final_sizes[mixing].is_none() {
            let infection = self.view.infection;
            let found =
                self.reach(mixing, |structure| structure.final_size(infection, mixing.repeats()))?;
            let found = found.map_err(|why| self.note(notes::no_final_size(why))).ok();
            let found = found.map(|sizes| self.view.population.gathered(sizes, |group| group.size));
            self.further().final_sizes[mixing] = Some(found);
        }
        Ok(self.further().final_sizes[mixing].iter().flatten().next())
    }

    pub(crate) fn outbreak_probability(
        &mut self,
        mixing: Mixing,
    ) -> Result<Option<&ByGroup>, Error> {
        if self.further().outbreaks[mixing].is_none() {
            let Infection { profile, others, .. } = self.view.infection;
            let mut totals = self.further().totals.take();
            let found = self.reach(mixing, |structure| {
                if others.at(0).is_some() {
                    return Err(lotka_euler::Error::Evaluation(TWO_TOTALS.into()).into());
                }
                match totals.get_or_insert_with(|| profile.totals()) {
                    Some(totals) => structure.outbreak_probability(totals, mixing.repeats()),
                    None => Err(lotka_euler::Error::Evaluation(NO_TOTALS.into()).into()),
                }
            })?;
            let found = found.map_err(|why| self.note(notes::no_outbreak_probability(why))).ok();
            let found = found.map(|chances| self.view.population.gathered(chances, Group::seeding));
            self.further().totals = totals;
            self.further().outbreaks[mixing] = Some(found);
        }
        Ok(self.further().outbreaks[mixing].iter().flatten().next())
    }

    /// What `find` gives, unless there can be no large outbreak.
    fn reach(
        &mut self,
        mixing: Mixing,
        find: impl FnOnce(&Structure) -> Result<ByGroup, FinalSizeError>,
    ) -> Result<Result<ByGroup, FinalSizeError>, Error> {
        if let Some(cause) = self.view.population.only_early() {
            let cause = format!("no equation for it is known where {cause}; simulate estimates it");
            return Ok(Err(lotka_euler::Error::Evaluation(cause).into()));
        }
        let structure = self.view.population.structure();
        let has_law = |stubs: &Stubs| !matches!(stubs, Stubs::Varied(degrees) if degrees.exposure(0.5).is_none());
        let mut stubs = structure.layers().iter().flat_map(|layer| &layer.stubs);
        Ok(if mixing == Mixing::Network && !stubs.all(has_law) {
            Err(FinalSizeError::OnlyMoments)
        } else if self.ln_r0(mixing)? <= 0.0 || self.is_at_threshold(mixing)? {
            Ok(ByGroup { groups: vec![0.0; structure.groups().len()], overall: 0.0 })
        } else {
            find(structure)
        })
    }

    fn further(&mut self) -> &mut Further {
        self.further.get_or_insert_default()
    }
}

const NO_TOTALS: &str = "it needs the law of a person's total infectivity, which is not known to six digits for \
    this profile; the monte-carlo method estimates it";
const TWO_TOTALS: &str = "it needs the joint law of a person's infectivity on the layers where they are isolated and \
    on those where they are not";
