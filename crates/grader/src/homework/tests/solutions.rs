//! Assignments that ask for rules. Each has right answers in other shapes, and slips that were checked on paper.

use super::{Mark, marks};

pub(super) struct Homework {
    /// The keys above `[semantics]`.
    pub(super) keys: &'static str,
    pub(super) syntax: &'static str,
    pub(super) rules: &'static str,
    pub(super) right: &'static [&'static str],
    /// Each replaces the first of some text in the rules.
    pub(super) slips: &'static [(&'static str, &'static str)],
    pub(super) skipping: &'static [&'static str],
}

impl Homework {
    pub(super) fn marks(&self, answers: &[String]) -> Vec<Mark> {
        self.marks_with("", answers)
    }

    /// The `more_keys` go under `[semantics]`.
    pub(super) fn marks_with(&self, more_keys: &str, answers: &[String]) -> Vec<Mark> {
        let files = self.files(more_keys);
        marks(&[(&files[0].0, &files[0].1), (&files[1].0, &files[1].1)], answers)
    }

    pub(super) fn files(&self, more_keys: &str) -> Vec<(String, String)> {
        let assignment =
            format!("version = 3\n{}\n[semantics]\nsolution = \"s.rules\"\n{more_keys}", self.keys);
        vec![
            ("hw.toml".to_owned(), assignment),
            ("s.rules".to_owned(), format!("{}\n\n{}", self.syntax, self.rules)),
        ]
    }

    #[track_caller]
    pub(super) fn with_slip(&self, right: &str, wrong: &str) -> String {
        assert!(self.rules.contains(right), "{right}");
        self.rules.replacen(right, wrong, 1)
    }
}

pub(super) const LOOP: Homework = Homework {
    keys: "",
    syntax: "syntax S ::= loop a times S",
    rules: "\
<loop a times S, s> -> s  [stop]  if A[[a]]s <= 0

<S, s> -> s'    <loop n times S, s'> -> s''
--- [go]  if A[[a]]s > 0, n = A[[a]]s - 1
<loop a times S, s> -> s''
",
    right: &[
        // The last round comes last.
        "<loop a times S, s> -> s  if A[[a]]s < 1\n\n<loop n times S, s> -> s1    <S, s1> -> s2\n\
         --- if n = A[[a]]s - 1, n >= 0\n<loop a times S, s> -> s2",
        // Three rules, by translation.
        "<loop a times S, s> -> s  if A[[a]]s < 0\n<loop a times S, s> -> s  if A[[a]]s = 0\n\n\
         <S; loop n times S, s> -> s'\n--- if n = A[[a]]s - 1, n >= 0\n<loop a times S, s> -> s'",
        // One name twice, and that of a rule of the book.
        "<loop a times S, s> -> s  [while_tt_ns]  if A[[a]]s <= 0\n\n<S, s> -> s'    <loop n times S, s'> -> s''\n\
         --- [while_tt_ns]  if A[[a]]s > 0, n = A[[a]]s - 1\n<loop a times S, s> -> s''",
    ],
    slips: &[
        ("<= 0", "= 0"),
        ("<= 0", "< 0"),
        ("<= 0", "<= 1"),
        ("> 0", "> 1"),
        ("- 1", "- 2"),
        ("- 1", "+ 1"),
        (
            "<= 0\n\n<S, s> -> s'    <loop n times S, s'> -> s''\n--- [go]  if A[[a]]s >",
            "= 0\n\n<S, s> -> s'    <loop n times S, s'> -> s''\n--- [go]  if A[[a]]s !=",
        ),
        ("loop n times", "loop a - 1 times"),
        ("S, s'> -> s''", "S, s> -> s''"),
        ("S, s> -> s''", "S, s> -> s'"),
        ("S, s> -> s''", "S, s> -> s"),
        ("A[[a]]s - 1", "A[[a]]s' - 1"),
        ("  if A[[a]]s <= 0", ""),
    ],
    skipping: &[
        "<loop a times S, s> -> s",
        "<loop a times S, s> -> s  if A[[a]]s <= 0",
        "<loop a times S, s> -> s  if A[[a]]s <= 0\n<loop a times S, s> -> s  if A[[a]]s > 0",
        "<skip, s> -> s'\n---\n<loop a times S, s> -> s'",
    ],
};

