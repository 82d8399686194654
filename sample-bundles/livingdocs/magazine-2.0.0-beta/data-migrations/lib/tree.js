exports.eachComponent = function eachComponent(components, visit) {
  // An empty container may be stored as {}.
  if (!Array.isArray(components)) return;

  for (const component of components) {
    visit(component);
    for (const container of Object.values(component.containers || {})) {
      eachComponent(container, visit);
    }
  }
};
