export default function Layout({ children }) {
  return (
    <html lang="en">
      <body style={{ background: '#123', color: '#fff', font: '20px Arial' }}>{children}</body>
    </html>
  );
}
