//! Turns the secondary attack rate of a layer into its strength.

use epigrowth_branching::{Chances, Infection, Layer};
use epigrowth_lotka_euler as lotka_euler;
use epigrowth_numerics::{Precision, Scan, Tolerance, Width};
use epigrowth_profile::{Contacts, Profile};
use epigrowth_text::significant;

use super::Population;
use super::drawn_totals::DrawnTotals;
use super::fault::Fault;
use crate::error::Error;
use crate::note::{Code, Note};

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
    pub(crate) fn pinned_for(
        &self,
        profile: &dyn Profile,
        notes: &mut Vec<Note>,
    ) -> Result<Self, Error> {
        let drawn = (!profile.is_exact()).then(|| DrawnTotals::of(profile)).transpose();
        let drawn = drawn.map_err(Error::of_sampling)?;
        let mut chances = match &drawn {
            Some(drawn) => Chances::new(drawn, true),
            None => Chances::new(profile, false),
        };
        let mut strengths = Vec::new();
        for (index, (layer, wanted)) in
            self.structure().layers().iter().zip(&self.0.attack_rates).enumerate()
        {
            let found = wanted.map_or(Ok(Ok(layer.strength)), |wanted| {
                self.strength_for(layer, wanted, &mut chances)
            });
            let name = &self.layers()[index];
            let found =
                found.map_err(|cause| Error::out_of_reach("the strength of a layer", &cause))?;
            let fault = |problem| Fault::new("secondary_attack_rate", problem).in_layer(name);
            strengths.push(found.map_err(fault)?);
            let error = drawn
                .as_ref()
                .filter(|_| wanted.is_some())
                .map(|drawn| drawn.error(strengths[index]));
            notes.extend(error.map(|error| from_a_sample(name, error)));
        }
        self.with_layers(|index, layer| layer.strength = strengths[index])
    }

    /// Whether the contacts of the layer at this index last, so that it has a secondary attack rate.
    pub fn lasts(&self, layer: usize) -> bool {
        let layer = &self.structure().layers()[layer];
        layer.contacts == Contacts::First && layer.turnover == 0.0
    }

    /// The secondary attack rate of the layer at this index, unless its contacts do not last, or no case has any.
    ///
    /// # Errors
    ///
    /// If a chance of transmission cannot be found.
    pub fn attack_rate(&self, index: usize, infection: Infection<'_>) -> Numerical<Option<f64>> {
        if !self.lasts(index) {
            return Ok(None);
        }
        let layer = &self.structure().layers()[index];
        let mut chances = infection.chances_at(layer.profile);
        layer.attack_rate(self.structure().groups(), layer.strength, &mut chances)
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
            let rate = layer.attack_rate(self.structure().groups(), ln_strength.exp(), chances)?;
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
    Note::new(Code::AttackRateSampled, message)
}
