const { decode, encode } = require('stillcodec/jpeg-js');

// Spelled out, so that Node finds the names for an ES module that imports them.
module.exports = { decode, encode };
