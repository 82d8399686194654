//! A local time is the instant that Node takes it for, also near a clock change and long ago.

use std::process::Command;

use super::*;

const CLOCK_CHANGES: &str = r"
item.times = [Date.parse('2020-03-05T10:00:00.9999999999Z'), new Date(NaN).setFullYear(2020), new Date(NaN).setHours(1)];
item.times.push(new Date(2021, 2, 29, 1, 30).setYear(2020), new Date(0).setYear(99));
for (const day of ['03-08', '03-29', '04-05', '10-04', '10-25', '11-01']) {
  for (let hour = 0; hour < 24; hour++) {
    const [month, date] = day.split('-').map(Number), text = `2020-${day}T${String(hour).padStart(2, 0)}:15`;
    const dayBefore = () => new Date(2020, month - 1, date - 1, hour, 15);
    item.times.push(+new Date(text), Date.parse(text.replace('T', ' ') + ':00.5'), +new Date(2020, month - 1, date, hour, 45));
    item.times.push(dayBefore().setDate(date), dayBefore().setHours(hour + 24), +new Date(`2020-${day}`));
  }
}
item.times = item.times.map(String)";

const OLD_DATES: &str = r"
const dates = [new Date(1899, 11, 30), new Date('0001-01-01T00:00:00'), new Date(1971, 5, 1), new Date(-2209161600000)];
dates.push(new Date(new Date(1880, 0, 1).setHours(23, 59, 59)), new Date(NaN));
const readers = 'getTime getFullYear getYear getMonth getDate getDay getHours getMinutes getSeconds getTimezoneOffset toDateString';
item.times = dates.map((date) => readers.split(' ').map((name) => date[name]()).join())";

fn assert_as_in_node(body: &str, zone: &str) {
    let scratch = tool(body);
    scratch.write("a.json", "{}");
    let ours = scratch.command(&["migrate", "t", "a.json", "--in-place"]).env("TZ", zone).output().unwrap();
    assert!(ours.status.success(), "{ours:?}");
    let print = format!("const item = {{}}; {body}; process.stdout.write(JSON.stringify(item))");
    let node = Command::new("node").args(["-e", &print]).env("TZ", zone).output().unwrap();
    assert_eq!(
        scratch.read_json("a.json"),
        serde_json::from_slice::<serde_json::Value>(&node.stdout).unwrap(),
        "{zone}"
    );
}

#[test]
fn every_hour_of_the_days_of_a_clock_change() {
    for zone in ["Europe/Zurich", "America/New_York", "Australia/Lord_Howe", "UTC"] {
        assert_as_in_node(CLOCK_CHANGES, zone);
    }
}

#[test]
fn old_dates_whose_offset_has_seconds() {
    for zone in ["Asia/Shanghai", "Africa/Monrovia", "America/New_York", "UTC"] {
        assert_as_in_node(OLD_DATES, zone);
    }
}

#[test]
fn only_utc_is_named_as_utc() {
    let body = "item.text = String(new Date(0))";
    assert_as_in_node(body, "UTC");
    for zone in ["Etc/GMT", "Africa/Abidjan"] {
        let scratch = tool(body);
        scratch.write("a.json", "{}");
        let ours = scratch.command(&["preview", "t", "a.json", "--strict"]).env("TZ", zone).output().unwrap();
        assert_eq!(ours.status.code(), Some(1), "{ours:?}");
        assert!(String::from_utf8_lossy(&ours.stdout).contains("engine-difference"), "{ours:?}");
    }
}
