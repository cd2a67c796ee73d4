//! Ranks one tree and unranks another through the Rust interface.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let family = treerank::Family::trees_with_leaf_count(9, 5)?;
    println!("{}", family.rank(&[-1, 0, 1, 6, 0, 0, 1, 6, 3])?);
    println!("{:?}", family.unrank(600_000u64)?);
    Ok(())
}
