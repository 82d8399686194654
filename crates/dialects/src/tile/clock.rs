//! The calendar behind a migration's twelve digits.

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
        Some(last) if last % 100 < 59 => (last + 1).to_string(),
        Some(last) => (last / 100 * 100 + 100).to_string(),
    }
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
    }
}
