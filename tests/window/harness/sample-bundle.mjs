// The sample bundle that most window tests work on, and the parts of it that they rely on.

export const BUNDLE = 'desk/pick_and_place';
export const SCRIPT = `${BUNDLE}/migrations/index.mjs`;
/** The expression that turns the first Grasp's force of 0.4 into 40. */
export const FORCE = 'convert(parameter.force, toNewtons)';

/** Waits until the diff shows that force with a new value. */
export const forceBecomes = (window, value) => window.find('.change', new RegExp(`force 0\\.4 ?${value}\\b`));

/** A Task with one Grasp for each of `forces`. */
export function taskWith(name, forces, parameter = {}) {
  const bundle = { name: 'pick_and_place', version: '1.0' };
  const elements = forces.map((force, index) => ({
    id: 'grasp',
    name: `Grasp ${index + 1}`,
    link: 'grasp',
    bundle,
    parameter: { width: 0.01, force, speed: 0.05, approach: { direction: [0, 0, -1], distance: 0.05 } },
  }));
  return JSON.stringify({ id: '0_task', name, containers: [{ elements }], parameter });
}
