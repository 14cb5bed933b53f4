// Replacements for Embind's handling of strings.
/* global mergeInto, LibraryManager, HEAPU8, knownStrings, readLatin1String */
mergeInto(LibraryManager.library, {
  // Embind registers its string types at start-up, with their converters. No binding passes a
  // std::string, so these keep that code out of the glue.
  _embind_register_std_string__deps: [],
  _embind_register_std_string: function () {},
  _embind_register_std_wstring__deps: [],
  _embind_register_std_wstring: function () {},

  // Embind builds the name of a property anew on each use, and the engine must then look it up.
  // This gives the string that was last read near an address, if the bytes still spell it.
  $knownStrings: [],
  $getStringOrSymbol__deps: ['$knownStrings', '$readLatin1String'],
  $getStringOrSymbol: function (address) {
    const known = knownStrings[address & 1023] || '';
    let at = 0;
    while (at < known.length && HEAPU8[address + at] === known.charCodeAt(at)) at++;
    if (at === known.length && HEAPU8[address + at] === 0) return known;
    return (knownStrings[address & 1023] = readLatin1String(address));
  },
});
