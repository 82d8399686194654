async function inPercent({ bundle, parameter }) {
  if (bundle.version !== '0.0') return;
  if (typeof parameter.velocity === 'number') parameter.velocity = Math.round(parameter.velocity * 100);
}

async function inMillimetres({ bundle, parameter }) {
  if (bundle.version !== '0.0') return;
  parameter.gap = parameter.width;
  delete parameter.width;
  if (typeof parameter.speed === 'number') parameter.speed = Math.round(parameter.speed * 1000);
}

export default { joint_motion: inPercent, cartesian_motion: inPercent, gripper_move_skill: inMillimetres };
