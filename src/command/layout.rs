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
            None if self.items.is_empty() && self.opening.is_none() => {
                return self.opening = Some(whole());
            }
            None => whole(),
            Some(Joint::Sum | Joint::Infix(_)) => arena.line() + inert(text.trim_start()),
            Some(Joint::Trailing(sign)) => arena.text(sign.clone()) + arena.line(),
        };
        self.joint = joint.or(self.joint.take());
        self.items.push(Item::Text(doc));
    }

    fn finish(self, arena: &'a Arena<'a>) -> Finished<'a> {
        let Node { opening, joint, items } = self;
        let docs = items.into_iter().map(|item| match item {
            Item::Text(doc) => doc,
            Item::Operand(Finished { chain, doc }) if chain.is_some() && chain == joint => doc,
            Item::Operand(Finished { doc, .. }) => doc.align().group(),
        });
        let mut docs: Vec<Doc> = docs.collect();
        if joint == Some(Joint::Sum) && docs.len() >= 3 {
            // A summand moves to the next line whole, before it is broken itself.
            let summand = arena.concat(docs.drain(1..3)).group();
            docs.insert(1, summand);
        }
        let rest = arena.concat(docs);
        match opening {
            Some(opening) => Finished { chain: None, doc: opening + rest.align() },
            None => Finished { chain: joint, doc: rest },
        }
    }
}

fn formula<'a>(arena: &'a Arena<'a>, parts: Vec<Part>) -> Doc<'a> {
    let (mut outer, mut node) = (Vec::new(), Node::default());
    for part in parts {
        match part {
            Part::Open => outer.push(std::mem::take(&mut node)),
            Part::Text(text) => node.add(arena, &text),
            Part::Close => {
                let operand = std::mem::replace(&mut node, outer.pop().unwrap_or_default());
                node.items.push(Item::Operand(operand.finish(arena)));
            }
        }
    }
    node.finish(arena).doc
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
        formula(&arena, parts).pretty(width).to_string()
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
