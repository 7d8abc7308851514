//! `.dl` files: their items, and the scripts within them.
//!
//! A file is cut at the keywords that start an item. Each token belongs to an item, and each item is either read or
//! [`Unread`].

mod declarations;
mod script;

pub use self::script::{Branch, Locator, Script, ScriptKind, TacticCall};
use crate::internal::Annotations;
use crate::text::diagnostic::closest;
use crate::text::lexer::{ENTRY_KEYWORDS, GAME, ITEM_KEYWORDS, Token};
use crate::{Declaration, Diagnostic, Fragment, Location, Source, Unread, grammar};

/// One item of a file.
#[derive(Clone, Debug)]
pub struct Item {
    /// All of it, from its keyword on.
    pub location: Location,
    /// What it is.
    pub kind: ItemKind,
    text: Fragment,
}

/// The kinds of item.
#[derive(Clone, Debug)]
pub enum ItemKind {
    /// `import std.trig`, with the module's name.
    ImportLibrary(Location),
    /// `import "car.dl"`, with the path between the quotes.
    ImportFile(Location),
    /// One name of a `var`, `const`, `func`, `pred`, `prog` or `game`.
    Declaration(Declaration),
    /// A `tactic`.
    Tactic(TacticDefinition),
    /// A `theorem`.
    Theorem(Theorem),
    /// Text in which not even a name could be made out.
    Broken(Diagnostic),
}

/// `tactic NAME(PARAMETERS) := TACTIC`.
#[derive(Clone, Debug)]
pub struct TacticDefinition {
    /// Its name.
    pub name: Location,
    /// Its parameters, each of which takes its sort from where it is used.
    pub parameters: Vec<Location>,
    /// Its body, or why the definition cannot be read.
    pub body: Result<Script, Diagnostic>,
}

/// `theorem NAME: STATEMENT`, with or without `proof TACTIC qed`.
#[derive(Clone, Debug)]
pub struct Theorem {
    /// Its name.
    pub name: Location,
    /// Its statement, or why there is none.
    pub statement: Result<Fragment, Diagnostic>,
    /// Its script if it has one, or why that cannot be read.
    pub proof: Option<Result<Script, Diagnostic>>,
}

impl Item {
    /// Its text, if that cannot be read. This parses it, which a theorem's statement otherwise waits for.
    pub fn unread(&self) -> Option<Unread> {
        let fault = match &self.kind {
            _ if self.text.is_empty() => None,
            ItemKind::ImportLibrary(_) | ItemKind::ImportFile(_) => None,
            ItemKind::Declaration(declaration) => declaration.syntax_fault(),
            ItemKind::Tactic(tactic) => tactic.body.as_ref().err().cloned(),
            ItemKind::Theorem(Theorem { statement, proof, .. }) => {
                let fault = statement.clone().and_then(|text| grammar::sequent(&text)).err();
                // Between a `proof` and its own `qed` nothing can be declared.
                let count =
                    |word| (0..self.text.len()).filter(|&at| self.text.text(at) == word).count();
                let script = proof.as_ref().and_then(|script| script.as_ref().err());
                fault.or(script.filter(|_| (count("proof"), count("qed")) != (1, 1)).cloned())
            }
            ItemKind::Broken(fault) => Some(fault.clone()),
        };
        match (fault, &self.kind) {
            (Some(fault), _) => Some(Unread::new(&self.text, fault)),
            // A script's arguments are not parsed yet.
            (None, ItemKind::Tactic(_) | ItemKind::Theorem(_)) => Unread::lost_comment(&self.text),
            (None, _) => None,
        }
    }
}

/// The items of a file, in order.
pub fn read(source: &Source) -> Vec<Item> {
    read_with(source, Annotations::Read)
}

/// The same, with or without the annotations.
pub fn read_with(source: &Source, annotations: Annotations) -> Vec<Item> {
    let file = Fragment::new(source).taking(annotations);
    let mut items = Vec::new();
    for piece in file.split_before(|at| starts_item(&file, at)) {
        let (location, mut rest) = (piece.location(), piece.clone());
        let kinds = item(&mut rest).unwrap_or_else(|fault| {
            rest.take(rest.len());
            vec![ItemKind::Broken(fault)]
        });
        let text = piece.slice(0..piece.len() - rest.len());
        let stray = (!rest.is_empty()).then(|| (ItemKind::Broken(no_item(&rest)), rest));
        // If any name of a list cannot be read, the last cannot. So that one answers for all of the text.
        let others = std::iter::repeat_n(piece.slice(0..0), kinds.len().saturating_sub(1));
        let read = kinds.into_iter().zip(others.chain([text])).chain(stray);
        items.extend(read.map(|(kind, text)| Item { location: location.clone(), kind, text }));
    }
    items
}

