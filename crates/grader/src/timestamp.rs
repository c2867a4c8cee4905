//! Reading times as platforms write them. What could be read in two ways, such as `3/2/2026`, is not read.

use chrono::{FixedOffset, NaiveDate, NaiveTime};
use regex_lite::Captures;

use crate::lazy_regex::{LazyRegex, captures, lazy_regex};
use crate::moment::Moment;

/// English, German, French, Spanish, Portuguese, Italian and Dutch.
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
    lazy_regex!(r"^(?<year>\d{4})-(?<month>\d\d)-(?<day>\d\d)[ t-](?<rest>.+)$"),
    lazy_regex!(
        r"^(?<year>\d{4}) ?年 ?(?<month>\d+) ?月 ?(?<day>\d+) ?日 ?(?:\(.+\)|星期.)?,? ?(?<rest>.+)$"
    ),
    lazy_regex!(
        r"^(?:\D+ )?(?<day>\d\d?)\.? (?:de )?(?<month>[^\d ,.]+)\.?,? (?:de )?(?<year>\d{4}),? (?<rest>.+)$"
    ),
    lazy_regex!(r"^(?:\D+ )?(?<month>[^\d ,.]+)\.? (?<day>\d\d?),? (?<year>\d{4}),? (?<rest>.+)$"),
];
/// In a file's name the colons are dashes, or are dropped.
static TIME: LazyRegex = lazy_regex!(concat!(
    r"^(?<hour>\d\d?)[:_-]?(?<minute>\d\d)(?:[:-](?<second>\d\d)(?:\.\d+)?)?",
    r" ?(?:(?<half>[ap])\.? ?m\.?)? ?(?<zone>z|utc|gmt|[+-]\d\d:?\d\d)?$"
));

pub(crate) fn moment(text: &str) -> Option<Moment> {
    let text = text.split_whitespace().collect::<Vec<&str>>().join(" ").to_lowercase();
    let date = DATES.iter().find_map(|form| captures(form, &text))?;
    let time = captures(&TIME, date.name("rest")?.as_str())?;
    let day = NaiveDate::from_ymd_opt(
        date["year"].parse().ok()?,
        month(&date["month"])?,
        date["day"].parse().ok()?,
    )?;
    let offset = match time.name("zone").map(|zone| zone.as_str()) {
        None => None,
        Some("z" | "utc" | "gmt") => FixedOffset::east_opt(0),
        Some(zone) => Some(zone.parse().ok()?),
    };
    Some(Moment { clock: day.and_time(time_of_day(&time)?), offset })
}

fn month(text: &str) -> Option<u32> {
    let is_called =
        |names: &str| text.chars().count() >= 3 && names.split(' ').any(|name| name.starts_with(text));
    let mut months = (1..).zip(MONTHS).filter(|(_, names)| is_called(names));
    match (months.next(), months.next()) {
        (Some((number, _)), None) => Some(number),
        _ => text.parse().ok(),
    }
}

fn time_of_day(parts: &Captures<'_>) -> Option<NaiveTime> {
    let number = |name: &str| parts.name(name).map_or(Some(0), |digits| digits.as_str().parse::<u32>().ok());
    let hour = match (number("hour")?, parts.name("half").map(|half| half.as_str())) {
        (hour, None) => hour,
        (hour @ 1..=12, Some(half)) => hour % 12 + if half == "p" { 12 } else { 0 },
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
