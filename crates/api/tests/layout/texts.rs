//! Seeded texts as people might write them: with every construct, in mixed spellings, and with comments anywhere.
//!
//! Nothing here knows the grammar exactly, so some of the texts have errors.

use fastrand::Rng;

/// Words that are keywords in some texts, and variables in others.
const DOUBTFUL_NAMES: &[&str] = &[
    "end", "done", "to", "in", "mod", "input", "output", "read", "print", "for", "let", "halt", "val", "res",
    "is", "var", "par", "or", "not", "call", "begin", "int", "write", "until", "inv", "endif", "fi",
    "program", "catch",
];

pub(crate) struct Writer {
    random: Rng,
    /// The settings under which the text is to be read.
    pub(crate) settings: &'static str,
    names: Vec<&'static str>,
    /// How many remarks and labels have been written. Each has its number.
    remarks: u32,
    labels: u32,
    is_annotated: bool,
    closes_bodies: bool,
}

impl Writer {
    pub(crate) fn new(seed: u64) -> Writer {
        let mut random = Rng::with_seed(seed);
        let all_settings = [
            "",
            "",
            "declared=unset",
            "bodies=greedy",
            "blocks=indented",
            "comments=//,%,--",
            "comments=//,{",
            "input-words=true",
            "keywords=core",
            "scope=dynamic,declared=unset",
            "precedence=none",
            "numbers=naturals",
        ];
        let mut names = vec!["x", "y", "z"];
        if random.u8(..4) == 0 {
            names.push(DOUBTFUL_NAMES[random.usize(..DOUBTFUL_NAMES.len())]);
        }
        Writer {
            settings: all_settings[random.usize(..all_settings.len())],
            closes_bodies: random.u8(..5) == 0,
            random,
            names,
            remarks: 0,
            labels: 0,
            is_annotated: false,
        }
    }

