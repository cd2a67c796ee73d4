//! `Number` against num-bigint.

use std::ops::Bound;

use num_bigint::BigUint;
use treerank::{Cursor, ErrorKind, Family, Number};

use crate::assert_fails;
use crate::support::random::Random;
use crate::support::{big, number, padded};

/// Values at and beside each border between limbs, and random ones between them.
fn values() -> Vec<BigUint> {
    let random = &mut Random::new(1);
    let powers = [0, 8, 32, 56, 63, 64, 65, 120, 127, 128, 129, 192, 256, 1000u32];
    let near = |power: BigUint| [&power - 1u32, &power + 1u32, random.rank(&power), power];
    powers.into_iter().map(|bits| BigUint::ONE << bits).flat_map(near).collect()
}

fn assert_arithmetic(a: &BigUint, b: &BigUint) {
    let (x, y) = (&number(a), &number(b));
    assert_eq!(x.cmp(y), a.cmp(b));
    // Comparing as `Number` also shows that each value has one form.
    assert!(x + y == number(&(a + b)) && x * y == number(&(a * b)));
    if a >= b {
        assert!(x - y == number(&(a - b)));
    }
    if *b != BigUint::ZERO {
        assert!(x / y == number(&(a / b)) && x % y == number(&(a % b)));
    }
}

#[test]
fn arithmetic_holds_across_the_borders_between_limbs() {
    let values = values();
    values.iter().for_each(|a| values.iter().for_each(|b| assert_arithmetic(a, b)));
}

#[test]
#[should_panic(expected = "negative")]
fn a_difference_below_zero_panics() {
    let _ = Number::ONE - 2u32;
}

#[test]
fn bytes_and_integers_go_both_ways() {
    for value in values() {
        let (ours, size) = (number(&value), value.to_bytes_be().len());
        assert_eq!((ours.bits(), ours.is_zero()), (value.bits(), value == BigUint::ZERO));
        assert_eq!(ours.to_u64(), u64::try_from(&value).ok());
        assert_eq!(ours.to_u128(), u128::try_from(&value).ok());
        assert_eq!(ours.to_be_bytes(), value.to_bytes_be());
        for size in size..size + 20 {
            let mut bytes = vec![0xA5; size];
            ours.write_be_bytes(&mut bytes).unwrap();
            assert_eq!(bytes, padded(&value, size));
            assert_eq!(Number::from_be_bytes(&bytes), ours);
        }
        let mut short = vec![0xA5; size - 1];
        let words = format!("needs {size}");
        assert_fails(ours.write_be_bytes(&mut short), ErrorKind::BufferTooSmall, &words);
        assert_eq!(short, vec![0xA5; size - 1]);
    }
    assert_eq!([Number::from_be_bytes(&[]), Number::default()], [Number::ZERO; 2]);
}

#[test]
fn biguint_converts_both_ways() {
    for value in values() {
        let ours = number(&value);
        assert_eq!(
            [Number::from(&value), Number::from(value.clone())],
            [ours.clone(), ours.clone()]
        );
        assert_eq!([BigUint::from(&ours), BigUint::from(ours)], [value.clone(), value]);
    }
}

#[test]
fn whatever_takes_a_rank_takes_a_biguint() {
    let family = Family::permutations(50).unwrap();
    let count: BigUint = (1..=50u32).product();
    let (two, last) = (BigUint::from(2u8), &count - 1u8);
    let (reversed, mut found) = (Vec::from_iter((0..50).rev()), [0; 50]);
    family.unrank_into(&last, &mut found).unwrap();
    assert_eq!(found[..], reversed);
    assert_eq!(family.unrank(last.clone()).unwrap(), reversed);
    assert_fails(family.unrank(&count), ErrorKind::RankOutOfRange, "not below the count");

    let span = |cursor: treerank::Result<Cursor>| cursor.map(|all| (big(&all.rank()), all.count()));
    let near = &last - 2u8;
    for (cursor, first, length) in [
        (family.cursor(&near..&last), &near, 2),
        (family.cursor(near.clone()..last.clone()), &near, 2),
        (family.cursor(&near..=&last), &near, 3),
        (family.cursor(near.clone()..), &near, 3),
        (family.cursor(..&two), &BigUint::ZERO, 2),
        (family.cursor(..=two.clone()), &BigUint::ZERO, 3),
        (family.cursor((Bound::Excluded(&last - 1u8), Bound::Unbounded)), &last, 1),
    ] {
        assert_eq!(span(cursor), Ok((first.clone(), length)));
    }
    assert_fails(family.cursor(..=count), ErrorKind::RankOutOfRange, "past the count");
}

#[test]
fn decimal_text_goes_both_ways() {
    let digits = (19..500).chain([5000, 20_000, 77_000]);
    let powers = digits.map(|digits| BigUint::from(10u32).pow(digits));
    let random = &mut Random::new(3);
    let long = powers.flat_map(|power| [&power - 1u32, random.rank(&power), power]);
    for value in values().into_iter().chain(long) {
        let text = value.to_string();
        assert_eq!(number(&value).to_string(), text);
        assert_eq!(big(&text.parse().unwrap()), value);
        assert_eq!(big(&format!(" \t\x0b000{text}\r\n").parse().unwrap()), value);
    }
    assert_eq!(format!("{0:>5} {0:05} {0:?}", Number::from(42u8)), "   42 00042 42");
}

#[test]
fn bad_text_is_refused_with_its_place() {
    for (text, words) in [
        ("", "no digits"),
        (" \n", "no digits"),
        ("-1", "'-' at position 0"),
        ("+1", "'+' at position 0"),
        (" 1 2", "' ' at position 2"),
        ("1,000", "',' at position 1"),
        ("12x", "'x' at position 2"),
        ("1٣", "at position 1"),
    ] {
        assert_fails(text.parse::<Number>(), ErrorKind::InvalidArgument, words);
    }
    let long = "7".repeat(1_000_000) + ".";
    assert_fails(long.parse::<Number>(), ErrorKind::InvalidArgument, "position 1000000");
}
