//! The shape of a derivation: which judgement is a premise of which, or which step follows which.

use rustc_hash::FxHashMap;
use whilst_core::{Bindings, Limit, Span, State};

use super::layout::Layout;
use super::line::Line;
use super::parts::{Label, Part, Side};
use super::reader::Reader;
use crate::grammar::arrows::steps_of;
use crate::grammar::rows::Outline;
use crate::grammar::text::{Text, plain_name};
use crate::{Fault, FaultKind, Form};

/// A judgement of a tree.
pub(crate) struct Node<'s> {
    pub(crate) span: Span,
    pub(crate) left: Side,
    pub(crate) right: Side,
    pub(crate) label: Label<'s>,
    /// They all come after this node in the list.
    pub(crate) premises: Vec<usize>,
    /// Whether it is a leaf about a placeholder, which is taken as true.
    pub(crate) is_assumed: bool,
}

/// An arrow, and the configuration that it leads to.
pub(crate) struct WrittenStep<'s> {
    pub(crate) arrow: Text<'s>,
    pub(crate) label: Label<'s>,
    pub(crate) side: Side,
}

pub(crate) struct Sequence<'s> {
    /// A trace in some courses leaves it out.
    pub(crate) first: Option<Side>,
    pub(crate) steps: Vec<WrittenStep<'s>>,
    /// Whether it ends with `...`.
    pub(crate) trails_off: bool,
}

