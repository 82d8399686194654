// Mistake: the route leaves this out.
module.exports.migrate = (item) => ({ isChanged: false, item });
