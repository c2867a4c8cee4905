//! Printing a benchmark's results as a Markdown table, a row at a time.

pub(super) fn heading(columns: &[&str]) {
    println!("\n| {} |", columns.join(" | "));
    println!("|{}", "---|".repeat(columns.len()));
}

pub(super) fn row(cells: &[String]) {
    println!("| {} |", cells.join(" | "));
}
