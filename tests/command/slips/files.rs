//! Valid files whose definitions hide built-in and imported names, as lists of words that know what they are for.

pub const BASE: &str = "const m := 5 + 5";
pub const THEOREMS: [&str; 3] = ["first", "second", "third"];

#[derive(Clone, Copy, PartialEq)]
pub enum Sort {
    Constant,
    /// Of one parameter, `a`.
    Function,
    Predicate,
    Program,
}

pub const DEFINITIONS: [(Sort, &str, &str); 5] = [
    (Sort::Constant, "e", "1 - 2"),
    (Sort::Constant, "m", "3 - 4"),
    (Sort::Function, "abs", "a - 7"),
    (Sort::Predicate, "low", "! x <= 9"),
    (Sort::Program, "go", "{ x := x - 1 ; }"),
];

const STATEMENTS: [&str; 6] = [
    "e() > 1",
    "m() >= 0 -> x - m() < y",
    "abs ( x ) >= e()",
    "low() -> [ go ; y := m() ; ] low()",
    "x <= 5 -> [ x := x + 9 ; { y ' = 1 } ] x <= 5",
    "\\forall y ( y > abs ( e() ) | ! low() )",
];

#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    /// No slip in it can show another statement.
    Frame,
    /// The name of the definition with this index.
    Name(usize),
    Body(usize),
    /// Of the theorem with this index.
    Statement(usize),
}

#[derive(Clone)]
pub struct Word {
    pub text: String,
    pub part: Part,
    /// The theorem whose entry it is in.
    pub entry: Option<usize>,
    is_imported: bool,
    gap: char,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    OneFile,
    Imported,
    Entries,
    Shared,
}

struct Writer {
    words: Vec<Word>,
    entry: Option<usize>,
    is_imported: bool,
    state: u64,
}

impl Writer {
    fn below(&mut self, count: usize) -> usize {
        self.state = self.state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.state >> 33) as usize % count
    }

    fn shuffled(&mut self, count: usize) -> Vec<usize> {
        let mut order: Vec<usize> = (0..count).collect();
        (1..count).for_each(|at| order.swap(at, self.below(at + 1)));
        order
    }

    fn add(&mut self, part: Part, text: &str) {
        for text in text.split_whitespace().map(str::to_owned) {
            let gap = if self.below(3) == 0 { '\n' } else { ' ' };
            self.words.push(Word {
                text,
                part,
                entry: self.entry,
                is_imported: self.is_imported,
                gap,
            });
        }
    }

    fn definitions(&mut self, is_archive: bool) {
        let mut previous = None;
        for index in self.shuffled(DEFINITIONS.len()) {
            let (sort, name, body) = DEFINITIONS[index];
            let (keyword, sign) = match (sort, is_archive) {
                (Sort::Constant, false) if previous == Some(sort) => (",", ":="),
                (Sort::Constant, false) => ("const", ":="),
                (Sort::Function, false) => ("func", "( a ) :="),
                (Sort::Predicate, false) => ("pred", ":="),
                (Sort::Program, false) => ("prog", ":="),
                (Sort::Constant, true) => ("Real", "="),
                (Sort::Function, true) => ("Real", "( Real a ) ="),
                (Sort::Predicate, true) => ("Bool", "<->"),
                (Sort::Program, true) => ("HP", "::="),
            };
            self.add(Part::Frame, keyword);
            self.add(Part::Name(index), name);
            self.add(Part::Frame, sign);
            self.add(Part::Body(index), body);
            self.add(Part::Frame, if is_archive { ";" } else { "" });
            previous = Some(sort);
        }
    }
}

impl Layout {
    pub fn is_archive(self) -> bool {
        matches!(self, Layout::Entries | Layout::Shared)
    }

    pub fn words(self, seed: u64) -> Vec<Word> {
        let is_imported = self == Layout::Imported;
        let mut file =
            Writer { words: Vec::new(), entry: None, is_imported, state: seed * 4 + self as u64 };
        if self == Layout::Shared {
            file.add(Part::Frame, ["SharedDefinitions", "Definitions"][seed as usize % 2]);
            file.definitions(true);
            file.add(Part::Frame, "End.");
        } else if !self.is_archive() {
            file.add(Part::Frame, "import \"base.dl\" var x , y /*note*/");
            file.definitions(false);
            file.is_imported = false;
            file.add(Part::Frame, if is_imported { "import \"model.dl\"" } else { "" });
        }
        let statements = file.shuffled(STATEMENTS.len());
        for (index, name) in THEOREMS.into_iter().enumerate() {
            let mut end = ["", "proof auto qed"][file.below(2)];
            if self.is_archive() {
                file.entry = Some(index);
                file.add(Part::Frame, &format!("ArchiveEntry \"{name}\" Title \"text\" ."));
                if self == Layout::Entries {
                    file.add(Part::Frame, "Definitions");
                    file.definitions(true);
                    file.add(Part::Frame, "End.");
                }
                file.add(Part::Frame, "ProgramVariables Real x , y ; End. Problem");
                end = ["End. End.", "End. Tactic \"t\" auto End. End."][file.below(2)];
            } else {
                file.add(Part::Frame, &format!("theorem {name} :"));
            }
            file.add(Part::Statement(index), STATEMENTS[statements[index]]);
            file.add(Part::Frame, end);
        }
        file.words
    }

    /// Each file's path and text. The last has the theorems.
    pub fn texts(self, words: &[Word]) -> Vec<(&'static str, String)> {
        let text = |is_imported: bool| {
            let own = words.iter().filter(|word| word.is_imported == is_imported);
            own.map(|word| format!("{}{}", word.text, word.gap)).collect()
        };
        match self {
            Layout::OneFile => vec![("a.dl", text(false))],
            Layout::Imported => vec![("model.dl", text(true)), ("a.dl", text(false))],
            Layout::Entries | Layout::Shared => vec![("a.kyx", text(false))],
        }
    }
}
