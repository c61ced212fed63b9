//! The curve of a model, which the crate below finds from its system and any sample.

use epigrowth_curve::{Care, CurveOptions, Epidemic, EpidemicCurve, Observable};
use epigrowth_system::{Error, System};

use crate::model::Model;

impl Model {
    /// The whole epidemic, under any intervention and any schedule. It has four digits, or else standard errors.
    ///
    /// ```
    /// use epigrowth_model::Model;
    /// use epigrowth_profile::{Gamma, Sir};
    ///
    /// // With R0 = 2, an epidemic infects four in five, and its incidence peaks before half of them.
    /// let curve = Model::homogeneous(Sir::new(0.5, Gamma::exponential_from_mean(4.0)?)?).curve()?;
    /// assert!((curve.everyone.final_size - 0.797).abs() < 1e-3);
    /// let peak = curve.everyone.peak.unwrap();
    /// assert!((curve.everyone.at(peak.time).cumulative - 0.3625).abs() < 1e-3);
    /// # Ok::<(), epigrowth_model::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`curve_with`](Self::curve_with).
    pub fn curve(&self) -> Result<EpidemicCurve, Error> {
        self.curve_with(CurveOptions::default())
    }

    /// The whole epidemic, from this share of first cases. They are drawn in proportion to susceptibility.
    ///
    /// # Errors
    ///
    /// As for [`curve_with`](Self::curve_with).
    pub fn curve_from(&self, initial_share: f64) -> Result<EpidemicCurve, Error> {
        self.curve_with(CurveOptions { initial_share: Some(initial_share), until: None })
    }

    /// The whole epidemic, with its baseline if it has any measures.
    ///
    /// # Errors
    ///
    /// If the first cases are out of range, partners change, edges have weights, some degrees are only moments, imports never end and
    /// no end is given, or the epidemic cannot be followed to its end.
    pub fn curve_with(&self, options: CurveOptions) -> Result<EpidemicCurve, Error> {
        self.beside(self.one_curve(false, options, Care::Checked)?, options, Care::Checked)
    }

    /// As [`curve_with`](Self::curve_with), for one draw among many: it is solved on one grid, and has no standard errors.
    ///
    /// Its curve with no measures is the `baseline`, if that is known already.
    ///
    /// # Errors
    ///
    /// As for that.
    pub fn curve_of_draw(
        &self,
        options: CurveOptions,
        baseline: Option<EpidemicCurve>,
    ) -> Result<EpidemicCurve, Error> {
        let without = baseline.map_or_else(|| self.one_curve(false, options, Care::Drawn), Ok)?;
        self.beside(without, options, Care::Drawn)
    }

    /// The curve with any measures, beside the one `without` them.
    fn beside(
        &self,
        without: EpidemicCurve,
        options: CurveOptions,
        care: Care,
    ) -> Result<EpidemicCurve, Error> {
        if self.intervention().is_none() && self.system().calendar().schedule.is_empty() {
            return Ok(without);
        }
        Ok(self.one_curve(true, options, care)?.with_baseline(without))
    }

    /// How many people each of some observables has at each of its times, under any intervention and any schedule.
    ///
    /// The epidemic is followed only as far as the last of those times, to about five digits, and is not checked on a second grid.
    ///
    /// # Errors
    ///
    /// If the model has no curve, no population or no such outcome, or the epidemic cannot be followed.
    pub fn observe(&self, wanted: &[(&Observable, Vec<f64>)]) -> Result<Vec<Vec<f64>>, Error> {
        let until = wanted.iter().flat_map(|(_, times)| times).copied().fold(1e-6, f64::max);
        let curve = self.one_curve(
            true,
            CurveOptions { initial_share: None, until: Some(until) },
            Care::Partial,
        )?;
        let system = self.intervened()?.unwrap_or(self).system();
        wanted.iter().map(|(observable, times)| curve.observe(system, observable, times)).collect()
    }

    /// The epidemic with the intervention and the schedule, or else with neither.
    pub(crate) fn one_curve(
        &self,
        has_measures: bool,
        options: CurveOptions,
        care: Care,
    ) -> Result<EpidemicCurve, Error> {
        let model = self.intervened()?.filter(|_| has_measures).unwrap_or(self);
        let unscheduled = (!has_measures).then(|| model.system().without_schedule());
        model.curve_of(unscheduled.as_ref().unwrap_or(model.system()), options, care)
    }

    /// The curve of a system that differs from this model's own only in its calendar.
    fn curve_of(
        &self,
        system: &System,
        options: CurveOptions,
        care: Care,
    ) -> Result<EpidemicCurve, Error> {
        let problem = self.problem();
        let epidemic = Epidemic {
            infection: problem.view().infection,
            cliques: problem.clique_sampling(),
            redraw: Some(&|infectivity| problem.rough_timings_at(infectivity)),
            ..Epidemic::of(system)
        };
        if system.profile.is_exact() || system.population.only_early().is_some() {
            return epidemic.curve(options, care);
        }
        Epidemic {
            infection: self.view()?.infection,
            sample: Some(self.checked_sample()?),
            ..epidemic
        }
        .curve(options, care)
    }
}
