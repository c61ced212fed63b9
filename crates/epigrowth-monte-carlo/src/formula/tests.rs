//! The parser and the machine, against a plain tree that is printed with the fewest brackets.

use epigrowth_profile::curve::{LANES, Rate};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::InvalidFormula;
use super::machine::Machine;
use super::parser::parse;

#[derive(Clone, Debug)]
enum Tree {
    Number(f64),
    Name(&'static str),
    Negative(Box<Tree>),
    Infix(&'static str, Box<Tree>, Box<Tree>),
    Call(&'static str, Vec<Tree>),
}

const PARAMETERS: [f64; 2] = [0.75, -1.5];

fn tree() -> impl Strategy<Value = Tree> {
    use prop::collection::vec;
    use prop::sample::select;
    let number =
        prop_oneof![select(vec![0.0, 1.0, 2.0, 1e-7, 3e20]), 0.0..9.0].prop_map(Tree::Number);
    let leaf = prop_oneof![number, select(vec!["t", "t", "a", "β_2"]).prop_map(Tree::Name)];
    leaf.prop_recursive(6, 40, 3, |inner| {
        // Arithmetic is listed twice, to come up twice as often.
        let operator = select(vec![
            "+", "-", "*", "/", "^", "+", "-", "*", "/", "^", "<", "<=", ">", ">=", "==", "!=",
        ]);
        let infix = (operator, inner.clone(), inner.clone())
            .prop_map(|(symbol, a, b)| Tree::Infix(symbol, a.into(), b.into()));
        let call = |names, count| {
            (select(names), vec(inner.clone(), count))
                .prop_map(|(name, arguments)| Tree::Call(name, arguments))
        };
        prop_oneof![
            1 => inner.clone().prop_map(|operand| Tree::Negative(operand.into())),
            6 => infix,
            2 => call(vec!["exp", "ln", "log10", "sqrt", "abs"], 1..2),
            1 => call(vec!["min", "max"], 2..4),
            1 => call(vec!["if"], 3..4),
        ]
    })
}

impl Tree {
    /// The expression's text, in brackets if it binds less tightly than `context` needs.
    fn print(&self, context: u8) -> String {
        let (binding, text) = match self {
            Self::Number(number) => (5, format!("{number:?}")),
            Self::Name(name) => (5, (*name).into()),
            Self::Call(name, arguments) => (
                5,
                format!(
                    "{name}({})",
                    arguments.iter().map(|tree| tree.print(0)).collect::<Vec<_>>().join(", ")
                ),
            ),
            Self::Negative(operand) => (3, format!("-{}", operand.print(3))),
            Self::Infix(symbol, a, b) => {
                let [binding, left, right] = match *symbol {
                    "+" | "-" => [1, 1, 2],
                    "*" | "/" => [2, 2, 3],
                    "^" => [4, 5, 3],
                    _ => [0, 1, 1],
                };
                (binding, format!("{} {symbol}{}", a.print(left), b.print(right)))
            }
        };
        if binding < context { format!("({text})") } else { text }
    }

    /// `exp` is given, since a difference in its last digit can flip a comparison.
    fn value(&self, t: f64, exp: &dyn Fn(&Self, f64) -> f64) -> f64 {
        let defined = |values: &[f64], result: f64| {
            if values.iter().any(|value| value.is_nan()) { f64::NAN } else { result }
        };
        match self {
            Self::Number(number) => *number,
            Self::Name("t") => t,
            Self::Name(name) => PARAMETERS[usize::from(*name != "a")],
            Self::Negative(operand) => -operand.value(t, exp),
            Self::Infix(symbol, a, b) => {
                let a = a.value(t, exp);
                let b = b.value(t, exp);
                let truths = [
                    ("<", a < b),
                    ("<=", a <= b),
                    (">", a > b),
                    (">=", a >= b),
                    ("==", a == b),
                    ("!=", a != b),
                ];
                let results = [
                    ("+", a + b),
                    ("-", a - b),
                    ("*", a * b),
                    ("/", a / b),
                    ("^", if b == 2.0 { a * a } else { a.powf(b) }),
                ];
                let mut all = results
                    .into_iter()
                    .chain(truths.map(|(symbol, truth)| (symbol, f64::from(truth))));
                defined(&[a, b], all.find(|(known, _)| known == symbol).unwrap().1)
            }
            Self::Call(name, arguments) => match (
                *name,
                &arguments.iter().map(|tree| tree.value(t, exp)).collect::<Vec<_>>()[..],
            ) {
                ("exp", &[x]) => exp(self, x),
                ("ln", [x]) => x.ln(),
                ("log10", [x]) => x.log10(),
                ("sqrt", [x]) => x.sqrt(),
                ("abs", [x]) => x.abs(),
                ("if", &[condition, then, otherwise]) => {
                    defined(&[condition], if condition == 0.0 { otherwise } else { then })
                }
                (name, all) => defined(
                    all,
                    all.iter()
                        .copied()
                        .reduce(if name == "min" { f64::min } else { f64::max })
                        .unwrap(),
                ),
            },
        }
    }
}

fn run(text: &str, t: f64) -> f64 {
    let steps = parse(text, &["a", "β_2"], true).unwrap();
    let mut machine = Machine::new(&steps);
    machine.bind(&PARAMETERS);
    machine.at(&[t; LANES])[LANES / 2]
}

fn config() -> ProptestConfig {
    ProptestConfig {
        cases: 4000,
        rng_seed: RngSeed::Fixed(2015),
        failure_persistence: None,
        ..Default::default()
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_printed_tree_has_the_tree_s_value(tree in tree(), t in 0.01..5.0) {
        let exp = |call: &Tree, x: f64| {
            let ours = run(&call.print(0), t);
            let is_same = ours.total_cmp(&x.exp()).is_eq() || x.is_nan() && ours.is_nan();
            assert!(is_same || (ours - x.exp()).abs() <= 1e-15 * ours + 1e-307);
            ours
        };
        let text = tree.print(0);
        let ours = run(&text, t);
        let theirs = tree.value(t, &exp);
        let is_same = ours == theirs || ours.is_nan() && theirs.is_nan();
        prop_assert!(is_same, "{text}: {ours} against {theirs}");
    }

    #[test]
    fn any_text_is_read_or_has_a_fault_within_it(text in "(exp|if|min|[-+*/^(),<>=!.eEta0-9 é²−]){0,24}") {
        match parse(&text, &["a"], true) {
            Ok(steps) => prop_assert!(!steps.is_empty()),
            Err(InvalidFormula { bytes, problem, .. }) => prop_assert!(text.get(bytes).is_some() && !problem.is_empty()),
        }
    }
}

#[test]
fn powers_bind_tightest_and_to_the_right() {
    assert_eq!(
        ["-t^2", "2^t^2", "2^-t", "1-t-1", "18/t/2"].map(|text| run(text, 3.0)),
        [-9.0, 512.0, 0.125, -3.0, 3.0]
    );
}

#[test]
fn length_and_nesting_have_limits() {
    assert_eq!(run(&format!("t{}", "+1".repeat(4999)), 1.0), 5000.0);
    for (text, limit) in [
        ("(".repeat(5000), "nest"),
        ("-".repeat(5000), "nest"),
        ("t^".repeat(4000), "nest"),
        ("t+".repeat(5001), "characters"),
    ] {
        assert!(parse(&text, &[], true).unwrap_err().problem.contains(limit));
    }
}
