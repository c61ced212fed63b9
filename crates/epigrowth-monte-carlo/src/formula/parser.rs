//! Recursive descent, from the loosest operators to the tightest.

use std::ops::Range;

use super::InvalidFormula;
use super::lexer::{Located, Token, tokens};
use super::operation::{Binary, FUNCTIONS, Function, Step, Unary};

const DEEPEST: usize = 100;
const COMPARISONS: [(&str, Binary); 6] = [
    ("<", Binary::Less),
    ("<=", Binary::LessOrEqual),
    (">", Binary::Greater),
    (">=", Binary::GreaterOrEqual),
    ("==", Binary::Equal),
    ("!=", Binary::Unequal),
];

pub(super) fn parse(
    text: &str,
    names: &[&str],
    has_time: bool,
) -> Result<Vec<Step>, InvalidFormula> {
    let mut parser =
        Parser { tokens: tokens(text)?, next: 0, depth: 0, names, has_time, steps: Vec::new() };
    parser.comparison()?;
    match parser.peek() {
        Token::End => Ok(parser.steps),
        Token::Symbol(")") => Err(parser.fault("this bracket closes nothing; delete it")),
        _ => Err(parser.missing_operator()),
    }
}

struct Parser<'a> {
    tokens: Vec<Located<'a>>,
    next: usize,
    depth: usize,
    names: &'a [&'a str],
    has_time: bool,
    steps: Vec<Step>,
}

/// The index of the step that gives a value.
type Parsed = Result<usize, InvalidFormula>;

