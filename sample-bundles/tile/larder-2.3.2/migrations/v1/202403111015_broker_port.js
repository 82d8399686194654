// The broker has spoken TLS since 2.3, and its old default port was the plain one.
exports.migrate = function (input) {
  const port = input.properties['.broker.port'];

  if (port && port.value === 8080) {
    port.value = 8443;
  }

  return input;
};
