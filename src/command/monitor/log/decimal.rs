//! The numbers in a log's cells.

use std::fmt;

use dlproof_algebra::Rational;
use dlproof_kernel::BigRational;

/// Bounds on a cell, so that exact arithmetic on it stays quick. The longest double has 1,077 characters.
const LONGEST: usize = 1_100;
const LARGEST_EXPONENT: u32 = 1_000;

/// A number as digits with a sign, a point and an exponent, of which only the digits are needed.
#[derive(Clone, Default)]
pub(super) struct Decimal {
    text: String,
    /// The nearest double.
    pub(super) near: f64,
}

/// What parts the whole from the fraction.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mark {
    Point,
    Comma,
}

/// Why a cell is no number.
pub(super) enum Fault {
    Empty,
    NoNumber,
    Grouped,
    TooLarge,
    /// An earlier cell had this mark.
    Mixed(Mark),
}

impl Decimal {
    /// Takes the value of a cell. A file keeps to one `mark`, since the other could group thousands.
    pub(super) fn read(&mut self, cell: &str, mark: &mut Option<Mark>) -> Result<(), Fault> {
        self.text.clear();
        let mut own = None;
        for character in cell.chars() {
            self.text.push(match character {
                '.' | ',' if own.is_some() => return Err(Fault::Grouped),
                '.' | ',' => {
                    own = Some(if character == '.' { Mark::Point } else { Mark::Comma });
                    '.'
                }
                '0'..='9' | '+' | '-' | 'e' => character,
                'E' => 'e',
                '−' => '-',
                _ => return Err(Fault::NoNumber),
            });
        }
        self.near = self
            .text
            .parse()
            .map_err(|_| if cell.is_empty() { Fault::Empty } else { Fault::NoNumber })?;
        if self.text.len() > LONGEST
            || self.parts().1.is_none_or(|power| power.unsigned_abs() > LARGEST_EXPONENT)
        {
            return Err(Fault::TooLarge);
        }
        match own.map(|own| (own, *mark.get_or_insert(own))) {
            Some((own, first)) if own != first => Err(Fault::Mixed(first)),
            _ => Ok(()),
        }
    }

    fn parts(&self) -> (&str, Option<i32>) {
        self.text
            .split_once('e')
            .map_or((&self.text, Some(0)), |(digits, power)| (digits, power.parse().ok()))
    }

    /// Whether it has a mark that could not group thousands, as that of `1.234` could.
    pub(super) fn shows_its_mark(&self) -> Option<bool> {
        let (whole, fraction) = self.text.trim_start_matches(['+', '-']).split_once('.')?;
        let is_group = fraction.len() == 3 && !fraction.contains('e');
        Some(!(is_group && (1..=3).contains(&whole.len()) && !whole.starts_with('0')))
    }

    /// Whether [`near`](Self::near) is plainly the number itself.
    pub(super) fn is_whole(&self) -> bool {
        let digits =
            self.text.split_once('.').filter(|(_, rest)| rest.bytes().all(|digit| digit == b'0'));
        let digits = digits.map_or(&*self.text, |(whole, _)| whole);
        digits.len() <= 15 && digits.bytes().all(|byte| byte.is_ascii_digit() || byte == b'-')
    }

    pub(super) fn exact(&self) -> Rational {
        let (digits, power) = self.parts();
        let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
        let digits = [whole, fraction].concat();
        let large = || Rational::from(digits.parse::<BigRational>().unwrap_or_default());
        let digits = digits.parse::<i64>().map_or_else(|_| large(), Rational::from);
        let power = power.unwrap_or(0) - fraction.len() as i32;
        let scale = Rational::from(10).pow(power.unsigned_abs());
        if power < 0 { digits / scale } else { digits * scale }
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Fault::Empty => "is empty",
            Fault::NoNumber => "is no decimal number",
            Fault::Grouped => {
                "has several points or commas; save the file without separators of thousands"
            }
            Fault::TooLarge => "has too many digits, or too large an exponent",
            Fault::Mixed(Mark::Point) => "has a comma, and an earlier number has a decimal point",
            Fault::Mixed(Mark::Comma) => "has a point, and an earlier number has a decimal comma",
        })
    }
}
