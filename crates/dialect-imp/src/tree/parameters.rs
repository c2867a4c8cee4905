//! The parameter lists of procedures: keeping each once in the arena, and writing a procedure's heading.

use whilst_core::{Name, Piece, PlainText, Sink};

use super::arena::Ast;
use super::handles::{Parameter, Signature};

impl Ast {
    /// The handle for a list of parameters. Handles count from 1, since 0 is the empty list.
    pub(crate) fn add_signature(&mut self, parameters: Vec<Parameter>) -> Signature {
        if parameters.is_empty() {
            return Signature::default();
        }
        let (index, _is_new) = self.signatures.insert_full(parameters);
        Signature(index as u32 + 1)
    }

    /// The parameters behind a handle.
    #[inline]
    #[doc(hidden)]
    pub fn parameters(&self, signature: Signature) -> &[Parameter] {
        match signature.0.checked_sub(1) {
            Some(index) => &self.signatures[index as usize],
            None => &[],
        }
    }

    /// The heading of a procedure: `p`, or `p(val x, res r)`.
    pub(crate) fn heading(&self, p: Name, signature: Signature) -> Vec<Piece<'_>> {
        let mut pieces = vec![Piece::Name(self.names.text(p), None)];
        let parameters = self.parameters(signature);
        if parameters.is_empty() {
            return pieces;
        }

        pieces.push(Piece::Symbol("("));
        for (index, parameter) in parameters.iter().enumerate() {
            if index > 0 {
                pieces.extend([Piece::Symbol(","), Piece::Space]);
            }
            let mode = if parameter.is_result { "res" } else { "val" };
            let name = self.names.text(parameter.name);
            pieces.extend([Piece::Keyword(mode), Piece::Space, Piece::Name(name, None)]);
        }
        pieces.push(Piece::Symbol(")"));
        pieces
    }

    /// The heading as plain text, for a message.
    pub(crate) fn heading_text(&self, p: Name, signature: Signature) -> String {
        let mut sink = PlainText::default();
        for piece in self.heading(p, signature) {
            sink.put(piece);
        }
        sink.text
    }
}
