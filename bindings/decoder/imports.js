// The script's half of bindings/decoder/imports.h.
/* global mergeInto, LibraryManager, Emval, HEAPF64 */
mergeInto(LibraryManager.library, {
  script_list__deps: ['$Emval'],
  script_list: function (address, count) {
    const list = [];
    for (let at = 0; at < count; at++) list.push(HEAPF64[(address >>> 3) + at]);
    return Emval.toHandle(list);
  },

  script_configure__deps: ['$Emval'],
  script_configure: function (output, width, height, channels, depth, provisional, planes, count) {
    return Emval.toValue(output).configure(
      width >>> 0,
      height >>> 0,
      channels,
      depth,
      provisional !== 0,
      planes >>> 0,
      count,
    );
  },

  script_write__deps: ['$Emval'],
  script_write: function (output, x, y, width, height, address, stride, plane) {
    return Emval.toValue(output).write(
      x >>> 0,
      y >>> 0,
      width >>> 0,
      height >>> 0,
      address >>> 0,
      stride >>> 0,
      plane,
    );
  },
});
