// Heavy on arithmetic, where an interpreter loses to a compiler.
module.exports.migrate = (item) => {
  const text = JSON.stringify(item.data);
  let hash = 0;
  for (let round = 0; round < 20; round++) {
    for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 16777619);
  }
  item.checksum = hash >>> 0;
  return { isChanged: true, item };
};
