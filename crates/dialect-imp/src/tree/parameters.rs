//! The parameter lists of procedures: keeping each once in the arena, and writing a procedure's heading.

use whilst_core::{Name, Piece, PlainText, Sink};

use super::arena::Ast;
use super::handles::{Parameter, ParameterList};

impl Ast {
    /// The handle for a list of parameters. Handles count from 1, since 0 is the empty list.
    pub(crate) fn add_parameter_list(&mut self, parameters: Vec<Parameter>) -> ParameterList {
        if parameters.is_empty() {
            return ParameterList::default();
        }
        let (index, _is_new) = self.parameter_lists.insert_full(parameters);
        ParameterList(index as u32 + 1)
    }

    /// The parameters behind a handle.
    #[inline]
    #[doc(hidden)]
    pub fn parameters(&self, list: ParameterList) -> &[Parameter] {
        match list.0.checked_sub(1) {
            Some(index) => &self.parameter_lists[index as usize],
            None => &[],
        }
    }

    /// The heading of a procedure: `p`, or `p(val x, res r)`.
    pub(crate) fn heading(&self, p: Name, list: ParameterList) -> Vec<Piece<'_>> {
        let mut pieces = vec![Piece::Name(self.names.text(p), None)];
        let parameters = self.parameters(list);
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
    pub(crate) fn heading_text(&self, p: Name, list: ParameterList) -> String {
        let mut sink = PlainText::default();
        for piece in self.heading(p, list) {
            sink.put(piece);
        }
        sink.text
    }
}
