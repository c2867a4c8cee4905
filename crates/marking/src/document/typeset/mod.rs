//! From tokens to what a reader sees. Fonts and spacing go, and symbols become Unicode.

mod commands;
mod ligatures;
mod packages;
mod page;

use whilst_core::{Limit, Monitor, Span, deep};

use super::passage::Passage;
use super::pieces::{Piece, flattened};
use super::symbols::{ALIGNMENTS, DISPLAYS, WITH_ARGUMENT};
use super::tokens::{Cursor, Kind, Token};
use super::trees::{Drawn, Forest, has_arrow, is_judgement};
use crate::grammar::text::is_word_character;
use ligatures::Ligatures;
use page::Page;

/// Groups inside one another. TeX itself stops at 255.
const DEEPEST: usize = 255;

/// Stands before the first row of a `cases` environment, in a document of rules.
pub(super) const FIRST_CASE: char = '\u{E001}';
/// Stands before each further row.
pub(super) const NEXT_CASE: char = '\u{E002}';

pub(super) fn document(tokens: &[Token], monitor: &Monitor) -> Result<(Vec<Piece>, Forest), Limit> {
    set_document(tokens, Forest::default(), uses_mathpartir(tokens), monitor)
}

/// Sets a document of rules. `premises_first` says how the arguments of `\infer` are taken.
pub(super) fn rules(
    tokens: &[Token],
    premises_first: bool,
    monitor: &Monitor,
) -> Result<(Vec<Piece>, Vec<Drawn>), Limit> {
    let mut forest = Forest::default();
    forest.drawn = Some(Vec::new());
    let (pieces, forest) = set_document(tokens, forest, premises_first, monitor)?;
    Ok((pieces, forest.drawn.unwrap_or_default()))
}

/// Whether `\infer` is mathpartir's. That package leaves the name alone if proof.sty has it, and proof.sty takes it over.
pub(super) fn uses_mathpartir(tokens: &[Token]) -> bool {
    let has = |command: &str| tokens.iter().any(|token| token.command() == Some(command));
    has("uses mathpartir") && !has("uses proof")
}

fn set_document(
    tokens: &[Token],
    forest: Forest,
    infer_is_mathpartirs: bool,
    monitor: &Monitor,
) -> Result<(Vec<Piece>, Forest), Limit> {
    let body =
        tokens.iter().position(|token| matches!(&token.kind, Kind::Begin(name) if &**name == "document"));
    let mut setter = Typesetter {
        monitor,
        forest,
        page: Page::default(),
        label: Passage::default(),
        next_has_line: None,
        always_has_line: true,
        ligatures: Ligatures::of(tokens),
        infer_is_mathpartirs,
        depth: 0,
        in_math: false,
    };
    let pieces = setter.apart(&tokens[body.unwrap_or(0)..])?;
    Ok((pieces, setter.forest))
}

struct Typesetter<'a> {
    monitor: &'a Monitor,
    forest: Forest,
    page: Page,
    /// The label for the next inference of bussproofs.
    label: Passage,
    /// Whether that inference has a line, if a command has said so, and whether the others have.
    next_has_line: Option<bool>,
    always_has_line: bool,
    ligatures: Ligatures,
    infer_is_mathpartirs: bool,
    depth: usize,
    in_math: bool,
}

