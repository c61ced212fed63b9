//! Numbers as people write them, with either decimal mark.

use super::separator::Separator;

/// What a cell holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reading {
    /// A number, which may be infinite.
    Number(f64),
    /// Empty, or a word such as NA.
    Missing,
    /// A number such as 1,234, where nothing shows whether the mark is a decimal one, or a frame's duration.
    Ambiguous,
    /// Anything else.
    Text,
}

/// Which decimal marks some cells are sure to use.
#[derive(Clone, Copy, Default)]
pub(super) struct Marks {
    point: bool,
    comma: bool,
}

impl Marks {
    pub(super) fn of(cell: &str) -> Self {
        let mark = match parse(cell) {
            Parsed::Sure(_, mark) => mark,
            _ => None,
        };
        Self { point: mark == Some('.'), comma: mark == Some(',') }
    }
}

impl FromIterator<Self> for Marks {
    fn from_iter<I: IntoIterator<Item = Self>>(marks: I) -> Self {
        marks.into_iter().fold(Self::default(), |a, b| Self {
            point: a.point | b.point,
            comma: a.comma | b.comma,
        })
    }
}

/// What the marks in a column mean before exactly three digits.
#[derive(Clone, Copy)]
pub(super) struct Style {
    decimal: Marks,
    /// Whether every mark before exactly three digits is known to stand between thousands.
    is_grouped: bool,
}

impl Style {
    pub(super) fn of_columns(columns: &[Marks], separator: Separator) -> Vec<Self> {
        let file: Marks = columns.iter().copied().collect();
        // Semicolons come from the countries that write 1.234 for a thousand and more.
        let points_likely = file.point || separator != Separator::Byte(b';') && !file.comma;
        let style = |column: &Marks| {
            let decimal =
                Marks { point: points_likely && !column.comma, comma: file.comma && !column.point };
            Self { decimal, is_grouped: false }
        };
        columns.iter().map(style).collect()
    }

    /// The style of `cells` that count people, if it shows that their marks stand between thousands.
    ///
    /// Decimals would sometimes have more or fewer than three digits, unless they were fixed at three, and then no
    /// number would be whole. Where all have a point, it is left as a decimal one, since that only changes their scale.
    pub(super) fn of_counts(cells: impl Iterator<Item = impl AsRef<str>>) -> Option<Self> {
        let (mut points, mut has_whole, mut is_grouped) = (0, false, false);
        for cell in cells {
            match parse(cell.as_ref()) {
                Parsed::Sure(_, Some(_)) => return None,
                Parsed::Sure(..) if cell.as_ref().contains(['.', ',']) => is_grouped = true,
                Parsed::Sure(number, _) => has_whole |= number != 0.0,
                Parsed::IfDecimal(_, '.') => points += 1,
                Parsed::IfDecimal(..) => is_grouped = true,
                Parsed::No => {}
            }
        }
        (is_grouped || has_whole && points >= 3)
            .then_some(Self { decimal: Marks::default(), is_grouped: true })
    }

    pub(super) fn read(self, cell: &str) -> Reading {
        match parse(cell) {
            Parsed::Sure(number, _) => Reading::Number(number),
            Parsed::IfDecimal(number, _) if self.is_grouped => {
                Reading::Number((1000.0 * number).round())
            }
            Parsed::IfDecimal(number, '.') if self.decimal.point => Reading::Number(number),
            Parsed::IfDecimal(number, ',') if self.decimal.comma => Reading::Number(number),
            Parsed::IfDecimal(..) => Reading::Ambiguous,
            Parsed::No if is_missing(cell) => Reading::Missing,
            Parsed::No => Reading::Text,
        }
    }
}

/// Whether a cell is empty, or a word such as NA.
pub fn is_missing(cell: &str) -> bool {
    const MISSING: [&str; 9] = ["", "na", "n/a", "#n/a", "nan", "null", "none", "-", "."];
    MISSING.iter().any(|word| cell.eq_ignore_ascii_case(word))
}

/// Whether a cell is a number with either decimal mark.
pub fn could_be_number(cell: &str) -> bool {
    parse(cell) != Parsed::No
}

