// Desk Tasks like those that robots export: Apps with access paths and component providers, taught poses, and HTML.

const path = (...route) => ({ access: ['parent', 'parameter', ...route] });

function app(random, index) {
  const link = ['joint_motion', 'gripper_move_skill', 'cartesian_motion'][index % 3];
  const ofThisApp =
    link === 'gripper_move_skill'
      ? { speed: (1 + random.int(9)) / 100, width: random.int(80) / 1000 }
      : {
          acceleration: 0.25,
          motion: { access: ['parameter', 'poses', 1 + (index % 4), 'relative_trajectories', 1] },
          speed: path('speed'),
          velocity: (1 + random.int(90)) / 100,
        };
  const provider = () => ({
    linkConfig: {
      components: ['robot-pose-carousel'],
      sourceDistance: 2,
      parameters: { points: ['motion'] },
    },
    componentLookupTable: [
      { name: 'robot-pose-carousel', sourcePath: { id: '0_task', indices: [] }, dependencies: [] },
    ],
  });
  return {
    id: link,
    parameter: { cartesian_impedance: path('cartesian_impedance'), safety: path('safety'), ...ofThisApp },
    name: random.words(2),
    link,
    componentProviders: { motion: provider(), velocity: { linkConfig: null, componentLookupTable: [] } },
    enabled: true,
    isTracePoint: false,
  };
}

/** About 25 KB with the usual number of elements. */
export function task(random, index, elements = 8) {
  const pose = () => ({ joint_angles: random.list(7, random.next), pose: random.list(16, random.next) });
  const step = () =>
    `<step id="${random.hex(6)}" name="${random.words(2)}">\n  <div class="row">${random.words(30)}</div>\n</step>`;
  return {
    id: `0_task_${index}`,
    containers: [
      {
        elements: random.list(elements, (at) => app(random, at)),
        relativePath: ['timeline_body'],
        isTracePoint: false,
      },
    ],
    name: random.words(3),
    contextMenu: random.list(30, step).join('\n'),
    components: random.list(21, step).join('\n'),
    parameter: {
      cartesian_impedance: { K_x: 2500, K_y: 2500, K_z: 2500 },
      poses: random.list(4, () => ({
        gripper_open_width: -1,
        pose: pose(),
        relative_trajectories: [[pose(), pose()]],
      })),
      safety: { force_thresholds: random.list(6, () => 30), torque_thresholds: random.list(7, () => 20) },
      speed: 0.3,
    },
    valid: true,
  };
}
