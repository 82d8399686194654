// Each client network is now a row, so that it can be made read-only.
exports.migrate = function (input) {
  const networks = input.properties['.properties.client_networks'];

  if (networks && typeof networks.value === 'string') {
    const ranges = networks.value.split(',').map((range) => range.trim()).filter(Boolean);
    console.log('Upgrading from', getCurrentProductVersion(), 'with the client networks', ranges);

    networks.value = ranges.map((range) => ({
      guid: { value: generateGuid() },
      cidr: { value: range },
      read_only: { value: false },
    }));
  }

  return input;
};
