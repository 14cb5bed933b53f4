#include "jbig/decode/decoder.h"

#include <algorithm>
#include <cstring>

#include "dsp/bilevel/reduction.h"

namespace stillcodec::jbig {

using bilevel::Canvas;

Result<Progress> Decoder::advance(InputWindow& input) {
  for (;;) {
    entity_.offset = input.offset();
    STILLCODEC_ASSIGN(const Step step, has_header_ ? read_data(input) : read_entity_header(input));
    if (step == Step::needs_input) return Progress::needs_input;
    if (step == Step::stage_done) return Progress::stage_done;
    if (step == Step::finished) return Progress::finished;
  }
}

Stage Decoder::stage() const {
  if (entity_.header.last_layer != 0) return {Stage::Kind::layer, entity_.last_changed_layer};
  return {Stage::Kind::rows, inside_stripe_ ? order_.stripe() : last_stripe_};
}

Result<Decoder::Step> Decoder::read_entity_header(InputWindow& input) {
  const Bytes bytes = input.bytes();
  const Header header = bytes.size() < kHeaderSize ? Header() : read_header(bytes);
  const size_t size = kHeaderSize + (header.has_table() ? sizeof table_ : 0);
  if (bytes.size() < size) {
    if (!input.closed()) return Step::needs_input;
    Status fault = truncated(entity_.offset + bytes.size(), "the JBIG header is cut short");
    return has_header_ ? give_up(std::move(fault)) : std::move(fault);
  }
  STILLCODEC_TRY(check_parameters(header, entity_.offset));
  STILLCODEC_TRY(context_.warn(check_unused_bits(header, entity_.offset)));
  if (!has_header_ && header.first_layer != 0) {
    return unsupported(entity_.offset,
                       "the JBIG data starts at layer {}: put the lower layers first",
                       header.first_layer);
  }
  STILLCODEC_TRY(start_entity(header, bytes.subspan(kHeaderSize, size - kHeaderSize)));
  input.consume(size);
  return Step::more;
}

// After the last stripe, whatever is not a BIE with further layers is left unread.
Result<Decoder::Step> Decoder::continue_image(InputWindow& input) {
  STILLCODEC_TRY(settle_height(entity_.header.size.height));
  const Bytes bytes = input.bytes();
  if (bytes.empty() || bytes[0] != entity_.header.last_layer + 1 ||
      context_.options.scale_shift != 0) {
    return finish();
  }
  if (bytes.size() < kHeaderSize) return input.closed() ? finish() : Step::needs_input;
  const Header header = read_header(bytes);
  if (!header.continues(entity_.header)) return finish();
  if (Status fault = check_parameters(header, entity_.offset); !fault.ok())
    return give_up(std::move(fault));
  if (layers_.size() != 0 && entity_.canvas.releases_rows() && !layers_[0].can_rewind()) {
    return give_up(unsupported(entity_.offset, "layer 0 was too large to keep for the next BIE"));
  }
  return read_entity_header(input);
}

Status Decoder::start_entity(const Header& header, Bytes table) {
  Canvas& canvas = entity_.canvas;
  const bool replays = layers_.size() != 0 && canvas.releases_rows();
  Size size = header.size;
  if (has_header_) {
    const uint32_t added = std::min(header.last_layer - entity_.header.last_layer, 32);
    size.height = std::min<uint64_t>(size.height, uint64_t{entity_.header.size.height} << added);
  }
  planes_ = std::min<uint32_t>(header.planes, bilevel::kMaxPlanes);
  if (planes_ < header.planes && !has_header_) {
    STILLCODEC_TRY(context_.warn(unsupported(
        entity_.offset + 2, "only the first {} of {} planes are decoded", planes_, header.planes)));
  }
  height_is_open_ = header.has(kVariableLength);
  context_.info.format = Format::jbig;
  STILLCODEC_TRY(
      canvas.start({size, height_is_open_ ? Canvas::Height::bound : Canvas::Height::exact, planes_,
                    header.last_layer, options_.gray_code, header.max_offset_y}));

  // The new layers build on all the rows of the earlier ones, even those released or not wanted.
  if (replays) layers_[0].rewind();
  for (LayerDecoder& layer : layers_) {
    STILLCODEC_TRY(layer.decode(entity_.header.stripe_count(), UINT32_MAX));
  }

  has_header_ = true;
  entity_.header = header;
  entity_.header.size = size;
  entity_.settled_stripes = height_is_open_ ? 0 : UINT32_MAX;
  order_ = StripeOrder(entity_.header);
  follows_stripe_ = false;
  if (context_.options.headers_only) return {};

  // A lone layer 0 releases its rows, and keeps its far smaller code in case another BIE follows.
  constexpr uint64_t kReplayLimit = 1 << 20;
  const uint64_t replay_limit = canvas.releases_rows() && context_.options.scale_shift == 0
                                    ? std::min(kReplayLimit, context_.options.limits.max_memory / 8)
                                    : 0;
  STILLCODEC_TRY(layers_.create(size_t{canvas.last_layer() + 1 - header.first_layer} * planes_));
  for (uint32_t i = 0; i < layers_.size(); ++i) {
    layers_[i].start(entity_, i % planes_, header.first_layer + i / planes_, replay_limit);
  }
  choose_predictions(table);
  return {};
}

void Decoder::choose_predictions(Bytes table) {
  const Header& header = entity_.header;
  if (!table.empty()) {
    std::memcpy(table_.data(), table.data(), table.size());
    has_table_ = true;
  } else if (header.has(kDeterministic) && !header.has(kPrivateTable)) {
    has_table_ = false;
  }
  if (entity_.canvas.last_layer() == 0) return;
  if (!has_table_) table_ = derive_prediction_table(bilevel::kDefaultReduction);
  entity_.predictions.load(header.has(kDeterministic) ? &table_ : nullptr);
}

Result<Decoder::Step> Decoder::read_data(InputWindow& input) {
  const std::optional<Segment> segment = read_segment(input.bytes());
  if (!segment) {
    if (!input.closed()) return Step::needs_input;
    if (order_.finished()) return finish();
    return give_up(truncated(entity_.offset + input.size(),
                             "the JBIG data ends in stripe {} of layer {}", order_.stripe(),
                             order_.layer()));
  }

  const Marker marker = segment->marker;
  if (marker == Marker::comment) return read_comment(input, *segment);
  const bool is_spare_end = segment->ends_stripe() && expects_spare_end_;
  const bool is_floating = marker == Marker::new_length || marker == Marker::move;
  if (order_.finished() && !is_spare_end && !is_floating) return continue_image(input);

  const Bytes bytes = input.bytes().first(segment->size);
  input.consume(bytes.size());
  expects_spare_end_ = false;
  if (is_spare_end) return Step::more;
  if (marker == Marker::new_length) return take_new_length(segment->number);
  if (marker == Marker::move) return take_move(*segment, bytes);
  if (marker == Marker::data || segment->ends_stripe()) return take_stripe_data(*segment, bytes);
  if (marker == Marker::abort) {
    return give_up(truncated(entity_.offset, "the sender broke off the JBIG data with ABORT"));
  }
  return give_up(malformed(entity_.offset, "the JBIG data has the unknown marker {}",
                           Hex{0xFF00U | bytes[1]}));
}

Result<Decoder::Step> Decoder::read_comment(InputWindow& input, const Segment& segment) {
  if (input.size() - segment.size < segment.number) {
    // Waiting for the whole text must not buffer more than may be kept.
    STILLCODEC_TRY(context_.metadata.check_room(segment.number));
    if (!input.closed()) return Step::needs_input;
    return give_up(truncated(entity_.offset + input.size(), "the JBIG data ends in a comment"));
  }
  if (inside_stripe_) {
    STILLCODEC_TRY(context_.warn(malformed(entity_.offset, "a COMMENT interrupts a stripe")));
  }
  const Bytes text = input.bytes().subspan(segment.size, segment.number);
  input.consume(segment.size + text.size());
  STILLCODEC_TRY(context_.metadata.add(MetadataKind::comment, text));
  return Step::more;
}

Result<Decoder::Step> Decoder::take_move(const Segment& segment, Bytes bytes) {
  if (order_.finished()) return Step::more;
  const Offset offset = segment.offset;
  if (inside_stripe_) return give_up(malformed(entity_.offset, "an ATMOVE interrupts a stripe"));
  if (!is_allowed(offset, entity_.header, order_.layer())) {
    Status fault =
        malformed(entity_.offset, "ATMOVE has the forbidden offset ({}, {})", offset.x, offset.y);
    const bool is_at_hand = offset.y == 0 ? offset.x > 1 : offset.y <= entity_.header.max_offset_y;
    if (!is_at_hand) return give_up(std::move(fault));
    STILLCODEC_TRY(context_.warn(std::move(fault)));
  }
  if (LayerDecoder* layer = find_layer(order_.plane(), order_.layer())) {
    STILLCODEC_TRY(layer->receive(segment, bytes));
  }
  return Step::more;
}

Result<Decoder::Step> Decoder::take_new_length(uint32_t height) {
  const char* fault = !height_is_open_                      ? "is not allowed here"
                      : height == 0                         ? "gives a height of 0"
                      : height > entity_.header.size.height ? "makes the picture taller"
                                                            : nullptr;
  if (fault != nullptr)
    STILLCODEC_TRY(context_.warn(malformed(entity_.offset, "NEWLEN {}", fault)));

  // A NEWLEN that follows the last stripe brings an end marker of its own (T.82 6.2.6.2).
  const bool stripe_is_over =
      follows_stripe_ && (order_.finished() || order_.stripe() != last_stripe_);
  if (fault == nullptr) STILLCODEC_TRY(settle_height(height));
  expects_spare_end_ = stripe_is_over && last_stripe_ + 1 >= entity_.header.stripe_count();
  return stripe_is_over && !context_.options.headers_only ? Step::stage_done : Step::more;
}

Result<Decoder::Step> Decoder::take_stripe_data(const Segment& segment, Bytes bytes) {
  STILLCODEC_TRY(settle_stripes(order_.stripe()));
  LayerDecoder* layer = find_layer(order_.plane(), order_.layer());
  if (layer != nullptr) {
    // A layer that has all its wanted rows needs more bytes only for a replay.
    const Canvas& canvas = entity_.canvas;
    const bool is_idle =
        canvas.releases_rows() && canvas.rows(0, 0).height() >= canvas.rows_wanted();
    if (!is_idle || layer->can_rewind()) STILLCODEC_TRY(layer->receive(segment, bytes));
    STILLCODEC_TRY(decode_upwards(order_.plane(), order_.layer()));
  }
  follows_stripe_ = segment.ends_stripe();
  inside_stripe_ = !follows_stripe_;
  if (inside_stripe_) return Step::more;

  last_stripe_ = order_.stripe();
  order_.next();
  if (layer == nullptr) return Step::more;
  return has_all_wanted() ? finish() : Step::stage_done;
}

LayerDecoder* Decoder::find_layer(uint32_t plane, uint32_t layer) const {
  const size_t index = size_t{layer - entity_.header.first_layer} * planes_ + plane;
  return plane < planes_ && index < layers_.size() ? &layers_[index] : nullptr;
}

uint32_t Decoder::stripes_wanted() const {
  const Canvas& canvas = entity_.canvas;
  const uint32_t lowest_rows = bilevel::reduced(canvas.rows_wanted(), canvas.last_layer());
  return std::min(entity_.header.stripe_count(),
                  ceil_div(lowest_rows, entity_.header.stripe_height));
}

// Whether a scaled picture is complete, so that the higher layers need not even be read.
bool Decoder::has_all_wanted() const {
  if (context_.options.scale_shift == 0 || height_is_open_) return false;
  const Canvas& canvas = entity_.canvas;
  const uint32_t layer = canvas.last_layer();
  const uint32_t height = std::min(canvas.rows_wanted(), entity_.header.layer_size(layer).height);
  for (uint32_t plane = 0; plane < planes_; ++plane) {
    if (canvas.rows(plane, layer).height() < height) return false;
  }
  return true;
}

// Decodes a layer, and then those above it that were waiting for it.
Status Decoder::decode_upwards(uint32_t plane, uint32_t layer) {
  for (; LayerDecoder* decoder = find_layer(plane, layer); ++layer) {
    uint32_t stripes = stripes_wanted();
    if (layer != 0) stripes = std::min(stripes, entity_.settled_stripes);
    if (layer != entity_.header.first_layer) {
      stripes = std::min(stripes, find_layer(plane, layer - 1)->stripes_done());
    }
    const bool is_last = layer == entity_.canvas.last_layer();
    STILLCODEC_TRY(decoder->decode(stripes, is_last ? entity_.canvas.rows_wanted() : UINT32_MAX));
    if (is_last || find_layer(plane, layer + 1)->stripes_done() >= decoder->stripes_done()) break;
  }
  return {};
}

Status Decoder::settle_stripes(uint32_t count) {
  if (count <= entity_.settled_stripes) return {};
  entity_.settled_stripes = count;
  for (uint32_t plane = 0; plane < planes_; ++plane) {
    STILLCODEC_TRY(decode_upwards(plane, entity_.header.first_layer));
  }
  return {};
}

Status Decoder::settle_height(uint32_t height) {
  if (!height_is_open_) return {};
  height_is_open_ = false;
  entity_.header.size.height = height;
  entity_.canvas.settle(height);
  order_.limit_stripes(entity_.header.stripe_count());
  STILLCODEC_TRY(render());  // Checks the size against the limit before any work is done.
  return settle_stripes(UINT32_MAX);
}

Result<Decoder::Step> Decoder::finish() {
  STILLCODEC_TRY(settle_height(entity_.header.size.height));
  STILLCODEC_TRY(entity_.canvas.finish());
  return Step::finished;
}

// Ends the picture early, with the rows that the data so far gives.
Result<Decoder::Step> Decoder::give_up(Status fault) {
  if (context_.options.headers_only) return Step::finished;
  entity_.input_ended = true;
  entity_.settled_stripes = 0;
  STILLCODEC_TRY(settle_stripes(UINT32_MAX));
  if (!order_.finished()) STILLCODEC_TRY(decode_upwards(order_.plane(), order_.layer()));

  const uint64_t lowest_rows = entity_.canvas.rows(0, 0).height();
  if (lowest_rows == 0) return fault;
  STILLCODEC_TRY(context_.warn(std::move(fault)));
  const uint64_t rows = lowest_rows << std::min<uint32_t>(entity_.header.last_layer, 32);
  STILLCODEC_TRY(settle_height(std::min<uint64_t>(rows, entity_.header.size.height)));
  return finish();
}

}  // namespace stillcodec::jbig
