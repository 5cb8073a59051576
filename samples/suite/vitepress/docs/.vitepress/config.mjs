export default {
  title: 'Pebblekiln',
  description: 'Notes of a small pottery',
  themeConfig: {
    search: { provider: 'local' },
    nav: [
      { text: 'Guide', link: '/guide/glazes' },
      { text: 'Topics', items: [{ text: 'Mixing', link: '/guide/glazes#mixing' }, { text: 'Cooling', link: '/guide/firing#cooling' }] },
    ],
    sidebar: [
      { text: 'Workshop', collapsed: false, items: [{ text: 'Glazes', link: '/guide/glazes' }, { text: 'Firing', link: '/guide/firing' }] },
    ],
  },
};