/// The nodes of a tree are listed from the root.
pub(crate) enum Body<'s> {
    Tree(Vec<Node<'s>>),
    StepTree(Vec<Node<'s>>),
    Steps(Sequence<'s>),
}

impl Body<'_> {
    /// The configuration from which it starts.
    pub(crate) fn first(&self) -> Option<&Side> {
        match self {
            Body::Tree(nodes) | Body::StepTree(nodes) => nodes.first().map(|root| &root.left),
            Body::Steps(sequence) => sequence.first.as_ref(),
        }
    }
}

impl<'a> Reader<'a> {
    pub(crate) fn body(&self) -> Result<Body<'a>, Limit> {
        let layout = self.layout;
        let arrows =
            layout.parts.iter().flat_map(|(_, lines)| lines).map(|line| line.segments.len().max(2) - 1);
        if arrows.sum::<usize>() as u64 > self.problem.limits.nodes {
            return Err(Limit::Nodes);
        }
        Ok(match self.form {
            Form::Tree => Body::Tree(self.nodes(layout)?),
            Form::StepTree => Body::StepTree(self.nodes(layout)?),
            Form::Steps => Body::Steps(self.sequence(layout)?),
        })
    }

    /// Whichever of two places for a rule's name has one.
    fn label(&self, usual: Label<'a>, other: Label<'a>) -> Label<'a> {
        let label = if matches!((usual.name, other.name), (Part::Absent, Part::Known(_) | Part::Unknown)) {
            other
        } else {
            usual
        };
        if label.name.is_unknown() {
            if self.problem.names_may_be_open {
                return Label { name: Part::Absent, ..label };
            }
            self.note(Fault::new(FaultKind::Hole, label.span, "this rule is still to be filled in"));
        }
        label
    }

    fn sequence(&self, layout: &Layout<'a>) -> Result<Sequence<'a>, Limit> {
        let mut sequence = Sequence { first: None, steps: Vec::new(), trails_off: layout.trails_off };
        for line in layout.parts.iter().flat_map(|(_, lines)| lines) {
            let [start, ends @ ..] = &line.segments[..] else { continue };
            if !start.side.is_empty() {
                let side = self.side(start.side, false)?;
                match sequence.steps.last().map(|last| &last.side).or(sequence.first.as_ref()) {
                    None => sequence.first = Some(side),
                    Some(last) if line.restates || !ends.is_empty() => {
                        self.restates(&side, last, "the step before ends here")
                    }
                    Some(_) => {
                        self.note(Fault::new(
                            FaultKind::Syntax,
                            line.span.before(),
                            "a step starts with an arrow, such as `=>`",
                        ));
                        sequence.steps.push(WrittenStep {
                            arrow: start.side.before(0),
                            label: start.label,
                            side,
                        });
                    }
                }
            }
            for (index, (end, &arrow)) in ends.iter().zip(&line.arrows).enumerate() {
                let label = self.label(end.label, if index == 0 { start.label } else { end.label });
                sequence.steps.push(WrittenStep { arrow, label, side: self.side(end.side, false)? });
            }
        }
        if sequence
            .first
            .as_ref()
            .is_some_and(|first| matches!(first.state, Part::Absent) && self.is_constant(first))
        {
            for side in sequence.first.iter_mut().chain(sequence.steps.iter_mut().map(|step| &mut step.side))
            {
                if matches!(side.state, Part::Absent) {
                    side.state = Part::Known(State::default());
                }
            }
        }
        Ok(sequence)
    }

    /// Whether a side is an expression without variables, which needs no state.
    fn is_constant(&self, side: &Side) -> bool {
        side.term.known().is_some_and(|term| self.calculate(&term.text, &Bindings::new(), false).is_some())
    }

    fn outline(&self, lines: &[Line<'_>]) -> Outline {
        let outline = Outline::of(&Vec::from_iter(lines.iter().map(|line| line.indent)));
        if let Some(&stray) = outline.roots.get(1) {
            let message = "a tree has one conclusion, and this is a second";
            let fault = Fault::new(FaultKind::Syntax, lines[stray].span, message);
            self.note(fault.help("indent each premise further than the judgement that it proves"));
        }
        outline
    }

    fn nodes(&self, layout: &Layout<'a>) -> Result<Vec<Node<'a>>, Limit> {
        let outlines: Vec<Outline> = layout.parts.iter().map(|(_, lines)| self.outline(lines)).collect();
        // Each part is used once, so a file cannot stand for a tree that is larger than itself.
        let mut unused: FxHashMap<String, usize> = (layout.parts.iter().enumerate().skip(1))
            .filter_map(|(part, (name, _))| Some((plain_name(name.as_ref()?.text), part)))
            .collect();
        let mut used = vec![false; outlines.len()];
        let mut nodes: Vec<Node<'a>> = Vec::new();
        let mut pending: Vec<(usize, usize, Option<usize>)> = vec![(0, outlines[0].roots[0], None)];
        while let Some((mut part, mut index, conclusion)) = pending.pop() {
            let mut node = self.node(&layout.parts[part].1[index])?;
            while let Part::Known(name) = node.label.name
                && outlines[part].premises[index].is_empty()
                && let Some(named) = unused.remove(&plain_name(name))
            {
                (part, index, used[named]) = (named, outlines[named].roots[0], true);
                let root = self.node(&layout.parts[part].1[index])?;
                self.restates(&node.left, &root.left, "the part proves this");
                self.restates(&node.right, &root.right, "the part proves this");
                node = root;
            }
            let id = nodes.len();
            if let Some(conclusion) = conclusion {
                nodes[conclusion].premises.push(id);
                node.is_assumed = outlines[part].premises[index].is_empty() && self.is_assumption(&node);
            }
            if matches!(node.left.state, Part::Absent) {
                node.left.state =
                    conclusion.map_or(Part::Known(State::default()), |below| nodes[below].left.state.clone());
            }
            pending.extend(
                outlines[part].premises[index].iter().rev().map(|&premise| (part, premise, Some(id))),
            );
            nodes.push(node);
        }
        for ((name, _), _) in layout.parts.iter().zip(used).skip(1).filter(|(_, used)| !used) {
            let span = name.map_or(Span::default(), |name| name.span());
            let fault = Fault::new(FaultKind::ExtraPremise, span, "no judgement is proved by this part");
            self.note(fault.help("end the judgement that it proves with `by` and the part's name"));
        }
        Ok(nodes)
    }

    fn node(&self, line: &Line<'a>) -> Result<Node<'a>, Limit> {
        let span = line.span;
        let unknown = Side::new(span, Part::Unknown, Part::Unknown);
        let unreadable = |message: &str| {
            let fault = Fault::new(FaultKind::Syntax, span, message);
            let whole = line.segments.iter().map(|segment| segment.side);
            if line.segments.iter().all(|segment| segment.side.text == "?") {
                self.note(Fault::new(FaultKind::Hole, span, "this judgement is still to be filled in"));
            } else if whole.into_iter().all(|side| self.is_balanced(side)) {
                self.note(fault.help("a judgement looks like `<x := 1, s0> -> s1  [rule]`"));
            }
            let label = Label { span, name: Part::Unknown, remark: line.segments[0].side.before(0) };
            Ok(Node {
                span,
                left: unknown.clone(),
                right: unknown.clone(),
                label,
                premises: Vec::new(),
                is_assumed: false,
            })
        };
        let [left, right] = &line.segments[..] else { return unreadable("a judgement has one arrow") };
        let label = self.label(right.label, left.label);
        if let Some(arrow) = line.arrows.iter().find(|arrow| !steps_of(arrow.text).contains(&1)) {
            self.note(Fault::new(FaultKind::SkippedStep, arrow.span(), "an arrow in a tree has no count"));
        }
        let mut right = self.side(right.side, true)?;
        // Some courses end a big step in `⟨skip, s⟩`.
        let is_skip = right.term.known().is_some_and(|term| term.text == "skip");
        if is_skip && self.form == Form::Tree && !self.problem.language.dialect.has_values() {
            right.term = Part::Absent;
        }
        let left =
            self.side(left.side, self.form == Form::StepTree || !matches!(right.term, Part::Absent))?;
        let has_state =
            left.state.known().is_some() || (right.term.known().is_some() && self.is_constant(&left));
        let is_whole = left.term.known().is_some() && has_state;
        if left.is_complete() && !is_whole {
            return unreadable("the left side of a judgement is a term and a state");
        }
        Ok(Node { span, left, right, label, premises: Vec::new(), is_assumed: false })
    }
}
