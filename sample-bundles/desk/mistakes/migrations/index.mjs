// Every function here is wrong on purpose, to show the findings.

export default {
  async station(group) {
    if (group.bundle.version !== '1.0') return
    group.parameter.pace = group.parameter.speed
    group.id = 'station_v2'
  },

  async press(app, parents) {
    if (app.bundle.version !== '1.0') return
    app.parameter.force = app.parameter.force * 100
    app.parameter.strokes = app.parameter.strokes / 2
    app.parameter.dept = 0.01
    parents[0].name = 'Pressing'
  },

  wait(app) {
    app.parameter.seconds += 1
  },

  async scan(app) {
    app.parameter.area.width = 0.2
  },

  async screw(app) {
    // QUESTION: Is the torque still in newton metres?
    app.parameter.torque *= 1000
    delete app.parameter.direction // mstudio-ignore value-lots
  },
}
