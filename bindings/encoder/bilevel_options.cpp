#include "bindings/encoder/bilevel_options.h"

#include "bindings/common/fax_options.h"

namespace stillcodec::bindings {

jbig::EncodeOptions read_jbig_options(const val& given, OptionStore& store) {
  jbig::EncodeOptions options;
  read_into(options.layers, given, "layers");
  read_into(options.first_layer, given, "firstLayer");
  read_into(options.last_layer, given, "lastLayer");
  read_into(options.planes, given, "planes");
  read_into(options.gray_code, given, "grayCode");
  options.threshold = number_at(given, "threshold", options.threshold);
  read_into(options.stripe_height, given, "stripeHeight");
  read_into(options.order, given, "order");
  read_into(options.highest_layer_first, given, "highestLayerFirst");
  read_into(options.reset_stripes, given, "resetStripes");
  read_into(options.announced_height, given, "announcedHeight");
  read_into(options.two_lines, given, "twoLines");
  read_into(options.max_offset_x, given, "maxOffsetX");
  read_into(options.max_offset_y, given, "maxOffsetY");
  read_into(options.typical_lowest, given, "typicalPrediction");
  read_into(options.typical_differential, given, "differentialTypicalPrediction");
  read_into(options.deterministic, given, "deterministic");
  options.reduction_table = store.bytes(given["reductionTable"]);
  options.prediction_table = store.bytes(given["predictionTable"]);
  read_into(options.reuse_table, given, "reuseTable");
  options.comments =
      store.list(given["comments"], [&](const val& text) { return store.bytes(text); });
  return options;
}

fax::Options read_fax_options(const val& given) {
  fax::Options options = read_fax_framing(given);
  read_into(options.k, given, "k");
  read_into(options.end_of_block, given, "endOfBlock");
  options.threshold = number_at(given, "threshold", options.threshold);
  return options;
}

}  // namespace stillcodec::bindings
