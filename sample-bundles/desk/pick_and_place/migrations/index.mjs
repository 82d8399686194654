import { convert, isValue, rename, repoint } from 'workcell/migrations/parameters.mjs'
import { clearanceFor, toNewtons } from './gripper.mjs'

// Tasks from before system version 5.7.0 say '0.0', and have the parameters of 1.0.
const isOld = (element) => ['0.0', '1.0', '1.0.1'].includes(element.bundle.version)

async function grasp(app, parents) {
  if (!isOld(app)) return
  const { parameter } = app

  // The force was a share of the gripper's maximum, and is now in newtons.
  parameter.force = convert(parameter.force, toNewtons)
  rename(parameter, 'width', 'gap')

  // The host adds defaults only at the top level, so a new field of a struct is ours to add.
  if (isValue(parameter.approach)) {
    parameter.approach.clearance = clearanceFor(parents)
  }
}

async function drop(app) {
  if (!isOld(app)) return
  app.link = 'release'
  if (app.name === 'Drop') app.name = 'Release'
  rename(app.parameter, 'width', 'gap')
}

async function pickCycle(group) {
  if (!isOld(group)) return
  rename(group.parameter, 'speed', 'travel_speed')
  const paths = repoint(group, 'speed', 'travel_speed')
  console.log(`${group.name}: ${paths} access paths now lead to travel_speed`)
}

export default { grasp, drop, pick_cycle: pickCycle }
