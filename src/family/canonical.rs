//! The canonical form of an object: the one spelling that unranking writes.

use super::Family;
use crate::error::Result;
use crate::work::{Work, memory};

/// Writing an object this long can take tens of milliseconds, so it too must heed a cancel.
const LONG_OBJECT: usize = 1 << 20;

impl Family {
    /// What unranking the rank of `object` would write. Two arrays are the same member exactly if
    /// their canonical forms are equal. This takes about linear time, with no count and no table.
    ///
    /// ```
    /// let family = treerank::Family::trees(3)?;
    /// assert_eq!(family.canonical(&[1, 2, -1])?, [-1, 0, 1]);
    /// # Ok::<(), treerank::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`check`](Self::check).
    pub fn canonical(&self, object: &[i32]) -> Result<Vec<i32>> {
        let kind = self.kind_of(object)?;
        let mut canonical = memory::filled(object.len(), 0)?;
        self.watched(2.0 * self.pass_time(), |work| {
            self.with_state(kind, work, |state| {
                kind.read(object, state, work)?;
                kind.write(state, &mut canonical, work)
            })
        })?;
        Ok(canonical)
    }

    /// [`canonical`](Self::canonical) in place. A failure leaves `object` as it was.
    pub fn canonicalize(&self, object: &mut [i32]) -> Result<()> {
        self.write_canonical(None, object)
    }

    /// Writes to `out` the canonical form of `object`, or else that of `out` itself.
    pub(crate) fn write_canonical(&self, object: Option<&[i32]>, out: &mut [i32]) -> Result<()> {
        // The last report can cancel the call too, so it comes before the output is touched.
        if self.report.is_some() && self.length() >= LONG_OBJECT {
            let canonical = self.canonical(object.unwrap_or(out))?;
            out.copy_from_slice(&canonical);
            return Ok(());
        }
        let kind = self.kind_of(object.unwrap_or(out))?;
        self.shared.states.with(|state| {
            self.watched(self.pass_time(), |work| kind.read(object.unwrap_or(out), state, work))?;
            kind.write(state, out, Work::unwatched(self.threads))
        })
    }
}
