//! The command's readers with `--columns`. What they accept is an object of the family's shape.

#![no_main]

use treerank::definition::TABLE;
use treerank_fuzz::readers::explained;

const COLUMNS: [&str; 8] = ["1", "3", "psi", "2,1", "2,3", "parent,id", "0,1", "3,1,2"];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&choice, file)) = bytes.split_first() else { return };
    let choice = usize::from(choice);
    let (columns, row) = (COLUMNS[choice % 8], &TABLE[choice / 8 % TABLE.len()]);
    let objects = explained(treerank_cli::read_columns(file, columns, row.name));
    for array in objects.iter().flat_map(|objects| &objects.arrays) {
        row.shape.check(array).unwrap();
    }
});
