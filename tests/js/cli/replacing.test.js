// At a terminal, the command asks before it replaces a neighbour of the input.
import { mkdirSync } from 'node:fs';
import { cjpeg } from '../../support/libjpeg.js';
import { makePicture } from '../../support/pictures.js';
import { attempt } from '../../support/programs.js';
import { COMMAND, folder, succeed } from './command.js';

const [first, second] = [cjpeg(makePicture(40, 30)), cjpeg(makePicture(40, 30), '-quality', 20)];

function typed(line, answer = '') {
  const command = `'${process.execPath}' '${COMMAND}' ${line}`;
  const { status, stdout } = attempt('script', ['-qec', command, '/dev/null'], answer, {
    cwd: folder.root,
  });
  return { status, asked: stdout.includes('holds a different picture. Replace it?') };
}

beforeEach(() => {
  folder.write('a.jpg', first);
  folder.write('b.jpg', second);
});

describe.each(['transcode', 'encode'])('%s *.jpg', (command) => {
  test.each(['n\n', '\n', ''])('keeps the second photo after the answer %j', (answer) => {
    expect(typed(`${command} *.jpg`, answer)).toEqual({ status: 1, asked: true });
    expect(folder.read('b.jpg')).toEqual(second);
    expect(folder.list()).toEqual(['a.jpg', 'b.jpg']);
  });

  test('replaces it after a yes, and does not ask again', () => {
    expect(typed(`${command} *.jpg`, 'y\n')).toEqual({ status: 0, asked: true });
    expect(folder.read('b.jpg')).toEqual(succeed(`${command} a.jpg -`));
    expect(typed(`${command} *.jpg`)).toEqual({ status: 0, asked: false });
  });
});

test.each([
  ['with --force', 'b.jpg', second, '--force'],
  ['for the same picture in another coding', 'b.jpg', first, '--progressive'],
  ['for another extension', 'b.jpeg', second, ''],
  ['in another folder', 'out/b.jpg', second, ''],
])('nobody is asked %s', (_, output, held, flags) => {
  mkdirSync(folder.path('out'));
  folder.write(output, held);
  expect(typed(`transcode a.jpg ${output} ${flags}`)).toEqual({ status: 0, asked: false });
  expect(folder.read(output)).toEqual(succeed(`transcode a.jpg - ${flags}`));
});

test('nobody is asked without a terminal', () => {
  succeed('transcode a.jpg b.jpg');
  expect(folder.read('b.jpg')).toEqual(succeed('transcode a.jpg -'));
});
