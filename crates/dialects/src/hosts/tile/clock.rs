//! Date arithmetic for the timestamp that begins a migration's name, YYYYMMDDHHMM.

use std::time::{SystemTime, UNIX_EPOCH};

/// 0 for a month that does not exist.
pub fn days_in(year: u64, month: u64) -> u64 {
    let is_leap = year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400));
    match month {
        2 => 28 + u64::from(is_leap),
        4 | 6 | 9 | 11 => 30,
        1..=12 => 31,
        _ => 0,
    }
}

/// The present minute in UTC, or where `last` is not yet past, the minute after it.
pub fn after(last: Option<&str>) -> String {
    let now = digits(SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_secs() / 60);
    match last.filter(|last| *last >= now.as_str()).and_then(|last| last.parse::<u64>().ok()) {
        None => now,
        Some(last) => minute_after(last).to_string(),
    }
}

/// Each field that is at its end starts again, and carries into the one before it.
fn minute_after(last: u64) -> u64 {
    let days = days_in(last / 100_000_000, last / 1_000_000 % 100);
    let mut restarted = 0;
    for (unit, first, end) in [(1, 0, 59), (100, 0, 23), (10_000, 1, days), (1_000_000, 1, 12)] {
        if last / unit % 100 < end {
            return (last / unit + 1) * unit + restarted;
        }
        restarted += first * unit;
    }
    (last / 100_000_000 + 1) * 100_000_000 + restarted
}

fn digits(minutes: u64) -> String {
    let (mut year, mut month, mut days) = (1970, 1, minutes / 1440);
    while days >= days_in(year, month) {
        days -= days_in(year, month);
        (year, month) = if month == 12 { (year + 1, 1) } else { (year, month + 1) };
    }
    format!("{year}{month:02}{:02}{:02}{:02}", days + 1, minutes / 60 % 24, minutes % 60)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_new_migration_sorts_after_the_last() {
        assert_eq!(digits(1_709_251_140 / 60), "202402292359");
        assert_eq!(after(Some("299901010059")), "299901010100");
        assert_eq!(after(Some("299902282359")), "299903010000");
        assert_eq!(after(Some("299912312359")), "300001010000");
    }
}
