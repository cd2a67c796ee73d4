//! Arrays of labels, as several kinds read, write and list them.

#[inline(always)]
pub(crate) fn read_labels(object: &[i32], labels: &mut [u32]) {
    labels.iter_mut().zip(object).for_each(|(label, &entry)| *label = entry as u32);
}

/// `Stepper::list` for a cursor that begins with the object's labels. `step` returns false at the end.
#[inline(always)]
pub(crate) fn list_by_steps(
    cursor: &mut [u32],
    objects: &mut [i32],
    rows: usize,
    step: impl Fn(&mut [u32]) -> bool,
) -> Option<usize> {
    let length = objects.len() / rows;
    (1..=rows).find(|row| {
        write_labels(cursor, &mut objects[(row - 1) * length..][..length]);
        !step(cursor)
    })
}

#[inline(always)]
pub(crate) fn write_labels(labels: &[u32], object: &mut [i32]) {
    object.iter_mut().zip(labels).for_each(|(entry, &label)| *entry = label as i32);
}