pub(super) const BREAK: Homework = Homework {
    keys: "",
    syntax: "syntax S ::= break\nsignal brk",
    rules: "\
<break, s> -> <brk, s>   [break]

<S1, s> -> s'    <S2, s'> -> r
--- [comp_ns]
<S1; S2, s> -> r

<S1, s> -> <brk, s'>
--- [comp_brk]
<S1; S2, s> -> <brk, s'>

<S1, s> -> r
--- [if_tt_ns]  if B[[b]]s = true
<if b then S1 else S2, s> -> r

<S2, s> -> r
--- [if_ff_ns]  if B[[b]]s = false
<if b then S1 else S2, s> -> r

<S, s> -> <brk, s'>
--- [while_brk]  if B[[b]]s = true
<while b do S, s> -> s'
",
    right: &["\
<break, s> -> <brk, s>

<S1, s> -> <brk, s'>
---
<S1; S2, s> -> <brk, s'>

<S1, s> -> s'    <S2, s'> -> <brk, s''>
--- [comp_ns]
<S1; S2, s> -> <brk, s''>

<S1, s> -> <brk, s'>
--- if B[[b]]s = true
<if b then S1 else S2, s> -> <brk, s'>

<S2, s> -> <brk, s'>
--- if B[[b]]s = false
<if b then S1 else S2, s> -> <brk, s'>

<S, s> -> <brk, s'>
--- if B[[b]]s = true
<while b do S, s> -> s'
"],
    slips: &[
        ("<S1; S2, s> -> <brk, s'>", "<S1; S2, s> -> <brk, s>"),
        ("<S1; S2, s> -> <brk, s'>", "<S1; S2, s> -> s'"),
        ("<while b do S, s> -> s'", "<while b do S, s> -> s"),
        ("<while b do S, s> -> s'", "<while b do S, s> -> <brk, s'>"),
        ("[while_brk]  if B[[b]]s = true", "[while_brk]"),
        ("<S2, s> -> r", "<S1, s> -> r"),
        ("<S2, s'> -> r", "<S2, s> -> r"),
        ("<break, s> -> <brk, s>", "<break, s> -> s"),
    ],
    skipping: &["<break, s> -> s"],
};

pub(super) const MAX: Homework = Homework {
    keys: "",
    syntax: "syntax a ::= max(a, a)",
    rules: "\
A[[max(a1, a2)]]s = A[[a1]]s   if A[[a1]]s >= A[[a2]]s
A[[max(a1, a2)]]s = A[[a2]]s   if A[[a1]]s < A[[a2]]s
",
    right: &[
        "<a1, s> -> n    <a2, s> -> m\n--- if n > m\n<max(a1, a2), s> -> n\n\n\
         <a1, s> -> n    <a2, s> -> m\n--- if n <= m\n<max(a1, a2), s> -> m",
        r"\[ \mathcal{A}\llbracket \max(a_1, a_2) \rrbracket s = \begin{cases}
           \mathcal{A}\llbracket a_1 \rrbracket s & \text{if } \mathcal{A}\llbracket a_1 \rrbracket s > \mathcal{A}\llbracket a_2 \rrbracket s \\
           \mathcal{A}\llbracket a_2 \rrbracket s & \text{otherwise} \end{cases} \]",
    ],
    slips: &[
        (">=", ">"),
        ("= A[[a2]]s   if", "= A[[a1]]s   if"),
        ("s < A", "s > A"),
        ("   if A[[a1]]s < A[[a2]]s", ""),
    ],
    skipping: &["A[[max(a1, a2)]]s = 0"],
};

pub(super) const INCREMENT: Homework = Homework {
    keys: "",
    syntax: "syntax a ::= ++x",
    rules: "<++x, s> -> <n, s[x -> n]>  if n = s(x) + 1\n",
    right: &["<++x, s> -> <m, s[x -> k + 1]>  if k = A[[x]]s, m = 1 + k"],
    slips: &[
        ("+ 1", "- 1"),
        ("s[x -> n]", "s"),
        ("<n, s[x -> n]>  if n = s(x) + 1", "<n, s[x -> n + 1]>  if n = s(x)"),
    ],
    skipping: &["<++x, s> -> <0, s>"],
};

