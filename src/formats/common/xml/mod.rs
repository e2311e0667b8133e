//! Streams XML as small trees, so that a file never has to fit in memory.

mod attributes;

use std::io::{self, BufRead, BufReader, Read};
use std::ops::Range;

use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::diagnostics::{Error, Result};

/// Real files nest about twelve deep.
const MAX_DEPTH: usize = 64;

/// One element and, once completed, all that is inside it.
#[derive(Default)]
pub struct Tree {
    text: String,
    nodes: Vec<Node>,
    attributes: Vec<(Range<u32>, Range<u32>)>,
}

struct Node {
    name: Range<u32>,
    attributes: Range<u32>,
    /// What is written between its tags, if the stream keeps that.
    text: Range<u32>,
    /// One past the last descendant.
    end: u32,
    line: u32,
}

impl Tree {
    pub fn root(&self) -> Element<'_> {
        Element { tree: self, index: 0 }
    }

    fn store(&mut self, text: &str) -> Range<u32> {
        let start = self.text.len() as u32;
        self.text.push_str(text);
        start..self.text.len() as u32
    }

    fn slice(&self, range: &Range<u32>) -> &str {
        &self.text[range.start as usize..range.end as usize]
    }

    fn add(&mut self, tag: &BytesStart<'_>, line: usize) -> Result<(), quick_xml::Error> {
        let (name, first) = (self.store(tag.local_name().into_inner()), self.attributes.len() as u32);
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute?;
            let key = self.store(attribute.key.0);
            // Exporters leave ampersands in part names bare; such a value is taken as it stands.
            let plain = attribute.value.contains('&').then(|| attribute.normalized_value(XmlVersion::Implicit1_0).ok());
            let value = self.store(plain.flatten().as_deref().unwrap_or(&attribute.value));
            self.attributes.push((key, value));
        }
        let attributes = first..self.attributes.len() as u32;
        self.nodes.push(Node { name, attributes, text: 0..0, end: self.nodes.len() as u32 + 1, line: line as u32 });
        Ok(())
    }

    /// Adds to the text of the element that was opened last.
    fn write(&mut self, text: &str) {
        let added = self.store(text);
        if let Some(node) = self.nodes.last_mut() {
            node.text = if node.text.is_empty() { added } else { node.text.start..added.end };
        }
    }
}

#[derive(Clone, Copy)]
pub struct Element<'a> {
    tree: &'a Tree,
    index: u32,
}

impl<'a> Element<'a> {
    fn node(self) -> &'a Node {
        &self.tree.nodes[self.index as usize]
    }

    pub fn name(self) -> &'a str {
        self.tree.slice(&self.node().name)
    }

    pub fn line(self) -> usize {
        self.node().line as usize
    }

    /// It tells one element of a tree from all others.
    pub fn number_in_file(self) -> usize {
        self.index as usize
    }

    pub fn text(self) -> &'a str {
        self.tree.slice(&self.node().text)
    }

    pub fn attributes(self) -> impl Iterator<Item = (&'a str, &'a str)> {
        let Range { start, end } = self.node().attributes;
        let pairs = self.tree.attributes[start as usize..end as usize].iter();
        pairs.map(move |(key, value)| (self.tree.slice(key), self.tree.slice(value)))
    }

    /// An attribute, unless it is absent or empty.
    pub fn get(self, name: &str) -> Option<&'a str> {
        self.attributes()
            .find(|(key, _)| key.eq_ignore_ascii_case(name))
            .map(|(_, value)| value)
            .filter(|v| !v.is_empty())
    }

    pub fn children(self) -> impl Iterator<Item = Element<'a>> {
        let (tree, end) = (self.tree, self.node().end);
        let at = move |index: u32| (index < end).then_some(Element { tree, index });
        std::iter::successors(at(self.index + 1), move |child| at(child.node().end))
    }

    pub fn all(self, name: &'a str) -> impl Iterator<Item = Element<'a>> {
        self.children().filter(move |child| child.name() == name)
    }

    pub fn child(self, name: &str) -> Option<Element<'a>> {
        self.children().find(|child| child.name() == name)
    }

    pub fn descendants(self) -> impl Iterator<Item = Element<'a>> {
        (self.index + 1..self.node().end).map(move |index| Element { tree: self.tree, index })
    }

    pub fn error(self, cause: impl std::fmt::Display) -> Error {
        Error::new(format_args!("<{}> {cause}", self.name())).at_line(self.line())
    }
}

enum Token {
    Opened,
    Closed,
    End,
}

/// Counts the lines that the parser has passed.
pub struct Lines<R> {
    text: BufReader<R>,
    /// That of the next byte.
    pub line: usize,
}

impl<R: Read> Read for Lines<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.text.read(buffer)
    }
}

