mod before;
mod from_stage;

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use epigrowth_lotka_euler::{Abscissa, Affine, Argument, Error, Method, Point, Scaled, Transform};

use self::before::BeforeIsolation;
use self::from_stage::FromStage;
use crate::phase::Erlang;
use crate::sampler::{self, Keeps};
use crate::{
    Contacts, Course, Cumulative, Delay, Fineness, InvalidProfile, Latent, Onset, Phase, Profile,
    Rescaled, Sampler, Split, StretchedDelay, Totals, WithTurnover,
};

/// Any profile, of which a share of cases make no contact once a delay X is over.
///
/// Their contacts at time t, first or all, are multiplied by P(X > t). For an exponential X that only shifts the
/// transform. Otherwise it is integrated against the profile's intervals, which is good to about eight digits.
///
/// ```
/// use std::sync::Arc;
///
/// use epigrowth_lotka_euler::Argument;
/// use epigrowth_profile::{Contacts, Discrete, Histogram, Isolated, Profile, TimeVarying};
///
/// // Half of the cases are isolated before three quarters of their 8 contacts.
/// let profile = Arc::new(TimeVarying::new(8.0, Histogram::uniform(0.0, 4.0)?)?);
/// let isolated = Isolated::new(profile, 0.5, Discrete::constant(1.0)?)?;
/// let contacts = isolated.transform(Contacts::All, 1.0)?.at(Argument::ZERO)?;
/// assert!((contacts.value() - 5.0).abs() < 1e-9);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Isolated {
    profile: Arc<dyn Profile>,
    coverage: f64,
    delay: Delay,
    /// What the delay runs from.
    after: Onset,
    /// The profile on either side of that moment, if it is the entry into a stage and the profile can be taken apart there.
    from_stage: Option<Box<FromStage>>,
    /// How long one unit of the profile's time is, in that of the delay.
    pace: f64,
    /// The times between which the delay is smooth, once they have been needed.
    joints: OnceLock<Result<Vec<f64>, Error>>,
    known: Mutex<Vec<(Contacts, f64, BeforeIsolation)>>,
    find_totals: fn(&dyn Profile) -> Option<Totals>,
    totals: OnceLock<Option<Totals>>,
}

impl Isolated {
    /// `profile`, with that `coverage` of its cases isolated a `delay` after their infection.
    ///
    /// # Errors
    ///
    /// Unless `coverage` lies between 0 and 1.
    pub fn new(
        profile: Arc<dyn Profile>,
        coverage: f64,
        delay: impl Into<Delay>,
    ) -> Result<Self, InvalidProfile> {
        if !(0.0..=1.0).contains(&coverage) {
            let problem = format!("must lie between 0 and 1, such as 0.6 for 60%; got {coverage}");
            return Err(InvalidProfile::new("coverage", problem));
        }
        Ok(Self {
            profile,
            coverage,
            delay: delay.into(),
            after: Onset::Infection,
            from_stage: None,
            pace: 1.0,
            joints: OnceLock::new(),
            known: Mutex::default(),
            find_totals: |_| None,
            totals: OnceLock::new(),
        })
    }

    /// Gives the profile a way to find its law of totals from its own transforms. It knows none by itself.
    #[must_use]
    pub fn with_totals(self, find_totals: fn(&dyn Profile) -> Option<Totals>) -> Self {
        Self { find_totals, ..self }
    }

    /// This profile, with the delay to isolation running from the end of the latent period.
    ///
    /// # Errors
    ///
    /// If it has no [latent period](Profile::latency).
    pub fn after_latent(self) -> Result<impl Profile, InvalidProfile> {
        let latency = self.profile.latency().ok_or_else(|| {
            InvalidProfile::new(
                "after",
                "is \"latent\", but the profile has no key latent; give it one, or count the delay \
                 from \"infection\"",
            )
        })?;
        let rest = Self::new(latency.rest, self.coverage, self.delay)?;
        let rest = Self { pace: latency.time, find_totals: self.find_totals, ..rest };
        Rescaled::new(Latent::new(latency.delay.clone(), rest), latency.infectivity, latency.time)
    }

    /// This profile, with the delay to isolation running from the first entry into a stage or a state.
    ///
    /// # Errors
    ///
    /// If the profile has no stage or state of that name.
    pub fn after_stage(self, name: &str) -> Result<Self, InvalidProfile> {
        let names = self.profile.stage_names();
        if names.iter().any(|own| own == name) {
            let from_stage = |split: Split| {
                let rest = Self::new(Arc::clone(&split.rest), self.coverage, self.delay.clone())?;
                Ok(Box::new(FromStage { rest: Self { pace: split.time, ..rest }, split }))
            };
            let from_stage = self.profile.split_at(name).map(from_stage).transpose()?;
            return Ok(Self { after: Onset::Stage(name.into()), from_stage, ..self });
        }
        let stages: String = names.iter().take(8).map(|own| format!("{own:?}, ")).collect();
        let problem = format!(
            "is {name:?}, which is no stage or state of the profile; count the delay from {stages}\"infection\" or \"latent\""
        );
        Err(InvalidProfile::new("after", problem))
    }

    /// The chance that a case who is to be isolated is still about, `time` after infection.
    fn at_large(&self, time: f64) -> f64 {
        self.delay.family().ccdf(time * self.pace)
    }

    fn as_erlang(&self) -> Option<Erlang> {
        let erlang = self.delay.family().as_erlang().filter(|_| self.after == Onset::Infection)?;
        Some(Erlang { rate: erlang.rate * self.pace, ..erlang })
    }

