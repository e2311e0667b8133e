//! The grammar of Altium's queries, in which rules state their scope.

use std::iter::Peekable;
use std::sync::LazyLock;

use regex_lite::Regex;

use super::terms::{Call, Vocabulary};
use crate::board::{Comparison, Condition};

const MAX_DEPTH: usize = 64;
/// From the loosest to the tightest, each with whether it needs all of its parts.
const JOINTS: [(&str, bool); 4] = [("||", false), ("&&", true), ("or", false), ("and", true)];
const COMPARISONS: [(&str, Comparison); 6] = [
    ("=", Comparison::Equal),
    ("<>", Comparison::Unequal),
    ("<", Comparison::Less),
    ("<=", Comparison::AtMost),
    (">", Comparison::Greater),
    (">=", Comparison::AtLeast),
];

/// What cannot be parsed is unknown as a whole.
pub fn parse(query: &str, vocabulary: &Vocabulary) -> Condition {
    static TOKEN: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r#"'[^']*'|"[^"]*"|[\w.]+|<=|>=|<>|&&|\|\||\S"#).expect("a valid pattern"));
    let tokens = TOKEN.find_iter(query).map(|token| token.as_str()).peekable();
    let mut parser = Parser { tokens, vocabulary };
    let condition = parser.joined(0, 0).filter(|_| parser.tokens.peek().is_none());
    condition.unwrap_or(Condition::Unknown)
}

struct Parser<'a, Tokens: Iterator<Item = &'a str>> {
    tokens: Peekable<Tokens>,
    vocabulary: &'a Vocabulary<'a>,
}

impl<'a, Tokens: Iterator<Item = &'a str>> Parser<'a, Tokens> {
    fn accept(&mut self, word: &str) -> bool {
        self.tokens.next_if(|token| token.eq_ignore_ascii_case(word)).is_some()
    }

    fn joined(&mut self, level: usize, depth: usize) -> Option<Condition> {
        let Some(&(joint, needs_all)) = JOINTS.get(level) else { return self.single(depth) };
        let mut parts = vec![self.joined(level + 1, depth)?];
        while self.accept(joint) {
            parts.push(self.joined(level + 1, depth)?);
        }
        match parts.len() {
            1 => parts.pop(),
            _ if needs_all => Some(Condition::All(parts)),
            _ => Some(Condition::Any(parts)),
        }
    }

    fn single(&mut self, depth: usize) -> Option<Condition> {
        if depth > MAX_DEPTH {
            return None;
        }
        if self.accept("not") {
            return Some(Condition::Not(self.single(depth + 1)?.into()));
        }
        if self.accept("(") {
            return self.joined(0, depth + 1).filter(|_| self.accept(")"));
        }
        let call = self.call()?;
        match COMPARISONS.into_iter().find(|(sign, _)| self.accept(sign)) {
            Some((_, comparison)) => Some(self.vocabulary.comparison(&call, comparison, unquoted(self.tokens.next()?))),
            None => Some(self.vocabulary.test(&call)),
        }
    }

    fn call(&mut self) -> Option<Call<'a>> {
        let mut call = Call { word: self.tokens.next()?.to_ascii_lowercase(), arguments: Vec::new() };
        if self.accept("(") {
            while !self.accept(")") {
                call.arguments.push(unquoted(self.tokens.next().filter(|&token| token != "(")?));
                self.accept(",");
            }
        }
        Some(call)
    }
}

fn unquoted(token: &str) -> &str {
    token.trim_matches(['\'', '"'])
}
