//! Archives, encodings and wrappings.

use std::io::{Cursor, Write};

use sevenz_rust2::{ArchiveEntry, ArchiveWriter};

use super::{check, grade_archive};
use crate::testing::{GCD, folder, grade, grade_programs, grade_source, half_right, right, tiny, zip};

/// In the oldest form, which has no signature.
fn tar(files: &[(&[u8], String)]) -> Vec<u8> {
    let mut archive = tar::Builder::new(Vec::new());
    for (name, contents) in files {
        let mut header = tar::Header::new_old();
        header.as_old_mut().name[..name.len()].copy_from_slice(name);
        header.set_size(contents.len() as u64);
        header.set_cksum();
        archive.append(&header, contents.as_bytes()).unwrap();
    }
    archive.into_inner().unwrap()
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).and_then(|()| encoder.finish()).unwrap()
}

fn bzip2(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    encoder.write_all(bytes).and_then(|()| encoder.finish()).unwrap()
}

fn xz(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = lzma_rust2::XzWriter::new(Vec::new(), lzma_rust2::XzOptions::with_preset(0)).unwrap();
    encoder.write_all(bytes).and_then(|()| encoder.finish()).unwrap()
}

fn seven_zip(entries: Vec<ArchiveEntry>) -> Vec<u8> {
    let mut archive = ArchiveWriter::new(Cursor::new(Vec::new())).unwrap();
    for entry in entries {
        archive.push_archive_entry(entry, Some(right().as_bytes())).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn replaced(mut bytes: Vec<u8>, from: &[u8], to: &[u8]) -> Vec<u8> {
    while let Some(at) = bytes.windows(from.len()).position(|window| window == from) {
        bytes[at..at + to.len()].copy_from_slice(to);
    }
    bytes
}

#[test]
fn archives_are_known_by_their_contents() {
    let plain = tar(&[(b"hw/run", right())]);
    let zstd =
        ruzstd::encoding::compress_to_vec(plain.as_slice(), ruzstd::encoding::CompressionLevel::Fastest);
    let files = [
        ("class/a.7z", seven_zip(vec![ArchiveEntry::new_file("hw/run")])),
        ("class/b.tar.xz", xz(&plain)),
        ("class/c/hw.tar.bz2", bzip2(&plain)),
        ("class/d.tar (1).gz", gzip(&plain)),
        ("class/e/run.gz", gzip(right().as_bytes())),
        ("class/f/homework", zip(&[("run", right())])),
        ("class/g/hw.rar", gzip(&zip(&[("run", right())]))),
        ("class/h/hw.tar.zst", zstd),
    ];
    check(&files, &["a", "b", "c", "d", "e", "f", "g", "h"].map(|name| (name, 10.0)));
}

#[test]
fn a_7z_lets_in_no_link_and_no_path_that_leads_out() {
    let mut link = ArchiveEntry::new_file("link");
    link.has_windows_attributes = true;
    link.windows_attributes = 0o120_777 << 16 | 0x8000;
    let archive = seven_zip(vec![link, ArchiveEntry::new_file("../out"), ArchiveEntry::new_file("run")]);
    let graded = grade(&[("class/a.7z", archive)]);
    graded.assert_note("a", "`link` was left out");
    graded.assert_note("a", "`../out` was left out");
    assert_eq!(graded.scores(), [("a", 10.0)]);
}

#[test]
fn an_xz_that_asks_for_gigabytes_is_not_given_them() {
    const BLOCK_HEADER: std::ops::Range<usize> = 12..20;
    const DICTIONARY_SIZE: usize = 16;
    let mut greedy = xz(right().as_bytes());
    greedy[DICTIONARY_SIZE] = 38;
    let mut checksum = flate2::Crc::new();
    checksum.update(&greedy[BLOCK_HEADER]);
    greedy[BLOCK_HEADER.end..][..4].copy_from_slice(&checksum.sum().to_le_bytes());
    let graded = grade(&[("class/a/run.xz", greedy)]);
    graded.assert_not_graded("a", "memory");
}

#[test]
fn what_cannot_be_opened_is_named_and_not_graded() {
    let whole = zip(&[("run", right())]);
    // The flag in its entry of the index says that a file is encrypted.
    let mut encrypted = whole.clone();
    encrypted[whole.windows(4).position(|window| window == b"PK\x01\x02").unwrap() + 8] |= 1;
    let unopened = [
        ("class/a/hw.rar", b"Rar!\x1A\x07\x01".to_vec(), "RAR"),
        ("class/b/hw.docx", whole.clone(), "Word"),
        ("class/c/hw.pdf", b"%PDF-1.7".to_vec(), "PDF"),
        ("class/d/hw.zip", whole[..40].to_vec(), "zip"),
        ("class/e/hw.zip", encrypted, "password"),
        ("class/f/run", b"{\\rtf1 text}".to_vec(), "rich-text"),
        (
            "class/g/hw.zip",
            zip(&[("hw.jar", whole.as_slice()), ("README.md", b"```\n#!/bin/sh\n```")]),
            "Java",
        ),
    ];
    let mut files = unopened.clone().map(|(name, bytes, _)| (name, bytes)).to_vec();
    files.extend([("class/h/run", b"#!/bin/sh".to_vec()), ("class/h/report.pdf", b"%PDF-1.7".to_vec())]);
    let graded = grade(&files);
    assert_eq!(graded.scores(), [("h", 0.0)]);
    for (position, (name, _, format)) in unopened.iter().enumerate() {
        let reason = &graded.results.ungraded[position].reason;
        assert!(reason.contains(format), "{name}: {reason}");
    }
}

#[test]
fn names_in_a_legacy_code_page_stay_apart_and_readable() {
    // The second byte of 表 is a backslash in ASCII.
    let [one, other] = ["学生表", "学生甲"].map(|name| encoding_rs::SHIFT_JIS.encode(name).0);
    let zipped = zip(&[("AAAAAA/run", half_right()), ("BBBBBB/run", right())]);
    let zipped = replaced(replaced(zipped, b"AAAAAA", &one), b"BBBBBB", &other);
    let paths = [&one, &other].map(|name| [name, &b"/run"[..]].concat());
    let tarred = tar(&[(&paths[0], half_right()), (&paths[1], right())]);
    let files = folder(&[("class.zip", zipped), ("class.tar", tarred.clone())]);
    let mut sources = vec!["class.zip", "class.tar"];
    if cfg!(target_os = "linux") {
        tar::Archive::new(tarred.as_slice()).unpack(files.path().join("class")).unwrap();
        sources.push("class");
    }
    for source in sources {
        let graded = grade_source(&files.path().join(source), &tiny(), None);
        assert_eq!(graded.scores(), [("学生甲", 10.0), ("学生表", 5.0)], "{source}");
    }
    for [one, other] in [[b"Gr\x81n/run", b"Gr\x94n/run"], [b"Gr\xFCn/run", b"Gr\xF6n/run"]] {
        let graded = grade_archive("class.tar", tar(&[(one, right()), (other, half_right())]));
        assert_eq!(graded.scores(), [("Grön", 5.0), ("Grün", 10.0)]);
    }
}

#[test]
fn a_program_is_found_in_a_fence() {
    let longer = "not the program ".repeat(9);
    let files = [
        ("class/a/gcd.md", format!("# Mine\n\n```text\n{longer}\n```\n\n```while\n{GCD}\n```\n")),
        ("class/b/gcd.while", format!("```\n{GCD}\n```")),
        ("class/c/gcd.while.txt", format!("{GCD}\n```\n")),
    ];
    assert_eq!(grade_programs(&files).scores(), ["a", "b", "c"].map(|name| (name, 100.0)));
}

#[test]
fn a_script_is_found_under_txt_and_in_a_fence() {
    check(
        &[("class/a/run.txt", right()), ("class/b/run", format!("```sh\n{}```", right()))],
        &[("a", 10.0), ("b", 10.0)],
    );
}
