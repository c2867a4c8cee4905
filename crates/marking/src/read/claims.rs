//! Side conditions that are written out. The rules' own are worked out anew, so these need only be true.

use whilst_core::{Limit, Span, State, Value};

use super::body::{Body, Node};
use super::reader::Reader;
use crate::grammar::definitions::{LEADS, is_claim};
use crate::grammar::states::read_value;
use crate::grammar::text::Text;
use crate::{Fault, FaultKind};

/// What the side conditions of a derivation come to.
#[derive(Default)]
pub(crate) struct Claims {
    pub(crate) false_ones: Vec<Fault>,
    /// The places of the remarks that cannot be read as side conditions.
    pub(crate) unread: Vec<Span>,
    /// Whether some remark is a side condition, or some leaf an assumption about a test.
    pub(crate) has_read: bool,
}

impl<'a> Reader<'a> {
    pub(crate) fn claims(&self, body: &Body<'a>) -> Result<Claims, Limit> {
        let mut claims = Claims::default();
        for (remark, states) in self.remarks(body) {
            for claim in separate(remark) {
                // A bare variable may be meant before the step or after it.
                let implied: Vec<Option<&State>> =
                    if states.is_empty() { vec![None] } else { states.iter().map(Some).collect() };
                let verdicts = implied.into_iter().map(|state| self.objection(claim, state));
                let verdicts = verdicts.collect::<Result<Vec<_>, Limit>>()?;
                match verdicts.into_iter().collect::<Option<Vec<Option<String>>>>() {
                    None => claims.unread.push(claim.span()),
                    Some(objections) if objections.contains(&None) => claims.has_read = true,
                    Some(objections) => {
                        claims.false_ones.extend(objections.into_iter().flatten().take(1).map(|why| {
                            Fault::new(
                                FaultKind::FalseCondition,
                                claim.span(),
                                format!("this side condition is false{why}"),
                            )
                        }))
                    }
                }
            }
        }
        if let Body::Tree(nodes) = body {
            claims.has_read |= nodes.iter().any(|node| node.is_assumed && node.right.term.known().is_some());
            claims.false_ones.extend(nodes.iter().filter_map(|node| self.false_assumption(node)));
        }
        Ok(claims)
    }

    /// An assumption about a test, as in `⟨b, s⟩ ⇓ true`, says which states are meant, as a side condition does.
    fn false_assumption(&self, node: &Node<'_>) -> Option<Fault> {
        let assumed = node.right.term.known().filter(|_| node.is_assumed)?;
        let value = self.calculate(&node.left.term.known()?.text, node.left.state.known()?, true)?;
        if value.to_string() == assumed.text {
            return None;
        }
        Some(Fault::new(FaultKind::FalseCondition, node.span, "this assumption is false"))
    }

    /// Each remark, with the states in which its variables may be meant.
    pub(crate) fn remarks<'s>(&'s self, body: &Body<'s>) -> Vec<(Text<'s>, Vec<State>)> {
        let mut all: Vec<(Text<'s>, Vec<State>)> =
            self.layout.claims.iter().map(|&claim| (claim, Vec::new())).collect();
        match body {
            Body::Tree(nodes) | Body::StepTree(nodes) => all.extend(nodes.iter().map(|node| {
                (
                    node.label.remark,
                    [&node.left, &node.right].iter().filter_map(|side| side.state.known().cloned()).collect(),
                )
            })),
            Body::Steps(sequence) => {
                let sides = sequence.first.iter().chain(sequence.steps.iter().map(|step| &step.side));
                all.extend(sequence.steps.iter().zip(sides).map(|(step, before)| {
                    (
                        step.label.remark,
                        [before, &step.side].iter().filter_map(|side| side.state.known().cloned()).collect(),
                    )
                }));
            }
        }
        // `(1)` refers to a note. Without a word such as "if", `x > 0` may only mention the test that was made.
        all.retain(|(remark, _)| {
            !remark.is_empty() && remark.text.trim_matches(['(', ')']).parse::<u32>().is_err()
        });
        for (remark, states) in &mut all {
            if remark.after_words(LEADS).text == remark.text
                && !is_claim(*remark)
                && remark.text.contains(['<', '>'])
            {
                states.clear();
            }
        }
        all
    }

    /// None if the claim cannot be read. Otherwise, if it is false, some words on why.
    fn objection(&self, claim: Text<'_>, implied: Option<&State>) -> Result<Option<Option<String>>, Limit> {
        let pieces = equated(claim);
        let values = pieces.iter().map(|&piece| self.value_of(piece, implied));
        let Some(values) = values.collect::<Result<Option<Vec<Value>>, Limit>>()? else { return Ok(None) };
        Ok(match &values[..] {
            [Value::Bool(holds)] => Some((!holds).then(String::new)),
            [first, rest @ ..]
                if !rest.is_empty()
                    && rest.iter().all(|value| value.as_bool().is_some() == first.as_bool().is_some()) =>
            {
                Some(
                    rest.iter().find(|&value| value != first).map(|other| {
                        format!(": one side is {}, and another {}", first.brief(), other.brief())
                    }),
                )
            }
            _ => None,
        })
    }
}

