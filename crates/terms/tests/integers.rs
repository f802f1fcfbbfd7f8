//! Big sums and products on the heap, held against those of the library.

use cil_terms::Store;
use dashu_int::{IBig, UBig};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// Up to a few strides long, and rich in the words that pass a carry along.
fn integer() -> impl Strategy<Value = IBig> {
    let word = prop_oneof![Just(0), Just(u64::MAX), any::<u64>()];
    (prop::collection::vec(word, 0..40), any::<bool>()).prop_map(|(words, is_negative)| {
        let magnitude = IBig::from(UBig::from_words(&words));
        if is_negative { -magnitude } else { magnitude }
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000, rng_seed: RngSeed::Fixed(1985), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn sums_and_products_are_exact(a in integer(), b in integer(), factor: i64) {
        let mut store = Store::new();
        let (x, y) = (store.big(&a), store.big(&b));
        let results = [store.add_integers(x, y, false), store.add_integers(x, y, true), store.multiply_integer(x, factor)];
        prop_assert_eq!(results.map(|result| store.big_value(result)), [&a + &b, &a - &b, &a * factor]);
        prop_assert_eq!([x, y].map(|operand| store.big_value(operand)), [a, b]);
    }
}
