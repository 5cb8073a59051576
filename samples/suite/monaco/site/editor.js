const files = {
  'basket.ts': `/** One kind of thing in a basket. */
interface Line {
  name: string;
  price: number;
  quantity: number;
}

/** What the lines cost together, in cents. */
function totalOf(lines: Line[]): number {
  let total = 0;
  for (const line of lines) {
    total += line.price * line.quantity;
  }
  return total;
}

const basket: Line[] = [
  { name: 'Teapot', price: 4200, quantity: 1 },
  { name: 'Mug', price: 1400, quantity: 4 },
];

console.log(totalOf(basket));
`,
  'theme.css': `.price {
  color: #b4432f;
  font-weight: bold;
}

.basket > li:hover {
  background: rgb(240, 232, 216);
}
`,
  'shop.json': `{
  "name": "Pebblekiln",
  "open": true,
  "shelves": [1, 2, 3]
}
`,
};

require.config({ paths: { vs: 'vs' } });
require(['vs/editor/editor.main'], () => {
  const chooser = document.getElementById('file');
  const models = {};
  for (const [name, text] of Object.entries(files)) {
    chooser.add(new Option(name));
    models[name] = monaco.editor.createModel(text, undefined, monaco.Uri.file(name));
  }
  const editor = monaco.editor.create(document.querySelector('main'), { model: models[chooser.value], automaticLayout: true });
  chooser.onchange = () => editor.setModel(models[chooser.value]);
  document.getElementById('dark').onchange = ({ target }) => monaco.editor.setTheme(target.checked ? 'vs-dark' : 'vs');
});