    fn joints(&self) -> Result<&[f64], Error> {
        let find = || Ok(self.delay.cumulative()?.joints().map(|time| time / self.pace).collect());
        self.joints.get_or_init(find).as_deref().map_err(Error::clone)
    }

    /// The contacts of those who are `isolated` and of the `others`, in their shares.
    fn mixed<'a>(
        &self,
        isolated: Box<dyn Transform + 'a>,
        others: impl FnOnce() -> Result<Box<dyn Transform + 'a>, Error>,
    ) -> Result<Box<dyn Transform + 'a>, Error> {
        if self.coverage == 1.0 {
            return Ok(isolated);
        }
        let isolated = Scaled::new(isolated, self.coverage.ln());
        Ok(Box::new(Sum(isolated, Scaled::new(others()?, (-self.coverage).ln_1p()))))
    }

    /// The transform of the contacts of those who are isolated.
    fn before_isolation(&self, of: Contacts, scale: f64) -> Result<Box<dyn Transform + '_>, Error> {
        if let Some(Erlang { steps: 1, rate }) = self.as_erlang() {
            return Ok(Box::new(Affine::shifted(self.profile.transform(of, scale)?, rate)));
        } else if of == Contacts::All && scale != 1.0 {
            return Ok(Box::new(Scaled::new(self.before_isolation(of, 1.0)?, scale.ln())));
        }
        let mut known = self.known.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((.., before)) = known.iter().find(|known| (known.0, known.1) == (of, scale)) {
            return Ok(before.transform());
        }
        let before = BeforeIsolation::new(self, of, scale)?;
        Ok(known.push_mut((of, scale, before)).2.transform())
    }
}

impl Profile for Isolated {
    fn is_exact(&self) -> bool {
        (self.after == Onset::Infection || self.from_stage.is_some()) && self.profile.is_exact()
    }

    fn transform(&self, of: Contacts, scale: f64) -> Result<Box<dyn Transform + '_>, Error> {
        if self.after != Onset::Infection {
            return self.from_stage.as_ref().ok_or(Error::NoTransform)?.transform(of, scale);
        }
        self.mixed(self.before_isolation(of, scale)?, || self.profile.transform(of, scale))
    }

    fn with_turnover(&self) -> Option<WithTurnover<'_>> {
        let Erlang { steps: 1, rate } = self.as_erlang()? else { return None };
        let plain = self.profile.with_turnover()?;
        Some(Box::new(move |scale, turnover| {
            let plain = || plain(scale, turnover);
            self.mixed(Box::new(Affine::shifted(plain()?, rate)), plain)
        }))
    }

    fn sampler(&self, fineness: Fineness) -> Result<Box<dyn Sampler + '_>, Error> {
        let heavy_tail =
            self.coverage < 1.0 || self.after != Onset::Infection || self.delay.has_heavy_tail();
        let keeps = Keeps { smoothness: false, heavy_tail };
        // Whether and when a curve ends early is drawn last, so the curve is the one that it would be without.
        Ok(sampler::map(self.profile.sampler(fineness)?, keeps, |curve, pieces, chance| {
            let share = chance.uniform() / self.coverage;
            let Some(onset) = curve.onset(&self.after).filter(|_| share < 1.0) else {
                return Ok(curve);
            };
            let end = onset + self.delay.quantile(share) / self.pace;
            pieces.extend(curve.pieces().map_while(|piece| piece.before(end)));
            Ok(curve.with_pieces(pieces))
        }))
    }

    fn intervals(&self, of: Contacts, scale: f64) -> Result<Cumulative, Error> {
        if self.after != Onset::Infection {
            return self.from_stage.as_ref().ok_or(Error::NoTransform)?.intervals(of, scale);
        }
        let kept = |time: f64| 1.0 - self.coverage + self.coverage * self.at_large(time);
        self.profile.intervals(of, scale)?.thinned(self.joints()?, kept).normalised()
    }

    fn stage_names(&self) -> &[String] {
        self.profile.stage_names()
    }

    fn course(&self) -> Option<Course> {
        let delay = StretchedDelay::new(self.delay.clone(), self.pace.recip());
        Some(self.profile.course()?.isolated(&self.after, self.coverage, delay))
    }

    fn totals(&self) -> Option<Totals> {
        self.totals.get_or_init(|| self.is_exact().then(|| (self.find_totals)(self))?).clone()
    }

    fn phases(&self) -> Option<Vec<Phase>> {
        let plain = self.profile.phases()?;
        let with_chance =
            |chance: f64| move |phase: Phase| Phase { start: chance * phase.start, ..phase };
        let stopping = self.as_erlang()?.stopping(&plain);
        let mut phases: Vec<Phase> = stopping.into_iter().map(with_chance(self.coverage)).collect();
        if self.coverage < 1.0 {
            let first = phases.len();
            let others = plain.into_iter().map(|phase| phase.moved_by(first));
            phases.extend(others.map(with_chance(1.0 - self.coverage)));
        }
        Some(phases)
    }
}

/// One measure beside another.
struct Sum<A, B>(A, B);

impl<A: Transform, B: Transform> Transform for Sum<A, B> {
    fn abscissa(&self) -> Abscissa {
        self.0.abscissa().max(self.1.abscissa())
    }

    fn at(&mut self, z: Argument) -> Result<Point, Error> {
        Ok(self.0.at(z)?.plus(self.1.at(z)?))
    }

    fn at_infinity(&self) -> f64 {
        self.0.at_infinity() + self.1.at_infinity()
    }

    fn method(&self) -> Method {
        self.0.method().max(self.1.method())
    }
}
