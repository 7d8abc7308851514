//! One set of names for all entries. An archive declares names for each entry anew, and a `.dl` file once.

use std::collections::{HashMap, HashSet};

use dlproof_kernel::{
    Error, Formula, FormulaKind, Program, ProgramKind, Rewriter, Sequent, Symbol, Term, TermKind,
    Var,
};
use dlproof_parser::internal::archive::transcript::is_reserved;
use dlproof_tactics::internal::plan::Renaming;

/// The names of the whole file.
#[derive(Clone, Default)]
pub(super) struct Names {
    /// Every name that the archive has.
    pub(super) written: HashSet<String>,
    /// The variables of all entries, which keep their names.
    pub(super) variables: HashSet<String>,
    /// Those that some entry declares.
    pub(super) declared: HashSet<String>,
    /// The built-in names that some entry uses as such.
    pub(super) builtins: HashSet<String>,
    /// What each other name is declared as.
    pub(super) symbols: HashMap<String, String>,
}

impl Names {
    fn is_barred(&self, name: &str) -> bool {
        self.builtins.contains(name) || is_reserved(name)
    }

    /// The name of a symbol with this meaning, and whether it is still to be declared.
    pub(super) fn symbol(&mut self, name: &str, meaning: &str) -> (String, bool) {
        let joint =
            if name.ends_with(|last: char| last.is_numeric() || last == '_') { "v" } else { "" };
        for count in 1.. {
            let candidate =
                if count == 1 { name.to_owned() } else { format!("{name}{joint}{count}") };
            let is_taken = self.variables.contains(&candidate)
                || (count > 1 && self.written.contains(&candidate));
            match self.symbols.get(&candidate) {
                Some(known) if known == meaning => return (candidate, false),
                None if !is_taken && !self.is_barred(&candidate) => {
                    self.symbols.insert(candidate.clone(), meaning.to_owned());
                    return (candidate, true);
                }
                _ => {}
            }
        }
        unreachable!("only finitely many names are taken")
    }

    /// The name of a variable or a parameter. `x_0` follows `x`, since tactics make the one from the other.
    pub(super) fn variable(&self, name: &str) -> String {
        let numbered = name.rsplit_once('_').filter(|(_, number)| number.parse::<u32>().is_ok());
        let (stem, suffix) = numbered.map_or((name, ""), |(stem, _)| name.split_at(stem.len()));
        if !self.is_barred(stem) {
            return name.to_owned();
        }
        self.unwritten(stem) + suffix
    }

    fn unwritten(&self, name: &str) -> String {
        let mut name = format!("{name}_");
        while self.written.contains(&name) {
            name.push('_');
        }
        name
    }
}

/// From the names of one entry to those of the file.
pub(super) struct Renamer<'a> {
    pub(super) names: &'a Names,
    pub(super) symbols: &'a HashMap<String, String>,
    pub(super) theorems: &'a HashMap<String, String>,
}

impl Renamer<'_> {
    pub(super) fn sequent(&mut self, sequent: &Sequent) -> Result<Sequent, Error> {
        let mut side = |formulas: &[Formula]| -> Result<Vec<_>, Error> {
            formulas.iter().map(|formula| self.formula(formula)).collect()
        };
        Ok(Sequent::new(side(sequent.antecedent())?, side(sequent.succedent())?))
    }

    fn symbol(&self, symbol: &Symbol) -> Symbol {
        let name = self.symbols.get(symbol.as_str()).map_or(symbol.as_str(), String::as_str);
        Symbol::new(name).with(symbol.footprint().clone())
    }

    fn terms(&mut self, terms: &[Term]) -> Result<Vec<Term>, Error> {
        terms.iter().map(|term| self.term(term)).collect()
    }
}

impl Rewriter for Renamer<'_> {
    fn term(&mut self, term: &Term) -> Result<Term, Error> {
        match term.kind() {
            TermKind::Var(var) => Ok(Term::from(&self.bound(var))),
            TermKind::Apply(symbol, arguments) => {
                Ok(Term::new(TermKind::Apply(self.symbol(symbol), self.terms(arguments)?)))
            }
            _ => term.map(self),
        }
    }

    fn formula(&mut self, formula: &Formula) -> Result<Formula, Error> {
        match formula.kind() {
            FormulaKind::Predicate(symbol, arguments) => Ok(Formula::new(FormulaKind::Predicate(
                self.symbol(symbol),
                self.terms(arguments)?,
            ))),
            FormulaKind::Property(symbol) => Ok(Formula::property(self.symbol(symbol))),
            _ => formula.map(self),
        }
    }

    fn program(&mut self, program: &Program) -> Result<Program, Error> {
        match program.kind() {
            ProgramKind::Symbol(symbol) => {
                Ok(Program::new(ProgramKind::Symbol(self.symbol(symbol))))
            }
            _ => program.map(self),
        }
    }

    /// A variable that a script introduces may have the name of another entry's constant.
    fn bound(&mut self, var: &Var) -> Var {
        let name = self.names.variable(var.as_str());
        Var::new(&if self.names.symbols.contains_key(&name) {
            self.names.unwritten(&name)
        } else {
            name
        })
    }
}

impl Renaming for Renamer<'_> {
    fn lemma(&mut self, name: &str) -> String {
        self.theorems.get(name).cloned().unwrap_or_else(|| name.to_owned())
    }
}

/// A theorem's name for an entry's title, of which it takes the part after the folders.
pub(super) fn theorem_name(title: &str, taken: &HashSet<String>) -> String {
    const LONGEST: usize = 60;
    let last = title.rsplit('/').find(|part| part.contains(|it: char| it.is_ascii_alphabetic()));
    let mut name = String::new();
    for word in last
        .unwrap_or(title)
        .split(|it: char| !it.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty())
    {
        if name.len() + word.len() < LONGEST {
            name +=
                &format!("{}{}", if name.is_empty() { "" } else { "_" }, word.to_ascii_lowercase());
        } else {
            break;
        }
    }
    if !name.starts_with(|first: char| first.is_ascii_alphabetic())
        || is_reserved(&name)
        || name == "game"
    {
        name = format!("entry_{name}").trim_end_matches('_').to_owned();
    }
    let mut numbered =
        (1..).map(|count| if count == 1 { name.clone() } else { format!("{name}_{count}") });
    numbered.find(|name| !taken.contains(name)).unwrap_or_default()
}
