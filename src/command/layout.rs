//! Formulas broken into lines, at their loosest operators first.

use dlproof_kernel::{Sequent, Side};
use dlproof_parser::Printer;
use dlproof_parser::internal::Part;
use pretty::{Arena, DocAllocator, DocBuilder};

use super::terminal::inert;

/// The width of a text that goes to no terminal.
pub(super) const PAGE: usize = 100;

type Doc<'a> = DocBuilder<'a, Arena<'a>>;

/// What separates operands. Those of one kind in a row form one chain, however they are grouped.
#[derive(Clone, PartialEq)]
enum Joint {
    /// `+` or `-`, of which a line takes as many as fit.
    Sum,
    /// A connective, comparison or choice, which starts a line.
    Infix(String),
    /// A comma, the end of a modality, or the space between programs, which ends a line.
    Trailing(String),
    /// A quantifier, of which a line takes as many as fit.
    Binder,
}

impl Joint {
    fn of(text: &str) -> Option<Joint> {
        match (text.trim(), text.starts_with(' '), text.ends_with(' ')) {
            ("+" | "-", true, true) => Some(Joint::Sum),
            (sign @ ("" | "," | "]" | ">"), starts, true) if sign.is_empty() || !starts => {
                Some(Joint::Trailing(sign.to_owned()))
            }
            (sign, true, true) => Some(Joint::Infix(sign.to_owned())),
            _ => None,
        }
    }
}

/// An operator with its operands.
#[derive(Default)]
struct Node<'a> {
    /// A bracket or the like, after which the rest is aligned.
    opening: Option<Doc<'a>>,
    joint: Option<Joint>,
    items: Vec<Item<'a>>,
}

enum Item<'a> {
    Text(Doc<'a>),
    Operand(Finished<'a>),
}

struct Finished<'a> {
    /// Its operator, unless brackets keep it from joining a chain.
    chain: Option<Joint>,
    doc: Doc<'a>,
}

impl<'a> Node<'a> {
    fn add(&mut self, arena: &'a Arena<'a>, text: &str) {
        let (joint, whole) = (Joint::of(text), || arena.text(inert(text)));
        let doc = match &joint {
            None if self.items.is_empty() && self.opening.is_none() && text.starts_with('\\') => {
                self.joint = Some(Joint::Binder);
                arena.text(inert(text.trim_end()))
            }
            None if self.items.is_empty() && self.opening.is_none() => {
                return self.opening = Some(whole());
            }
            None | Some(Joint::Binder) => whole(),
            Some(Joint::Sum | Joint::Infix(_)) => arena.line() + inert(text.trim_start()),
            Some(Joint::Trailing(sign)) => arena.text(sign.clone()) + arena.line(),
        };
        self.joint = joint.or(self.joint.take());
        self.items.push(Item::Text(doc));
    }

    fn finish(self, arena: &'a Arena<'a>, width: usize) -> Finished<'a> {
        let Node { opening, joint, items } = self;
        let is_binder = joint == Some(Joint::Binder);
        let docs = items.into_iter().map(|item| match item {
            Item::Text(doc) => doc,
            Item::Operand(Finished { chain, doc }) if chain.is_some() && chain == joint => {
                if is_binder {
                    arena.softline() + doc
                } else {
                    doc
                }
            }
            Item::Operand(Finished { doc, .. }) if is_binder => {
                (arena.line() + aligned(doc, width).group()).nest(2).group()
            }
            Item::Operand(Finished { doc, .. }) => aligned(doc, width).group(),
        });
        let mut docs: Vec<Doc> = docs.collect();
        if joint == Some(Joint::Sum) && docs.len() >= 3 {
            // A summand moves to the next line whole, before it is broken itself.
            let summand = arena.concat(docs.drain(1..3)).group();
            docs.insert(1, summand);
        }
        let rest = arena.concat(docs);
        match opening {
            Some(opening) => Finished { chain: None, doc: opening + aligned(rest, width) },
            None => Finished { chain: joint, doc: rest },
        }
    }
}

/// Further lines start under the first, unless that would leave them less than a third of the width.
fn aligned(doc: Doc<'_>, width: usize) -> Doc<'_> {
    let (arena, doc) = (doc.0, doc.into_doc());
    let under = move |column: usize| {
        let shift = move |indent: usize| {
            if 3 * column <= 2 * width { column as isize - indent as isize } else { 0 }
        };
        arena
            .nesting(move |indent| DocBuilder(arena, doc.into()).nest(shift(indent)).into_doc())
            .into_doc()
    };
    arena.column(under)
}

fn formula<'a>(arena: &'a Arena<'a>, parts: Vec<Part>, width: usize) -> Doc<'a> {
    let (mut outer, mut node) = (Vec::new(), Node::default());
    for part in parts {
        match part {
            Part::Open => outer.push(std::mem::take(&mut node)),
            Part::Text(text) => node.add(arena, &text),
            Part::Close => {
                let operand = std::mem::replace(&mut node, outer.pop().unwrap_or_default());
                node.items.push(Item::Operand(operand.finish(arena, width)));
            }
        }
    }
    node.finish(arena, width).doc
}

/// Each formula of one side, as inert lines of about this width.
pub(super) fn side<'a>(
    printer: &'a Printer,
    sequent: &'a Sequent,
    side: Side,
    width: usize,
) -> impl Iterator<Item = String> + 'a {
    printer.parts(sequent, side).map(move |parts| {
        let arena = Arena::new();
        formula(&arena, parts, width).pretty(width).to_string()
    })
}

/// A sequent on one line if it fits, and otherwise with each formula on lines of its own.
pub(super) fn sequent(printer: &Printer, sequent: &Sequent, width: usize) -> String {
    const MOST_FORMULAS: usize = 200;
    let line = inert(&printer.sequent(sequent));
    if line.chars().count() <= width || sequent.formulas().count() > MOST_FORMULAS {
        return line;
    }
    let lines =
        |of| Vec::from_iter(side(printer, sequent, of, width.saturating_sub(3))).join(",\n");
    let conclusions = lines(Side::Right).replace('\n', "\n   ");
    format!("{}\n|- {conclusions}", lines(Side::Left)).trim().to_owned()
}

/// A sentence, broken between its words where it must be. Its further lines are indented.
pub(super) fn prose(text: &str, width: usize) -> String {
    let (mut lines, mut column) = (String::new(), 0);
    for word in text.split(' ') {
        let length = word.chars().count();
        if column > 0 && column + 1 + length > width {
            lines += "\n  ";
            column = 2;
        } else if column > 0 {
            lines.push(' ');
            column += 1;
        }
        lines += word;
        column += length;
    }
    lines
}
