// Each function leads to the version that is its key.

export default {
  // A recipe may have several tags.
  2(recipe) {
    recipe.tags = recipe.tag ? [recipe.tag] : [];
    delete recipe.tag;
  },
};
