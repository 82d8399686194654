const MAXIMUM_FORCE = 100 // N

export const toNewtons = (share) => Math.round(share * MAXIMUM_FORCE * 10) / 10

// Parts on a pallet stand close together, so the gripper comes down from higher up.
export function clearanceFor(parents) {
  return parents.some((parent) => parent.libraryItemId === 'pallet_layer') ? 0.08 : 0.03
}
