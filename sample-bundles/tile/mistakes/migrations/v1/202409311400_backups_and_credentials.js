// September has 30 days.
exports.migrate = function (input) {
  const properties = input.properties;

  // The bucket and its key stay behind.
  delete properties['.properties.backups'];

  // This is the option's label, and not its name.
  properties['.properties.eviction'].value = 'Least recently used';

  // The property is `credentials`.
  input.variable_migrations.push({ from: properties['.broker.credential'], to_variable: 'broker-credentials' });

  return input;
};
