// The names of the enumerations of src/base/image_info.h, in their order.

export const FORMATS = ['jpeg', 'jbig', 'fax', 'raw'] as const;
export const CONTAINERS = ['none', 'jfif', 'spiff'] as const;
/** JFIF and SPIFF number them so too. */
export const UNITS = ['aspect', 'inch', 'centimeter'] as const;
