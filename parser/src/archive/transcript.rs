//! An archive as its author wrote it, with the comments, for writing it again in the language of `.dl` files.

use std::collections::BTreeMap;
use std::ops::Range;

use super::Entry;
use super::blocks::BlockKind;
use super::definitions::Declarations;
use crate::declaration::{Body, Parameter};
use crate::resolve::Builtin;
use crate::text::lexer::{Dialect, ENTRY_KEYWORDS, Token};
use crate::{Declaration, Fragment, NameKind, Source, Span};

/// A piece of a formula, a term or a program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Word {
    /// A name.
    Name(String),
    /// Any other token, as a `.dl` file has it.
    Sign(String),
    /// Blanks within a line.
    Space,
    /// A new line, whose text starts in this column.
    Line(usize),
    /// What a comment says.
    Comment(String),
}

/// What the comments around something say.
#[derive(Clone, Debug, Default)]
pub struct Comments {
    /// Those on the lines before it.
    pub before: Vec<String>,
    /// Those after it.
    pub beside: Vec<String>,
}

/// The declaration of a name.
#[derive(Clone, Debug)]
pub struct Item {
    /// What it declares.
    pub kind: NameKind,
    /// Whether it is declared as a game.
    pub is_game: bool,
    /// The name.
    pub name: String,
    /// The names of the parameters.
    pub parameters: Vec<String>,
    /// What it abbreviates.
    pub body: Option<Vec<Word>>,
    /// Its comments.
    pub comments: Comments,
}

/// One entry. Its parts are empty if it cannot be read.
#[derive(Clone, Debug, Default)]
pub struct Transcript {
    /// The comments and the metadata of its header.
    pub header: Comments,
    /// Its declarations, after the shared ones.
    pub items: Vec<Item>,
    /// Its formula.
    pub formula: Vec<Word>,
    /// The comments around that.
    pub comments: Comments,
}

/// Whether a `.dl` file knows the name without a declaration.
pub fn is_builtin(name: &str) -> bool {
    Builtin::named(name).is_some()
}

/// Whether a `.dl` file cannot declare the name.
pub fn is_reserved(name: &str) -> bool {
    Fragment::from_text(name).is_ok_and(|text| text.as_name().is_none())
}

/// The entries of an archive, and the comments after the last. Those of scripts are left out with the scripts.
pub fn transcribe(source: &Source) -> (Vec<Transcript>, Vec<String>) {
    let entries = super::read(source);
    let parts = Vec::from_iter(entries.iter().map(Parts::of));
    let mut anchors = BTreeMap::new();
    for (entry, parts) in entries.iter().zip(&parts) {
        let end = entry.location.span().end();
        let header = entry.name_location.span();
        anchors.insert(header.start(), Anchor::new(header.end(), 0..0, end));
        for declaration in &parts.declarations {
            let body = body_of(declaration).map_or(0..0, |body| body.location().span().range());
            let name = declaration.name.span();
            anchors.insert(name.start(), Anchor::new(name.end().max(body.end), body, 0));
        }
        for formula in parts.formula.iter().map(|formula| formula.location().span()) {
            anchors.insert(formula.start(), Anchor::new(formula.end(), formula.range(), end));
        }
    }
    let scripts = Vec::from_iter(parts.iter().flat_map(|parts| parts.scripts.iter().cloned()));
    let last = attach(source, &mut anchors, &scripts);
    let comments =
        |start: usize| anchors.get(&start).map(|it| it.comments.clone()).unwrap_or_default();
    let transcript = |(entry, parts): (&Entry, &Parts)| Transcript {
        header: comments(entry.name_location.span().start()),
        items: parts
            .declarations
            .iter()
            .map(|it| item(it, comments(it.name.span().start())))
            .collect(),
        formula: parts.formula.iter().flat_map(words).collect(),
        comments: parts
            .formula
            .as_ref()
            .map(|it| comments(it.location().span().start()))
            .unwrap_or_default(),
    };
    (entries.iter().zip(&parts).map(transcript).collect(), last)
}

#[derive(Default)]
struct Parts {
    declarations: Vec<Declaration>,
    formula: Option<Fragment>,
    scripts: Vec<Range<usize>>,
}

impl Parts {
    fn of(entry: &Entry) -> Parts {
        let (mut parts, mut own) = (Parts::default(), Declarations::default());
        for block in entry.blocks.iter().flatten() {
            // A fault is the entry's, and its reader reports it.
            match block.kind {
                BlockKind::Definitions => _ = own.read_definitions(&block.content),
                BlockKind::Variables => _ = own.read_variables(&block.content),
                BlockKind::Problem => parts.formula = Some(block.content.clone()),
                BlockKind::Tactic => parts.scripts.push(block.content.location().span().range()),
            }
        }
        let shared = entry.shared.declarations(&entry.name_location).map(|it| &it.names[..]);
        parts.declarations = [shared.unwrap_or_default(), &own.names].concat();
        parts
    }
}

/// Something that comments can belong to.
struct Anchor {
    end: usize,
    /// The text that keeps its own comments.
    inside: Range<usize>,
    /// Where the entry ends, for a header or a formula.
    entry_end: usize,
    comments: Comments,
}

impl Anchor {
    fn new(end: usize, inside: Range<usize>, entry_end: usize) -> Self {
        Self { end, inside, entry_end, comments: Comments::default() }
    }
}

