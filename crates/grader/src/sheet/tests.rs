//! Filling in the sheets that platforms export.

use super::Sheet;
use crate::testing::{folder, grade_into, half_right, right, tiny, try_grade_into, zip};
use crate::{Results, Submission};

#[test]
fn a_moodle_zip_fills_in_a_localised_worksheet_however_it_was_saved() {
    let download = [
        ("Kurs/Student Ä_21_assignsubmission_file_/run", half_right()),
        ("Kurs/Student B_22_assignsubmission_file_run", right()),
    ];
    let sheet = "ID-Nummer;Name;Status;Bewertung;Bestwertung\r\nTeilnehmer/in21;Student Ä;Abgegeben;;15,00\r\n\
        Teilnehmer/in22;Student B;Abgegeben;;15,00\r\n";
    let utf16: Vec<u8> = format!("\u{FEFF}{sheet}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let windows: Vec<u8> = sheet.chars().map(|c| c as u8).collect();
    for saved in [sheet.into(), format!("\u{FEFF}{sheet}").into(), utf16, windows] {
        assert_eq!(
            grade_into(&download, saved).rows,
            ["Teilnehmer/in21;Student Ä;Abgegeben;7,5;15,00", "Teilnehmer/in22;Student B;Abgegeben;15;15,00"]
        );
    }
}

#[test]
fn a_moodle_group_is_not_taken_for_the_participant_with_its_number() {
    let sheet = "Identifier,Full name,Status,Group,Grade,Maximum Grade\nParticipant 17,Student A,,Team B,,10\n\
        Participant 18,Student B,,Team A,,10\nParticipant 19,Student C,,Team A,,10\n";
    let graded = grade_into(&[("Team A_17_assignsubmission_file/run", right())], sheet);
    assert_eq!(graded.column(4), ["", "10", "10"]);
}

#[test]
fn other_marks_in_a_canvas_sheet_are_not_lost() {
    let download = [
        ("a_1_900_run-0f8fad5b-d9cb-469f-a165-70867728950e", right()),
        ("b_2_901_run", right()),
        ("LATE_anon_aB3xZ_902_run", right()),
    ];
    let sheet = "Student,ID,Quiz (5)\nA,1,3\nB,2,EX\n";
    assert!(try_grade_into(&download, sheet, None).unwrap_err().contains("`Quiz (5)` has marks"));

    let graded = try_grade_into(&download, sheet, Some("quiz")).unwrap();
    assert_eq!(graded.scores(), [("a", 10.0), ("anon_aB3xZ", 10.0), ("b", 10.0)]);
    assert_eq!(graded.rows, ["A,1,10", "B,2,EX"]);
}

#[test]
fn a_mark_is_not_entered_against_a_maximum_that_cannot_be_read() {
    for (most, mark) in [("20", "20"), ("#REF!", "")] {
        let sheet = format!("Student,ID,tiny\nPoints Possible,,{most}\nA,1.0,\n");
        assert_eq!(grade_into(&[("a_1_900_run", right())], sheet).rows[1], format!("A,1.0,{mark}"));
    }
}

#[test]
fn canvas_names_with_three_numbers_find_their_rows() {
    let download = [
        ("team_1_101_9001_run", right().into_bytes()),
        ("b_7_9002_20261220_hw.zip", zip(&[("run", half_right())])),
        ("c_c103_question_55_9003_run", right().into_bytes()),
        ("team_2_104_text.html", Vec::new()),
    ];
    let sheet =
        "Student,ID,Hw (5),Current Score (Autumn)\nPoints Possible,,10,\nA,101,,\nB,7,,\nC,103,,\nD,2,,\n";
    assert_eq!(grade_into(&download, sheet).column(2), ["10", "10", "5", "10", ""]);
}

#[test]
fn moodle_rows_are_found_past_a_marker_and_under_another_spelling() {
    let sheet = "Identifier,Full name,Status,Group,Marker,Grade,Maximum Grade\nParticipant 1,Student A,,Team A,,,10\n\
        Participant 2,Student B,,Default group,,,10\nParticipant 3,Third Student,,,,,10\nParticipant 4,Other,,,,,10\n\
        Participant 5,Student E,,Default group,,,10\n";
    let download = [
        ("Team A_4_assignsubmission_file/run", right()),
        ("Default group_assignsubmission_file/run", half_right()),
        ("Student Third_3_assignsubmission_file/run", right()),
    ];
    assert_eq!(grade_into(&download, sheet).column(5), ["10", "5", "10", "", "5"]);
}

#[test]
fn a_doubtful_sheet_is_not_filled_in_silently() {
    let download = [("a_1_900_run", right())];
    grade_into(&download, b"Student,ID,tiny\nPoints Possible,,\nA,1,\n")
        .assert_remark("so the marks are out of 10");
    grade_into(&download, b"Student,ID,tiny\nPoints Possible,,10\n\xC4,1,\n")
        .assert_remark("read as Windows-1252");
    let refusal = try_grade_into(&download, b"Student,ID,tiny\n\xC3\x84,1,\n\xC4,2,\n", None).unwrap_err();
    assert!(refusal.contains("line 3 is not UTF-8"), "{refusal}");
}

#[test]
fn a_worksheet_whose_first_header_is_id_is_moodles() {
    let download = [("Student A_21_assignsubmission_file/run", half_right())];
    let german =
        "ID,Vollständiger Name,Status,Bewertung,Bestwertung\nTeilnehmer/in21,Student A,,,\"15,00\"\n";
    assert_eq!(grade_into(&download, german).rows, ["Teilnehmer/in21,Student A,,\"7,5\",\"15,00\""]);
    let japanese = "ID,フルネーム,ステータス,評点,最大評点\n参加者21,Student A,提出済み,,15.00\n";
    for saved in [japanese.as_bytes(), &encoding_rs::SHIFT_JIS.encode(japanese).0] {
        assert_eq!(grade_into(&download, saved).rows, ["参加者21,Student A,提出済み,7.5,15.00"]);
    }
}

#[test]
fn a_groups_name_is_matched_exactly() {
    let groups = ["Team 1-1", "Team 11", "Team 1.1", "team 1-1", "R&D_1", "Team 2/2", "Team 22"];
    let rows = groups.iter().zip(1..).map(|(group, id)| format!("Participant {id},Student,,{group},,10\n"));
    let sheet =
        format!("Identifier,Full name,Status,Group,Grade,Maximum grade\n{}", rows.collect::<String>());
    let download = [
        ("Team 1-1_2_assignsubmission_file/run", right()),
        ("RD 1_8_assignsubmission_file/run", half_right()),
        ("Team 22_9_assignsubmission_file/run", right()),
    ];
    let graded = grade_into(&download, sheet);
    assert_eq!(graded.column(4), ["10", "", "", "", "5", "", ""]);
}

#[test]
fn a_canvas_sheet_is_written_as_canvas_reads_it() {
    let sheet =
        "Marks so far\n\nStudent\tID\tFinal project (7)\nPoints Possible\t\t1,000.00\nA, Student\t1\t\n";
    let graded = grade_into(&[("a_1_900_run", half_right())], sheet);
    assert_eq!(graded.rows, ["Points Possible,,\"1,000.00\"", "\"A, Student\",1,500"]);
    graded.assert_remark("Canvas may ignore the column `Final project (7)`");
}

#[test]
fn a_student_who_is_not_graded_gets_no_zero_and_is_not_called_absent() {
    let download = ["x_1_900_hw.rar", "y_2_901_hw.rar", "z_3_902_hw.rar"].map(|name| (name, "Rar!\x1A\x07"));
    let graded = grade_into(&download, "Student,ID,tiny\nPoints Possible,,10\nA,1,\nB,2,7\nC,3,0.00\nD,4,\n");
    assert_eq!(graded.rows[1..], ["A,1,", "B,2,7", "C,3,", "D,4,"]);
    graded.assert_remark("still need a mark: A (1); B (2); C (3)\n");
    graded.assert_remark("no submission was found for them: D (4)\n");
}

/// The student's row in a sheet with this `header`, or why the sheet is refused.
fn filled(header: &str, row: &str, column: Option<&str>) -> Result<String, String> {
    let mut graded = try_grade_into(&[("a/run", half_right())], format!("{header}\n{row}\n"), column)?;
    Ok(graded.rows.pop().unwrap())
}

/// How each platform's sheet starts and its student's row does, and how it heads the column of an assignment.
const SHEETS: [(&str, &str, &str); 3] = [
    ("Student,ID", "a,1", "NAME (501)"),
    ("Last Name,First Name,Username", "A,Student,a", "NAME [Total Pts: 10 Score] |501"),
    ("OrgDefinedId,Username", "#1,#a", "NAME Points Grade <Numeric MaxPoints:10>"),
];

#[test]
fn a_columns_exact_name_comes_first() {
    for (start, row, form) in SHEETS {
        let names = ["tiny (resit)", "tiny", "tiny [extra]"].map(|name| form.replace("NAME", name));
        let header = format!("{start},{}", names.join(","));
        let with = |column| filled(&header, &format!("{row},1,2,3"), column);
        assert_eq!(with(None), Ok(format!("{row},1,5,3")));
        assert_eq!(with(Some("Tiny")), Ok(format!("{row},1,5,3")));
        assert_eq!(with(Some("tiny (resit)")), Ok(format!("{row},5,2,3")));
        assert_eq!(with(Some(&names[2])), Ok(format!("{row},1,2,5")));
    }
}

#[test]
fn a_guessed_column_is_filled_only_if_it_has_no_marks() {
    for (start, row, form) in SHEETS {
        let header =
            format!("{start},{},{}", form.replace("NAME", "Quiz"), form.replace("NAME", "tiny (resit)"));
        for (mark, column) in [("3", None), ("3", Some("tiny")), ("B+", None), ("85%", None)] {
            let refusal = filled(&header, &format!("{row},,{mark}"), column).unwrap_err();
            assert!(refusal.contains("has marks") && refusal.contains("--column"), "{refusal}");
        }
        assert_eq!(filled(&header, &format!("{row},1,"), None), Ok(format!("{row},1,5")));
    }
    let french = "Identifiant,Nom complet,Note,Note maximale";
    assert_eq!(filled(french, "Participant 1,a,,10", None), Ok("Participant 1,a,5,10".to_owned()));
    assert!(filled(french, "Participant 1,a,3,10", None).unwrap_err().contains("`Note` has marks"));
}

#[test]
fn a_maximum_may_have_its_thousands_set_apart() {
    for (header, mark) in [
        ("tiny [Total Pts: 1,000 Score] |5", "500"),
        ("tiny [Total Pts: 1,001 Score] |5", "500.5"),
        ("tiny [Total Pts: 10,000 Score] |5", "5000"),
        ("tiny [Gesamtpunkte: 1.000 Punktzahl] |5", "500"),
        ("tiny [Total de points : 1\u{A0}000 Note] |5", "500"),
        ("tiny [Gesamtpunkte: 1,125 Punktzahl] |5", ""),
    ] {
        let header = format!("Last Name,First Name,Username,\"{header}\"");
        assert_eq!(filled(&header, "A,Student,a,", None), Ok(format!("A,Student,a,{mark}")), "{header}");
    }
    assert_eq!(filled("Student,ID,tiny\nPoints Possible,,\"1,000\"", "a,1,", None), Ok("a,1,500".to_owned()));
}

/// The last row, and the remarks, when Student A has 11 of 10.
fn with_extra_credit(sheet: &str) -> (String, String) {
    let files = folder(&[("sheet.csv", sheet)]);
    let sheet = Sheet::read(&files.path().join("sheet.csv"), None, &tiny()).unwrap();
    let marks =
        Submission { student: "Student A".to_owned(), score: 11.0, max_score: 10.0, ..Submission::default() };
    let (csv, remarks) = sheet.fill(&Results { submissions: vec![marks], ..Results::default() }).unwrap();
    (String::from_utf8(csv).unwrap().lines().last().unwrap().to_owned(), remarks.concat())
}

#[test]
fn extra_credit_is_capped_only_where_it_would_be_refused() {
    let canvas = with_extra_credit("Student,ID,Hw\nPoints Possible,,20\nStudent A,1,");
    assert_eq!(canvas, ("Student A,1,22".to_owned(), String::new()));
    let (row, remarks) = with_extra_credit("Identifier,Full name,Grade,Maximum\nParticipant 1,Student A,,20");
    assert!(row == "Participant 1,Student A,20,20" && remarks.contains("22, was capped at 20"), "{remarks}");
    let (row, remarks) = with_extra_credit(
        "OrgDefinedId,First Name,Last Name,Hw Points Grade <Numeric MaxPoints:20>\n#1,Student,A,",
    );
    assert!(row == "#1,Student,A,22" && remarks.contains("`Can Exceed`"), "{remarks}");
}