    pub(crate) fn forget_doubtful_name(&mut self) {
        self.names.retain(|name| !DOUBTFUL_NAMES.contains(name));
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.random.usize(..choices.len())]
    }

    fn one_in(&mut self, n: u32) -> bool {
        self.random.u32(..n) == 0
    }

    /// Fills in one of the `forms`. A capital after `$` names what is to stand there, and `·` is a gap.
    fn one_of(&mut self, forms: &[&'static str], depth: u32) -> String {
        let mut text = String::new();
        let mut chars = self.pick(forms).chars();
        while let Some(c) = chars.next() {
            match c {
                '$' => text += &self.part(chars.next().unwrap(), depth.saturating_sub(1)),
                '·' => text += &self.gap(),
                _ => text.push(c),
            }
        }
        text
    }

    fn part(&mut self, letter: char, depth: u32) -> String {
        match letter {
            'X' => self.names[self.random.usize(..self.names.len())].to_owned(),
            'N' => self.random.u8(..4).to_string(),
            '=' => self.pick(&[":=", ":=", ":=", "=", "←"]).to_owned(),
            'A' => self.number(depth),
            'B' => self.condition(depth),
            'S' => self.statement(depth),
            'Q' => self.sequence(depth),
            // `fmt` refuses a triple that has annotations within an expression.
            'R' => {
                let was_annotated = std::mem::replace(&mut self.is_annotated, false);
                let text = self.sequence(depth);
                self.is_annotated = was_annotated;
                text
            }
            'Y' => self.body(depth),
            'Z' => self.pick(if self.closes_bodies { &[" end"] } else { &[""] }).to_owned(),
            'L' => {
                self.labels += 1;
                format!("]^l{}_", self.labels)
            }
            'I' => self.clauses(),
            'P' => self.assertion(depth),
            'T' => self.term(depth),
            'E' => self.expression(depth),
            'F' => self.lambda(depth),
            'W' => self.typed(depth),
            other => panic!("no part is called {other}"),
        }
    }

    fn gap(&mut self) -> String {
        if !self.one_in(8) {
            return self.pick(&[" ", " ", " ", " ", "\n", "\n  ", "\n\n"]).to_owned();
        }
        self.remarks += 1;
        let [opener, closer] = match self.settings {
            "comments=//,%,--" => [self.pick(&["%", "--", "//"]), "\n"],
            "comments=//,{" => ["{", " }"],
            _ if self.random.bool() => [self.pick(&["//", "#"]), "\n"],
            _ => ["/*", " */"],
        };
        format!("{}{opener} remark{}_{closer} ", self.pick(&[" ", "\n"]), self.remarks)
    }

    fn number(&mut self, depth: u32) -> String {
        if depth == 0 {
            return self.one_of(&["$X", "$X", "$N"], 0);
        }
        let is_odd = self.one_in(5) && self.settings != "keywords=core";
        let forms: &[&str] = match is_odd {
            false => &["$X", "$N", "$A +·$A", "$A - $A", "$A * $A", "($A)", "-$A", "$A / $A"],
            true => &[
                "read()",
                "(input())",
                "$A mod $A",
                "$A div $A",
                "(+$A)",
                "[$A$L",
                "($R resultis $A)",
                "read",
            ],
        };
        self.one_of(forms, depth)
    }

    fn condition(&mut self, depth: u32) -> String {
        let forms: &[&str] = match depth {
            0 => &["$X < $N", "$X = $X", "true"],
            _ => &[
                "$A < $A",
                "$A = $A",
                "$A != $A",
                "$A >= $A",
                "!($B)",
                "$B &&·$B",
                "$B || $B",
                "($B)",
                "false",
            ],
        };
        self.one_of(forms, depth)
    }

    fn statement(&mut self, depth: u32) -> String {
        const SIMPLE: &[&str] = &["$X $= $A", "$X $= $A", "$X :=·$A", "skip"];
        const TEXTBOOK: &[&str] = &[
            "if $B then$Y·else$Y$Z",
            "if $B then$Y$Z",
            "while $B$I do$Y$Z",
            "while ($B)$I do$Y$Z",
            "(·$Q·)",
        ];
        const EXTENDED: &[&str] = &[
            "repeat·$Q·until $B$I",
            "($S) or ($S)",
            "$S or·$S",
            "($S) par ($S)",
            "($S) || ($S)",
            "begin·var $X := $A;·var $X;·$Q·end",
            "begin proc p is ($Q);·$Q; call p end",
            "abort",
        ];
        const ADDED: &[&str] = &[
            "$X += $A",
            "$X *= $A",
            "$X++",
            "$X--",
            "for $X := $A to $A$I do$Y$Z",
            "for ($X = $A; $B; $X++)$I do$Y$Z",
            "for (; $B;) ($Q)",
            "do ($Q)·while $B$I",
            "let $X := $A in$Y",
            "(int $X, $X;·$Q)",
            "($S; var $X = $A;·$Q)",
            "($S; proc q(val $X, res r) is ($Q); call q($A, $X))",
            "print $A",
            "print \"a # b\", $A",
            "writeln",
            "writeln($A, ' ')",
            "read $X",
            "read $X, $X",
            "havoc $X",
            "try·$Q·catch$Y$Z",
            "throw",
            "halt",
            "assert $B",
            "assume $B",
            "[$X := $A$L",
            "[skip; $X := $N$L",
            "if ($B) $X = $N; else $X = $N",
            "while [$B$L$I do$Y$Z",
        ];
        let is_core = self.settings == "keywords=core";
        let forms = match self.random.u8(..10) {
            _ if depth == 0 => SIMPLE,
            0..2 => SIMPLE,
            2..5 => TEXTBOOK,
            _ if is_core => TEXTBOOK,
            5..7 => EXTENDED,
            _ => ADDED,
        };
        self.one_of(forms, depth)
    }

    fn sequence(&mut self, depth: u32) -> String {
        let mut text = self.decoration() + &self.statement(depth);
        while self.one_in(3) {
            text += &[self.decoration(), self.pick(&[";", ";", ";", ";\n"]).to_owned(), self.gap()].concat();
            text += &(self.decoration() + &self.statement(depth));
        }
        text + &self.decoration()
    }

    fn body(&mut self, depth: u32) -> String {
        let forms: &[&str] = match self.settings {
            _ if self.closes_bodies => &["·$Q"],
            "comments=//,{" => &["·$S", " (·$Q·)"],
            "keywords=core" => &["·$S", " {·$Q·}"],
            _ => &["·$S", " (·$Q·)", " {·$Q·}", " begin $Q end"],
        };
        self.one_of(forms, depth + 1)
    }

    /// A program of imp.
    pub(crate) fn program(&mut self) -> String {
        let forms: &[&str] = match self.one_in(2) && self.settings != "keywords=core" {
            false => &["$Q"],
            true => &[
                "int $X, $X;·$Q",
                "$Q; int $X;·$Q",
                "proc p is ($Q);·int $X;·$Q; call p",
                "procedure p(y; z) begin $Q end;·var $X;·p($A; $X); $Q",
                "procedure p() begin $Q end",
                "program Sample;·var $X : integer;·begin $Q end.",
                "$S\n$S\n$S",
                "<{ $Q }>",
            ],
        };
        let assigned = self.names.last().copied().unwrap_or("x");
        let text = self.one_of(forms, 4);
        if self.names.len() > 3 && text.starts_with(|c: char| "xyz(".contains(c)) {
            return format!("{assigned} := 1; {text}");
        }
        text
    }

    pub(crate) fn triple(&mut self) -> String {
        self.is_annotated = true;
        let forms: &[&str] = match self.settings {
            "comments=//,{" => &["[$P]·$Q·[$P]"],
            _ => &[
                "{$P}·$Q·{$P}",
                "{ $P }\n$Q\n{ $P }",
                "[$P]·$Q·[$P]",
                "{{ $P }} ->> {{ $P }}·$Q·{{ $P }} ->>·{{ $P }}",
                "function f(n) = if n <= 0 then 0·else n + f(n - 1)·{f($X) = $T}·$Q·{$P}",
                "{$P} proc p is ($Q); int $X;·$Q; call p·{$P}",
                "{$P}\nfor $X := 1 to $N do\n  {$P}\n  $X := $A\n  {$P}\n{$P}",
                "{$P}\nwhile $B do\n  {$P}\n  $X := $A\n  {$P}\n{$P}",
            ],
        };
        self.one_of(forms, 3)
    }

    fn decoration(&mut self) -> String {
        if !self.is_annotated || self.settings == "comments=//,{" || !self.one_in(4) {
            return String::new();
        }
        self.one_of(&["·{$P}·", " {{$P}}·", "·{$P} => {$P}·"], 2)
    }

    fn clauses(&mut self) -> String {
        if !self.is_annotated {
            return String::new();
        }
        self.one_of(
            &["", "·invariant $P", " inv: [$P]·decreases $T", "·variant $T·invariant $P invariant $P"],
            2,
        )
    }

    fn assertion(&mut self, depth: u32) -> String {
        let forms: &[&str] = match depth {
            0 => &["$X <= $N", "$X = $X", "true"],
            _ => &[
                "$T = $T",
                "$T<=$T<$T",
                "$P&&·$P",
                "$P or $P",
                "$P -> $P",
                "($P <-> $P)",
                "~($P)",
                "(forall k, j. k < j \\/ $P)",
                "(∃k. $X = 2k)",
                "($P)[$T/$X]",
                "even($T)",
            ],
        };
        self.one_of(forms, depth)
    }

    fn term(&mut self, depth: u32) -> String {
        let forms: &[&str] = match depth {
            0 => &["$X", "$N"],
            _ => &[
                "$X",
                "$T+$T",
                "$T - -$T",
                "$X!",
                "$X^$N",
                "$X²",
                "( |$T| )",
                "max($T,$T)",
                "$T mod 2",
                "-($T)",
            ],
        };
        self.one_of(forms, depth)
    }

    /// A program of WHILE.
    pub(crate) fn expressions(&mut self) -> String {
        // Under this setting, indenting a branch makes imp of it, and `fmt` rightly asks for `--dialect`.
        if self.settings == "blocks=indented" {
            self.settings = "";
        }
        self.expression(3)
    }

    fn expression(&mut self, depth: u32) -> String {
        let forms: &[&str] = match depth {
            0 => &["$X", "$N", "true", "-1", "skip", "($X := $N)"],
            _ if self.closes_bodies => {
                &["$X := $E", "$E;·$E", "$E + $E", "if $E then·$E·else $E endif", "while $E do·$E endwhile"]
            }
            _ => &[
                "$X :=·$E",
                "$X := $N",
                "$E;·$E",
                "$E + $E",
                "$E - $E * $E",
                "($E) < ($E)",
                "($E)",
                "if $E then·$E·else $E",
                "if $X < $N then $X := $N; $X := $X else $X := $N",
                "while ($E)·$E",
                "while ($X < $N) $X := $X + 1",
                "(and ($E) ($E))",
                "($E or $E)",
                "(not $E)",
            ],
        };
        self.one_of(forms, depth)
    }

    /// A term of the λ-calculus.
    pub(crate) fn lambda(&mut self, depth: u32) -> String {
        self.forget_doubtful_name();
        let forms: &[&str] = match depth {
            0 => &["$X", "$N"],
            _ => &["(\\$X.·$F)", "(λ$X,$X.$F)", "$F·$F", "(λ$X.$F) ($F)·($F)"],
        };
        self.one_of(forms, depth)
    }

    /// A program of λ_W.
    pub(crate) fn functions(&mut self) -> String {
        let form = "int f(int n) {·n = $W;·return $W·}·int | bool g(int n) { return $W < n }·g(f($N))";
        self.one_of(&[form], 4)
    }

    fn typed(&mut self, depth: u32) -> String {
        let forms: &[&str] = match depth {
            0 => &["n", "$N", "-1"],
            _ => &["$W + $W", "$W -·($W)", "($W) * $W", "n"],
        };
        self.one_of(forms, depth)
    }
}
