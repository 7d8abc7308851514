//! Where the formulas and programs of a statement are written. Only messages depend on this.

use std::sync::Arc;

use dlproof_kernel::{Expr, Position, Sequent, Side};

use super::Resolver;
use crate::{Location, Span};

/// Definitions are followed this deep, which bounds the recursion that frees their places.
const DEEPEST: usize = 100;

/// Each formula and program of one text, with where it is written.
#[derive(Clone, Debug, Default)]
pub struct Places {
    written: Arc<Vec<Place>>,
    depth: usize,
}

#[derive(Clone, Debug)]
struct Place {
    expr: Expr,
    location: Location,
    /// The definition that is used here.
    used: Option<Box<Body>>,
}

#[derive(Clone, Debug)]
struct Body {
    /// It differs from its use in terms alone.
    expr: Expr,
    places: Places,
}

/// Where a part of a statement comes from.
#[derive(Clone, Debug)]
pub struct Origin {
    /// Its place in the statement, and then in each definition that leads to it.
    pub trail: Vec<Location>,
    /// Whether the last of these reads as exactly that part, as opposed to sugar around it or a body with parameters.
    pub is_verbatim: bool,
}

impl Resolver {
    /// Records what was read at `span`. Brackets and annotations around what is known already add nothing.
    pub(super) fn place(&mut self, expr: impl Into<Expr>, span: Span) {
        let expr = expr.into();
        let is_known = |last: &Place| last.expr == expr && span.to(last.location.span()) == span;
        if !self.found.places.written.last().is_some_and(is_known) {
            let place = Place { expr, location: self.source.at(span), used: None };
            Arc::make_mut(&mut self.found.places.written).push(place);
        }
    }

    /// Records that a definition with this body and these places became `expr` at `span`.
    pub(super) fn place_use(&mut self, expr: &Expr, span: Span, body: &Expr, places: &Places) {
        if !matches!(expr, Expr::Term(_)) && places.depth < DEEPEST {
            let own = &mut self.found.places;
            own.depth = own.depth.max(places.depth + 1);
            let used = Some(Box::new(Body { expr: body.clone(), places: places.clone() }));
            let place = Place { expr: expr.clone(), location: self.source.at(span), used };
            Arc::make_mut(&mut own.written).push(place);
        }
    }
}

impl Places {
    /// The origin of what the indices of `path` lead to among [`Expr::children`], from the formula at `position`.
    pub fn origin(&self, statement: &Sequent, position: Position, path: &[usize]) -> Origin {
        let mut origin = Origin { trail: Vec::new(), is_verbatim: false };
        let Ok(root) = statement.get(position).map(Expr::from) else { return origin };
        let (mut meant, mut shown, mut places) = (root.clone(), root, self);
        let (mut around, mut is_first) = (None::<Span>, position.side == Side::Left);
        let mut path = path.iter();
        loop {
            let is_inside = |place: &&Place| {
                around.is_none_or(|around| around.to(place.location.span()) == around)
            };
            let mut equal = places.written.iter().filter(|at| at.expr == shown).filter(is_inside);
            let place = if is_first { equal.next() } else { equal.next_back() };
            origin.is_verbatim = place.is_some() && shown == meant;
            if let Some(place) = place {
                origin.trail.truncate(origin.trail.len() - usize::from(around.is_some()));
                origin.trail.push(place.location.clone());
                around = Some(place.location.span());
                if let Some(body) = &place.used {
                    (shown, places, around, is_first) =
                        (body.expr.clone(), &body.places, None, false);
                    continue;
                }
            }
            let Some(&index) = path.next() else { return origin };
            let child = |parent: &Expr| parent.children().into_iter().nth(index);
            let Some(children) = child(&meant).zip(child(&shown)) else {
                return Origin { is_verbatim: false, ..origin };
            };
            ((meant, shown), is_first) = (children, index == 0);
        }
    }
}
