// Gives each document a summary of its components, for the search index.
const _ = require("lodash");

const flatten = (components) =>
  _.flatMap(components, (component) => [component, ...flatten(_.flatMap(component.containers, _.values))]);

module.exports = {
  async migrateAsync({ serializedLivingdoc, metadata }) {
    const components = flatten(serializedLivingdoc.content);
    const texts = _.compact(_.map(components, "content.text")).map((text) => text.replace(/<[^>]+>/g, ""));
    const summary = {
      slug: _.kebabCase(metadata.title),
      components: _.countBy(components, (component) => _.last(component.identifier.split("."))),
      words: _.sumBy(texts, (text) => _.words(text).length),
      opening: _.truncate(_.head(texts), { length: 40, separator: " " }),
    };
    if (_.isEqual(metadata.summary, summary)) return;

    return { metadata: _.set(_.cloneDeep(metadata), "summary", summary) };
  },
};
