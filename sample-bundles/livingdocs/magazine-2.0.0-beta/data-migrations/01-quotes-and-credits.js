// Design 2 calls a pull quote a quote, and a photo's photoCredit its credit.
const { eachComponent } = require("./lib/tree.js");

module.exports = {
  async migrateAsync({ serializedLivingdoc }) {
    const { content, design } = serializedLivingdoc;
    if (!design.version.startsWith("1.")) return;

    eachComponent(content, (component) => {
      if (component.identifier === "magazine.pull-quote") {
        component.identifier = "magazine.quote";
        if (component.component) component.component = "quote";
      }

      if (component.identifier === "magazine.photo" && component.content?.photoCredit !== undefined) {
        component.content.credit = component.content.photoCredit;
        delete component.content.photoCredit;
      }
    });
    design.version = "2.0.0";

    return { serializedLivingdoc };
  },
};
