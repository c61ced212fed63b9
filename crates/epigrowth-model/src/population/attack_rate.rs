//! Turns the secondary attack rate of a layer into its strength.

use epigrowth_branching::{Chances, Infection, Layer};
use epigrowth_lotka_euler as lotka_euler;
use epigrowth_numerics::{Precision, Scan, Tolerance, Width};
use epigrowth_profile::{Contacts, Profile};
use epigrowth_text::significant;

use super::Population;
use super::fault::{Fault, InvalidPopulation};
use crate::error::Error;
use crate::note::Note;
use crate::sampling::DrawnTotals;

type Numerical<T> = Result<T, lotka_euler::Error>;

const TO_ROUNDING: Tolerance =
    Tolerance { residual: 2.0 * f64::EPSILON, width: Width::Absolute(1e-14), iterations: 200 };
/// How many steps the search for the logarithm of a strength takes each way, and how long they are.
const STRIDES: u32 = 40;
const STRIDE: f64 = 3.0;

impl Population {
    /// This population, with the strength that each attack rate comes to under this profile.
    ///
    /// A note on how sure those are is added to `notes`, if the profile had to be sampled for them.
    ///
    /// # Errors
    ///
    /// The outer one is of the profile. The inner one is for an attack rate that no strength reaches.
    pub fn pinned_for(
        &self,
        profile: &dyn Profile,
        notes: &mut Vec<Note>,
    ) -> Result<Result<Self, InvalidPopulation>, Error> {
        if !self.has_pins() {
            return Ok(Ok(self.clone()));
        }
        let drawn = (!profile.is_exact()).then(|| DrawnTotals::of(profile)).transpose();
        let drawn = drawn.map_err(Error::of_sampling)?;
        let mut chances = match &drawn {
            Some(drawn) => Chances::new(drawn, true),
            None => Chances::new(profile, false),
        };
        let mut strengths = Vec::new();
        for (index, (layer, wanted)) in
            self.structure.layers().iter().zip(&self.about.attack_rates).enumerate()
        {
            let found = wanted.map_or(Ok(Ok(layer.strength)), |wanted| {
                self.strength_for(layer, wanted, &mut chances)
            });
            let name = &self.layers()[index];
            match found.map_err(|cause| Error::out_of_reach("the strength of a layer", &cause))? {
                Ok(strength) => strengths.push(strength),
                Err(problem) => {
                    return Ok(Err(
                        Fault::new("secondary_attack_rate", problem).in_layer(index, name)
                    ));
                }
            }
            let error = drawn
                .as_ref()
                .filter(|_| wanted.is_some())
                .map(|drawn| drawn.error(strengths[index]));
            notes.extend(error.map(|error| from_a_sample(name, error)));
        }
        self.with_strengths(strengths.into_iter()).map(Ok)
    }

    /// The secondary attack rate of the layer at this index, unless its contacts do not last, or no case has an edge on
    /// it.
    pub(crate) fn attack_rate(
        &self,
        index: usize,
        infection: Infection<'_>,
    ) -> Numerical<Option<f64>> {
        let layer = &self.structure.layers()[index];
        if layer.contacts == Contacts::All || layer.turnover > 0.0 {
            return Ok(None);
        }
        let mut chances = infection.chances_on(layer.is_exempt);
        layer.attack_rate(self.structure.groups(), layer.strength, &mut chances)
    }

    /// The strength, or else what is wrong with the attack rate.
    fn strength_for(
        &self,
        layer: &Layer,
        wanted: f64,
        chances: &mut Chances<'_>,
    ) -> Numerical<Result<f64, String>> {
        if wanted == 0.0 {
            return Ok(Ok(0.0));
        }
        let residual = |ln_strength: f64| {
            let rate = layer.attack_rate(self.structure.groups(), ln_strength.exp(), chances)?;
            Ok((rate.unwrap_or(0.0) / wanted).max(1e-300).ln())
        };
        let precision = Precision { crossing: TO_ROUNDING, ..Precision::of(1e-14) };
        let mut scan = Scan::new(residual, 0.0, precision);
        let is_too_strong = scan.probe(0.0).is_none_or(|first| first.residual > 0.0);
        for stride in if is_too_strong { [-STRIDE, STRIDE] } else { [STRIDE, -STRIDE] } {
            if let Some(found) =
                scan.next_crossing(&mut (1..=STRIDES).map(|count| f64::from(count) * stride))
            {
                return Ok(Ok(found.best.x.exp()));
            }
        }
        match scan.nearest() {
            Some(nearest) => Ok(Err(out_of_reach(wanted, wanted * nearest.residual.exp()))),
            None => Err(scan.into_failure().unwrap_or(lotka_euler::Error::OutOfRange)),
        }
    }
}

fn out_of_reach(wanted: f64, nearest: f64) -> String {
    let nearest = significant(if nearest < 1e-200 { 0.0 } else { nearest }, 4);
    format!(
        "is {wanted}, but no strength brings it nearer than {nearest}; change it, or check the profile, the \
         layer's contacts, and each group's susceptibility and infectivity"
    )
}

fn from_a_sample(layer: &str, error: f64) -> Note {
    let message = format!(
        "The strength of layer {layer:?} was set from a sample of its own, which gives the attack rate to about \
         ± {}. The standard errors take that strength as exact.",
        significant(error, 1)
    );
    Note::new("attack-rate-sampled", message)
}
