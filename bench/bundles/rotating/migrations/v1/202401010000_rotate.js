exports.migrate = (input) => {
  for (const [key, { value }] of Object.entries(input.properties)) {
    input.properties[key] = { value: { secret: `${value.secret}x` } };
    input.properties[`${key}_encoded`] = { value: btoa(value.secret) };
  }
  return input;
};
