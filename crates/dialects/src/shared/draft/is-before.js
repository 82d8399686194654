// Compares versions by their numbers. One with a suffix, such as 2.0-beta, comes before its release.
function isBefore(version, other) {
  const [ours, theirs] = [version, other].map((text) => String(text).replace(/^v/, '').split('-'))
  const [left, right] = [ours, theirs].map(([numbers]) => numbers.split('.').map(Number))
  for (let at = 0; at < Math.max(left.length, right.length); at++) {
    if ((left[at] || 0) !== (right[at] || 0)) return (left[at] || 0) < (right[at] || 0)
  }
  return ours.length > 1 && (theirs.length === 1 || ours[1] < theirs[1])
}
