import { convert } from 'workcell/migrations/parameters.mjs'

async function clamp(app) {
  if (!['0.0', '1.4'].includes(app.bundle.version)) return
  const { parameter } = app

  // The width was in metres, and the opening is in millimetres.
  parameter.opening = convert(parameter.width, (metres) => Math.round(metres * 1e4) / 10)
  delete parameter.width

  // Only the customer knows which station a vise that was called "shared" is at.
  parameter.station = parameter.vise === 'shared' ? null : 1
  delete parameter.vise
}

export default { clamp }
