//! Markdown's code fences. Students hand in programs and derivations between them, so several crates read them.

/// The shortest fence of backticks. Tildes may stand in their place.
pub const BACKTICKS: &str = "```";

/// A line that starts with three or more backticks or tildes, such as `~~~python`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fence<'a> {
    /// How many blanks come before it.
    pub indent: usize,
    /// The backtick or the tilde.
    pub mark: char,
    /// How many of those it has.
    pub length: usize,
    /// The rest of the line, which usually names a language.
    pub info: &'a str,
}

impl<'a> Fence<'a> {
    /// The fence that `line` starts with, whatever follows it.
    pub fn starting(line: &'a str) -> Option<Fence<'a>> {
        let text = line.trim_start_matches(' ');
        let mark = text.chars().next()?;
        if mark != '`' && mark != '~' {
            return None;
        }

        let rest = text.trim_start_matches(mark);
        let length = text.len() - rest.len();
        if length < BACKTICKS.len() {
            return None;
        }
        Some(Fence { indent: line.len() - text.len(), mark, length, info: rest.trim() })
    }

    /// The fence that `line` is. A line such as `~~~x := 1~~~` closes itself, and so opens no block.
    pub fn on(line: &'a str) -> Option<Fence<'a>> {
        Fence::starting(line).filter(|fence| !fence.info.contains(fence.mark))
    }

    /// Whether `line` ends the block that this fence opens: it has at least as many marks, and nothing else.
    pub fn is_closed_by(&self, line: &str) -> bool {
        let Some(end) = Fence::on(line) else { return false };
        end.mark == self.mark && end.length >= self.length && end.info.is_empty()
    }
}

/// What stands between two fences.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Block<'a> {
    /// What follows the opening fence.
    pub language: &'a str,
    /// Its lines, each without the indentation of the opening fence.
    pub code: String,
}

/// The fenced blocks of a text, in order. The last need not be closed.
pub fn blocks(markdown: &str) -> Vec<Block<'_>> {
    let mut blocks = Vec::new();
    let mut lines = markdown.lines();
    while let Some(fence) = lines.find_map(Fence::on) {
        let mut code = String::new();
        for line in lines.by_ref().take_while(|line| !fence.is_closed_by(line)) {
            let indent = line.len() - line.trim_start_matches(' ').len();
            code.push_str(&line[indent.min(fence.indent)..]);
            code.push('\n');
        }
        blocks.push(Block { language: fence.info, code });
    }
    blocks
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fence_has_at_least_three_marks() {
        assert_eq!(Fence::on("  ~~~~ imp "), Some(Fence { indent: 2, mark: '~', length: 4, info: "imp" }));
        assert_eq!(Fence::on("``"), None);
        assert_eq!(Fence::on("---"), None);
    }

    #[test]
    fn code_within_a_line_opens_no_block() {
        assert!(Fence::starting("```x := 1```").is_some());
        assert_eq!(blocks("```x := 1```\nskip\n"), []);
    }

    #[test]
    fn only_a_bare_fence_of_the_same_kind_and_length_closes_a_block() {
        let found = blocks("````md\n```\n~~~~\n````sh\n````\nprose\n");
        assert_eq!(found, [Block { language: "md", code: "```\n~~~~\n````sh\n".to_owned() }]);
    }

    #[test]
    fn a_block_loses_the_indentation_of_its_fence_and_need_not_be_closed() {
        let found = blocks("1. Run:\n  ```\n    a\n b");
        assert_eq!(found, [Block { language: "", code: "  a\nb\n".to_owned() }]);
    }
}
