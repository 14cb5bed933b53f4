// Importing this defines <still-image>, and tells TypeScript about the tag in React's JSX.
import type { DetailedHTMLProps, HTMLAttributes } from 'react';
import { defineStillImage } from './element/define.js';
import type { StillProgressEvent } from './element/events.js';
import type { StillImageElement } from './element/still-image.js';
import type { ViewerDecodeOptions } from './element/options.js';

type Common = DetailedHTMLProps<HTMLAttributes<StillImageElement>, StillImageElement>;

/** React calls onLoad, onError and onProgress only for tags that it knows, so they are left out. */
export interface StillImageProps extends Omit<Common, 'onLoad' | 'onError' | 'onProgress'> {
  src?: string;
  srcSet?: string;
  sizes?: string;
  srcObject?: Blob | Response | null;
  alt?: string;
  width?: number | string;
  height?: number | string;
  loading?: 'eager' | 'lazy';
  fetchPriority?: 'high' | 'low' | 'auto';
  referrerPolicy?: ReferrerPolicy;
  crossOrigin?: 'anonymous' | 'use-credentials' | '';
  page?: number;
  window?: number;
  level?: number;
  'fax-scheme'?: 'mh' | 'mr' | 'mmr';
  'fax-width'?: number;
  decodeOptions?: ViewerDecodeOptions;
  onload?: (event: Event) => void;
  onerror?: (event: ErrorEvent) => void;
  onprogress?: (event: StillProgressEvent) => void;
}

declare module 'react' {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- It is React's own.
  namespace JSX {
    interface IntrinsicElements {
      'still-image': StillImageProps;
    }
  }
}

defineStillImage();
