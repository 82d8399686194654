module.exports = {
  async migrateAsync({ serializedLivingdoc }) {
    // Mistake: never looks inside containers, and forgets the photos.
    for (const component of [...serializedLivingdoc.content]) {
      if (component.identifier === "magazine.pull-quote") {
        // Mistake: leaves the old name in `component`.
        component.identifier = "magazine.quote";
        // Mistake: the copy keeps the id.
        serializedLivingdoc.content.push({ id: component.id, identifier: "magazine.paragraph" });
      }
    }

    return { serializedLivingdoc };
  },
};
