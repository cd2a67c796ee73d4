//! A file or standard input, which knows its name and how much of it has been read.

use std::cell::Cell;
use std::fs::File;
use std::io::{self, IsTerminal, Read, Seek};
use std::path::Path;
use std::rc::Rc;

use super::progress::say;
use crate::arguments::Options;
use crate::failure::{Failure, Result, refused, require};
use crate::read::Text;
use crate::warnings::Warnings;

pub(crate) struct Input {
    name: String,
    /// With none, it is standard input.
    file: Option<File>,
    /// The bytes of a regular file.
    size: Option<u64>,
    read: Rc<Cell<u64>>,
}

struct Counted(Box<dyn Read>, Rc<Cell<u64>>);

impl Read for Counted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|&bytes| self.1.set(self.1.get() + bytes as u64))
    }
}

/// Warnings on standard error, each after `prefix`, or with `--strict` errors.
pub(crate) fn warnings(options: &Options, prefix: String) -> Warnings {
    let is_strict = options.is_strict;
    Warnings::new(&options.accepted, move |warning| {
        require!(!is_strict, "{warning}");
        say(format_args!("warning: {prefix}{warning}"));
        Ok(())
    })
}

impl Input {
    pub(crate) fn open(path: Option<&Path>) -> Result<Input> {
        let path = path.filter(|path| path.as_os_str() != "-");
        let name = path.map_or("standard input".into(), |path| path.display().to_string());
        let file = path.map(File::open).transpose();
        let file = file.map_err(|error| refused!("{name}: cannot open: {error}"))?;
        if file.is_none() && io::stdin().is_terminal() {
            say("reading from the terminal; Ctrl-D ends the input, and -i reads a file");
        }
        let facts = file.as_ref().and_then(|file| file.metadata().ok());
        let size = facts.filter(|facts| facts.is_file()).map(|facts| facts.len());
        Ok(Input { name, file, size, read: Rc::default() })
    }

    fn source(&self) -> io::Result<Box<dyn Read>> {
        let Some(mut file) = self.file.as_ref() else { return Ok(Box::new(io::stdin())) };
        if self.read.replace(0) > 0 {
            file.rewind()?;
        }
        Ok(Box::new(file.try_clone()?))
    }

    /// The text from its start. A second call needs [`make_rereadable`](Self::make_rereadable).
    pub(crate) fn text(&self, options: &Options) -> Result<Text<'static>> {
        let source =
            self.source().map_err(|error| refused!("{}: cannot read: {error}", self.name))?;
        let text = Text::new(Counted(source, Rc::clone(&self.read)), options.encoding);
        let mut text = text.map_err(|failure| self.blame(failure))?;
        text.warnings = warnings(options, format!("{}: ", self.name));
        Ok(text)
    }

    /// Copies a pipe into a temporary file.
    pub(crate) fn make_rereadable(&mut self) -> Result<()> {
        let copy = || -> io::Result<(File, u64)> {
            let mut file = tempfile::tempfile()?;
            let size = io::copy(&mut self.source()?, &mut file)?;
            file.rewind().map(|()| (file, size))
        };
        if self.size.is_none() {
            let (file, size) = copy().map_err(|error| {
                refused!("{}: cannot copy it to a temporary file: {error}", self.name)
            })?;
            (self.file, self.size) = (Some(file), Some(size));
        }
        Ok(())
    }

    /// Reads a whole file with `read`.
    pub(crate) fn read<T>(
        path: &Path,
        options: &Options,
        read: impl FnOnce(Text<'static>) -> Result<T>,
    ) -> Result<T> {
        let input = Input::open(Some(path))?;
        read(input.text(options)?).map_err(|failure| input.blame(failure))
    }

    pub(crate) fn blame(&self, failure: Failure) -> Failure {
        failure.at(&self.name)
    }

    pub(crate) fn tell_notes(&self, text: &mut Text) {
        text.notes.drain(..).for_each(|note| say(format_args!("{}: {note}", self.name)));
    }

    /// The part of the file that `text` has used, if its size is known.
    pub(crate) fn fraction(&self, text: &Text) -> Option<f64> {
        self.size.map(|size| self.read.get() as f64 / size.max(1) as f64 * text.fraction_used())
    }
}
