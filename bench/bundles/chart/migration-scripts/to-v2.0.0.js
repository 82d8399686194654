module.exports.migrate = (item) => {
  const { options } = item;
  if (Array.isArray(options.highlightDataSeries)) return { isChanged: false, item };
  options.highlightDataSeries = [options.highlightDataSeries];
  options.hideAxisTitle = options.hideAxisLabel;
  delete options.hideAxisLabel;
  item.allowDownloadData = false;
  return { isChanged: true, item };
};
