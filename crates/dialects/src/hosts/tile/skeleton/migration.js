/** @param {MigrationInput} input */
exports.migrate = function (input) {
  const properties = input.properties;

  if (properties['.properties.port']) {
    properties['.properties.listen_port'] = properties['.properties.port'];
    delete properties['.properties.port'];
  }

  return input;
};
