// Each function leads to the version that is its key.

export default {};
