/** @type {import('./desk').Migrations} */
export default {
  // One async function for each state machine whose parameters changed.
  async press(element) {
    if (element.bundle.version !== '1.0') return
    const { parameter } = element
    // The force was a share of 100 N, and is now in newtons. It may be an access path instead of a number.
    if (typeof parameter.force === 'number') parameter.force *= 100
  },
}
