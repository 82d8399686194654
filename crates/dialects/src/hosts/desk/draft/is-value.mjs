// Any parameter may be unset, or be an access path in place of its value.
function isValue(value) {
  return value !== null && value !== undefined && value.access === undefined
}
