// Version 2 calls an answer's text its label, and keeps the facts about the survey together.
module.exports.migrate = function (item) {
  let isChanged = false;

  for (const answer of item.answers || []) {
    if (answer.text !== undefined) {
      answer.label = answer.text;
      delete answer.text;
      isChanged = true;
    }
  }

  if (item.respondents !== undefined) {
    item.survey = { ...item.survey, respondents: item.respondents };
    delete item.respondents;
    isChanged = true;
  }

  return { isChanged, item };
};
