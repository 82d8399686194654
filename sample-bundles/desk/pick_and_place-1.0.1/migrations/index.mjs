import { rename } from 'workcell/migrations/parameters.mjs'

// Tasks from before system version 5.7.0 say '0.0', and have the parameters of 1.0.
const isOld = (element) => ['0.0', '1.0'].includes(element.bundle.version)

async function drop(app) {
  if (!isOld(app)) return

  app.link = 'release'
  if (app.name === 'Drop') app.name = 'Release'
  rename(app.parameter, 'width', 'gap')
}

export default { drop }
