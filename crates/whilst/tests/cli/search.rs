//! The report of a large search, and the schedules that it gives.

use crate::support::*;

#[test]
fn the_report_of_a_search_does_not_grow_with_the_square_of_its_endings() {
    let many = "x := 0; (b := 1 par while b = 0 do x := x + 1)";
    let text = whilst("explore --max-configurations 40000 --no-reduction", many);
    text.fails_with(3, "--max-configurations");
    assert!(text.stdout.contains("{b → 1, x → 3}") && text.stdout.len() < 20_000, "{}", text.stdout.len());
}

#[test]
fn a_schedule_may_count_its_repeats() {
    let program = "(x := 1; x := x + 1; x := x + 1) par x := x * 10";
    assert_eq!(json("trace --schedule 0x2,1", program)["store"]["x"], "21");
}
