module.exports = {
  async migrateAsync({ metadata, systemdata }) {
    metadata.teaser = metadata.teaserText;
    delete metadata.teaserText;

    // Mistake: systemdata is read-only.
    systemdata.contentType = "story";

    // Mistake: the part is called metadata.
    return { metaData: metadata };
  },
};
