use std::collections::BTreeSet;

use whilst_core::{Bindings, Value};

use super::states::States;
use crate::testing::store;

#[test]
fn the_grid_has_every_combination_before_any_random_state() {
    let names = BTreeSet::from(["x".to_owned(), "y".to_owned()]);
    let values = [Some(Value::from(7)), None];
    let first: Vec<Bindings> = States::new(&names, &values).take(4).collect();
    assert_eq!(first, [store(&[("x", 7), ("y", 7)]), store(&[("y", 7)]), store(&[("x", 7)]), store(&[])]);
}
