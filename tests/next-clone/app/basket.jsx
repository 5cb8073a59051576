'use client';

import { useState } from 'react';

export default function Basket({ read }) {
  const [contents, setContents] = useState('');
  return (
    <>
      <button onClick={async () => setContents(await read())}>Basket</button>
      <p>{contents}</p>
    </>
  );
}
