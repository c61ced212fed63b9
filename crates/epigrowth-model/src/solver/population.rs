//! The results that go by groups and layers. One network is one layer, with one group.

use epigrowth_branching::{ByGroup, FinalSizeError, Group, Infection, Shares, Structure, Stubs};
use epigrowth_lotka_euler as lotka_euler;

use super::{Further, Solver, notes};
use crate::error::Error;
use crate::process::Mixing;

impl Solver<'_> {
    pub(crate) fn shares(&mut self) -> Result<Option<&Shares>, Error> {
        if self.further().shares.is_none() {
            let found = match (self.root(self.spread.own())?, self.spread.population) {
                (Some(root), Some(population)) => {
                    let shares = population.structure().shares(self.spread.infection, root);
                    shares.map(|shares| shares.map(|shares| population.gathered_shares(shares)))
                }
                _ => Ok(None),
            };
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
        let Some(population) = self.spread.population else { return Ok(None) };
        let rate = population.attack_rate(layer, self.spread.infection);
        rate.map_err(|cause| Error::out_of_reach("a secondary attack rate", &cause))
    }

    /// The final sizes of a population's groups. One network has its own, quicker way.
    pub(crate) fn final_sizes(&mut self, mixing: Mixing) -> Result<Option<&ByGroup>, Error> {
        if self.further().final_sizes[mixing].is_none() {
            let infection = self.spread.infection;
            let found =
                self.reach(mixing, |structure| structure.final_size(infection, mixing.repeats()))?;
            let found = found.map_err(|why| self.note(notes::no_final_size(why))).ok();
            let found = found.map(|sizes| self.gathered(sizes, |group| group.size));
            self.further().final_sizes[mixing] = Some(found);
        }
        Ok(self.further().final_sizes[mixing].iter().flatten().next())
    }

    pub(crate) fn outbreak_probability(
        &mut self,
        mixing: Mixing,
    ) -> Result<Option<&ByGroup>, Error> {
        if self.further().outbreaks[mixing].is_none() {
            let Infection { profile, exempt, .. } = self.spread.infection;
            let mut totals = self.further().totals.take();
            let found = self.reach(mixing, |structure| {
                if exempt.is_some() {
                    return Err(lotka_euler::Error::Evaluation(TWO_TOTALS.into()).into());
                }
                match totals.get_or_insert_with(|| profile.totals()) {
                    Some(totals) => structure.outbreak_probability(totals, mixing.repeats()),
                    None => Err(lotka_euler::Error::Evaluation(NO_TOTALS.into()).into()),
                }
            })?;
            let found = found.map_err(|why| self.note(notes::no_outbreak_probability(why))).ok();
            let found = found.map(|chances| self.gathered(chances, Group::seeding));
            self.further().totals = totals;
            self.further().outbreaks[mixing] = Some(found);
        }
        Ok(self.further().outbreaks[mixing].iter().flatten().next())
    }

    fn gathered(&self, by_part: ByGroup, weight: fn(&Group) -> f64) -> ByGroup {
        match self.spread.population {
            Some(population) => population.gathered(by_part, weight),
            None => by_part,
        }
    }

    /// What `find` gives, unless there can be no large outbreak.
    fn reach(
        &mut self,
        mixing: Mixing,
        find: impl FnOnce(&Structure) -> Result<ByGroup, FinalSizeError>,
    ) -> Result<Result<ByGroup, FinalSizeError>, Error> {
        if let Some(cause) = self.spread.only_early() {
            let cause = format!("no equation for it is known where {cause}; simulate estimates it");
            return Ok(Err(lotka_euler::Error::Evaluation(cause).into()));
        }
        let single;
        let structure = match self.spread.population {
            Some(population) => population.structure(),
            None => {
                single = self.spread.single_layer()?;
                &single
            }
        };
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
