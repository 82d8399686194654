// Each function leads to the version that is its key.

export default {
  // A recipe may have several tags.
  2(recipe) {
    recipe.tags = recipe.tag ? [recipe.tag] : [];
    delete recipe.tag;
  },

  // The times move into one object.
  3({ prepMinutes, cookMinutes, ...recipe }) {
    const minutes = {};
    if (prepMinutes !== undefined) minutes.prep = prepMinutes;
    if (cookMinutes !== undefined) minutes.cook = cookMinutes;
    return { ...recipe, minutes };
  },
};
