//! Standard output, or a file that takes the place of an old one only once it is complete.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, IsTerminal, Write};
#[cfg(unix)]
use std::os::fd::AsFd;
use std::path::{Path, PathBuf};

use flate2::Compression;
use flate2::write::GzEncoder;

use super::draft::Draft;
use super::{progress, signals};
use crate::failure::{Failure, Result, refused};

/// The bytes that are worth a write: a pipe's capacity on Linux.
const CHUNK: usize = 64 << 10;

enum Sink {
    Standard,
    File(File),
    Gzip(GzEncoder<File>),
}

pub(crate) struct Output {
    /// Whole objects that wait to be written.
    pub(crate) text: Vec<u8>,
    name: String,
    sink: Sink,
    /// With none, the sink is a stream or a device, and is written directly.
    draft: Option<Draft>,
    is_terminal: bool,
    has_failed: bool,
}

impl Output {
    pub(crate) fn open(path: Option<&Path>) -> Result<Output> {
        let mut output = Output {
            text: Vec::new(),
            name: path.map_or("standard output".into(), |path| path.display().to_string()),
            sink: Sink::Standard,
            draft: None,
            has_failed: false,
            is_terminal: path.is_none() && io::stdout().is_terminal(),
        };
        if let Some(path) = path {
            let file = output.create(path).map_err(|error| output.failure(error))?;
            output.sink = match path.extension().is_some_and(|extension| extension == "gz") {
                true => Sink::Gzip(GzEncoder::new(file, Compression::fast())),
                false => Sink::File(file),
            };
        }
        Ok(output)
    }

    fn create(&mut self, path: &Path) -> io::Result<File> {
        let destination = match follow_links(path)? {
            Target::Descriptor(path) => return open_descriptor(&path),
            Target::Path(path) => path,
        };
        // Opening it also checks that it may be written.
        let old = match OpenOptions::new().append(true).open(path) {
            Ok(file) if !file.metadata()?.is_file() => return Ok(file),
            Ok(file) => Some(file.metadata()?),
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        let (draft, file) = Draft::create(destination, old)?;
        self.draft = Some(draft);
        Ok(file)
    }

    pub(crate) fn flush_if_full(&mut self) -> Result<()> {
        if self.text.len() >= CHUNK || self.is_terminal { self.flush() } else { Ok(()) }
    }

    pub(crate) fn flush(&mut self) -> Result<()> {
        if self.is_terminal && !self.text.is_empty() {
            progress::clear();
        }
        let written = match &mut self.sink {
            Sink::Standard => {
                io::stdout().write_all(&self.text).and_then(|()| io::stdout().flush())
            }
            Sink::File(file) => file.write_all(&self.text),
            Sink::Gzip(encoder) => encoder.write_all(&self.text),
        };
        self.text.clear();
        self.has_failed |= written.is_err();
        written.map_err(|error| self.failure(error))
    }

    pub(crate) fn has_failed(&self) -> bool {
        self.has_failed
    }

    /// Ends a job. After a failure a stream gets the objects before it, and a file stays as it was.
    pub(crate) fn finish(mut self, result: Result<()>) -> Result<()> {
        signals::exit_if_interrupted();
        if result.is_err() {
            if self.draft.is_none() {
                let _ = self.flush();
            }
            return result;
        }
        self.flush()?;
        self.commit().map_err(|error| self.failure(error))
    }

    fn commit(&mut self) -> io::Result<()> {
        let file = match std::mem::replace(&mut self.sink, Sink::Standard) {
            Sink::Standard => return Ok(()),
            Sink::File(file) => file,
            Sink::Gzip(encoder) => encoder.finish()?,
        };
        self.draft.take().map_or(Ok(()), |draft| draft.commit(file))
    }

    fn failure(&self, error: io::Error) -> Failure {
        match error.kind() {
            ErrorKind::BrokenPipe => Failure::ClosedPipe,
            _ => refused!("{}: cannot write: {error}", self.name),
        }
    }
}

/// Where a path leads.
enum Target {
    /// A file that is already open, such as `/dev/stdout`, or another file of `/proc`.
    Descriptor(PathBuf),
    /// No symbolic link, and perhaps nothing yet.
    Path(PathBuf),
}

/// Follows links one by one, so that a link stays a link even if it leads nowhere yet.
fn follow_links(path: &Path) -> io::Result<Target> {
    /// Linux's limit. Past it, opening the path reports the loop.
    const MAX_LINKS: usize = 40;
    let mut path = std::path::absolute(path)?;
    for _ in 0..=MAX_LINKS {
        let folder = path.parent().and_then(|folder| fs::canonicalize(folder).ok());
        let Some((folder, name)) = folder.zip(path.file_name()) else { break };
        if folder.starts_with("/proc") || folder == Path::new("/dev/fd") {
            return Ok(Target::Descriptor(folder.join(name)));
        }
        let Ok(target) = fs::read_link(&path) else { break };
        path = folder.join(target);
    }
    Ok(Target::Path(path))
}

fn open_descriptor(path: &Path) -> io::Result<File> {
    // A duplicate shares its offset with the shell's other commands, and may also be a socket.
    #[cfg(unix)]
    match fs::canonicalize("/dev/fd").ok().and_then(|own| path.strip_prefix(own).ok()?.to_str()) {
        Some("1") => return Ok(io::stdout().as_fd().try_clone_to_owned()?.into()),
        Some("2") => return Ok(io::stderr().as_fd().try_clone_to_owned()?.into()),
        _ => {}
    }
    OpenOptions::new().append(true).open(path)
}
