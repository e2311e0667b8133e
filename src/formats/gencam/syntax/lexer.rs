//! Splits the text into section keywords and statements (sections 3.2 to 3.4).

use std::rc::Rc;

use super::statement::{Source, Statement, Value};
use crate::diagnostics::{Error, Result};

const MAX_PARAMETERS: usize = 10_000;

pub enum Token<'a> {
    /// Without its dollar sign.
    Section(&'a str),
    /// The statement has no keyword yet, since only its section knows which are valid.
    Statement { keyword: &'a str, statement: Statement, indent: usize },
}

pub struct Lexer<'a> {
    text: &'a str,
    position: usize,
    line: usize,
    line_start: usize,
    source: Rc<Source>,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, source: Rc<Source>) -> Self {
        Self { text, position: 0, line: 1, line_start: 0, source }
    }

    pub fn line(&self) -> usize {
        self.line
    }

    pub fn next(&mut self) -> Result<Option<Token<'a>>> {
        while self.take(b';') {}
        if self.peek().is_none() {
            return Ok(None);
        }
        let before = &self.text.as_bytes()[self.line_start..self.position];
        let (line, indent) = (self.line, if before.iter().all(|&byte| byte <= b' ') { before.len() } else { 0 });
        let keyword = self.word();
        if let Some(name) = keyword.strip_prefix('$') {
            return Ok(Some(Token::Section(name)));
        }
        if keyword.is_empty() || !self.take(b':') {
            let found = if keyword.is_empty() { self.ahead() } else { keyword.chars().take(40).collect() };
            let cause = format!("\"{found}\" begins no statement");
            return Err(Error::new(cause).at_line(line).help("a statement is KEYWORD: parameters;"));
        }
        let values = self.parameters(keyword, line)?;
        Ok(Some(Token::Statement { keyword, statement: Statement::new(values, line, self.source.clone()), indent }))
    }

    fn parameters(&mut self, keyword: &str, line: usize) -> Result<Box<[Value]>> {
        let mut values = Vec::with_capacity(2);
        while values.len() < MAX_PARAMETERS {
            values.push(self.value()?);
            if self.take(b';') {
                while values.pop_if(|value| *value == Value::Omitted).is_some() {}
                return Ok(values.into());
            }
            if !self.take(b',') {
                let found = match self.peek() {
                    Some(_) => format!("\"{}\" follows on line {}", self.ahead(), self.line),
                    None => "the file is cut short".to_owned(),
                };
                let cause =
                    format!("{keyword} lacks a comma or its semicolon after parameter {}: {found}", values.len());
                return Err(Error::new(cause).at_line(line));
            }
        }
        Err(Error::new(format_args!("{keyword} has more than {MAX_PARAMETERS} parameters")).at_line(line))
    }

    fn value(&mut self) -> Result<Value> {
        Ok(if self.take(b'"') {
            Value::Text(self.string()?.into())
        } else if self.take(b'(') {
            let line = self.line;
            self.point().ok_or_else(|| {
                Error::new("a coordinate pair is not two numbers in brackets")
                    .at_line(line)
                    .help("write it as (1.5, -2), with decimal points")
            })?
        } else {
            match self.word() {
                "" => Value::Omitted,
                word => Value::Bare(word.into()),
            }
        })
    }

    fn point(&mut self) -> Option<Value> {
        let mut number =
            |then: u8| self.word().parse::<f64>().ok().filter(|value| value.is_finite() && self.take(then));
        Some(Value::Point(number(b',')?, number(b')')?))
    }

    /// A line break in a string, with the indentation after it, stands for one space.
    fn string(&mut self) -> Result<String> {
        let (line, mut string) = (self.line, String::new());
        loop {
            let rest = &self.text[self.position..];
            let end = memchr::memchr3(b'"', b'\n', b'\r', rest.as_bytes())
                .ok_or_else(|| Error::new("a string has no closing quote").at_line(line))?;
            self.position += end;
            if rest.as_bytes()[end] != b'"' {
                string.extend([rest[..end].trim_end(), " "]);
                self.peek();
            } else if rest[end..].starts_with("\"\"") {
                string.push_str(&rest[..=end]);
                self.position += 2;
            } else {
                self.position += 1;
                return Ok(string + &rest[..end]);
            }
        }
    }

    fn word(&mut self) -> &'a str {
        self.peek();
        let rest = &self.text[self.position..];
        let ends = |byte: u8| byte <= b' ' || matches!(byte, b',' | b';' | b':' | b'(' | b')' | b'"');
        let length = rest.bytes().position(ends).unwrap_or(rest.len());
        self.position += length;
        &rest[..length]
    }

    fn take(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.position += usize::from(found);
        found
    }

    /// The next byte after any blanks and control characters.
    fn peek(&mut self) -> Option<u8> {
        let bytes = self.text.as_bytes();
        loop {
            let byte = *bytes.get(self.position)?;
            if byte > b' ' {
                return Some(byte);
            }
            self.position += 1;
            if byte == b'\n' || (byte == b'\r' && bytes.get(self.position) != Some(&b'\n')) {
                (self.line, self.line_start) = (self.line + 1, self.position);
            }
        }
    }

    fn ahead(&self) -> String {
        self.text[self.position..].chars().take_while(|character| !character.is_control()).take(24).collect()
    }
}
