#include "bindings/encoder/bilevel_options.h"

#include "bindings/common/fax_options.h"

namespace stillcodec::bindings {
namespace {

template <typename T>
void read_optional(std::optional<T>& target, const val& object, const char* key) {
  if (has(object, key)) target = static_cast<T>(integer_at(object, key));
}

void read_flag(bool& target, const val& object, const char* key) {
  if (has(object, key)) target = flag_at(object, key);
}

}  // namespace

jbig::EncodeOptions read_jbig_options(const val& given, OptionStore& store) {
  jbig::EncodeOptions options;
  read_into(options.layers, given, "layers");
  read_into(options.first_layer, given, "firstLayer");
  read_optional(options.last_layer, given, "lastLayer");
  read_into(options.planes, given, "planes");
  read_flag(options.gray_code, given, "grayCode");
  options.threshold = number_at(given, "threshold", options.threshold);
  read_optional(options.stripe_height, given, "stripeHeight");
  read_optional(options.order, given, "order");
  read_flag(options.highest_layer_first, given, "highestLayerFirst");
  read_flag(options.reset_stripes, given, "resetStripes");
  read_optional(options.announced_height, given, "announcedHeight");
  read_flag(options.two_lines, given, "twoLines");
  read_into(options.max_offset_x, given, "maxOffsetX");
  read_into(options.max_offset_y, given, "maxOffsetY");
  read_flag(options.typical_lowest, given, "typicalPrediction");
  read_flag(options.typical_differential, given, "differentialTypicalPrediction");
  read_flag(options.deterministic, given, "deterministic");
  options.reduction_table = store.bytes(given["reductionTable"]);
  options.prediction_table = store.bytes(given["predictionTable"]);
  read_flag(options.reuse_table, given, "reuseTable");
  options.comments =
      store.list(given["comments"], [&](const val& text) { return store.bytes(text); });
  return options;
}

fax::Options read_fax_options(const val& given) {
  fax::Options options = read_fax_framing(given);
  read_into(options.k, given, "k");
  read_flag(options.end_of_block, given, "endOfBlock");
  options.threshold = number_at(given, "threshold", options.threshold);
  return options;
}

}  // namespace stillcodec::bindings
