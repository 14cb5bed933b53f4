#include "jbig/encode/encoder.h"

#include <algorithm>
#include <utility>

#include "dsp/bilevel/separator.h"
#include "jbig/encode/layer_encoder.h"
#include "jbig/syntax/segment.h"
#include "jbig/syntax/stripe_order.h"

namespace stillcodec::jbig {
namespace {

bool has_private_table(const EncodeOptions& options) {
  return !options.reduction_table.empty() || !options.prediction_table.empty();
}

Status check_options(const EncodeOptions& options, Size size) {
  const uint32_t last_layer = options.last_layer.value_or(options.layers);
  if (options.layers > 255) return bad_argument("layers must be at most 255");
  if (last_layer > options.layers) return bad_argument("jbig.lastLayer must not exceed layers");
  if (options.first_layer > last_layer) {
    return bad_argument("jbig.firstLayer must not exceed the last layer, which is {}", last_layer);
  }
  if (options.announced_height.value_or(size.height) < size.height) {
    return bad_argument("jbig.announcedHeight must be at least the height, which is {}",
                        size.height);
  }
  const auto is_empty_or = [](Bytes table, size_t length) {
    return table.empty() || table.size() == length;
  };
  if (!is_empty_or(options.reduction_table, 4096) ||
      !is_empty_or(options.prediction_table, sizeof(PredictionTable))) {
    return bad_argument("a JBIG table has the wrong length");
  }
  if (options.reuse_table &&
      (options.first_layer == 0 || !options.deterministic || !has_private_table(options))) {
    return bad_argument(
        "jbig.reuseTable needs a private prediction table and a firstLayer above 0");
  }
  return {};
}

Status check_separate_planes(const PixelLayout& layout, const EncodeOptions& options) {
  const auto is_full = [&](Size plane) { return plane == layout.size; };
  if (!std::all_of(layout.planes.begin(), layout.planes.end(), is_full)) {
    return bad_argument("the planes of a JBIG picture must all have its size");
  }
  if (options.planes == layout.planes.size() && options.planes <= 255) return {};
  return bad_argument("jbig.planes must be {}, the number of planes given", layout.planes.size());
}

uint8_t options_byte(const EncodeOptions& options, uint32_t last_layer) {
  const bool is_private = has_private_table(options);
  // A BIE of layer 0 alone still carries a private table, for the next one to reuse.
  const bool deterministic =
      options.deterministic && (last_layer > 0 || (is_private && options.layers > 0));
  const auto bit = [](bool is_set, uint8_t value) { return is_set ? value : 0; };
  return bit(options.two_lines, kTwoLineTemplate) |
         bit(options.announced_height.has_value(), kVariableLength) |
         bit(options.typical_differential && last_layer > 0, kTypicalDifferential) |
         bit(options.typical_lowest, kTypicalLowest) | bit(deterministic, kDeterministic) |
         bit(deterministic && is_private, kPrivateTable) | bit(options.reuse_table, kReuseTable);
}

Header make_header(const EncodeOptions& options, Size size) {
  const uint32_t last_layer = options.last_layer.value_or(options.layers);
  const uint32_t dropped = options.layers - last_layer;
  const uint8_t loops = options.order.value_or(options.planes > 1 ? kInterleave | kStripeMid : 0);
  return {
      .first_layer = static_cast<uint8_t>(options.first_layer),
      .last_layer = static_cast<uint8_t>(last_layer),
      .planes = static_cast<uint8_t>(options.planes),
      .size = {bilevel::reduced(size.width, dropped),
               bilevel::reduced(options.announced_height.value_or(size.height), dropped)},
      .stripe_height = options.stripe_height.value_or(bilevel::reduced(128, options.layers)),
      .max_offset_x = options.max_offset_x,
      .max_offset_y = options.max_offset_y,
      .order = static_cast<uint8_t>(loops | (options.highest_layer_first ? kHighToLow : 0)),
      .options = options_byte(options, last_layer),
  };
}

class Encoder final : public FormatEncoder {
 public:
  Encoder(const bilevel::Separator& input, const EncodeOptions& options, MemoryBudget& memory,
          ByteWriter& out)
      : input_(input), options_(options), entity_(memory, out) {}

