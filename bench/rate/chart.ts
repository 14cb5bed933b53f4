// Each encoder's mean score against its bits a pixel, as SVG, with a panel for each metric.
import { mean, type Curve, type Point } from './bd-rate.js';
import { curveOf, subjects, type EncoderName } from './curves.js';

const PANEL = { width: 360, height: 280, left: 60, top: 70, pitch: 440 };
const BITS = [0.5, 1, 2, 4];
const METRICS = [
  { key: 'ssimulacra2', title: 'SSIMULACRA2 (more is better)', ticks: [40, 55, 70, 85, 100] },
  {
    key: 'butteraugli',
    title: 'Butteraugli 3-norm (less is better)',
    ticks: [2.5, 2, 1.5, 1, 0.5, 0],
  },
] as const;
const STYLES = [
  ['#1f6fb5', 'none'],
  ['#c2571a', '7 3'],
  ['#777', '9 3 2 3'],
  ['#2e8540', '2 3'],
  ['#8a4fb0', '4 4'],
].map(([color, dashes]) => `stroke="${color}" stroke-dasharray="${dashes}"`);

/** The sizes become bits a pixel. */
function meanCurve(curves: Curve[], pixels: number): Curve {
  return curves[0].map((_, index) => {
    const of = (read: (point: Point) => number) => mean(curves.map((curve) => read(curve[index])));
    return {
      bytes: (8 * Math.exp(of(({ bytes }) => Math.log(bytes)))) / pixels,
      ssimulacra2: of((point) => point.ssimulacra2),
      butteraugli: of((point) => point.butteraugli),
    };
  });
}

async function gather(): Promise<[string, Curve][]> {
  const all = subjects('photo');
  const pixels = all[0].picture.width * all[0].picture.height;
  const measure = async (name: EncoderName) => {
    const curves = [];
    for (const subject of all) curves.push(await curveOf(subject, name));
    return meanCurve(curves, pixels);
  };
  const lines: [string, Curve][] = [
    ['stillcodec, perceptual', await measure('perceptual')],
    ['mozjpeg', await measure('mozjpeg')],
    ['cjpeg', await measure('cjpeg')],
  ];
  ['jpegli 4:2:0', 'jpegli 4:4:4'].forEach((name, index) => {
    const curves = all.flatMap(({ jpegli }) => (jpegli ? [jpegli[index]] : []));
    if (curves.length > 0) lines.push([name, meanCurve(curves, pixels)]);
  });
  return lines;
}

function drawPanel(lines: [string, Curve][], index: number): string[] {
  const { key, title, ticks } = METRICS[index];
  const { width, height, top } = PANEL;
  const left = PANEL.left + index * PANEL.pitch;
  const x = (bits: number) =>
    (left + (width * Math.log2(bits / 0.4)) / Math.log2(5 / 0.4)).toFixed(1);
  const y = (score: number) =>
    (top + height * (1 - (score - ticks[0]) / (ticks[ticks.length - 1] - ticks[0]))).toFixed(1);
  const label = (at: string, text: string | number) =>
    `<text ${at} text-anchor="middle">${text}</text>`;
  return [
    label(`x="${left + width / 2}" y="${top - 12}" font-weight="bold"`, title),
    label(`x="${left + width / 2}" y="${top + height + 38}"`, 'bits a pixel'),
    ...ticks.map(
      (tick) =>
        `<path d="M${left} ${y(tick)}h${width}" stroke="#ddd"/>${label(`x="${left - 18}" y="${y(tick)}" dy="4"`, tick)}`,
    ),
    ...BITS.map(
      (bits) =>
        `<path d="M${x(bits)} ${top}v${height}" stroke="#ddd"/>${label(`x="${x(bits)}" y="${top + height + 18}"`, bits)}`,
    ),
    ...lines.map(([, curve], line) => {
      const points = curve.map((point) => `${x(point.bytes)},${y(point[key])}`).join(' ');
      return `<polyline points="${points}" fill="none" stroke-width="2" ${STYLES[line]}/>`;
    }),
  ];
}

export async function drawCurves(): Promise<string> {
  const lines = await gather();
  const legend = lines.map(([name], line) => {
    const x = 40 + (line === 0 ? 0 : 60 + 150 * line);
    return `<path d="M${x} 20h32" stroke-width="2" ${STYLES[line]}/><text x="${x + 38}" y="24">${name}</text>`;
  });
  return [
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 880 400" font-family="sans-serif" font-size="13" fill="#222">',
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...legend,
    ...METRICS.flatMap((_, index) => drawPanel(lines, index)),
    '</svg>\n',
  ].join('\n');
}