/// The claims of a remark, which has commas or "and" between them.
pub(crate) fn separate(remark: Text<'_>) -> Vec<Text<'_>> {
    let mut claims = Vec::new();
    for part in remark.strip_suffix(&["."]).unwrap_or(remark).split(',') {
        let mut rest = part.after_words(LEADS);
        while let Some((first, more)) =
            rest.split_once(&[" and "]).filter(|(first, _)| first.text.contains('='))
        {
            claims.push(first);
            rest = more;
        }
        if !rest.is_empty() {
            claims.extend(conjuncts(rest).into_iter().flat_map(links));
        }
    }
    claims
}

/// The parts of `s(x) > 0 ∧ s(y) = 1`. A test that is said to be true or false stays whole.
fn conjuncts(claim: Text<'_>) -> Vec<Text<'_>> {
    let has_value = equated(claim)
        .last()
        .and_then(|last| read_value(last.text))
        .is_some_and(|value| value.as_bool().is_some());
    if has_value || claim.text.ends_with(['T', 'F', '⊤', '⊥']) || claim.find(&["∨", "||", " or "]).is_some()
    {
        return vec![claim];
    }
    let mut parts = Vec::new();
    let mut rest = claim;
    while let Some((first, more)) = rest.split_once(&["∧", "&&"]) {
        parts.push(first);
        rest = more;
    }
    parts.push(rest);
    parts
}

/// The two comparisons of `0 < s(x) ≤ 5`, or else the claim itself.
fn links(claim: Text<'_>) -> Vec<Text<'_>> {
    const ORDERS: &[&str] = &["<=", ">=", "<", ">", "≤", "≥"];
    let chain = claim.split_once(ORDERS).and_then(|(_, rest)| Some((rest, rest.split_once(ORDERS)?.0)));
    match chain {
        Some((second, middle))
            if equated(claim).len() == 1
                && claim.find(&["∧", "&&", "∨", "||", " or ", " and "]).is_none() =>
        {
            vec![claim.before((middle.span().end - claim.span().start) as usize), second]
        }
        _ => vec![claim],
    }
}

/// The pieces between the `=`s of a claim.
pub(crate) fn equated(claim: Text<'_>) -> Vec<Text<'_>> {
    let (mut pieces, mut from) = (Vec::new(), 0);
    for offset in claim.outside() {
        let (before, rest) = claim.text.split_at(offset);
        let is_equals =
            rest.starts_with('=') && !rest.starts_with("==") && !before.ends_with(['<', '>', '!', '=', ':']);
        if offset >= from && (is_equals || rest.starts_with(" is ")) {
            pieces.push(claim.before(offset).after(from).trim());
            from = offset + if is_equals { 1 } else { " is ".len() };
        }
    }
    pieces.push(claim.after(from).trim());
    pieces
}
