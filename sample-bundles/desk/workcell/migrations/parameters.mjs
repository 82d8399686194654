// Shared by the migrations of every bundle in the workcell.

/** Any parameter may be unset, or be an access path in place of its value. */
export const isValue = (value) => value !== null && value !== undefined && !Array.isArray(value.access)

export const convert = (value, change) => (isValue(value) ? change(value) : value)

export function rename(object, from, to) {
  object[to] = object[from]
  delete object[from]
}

/** Rewrites the access paths that lead to a Group's renamed parameter, and counts them. */
export function repoint(group, from, to) {
  let count = 0
  for (const child of group.containers.flatMap((container) => container.elements)) {
    for (const path of pathsIn(child.parameter)) {
      const field = path.access.indexOf('parameter') + 1
      if (path.access[field] === from) {
        path.access[field] = to
        count++
      }
    }
    // A nearer Group with a parameter of that name is the target of the paths below it.
    if (child.containers && !(from in child.parameter)) count += repoint(child, from, to)
  }
  return count
}

function pathsIn(value) {
  if (typeof value !== 'object' || value === null) return []
  return isValue(value) ? Object.values(value).flatMap(pathsIn) : [value]
}
