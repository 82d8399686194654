module.exports.migrate = function (item) {
  let isChanged = false;

  // Mistakes: options may be absent, and the first answer is number 0.
  if (item.options.highlight) {
    item.options.highlights = item.options.highlight;
    delete item.options.highlight;
  }

  // Mistake: wraps a list that is one already, on every run.
  if (item.options.highlights !== undefined) {
    item.options.highlights = [item.options.highlights];
    isChanged = true;
  }

  return { isChanged, item };
};
