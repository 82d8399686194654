// Adds the steps of one release to the functions of those before it. An element gets all that it has missed, in order.
function continued(earlier, { from, to, steps, defaults = {} }) {
  const machineOf = (element) => element.libraryItemId ?? element.link
  async function migrate(element, parents) {
    if (!isBefore(element.bundle.version, to)) return
    if (isBefore(element.bundle.version, from)) {
      await earlier[machineOf(element)]?.(element, parents)
      // Desk would have added these at the upgrade that was skipped.
      for (const [name, value] of Object.entries(defaults[machineOf(element)] ?? {})) {
        element.parameter ??= {}
        if (!(name in element.parameter || 'access' in element.parameter)) {
          element.parameter[name] = JSON.parse(JSON.stringify(value))
        }
      }
    }
    await steps[machineOf(element)]?.(element, parents)
  }
  return Object.fromEntries(Object.keys({ ...earlier, ...steps, ...defaults }).map((name) => [name, migrate]))
}
