// The S3 key was a plain string, which the form showed to anyone who could open it.
exports.migrate = function (input) {
  const key = input.properties['.properties.backups.s3.secret_key'];

  if (key && typeof key.value === 'string') {
    key.value = { secret: key.value };
  }

  return input;
};
