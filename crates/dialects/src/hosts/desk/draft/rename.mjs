function rename(object, from, to) {
  if (!(from in object)) return
  object[to] = object[from]
  delete object[from]
}
