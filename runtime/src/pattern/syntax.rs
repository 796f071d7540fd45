//! The grammar of XML Schema Part 2, appendix F. No `regex` dialect is a superset of it.

use regex_syntax::hir::{Class, ClassUnicode, Hir, Repetition};

use super::{PatternError, classes};

const LONGEST: usize = 100_000;
const DEEPEST: usize = 50;

pub(super) fn parse(source: &str) -> Result<Hir, PatternError> {
    if source.len() > LONGEST {
        return Err(PatternError(format!("a pattern may have at most {LONGEST} bytes")));
    }
    let mut parser = Parser { source, rest: source, depth: 0 };
    let hir = parser.branches()?;
    if parser.rest.is_empty() { Ok(hir) } else { Err(parser.error("`)` closes no group")) }
}

struct Parser<'a> {
    source: &'a str,
    rest: &'a str,
    depth: usize,
}

enum Escape {
    Character(char),
    Class(ClassUnicode),
}

impl Parser<'_> {
    fn error(&self, cause: &str) -> PatternError {
        let read = self.source[..self.source.len() - self.rest.len()].chars().count();
        PatternError(format!("{cause}, near character {} of the pattern", read.max(1)))
    }

    fn next(&mut self) -> Option<char> {
        let next = self.rest.chars().next()?;
        self.rest = &self.rest[next.len_utf8()..];
        Some(next)
    }

    fn take(&mut self, expected: &str) -> bool {
        self.rest.strip_prefix(expected).map(|rest| self.rest = rest).is_some()
    }

    fn nested<T>(
        &mut self,
        read: fn(&mut Self) -> Result<T, PatternError>,
    ) -> Result<T, PatternError> {
        self.depth += 1;
        if self.depth > DEEPEST {
            return Err(self.error(&format!("groups nest more than {DEEPEST} deep")));
        }
        let inner = read(self)?;
        self.depth -= 1;
        Ok(inner)
    }

    fn branches(&mut self) -> Result<Hir, PatternError> {
        let mut branches = Vec::new();
        loop {
            let mut pieces = Vec::new();
            while !self.rest.is_empty() && !self.rest.starts_with(['|', ')']) {
                let atom = self.atom()?;
                pieces.push(self.quantified(atom)?);
            }
            branches.push(Hir::concat(pieces));
            if !self.take("|") {
                return Ok(Hir::alternation(branches));
            }
        }
    }

    fn atom(&mut self) -> Result<Hir, PatternError> {
        let class = match self.next().unwrap_or_default() {
            '(' => {
                let group = self.nested(Self::branches)?;
                return if self.take(")") {
                    Ok(group)
                } else {
                    Err(self.error("`(` is not closed"))
                };
            }
            '[' => self.nested(Self::class)?,
            '.' => classes::complement(classes::of(&[('\n', '\n'), ('\r', '\r')])),
            '\\' => match self.escape()? {
                Escape::Character(character) => classes::of(&[(character, character)]),
                Escape::Class(class) => class,
            },
            sign @ ('?' | '*' | '+' | '{' | '}' | ']') => {
                return Err(
                    self.error(&format!("`{sign}` is out of place; `\\{sign}` matches one"))
                );
            }
            character => classes::of(&[(character, character)]),
        };
        Ok(Hir::class(Class::Unicode(class)))
    }

    fn quantified(&mut self, atom: Hir) -> Result<Hir, PatternError> {
        let (min, max) = if self.take("?") {
            (0, Some(1))
        } else if self.take("*") {
            (0, None)
        } else if self.take("+") {
            (1, None)
        } else if self.take("{") {
            self.counts().ok_or_else(|| self.error("a count is {n}, {n,} or {n,m} with n ≤ m"))?
        } else {
            return Ok(atom);
        };
        Ok(Hir::repetition(Repetition { min, max, greedy: true, sub: Box::new(atom) }))
    }

    fn counts(&mut self) -> Option<(u32, Option<u32>)> {
        let (counts, rest) = self.rest.split_once('}')?;
        self.rest = rest;
        let number = |text: &str| text.parse::<u32>().ok().filter(|_| !text.starts_with('+'));
        let (min, max) = counts.split_once(',').unwrap_or((counts, counts));
        let min = number(min)?;
        let max = if max.is_empty() { None } else { Some(number(max).filter(|max| *max >= min)?) };
        Some((min, max))
    }

    /// Reads past the closing `]`.
    fn class(&mut self) -> Result<ClassUnicode, PatternError> {
        let negated = self.take("^");
        let mut class = self.range(true)?;
        while !self.rest.starts_with(']') && !self.rest.starts_with("-[") {
            class.union(&self.range(false)?);
        }
        if negated {
            class.negate();
        }
        if self.take("-[") {
            class.difference(&self.nested(Self::class)?);
        }
        if self.take("]") { Ok(class) } else { Err(self.error("a subtraction must end its class")) }
    }

    fn range(&mut self, is_first: bool) -> Result<ClassUnicode, PatternError> {
        if self.take("-") {
            if is_first || self.at_class_end() {
                return Ok(classes::of(&[('-', '-')]));
            }
            return Err(self.error("`-` must be first, last or written `\\-`"));
        }
        let first = match self.class_member()? {
            Escape::Character(first) => first,
            Escape::Class(class) => return Ok(class),
        };
        let is_range =
            self.rest.strip_prefix('-').is_some_and(|rest| !rest.starts_with([']', '[', '-']));
        if !is_range {
            return Ok(classes::of(&[(first, first)]));
        }
        self.next();
        match self.class_member()? {
            Escape::Character(last) if first <= last => Ok(classes::of(&[(first, last)])),
            _ => Err(self.error("a range goes from one character up to another")),
        }
    }

    fn at_class_end(&self) -> bool {
        self.rest.starts_with(']') || self.rest.starts_with("-[")
    }

    fn class_member(&mut self) -> Result<Escape, PatternError> {
        match self.next() {
            Some('\\') => self.escape(),
            Some('[' | ']') => Err(self.error("a bracket in a class needs a `\\`")),
            Some(character) => Ok(Escape::Character(character)),
            None => Err(self.error("`[` is not closed")),
        }
    }

    fn escape(&mut self) -> Result<Escape, PatternError> {
        let letter = self.next().ok_or_else(|| self.error("`\\` ends the pattern"))?;
        Ok(match letter {
            'n' => Escape::Character('\n'),
            'r' => Escape::Character('\r'),
            't' => Escape::Character('\t'),
            _ if r"\|.?*+(){}-[]^".contains(letter) => Escape::Character(letter),
            'p' => Escape::Class(self.property()?),
            'P' => Escape::Class(classes::complement(self.property()?)),
            _ => Escape::Class(
                classes::escape(letter)
                    .ok_or_else(|| self.error(&format!("XML Schema has no escape `\\{letter}`")))?,
            ),
        })
    }

    fn property(&mut self) -> Result<ClassUnicode, PatternError> {
        let braced = self.rest.strip_prefix('{').and_then(|rest| rest.split_once('}'));
        let (name, rest) = braced.ok_or_else(|| self.error("`\\p` needs a name in braces"))?;
        self.rest = rest;
        classes::property(name)
            .ok_or_else(|| self.error(&format!("`{name}` is not a supported category or block")))
    }
}
