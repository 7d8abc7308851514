//! `.dl` files: their items, and the scripts within them.
//!
//! A file is cut at the keywords that start an item, so a fault never reaches beyond its own item.

mod script;

pub use self::script::{Branch, Locator, Script, ScriptKind, TacticCall};
use crate::declaration::Body;
use crate::text::diagnostic::closest;
use crate::text::lexer::{ENTRY_KEYWORDS, GAME, ITEM_KEYWORDS, Token};
use crate::{Declaration, Diagnostic, Fragment, Location, NameKind, Source};

/// One item of a file.
#[derive(Clone, Debug)]
pub struct Item {
    /// All of it, from its keyword on.
    pub location: Location,
    /// What it is.
    pub kind: ItemKind,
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

/// The items of a file, in order.
pub fn read(source: &Source) -> Vec<Item> {
    let file = Fragment::new(source);
    let mut items = Vec::new();
    for piece in file.split_before(|at| starts_item(&file, at)) {
        let (location, mut kinds) = (piece.location(), Vec::new());
        if let Err(fault) = item(piece, &mut kinds) {
            kinds.push(ItemKind::Broken(fault));
        }
        items.extend(kinds.into_iter().map(|kind| Item { location: location.clone(), kind }));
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

/// Adds what the piece declares to `found`, as far as it can be read.
fn item(mut rest: Fragment, found: &mut Vec<ItemKind>) -> Result<(), Diagnostic> {
    if !rest.is(0, Token::Keyword) || !ITEM_KEYWORDS.contains(&rest.text(0)) {
        return Err(no_item(&rest));
    }
    let keyword = rest.take(1);
    let kind = match keyword.text(0) {
        "import" => return import(rest, found),
        "tactic" => return tactic(rest).map(|tactic| found.push(ItemKind::Tactic(tactic))),
        "theorem" => return theorem(rest, found),
        "var" => NameKind::Variable,
        "const" => NameKind::Constant,
        "func" => NameKind::Function,
        "pred" => NameKind::Predicate,
        _ => NameKind::Program,
    };
    loop {
        let mut declaration = Declaration::bare(kind, new_name(&mut rest)?);
        declaration.footprint.game = keyword.text(0) == GAME;
        if let Err(fault) = complete(&mut declaration, &mut rest) {
            declaration.body = Body::Broken(fault);
            rest.take(rest.len());
        }
        found.push(ItemKind::Declaration(declaration));
        if !rest.eat(Token::Comma) {
            return Ok(());
        }
    }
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

fn parameters(rest: &mut Fragment) -> Result<Option<Vec<Location>>, Diagnostic> {
    if !rest.eat(Token::OpenParen) {
        return Ok(None);
    }
    let mut names = Vec::new();
    while !rest.eat(Token::CloseParen) {
        if !names.is_empty() {
            rest.expect(Token::Comma, "`,` or `)`")?;
        }
        names.push(new_name(rest)?);
    }
    Ok(Some(names))
}

/// Reads what follows a declared name, up to the comma before the next.
fn complete(declaration: &mut Declaration, rest: &mut Fragment) -> Result<(), Diagnostic> {
    rest.refuse_reordering()?;
    let kind = declaration.kind;
    if !matches!(kind, NameKind::Variable | NameKind::Constant) {
        declaration.parameters = parameters(rest)?;
    }
    if kind != NameKind::Variable && rest.eat(Token::Assign) {
        declaration.body = Body::Given(rest.take(rest.len()));
    } else if matches!(kind, NameKind::Predicate | NameKind::Program)
        && declaration.parameters.is_none()
    {
        declaration.footprint.read_clauses(rest)?;
    }
    match rest.token(0) {
        None | Some(Token::Comma) => Ok(()),
        Some(Token::Semicolon) => {
            Err(rest.unexpected(0, "the next item").with_help("an item has no `;` at its end"))
        }
        Some(_) if kind == NameKind::Variable => Err(rest.unexpected(0, "`,` or the next item")),
        Some(_) => Err(rest.unexpected(0, "`:=`, `,` or the next item")),
    }
}

fn import(rest: Fragment, found: &mut Vec<ItemKind>) -> Result<(), Diagnostic> {
    rest.refuse_reordering()?;
    found.push(match rest.token(0) {
        Some(Token::String) => ItemKind::ImportFile(rest.quoted(0)),
        Some(Token::Name) => ItemKind::ImportLibrary(rest.at(0)),
        _ => return Err(rest.unexpected(0, "a module such as `std.trig`, or a path in quotes")),
    });
    rest.after(1).expect_end("the next item")
}

fn tactic(mut rest: Fragment) -> Result<TacticDefinition, Diagnostic> {
    let name = new_name(&mut rest)?;
    let head = parameters(&mut rest)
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

fn theorem(mut rest: Fragment, found: &mut Vec<ItemKind>) -> Result<(), Diagnostic> {
    let name = new_name(&mut rest)?;
    let until = |rest: &Fragment, word: &str| {
        (0..rest.len()).find(|&at| rest.text(at) == word).unwrap_or(rest.len())
    };
    let colon = rest.expect(Token::Colon, "`:` and a statement");
    let statement = rest.take(until(&rest, "proof"));
    let proof = rest.eat_word("proof").then(|| {
        let script = rest.take(until(&rest, "qed")).script();
        if rest.eat_word("qed") { script } else { script.and(Err(rest.unexpected(0, "`qed`"))) }
    });
    found.push(ItemKind::Theorem(Theorem { name, statement: colon.map(|_| statement), proof }));
    if rest.is_empty() { Ok(()) } else { Err(no_item(&rest)) }
}
