// An article's teaserText is now its teaser.
module.exports = {
  async migrateAsync({ metadata, systemdata }) {
    if (systemdata.contentType !== "article" || metadata.teaserText === undefined) return;

    metadata.teaser = metadata.teaserText;
    delete metadata.teaserText;

    return { metadata };
  },
};
