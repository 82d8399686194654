// Version 3 can highlight several answers, so the one index becomes a list.
module.exports.migrate = function (item) {
  const options = item.options;
  if (!options || options.highlight === undefined) {
    return { isChanged: false, item };
  }

  // 0 is the first answer, and null is none.
  options.highlights = options.highlight === null ? [] : [options.highlight];
  delete options.highlight;

  return { isChanged: true, item };
};
