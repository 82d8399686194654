// Steps take microseconds and limits are seconds, so time is drawn on a logarithmic scale.

/** Where a time falls between 1 µs, at 0, and the limit, at 1. */
export const share = (micros: number, limit: number) =>
  Math.min(1, Math.log(Math.max(1, micros)) / Math.log(Math.max(10, limit)));

export function urgency(micros: number, limit: number) {
  if (micros >= limit) return 'danger';
  return micros >= limit / 2 ? 'warning' : 'accent';
}

/** The powers of ten that leave room for the limit's own label. */
export function ticks(limit: number) {
  const found = [];
  for (let micros = 10; micros <= limit / 8; micros *= 10) found.push(micros);
  return found;
}
