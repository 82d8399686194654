exports.migrate = function (input) {
  const properties = input.properties;

  // The old property is gone by the time that it is copied.
  delete properties['.properties.max_memory'];
  properties['.properties.max_memory_mb'] = properties['.properties.max_memory'];

  // An object never equals a string.
  if (properties['.properties.eviction'] === 'lru') {
    properties['.properties.eviction'].value = 'allkeys-lru';
  }

  // This misses `properties`.
  input['.properties.idle_timeout'] = { value: 600 };

  return input;
};
