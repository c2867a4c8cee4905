//! Reading times as platforms write them. What could be read in two ways, such as `3/2/2026`, is not read.

use chrono::{FixedOffset, NaiveDate, NaiveTime};
use regex_lite::Captures;

use crate::lazy_regex::{LazyRegex, captures, lazy_regex};
use crate::moment::Moment;

/// A month's name may be cut short, but not to fewer letters than this.
const SHORTEST_MONTH: usize = 3;

/// The names of each month in English, German, French, Spanish, Portuguese, Italian and Dutch.
const MONTHS: [&str; 12] = [
    "january januar jänner janvier enero janeiro gennaio januari",
    "february februar février febrero fevereiro febbraio februari",
    "march märz mrz mars marzo março maart mrt",
    "april avril abril aprile",
    "may mai mayo maio maggio mei",
    "june juni juin junio junho giugno",
    "july juli juillet julio julho luglio",
    "august août agosto augustus",
    "september septembre septiembre setembro settembre",
    "october oktober octobre octubre outubro ottobre",
    "november novembre noviembre novembro",
    "december dezember décembre diciembre dezembro dicembre",
];

/// Each leaves the time of day as `rest`. A weekday may come first.
static DATES: [LazyRegex; 4] = [
    // 2026-03-02
    lazy_regex!(r"^(?<year>\d{4})-(?<month>\d\d)-(?<day>\d\d)[ t-](?<rest>.+)$"),
    // 2026年 03月 2日(月曜日)
    lazy_regex!(
        r"^(?<year>\d{4}) ?年 ?(?<month>\d+) ?月 ?(?<day>\d+) ?日 ?(?:\(.+\)|星期.)?,? ?(?<rest>.+)$"
    ),
    // montag, 2. märz 2026
    lazy_regex!(
        r"^(?:\D+ )?(?<day>\d\d?)\.? (?:de )?(?<month>[^\d ,.]+)\.?,? (?:de )?(?<year>\d{4}),? (?<rest>.+)$"
    ),
    // mar 2, 2026
    lazy_regex!(r"^(?:\D+ )?(?<month>[^\d ,.]+)\.? (?<day>\d\d?),? (?<year>\d{4}),? (?<rest>.+)$"),
];
/// As `21:05:09 -0500` or `905 pm`. In a file's name the colons are dashes, or are dropped.
static TIME: LazyRegex = lazy_regex!(concat!(
    r"^(?<hour>\d\d?)[:_-]?(?<minute>\d\d)(?:[:-](?<second>\d\d)(?:\.\d+)?)?",
    r" ?(?:(?<half>[ap])\.? ?m\.?)? ?(?<zone>z|utc|gmt|[+-]\d\d:?\d\d)?$"
));

/// None unless the `text` has a date and a time of day, and can be read in only one way.
pub(crate) fn moment(text: &str) -> Option<Moment> {
    let words: Vec<&str> = text.split_whitespace().collect();
    let text = words.join(" ").to_lowercase();
    let date = DATES.iter().find_map(|form| captures(form, &text))?;
    let time = captures(&TIME, date.name("rest")?.as_str())?;

    let year = date["year"].parse().ok()?;
    let day = date["day"].parse().ok()?;
    let date = NaiveDate::from_ymd_opt(year, month(&date["month"])?, day)?;
    let offset = match time.name("zone").map(|zone| zone.as_str()) {
        None => None,
        Some("z" | "utc" | "gmt") => FixedOffset::east_opt(0),
        Some(zone) => Some(zone.parse().ok()?),
    };
    Some(Moment { clock: date.and_time(time_of_day(&time)?), offset })
}

/// From a number, or the start of a name. `jui` starts both `juin` and `juillet`, and is not read.
fn month(text: &str) -> Option<u32> {
    if let Ok(number) = text.parse() {
        return Some(number);
    }
    if text.chars().count() < SHORTEST_MONTH {
        return None;
    }
    let fits = |names: &str| names.split(' ').any(|name| name.starts_with(text));
    let months: Vec<u32> =
        (1..).zip(MONTHS).filter(|(_, names)| fits(names)).map(|(number, _)| number).collect();
    match months[..] {
        [only] => Some(only),
        _ => None,
    }
}

fn time_of_day(parts: &Captures<'_>) -> Option<NaiveTime> {
    let number = |name: &str| match parts.name(name) {
        Some(digits) => digits.as_str().parse::<u32>().ok(),
        None => Some(0),
    };
    let half = parts.name("half").map(|half| half.as_str());
    // 12 am is midnight, and 12 pm is noon.
    let hour = match (number("hour")?, half) {
        (hour, None) => hour,
        (hour @ 1..=12, Some("a")) => hour % 12,
        (hour @ 1..=12, Some("p")) => hour % 12 + 12,
        _ => return None,
    };
    NaiveTime::from_hms_opt(hour, number("minute")?, number("second")?)
}

#[cfg(test)]
mod tests {
    use super::moment;

    #[test]
    fn times_are_read_as_platforms_write_them() {
        for (text, expected) in [
            ("2026-03-02-21-05-09", "2026-03-02 21:05:09"),
            ("2026-03-02 21:05:09.861687000 Z", "2026-03-02 21:05:09 +00:00"),
            ("2026-03-02 21:05:09 -0500", "2026-03-02 21:05:09 -05:00"),
            ("Mar 2, 2026 905 PM", "2026-03-02 21:05:00"),
            ("Mar 2, 2026 1205\u{202F}AM", "2026-03-02 00:05:00"),
            ("02 March, 2026 1205 PM", "2026-03-02 12:05:00"),
            ("Montag, 2. März 2026, 21:05", "2026-03-02 21:05:00"),
            ("martes, 3 de noviembre de 2026, 09:05", "2026-11-03 09:05:00"),
            ("2026年 03月 2日(月曜日) 21:05", "2026-03-02 21:05:00"),
        ] {
            assert_eq!(moment(text).map(|moment| moment.to_string()).as_deref(), Some(expected), "{text}");
        }
    }

    #[test]
    fn a_doubtful_time_is_not_guessed() {
        for text in [
            "3/2/2026 21:05",
            "2026-03-02",
            "2 jui 2026 21:05",
            "Mar 2, 2026 9:05 PM CST",
            "Feb 30, 2026 905 PM",
        ] {
            assert_eq!(moment(text), None, "{text}");
        }
    }
}
