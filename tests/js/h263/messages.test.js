import fc from 'fast-check';
import { buildPsupp, insertMessages, parsePsupp, readMessages } from 'stillcodec/h263';
import { attempt, run } from '../../support/programs.js';

const bytes = (hex) => Uint8Array.from(Buffer.from(hex.replaceAll(' ', ''), 'hex'));
const hexOf = (data) => Buffer.from(data).toString('hex');
const plain = (messages) =>
  messages.map((m) => (m.data ? { ...m, data: hexOf(m.data) } : { ...m }));
const text = (type, words, track = 0) => ({ type, text: words, track });
const bits = (type, hex, bitLength) => ({ type, data: bytes(hex), bitLength });

describe('PSUPP', () => {
  test.each([
    ['d1 00 10', { type: 'idct', implementation: 0 }],
    ['e3 30 abc8', bits('binary', 'abc8', 13)],
    ['e3 01 6869', text('text', 'hi')],
    ['e3 02 c2a9', text('copyright', '©')],
    ['e2 53 0c', text('caption', '\f', 5)],
    ['e2 04 19', text('description', '\x19')],
    ['e4 05 613a62', text('uri', 'a:b')],
    ['e2 06 81', bits('current-header', '81', 8)],
    ['e2 17 82', bits('previous-header', '82', 7)],
    ['e2 08 83', bits('next-header', '83', 8)],
    ['e2 09 84', bits('next-header-unreliable-tr', '84', 8)],
    ['e1 0a', { type: 'top-field' }],
    ['e1 0b', { type: 'bottom-field' }],
    ['e3 6c ff40 10', { type: 'picture-number', number: 1021 }],
    ['e5 2d 007ff804', { type: 'spare-references', numbers: [1, 1023, 513] }],
    ['20 10', { type: 'function', ftype: 2, data: bytes('') }],
    ['f0 33 e20161', { type: 'function', ftype: 15, data: bytes('33e20161') }],
    [`ef 80 ${'11'.repeat(14)} e2 20 44`, bits('binary', `${'11'.repeat(14)}44`, 118)],
    [`ef a3 ${'61'.repeat(13)}e2 e3 23 82ac`, text('caption', `${'a'.repeat(13)}€`, 2)],
  ])('%s', (hex, message) => {
    expect(hexOf(buildPsupp([message]))).toBe(hexOf(bytes(hex)));
    const { messages, warnings } = parsePsupp(bytes(hex));
    expect([plain(messages), warnings]).toEqual([plain([message]), []]);
  });

  test('a message continues past other functions', () => {
    const { messages } = parsePsupp(bytes('e2 81 61 10 d1 00 e2 01 62'));
    expect(messages).toEqual([{ type: 'idct', implementation: 0 }, text('text', 'ab')]);
  });

  test.each([
    ['10 e5 01 61', 1, 'L.2'],
    ['f0 33 e2', 0, 'L.2'],
    ['11 00', 0, 'L.3'],
    ['10 d2 0000', 1, 'W.5'],
    ['d1 01', 0, 'W.5'],
    ['e0', 0, 'W.6'],
    ['e2 81 61', 0, 'W.6.1'],
    ['e2 81 61 e2 02 62', 3, 'W.6.1'],
    ['e2 81 61 e2 11 62', 3, 'W.6.1'],
    ['e2 90 61 e2 00 62', 0, 'W.6.2'],
    ['e1 10', 0, 'W.6.2'],
    ['e1 0e', 0, 'W.6.3'],
    ['e2 01 ff', 0, 'W.6.3'],
    ['e1 8a e1 0a', 0, 'W.6.3'],
    ['e2 0a 00', 0, 'W.6.3.11'],
    ['e3 0c 0000', 0, 'W.6.3.12'],
    ['e2 0d 00', 0, 'W.6.3.13'],
    [`${'10'.repeat(255)} e1 0a`, 256, 'W.4'],
  ])('warns of fault %#', (hex, offset, clause) => {
    expect(parsePsupp(bytes(hex)).warnings).toMatchObject([
      { offset, message: expect.stringContaining(`(${clause})`) },
    ]);
  });

  test.each([
    [text('text', 'x'.repeat(225)), /W\.4/],
    [text('text', '\ud800'), /messages\[0\]\.text/],
    [text('text', 'x', 8), /track/],
    [{ type: 'idct', implementation: 1 }, /reserved/],
    [{ type: 'picture-number', number: 1024 }, /number/],
    [{ type: 'top-field', text: 'x' }, /unknown option/],
    [bits('binary', '0000', 8), /bitLength/],
    [{ type: 'function', ftype: 2, data: new Uint8Array(16) }, /15 bytes/],
    [{ type: 'subtitle' }, /type/],
  ])('refuses to build message %#', (message, reason) => {
    expect(() => buildPsupp([message])).toThrow(reason);
  });

  test('any text comes back', () => {
    const check = (words) => {
      const messages = [text('caption', words), text('text', '\ufeff')];
      expect(parsePsupp(buildPsupp(messages))).toEqual({ messages, warnings: [] });
    };
    fc.assert(fc.property(fc.string({ unit: 'binary', maxLength: 50 }), check), { seed: 1 });
  });
});

