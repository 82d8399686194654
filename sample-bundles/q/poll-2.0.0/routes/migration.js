// The smallest version comes first.
const migrationScripts = [
  require("../migration-scripts/to-v2.0.0.js"),
];

module.exports = {
  method: "POST",
  path: "/migration",
  handler(request, h) {
    let { item } = request.payload;
    let mustSave = false;
    for (const script of migrationScripts) {
      const result = script.migrate(item);
      if (result.isChanged) {
        item = result.item;
        mustSave = true;
      }
    }
    return mustSave ? { item } : h.response().code(304);
  },
};
