module.exports.migrate = function (item) {
  for (const answer of item.answers) {
    answer.label = answer.label || answer.text;
    delete answer.text;
  }

  // Mistake: claims a change for items that are migrated already.
  return { isChanged: true, item };
};
