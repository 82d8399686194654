// Each function leads to the version that is its key. A document gets those above its own version, in order.
// Change the document in place, or return a new one. The new version is written for you.

export default {
  2(doc) {
    doc.title = doc.name;
    delete doc.name;
  },
};