describe('streams', () => {
  const caption = text('caption', 'Überfahrt nach 東京, 🎬 take two', 1);
  const copyright = text('copyright', '© 2000 Example');
  const ffmpeg = (line, input) => attempt('ffmpeg', ['-v', 'warning', ...line.split(' ')], input);
  const source = (options) =>
    run('ffmpeg', `-v error -f lavfi -i testsrc=${options} -frames:v 4 -f h263 -`.split(' '));

  test.each([
    's=176x144:r=30000/1001 -c:v h263',
    's=352x288:r=30000/1001 -c:v h263 -ps 200 -obmc 1',
    's=176x144:r=30000/1001 -c:v h263p',
    's=200x100:r=25 -c:v h263p -umv 1 -aiv 1 -flags +aic+loop -vf setsar=5/7',
    's=352x288:r=15 -c:v h263p -structured_slices 1 -ps 300',
  ])('ffmpeg decodes the same frames after an insertion: %s', (options) => {
    const original = source(options);
    const once = insertMessages(original, [
      { picture: 3, messages: [{ type: 'picture-number', number: 0 }] },
      { picture: 0, messages: [caption] },
    ]);
    const twice = insertMessages(once, [{ picture: 0, messages: [copyright] }]);

    const [before, after] = [original, twice].map((stream) =>
      ffmpeg('-err_detect aggressive -f h263 -i - -f framemd5 -', stream),
    );
    expect([after.status, after.stderr]).toEqual([0, '']);
    expect(String(after.stdout).match(/^0,/gm)).toHaveLength(4);
    expect(String(after.stdout)).toBe(String(before.stdout));

    const { pictures, warnings } = readMessages(twice);
    expect(warnings).toEqual([]);
    expect(pictures.map(({ type, messages }) => [type, messages])).toEqual([
      ['I', [caption, copyright]],
      ['P', []],
      ['P', []],
      ['P', [{ type: 'picture-number', number: 0 }]],
    ]);
  });

  // A header from its fields after PSC, then PSUPP, then ones in place of the video.
  function picture(fields, psupp = '') {
    const supplement = [...bytes(psupp)].map((byte) => (256 + byte).toString(2)).join('');
    const all = `${'0'.repeat(16)}100000${fields}${supplement}0${'1'.repeat(24)}`;
    return (all.replaceAll(' ', '').match(/.{8}/g) ?? []).map((byte) => parseInt(byte, 2));
  }
  const streamOf = (...pictures) => Uint8Array.from(pictures.flat());
  const INTRA = '00000001 10 000 010 0 000 0 00101 0';
  const INTER = '00000010 10 000 010 1 000 0 00101 0';
  const PLUS = '00000011 10 000 111';
  const CLOCK = `${PLUS} 001 010 1 0000000000 1000 000 000001 0 00011110 00 00101`;

  test.each([
    ['PB', 3, ['00000011 10 000 010 1 000 1 00101 1 10 011 01']],
    ['improved-PB', 515, [CLOCK, `${PLUS} 000 010 000001 1 01 10 00101 00011 01`]],
    ['B', 3, [`${PLUS} 001 010 0 0000000000 1000 011 000001 0 0010 0001 00101`]],
    ['P', 3, [`${PLUS} 001 010 0 1000001000 1000 001 000001 0 01 100 1 0000000001 01 00101`]],
  ])('finds PSUPP in a %s picture', (type, temporalReference, headers) => {
    const { pictures } = readMessages(streamOf(...headers.map((h) => picture(h, 'e2 01 78'))));
    expect(pictures.at(-1)).toMatchObject({ type, temporalReference, messages: [{ text: 'x' }] });
  });

  test('a message may run on into the next picture, and an insertion does not split it', () => {
    const stream = streamOf(picture(INTRA, 'e2 81 61'), picture(INTER, 'e2 01 62'));
    const both = [0, 1].map((index) => ({ picture: index, messages: [copyright] }));
    expect(readMessages(insertMessages(stream, both))).toMatchObject({
      pictures: [{ messages: [copyright, text('text', 'ab')] }, { messages: [copyright] }],
      warnings: [],
    });
  });

  test('a repetition takes its header from the stream', () => {
    const types = ['current-header', 'previous-header', 'next-header', 'next-header-unreliable-tr'];
    const stream = insertMessages(streamOf(picture(INTRA), picture(INTER), picture(INTRA)), [
      { picture: 1, messages: types.map((type) => ({ type })) },
    ]);
    expect(plain(readMessages(stream).pictures[1].messages)).toEqual([
      { type: types[0], data: '0000800a0a0500', bitLength: 49 },
      { type: types[1], data: '8006080500', bitLength: 33 },
      { type: types[2], data: '8006080500', bitLength: 33 },
      { type: types[3], data: '06080500', bitLength: 25 },
    ]);
  });

  test.each([
    [{ picture: 1, messages: [caption] }, /picture must be/],
    [{ picture: 0, messages: [{ type: 'spare-references', numbers: [1] }] }, /W\.6\.3\.13/],
    [{ picture: 0, messages: [{ type: 'bottom-field' }] }, /W\.6\.3\.11/],
    [{ picture: 0, messages: [{ type: 'next-header' }] }, /no next-header/],
    [{ picture: 0, messages: [text('text', 'x'.repeat(224))] }, /W\.4/],
  ])('refuses insertion %#', (insertion, reason) => {
    expect(() => insertMessages(streamOf(picture(INTRA, 'e1 0a')), [insertion])).toThrow(reason);
  });

  test('refuses an insertion that would form a start code with damaged data', () => {
    const stream = bytes('000080ba0655c000804470000204');
    const insertion = { picture: 0, messages: [{ type: 'binary', data: Uint8Array.of(1) }] };
    expect(() => insertMessages(stream, [insertion])).toThrow(/would form a start code/);
  });

  test('warns of a gap in the picture numbers, and of a header that it cannot read', () => {
    const resampled = picture(`${PLUS} 001 010 0 0000000000 1000 001 100001 0`);
    const stream = streamOf(picture(INTRA, 'e36c0040'), picture(INTER, 'e36c00c0'), resampled);
    expect(readMessages(stream).warnings).toMatchObject([
      { code: 'unsupported', message: expect.stringContaining('Annex P') },
      { code: 'malformed', message: expect.stringContaining('3 follows 1') },
    ]);
  });

  const RESAMPLED = `${PLUS} 001 010 0 0000000000 1000 001 100001 0`;
  const numbered = (header, number) =>
    picture(header, `e36c${(number << 6).toString(16).padStart(4, '0')}`);
  const faultsOf = (...pictures) =>
    readMessages(streamOf(...pictures))
      .warnings.filter(({ code }) => code !== 'unsupported')
      .map(({ message }) => message);

  test('a picture that cannot be read takes a number, and is not passed over for another', () => {
    const around = (last) => [numbered(INTRA, 1), picture(RESAMPLED), numbered(INTER, last)];
    expect(faultsOf(...around(3))).toEqual([]);
    expect(faultsOf(...around(4))).toEqual(['picture number 4 follows 1 (W.6.3.12)']);
    for (const [index, type] of [
      [1, 'previous-header'],
      [0, 'next-header'],
    ]) {
      const insertion = { picture: index, messages: [{ type }] };
      expect(() => insertMessages(streamOf(...around(3)), [insertion])).toThrow('that can be read');
    }
  });

  test('each layer counts for itself, and a B picture follows its reference layer', () => {
    const of = (type, layers) =>
      `${PLUS} 001 010 0 0000000000 1000 ${type} 000001 0 ${layers} 00101`;
    const [ei, ep, b] = [of('100', '0010 0001'), of('101', '0010 0001'), of('011', '0011 0010')];
    const stream = (...numbers) =>
      [INTRA, ei, INTER, ep, b, b].map((header, index) => numbered(header, numbers[index]));
    expect(faultsOf(...stream(7, 1023, 8, 0, 1, 1))).toEqual([]);
    expect(faultsOf(...stream(7, 20, 8, 22, 23, 24))).toEqual([
      'picture number 22 follows 20 (W.6.3.12)',
      'picture number 24 follows 22 (W.6.3.12)',
    ]);
  });

  test.each([
    ['e8 76 0000800a0a0500', undefined],
    ['e8 76 0000800a0a0700', 'W.6.3.7'],
    ['e7 06 0000800a0a05', 'W.6.3.7'],
    ['e6 77 8006080500', undefined],
    ['e6 77 800a080500', 'W.6.3.8'],
    ['e6 78 800a080500', 'W.6.3.9'],
    ['e5 79 fe080500', undefined],
    ['e5 79 06080700', 'W.6.3.10'],
  ])('the repetition %s breaks %s', (psupp, clause) => {
    const faults = faultsOf(picture(INTRA), picture(INTER, psupp), picture(INTRA));
    expect(faults).toEqual(clause ? [expect.stringContaining(clause)] : []);
  });

  test('a long message goes on over pictures, and ffmpeg decodes the same frames', () => {
    const original = source('s=176x144:r=30000/1001 -c:v h263');
    const long = text('description', 'Grüße 0 '.repeat(50));
    const stream = insertMessages(original, [
      { picture: 0, messages: [copyright, long] },
      { picture: 2, messages: [caption] },
    ]);
    expect(readMessages(stream)).toMatchObject({
      pictures: [[copyright, long], [], [caption], []].map((messages) => ({ messages })),
      warnings: [],
    });
    const frames = (input) => String(ffmpeg('-f h263 -i - -f framemd5 -', input).stdout);
    expect(frames(stream)).toBe(frames(original));

    const attempt =
      (...insertions) =>
      () =>
        insertMessages(original, insertions);
    expect(attempt({ picture: 2, messages: [long] })).toThrow('picture 3 would have');
    expect(attempt({ picture: 0, messages: [long, caption] })).toThrow('picture 0 would have');
  });

  test('names what is wrong with input that has no picture', () => {
    expect(() => readMessages(bytes('ffd8ffe0'))).toThrow(/not a raw H\.263 stream/);
    expect(() => readMessages(bytes('000080'))).toThrow(/ends inside its header/);
  });
});
