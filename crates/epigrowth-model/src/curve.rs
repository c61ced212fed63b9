//! The curve of a model, which the crate below finds from its system and any sample.

use epigrowth_curve::{Care, CurveOptions, Epidemic, EpidemicCurve};
use epigrowth_system::{Error, System};

use crate::model::Model;

impl Model {
    /// The whole epidemic, to four digits, under any intervention and any schedule.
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
    /// If the first cases are out of range, there are cliques, some degrees are only moments, imports never end and
    /// no end is given, or the epidemic cannot be followed to its end.
    pub fn curve_with(&self, options: CurveOptions) -> Result<EpidemicCurve, Error> {
        let without = self.one_curve(false, options, Care::Checked)?;
        if self.intervention().is_none() && self.system().calendar().schedule.is_empty() {
            return Ok(without);
        }
        Ok(self.one_curve(true, options, Care::Checked)?.with_baseline(without))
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
        let view = self.problem().view();
        let remedy = "for the course of such an epidemic, use simulate";
        if let Some(cause) = view.only_early() {
            return Err(
                Error::invalid(format!("there is no curve where {cause}; {remedy}")).structural()
            );
        } else if view.population.has_cliques() {
            let cause = "a curve needs people whose contacts do not meet each other, and in households or cliques they do";
            return Err(Error::invalid(format!("{cause}; {remedy}")).structural());
        } else if system.profile.is_exact() {
            return Epidemic { system, infection: view.infection, sample: None }
                .curve(options, care);
        }

        Epidemic { system, infection: self.view()?.infection, sample: Some(self.checked_sample()?) }
            .curve(options, care)
    }
}