impl Typesetter<'_> {
    /// Sets some tokens on a page of their own.
    fn apart(&mut self, tokens: &[Token]) -> Result<Vec<Piece>, Limit> {
        let outer = std::mem::take(&mut self.page);
        self.set(tokens)?;
        Ok(std::mem::replace(&mut self.page, outer).pieces)
    }

    fn text_of(&mut self, tokens: &[Token]) -> Result<Passage, Limit> {
        Ok(flattened(&self.apart(tokens)?).trimmed())
    }

    fn put(&mut self, piece: Piece) {
        self.page.string = None;
        self.page.pieces.push(piece);
    }

    fn set(&mut self, tokens: &[Token]) -> Result<(), Limit> {
        self.depth += 1;
        if self.depth > DEEPEST {
            return Err(Limit::Expansion);
        }
        let mut rest = Cursor(tokens);
        if let Some(over) = rest.find(|token| token.command() == Some("over")) {
            self.fraction(&tokens[..over], &tokens[over + 1..], tokens[over].place)?;
            rest = Cursor(&[]);
        }
        while let Some(token) = rest.next() {
            self.monitor.check()?;
            deep(|| self.token(token, &mut rest))?;
        }
        self.depth -= 1;
        Ok(())
    }

    fn token(&mut self, token: &Token, rest: &mut Cursor<'_>) -> Result<(), Limit> {
        let place = token.place;
        if let Some(replacement) = self.ligatures.take(token, rest) {
            // What a ligature stands for may have its own characters in it.
            let ligatures = std::mem::take(&mut self.ligatures);
            self.set(&replacement)?;
            self.ligatures = ligatures;
            return Ok(());
        }
        match &token.kind {
            Kind::Command(name) => self.command(name, place, rest)?,
            Kind::Open => self.set(rest.until(|token| token.kind == Kind::Close))?,
            Kind::Begin(name) => {
                self.environment(name, rest.until(|token| matches!(token.kind, Kind::End(_))))?
            }
            Kind::Close | Kind::End(_) => {}
            Kind::Space if self.page.string.is_some() => {}
            Kind::Space | Kind::Character('~') => self.page.space(place),
            Kind::Break => self.put(if self.in_math { Piece::Row } else { Piece::Break }),
            Kind::Character('$') if !self.in_math && rest.take('$') => {
                let formula = rest.until(|token| token.is('$'));
                rest.take('$');
                self.math(formula, Piece::Display)?;
            }
            Kind::Character('$') => {
                self.math(rest.until(|token| token.is('$') || token.kind == Kind::Break), Piece::Inline)?
            }
            Kind::Character('&') => self.put(Piece::Gap),
            Kind::Character(sign @ ('_' | '^')) => {
                let script = self.text_of(rest.argument())?;
                self.script(*sign, &script, place);
            }
            Kind::Character('\'') => self.page.attach(&Passage { text: "'".to_owned(), places: vec![place] }),
            Kind::Character(c) => self.page.write(c.encode_utf8(&mut [0; 4]), place),
            Kind::Literal(c) => {
                if !matches!(self.page.pieces.last(), Some(Piece::Listing(_))) {
                    self.put(Piece::Listing(Passage::default()));
                }
                if let Some(Piece::Listing(listing)) = self.page.pieces.last_mut() {
                    listing.push(c.encode_utf8(&mut [0; 4]), place);
                }
            }
        }
        Ok(())
    }

    /// Mathematics within mathematics is only more of it.
    fn math(&mut self, tokens: &[Token], kind: fn(Vec<Piece>) -> Piece) -> Result<(), Limit> {
        if std::mem::replace(&mut self.in_math, true) {
            return self.in_font(tokens);
        }
        let pieces = self.apart(tokens)?;
        self.in_math = false;
        let pieces = self.forest.with_labels_attached(pieces);
        self.put(kind(pieces));
        Ok(())
    }

    fn in_font(&mut self, tokens: &[Token]) -> Result<(), Limit> {
        self.page.ends_word = true;
        self.set(tokens)?;
        self.page.ends_word = true;
        Ok(())
    }

    fn environment(&mut self, name: &str, body: &[Token]) -> Result<(), Limit> {
        let mut body = Cursor(body);
        if WITH_ARGUMENT.contains(&name) {
            body.option();
            body.argument();
        } else if matches!(name, "aligned" | "gathered" | "prooftree")
            && body.0.first().is_some_and(|token| token.is('['))
        {
            body.option();
        }
        if name.starts_with("prooftree") || name == "bprooftree" {
            self.proof_environment(body.0)
        } else if DISPLAYS.contains(&name) || ALIGNMENTS.contains(&name) {
            self.math(body.0, Piece::Display)
        } else if name.ends_with("cases") && self.forest.drawn.is_some() {
            self.cases(body)
        } else if self.in_math {
            self.set(body.0)
        } else {
            self.put(Piece::Break);
            self.set(body.0)?;
            self.put(Piece::Break);
            Ok(())
        }
    }

    /// Marks where each case starts, so that it can become a rule of its own.
    fn cases(&mut self, mut body: Cursor<'_>) -> Result<(), Limit> {
        let mut mark = FIRST_CASE;
        body.skip_spaces();
        while let Some(first) = body.0.first() {
            self.page.write(&mark.to_string(), first.place);
            self.set(body.until(|token| token.command() == Some("\\")))?;
            self.put(Piece::Row);
            body.skip_spaces();
            mark = NEXT_CASE;
        }
        Ok(())
    }

    /// Whether a formula under a bar makes that bar an inference. A rule may also conclude `A[[a]]s = n`.
    fn is_conclusion(&self, below: &Passage) -> bool {
        let is_equation = below.text.contains('=') && (below.text.contains('⟦') || below.text.contains("[["));
        if self.forest.drawn.is_some() { has_arrow(below) || is_equation } else { is_judgement(below) }
    }

    /// `s_{1}` is `s1`, and `s_{init}` is `s_init`. Of an arrow's subscripts only Winskel's 1 matters.
    fn script(&mut self, sign: char, script: &Passage, place: Span) {
        let is_arrow = |c: char| "→⟶⇒⟹⇓↓⇝↦".contains(c);
        let before = self.page.passage().and_then(|passage| passage.text.trim_end().chars().next_back());
        let plain = script.without(|c| c == ' ' || (sign == '_' && !is_word_character(c)));
        let mut written = Passage::default();
        match sign {
            _ if plain.is_blank() => {}
            '^' if plain.text.chars().all(|c| c == '\'') => written = plain,
            '^' if plain.text.starts_with(['[', '(']) => {
                written.push(" ", place);
                written.append(script);
            }
            '_' if before.is_some_and(is_arrow) => {
                written.push(if before == Some('→') && plain.text == "1" { "₁" } else { "" }, place)
            }
            '_' if plain.text.starts_with(|c: char| c.is_ascii_digit())
                || before.is_some_and(|c| "⟧]".contains(c)) =>
            {
                written = plain
            }
            _ => {
                written.push(sign.encode_utf8(&mut [0; 4]), place);
                written.append(&plain);
            }
        }
        self.page.attach(&written);
    }

    /// A fraction is an inference if a judgement is under its bar.
    fn fraction(&mut self, above: &[Token], below: &[Token], place: Span) -> Result<(), Limit> {
        let (above, below) = (self.apart(above)?, self.text_of(below)?);
        if self.is_conclusion(&below) || below.text == "?" {
            let tree = self.forest.infer(&above, below, &Passage::default());
            self.put(Piece::Tree(tree));
            return Ok(());
        }
        for (opener, part) in [("((", flattened(&above)), (") / (", below)] {
            self.page.write(opener, place);
            self.page.attach(&part);
        }
        self.page.write("))", place);
        Ok(())
    }
}
