// Gives a new Gitea one repository with files, labels, issues and a pull request. Usage: node fill.mjs ADDRESS USER:PASSWORD
const [address, login] = process.argv.slice(2);
const repository = 'repos/pebblekiln/glazes';

async function send(method, path, body) {
  const response = await fetch(`${address}/api/v1/${path}`, {
    method,
    headers: { authorization: `Basic ${btoa(login)}`, 'content-type': 'application/json' },
    body: JSON.stringify(body),
  });
  if (!response.ok) throw new Error(`${method} ${path} answered ${response.status}: ${await response.text()}`);
  return response.json();
}

function commit(message, date, files, options = {}) {
  return send('POST', `${repository}/contents`, {
    message,
    dates: { author: date, committer: date },
    files: Object.entries(files).map(([path, text]) => ({ operation: 'create', path, content: btoa(text) })),
    ...options,
  });
}

await send('POST', 'user/repos', { name: 'glazes', description: 'Recipes for pottery glazes, and a calculator', default_branch: 'main' });
await commit('Describe the project', '2025-03-01T12:00:00Z', {
  'README.md': `# Glazes

Recipes that we fire at the studio.

| Glaze | Cone | Finish |
| --- | --- | --- |
| Celadon | 10 | Glossy |
| Oatmeal | 6 | Matt |

Scale a recipe with \`python batch.py\`.
`,
});
await commit('Add the batch calculator', '2025-03-04T09:30:00Z', {
  'batch.py': `"""Scales a recipe to the weight of a batch."""

CELADON = {"feldspar": 40, "silica": 30, "whiting": 20, "kaolin": 10}


def scale(recipe, grams):
    total = sum(recipe.values())
    return {name: grams * part / total for name, part in recipe.items()}


print(scale(CELADON, 500))
`,
  'recipes/celadon.md': '# Celadon\n\nFire in reduction.\n',
});
await commit('Add a tenmoku', '2025-03-09T16:00:00Z', {
  'recipes/tenmoku.md': '# Tenmoku\n\nAdd ten parts of iron oxide to the celadon base.\n\nIt breaks to rust on a rim.\n',
}, { branch: 'main', new_branch: 'tenmoku' });

const bug = await send('POST', `${repository}/labels`, { name: 'bug', color: '#c9372c' });
const recipe = await send('POST', `${repository}/labels`, { name: 'recipe', color: '#1f845a' });
await send('POST', `${repository}/issues`, {
  title: 'The celadon crazes on porcelain',
  body: 'Fine cracks appear **a day** after the firing.\n\n- [x] Cool the kiln more slowly\n- [ ] Add silica',
  labels: [bug.id],
});
await send('POST', `${repository}/issues/1/comments`, { body: 'Five more parts of silica mended the test tile.' });
await send('POST', `${repository}/issues`, { title: 'Write down the oatmeal glaze', labels: [recipe.id] });
await send('POST', `${repository}/issues`, { title: 'Weights should be in grams', closed: true });
await send('POST', `${repository}/pulls`, { title: 'Add a tenmoku', head: 'tenmoku', base: 'main', labels: [recipe.id] });
