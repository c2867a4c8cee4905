//! Reading a term, as OCaml, Haskell, Python, Java or a driver writes it.
//!
//! One grammar serves them all. `Add (a, b)` is read as a constructor with one tuple, and whoever knows that `Add`
//! has two parts takes the tuple apart.

use std::iter::Peekable;
use std::vec::IntoIter;

use super::lexer::{Token, tokens};
use super::value::Term;

/// Terms are walked by recursion, and a student's program may print anything.
const DEEPEST: usize = 300;

pub(crate) fn parse(text: &str) -> Result<Term, String> {
    let mut parser = Parser { tokens: tokens(text)?.into_iter().peekable(), depth: 0 };
    let term = parser.term()?;
    match parser.tokens.next() {
        None => Ok(term),
        Some(Token::Symbol(_)) => {
            Err("put brackets around each infix constructor and its operands".to_owned())
        }
        Some(_) => Err("there is more after the end of the term".to_owned()),
    }
}

struct Parser {
    tokens: Peekable<IntoIter<Token>>,
    depth: usize,
}

impl Parser {
    fn term(&mut self) -> Result<Term, String> {
        self.depth += 1;
        if self.depth > DEEPEST {
            return Err(format!("it is nested more than {DEEPEST} deep"));
        }
        let mut term = self.application()?;
        if let Some(Token::Symbol(operator)) = self.tokens.next_if(is_infix_constructor) {
            term = Term::Applied(operator, vec![term, self.application()?]);
        }
        self.depth -= 1;
        Ok(term)
    }

    fn application(&mut self) -> Result<Term, String> {
        self.tokens.next_if_eq(&Token::Word("new".to_owned()));
        let head = self.atom()?;
        let Term::Applied(name, mut arguments) = head else { return Ok(head) };
        while self.tokens.peek().is_some_and(starts_atom) {
            arguments.push(self.atom()?);
        }
        if name == "List.of" {
            return Ok(match arguments.pop() {
                Some(Term::Tuple(items)) => Term::List(items),
                item => Term::List(Vec::from_iter(item)),
            });
        }
        Ok(Term::Applied(name, arguments))
    }

    fn atom(&mut self) -> Result<Term, String> {
        match self.tokens.next() {
            Some(Token::Digits(digits)) => Ok(digits.parse().map_or(Term::Opaque(digits), Term::Number)),
            Some(Token::Text(text)) => Ok(Term::Text(text)),
            Some(Token::Letter(letter)) => Ok(Term::Letter(letter)),
            Some(Token::Word(word)) => Ok(match word.as_str() {
                "true" => Term::Truth(true),
                "false" => Term::Truth(false),
                "_" => Term::blank(),
                _ => Term::Applied(word, Vec::new()),
            }),
            Some(Token::Mark('(')) => self.bracketed(),
            Some(Token::Mark('[')) => Ok(Term::List(self.until(']', Parser::term)?)),
            Some(Token::Mark('{')) if matches!(self.tokens.peek(), Some(Token::Word(_))) => {
                Ok(Term::Record(self.until('}', Parser::field)?))
            }
            Some(Token::Mark('{')) => Ok(Term::Store(self.until('}', Parser::entry)?)),
            Some(Token::Mark(mark)) => Err(format!("a term cannot start with `{mark}`")),
            Some(Token::Symbol(symbol)) => Err(format!("a term cannot start with `{symbol}`")),
            None => Err("it ends too soon".to_owned()),
        }
    }

    /// What follows a `(`: a tuple, a term, or an infix constructor that is to be used as a prefix one.
    fn bracketed(&mut self) -> Result<Term, String> {
        if let Some(Token::Symbol(operator)) = self.tokens.next_if(is_infix_constructor) {
            self.expect(&Token::Mark(')'), ")")?;
            return Ok(Term::Applied(operator, Vec::new()));
        }
        let mut parts = self.until(')', Parser::term)?;
        if parts.len() == 1 {
            return Ok(parts.remove(0));
        }
        Ok(Term::Tuple(parts))
    }

    fn field(&mut self) -> Result<(String, Term), String> {
        let Some(Token::Word(name)) = self.tokens.next() else {
            return Err("a record's field needs a name".to_owned());
        };
        self.expect(&Token::Symbol("=".to_owned()), "=")?;
        Ok((name, self.term()?))
    }

    fn entry(&mut self) -> Result<(Term, Term), String> {
        let key = self.term()?;
        self.expect(&Token::Symbol(":".to_owned()), ":")?;
        Ok((key, self.term()?))
    }

    /// Items with `,` or `;` between them, and the bracket that closes them.
    fn until<T>(
        &mut self,
        closer: char,
        item: fn(&mut Parser) -> Result<T, String>,
    ) -> Result<Vec<T>, String> {
        let mut items = Vec::new();
        while self.tokens.next_if_eq(&Token::Mark(closer)).is_none() {
            items.push(item(self)?);
            if self.tokens.next_if(|token| matches!(token, Token::Mark(',' | ';'))).is_none() {
                self.expect(&Token::Mark(closer), &closer.to_string())?;
                break;
            }
        }
        Ok(items)
    }

    fn expect(&mut self, token: &Token, spelling: &str) -> Result<(), String> {
        match self.tokens.next_if_eq(token) {
            Some(_) => Ok(()),
            None => Err(format!("a `{spelling}` is missing")),
        }
    }
}

fn is_infix_constructor(token: &Token) -> bool {
    matches!(token, Token::Symbol(symbol) if symbol.starts_with(':') && symbol.len() > 1)
}

fn starts_atom(token: &Token) -> bool {
    match token {
        Token::Symbol(_) => false,
        Token::Mark(mark) => "([{".contains(*mark),
        _ => true,
    }
}
