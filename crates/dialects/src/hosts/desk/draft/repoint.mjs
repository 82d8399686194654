// Rewrites the access paths that lead to a Group's renamed parameter.
function repoint(group, from, to) {
  const rewrite = (value) => {
    if (value === null || typeof value !== 'object') return
    if (!Array.isArray(value.access)) return Object.values(value).forEach(rewrite)
    const field = value.access.indexOf('parameter') + 1
    if (value.access[field] === from) value.access[field] = to
  }
  for (const child of group.containers.flatMap((container) => container.elements)) {
    rewrite(child.parameter)
    // A nearer Group with a parameter of that name is the target of the paths below it.
    if (child.containers && child.parameter?.[from] === undefined) repoint(child, from, to)
  }
}
