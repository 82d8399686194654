// The limit now names its unit, and eviction policies have the names that the server uses.
exports.migrate = function (input) {
  const properties = input.properties;

  if (properties['.properties.max_memory']) {
    properties['.properties.max_memory_mb'] = properties['.properties.max_memory'];
    delete properties['.properties.max_memory'];
  }

  const eviction = properties['.properties.eviction'];
  if (eviction && eviction.value === 'lru') {
    eviction.value = 'allkeys-lru';
  }

  return input;
};
