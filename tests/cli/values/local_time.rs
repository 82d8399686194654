//! A local time is the instant that Node takes it for, also near a clock change.

use std::process::Command;

use super::*;

const BODY: &str = r"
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

#[test]
fn every_hour_of_the_days_of_a_clock_change() {
    for zone in ["Europe/Zurich", "America/New_York", "Australia/Lord_Howe", "UTC"] {
        let scratch = tool(BODY);
        scratch.write("a.json", "{}");
        let ours = scratch.command(&["migrate", "t", "a.json", "--in-place"]).env("TZ", zone).output().unwrap();
        assert!(ours.status.success(), "{ours:?}");
        let print = format!("const item = {{}}; {BODY}; process.stdout.write(JSON.stringify(item))");
        let node = Command::new("node").args(["-e", &print]).env("TZ", zone).output().unwrap();
        assert_eq!(
            scratch.read_json("a.json"),
            serde_json::from_slice::<serde_json::Value>(&node.stdout).unwrap(),
            "{zone}"
        );
    }
}
