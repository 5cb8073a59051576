import Basket from './basket';

// Rendered for each request, so the site cannot be served as files.
export const dynamic = 'force-dynamic';

async function readBasket() {
  'use server';
  return 'Leeks and pears';
}

export default function Page() {
  return (
    <>
      <h1>Larder</h1>
      <Basket read={readBasket} />
    </>
  );
}
