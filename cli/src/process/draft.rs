//! The temporary file that holds the output of `-o` until it is complete.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::TempPath;

/// The draft's path, where the thread that takes signals can remove it. That thread waits while
/// this is locked, so no signal ends the process halfway through a change to the destination.
static PATH: Mutex<Option<TempPath>> = Mutex::new(None);

pub(super) fn lock() -> MutexGuard<'static, Option<TempPath>> {
    PATH.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) struct Draft {
    destination: PathBuf,
    /// Whether renaming the draft would keep the old file's owner and hard links.
    may_rename: bool,
}

impl Draft {
    /// Creates the draft beside `destination`, which is no symbolic link. `old` describes the file
    /// that is there, if one is.
    pub(super) fn create(
        destination: PathBuf,
        old: Option<fs::Metadata>,
    ) -> io::Result<(Draft, File)> {
        let folder = destination.parent().unwrap_or(Path::new("."));
        let create =
            |path: &Path| OpenOptions::new().read(true).write(true).create_new(true).open(path);
        let mut slot = lock();
        let (file, path) =
            match tempfile::Builder::new().prefix(".treerank-").make_in(folder, create) {
                Ok(draft) => draft.into_parts(),
                // The file may be writable though its folder is not.
                Err(error) if old.is_some() => {
                    let file = tempfile::tempfile().map_err(|_| error)?;
                    return Ok((Draft { destination, may_rename: false }, file));
                }
                Err(error) => return Err(error),
            };
        let may_rename = old.is_none_or(|old| {
            copy_ownership(&old, &file) && file.set_permissions(old.permissions()).is_ok()
        });
        // A draft that will be copied needs no name, and without one nobody else can open it.
        *slot = may_rename.then_some(path);
        Ok((Draft { destination, may_rename }, file))
    }

    /// Makes the contents of the draft's `file` those of the destination.
    pub(super) fn commit(self, mut file: File) -> io::Result<()> {
        // Some file systems report a full disk only now.
        file.sync_all()?;
        let mut slot = lock();
        if self.may_rename
            && let Some(path) = slot.take()
        {
            match path.persist(&self.destination) {
                Ok(()) => return Ok(()),
                // A file that is mounted into a container, for one, can only be overwritten.
                Err(_) if self.destination.is_file() => {}
                Err(failed) => return Err(failed.error),
            }
        }
        overwrite(&mut file, &mut OpenOptions::new().write(true).open(&self.destination)?)
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        lock().take();
    }
}

/// Copies the part past the old end first, so that a full disk leaves the old contents whole.
fn overwrite(new: &mut File, old: &mut File) -> io::Result<()> {
    let (old_size, new_size) = (old.metadata()?.len(), new.metadata()?.len());
    let mut copy = |old: &mut File, start: u64, end: u64| {
        new.seek(SeekFrom::Start(start))?;
        old.seek(SeekFrom::Start(start))?;
        io::copy(&mut (&*new).take(end.saturating_sub(start)), old)?;
        old.sync_all()
    };
    copy(old, old_size, new_size).inspect_err(|_| _ = old.set_len(old_size))?;
    copy(old, 0, old_size.min(new_size))?;
    old.set_len(new_size)
}

/// Gives `file` the owner and group of `old`, and returns whether it can then take its place.
#[cfg(unix)]
fn copy_ownership(old: &fs::Metadata, file: &File) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};

    let is_same = file.metadata().is_ok_and(|new| (new.uid(), new.gid()) == (old.uid(), old.gid()));
    old.nlink() <= 1 && (is_same || fchown(file, Some(old.uid()), Some(old.gid())).is_ok())
}

#[cfg(not(unix))]
fn copy_ownership(_: &fs::Metadata, _: &File) -> bool {
    true
}
