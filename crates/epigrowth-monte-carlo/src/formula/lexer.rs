//! The words of an expression.

use std::ops::Range;

use super::InvalidFormula;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Token<'a> {
    Number(f64),
    Name(&'a str),
    Symbol(&'static str),
    End,
}

const LONGEST: usize = 10_000;
/// The operators and punctuation. A symbol that begins with another comes before it.
const SYMBOLS: [&str; 14] =
    ["<=", ">=", "==", "!=", "<", ">", "+", "-", "*", "/", "^", "(", ")", ","];

/// A token, and where it stands in the text.
pub(super) struct Located<'a> {
    pub(super) token: Token<'a>,
    pub(super) bytes: Range<usize>,
}

/// Each token, and then the end.
pub(super) fn tokens(text: &str) -> Result<Vec<Located<'_>>, InvalidFormula> {
    if let Some((start, _)) = text.char_indices().nth(LONGEST) {
        let problem = format!(
            "an expression may have {LONGEST} characters; \
             for a long table of values, use trajectories"
        );
        return Err(InvalidFormula::new(start..text.len(), problem));
    }
    let mut tokens = Vec::new();
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let start = text.len() - rest.len();
        let refuse = |length: usize, problem: String| {
            Err(InvalidFormula::new(start..start + length, problem))
        };
        let (length, token) = if first.is_ascii_digit() || first == '.' {
            let length = number_length(rest);
            match rest[..length].parse::<f64>() {
                Ok(number) if number.is_finite() => (length, Token::Number(number)),
                _ => {
                    return refuse(
                        length,
                        format!(
                            "{:?} is not a finite number; write one as 2, 0.5 or 1e-3",
                            &rest[..length]
                        ),
                    );
                }
            }
        } else if first.is_alphabetic() || first == '_' {
            let length = rest
                .find(|c: char| !(c.is_alphabetic() || c.is_ascii_digit() || c == '_'))
                .unwrap_or(rest.len());
            (length, Token::Name(&rest[..length]))
        } else if rest.starts_with("**") {
            return refuse(2, "write a power as ^".into());
        } else if let Some(symbol) = SYMBOLS.into_iter().find(|symbol| rest.starts_with(symbol)) {
            (symbol.len(), Token::Symbol(symbol))
        } else {
            return refuse(
                first.len_utf8(),
                format!("{first:?} has no meaning here; {}", remedy(first)),
            );
        };
        tokens.push(Located { token, bytes: start..start + length });
        rest = rest[length..].trim_start();
    }
    tokens.push(Located { token: Token::End, bytes: text.len()..text.len() });
    Ok(tokens)
}

fn number_length(text: &str) -> usize {
    let digits = |from: usize| {
        text[from..]
            .find(|c: char| !(c.is_ascii_digit() || c == '.'))
            .map_or(text.len(), |length| from + length)
    };
    let mantissa = digits(0);
    match text.as_bytes()[mantissa..] {
        [b'e' | b'E', b'0'..=b'9', ..] => digits(mantissa + 1),
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => digits(mantissa + 2),
        _ => mantissa,
    }
}

fn remedy(stray: char) -> &'static str {
    match stray {
        '=' => "to compare, write ==",
        '&' => "for \"and\", multiply two comparisons",
        '|' => "for \"or\", take the max of two comparisons",
        '−' | '–' => "retype it as -",
        '×' | '·' => "retype it as *",
        '[' | ']' | '{' | '}' => "use round brackets",
        _ => "the operators are + - * / ^ < <= > >= == and !=",
    }
}
