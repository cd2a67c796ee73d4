//! `Number` against num-bigint.

use num_bigint::BigUint;
use treerank::{ErrorKind, Number};

use crate::assert_fails;
use crate::support::random::Random;
use crate::support::{big, number, padded};

/// Values at and beside each border between words, and random ones between them.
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
fn arithmetic_holds_across_the_borders_between_words() {
    let values = values();
    values.iter().for_each(|a| values.iter().for_each(|b| assert_arithmetic(a, b)));
}

#[test]
fn arithmetic_holds_for_long_numbers() {
    let random = &mut Random::new(2);
    for (long, short) in [(3000, 1500), (20_000, 9000), (70_000, 33_000), (150_000, 4000)] {
        let [a, b] = [long, short].map(|size| BigUint::from_bytes_be(&random.bytes(size)));
        let [all_a, all_b] = [long, short].map(|size| BigUint::from_bytes_be(&vec![0xFF; size]));
        assert_arithmetic(&a, &b);
        assert_arithmetic(&all_a, &all_b);
        // A remainder at either end of its range is where an estimated quotient is off by one.
        let multiple = &a / &b * &b;
        assert_arithmetic(&multiple, &b);
        assert_arithmetic(&(multiple - 1u32), &b);
    }
}

#[test]
#[should_panic(expected = "negative")]
fn a_difference_below_zero_panics() {
    let _ = Number::ONE - 2u32;
}

#[test]
fn bytes_and_words_go_both_ways() {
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
fn decimal_text_goes_both_ways() {
    let powers = [19, 20, 38, 39, 40, 500, 20_000].map(|digits| BigUint::from(10u32).pow(digits));
    let random = &mut Random::new(3);
    let long = powers.into_iter().flat_map(|power| [&power - 1u32, random.rank(&power), power]);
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
