function walk(components, visit) {
  for (const component of components) {
    visit(component);
    for (const inner of Object.values(component.containers ?? {})) walk(inner, visit);
  }
}

module.exports.migrateAsync = async ({ serializedLivingdoc }) => {
  walk(serializedLivingdoc.content, (component) => {
    const { identifier, content } = component;
    if (identifier === 'newsroom.pullquote') component.identifier = 'newsroom.quote';
    if (content?.source !== undefined) {
      content.credit = content.source;
      delete content.source;
    }
  });
  serializedLivingdoc.design.version = '2.0.0';
  return { serializedLivingdoc };
};