impl<'a> Parser<'a> {
    fn peek(&self) -> Token<'a> {
        self.tokens[self.next].token
    }

    fn bytes(&self) -> Range<usize> {
        self.tokens[self.next].bytes.clone()
    }

    fn fault(&self, problem: &str) -> InvalidFormula {
        InvalidFormula::new(self.bytes(), problem)
    }

    fn missing_operator(&self) -> InvalidFormula {
        self.fault(match self.peek() {
            Token::Symbol(",") => {
                "a comma only separates a function's arguments; write numbers with a decimal point"
            }
            Token::Name("and" | "or") => {
                "for \"and\", multiply two comparisons; for \"or\", take their max"
            }
            _ => "an operator is missing before this; write a product with *",
        })
    }

    fn eat(&mut self, symbol: &'static str) -> bool {
        let is_next = self.peek() == Token::Symbol(symbol);
        self.next += usize::from(is_next);
        is_next
    }

    fn operator(&mut self, choices: &[(&'static str, Binary)]) -> Option<Binary> {
        choices.iter().find(|(symbol, _)| self.eat(symbol)).map(|&(_, operator)| operator)
    }

    fn emit(&mut self, step: Step) -> usize {
        self.steps.push(step);
        self.steps.len() - 1
    }

    fn comparison(&mut self) -> Parsed {
        let left = self.sum()?;
        let Some(operator) = self.operator(&COMPARISONS) else { return Ok(left) };
        let right = self.sum()?;
        let bytes = self.bytes();
        match self.operator(&COMPARISONS) {
            Some(_) => Err(InvalidFormula::new(
                bytes,
                "comparisons do not chain; write a < t < b as (a < t) * (t < b)",
            )),
            None => Ok(self.emit(Step::Binary(operator, left, right))),
        }
    }

    fn sum(&mut self) -> Parsed {
        self.chain(&[("+", Binary::Add), ("-", Binary::Subtract)], Self::product)
    }

    fn product(&mut self) -> Parsed {
        self.chain(&[("*", Binary::Multiply), ("/", Binary::Divide)], Self::signed)
    }

    fn chain(
        &mut self,
        operators: &[(&'static str, Binary)],
        operand: fn(&mut Self) -> Parsed,
    ) -> Parsed {
        let mut left = operand(self)?;
        while let Some(operator) = self.operator(operators) {
            let right = operand(self)?;
            left = self.emit(Step::Binary(operator, left, right));
        }
        Ok(left)
    }

    /// Every kind of nesting passes through here.
    fn signed(&mut self) -> Parsed {
        if self.depth == DEEPEST {
            return Err(self.fault(&format!(
                "an expression may nest {DEEPEST} deep; write it with fewer brackets"
            )));
        }
        self.depth += 1;
        let value = if self.eat("-") {
            self.signed().map(|operand| self.emit(Step::Unary(Unary::Negate, operand)))
        } else if self.eat("+") {
            self.signed()
        } else {
            self.power()
        };
        self.depth -= 1;
        value
    }

    fn power(&mut self) -> Parsed {
        let base = self.atom()?;
        if !self.eat("^") {
            return Ok(base);
        }
        let exponent = self.signed()?;
        Ok(self.emit(Step::Binary(Binary::Power, base, exponent)))
    }

    fn atom(&mut self) -> Parsed {
        let step = match self.peek() {
            Token::Number(number) => Step::Number(number),
            Token::Name("t") if self.has_time => Step::Time,
            Token::Name("t") => {
                return Err(self.fault("the end cannot depend on t; use the parameters alone"));
            }
            Token::Name(name) => match (
                self.names.iter().position(|&known| known == name),
                FUNCTIONS.iter().find(|(known, _)| *known == name),
            ) {
                (Some(index), _) => Step::Parameter(index),
                (None, Some(&(_, function))) => return self.call(name, function),
                (None, None) => return Err(self.unknown(name)),
            },
            Token::Symbol("(") => return self.bracketed(false).map(|values| values[0]),
            Token::Symbol(_) | Token::End => {
                return Err(self.fault("a number, a name or a bracket is missing here"));
            }
        };
        self.next += 1;
        Ok(self.emit(step))
    }

    /// The values between the bracket that comes next and its partner. There is at least one.
    fn bracketed(&mut self, is_list: bool) -> Result<Vec<usize>, InvalidFormula> {
        let opening = self.bytes();
        self.next += 1;
        let mut values = vec![self.comparison()?];
        while is_list && self.eat(",") {
            values.push(self.comparison()?);
        }
        match self.peek() {
            Token::End => {
                Err(InvalidFormula::new(opening, "this bracket is never closed; close it"))
            }
            _ if self.eat(")") => Ok(values),
            _ => Err(self.missing_operator()),
        }
    }

    fn call(&mut self, name: &str, function: Function) -> Parsed {
        let bytes = self.bytes();
        self.next += 1;
        if self.peek() != Token::Symbol("(") {
            return Err(InvalidFormula::new(
                bytes,
                format!("{name} is a function; write {name}(...)"),
            ));
        }
        let wanted = match (function, &self.bracketed(true)?[..]) {
            (Function::Unary(operator), &[operand]) => {
                return Ok(self.emit(Step::Unary(operator, operand)));
            }
            (Function::If, &[condition, then, otherwise]) => {
                return Ok(self.emit(Step::If(condition, then, otherwise)));
            }
            (Function::Fold(operator), [first, rest @ ..]) if !rest.is_empty() => {
                return Ok(rest
                    .iter()
                    .fold(*first, |left, &right| self.emit(Step::Binary(operator, left, right))));
            }
            (Function::Unary(_), _) => "one argument",
            (Function::Fold(_), _) => "two arguments or more",
            (Function::If, _) => {
                "three arguments: a condition, the value if it holds, and the value if not"
            }
        };
        Err(InvalidFormula::new(bytes, format!("{name} takes {wanted}")))
    }

    fn unknown(&self, name: &str) -> InvalidFormula {
        let is_call = self.tokens[self.next + 1].token == Token::Symbol("(");
        let remedy = match name {
            "log" => "write ln, or log10".into(),
            "pi" => "write 3.141592653589793".into(),
            "inf" => "give a finite number, such as a time by which the rate is negligible".into(),
            "e" => "write exp(x) for e^x".into(),
            _ if is_call => {
                format!("the functions are {}", FUNCTIONS.map(|(name, _)| name).join(", "))
            }
            _ => {
                let known: Vec<&str> = self
                    .has_time
                    .then_some("t")
                    .into_iter()
                    .chain(self.names.iter().copied())
                    .collect();
                format!("add it to the random parameters, or use one of: {}", known.join(", "))
            }
        };
        self.fault(
            format!("{name:?} is not defined; {remedy}").trim_end_matches(", or use one of: "),
        )
    }
}
