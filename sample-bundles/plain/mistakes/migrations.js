// This bundle is wrong on purpose, to show the findings.

// Too low: the migration to 3 never runs.
export const version = 2;

export default {
  // Throws for a recipe that has no tag.
  2(recipe) {
    recipe.tags = [recipe.tag.toLowerCase()];
    delete recipe.tag;
  },

  3({ prepMinutes, ...recipe }) {
    return { ...recipe, minutes: { prep: prepMinutes } };
  },
};
