#include "jbig/decode/image_decoder.h"

#include <algorithm>
#include <cstring>

#include "dsp/bilevel/reduction.h"

namespace stillcodec::jbig {

using bilevel::Canvas;
using bilevel::enlarged;

Status ImageDecoder::start_entity(const Header& header, Bytes table) {
  Header next = header;
  if (is_started()) {
    const Header& last = entity_.header;
    next.size.height =
        enlarged(last.size.height, next.last_layer - last.last_layer, next.size.height);
  } else {
    STILLCODEC_TRY(choose_planes(header.planes));
  }

  // The new layers build on all the rows of the earlier ones, even those released or not wanted.
  if (layers_.size() != 0 && entity_.canvas.releases_rows()) layers_[0].rewind();
  STILLCODEC_TRY(start_canvas(next));
  for (LayerDecoder& layer : layers_) {
    STILLCODEC_TRY(layer.decode(entity_.header.stripe_count(), UINT32_MAX));
  }

  entity_.header = next;
  entity_.settled_stripes = height_is_open_ ? 0 : UINT32_MAX;
  if (context_.options.headers_only) return {};
  if (!height_is_open_) STILLCODEC_TRY(check_claimed_samples());
  choose_predictions(table);
  return start_layers();
}

Status ImageDecoder::choose_planes(uint32_t count) {
  if (options_.first_plane >= count) {
    return bad_argument("jbig.firstPlane is {}, but the last plane is {}", options_.first_plane,
                        count - 1);
  }
  const uint32_t rest = count - options_.first_plane;
  planes_ = std::min({rest, options_.planes.value_or(rest), bilevel::kMaxPlanes});
  context_.info.jbig_planes = count;
  if (planes_ == rest || options_.planes || options_.first_plane != 0) return {};
  return context_.warn(
      unsupported(entity_.offset + 2,
                  "only the first {} of {} planes are decoded: choose others with jbig.firstPlane",
                  planes_, count));
}

// An empty stripe is two bytes, however large, so the limit must not wait for the work to be done.
Status ImageDecoder::check_claimed_samples() const {
  if (context_.options.region || context_.options.scale_shift != 0) return {};
  const Header& header = entity_.header;
  STILLCODEC_TRY(context_.check_pixels(header.size));
  uint64_t samples = 0;
  for (uint32_t layer = header.first_layer; layer <= header.last_layer; ++layer) {
    samples += std::min(header.layer_size(layer).area(), uint64_t{1} << 47) * header.planes;
  }
  return context_.check_samples(samples);
}

bool ImageDecoder::can_continue() const {
  return layers_.size() == 0 || !entity_.canvas.releases_rows() || layers_[0].can_rewind();
}

Status ImageDecoder::start_canvas(const Header& header) {
  height_is_open_ = header.has(kVariableLength);
  context_.info.format = Format::jbig;
  return entity_.canvas.start({
      .size = header.size,
      .height = height_is_open_ ? Canvas::Height::bound : Canvas::Height::exact,
      .planes = planes_,
      .highest_layer = header.last_layer,
      .gray_code = options_.gray_code,
      .history = header.max_offset_y,
  });
}

Status ImageDecoder::start_layers() {
  // A lone layer 0 releases its rows, and keeps its far smaller code in case another BIE follows.
  constexpr uint64_t kReplayLimit = 1 << 20;
  const bool may_replay = entity_.canvas.releases_rows() && context_.options.scale_shift == 0;
  const uint64_t replay_limit =
      !may_replay            ? 0
      : options_.expect_more ? UINT64_MAX
                             : std::min(kReplayLimit, context_.options.limits.max_memory / 8);

  const uint32_t first = entity_.header.first_layer;
  STILLCODEC_TRY(layers_.create(size_t{entity_.canvas.last_layer() + 1 - first} * planes_));
  for (uint32_t i = 0; i < layers_.size(); ++i) {
    layers_[i].start(entity_, i % planes_, first + i / planes_, replay_limit);
  }
  return {};
}

Status ImageDecoder::receive(const StripeOrder& place, const Segment& segment, Bytes bytes) {
  if (segment.marker != Marker::move) STILLCODEC_TRY(settle_stripes(place.stripe()));
  LayerDecoder* layer = find_layer(plane_of(place), place.layer());
  if (layer == nullptr) return {};
  // A layer that has all its wanted rows needs more bytes only for a replay.
  const Canvas& canvas = entity_.canvas;
  const bool is_idle = canvas.releases_rows() && canvas.rows(0, 0).height() >= canvas.rows_wanted();
  if (!is_idle || layer->can_rewind()) STILLCODEC_TRY(layer->receive(segment, bytes));
  return segment.marker == Marker::move ? Status() : decode_upwards(plane_of(place), place.layer());
}

void ImageDecoder::choose_predictions(Bytes table) {
  const Header& header = entity_.header;
  if (!table.empty()) {
    std::memcpy(table_.data(), table.data(), table.size());
    has_private_table_ = true;
  } else if (header.has(kDeterministic) && !header.has(kPrivateTable)) {
    has_private_table_ = false;
  }
  if (entity_.canvas.last_layer() == 0) return;
  if (!has_private_table_) table_ = derive_prediction_table(bilevel::kDefaultReduction);
  entity_.predictions.load(header.has(kDeterministic) ? &table_ : nullptr);
}

LayerDecoder* ImageDecoder::find_layer(uint32_t plane, uint32_t layer) const {
  const size_t index = size_t{layer - entity_.header.first_layer} * planes_ + plane;
  return plane < planes_ && index < layers_.size() ? &layers_[index] : nullptr;
}

uint32_t ImageDecoder::stripes_wanted() const {
  const Canvas& canvas = entity_.canvas;
  const uint32_t lowest_rows = bilevel::reduced(canvas.rows_wanted(), canvas.last_layer());
  return std::min(entity_.header.stripe_count(),
                  ceil_div(lowest_rows, entity_.header.stripe_height));
}

bool ImageDecoder::has_all_wanted() const {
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
Status ImageDecoder::decode_upwards(uint32_t plane, uint32_t layer) {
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

Status ImageDecoder::settle_stripes(uint32_t count) {
  if (count <= entity_.settled_stripes) return {};
  entity_.settled_stripes = count;
  for (uint32_t plane = 0; plane < planes_; ++plane) {
    STILLCODEC_TRY(decode_upwards(plane, entity_.header.first_layer));
  }
  return {};
}

Status ImageDecoder::settle_height(uint32_t height) {
  if (!height_is_open_) return {};
  height_is_open_ = false;
  entity_.header.size.height = height;
  entity_.canvas.settle(height);
  STILLCODEC_TRY(render());  // Checks the size against the limit before any work is done.
  if (!context_.options.headers_only) STILLCODEC_TRY(check_claimed_samples());
  return settle_stripes(UINT32_MAX);
}

Result<uint32_t> ImageDecoder::end_input(const StripeOrder& place) {
  entity_.input_ended = true;
  entity_.settled_stripes = 0;
  STILLCODEC_TRY(settle_stripes(UINT32_MAX));
  if (!place.finished()) STILLCODEC_TRY(decode_upwards(plane_of(place), place.layer()));
  return enlarged(entity_.canvas.rows(0, 0).height(), header().last_layer, header().size.height);
}

Status ImageDecoder::finish() {
  STILLCODEC_TRY(settle_height(entity_.header.size.height));
  return entity_.canvas.finish();
}

}  // namespace stillcodec::jbig
