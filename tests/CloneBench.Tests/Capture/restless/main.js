// A package, so that Vite has a dependency to bundle on the first visit.
import $ from 'jquery';
import './style.css';

setInterval(() => $('#now').text(`${new Date().toLocaleString()} ${Math.round(performance.now())}`), 100);
$('#dice').text(Math.random());
$('#slider').width(0).animate({ width: 140 }, 2500);
fetch('/slow.svg?orders').then(() => setTimeout(() => $('#orders').text('3 orders').attr('aria-busy', 'false'), 3000));
setInterval(async () => $('#poll').text(await (await fetch(`/poll?${Date.now()}`)).text()), 2000);
new EventSource('/events').onmessage = ({ data }) => $('#stream').text(data);

const canvas = document.querySelector('canvas').getContext('2d');
requestAnimationFrame(function draw(time) {
  canvas.clearRect(0, 0, 140, 50);
  canvas.fillRect((time / 7) % 120, 10, 20, 30);
  requestAnimationFrame(draw);
});

const root = document.querySelector('#host').attachShadow({ mode: 'open' });
root.innerHTML = '<input value="A caret" size="12">';
root.firstChild.focus();

$('#remove').on('click', () => confirm('Remove it?') && document.querySelector('dialog').showModal());
$('#help').on('click', () => window.open('/help.html'));