impl<R: Read> BufRead for Lines<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.text.fill_buf()
    }

    fn consume(&mut self, count: usize) {
        self.line += memchr::memchr_iter(b'\n', &self.text.buffer()[..count]).count();
        self.text.consume(count);
    }
}

/// The encoding that the beginning of a file declares.
pub fn declared_encoding(head: &str) -> Option<&str> {
    let declaration = head.strip_prefix("<?xml")?.split_once("?>")?.0;
    declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)
}

pub struct Stream<R> {
    reader: Reader<Lines<R>>,
    buffer: Vec<u8>,
    /// The element just opened was written `<Name/>`.
    closing: bool,
    depth: usize,
    /// The elements of this name keep their text.
    worded: Option<&'static str>,
    is_in_worded: bool,
}

impl<R: Read> Stream<R> {
    pub fn new(text: R) -> Self {
        let text = Lines { text: BufReader::with_capacity(1 << 16, text), line: 1 };
        let mut reader = Reader::from_reader(text);
        reader.config_mut().allow_dangling_amp = true;
        Self { reader, buffer: Vec::new(), closing: false, depth: 0, worded: None, is_in_worded: false }
    }

    pub fn keeping_text_of(self, name: &'static str) -> Self {
        Self { worded: Some(name), ..self }
    }

    /// Opens the next child of the element that is open, into `tree`. False once that element has ended.
    pub fn open(&mut self, tree: &mut Tree) -> Result<bool> {
        tree.text.clear();
        tree.nodes.clear();
        tree.attributes.clear();
        Ok(matches!(self.token(tree)?, Token::Opened))
    }

    /// Reads the element just opened to its end.
    pub fn complete(&mut self, tree: &mut Tree) -> Result<()> {
        let (mut open, mut count) = ([0; MAX_DEPTH], 1);
        while count > 0 {
            if let Token::Opened = self.token(tree)? {
                open[count] = tree.nodes.len() - 1;
                count += 1;
            } else {
                count -= 1;
                tree.nodes[open[count]].end = tree.nodes.len() as u32;
            }
        }
        Ok(())
    }

    /// [`Stream::open`] and [`Stream::complete`].
    pub fn next(&mut self, tree: &mut Tree) -> Result<bool> {
        let found = self.open(tree)?;
        if found {
            self.complete(tree)?;
        }
        Ok(found)
    }

    /// The text after the root element.
    pub fn into_rest(self) -> Lines<R> {
        self.reader.into_inner()
    }

    fn token(&mut self, tree: &mut Tree) -> Result<Token> {
        if std::mem::take(&mut self.closing) {
            self.depth -= 1;
            return Ok(Token::Closed);
        }
        loop {
            self.buffer.clear();
            let line = self.reader.get_ref().line;
            let event = self.reader.read_event_into(&mut self.buffer).map_err(|error| malformed(&error, line))?;
            match &event {
                Event::Start(tag) | Event::Empty(tag) => {
                    self.closing = matches!(event, Event::Empty(_));
                    self.is_in_worded = !self.closing && self.worded == Some(tag.local_name().into_inner());
                    self.depth += 1;
                    if self.depth >= MAX_DEPTH {
                        return Err(Error::new(format_args!("elements nest more than {MAX_DEPTH} deep")).at_line(line));
                    }
                    tree.add(tag, line).map_err(|error| malformed(&error, line))?;
                    return Ok(Token::Opened);
                }
                Event::Text(text) if self.is_in_worded => tree.write(text),
                Event::CData(text) if self.is_in_worded => tree.write(text),
                Event::GeneralRef(name) if self.is_in_worded => {
                    let reference = format!("&{};", &**name);
                    tree.write(&unescape(&reference).unwrap_or(reference.as_str().into()));
                }
                Event::End(_) => {
                    self.is_in_worded = false;
                    self.depth -= 1;
                    return Ok(Token::Closed);
                }
                Event::DocType(text) if text.contains("<!ENTITY") => {
                    return Err(Error::new("the file defines XML entities, which no CAD tool does")
                        .at_line(line)
                        .help("export the design again"));
                }
                Event::Eof if self.depth > 0 => return Err(truncated(line)),
                Event::Eof => return Ok(Token::End),
                _ => {}
            }
        }
    }
}

fn truncated(line: usize) -> Error {
    Error::new("the file ends in the middle of the design: it is truncated")
        .at_line(line)
        .help("copy or export it again")
}

fn malformed(error: &quick_xml::Error, line: usize) -> Error {
    match error {
        quick_xml::Error::Io(error) => Error::new(format_args!("cannot read the file: {error}")).at_line(line),
        quick_xml::Error::Syntax(error) if error.to_string().contains("end of input") => truncated(line),
        _ => Error::new(format_args!("the XML is damaged: {error}")).at_line(line).help("export the design again"),
    }
}
