//! Canonical forms in every family, against the model's written spelling.

use crate::support::random::Random;

#[test]
fn any_spelling_gives_the_written_one_and_a_bad_array_its_error() {
    let random = &mut Random::new(5);
    for (n, k) in [(3, 2), (9, 4), (12, 7), (40, 15), (130, 60)] {
        for spec in random
            .every_family(n, k)
            .into_iter()
            .filter(|spec| n < 100 || !spec.text.starts_with("unlabelled"))
        {
            // No table fits this limit.
            let (family, member) = (spec.open_with(0, 1), random.member(&spec));
            let mut spelt = random.respelt(&spec, &member);
            assert_eq!(family.canonical(&spelt), Ok(member.clone()), "{spec:?}");
            assert_eq!(spec.written(&spelt), Ok(member.clone()));

            let mut of_shape = spelt.clone();
            family.shape().check(&spelt).unwrap();
            family.shape().canonicalize(&mut of_shape).unwrap();
            assert_eq!(family.canonical(&of_shape), Ok(member), "{spec:?}");

            let length = spelt.len();
            spelt[random.below(length)] = random.below(length + 2) as i32 - 1;
            let (expected, given) = (spec.written(&spelt), spelt.clone());
            let outcome = family.canonicalize(&mut spelt).map_err(|error| error.kind());
            assert_eq!(outcome.err(), expected.clone().err(), "{given:?} in {spec:?}");
            assert_eq!(spelt, expected.unwrap_or(given));
        }
    }
}
