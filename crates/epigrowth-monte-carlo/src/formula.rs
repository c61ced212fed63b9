mod breaks;
mod lexer;
mod machine;
mod operation;
mod parser;
mod vectorised;

use std::ops::Range;

use epigrowth_lotka_euler::Error;
use epigrowth_profile::curve::Fit;
use epigrowth_profile::{Chance, Curve, Fineness, Profile, Sampler};

use self::lexer::{Located, Token};
use self::machine::Machine;
use self::operation::{FUNCTIONS, Step};
pub use self::vectorised::{RateFunction, Vectorised};
use crate::{Parameter, heavy_tail, person};

/// A profile whose rate is an expression in the time `t` and some random parameters.
///
/// Expressions have `+ - * / ^`, comparisons (which give 0 or 1), `exp`, `ln`, `log10`, `sqrt`,
/// `abs`, `min`, `max` and `if(condition, then, otherwise)`.
#[derive(Clone, Debug)]
pub struct Formula {
    names: Vec<String>,
    parameters: Vec<Parameter>,
    rate: Vec<Step>,
    until: Vec<Step>,
}

/// A fault in the text of a [`Formula`], or in the name of one of its parameters.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{key}: {problem}")]
pub struct InvalidFormula {
    key: String,
    bytes: Range<usize>,
    problem: String,
}

impl InvalidFormula {
    fn new(bytes: Range<usize>, problem: impl Into<String>) -> Self {
        Self { key: String::new(), bytes, problem: problem.into() }
    }

    fn in_key(self, key: &str) -> Self {
        Self { key: key.into(), ..self }
    }

    /// `rate`, `until`, or `random.` and the name of a parameter.
    pub fn key(&self) -> &str {
        &self.key
    }

    /// The part of the expression that is at fault.
    pub fn bytes(&self) -> Range<usize> {
        self.bytes.clone()
    }
}

impl Formula {
    /// Each person draws the `parameters`, and makes contacts at `rate` from time 0 to `until`.
    ///
    /// # Errors
    ///
    /// If an expression cannot be read, or a name is unknown, reserved or repeated.
    pub fn new<'a>(
        rate: &str,
        until: &str,
        parameters: impl IntoIterator<Item = (&'a str, Parameter)>,
    ) -> Result<Self, InvalidFormula> {
        let (names, parameters): (Vec<&str>, Vec<Parameter>) = parameters.into_iter().unzip();
        for (index, &name) in names.iter().enumerate() {
            let problem = match lexer::tokens(name).as_deref() {
                _ if name == "t" || Self::is_function(name) => {
                    "this name is reserved; choose another"
                }
                _ if names[..index].contains(&name) => "this name is given twice; keep one",
                Ok([Located { token: Token::Name(whole), .. }, _]) if *whole == name => continue,
                _ => "a name starts with a letter, and has only letters, digits and _; rename it",
            };
            return Err(InvalidFormula::new(0..0, problem).in_key(&format!("random.{name}")));
        }
        let parse = |key: &str, text| {
            parser::parse(text, &names, key == "rate").map_err(|error| error.in_key(key))
        };
        Ok(Self {
            rate: parse("rate", rate)?,
            until: parse("until", until)?,
            names: names.into_iter().map(Into::into).collect(),
            parameters,
        })
    }

    /// Whether `name` is one of the functions of an expression, and so cannot name a parameter.
    pub fn is_function(name: &str) -> bool {
        FUNCTIONS.iter().any(|(function, _)| *function == name)
    }

    /// The text of `factor` × `expression`, with t / `time_scale` in place of t.
    ///
    /// ```
    /// use epigrowth_monte_carlo::Formula;
    ///
    /// assert_eq!(Formula::rescale("exp(-t)", 3.0, 2.0), "3.0 * (exp(-(t / 2.0)))");
    /// ```
    pub fn rescale(expression: &str, factor: f64, time_scale: f64) -> String {
        let mut text = expression.trim().to_owned();
        let tokens = lexer::tokens(expression.trim()).unwrap_or_default();
        for Located { token, bytes } in tokens.into_iter().rev() {
            if token == Token::Name("t") && time_scale != 1.0 {
                text.replace_range(bytes, &format!("(t / {time_scale:?})"));
            }
        }
        if factor == 1.0 { text } else { format!("{factor:?} * ({text})") }
    }

    fn has_heavy_tail(&self) -> bool {
        let is_heavy = |step: &Step| match *step {
            Step::Parameter(index) => self.parameters[index].has_heavy_tail(),
            _ => false,
        };
        let mut machine = Machine::new(&self.until);
        let until = |values: &[f64]| {
            machine.bind(values);
            machine.result()[0]
        };
        self.until.iter().any(is_heavy) || heavy_tail::is_heavy(&self.parameters, until)
    }
}

impl Profile for Formula {
    fn sampler(&self, fineness: Fineness) -> Result<Box<dyn Sampler + '_>, Error> {
        let rate = Machine::new(&self.rate);
        let until = Machine::new(&self.until);
        Ok(Box::new(FormulaSampler {
            formula: self,
            values: Vec::new(),
            rate,
            until,
            fit: Fit::new(fineness),
        }))
    }
}

struct FormulaSampler<'a> {
    formula: &'a Formula,
    values: Vec<f64>,
    rate: Machine<'a>,
    until: Machine<'a>,
    fit: Fit,
}

impl Sampler for FormulaSampler<'_> {
    fn draw(&mut self, chance: &mut dyn Chance) -> Result<Curve<'_>, Error> {
        self.values.clear();
        self.values.extend(self.formula.parameters.iter().map(|parameter| parameter.draw(chance)));
        self.rate.bind(&self.values);
        self.until.bind(&self.values);
        let drawn = self.formula.names.iter().zip(self.values.iter().copied());
        person::curve(&mut self.fit, &mut self.rate, self.until.result()[0], drawn)
    }

    fn is_smooth(&self) -> bool {
        self.formula.parameters.iter().all(Parameter::is_smooth)
            && !self.rate.jumps_between_people()
            && !self.until.jumps_between_people()
    }

    fn has_heavy_tail(&self) -> bool {
        self.formula.has_heavy_tail()
    }
}

#[cfg(test)]
mod tests;