/// Gives each comment to what it stands beside or before, and returns those that stand before nothing.
fn attach(
    source: &Source,
    anchors: &mut BTreeMap<usize, Anchor>,
    scripts: &[Range<usize>],
) -> Vec<String> {
    let text = source.text();
    let all = Fragment::lex(source, Span::new(0, text.len()), Dialect::Kyx);
    let is_in_script = |at: usize| {
        let after = scripts.partition_point(|script| script.start <= at);
        scripts[..after].last().is_some_and(|script| script.contains(&at))
    };
    let (mut last, mut end, mut header) = (Vec::new(), 0, None);
    for index in 0..=all.len() {
        let span = all.lexemes().get(index).map_or(text.len()..text.len(), |it| it.span.range());
        for (at, comment) in comments_in(text, end..span.start).filter(|(at, _)| !is_in_script(*at))
        {
            // What opens the file belongs to its first entry, even if shared definitions come between.
            let is_after = |(_, anchor): &(_, &Anchor)| index > 0 || anchor.entry_end > 0;
            let next = anchors.range(at..).find(is_after).map(|(start, _)| *start);
            let place = source.line_column(at);
            match anchors.range_mut(..at).next_back() {
                Some((_, before)) if before.inside.contains(&at) => {}
                Some((&start, before))
                    if at < before.end
                        || place.line == source.line_column(before.end).line
                        || (!before.comments.beside.is_empty()
                            && place.column > source.line_column(start).column)
                        || (at < before.entry_end
                            && next.is_none_or(|next| next > before.entry_end)) =>
                {
                    before.comments.beside.push(comment);
                }
                _ => match next.and_then(|next| anchors.get_mut(&next)) {
                    Some(next) => next.comments.before.push(comment),
                    None => last.push(comment),
                },
            }
        }
        end = span.end;
        if all.is(index, Token::String) && index > 0 && !is_in_script(span.start) {
            let (key, value) = (all.text(index - 1), all.quoted(index));
            if ENTRY_KEYWORDS.contains(&key) || key == ":" {
                header = Some(value.span().start());
            } else if let Some(header) =
                header.and_then(|it| anchors.get_mut(&it)).filter(|_| key != "Tactic")
            {
                header.comments.beside.push(format!("{key}: {}", value.text()));
            }
        }
    }
    last
}

/// The comments in a stretch without tokens, each with its start.
fn comments_in(text: &str, gap: Range<usize>) -> impl Iterator<Item = (usize, String)> {
    let mut at = gap.start;
    std::iter::from_fn(move || {
        let start = at + text.get(at..gap.end)?.find('/')?;
        let rest = &text[start..gap.end];
        let closer = if rest.starts_with("/*") { "*/" } else { "\n" };
        let inside = rest.get(2..)?;
        let inside = inside.split_once(closer).map_or(inside, |(inside, _)| inside);
        at = start + 2 + inside.len() + closer.len();
        Some((start, inside.to_owned()))
    })
}

fn body_of(declaration: &Declaration) -> Option<&Fragment> {
    if let Body::Given(body) = &declaration.body { Some(body) } else { None }
}

fn item(declaration: &Declaration, comments: Comments) -> Item {
    // The old style calls a parameter by its place: `.` or `._0`.
    let by_place = |place: usize| format!("u{}", place + 1);
    let name = |(place, parameter): (usize, &Parameter)| {
        parameter.name().map_or_else(|| by_place(place), |name| name.as_name().into_owned())
    };
    let named = |word| match word {
        Word::Name(dot) if dot.starts_with('.') => Word::Name(by_place(
            dot.trim_start_matches(['.', '_']).parse::<u16>().map_or(0, usize::from),
        )),
        word => word,
    };
    Item {
        kind: declaration.kind,
        is_game: declaration.footprint.game,
        name: declaration.name.as_name().into_owned(),
        parameters: declaration.parameters.iter().flatten().enumerate().map(name).collect(),
        body: body_of(declaration).map(|body| words(body).into_iter().map(named).collect()),
        comments,
    }
}

fn words(fragment: &Fragment) -> Vec<Word> {
    let (source, mut words) = (fragment.source(), Vec::new());
    let mut end = fragment.lexemes().first().map_or(0, |first| first.span.start());
    for (index, lexeme) in fragment.lexemes().iter().enumerate() {
        let start = lexeme.span.start();
        let comments =
            comments_in(source.text(), end..start).map(|(at, text)| (at, Word::Comment(text)));
        let token = match (lexeme.token, fragment.text(index)) {
            (Token::Name, _) => Word::Name(fragment.at(index).as_name().into_owned()),
            (Token::DemonChoice, _) => Word::Sign("∩".to_owned()),
            (Token::Footprint, "{|^@|}") => Word::Sign(String::new()),
            (Token::Number, numeral) => Word::Sign(numeral.trim_end_matches('.').to_owned()),
            (_, sign) => Word::Sign(sign.to_owned()),
        };
        for (at, word) in comments.chain([(start, token)]) {
            if source.text()[end..at].contains('\n') {
                words.push(Word::Line(source.line_column(at).column));
            } else if at > end {
                words.push(Word::Space);
            }
            words.push(word);
            end = at;
        }
        end = lexeme.span.end();
    }
    words
}
