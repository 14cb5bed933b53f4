#include "jbig/decode/decoder.h"

#include <utility>

namespace stillcodec::jbig {

Result<Progress> Decoder::advance(InputWindow& input) {
  for (;;) {
    offset_ = input.offset();
    image_.set_offset(offset_);
    STILLCODEC_ASSIGN(const Step step,
                      image_.is_started() ? read_data(input) : read_entity_header(input));
    if (step == Step::needs_input) return Progress::needs_input;
    if (step == Step::stage_done) return Progress::stage_done;
    if (step == Step::finished) return Progress::finished;
  }
}

Stage Decoder::stage() const {
  if (image_.header().last_layer != 0) return {Stage::Kind::layer, image_.last_changed_layer()};
  return {Stage::Kind::rows, inside_stripe_ ? order_.stripe() : last_stripe_};
}

Result<Decoder::Step> Decoder::read_entity_header(InputWindow& input) {
  const Bytes bytes = input.bytes();
  const Header header = bytes.size() < kHeaderSize ? Header() : read_header(bytes);
  const size_t size = kHeaderSize + (header.has_table() ? sizeof(PredictionTable) : 0);
  if (bytes.size() < size) {
    if (!input.closed()) return Step::needs_input;
    Status fault = truncated(offset_ + bytes.size(), "the JBIG header is cut short");
    return image_.is_started() ? give_up(std::move(fault)) : std::move(fault);
  }
  STILLCODEC_TRY(check_parameters(header, offset_));
  STILLCODEC_TRY(context_.warn_harmless(check_unused_bits(header, offset_)));
  if (!image_.is_started() && header.first_layer != 0) {
    return unsupported(offset_, "the JBIG data starts at layer {}: put the lower layers first",
                       header.first_layer);
  }
  STILLCODEC_TRY(image_.start_entity(header, bytes.subspan(kHeaderSize, size - kHeaderSize)));
  input.consume(size);
  order_ = StripeOrder(image_.header());
  follows_stripe_ = false;
  return context_.options.to_first_data ? Step::finished : Step::more;
}

// After the last stripe, whatever is not a BIE with further layers is left unread.
Result<Decoder::Step> Decoder::continue_image(InputWindow& input) {
  STILLCODEC_TRY(image_.settle_height(image_.header().size.height));
  const Bytes bytes = input.bytes();
  if (bytes[0] != image_.header().last_layer + 1 || context_.options.scale_shift != 0) {
    return finish();
  }
  if (bytes.size() < kHeaderSize) return input.closed() ? finish() : Step::needs_input;
  const Header header = read_header(bytes);
  if (!header.continues(image_.header())) return finish();
  if (Status fault = check_parameters(header, offset_); !fault.ok()) {
    return give_up(std::move(fault));
  }
  if (!image_.can_continue()) {
    return give_up(unsupported(
        offset_, "layer 0 was too large to keep for the next BIE: set jbig.expectMore"));
  }
  return read_entity_header(input);
}

Result<Decoder::Step> Decoder::read_data(InputWindow& input) {
  const std::optional<Segment> segment = read_segment(input.bytes());
  if (!segment) {
    if (!input.closed()) return Step::needs_input;
    if (order_.finished()) return finish();
    return give_up(truncated(offset_ + input.size(), "the JBIG data ends in stripe {} of layer {}",
                             order_.stripe(), order_.layer()));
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
    return give_up(truncated(offset_, "the sender broke off the JBIG data with ABORT"));
  }
  return give_up(
      malformed(offset_, "the JBIG data has the unknown marker {}", Hex{0xFF00U | bytes[1]}));
}

Result<Decoder::Step> Decoder::read_comment(InputWindow& input, const Segment& segment) {
  if (input.size() - segment.size < segment.number) {
    // Waiting for the whole text must not buffer more than may be kept.
    STILLCODEC_TRY(context_.metadata.check_room(segment.number));
    if (!input.closed()) return Step::needs_input;
    return give_up(truncated(offset_ + input.size(), "the JBIG data ends in a comment"));
  }
  if (inside_stripe_) {
    STILLCODEC_TRY(context_.warn_harmless(malformed(offset_, "a COMMENT interrupts a stripe")));
  }
  const Bytes text = input.bytes().subspan(segment.size, segment.number);
  input.consume(segment.size + text.size());
  STILLCODEC_TRY(context_.metadata.add(MetadataKind::comment, text));
  return Step::more;
}

Result<Decoder::Step> Decoder::take_move(const Segment& segment, Bytes bytes) {
  if (order_.finished()) return Step::more;
  const Offset offset = segment.offset;
  if (inside_stripe_) return give_up(malformed(offset_, "an ATMOVE interrupts a stripe"));
  if (!is_allowed(offset, image_.header(), order_.layer())) {
    Status fault =
        malformed(offset_, "ATMOVE has the forbidden offset ({}, {})", offset.x, offset.y);
    const bool is_at_hand = offset.y == 0 ? offset.x > 1 : offset.y <= image_.header().max_offset_y;
    if (!is_at_hand) return give_up(std::move(fault));
    STILLCODEC_TRY(context_.warn_harmless(std::move(fault)));
  }
  STILLCODEC_TRY(image_.receive(order_, segment, bytes));
  return Step::more;
}

Result<Decoder::Step> Decoder::take_new_length(uint32_t height) {
  const bool stripe_is_over =
      follows_stripe_ && (order_.finished() || order_.stripe() != last_stripe_);
  if (!image_.height_is_open()) {
    STILLCODEC_TRY(context_.warn_harmless(malformed(offset_, "NEWLEN is not allowed here")));
  } else if (height == 0 || height > image_.header().size.height) {
    STILLCODEC_TRY(
        context_.warn_harmless(malformed(offset_, "NEWLEN cannot make the height {}", height)));
  } else {
    STILLCODEC_TRY(image_.settle_height(height));
    order_.limit_stripes(image_.header().stripe_count());
  }
  // A NEWLEN that follows the last stripe brings an end marker of its own (T.82 6.2.6.2).
  expects_spare_end_ = stripe_is_over && last_stripe_ + 1 >= image_.header().stripe_count();
  return stripe_is_over && !context_.options.headers_only ? Step::stage_done : Step::more;
}

Result<Decoder::Step> Decoder::take_stripe_data(const Segment& segment, Bytes bytes) {
  STILLCODEC_TRY(image_.receive(order_, segment, bytes));
  follows_stripe_ = segment.ends_stripe();
  inside_stripe_ = !follows_stripe_;
  if (inside_stripe_) return Step::more;

  const bool was_wanted = image_.wants(order_);
  last_stripe_ = order_.stripe();
  order_.next();
  if (!was_wanted) return Step::more;
  return image_.has_all_wanted() ? finish() : Step::stage_done;
}

Result<Decoder::Step> Decoder::finish() {
  STILLCODEC_TRY(image_.finish());
  return Step::finished;
}

// Ends the picture early, with the rows that the data so far gives.
Result<Decoder::Step> Decoder::give_up(Status fault) {
  if (context_.options.headers_only) return Step::finished;
  STILLCODEC_ASSIGN(const uint32_t rows, image_.end_input(order_));
  if (rows == 0) return fault;
  STILLCODEC_TRY(context_.warn(std::move(fault)));
  STILLCODEC_TRY(image_.settle_height(rows));
  return finish();
}

}  // namespace stillcodec::jbig