/// Besides a keyword, a misspelt one: a line that starts with two names can be nothing else.
fn starts_item(file: &Fragment, at: usize) -> bool {
    match file.token(at) {
        Some(Token::Keyword) => ITEM_KEYWORDS.contains(&file.text(at)),
        Some(Token::Name)
            if file.is(at + 1, Token::Name)
                && !matches!(file.text(at + 1), "at" | "keeps" | "without") =>
        {
            file.source().text()[..file.at(at).span().start()].ends_with('\n')
                && meant_keyword(file.text(at)).is_some()
        }
        _ => false,
    }
}

fn meant_keyword(word: &str) -> Option<&'static str> {
    match word {
        "lemma" | "Lemma" => Some("theorem"),
        "function" => Some("func"),
        "predicate" => Some("pred"),
        "program" => Some("prog"),
        // Too many names are a letter away from `game`.
        _ => closest(word, ITEM_KEYWORDS.into_iter().filter(|&keyword| keyword != GAME)),
    }
}

/// What a piece declares. Any text that is left over belongs to no item.
fn item(rest: &mut Fragment) -> Result<Vec<ItemKind>, Diagnostic> {
    if !rest.is(0, Token::Keyword) || !ITEM_KEYWORDS.contains(&rest.text(0)) {
        return Err(no_item(rest));
    }
    let keyword = rest.take(1);
    Ok(vec![match keyword.text(0) {
        "import" => import(rest)?,
        "tactic" => ItemKind::Tactic(tactic(rest.take(rest.len()))?),
        "theorem" => ItemKind::Theorem(theorem(rest)?),
        keyword => return Ok(declarations::read(keyword, rest.take(rest.len()))),
    }])
}

fn no_item(rest: &Fragment) -> Diagnostic {
    let error = rest.unexpected(0, "an item");
    match meant_keyword(rest.text(0)) {
        _ if ENTRY_KEYWORDS.contains(&rest.text(0)) && rest.is(1, Token::String) => {
            error.with_help("the name of a KeYmaera X archive ends in `.kyx`")
        }
        Some(keyword) => error.with_help(format!("did you mean `{keyword}`?")),
        None => {
            error.with_help(format!("an item starts with one of `{}`", ITEM_KEYWORDS.join("`, `")))
        }
    }
}

fn new_name(rest: &mut Fragment) -> Result<Location, Diagnostic> {
    let name = rest.expect(Token::Name, "a name")?;
    if name.text().contains('.') {
        return Err(Diagnostic::error(
            name,
            "a new name cannot have a dot, which is for the names of other modules",
        ));
    }
    Ok(name)
}

/// Reads `(a, b)`, if the text starts with a parenthesis.
fn parameters<T>(
    rest: &mut Fragment,
    read_one: impl Fn(&mut Fragment) -> Result<T, Diagnostic>,
) -> Result<Option<Vec<T>>, Diagnostic> {
    if !rest.eat(Token::OpenParen) {
        return Ok(None);
    }
    let mut names = Vec::new();
    while !rest.eat(Token::CloseParen) {
        if !names.is_empty() {
            rest.expect(Token::Comma, "`,` or `)`")?;
        }
        names.push(read_one(rest)?);
    }
    Ok(Some(names))
}

fn import(rest: &mut Fragment) -> Result<ItemKind, Diagnostic> {
    rest.refuse_reordering()?;
    let kind = match rest.token(0) {
        Some(Token::String) => ItemKind::ImportFile(rest.quoted(0)),
        Some(Token::Name) => ItemKind::ImportLibrary(rest.at(0)),
        _ => return Err(rest.unexpected(0, "a module such as `std.trig`, or a path in quotes")),
    };
    let line = rest.take(1).location().start().line;
    // What follows on its line may be meant as a part of the import.
    if rest.at(0).start().line == line {
        rest.expect_end("the next item")?;
    }
    Ok(kind)
}

fn tactic(mut rest: Fragment) -> Result<TacticDefinition, Diagnostic> {
    let name = new_name(&mut rest)?;
    let head = parameters(&mut rest, new_name)
        .and_then(|parameters| rest.expect(Token::Assign, "`:=`").map(|_| parameters));
    Ok(match head {
        Ok(parameters) => TacticDefinition {
            name,
            parameters: parameters.unwrap_or_default(),
            body: rest.script(),
        },
        Err(fault) => TacticDefinition { name, parameters: Vec::new(), body: Err(fault) },
    })
}

fn theorem(rest: &mut Fragment) -> Result<Theorem, Diagnostic> {
    let name = new_name(rest)?;
    let until = |rest: &Fragment, word: &str| rest.find_word(word).unwrap_or(rest.len());
    let colon = rest.expect(Token::Colon, "`:` and a statement");
    let statement = rest.take(until(rest, "proof"));
    let proof = rest.eat_word("proof").then(|| {
        let script = rest.take(until(rest, "qed")).script();
        if rest.eat_word("qed") { script } else { script.and(Err(rest.unexpected(0, "`qed`"))) }
    });
    Ok(Theorem { name, statement: colon.map(|_| statement), proof })
}