pub(super) const SWAP: Homework = Homework {
    keys: "",
    syntax: "syntax S ::= swap x, x",
    rules: "<swap x, y, s> -> s[x -> s(y)][y -> s(x)]\n",
    // The second leaves a variable unset where the solution stores its 0.
    right: &[
        "<swap x, y, s> -> s[y -> s(x)][x -> s(y)]  if s(x) != s(y)\n<swap x, y, s> -> s  if s(x) = s(y)",
    ],
    slips: &[("[y -> s(x)]", ""), ("s(x)]\n", "s(x)]  if x != y\n")],
    skipping: &["<swap x, y, s> -> s", "<skip, s> -> s'\n---\n<swap x, y, s> -> s'"],
};

pub(super) const STEPS: Homework = Homework {
    keys: "",
    syntax: "syntax S ::= loop a times S",
    rules: "\
<loop a times S, s> => s                        [stop]  if A[[a]]s <= 0
<loop a times S, s> => <S; loop n times S, s>   [go]    if A[[a]]s > 0, n = A[[a]]s - 1
",
    right: &[
        "<loop a times S, s> => <if 0 < n then (S; loop m times S) else skip, s>  if n = A[[a]]s, m = n - 1",
        "<loop a times S, s> => <skip; skip, s>  if A[[a]]s <= 0\n\
         <loop a times S, s> => <skip; skip; skip; loop n times S; S, s>  if n = A[[a]]s - 1, n >= 0",
    ],
    slips: &[
        ("<= 0", "= 0"),
        ("S; loop", "loop"),
        ("S; loop n times S", "S"),
        ("loop n times", "loop a - 1 times"),
        ("> 0", ">= 0"),
    ],
    skipping: &["<loop a times S, s> => s", "<loop a times S, s> => <skip, s>"],
};

pub(super) const MAYBE: Homework = Homework {
    keys: "",
    syntax: "syntax S ::= maybe S",
    rules: "<maybe S, s> -> s\n\n<S, s> -> s'\n---\n<maybe S, s> -> s'\n",
    right: &[
        "<S or skip, s> -> s'\n---\n<maybe S, s> -> s'",
        r"\[ \infer{\langle \mathbf{maybe}\ S, s\rangle \to s}{} \quad \infer{\langle \mathbf{maybe}\ S, s\rangle \to s'}{\langle S, s\rangle \to s'} \]",
        r"\[ \infer{}{\langle \mathbf{maybe}\ S, s\rangle \to s} \quad \infer{\langle S, s\rangle \to s'}{\langle \mathbf{maybe}\ S, s\rangle \to s'} \]",
    ],
    slips: &[
        ("<maybe S, s> -> s\n", ""),
        ("<S, s> -> s'", "<S; S, s> -> s'"),
        ("<maybe S, s> -> s'", "<maybe S, s> -> s"),
    ],
    skipping: &["<maybe S, s> -> s"],
};

pub(super) const RANDOM: Homework = Homework {
    keys: "",
    syntax: "syntax S ::= random(x)",
    rules: "<random(x), s> -> s[x -> n]  if n in Z, n >= 0\n",
    right: &["<random(x), s> -> s[x -> n - 5]  if n in Z, n >= 5"],
    slips: &[(">= 0", "> 0"), (", n >= 0", "")],
    skipping: &["<random(x), s> -> s"],
};

pub(super) const UNLESS: Homework = Homework {
    keys: "dialect = \"while\"",
    syntax: "syntax e ::= unless (e) e",
    rules: "\
e1, s ==> true, s'
---
unless (e1) e2, s ==> false, s'

e1, s ==> false, s'    e2, s' ==> v, s''
---
unless (e1) e2, s ==> v, s''
",
    right: &[
        "if e1 then false else e2, s ==> v, s'\n---\nunless (e1) e2, s ==> v, s'",
        r"\[ \frac{e_1, \sigma \Downarrow \mathtt{true}, \sigma'}{\mathtt{unless}\ (e_1)\ e_2, \sigma \Downarrow \mathtt{false}, \sigma'} \qquad
          \frac{e_1, \sigma \Downarrow \mathtt{false}, \sigma' \quad e_2, \sigma' \Downarrow v, \sigma''}{\mathtt{unless}\ (e_1)\ e_2, \sigma \Downarrow v, \sigma''} \]",
    ],
    slips: &[
        ("e2, s ==> false, s'", "e2, s ==> false, s"),
        ("e2, s' ==> v", "e2, s ==> v"),
        ("e2, s ==> false", "e2, s ==> true"),
    ],
    skipping: &["unless (e1) e2, s ==> false, s"],
};
