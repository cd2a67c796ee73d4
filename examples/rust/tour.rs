//! The snippets of docs/rust.md. `make test` runs them.

use num_bigint::BigUint;
use treerank::{ErrorKind, Family, newick};

fn main() -> treerank::Result<()> {
    let family = Family::open("trees n=9 leaf_count=5")?;
    let tree = family.unrank(600_000u32)?;
    assert_eq!(tree, [-1, 5, 3, 5, 7, 7, 4, 0, 5]);
    assert_eq!(family.rank(&tree)?.to_u64(), Some(600_000));

    let large = Family::open("trees n=100 leaf_count=37")?;
    let middle = BigUint::from(large.count()?) / 2u32;
    let tree = large.unrank(&middle)?;
    assert_eq!(BigUint::from(large.rank(&tree)?), middle);

    let (mut cursor, mut listed) = (family.cursor(family.shard(3, 64)?)?, 0);
    let mut trees = vec![0; 256 * family.length()];
    while let rows @ 1.. = cursor.fill(&mut trees, 256)? {
        listed += rows;
    }
    assert_eq!(listed, 16_538);

    let tree = large.sampler(/* seed */ 1, /* stream */ 0)?.draw()?;
    large.check(&tree)?;

    let shapes = Family::open("unlabelled_trees n=4")?;
    assert_eq!(shapes.canonical(&[-1, 0, 1, 2])?, shapes.canonical(&[2, -1, 1, 1])?);

    let (tree, names) = newick::read_phylogeny("((Pan,Homo),(Pongo,Gorilla));")?;
    let apes = Family::rooted_phylogenies(names.len(), /* binary */ true)?;
    let next = apes.unrank(apes.rank(&tree)? + 1u32)?;
    let text = newick::write_phylogeny(&next, /* rooted */ true, Some(&names))?;
    assert_eq!(text, "(Gorilla,((Homo,Pongo),Pan));");

    let error = Family::trees(3)?.rank(&[-1, 0, 2]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Malformed);
    assert_eq!(error.to_string(), "vertex 2 is its own parent");
    Ok(())
}

#[test]
fn the_snippets_hold() {
    main().unwrap();
}