  Status start();
  Status write_rows(Bytes rows, uint32_t count) override;
  Status finish() override;

 private:
  [[nodiscard]] bool is_single_pass() const { return layers_.size() == 1; }
  [[nodiscard]] LayerEncoder& layer(uint32_t plane, uint32_t index) const {
    return layers_[index * options_.planes + plane];
  }

  void prepare_tables();
  Status pass_row_on();
  Status reduce();
  Status write_stripes();
  void write_marker(Marker marker, uint32_t number = 0) {
    write_segment({.marker = marker, .number = number, .offset = {}}, entity_.out);
  }

  bilevel::Separator input_;
  EncodeOptions options_;
  bilevel::ReductionTable reduction_ = bilevel::kDefaultReduction;
  EntityWriter entity_;
  ObjectArray<LayerEncoder> layers_;
  uint32_t height_ = 0;  // The rows taken so far.
};

Status Encoder::start() {
  const Size size = input_.layout.size;
  entity_.header = make_header(options_, size);
  entity_.reset_stripes = options_.reset_stripes;
  if (!check_parameters(entity_.header, 0).ok() || !check_unused_bits(entity_.header, 0).ok()) {
    return bad_argument("T.82 forbids this stripe height, stripe order or adaptive range");
  }
  STILLCODEC_TRY(entity_.coded.resize(entity_.memory, bilevel::padded_bytes(size.width) + 8));
  STILLCODEC_TRY(layers_.create(size_t{options_.layers + 1} * options_.planes));
  for (uint32_t index = 0; index <= options_.layers; ++index) {
    for (uint32_t plane = 0; plane < options_.planes; ++plane) {
      layer(plane, index)
          .start(entity_, index, bilevel::reduced(size.width, options_.layers - index),
                 index == 0 ? nullptr : &layer(plane, index - 1).rows());
    }
  }

  write_header(entity_.header, entity_.out);
  if (options_.layers != 0) prepare_tables();
  for (const Bytes comment : options_.comments) {
    write_marker(Marker::comment, static_cast<uint32_t>(comment.size()));
    entity_.out.put(comment);
  }
  return entity_.out.status();
}

void Encoder::prepare_tables() {
  if (const Bytes colours = options_.reduction_table; !colours.empty()) {
    reduction_ = bilevel::make_reduction_table([&](uint32_t index) { return colours[index] != 0; });
  }
  PredictionTable table = derive_prediction_table(reduction_);
  std::copy(options_.prediction_table.begin(), options_.prediction_table.end(), table.begin());
  entity_.predictions.load(entity_.header.has(kDeterministic) ? &table : nullptr);
  if (entity_.header.has_table()) entity_.out.put(table);
}

Status Encoder::write_rows(Bytes rows, uint32_t count) {
  for (uint32_t i = 0; i < count; ++i, ++height_) {
    for (uint32_t plane = 0; plane < options_.planes; ++plane) {
      bilevel::BitRows& target = layer(plane, options_.layers).rows();
      STILLCODEC_TRY(target.open(entity_.memory));
      // Planes that come apart lie one after another, and each is a picture of one bit.
      const bool is_apart = input_.planes < options_.planes;
      const size_t row = is_apart ? size_t{plane} * count + i : i;
      input_.extract(&rows[row * input_.stride()], is_apart ? 0 : plane, target.open_row());
      target.commit();
    }
    if (is_single_pass()) STILLCODEC_TRY(pass_row_on());
  }
  return entity_.out.status();
}

Status Encoder::pass_row_on() {
  const Header& header = entity_.header;
  LayerEncoder& only = layers_[0];
  if (height_ % header.stripe_height == 0) {
    if (height_ != 0) only.end_stripe();
    STILLCODEC_TRY(only.begin_stripe(height_ / header.stripe_height));
  }
  STILLCODEC_TRY(only.encode_row(height_));
  if (height_ % 16 == 0) only.rows().keep_last(std::max<uint32_t>(header.max_offset_y, 2));
  return {};
}

Status Encoder::finish() {
  const bool is_whole = height_ == input_.layout.size.height || options_.announced_height;
  if (height_ == 0 || (!is_whole && !is_single_pass())) {
    return bad_argument("the picture ended after {} of its {} rows", height_,
                        input_.layout.size.height);
  }
  if (!is_whole) {
    entity_.coder.flush();
    write_marker(Marker::abort);
  } else if (is_single_pass()) {
    layers_[0].end_stripe();
    // T.82 6.2.6.2: a NEWLEN after the last stripe is followed by an end marker of its own.
    if (height_ < entity_.header.size.height) {
      write_marker(Marker::new_length, height_);
      write_marker(Marker::stripe_end);
    }
  } else {
    STILLCODEC_TRY(reduce());
    STILLCODEC_TRY(write_stripes());
  }
  return entity_.out.status();
}

Status Encoder::reduce() {
  bilevel::Reduction reduction{&reduction_};
  // A differential layer is coded with the help of the one below it.
  for (uint32_t index = options_.layers; index >= std::max(options_.first_layer, 1U); --index) {
    if (options_.reset_stripes) {
      reduction.reset_interval =
          bilevel::enlarged(entity_.header.stripe_height, index - 1, UINT32_MAX);
    }
    for (uint32_t plane = 0; plane < options_.planes; ++plane) {
      STILLCODEC_TRY(reduction.extend(layer(plane, index).rows(), true,
                                      layer(plane, index - 1).rows(), entity_.memory));
    }
  }
  return {};
}

Status Encoder::write_stripes() {
  Header& header = entity_.header;
  const uint32_t height = layer(0, header.last_layer).rows().height();
  bool owes_length = std::exchange(header.size.height, height) != height;
  for (StripeOrder order(header); !order.finished(); order.next()) {
    const uint32_t stripe = order.stripe();
    if (stripe + 1 == header.stripe_count() && std::exchange(owes_length, false)) {
      write_marker(Marker::new_length, height);
    }
    LayerEncoder& encoder = layer(order.plane(), order.layer());
    STILLCODEC_TRY(encoder.begin_stripe(stripe));
    const uint32_t bottom = header.stripe_top(stripe + 1, order.layer());
    for (uint32_t y = header.stripe_top(stripe, order.layer()); y < bottom; ++y) {
      STILLCODEC_TRY(encoder.encode_row(y));
    }
    encoder.end_stripe();
  }
  return {};
}

}  // namespace

Status create_encoder(const PixelLayout& layout, const EncodeOptions& options, MemoryBudget& memory,
                      ByteWriter& out, std::unique_ptr<FormatEncoder>& encoder) {
  const bool is_apart = layout.bit_depth == 1 && layout.planes.size() > 1;
  if (is_apart) STILLCODEC_TRY(check_separate_planes(layout, options));
  const bilevel::Separator input{
      .layout = is_apart ? PixelLayout{layout.size, 1, 1, {}} : layout,
      .planes = is_apart ? 1 : options.planes,
      .gray_code = options.gray_code,
      .threshold = options.threshold,
  };
  STILLCODEC_TRY(input.check());
  STILLCODEC_TRY(check_options(options, layout.size));
  std::unique_ptr<Encoder> created;
  STILLCODEC_TRY(create<Encoder>(created, input, options, memory, out));
  STILLCODEC_TRY(created->start());
  encoder = std::move(created);
  return {};
}

}  // namespace stillcodec::jbig