#[derive(Debug, PartialEq)]
enum Parsed {
    /// A number, and its decimal mark if it has one.
    Sure(f64, Option<char>),
    /// The number if this mark is a decimal one. It could group thousands instead.
    IfDecimal(f64, char),
    No,
}

fn parse(cell: &str) -> Parsed {
    match cell.parse::<f64>() {
        Ok(number) if number.is_nan() => Parsed::No,
        Ok(number) if is_grouped(cell, '.') => Parsed::IfDecimal(number, '.'),
        Ok(number) => Parsed::Sure(number, cell.contains('.').then_some('.')),
        Err(_) => parse_unusual(cell).unwrap_or(Parsed::No),
    }
}

fn parse_unusual(cell: &str) -> Option<Parsed> {
    let plain = |c| match c {
        '−' | '–' => '-',
        '\u{a0}' | '\u{202f}' | '\u{2009}' | '\'' | '’' => ' ',
        '！'..='～' => char::from_u32(u32::from(c) - 0xfee0).unwrap_or(c),
        c => c,
    };
    let cell: String = cell.chars().map(plain).collect();
    let percentage = cell.strip_suffix('%');
    let exponent = if percentage.is_some() { "e-2" } else { "" };
    let cell = percentage.map_or(&*cell, str::trim_end);
    let read = |digits: &str| {
        format!("{digits}{exponent}").parse::<f64>().ok().filter(|number| number.is_finite())
    };

    let last_mark =
        cell.rfind(['.', ',']).map(|offset| (offset, char::from(cell.as_bytes()[offset])));
    let Some((offset, mark)) = last_mark.filter(|&(_, mark)| cell.matches(mark).count() == 1)
    else {
        return Some(Parsed::Sure(read(&ungrouped(cell)?)?, None));
    };
    let number = read(&format!("{}.{}", ungrouped(&cell[..offset])?, &cell[offset + 1..]))?;
    let has_digits =
        cell[offset + 1..].starts_with(|c: char| c.is_ascii_digit()) && (offset > 0 || mark == '.');
    has_digits.then(|| {
        if is_grouped(cell, mark) {
            Parsed::IfDecimal(number, mark)
        } else {
            Parsed::Sure(number, Some(mark))
        }
    })
}

/// `whole` without the marks between its thousands, unless one of them stands anywhere else.
fn ungrouped(whole: &str) -> Option<String> {
    match whole.chars().find(|c| matches!(c, '.' | ',' | ' ')) {
        Some(mark) => is_grouped(whole, mark).then(|| whole.replace(mark, "")),
        None => Some(whole.into()),
    }
}

/// Whether `text` is a whole number with `mark` between its thousands.
pub fn is_grouped(text: &str, mark: char) -> bool {
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    text.trim_start_matches(['-', '+']).split_once(mark).is_some_and(|(first, rest)| {
        (1..=3).contains(&first.len())
            && is_digits(first)
            && !first.starts_with('0')
            && rest.split(mark).all(|group| group.len() == 3 && is_digits(group))
    })
}

#[test]
fn only_a_mark_before_exactly_three_digits_is_in_doubt() {
    let sure = [
        ("0,125", 0.125),
        ("12,5", 12.5),
        ("−1,5e3", -1500.0),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
    ];
    let grouped = [
        ("1,234,567", 1_234_567.0),
        ("1\u{a0}234", 1234.0),
        ("1'234.5", 1234.5),
        ("23.3%", 0.233),
        ("２．５", 2.5),
        ("1234,567", 1234.567),
    ];
    for (cell, number) in sure.into_iter().chain(grouped) {
        assert!(matches!(parse(cell), Parsed::Sure(got, _) if got == number), "{cell}");
    }
    assert_eq!(parse("1,234"), Parsed::IfDecimal(1.234, ','));
    assert_eq!(parse("-12.500"), Parsed::IfDecimal(-12.5, '.'));
    for cell in ["1,2,3", "1 2", "5,", ",5", "22.06.2020", "1,23.4", "nan", "%", "ca. 5", "1,234,5"]
    {
        assert_eq!(parse(cell), Parsed::No, "{cell}");
    }
}
