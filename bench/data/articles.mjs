// Livingdocs articles of about 8 KB: paragraphs, pictures, quotes and columns.

function component(random, depth) {
  const made = (name, rest) => ({ identifier: `newsroom.${name}`, id: `doc-${random.hex(10)}`, ...rest });
  const roll = random.next();
  if (roll < 0.08 && depth === 0) {
    const column = () => random.list(2, () => component(random, 1));
    return made('columns', { containers: { left: column(), right: column() } });
  }
  if (roll < 0.25) {
    const image = {
      url: `https://example.com/${random.hex(20)}.jpg`,
      width: 2400,
      height: 1350,
      mimeType: 'image/jpeg',
    };
    return made('photo', { content: { image, caption: random.words(9), source: random.words(2) } });
  }
  if (roll < 0.35)
    return made('pullquote', { content: { text: random.words(16) }, styles: { align: 'left' } });
  return made('paragraph', {
    content: { text: `${random.words(24)} <em>${random.words(2)}</em> ${random.words(14)}.` },
  });
}

export function article(random, index) {
  return {
    systemdata: { document_id: index + 1, content_type: 'article' },
    metadata: {
      title: random.words(8),
      teaser: random.words(20),
      tags: random.list(4, () => random.words(1)),
    },
    serializedLivingdoc: {
      design: { name: 'newsroom', version: '1.0.0' },
      content: random.list(21, () => component(random, 0)),
    },
  };
}
