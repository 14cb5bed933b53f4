// Embind registers its string types at start-up, with their converters. No binding passes a
// std::string, so these take their place and keep that code out of the glue.
/* global mergeInto, LibraryManager */
mergeInto(LibraryManager.library, {
  _embind_register_std_string__deps: [],
  _embind_register_std_string: function () {},
  _embind_register_std_wstring__deps: [],
  _embind_register_std_wstring: function () {},
});
