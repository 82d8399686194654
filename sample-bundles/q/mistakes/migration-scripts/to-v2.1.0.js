// Mistake: the route lists this after version 3.
module.exports.migrate = function (item) {
  if (item.respondents !== undefined) {
    // Mistake: the schema wants a number.
    item.survey = { respondents: String(item.respondents) };
    delete item.respondents;
  }

  // Mistake: never admits to the change.
  return { isChanged: false, item };
};
