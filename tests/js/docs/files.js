// The files that samples may read.
import { encodePages, encodeSync } from 'stillcodec';
import { dcmcjpeg } from '../../support/dicom.js';
import { cjpeg, referenceJpeg } from '../../support/libjpeg.js';
import { phonePhoto } from '../../support/phone-photo.js';
import { makePicture } from '../../support/pictures.js';
import { writePnm } from '../../support/pnm.js';
import { run } from '../../support/programs.js';

export async function makeSampleFiles() {
  const photo = makePicture(640, 480);
  const page = makePicture(1728, 400, { bitDepth: 1 });
  const map = makePicture(2048, 1536);
  const clip = '-f lavfi -i testsrc=s=qcif -frames 5 -c:v h263 -f h263 -'.split(' ');
  return {
    'photo.jpg': cjpeg(photo),
    'phone.jpg': phonePhoto({ width: 800, height: 600 }),
    'photos/garden.jpg': cjpeg(photo),
    'photos/phone.jpg': phonePhoto({ width: 800, height: 600 }),
    'progressive.jpg': cjpeg(photo, '-progressive'),
    'photo.ppm': writePnm(photo),
    'photo.png': run('pnmtopng', [], writePnm(photo)),
    'deep.jpg': referenceJpeg(makePicture(640, 480, { channels: 1, bitDepth: 12 }), '-p', '-c'),
    'page.pbm': writePnm(page),
    'page.jbg': run('pbmtojbg', [], writePnm(page)),
    'page.g4': encodeSync(page, { format: 'fax', fax: { scheme: 'mmr' } }),
    'map.spf': encodeSync(map, { container: 'spiff', tiling: { type: 'pyramidal' } }),
    'fax.tif': await encodePages([page, page]),
    'slide.tif': encodeSync(map, { container: 'tiff', tiling: { type: 'pyramidal' } }),
    'ct.dcm': dcmcjpeg(new Int16Array(64).fill(-2000), { width: 8, height: 8, isSigned: true }),
    'clip.263': run('ffmpeg', clip),
  };
}
